// Making scalars, vectors and matrices, and asking for their sizes.

#include "api/guard.hpp"
#include "api/handles.hpp"
#include "api/options.hpp"

using namespace tessera;

namespace {

template <class Handle>
Handle new_handle(const Type* type, Shape shape, bool by_column) {
  void* room = allocate(1, sizeof(GB_Matrix_opaque));
  return reinterpret_cast<Handle>(
      new (room) GB_Matrix_opaque{{Kind::collection}, {type, shape, by_column}});
}

template <class Handle>
GrB_Info make(const char* function, Handle* handle, GrB_Type type, Shape shape) {
  return guarded(function, nullptr, [&] {
    expect_new(handle);
    const Type* element = checked(type, "the type").type;
    if (std::max(shape.nrows, shape.ncols) > GxB_INDEX_MAX) {
      fail(GrB_INVALID_VALUE,
           "%" PRIu64 "x%" PRIu64 " is too large: a dimension can be at most 2^60", shape.nrows,
           shape.ncols);
    }
    *handle = new_handle<Handle>(element, shape, starts_by_column(shape));
  });
}

template <class Handle>
GrB_Info duplicate(const char* function, Handle* copy, Handle original) {
  return guarded(function, nullptr, [&] {
    expect_new(copy);
    Collection& source = collection_of(original, "the original");
    NodePtr value = source.snapshot();

    *copy = new_handle<Handle>(source.type(), source.shape(), source.by_column());
    as_matrix(*copy)->collection.replace(std::move(value));
  });
}

GrB_Info measure(const char* function, GrB_Index* result, GrB_Matrix A, Index (*of)(Collection&)) {
  return guarded(function, A, [&] {
    require(result, "the place for the result");
    *result = of(collection_of(A, "the object"));
  });
}

Index row_count(Collection& A) {
  return A.shape().nrows;
}

Index column_count(Collection& A) {
  return A.shape().ncols;
}

Index entry_count(Collection& A) {
  return A.entries();
}

}  // namespace

GrB_Info GrB_Scalar_new(GrB_Scalar* s, GrB_Type type) {
  return make(__func__, s, type, {1, 1});
}

GrB_Info GrB_Vector_new(GrB_Vector* v, GrB_Type type, GrB_Index size) {
  return make(__func__, v, type, {size, 1});
}

GrB_Info GrB_Matrix_new(GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols) {
  return make(__func__, A, type, {nrows, ncols});
}

GrB_Info GrB_Vector_size(GrB_Index* size, GrB_Vector v) {
  return measure(__func__, size, as_matrix(v), row_count);
}

GrB_Info GrB_Matrix_nrows(GrB_Index* nrows, GrB_Matrix A) {
  return measure(__func__, nrows, A, row_count);
}

GrB_Info GrB_Matrix_ncols(GrB_Index* ncols, GrB_Matrix A) {
  return measure(__func__, ncols, A, column_count);
}

#define DEFINE(Handle)                                                                          \
  GrB_Info Handle##_dup(std::add_pointer_t<Handle> copy, Handle original) {                     \
    return duplicate(__func__, copy, original);                                                 \
  }                                                                                             \
  GrB_Info Handle##_clear(Handle object) {                                                      \
    return guarded(__func__, object, [&] { collection_of(object, "the object").replace({}); }); \
  }                                                                                             \
  GrB_Info Handle##_nvals(GrB_Index* nvals, Handle object) {                                    \
    return measure(__func__, nvals, as_matrix(object), entry_count);                            \
  }
DEFINE(GrB_Scalar)
DEFINE(GrB_Vector)
DEFINE(GrB_Matrix)
