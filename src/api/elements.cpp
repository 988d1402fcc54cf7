// Setting, removing and reading single entries.

#include "api/call.hpp"
#include "api/guard.hpp"
#include "api/scalar_argument.hpp"

using namespace tessera;

namespace {

Collection& holder_of(GrB_Matrix handle, Index i, Index j) {
  Collection& object = collection_of(handle, "the object");
  const Shape shape = object.shape();
  if (i >= shape.nrows || j >= shape.ncols) {
    fail(GrB_INVALID_INDEX,
         "(%" PRIu64 ", %" PRIu64 ") is outside the object, which is %" PRIu64 "x%" PRIu64, i, j,
         shape.nrows, shape.ncols);
  }
  return object;
}

Collection& writable_holder_of(GrB_Matrix handle, Index i, Index j) {
  output_of(handle, "the object");
  return holder_of(handle, i, j);
}

// Null unless a call on that place could find nothing wrong. Such a call takes nanoseconds, so it
// does without the guard where it cannot fail either.
Collection* sound_holder_of(GrB_Matrix handle, Index i, Index j) {
  if (handle == nullptr || !is_initialised() || handle->header.kind != Kind::collection)
    return nullptr;

  const Shape shape = handle->collection.shape();
  return i < shape.nrows && j < shape.ncols ? &handle->collection : nullptr;
}

// The type is that of the value, which is null for a removal.
bool try_to_set(GrB_Matrix C, const void* value, const Type* type, Index i, Index j) {
  Collection* object = sound_holder_of(C, i, j);
  if (object == nullptr || object->is_borrowed() || C->header.errors != nullptr) return false;
  return (value == nullptr || type == object->type()) && object->try_to_set(i, j, value);
}

[[gnu::noinline]] GrB_Info set_any(const char* function, GrB_Matrix C, const ScalarArgument& x,
                                   Index i, Index j) {
  return guarded(function, C, [&] {
    Collection& object = writable_holder_of(C, i, j);
    const std::optional<Value> value = x.find(object.type(), "the object");
    object.set(i, j, value ? value->as(object.type()).data() : nullptr);
  });
}

template <class T>
GrB_Info set_element(const char* function, GrB_Matrix C, T x, Index i, Index j) {
  if constexpr (!std::is_pointer_v<T>) {
    if (try_to_set(C, &x, type_of<T>(), i, j)) return GrB_SUCCESS;
  }
  return set_any(function, C, x, i, j);
}

GrB_Info remove_element(const char* function, GrB_Matrix C, Index i, Index j) {
  if (try_to_set(C, nullptr, nullptr, i, j)) return GrB_SUCCESS;
  return guarded(function, C, [&] { writable_holder_of(C, i, j).set(i, j, nullptr); });
}

GrB_Info extract_to_scalar(const char* function, GrB_Scalar x, GrB_Matrix A, Index i, Index j) {
  return guarded(function, x, [&] {
    Collection& output = output_of(as_matrix(x));
    Collection& object = holder_of(A, i, j);
    check_cast(object.type(), output.type(), "the object", "the output");
    if (output.shape() != Shape{1, 1})
      fail_on_shapes("the output", output.shape(), "an entry", {1, 1});

    Value value(output.type());
    output.set(0, 0, object.get(i, j, value.data(), value.type()) ? value.data() : nullptr);
  });
}

[[gnu::noinline]] GrB_Info extract_any(const char* function, ValuesOut x, GrB_Matrix A, Index i,
                                       Index j) {
  bool found = false;
  const GrB_Info info = guarded_read(function, A, [&] {
    require(x.data, "the place for the value");
    Collection& object = holder_of(A, i, j);
    found = object.get(i, j, x.data, x.type_for(object.type(), "the object"));
  });
  return info == GrB_SUCCESS && !found ? GrB_NO_VALUE : info;
}

template <class T>
GrB_Info extract_element(const char* function, T* x, GrB_Matrix A, Index i, Index j) {
  if constexpr (!std::is_void_v<T>) {
    const Collection* object = sound_holder_of(A, i, j);
    const void* value = nullptr;
    if (object != nullptr && x != nullptr && object->type() == type_of<T>() &&
        object->try_to_find(i, j, value)) {
      if (value == nullptr) return GrB_NO_VALUE;

      std::memcpy(x, value, sizeof(T));
      return GrB_SUCCESS;
    }
  }
  return extract_any(function, values_out(x), A, i, j);
}

GrB_Info find_element(const char* function, GrB_Matrix A, Index i, Index j) {
  const Collection* object = sound_holder_of(A, i, j);
  if (const void* value = nullptr; object != nullptr && object->try_to_find(i, j, value))
    return value != nullptr ? GrB_SUCCESS : GrB_NO_VALUE;

  bool found = false;
  const GrB_Info info =
      guarded_read(function, A, [&] { found = holder_of(A, i, j).get(i, j, nullptr, nullptr); });
  return info == GrB_SUCCESS && !found ? GrB_NO_VALUE : info;
}

}  // namespace

