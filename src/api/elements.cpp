// Setting, removing and reading single entries.

#include "api/c_values.hpp"
#include "api/guard.hpp"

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

GrB_Info set_element(const char* function, GrB_Matrix C, ValuesIn x, Index i, Index j) {
  return guarded(function, C, [&] {
    Collection& object = holder_of(C, i, j);
    require(x.data, "the value");

    const Value value(object.type(), x.data, x.type_for(object.type(), "the object"));
    object.set(i, j, value.data());
  });
}

GrB_Info extract_element(const char* function, ValuesOut x, GrB_Matrix A, Index i, Index j) {
  bool found = false;
  const GrB_Info info = guarded(function, A, [&] {
    require(x.data, "the place for the value");
    Collection& object = holder_of(A, i, j);
    found = object.get(i, j, x.data, x.type_for(object.type(), "the object"));
  });
  return info == GrB_SUCCESS && !found ? GrB_NO_VALUE : info;
}

}  // namespace

#define DEFINE(prefix, T, ctype)                                                             \
  GrB_Info prefix##_Scalar_setElement_##T(GrB_Scalar s, ctype x) {                           \
    return set_element(__func__, as_matrix(s), value_in(x), 0, 0);                           \
  }                                                                                          \
  GrB_Info prefix##_Vector_setElement_##T(GrB_Vector w, ctype x, GrB_Index i) {              \
    return set_element(__func__, as_matrix(w), value_in(x), i, 0);                           \
  }                                                                                          \
  GrB_Info prefix##_Matrix_setElement_##T(GrB_Matrix C, ctype x, GrB_Index i, GrB_Index j) { \
    return set_element(__func__, C, value_in(x), i, j);                                      \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void*)
#undef DEFINE

#define DEFINE(prefix, T, ctype)                                                                  \
  GrB_Info prefix##_Scalar_extractElement_##T(ctype* x, GrB_Scalar s) {                           \
    return extract_element(__func__, values_out(x), as_matrix(s), 0, 0);                          \
  }                                                                                               \
  GrB_Info prefix##_Vector_extractElement_##T(ctype* x, GrB_Vector v, GrB_Index i) {              \
    return extract_element(__func__, values_out(x), as_matrix(v), i, 0);                          \
  }                                                                                               \
  GrB_Info prefix##_Matrix_extractElement_##T(ctype* x, GrB_Matrix A, GrB_Index i, GrB_Index j) { \
    return extract_element(__func__, values_out(x), A, i, j);                                     \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void)
#undef DEFINE

GrB_Info GrB_Vector_removeElement(GrB_Vector w, GrB_Index i) {
  return guarded(__func__, w, [&] { holder_of(as_matrix(w), i, 0).set(i, 0, nullptr); });
}

GrB_Info GrB_Matrix_removeElement(GrB_Matrix C, GrB_Index i, GrB_Index j) {
  return guarded(__func__, C, [&] { holder_of(C, i, j).set(i, j, nullptr); });
}
