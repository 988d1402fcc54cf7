#include "objects.hpp"

#include <stdexcept>

namespace bench {
namespace {

template <class Handle, class... Sizes>
std::shared_ptr<void> made(Library library, GrB_Info (*make)(Handle*, GrB_Type, Sizes...),
                           GrB_Info (*free)(Handle*), GrB_Type type, Sizes... sizes) {
  Handle handle = nullptr;
  check(library, make(&handle, type, sizes...));
  return {handle, [free](Handle own) { free(&own); }};
}

}  // namespace

void check(Library library, GrB_Info info) {
  if (info == GrB_SUCCESS) return;
  throw std::runtime_error(library == Library::plain ? tessera_last_error()
                                                     : tessera_mpi_last_error());
}

Object::Object(Library library, GrB_Type type, GrB_Index size)
    : library_(library),
      is_vector_(true),
      handle_(library == Library::plain
                  ? made(library, GrB_Vector_new, GrB_Vector_free, type, size)
                  : made(library, tessera_mpi_Vector_new, tessera_mpi_Vector_free, type, size)) {}

Object::Object(Library library, GrB_Type type, GrB_Index nrows, GrB_Index ncols)
    : library_(library),
      handle_(library == Library::plain
                  ? made(library, GrB_Matrix_new, GrB_Matrix_free, type, nrows, ncols)
                  : made(library, tessera_mpi_Matrix_new, tessera_mpi_Matrix_free, type, nrows,
                         ncols)) {}

void Object::finish() const {
  if (is_vector_) return CALL(library_, Vector_wait, *this, GrB_MATERIALIZE);
  CALL(library_, Matrix_wait, *this, GrB_MATERIALIZE);
}

Outcome Object::outcome() const {
  GrB_Index entries = 0;
  double sum = 0;
  if (is_vector_) {
    CALL(library_, Vector_nvals, &entries, *this);
    CALL(library_, Vector_reduce_FP64, &sum, nullptr, GrB_PLUS_MONOID_FP64, *this, nullptr);
  } else {
    CALL(library_, Matrix_nvals, &entries, *this);
    CALL(library_, Matrix_reduce_FP64, &sum, nullptr, GrB_PLUS_MONOID_FP64, *this, nullptr);
  }
  return {static_cast<double>(entries), sum};
}

}  // namespace bench
