// Tuples, single entries, and gathering.

#include "mpi/entries.hpp"

#include <cstring>

#include "mpi/agreement.hpp"
#include "mpi/api/guard.hpp"
#include "mpi/api/scalar_argument.hpp"
#include "mpi/assign.hpp"

using namespace tessera::mpi;

namespace {

// The type of the values is that of a typed function.
template <class Handle>
GrB_Info build_from(const char* function, Handle handle, TupleView tuples, GrB_BinaryOp dup) {
  return collectively(function, handle, [&] {
    Distributed& C = object_of(handle, "the output");
    tuples.type = value_type(tuples.type, C.type());
    build(C, tuples, dup);
  });
}

template <class Handle>
GrB_Info extract_tuples(const char* function, Index* rows, Index* columns, void* values,
                        GrB_Type type, Index* n, Handle handle) {
  return locally(function, [&] {
    Distributed& A = object_of(handle, "the object");
    extract_own_tuples(rows, columns, values, values ? value_type(type, A.type()) : A.type(), n, A);
  });
}

template <class Handle>
GrB_Info extract_element(const char* function, void* x, GrB_Type type, Handle handle, Index row,
                         Index column) {
  GrB_Info found = GrB_SUCCESS;
  const GrB_Info info = collectively(function, handle, [&] {
    Distributed& A = object_of(handle, "the object");
    require(x, "the place for the value");
    type = value_type(type, A.type());

    const Bytes value(size_of(type));
    found = read_scalar(value.data(), type, element_of(A, row, column).get());
    conclude();
    if (found == GrB_SUCCESS) std::memcpy(x, value.data(), value.size());
  });
  return info == GrB_SUCCESS ? found : info;
}

template <class Handle>
GrB_Info remove_element(const char* function, Handle handle, Index row, Index column) {
  return collectively(function, handle, [&] {
    Distributed& C = object_of(handle, "the output");
    set_element(C, new_tile(C.type(), {1, 1}), row, column);
  });
}

template <class Handle, class T>
GrB_Info set_to(const char* function, Handle handle, const T& x, Index row, Index column) {
  return collectively(function, handle, [&] {
    Distributed& C = object_of(handle, "the output");
    set_element(C, scalar_of(x, C.type()), row, column);
  });
}

template <class Plain, class Handle>
GrB_Info gather_into(const char* function, Plain* place, Handle handle, GivenList rows,
                     GivenList columns, int root) {
  return collectively(function, handle, [&] {
    require(place, "the place for the handle");
    *place = nullptr;
    const Tile part = gather(object_of(handle, "the object"), rows, columns, root);

    // The tile has an owner that never lets go, and a copy shares its arrays.
    GrB_Matrix copy = nullptr;
    if (part) check(GrB_Matrix_dup(&copy, part.get()));
    try {
      if (part) check(GrB_Matrix_wait(copy, GrB_MATERIALIZE));
      conclude();
    } catch (const Failure&) {
      GrB_Matrix_free(&copy);
      throw;
    }
    *place = reinterpret_cast<Plain>(copy);
  });
}

}  // namespace

GrB_Info tessera_mpi_Matrix_gather(GrB_Matrix* C, tessera_mpi_Matrix A, const GrB_Index* rows,
                                   GrB_Index nrows, const GrB_Index* columns, GrB_Index ncols,
                                   int root) {
  return gather_into(__func__, C, A, {rows, nrows}, {columns, ncols}, root);
}

GrB_Info tessera_mpi_Vector_gather(GrB_Vector* w, tessera_mpi_Vector u, const GrB_Index* indices,
                                   GrB_Index n, int root) {
  return gather_into(__func__, w, u, {indices, n}, {}, root);
}

GrB_Info tessera_mpi_Vector_removeElement(tessera_mpi_Vector w, GrB_Index i) {
  return remove_element(__func__, w, i, 0);
}

GrB_Info tessera_mpi_Matrix_removeElement(tessera_mpi_Matrix C, GrB_Index i, GrB_Index j) {
  return remove_element(__func__, C, i, j);
}

#define DEFINE(prefix, T, ctype)                                                                 \
  GrB_Info tessera_mpi_Vector_build_##T(tessera_mpi_Vector w, const GrB_Index* indices,          \
                                        const ctype* values, GrB_Index n, GrB_BinaryOp dup) {    \
    return build_from(__func__, w, {indices, nullptr, values, c_type<ctype>(), n}, dup);         \
  }                                                                                              \
  GrB_Info tessera_mpi_Matrix_build_##T(tessera_mpi_Matrix C, const GrB_Index* rows,             \
                                        const GrB_Index* columns, const ctype* values,           \
                                        GrB_Index n, GrB_BinaryOp dup) {                         \
    return build_from(__func__, C, {rows, columns, values, c_type<ctype>(), n}, dup);            \
  }                                                                                              \
  GrB_Info tessera_mpi_Vector_extractTuples_##T(GrB_Index* indices, ctype* values, GrB_Index* n, \
                                                tessera_mpi_Vector v) {                          \
    return extract_tuples(__func__, indices, nullptr, values, c_type<ctype>(), n, v);            \
  }                                                                                              \
  GrB_Info tessera_mpi_Matrix_extractTuples_##T(                                                 \
      GrB_Index* rows, GrB_Index* columns, ctype* values, GrB_Index* n, tessera_mpi_Matrix A) {  \
    return extract_tuples(__func__, rows, columns, values, c_type<ctype>(), n, A);               \
  }                                                                                              \
  GrB_Info tessera_mpi_Vector_extractElement_##T(ctype* x, tessera_mpi_Vector v, GrB_Index i) {  \
    return extract_element(__func__, x, c_type<ctype>(), v, i, 0);                               \
  }                                                                                              \
  GrB_Info tessera_mpi_Matrix_extractElement_##T(ctype* x, tessera_mpi_Matrix A, GrB_Index i,    \
                                                 GrB_Index j) {                                  \
    return extract_element(__func__, x, c_type<ctype>(), A, i, j);                               \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void)
#undef DEFINE

#define DEFINE(prefix, T, ctype)                                                           \
  GrB_Info tessera_mpi_Vector_setElement_##T(tessera_mpi_Vector w, ctype x, GrB_Index i) { \
    return set_to(__func__, w, x, i, 0);                                                   \
  }                                                                                        \
  GrB_Info tessera_mpi_Matrix_setElement_##T(tessera_mpi_Matrix C, ctype x, GrB_Index i,   \
                                             GrB_Index j) {                                \
    return set_to(__func__, C, x, i, j);                                                   \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void*)
DEFINE(GrB, Scalar, GrB_Scalar)
