// The library's own options, and the GxB_ calls that reach the fields of GrB_get and GrB_set.

#include "api/options.hpp"

#include "api/fields.hpp"
#include "api/guard.hpp"
#include "runtime/explain.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

std::atomic<bool> by_column_by_default = false;

// The fields that the variadic getter does not read as an int. Says whether this is one of them.
bool get_other(int field, void* value) {
  if (const auto* text = find_field<const char*>(owner::Global, field)) {
    *static_cast<const char**>(value) = text->get({GrB_GLOBAL->header, field});
  } else if (field == GxB_BURBLE) {
    *static_cast<bool*>(value) = explaining();
  } else if (field == GxB_PRINTF) {
    *static_cast<PrintFunction*>(value) = print_function();
  } else if (field == GxB_LIBRARY_VERSION) {
    const int parts[] = {GxB_IMPLEMENTATION_MAJOR, GxB_IMPLEMENTATION_MINOR,
                         GxB_IMPLEMENTATION_SUB};
    std::memcpy(value, parts, sizeof parts);
  } else {
    return false;
  }
  return true;
}

}  // namespace

void reset_options() {
  set_default_by_column(false);
  set_thread_limit(0);
  set_print_function(nullptr);
}

bool default_by_column() {
  return by_column_by_default;
}

void set_default_by_column(bool by_column) {
  by_column_by_default = by_column;
}

bool starts_by_column(Shape shape) {
  return shape.ncols == 1 || (shape.nrows != 1 && default_by_column());
}

}  // namespace tessera

using namespace tessera;

GrB_Info GxB_Global_Option_set_INT32(int field, int32_t value) {
  return GrB_Global_set_INT32(GrB_GLOBAL, value, field);
}

GrB_Info GxB_Global_Option_get_INT32(int field, int32_t* value) {
  return GrB_Global_get_INT32(GrB_GLOBAL, value, field);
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

  bool done = false;
  const GrB_Info info = guarded("GxB_get", nullptr, [&] {
    require(value, "the place for the value");
    done = get_other(field, value);
  });
  if (done || info != GrB_SUCCESS) return info;
  return GxB_Global_Option_get_INT32(field, static_cast<int32_t*>(value));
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
