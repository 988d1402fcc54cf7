#include "api/guard.hpp"
#include "api/handles.hpp"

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

void set_field(Descriptor& descriptor, int field, int value) {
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

    // Hints that are not needed: the planner picks the method, and results are always sorted.
    case GxB_AxB_METHOD:
    case GxB_SORT: break;

    default: fail(GrB_INVALID_VALUE, "%d is not a field of a descriptor", field);
  }
}

}  // namespace

GrB_Info GrB_Descriptor_new(GrB_Descriptor* descriptor) {
  return guarded("GrB_Descriptor_new", nullptr, [&] {
    expect_new(descriptor);
    *descriptor = create<GB_Descriptor_opaque>(Descriptor{});
  });
}

GrB_Info GrB_Descriptor_set(GrB_Descriptor descriptor, int field, int value) {
  return guarded("GrB_Descriptor_set", descriptor, [&] {
    auto& object = checked(descriptor, "the descriptor");
    if (object.header.predefined)
      fail(GrB_INVALID_VALUE, "a predefined descriptor cannot be changed");
    set_field(object.descriptor, field, value);
  });
}

GrB_Info GrB_Descriptor_set_INT32(GrB_Descriptor descriptor, int32_t value, int field) {
  return GrB_Descriptor_set(descriptor, field, value);
}