#define DEFINE(prefix, T, ctype)                                                             \
  GrB_Info prefix##_Scalar_setElement_##T(GrB_Scalar s, ctype x) {                           \
    return set_element(__func__, as_matrix(s), x, 0, 0);                                     \
  }                                                                                          \
  GrB_Info prefix##_Vector_setElement_##T(GrB_Vector w, ctype x, GrB_Index i) {              \
    return set_element(__func__, as_matrix(w), x, i, 0);                                     \
  }                                                                                          \
  GrB_Info prefix##_Matrix_setElement_##T(GrB_Matrix C, ctype x, GrB_Index i, GrB_Index j) { \
    return set_element(__func__, C, x, i, j);                                                \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void*)
#undef DEFINE

#define DEFINE(prefix, T, ctype)                                                                  \
  GrB_Info prefix##_Scalar_extractElement_##T(ctype* x, GrB_Scalar s) {                           \
    return extract_element(__func__, x, as_matrix(s), 0, 0);                                      \
  }                                                                                               \
  GrB_Info prefix##_Vector_extractElement_##T(ctype* x, GrB_Vector v, GrB_Index i) {              \
    return extract_element(__func__, x, as_matrix(v), i, 0);                                      \
  }                                                                                               \
  GrB_Info prefix##_Matrix_extractElement_##T(ctype* x, GrB_Matrix A, GrB_Index i, GrB_Index j) { \
    return extract_element(__func__, x, A, i, j);                                                 \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void)
#undef DEFINE

GrB_Info GrB_Vector_setElement_Scalar(GrB_Vector w, GrB_Scalar x, GrB_Index i) {
  return set_element(__func__, as_matrix(w), x, i, 0);
}

GrB_Info GrB_Matrix_setElement_Scalar(GrB_Matrix C, GrB_Scalar x, GrB_Index i, GrB_Index j) {
  return set_element(__func__, C, x, i, j);
}

GrB_Info GrB_Vector_extractElement_Scalar(GrB_Scalar x, GrB_Vector v, GrB_Index i) {
  return extract_to_scalar(__func__, x, as_matrix(v), i, 0);
}

GrB_Info GrB_Matrix_extractElement_Scalar(GrB_Scalar x, GrB_Matrix A, GrB_Index i, GrB_Index j) {
  return extract_to_scalar(__func__, x, A, i, j);
}

GrB_Info GrB_Vector_removeElement(GrB_Vector w, GrB_Index i) {
  return remove_element(__func__, as_matrix(w), i, 0);
}

GrB_Info GrB_Matrix_removeElement(GrB_Matrix C, GrB_Index i, GrB_Index j) {
  return remove_element(__func__, C, i, j);
}

GrB_Info GxB_Vector_isStoredElement(GrB_Vector v, GrB_Index i) {
  return find_element(__func__, as_matrix(v), i, 0);
}

GrB_Info GxB_Matrix_isStoredElement(GrB_Matrix A, GrB_Index i, GrB_Index j) {
  return find_element(__func__, A, i, j);
}
