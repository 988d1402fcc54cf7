// Making, asking about and freeing matrices and vectors.

#include <utility>

#include "mpi/agreement.hpp"
#include "mpi/api/guard.hpp"
#include "mpi/entries.hpp"
#include "mpi/read.hpp"

using namespace tessera::mpi;

namespace {

template <class Handle, class Maker>
GrB_Info create(const char* function, Handle* handle, const Maker& make) {
  return collectively(function, nullptr, [&] {
    require(handle, "the place for the handle");
    *handle = nullptr;
    *handle = static_cast<Handle>(publish(make()));
  });
}

template <class Handle>
GrB_Info create_empty(const char* function, Handle* handle, GrB_Type type, Shape shape) {
  return create(function, handle, [&] {
    if (std::max(shape.nrows, shape.ncols) > GxB_INDEX_MAX)
      fail(GrB_INVALID_VALUE, "a dimension is more than 2^60");
    return Distributed(type, {kind_of<Handle>, shape});
  });
}

template <class Handle, class Answer, class Question>
GrB_Info answer(const char* function, Answer* place, Handle handle, const Question& ask) {
  return locally(function, [&] {
    require(place, "the place for the answer");
    *place = ask(object_of(handle, "the object"));
  });
}

template <class Handle>
GrB_Info clear(const char* function, Handle handle) {
  return collectively(function, handle, [&] {
    Distributed& object = object_of(handle, "the object");
    Distributed empty(object.type(), object.spread());
    conclude();
    object = std::move(empty);
  });
}

template <class Handle>
GrB_Info wait(const char* function, Handle handle, int mode) {
  return collectively(function, handle, [&] {
    for (const Tile& tile : object_of(handle, "the object").tiles())
      check(GrB_Matrix_wait(tile.get(), mode));
  });
}

template <class Handle>
GrB_Info count_entries(const char* function, Index* nvals, Handle handle) {
  return collectively(function, handle, [&] {
    require(nvals, "the place for the count");
    *nvals = conclude({entries_of(object_of(handle, "the object").tiles())})[0];
  });
}

template <class Handle>
GrB_Info free_handle(Handle* handle) {
  if (handle != nullptr) free_object(std::exchange(*handle, nullptr));
  return GrB_SUCCESS;
}

}  // namespace

GrB_Info tessera_mpi_Matrix_new(tessera_mpi_Matrix* A, GrB_Type type, GrB_Index nrows,
                                GrB_Index ncols) {
  return create_empty(__func__, A, type, {nrows, ncols});
}

GrB_Info tessera_mpi_Vector_new(tessera_mpi_Vector* v, GrB_Type type, GrB_Index size) {
  return create_empty(__func__, v, type, {size, 1});
}

GrB_Info tessera_mpi_read(tessera_mpi_Matrix* A, const char* path) {
  return create(__func__, A, [&] { return read_matrix_market(path); });
}

GrB_Info tessera_mpi_Matrix_nrows(GrB_Index* nrows, tessera_mpi_Matrix A) {
  return answer(__func__, nrows, A, [](const Distributed& object) { return object.shape().nrows; });
}

GrB_Info tessera_mpi_Matrix_ncols(GrB_Index* ncols, tessera_mpi_Matrix A) {
  return answer(__func__, ncols, A, [](const Distributed& object) { return object.shape().ncols; });
}

GrB_Info tessera_mpi_Vector_size(GrB_Index* size, tessera_mpi_Vector v) {
  return answer(__func__, size, v, [](const Distributed& object) { return object.shape().nrows; });
}

#define DEFINE(Name, Plain)                                                                        \
  GrB_Info Name##_dup(Name* copy, Name original) {                                                 \
    return create(__func__, copy, [&] { return object_of(original, "the original").snapshot(); }); \
  }                                                                                                \
  GrB_Info Name##_scatter(Name* object, GrB_Type type, Plain whole, int root) {                    \
    return create(__func__, object, [&] {                                                          \
      return scatter(kind_of<Name>, type, reinterpret_cast<GrB_Matrix>(whole), root);              \
    });                                                                                            \
  }                                                                                                \
  GrB_Info Name##_clear(Name object) {                                                             \
    return clear(__func__, object);                                                                \
  }                                                                                                \
  GrB_Info Name##_wait(Name object, int mode) {                                                    \
    return wait(__func__, object, mode);                                                           \
  }                                                                                                \
  GrB_Info Name##_free(Name* object) {                                                             \
    return free_handle(object);                                                                    \
  }                                                                                                \
  GrB_Info Name##_nvals(GrB_Index* nvals, Name object) {                                           \
    return count_entries(__func__, nvals, object);                                                 \
  }                                                                                                \
  GrB_Info Name##_local_nvals(GrB_Index* nvals, Name object) {                                     \
    return answer(__func__, nvals, object, [](Distributed& A) { return entries_of(A.tiles()); });  \
  }                                                                                                \
  GrB_Info Name##_type(GrB_Type* type, Name object) {                                              \
    return answer(__func__, type, object, [](const Distributed& A) { return A.type(); });          \
  }                                                                                                \
  GrB_Info Name##_error(const char** text, Name object) {                                          \
    return answer(__func__, text, object, [&](const Distributed&) { return error_of(object); });   \
  }
DEFINE(tessera_mpi_Vector, GrB_Vector)
DEFINE(tessera_mpi_Matrix, GrB_Matrix)
