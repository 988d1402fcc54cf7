#include "api/descriptors.hpp"

#include "api/guard.hpp"

using namespace tessera;

namespace {

// Whether `value` is the field's one setting, rather than its default.
bool is_set(int value, int setting, const char* field, const char* setting_name) {
  if (value != GrB_DEFAULT && value != setting) {
    fail(GrB_INVALID_VALUE, "%s is %d, but must be GrB_DEFAULT or %s", field, value, setting_name);
  }
  return value == setting;
}

void set_mask(Descriptor& descriptor, int value) {
  if ((value & ~GrB_COMP_STRUCTURE) != 0) {
    fail(GrB_INVALID_VALUE,
         "GrB_MASK is %d, but must be GrB_DEFAULT, GrB_COMP, GrB_STRUCTURE or both", value);
  }

  const bool adds = value != GrB_DEFAULT;
  descriptor.complement = adds && (descriptor.complement || (value & GrB_COMP) != 0);
  descriptor.structural = adds && (descriptor.structural || (value & GrB_STRUCTURE) != 0);
}

int checked_method(int value) {
  for (const int method :
       {GrB_DEFAULT, GxB_AxB_GUSTAVSON, GxB_AxB_DOT, GxB_AxB_HASH, GxB_AxB_SAXPY}) {
    if (value == method) return value;
  }
  fail(GrB_INVALID_VALUE, "GxB_AxB_METHOD is %d, which is not a method", value);
}

#if TESSERA_ABI >= 10
int checked_list_use(int value) {
  if (value == GxB_USE_VALUES || value == GxB_USE_INDICES || value == GxB_IS_STRIDE) return value;
  fail(GrB_INVALID_VALUE, "%d is not GxB_USE_VALUES, GxB_USE_INDICES or GxB_IS_STRIDE", value);
}
#endif

[[noreturn]] void refuse(int field) {
  fail(GrB_INVALID_VALUE, "%d is not a field of a descriptor", field);
}

}  // namespace

int tessera::get_descriptor_field(const Descriptor& descriptor, int field) {
  switch (field) {
    case GrB_OUTP: return descriptor.replace ? GrB_REPLACE : GrB_DEFAULT;
    case GrB_INP0: return descriptor.transpose_first ? GrB_TRAN : GrB_DEFAULT;
    case GrB_INP1: return descriptor.transpose_second ? GrB_TRAN : GrB_DEFAULT;
    case GrB_MASK:
      return (descriptor.complement ? GrB_COMP : 0) + (descriptor.structural ? GrB_STRUCTURE : 0);
    case GxB_AxB_METHOD: return descriptor.method;
    case GxB_SORT: return descriptor.sort;
    case GxB_COMPRESSION: return descriptor.compression;
    case GxB_IMPORT: return descriptor.checks_imports ? GxB_SECURE_IMPORT : GxB_FAST_IMPORT;
#if TESSERA_ABI >= 10
    case GxB_ROWINDEX_LIST: return descriptor.row_list;
    case GxB_COLINDEX_LIST: return descriptor.column_list;
    case GxB_VALUE_LIST: return descriptor.value_list;
#elif TESSERA_ABI < 8
    case GxB_NTHREADS: return descriptor.threads;
#endif
    default: refuse(field);
  }
}

void tessera::set_descriptor_field(Descriptor& descriptor, int field, int value) {
  switch (field) {
    case GrB_OUTP:
      descriptor.replace = is_set(value, GrB_REPLACE, "GrB_OUTP", "GrB_REPLACE");
      break;
    case GrB_INP0:
      descriptor.transpose_first = is_set(value, GrB_TRAN, "GrB_INP0", "GrB_TRAN");
      break;
    case GrB_INP1:
      descriptor.transpose_second = is_set(value, GrB_TRAN, "GrB_INP1", "GrB_TRAN");
      break;
    case GrB_MASK: set_mask(descriptor, value); break;
    case GxB_AxB_METHOD: descriptor.method = checked_method(value); break;
    case GxB_SORT: descriptor.sort = value != 0; break;
    case GxB_COMPRESSION: descriptor.compression = value; break;
    case GxB_IMPORT: descriptor.checks_imports = value != GxB_FAST_IMPORT; break;
#if TESSERA_ABI >= 10
    case GxB_ROWINDEX_LIST: descriptor.row_list = checked_list_use(value); break;
    case GxB_COLINDEX_LIST: descriptor.column_list = checked_list_use(value); break;
    case GxB_VALUE_LIST: descriptor.value_list = checked_list_use(value); break;
#elif TESSERA_ABI < 8
    case GxB_NTHREADS: descriptor.threads = value; break;
#endif
    default: refuse(field);
  }
}

GrB_Info GrB_Descriptor_new(GrB_Descriptor* descriptor) {
  return guarded("GrB_Descriptor_new", nullptr, [&] {
    expect_new(descriptor);
    *descriptor = create<GB_Descriptor_opaque>(Descriptor{}).release();
  });
}

GrB_Info GrB_Descriptor_set(GrB_Descriptor descriptor, int field, int value) {
  return GrB_Descriptor_set_INT32(descriptor, value, field);
}
