// GxB_get and GxB_set, the older way to the fields of GrB_get and GrB_set.

#include "api/fields/requests.hpp"
#include "api/guard.hpp"

using namespace tessera;

namespace {

// These calls come without a size, so the caller is taken to know it.
constexpr size_t any_size = SIZE_MAX;

Request global(int field) {
  return {GrB_GLOBAL, owner::Global, field};
}

bool is_flag(int field) {
  return field == GxB_BURBLE || field == GxB_PRINT_1BASED || field == GxB_LIBRARY_OPENMP ||
         field == GxB_JIT_USE_CMAKE || field == GxB_IS_HYPER;
}

bool is_version(int field) {
  return field == GxB_LIBRARY_VERSION || field == GxB_API_VERSION || field == GxB_COMPILER_VERSION;
}

bool is_function(int field) {
  return field == GxB_PRINTF || field == GxB_FLUSH ||
         (field >= GxB_MALLOC_FUNCTION && field <= GxB_FREE_FUNCTION);
}

// An array or a function goes only through the call for its own type.
GrB_Info refuse(const char* function, int field) {
  return guarded(function, nullptr, [&] {
    fail(GrB_INVALID_VALUE, "field %d is not of this function's type", field);
  });
}

// Reads a field as a T, and gives it to the caller as a Result.
template <class Result, class T>
GrB_Info get_converted(GrB_Info (*get)(const Request&, T*), const Request& request, void* place) {
  T value = 0;
  const GrB_Info info = get(request, place != nullptr ? &value : nullptr);
  if (info == GrB_SUCCESS && place != nullptr)
    *static_cast<Result*>(place) = static_cast<Result>(value);
  return info;
}

GrB_Info get_any(const Request& request, void* place) {
  if (request.find<const char*>())
    return get_text_address(request, static_cast<const char**>(place));
  if (request.find<Opaque>()) return get_opaque(request, place);

  if (request.find<double>()) {
    if (request.field == GxB_HYPER_HASH) return get_converted<int64_t>(get_real, request, place);
    return get_real(request, static_cast<double*>(place));
  }

  if (is_flag(request.field)) return get_converted<bool>(get_number, request, place);
  return get_number(request, static_cast<int32_t*>(place));
}

GrB_Info set_any(const Request& request, va_list arguments) {
  if (request.find<const char*>()) return set_text(request, va_arg(arguments, const char*));
  if (request.find<Opaque>()) return set_opaque(request, {va_arg(arguments, void*), any_size});

  if (request.find<double>()) {
    if (request.field != GxB_HYPER_HASH) return set_real(request, va_arg(arguments, double));
    return set_real(request, static_cast<double>(va_arg(arguments, int64_t)));
  }
  return set_number(request, request.find<int32_t>() ? va_arg(arguments, int) : 0);
}

}  // namespace

#define DEFINE_VARIADIC(name, request, ...)            \
  GrB_Info name##_set(__VA_ARGS__, ...) {              \
    va_list arguments;                                 \
    va_start(arguments, field);                        \
    const GrB_Info info = set_any(request, arguments); \
    va_end(arguments);                                 \
    return info;                                       \
  }                                                    \
  GrB_Info name##_get(__VA_ARGS__, ...) {              \
    va_list arguments;                                 \
    va_start(arguments, field);                        \
    void* place = va_arg(arguments, void*);            \
    va_end(arguments);                                 \
    return get_any(request, place);                    \
  }

#define DEFINE(name, Handle, Kind)                                                       \
  DEFINE_VARIADIC(name, (Request{object, owner::Kind, field}), Handle object, int field) \
  GrB_Info name##_set_INT32(Handle object, int field, int32_t value) {                   \
    return set_number({object, owner::Kind, field}, value);                              \
  }                                                                                      \
  GrB_Info name##_get_INT32(Handle object, int field, int32_t* value) {                  \
    return get_number({object, owner::Kind, field}, value);                              \
  }                                                                                      \
  GrB_Info name##_set_FP64(Handle object, int field, double value) {                     \
    return set_real({object, owner::Kind, field}, value);                                \
  }                                                                                      \
  GrB_Info name##_get_FP64(Handle object, int field, double* value) {                    \
    return get_real({object, owner::Kind, field}, value);                                \
  }

DEFINE(GxB_Matrix_Option, GrB_Matrix, Matrix)
DEFINE(GxB_Vector_Option, GrB_Vector, Vector)
DEFINE(GxB_Desc, GrB_Descriptor, Descriptor)
DEFINE(GxB_Context, GxB_Context, Context)
DEFINE_VARIADIC(GxB_Global_Option, global(field), int field)

GrB_Info GxB_Global_Option_set_INT32(int field, int32_t value) {
  return set_number(global(field), value);
}

GrB_Info GxB_Global_Option_get_INT32(int field, int32_t* value) {
  return is_version(field) ? get_opaque(global(field), value) : get_number(global(field), value);
}

GrB_Info GxB_Global_Option_set_FP64(int field, double value) {
  return set_real(global(field), value);
}

GrB_Info GxB_Global_Option_set_FP64_ARRAY(int field, double* values) {
  if (field != GxB_BITMAP_SWITCH) return refuse(__func__, field);
  return set_opaque(global(field), {values, any_size});
}

GrB_Info GxB_Global_Option_get_FP64(int field, double* value) {
  return field == GxB_BITMAP_SWITCH ? get_opaque(global(field), value)
                                    : get_real(global(field), value);
}

GrB_Info GxB_Global_Option_set_INT64_ARRAY(int field, int64_t* values) {
  if (field != GxB_MEMORY_POOL) return refuse(__func__, field);
  return set_opaque(global(field), {values, any_size});
}

GrB_Info GxB_Global_Option_get_INT64(int field, int64_t* value) {
  if (field != GxB_MEMORY_POOL && field != GxB_HYPER_HASH) return refuse(__func__, field);
  return get_any(global(field), value);
}

GrB_Info GxB_Global_Option_set_CHAR(int field, const char* value) {
  return set_text(global(field), value);
}

GrB_Info GxB_Global_Option_get_CHAR(int field, const char** value) {
  return get_text_address(global(field), value);
}

GrB_Info GxB_Global_Option_set_FUNCTION(int field, void* value) {
  if (!is_function(field)) return refuse(__func__, field);
  return set_opaque(global(field), {value, any_size});
}

GrB_Info GxB_Global_Option_get_FUNCTION(int field, void** value) {
  if (!is_function(field)) return refuse(__func__, field);
  return get_opaque(global(field), value);
}
