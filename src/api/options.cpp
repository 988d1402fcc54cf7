#include "api/options.hpp"

#include "api/guard.hpp"
#include "api/handles.hpp"
#include "queue/queue.hpp"
#include "runtime/explain.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

std::atomic<bool> default_by_column = false;

[[noreturn]] void refuse(int field) {
  fail(GrB_NOT_IMPLEMENTED, "field %d is not one that this call supports", field);
}

bool is_orientation(int field) {
  return field == GxB_FORMAT || field == GrB_STORAGE_ORIENTATION_HINT;
}

// GrB_BOTH and GrB_UNKNOWN leave the choice to the library.
bool means_by_column(int field, int value) {
  const int last = field == GxB_FORMAT ? int{GxB_BY_COL} : int{GrB_UNKNOWN};
  if (value < 0 || value > last) fail(GrB_INVALID_VALUE, "%d is not an orientation", value);
  return value == GrB_COLMAJOR;
}

void set_global(int field, int value) {
  if (is_orientation(field)) {
    default_by_column = means_by_column(field, value);
  } else if (field == GxB_NTHREADS) {
    set_thread_limit(value);
  } else if (field == GxB_BURBLE) {
    change_setting("explain", value != 0 ? "1" : "0");
  } else {
    refuse(field);
  }
}

int get_global(int field) {
  switch (field) {
    case GxB_FORMAT:
    case GrB_STORAGE_ORIENTATION_HINT: return default_by_column;
    case GxB_NTHREADS: return thread_limit();
    case GxB_BURBLE: return explaining();
    case GxB_MODE:
    case GrB_BLOCKING_MODE: return is_blocking() ? GrB_BLOCKING : GrB_NONBLOCKING;
    case GrB_LIBRARY_VER_MAJOR: return GxB_IMPLEMENTATION_MAJOR;
    case GrB_LIBRARY_VER_MINOR: return GxB_IMPLEMENTATION_MINOR;
    case GrB_LIBRARY_VER_PATCH: return GxB_IMPLEMENTATION_SUB;
    case GrB_API_VER_MAJOR: return GRB_VERSION;
    case GrB_API_VER_MINOR: return GRB_SUBVERSION;
    case GrB_API_VER_PATCH: return 0;
    default: refuse(field);
  }
}

void get_global(int field, void* value) {
  require(value, "the place for the value");

  if (field == GxB_BURBLE) {
    *static_cast<bool*>(value) = explaining();
  } else if (field == GxB_PRINTF) {
    *static_cast<PrintFunction*>(value) = print_function();
  } else if (field == GxB_LIBRARY_NAME) {
    *static_cast<const char**>(value) = GxB_IMPLEMENTATION_NAME;
  } else if (field == GxB_LIBRARY_VERSION) {
    for (int part = 0; part < 3; ++part)
      static_cast<int*>(value)[part] = get_global(GrB_LIBRARY_VER_MAJOR + part);
  } else {
    *static_cast<int*>(value) = get_global(field);
  }
}

int type_code(const Type* type) {
  switch (type->code) {
    case TypeCode::user: return GrB_UDT_CODE;
    case TypeCode::fc32: return GxB_FC32_CODE;
    case TypeCode::fc64: return GxB_FC64_CODE;
    default: return GrB_BOOL_CODE + static_cast<int>(type->code);
  }
}

}  // namespace

void reset_options() {
  default_by_column = false;
  set_thread_limit(0);
  set_print_function(nullptr);
}

bool starts_by_column(Shape shape) {
  return shape.ncols == 1 || (shape.nrows != 1 && default_by_column);
}

}  // namespace tessera

using namespace tessera;

GrB_Info GxB_Global_Option_set_INT32(int field, int32_t value) {
  return guarded("GxB_set", nullptr, [&] { set_global(field, value); });
}

GrB_Info GxB_Global_Option_get_INT32(int field, int32_t* value) {
  return GrB_Global_get_INT32(GrB_GLOBAL, value, field);
}

GrB_Info GrB_Global_set_INT32(GrB_Global global, int32_t value, int field) {
  return guarded("GrB_set", nullptr, [&] {
    checked(global, "the global object");
    set_global(field, value);
  });
}

GrB_Info GrB_Global_get_INT32(GrB_Global global, int32_t* value, int field) {
  return guarded("GrB_get", nullptr, [&] {
    checked(global, "the global object");
    require(value, "the place for the value");
    *value = get_global(field);
  });
}

GrB_Info GxB_Global_Option_set(int field, ...) {
  va_list arguments;
  va_start(arguments, field);
  const auto print = field == GxB_PRINTF ? va_arg(arguments, PrintFunction) : nullptr;
  const int value = field == GxB_PRINTF ? 0 : va_arg(arguments, int);
  va_end(arguments);

  if (field != GxB_PRINTF) return GxB_Global_Option_set_INT32(field, value);
  return guarded("GxB_set", nullptr, [&] { set_print_function(print); });
}

GrB_Info GxB_Global_Option_get(int field, ...) {
  va_list arguments;
  va_start(arguments, field);
  void* value = va_arg(arguments, void*);
  va_end(arguments);

  return guarded("GxB_get", nullptr, [&] { get_global(field, value); });
}

GrB_Info GrB_Matrix_set_INT32(GrB_Matrix A, int32_t value, int field) {
  return guarded("GrB_set", A, [&] {
    Collection& matrix = collection_of(A, "A");
    if (field == GxB_SPARSITY_CONTROL) {
      const int bits = value & GxB_ANY_SPARSITY;
      return matrix.allow_layouts({bits != 0 ? bits : GxB_AUTO_SPARSITY});
    }

    if (!is_orientation(field)) refuse(field);
    matrix.hold_by_column(means_by_column(field, value));
  });
}

GrB_Info GrB_Matrix_get_INT32(GrB_Matrix A, int32_t* value, int field) {
  return guarded("GrB_get", A, [&] {
    Collection& matrix = collection_of(A, "A");
    require(value, "the place for the value");
    if (field == GxB_SPARSITY_STATUS) {
      *value = static_cast<int>(matrix.snapshot()->value().pattern->layout);
      return;
    }

    if (!is_orientation(field) && field != GrB_EL_TYPE_CODE) refuse(field);
    *value = is_orientation(field) ? int{matrix.by_column()} : type_code(matrix.type());
  });
}

GrB_Info GxB_Matrix_Option_set(GrB_Matrix A, int field, ...) {
  va_list arguments;
  va_start(arguments, field);
  const int value = va_arg(arguments, int);
  va_end(arguments);

  return GrB_Matrix_set_INT32(A, value, field);
}

GrB_Info GxB_Matrix_Option_get(GrB_Matrix A, int field, ...) {
  va_list arguments;
  va_start(arguments, field);
  auto* value = va_arg(arguments, int32_t*);
  va_end(arguments);

  return GrB_Matrix_get_INT32(A, value, field);
}
