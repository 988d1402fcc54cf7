// Making scalars, vectors and matrices, and asking for their sizes.

#include "api/collections.hpp"

#include "api/guard.hpp"
#include "api/names.hpp"
#include "api/options.hpp"
#include "api/predefined.hpp"

using namespace tessera;

namespace {

template <class Handle>
GrB_Info make(const char* function, Handle* handle, GrB_Type type, Shape shape) {
  return guarded(function, nullptr, [&] {
    expect_new(handle);
    const Type* element = checked(type, "the type").type;
    check_shape(shape);
    *handle =
        reinterpret_cast<Handle>(new_handle(element, shape, starts_by_column(shape)).release());
  });
}

template <class Handle>
GrB_Info duplicate(const char* function, Handle* copy, Handle original) {
  return guarded(function, nullptr, [&] {
    expect_new(copy);
    Collection& source = collection_of(original, "the original");

    auto made = new_handle(source.type(), source.shape(), source.by_column());
    set_name(made->header, name_of(as_matrix(original)->header));
    made->collection.copy_from(source);
    made->hints = as_matrix(original)->hints;
    *copy = reinterpret_cast<Handle>(made.release());
  });
}

GrB_Info resize(const char* function, GrB_Matrix C, Shape shape) {
  return guarded(function, C, [&] {
    Collection& object = output_of(C, "the object");
    check_shape(shape);
    object.resize(shape);
  });
}

GrB_Info measure(const char* function, GrB_Index* result, GrB_Matrix A, Index (*of)(Collection&)) {
  return guarded_read(function, A, [&] {
    require(result, "the place for the result");
    *result = of(collection_of(A, "the object"));
  });
}

template <class Handle>
GrB_Info element_type(const char* function, GrB_Type* type, Handle object) {
  return guarded_read(function, object, [&] {
    require(type, "the place for the type");
    *type = handle_of(collection_of(object, "the object").type());
  });
}

Index memory_usage(Collection& A) {
  return sizeof(GB_Matrix_opaque) + A.bytes();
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

void tessera::check_shape(Shape shape) {
  if (std::max(shape.nrows, shape.ncols) <= GxB_INDEX_MAX) return;
  fail(GrB_INVALID_VALUE, "%" PRIu64 "x%" PRIu64 " is too large: a dimension can be at most 2^60",
       shape.nrows, shape.ncols);
}

Owned<GB_Matrix_opaque> tessera::new_handle(const Type* type, Shape shape, bool by_column,
                                            Arenas arenas) {
  void* room = allocate_in(arenas.header, sizeof(GB_Matrix_opaque));
  return Owned<GB_Matrix_opaque>(new (room)
                                     GB_Matrix_opaque{{Kind::collection, false, arenas.header},
                                                      {type, shape, by_column, arenas.data},
                                                      hints_for_new(shape)});
}

Owned<GB_Matrix_opaque> tessera::new_handle_like(GrB_Matrix model, Shape shape, Arenas arenas) {
  const Collection& source = model->collection;
  auto made = new_handle(source.type(), shape, source.by_column(), arenas);
  made->collection.allow_layouts(source.layouts());
  made->hints = model->hints;
  return made;
}

GrB_Matrix tessera::new_matrix(const Matrix& stored, bool by_column) {
  auto made = new_handle(stored.type(), View{stored, by_column}.shape(), by_column);
  made->collection.store(stored);
  return made.release();
}

GrB_Info GrB_Scalar_new(GrB_Scalar* s, GrB_Type type) {
  return make(__func__, s, type, {1, 1});
}

GrB_Info GrB_Vector_new(GrB_Vector* v, GrB_Type type, GrB_Index size) {
  return make(__func__, v, type, {size, 1});
}

GrB_Info GrB_Matrix_new(GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols) {
  return make(__func__, A, type, {nrows, ncols});
}

GrB_Info GrB_Vector_resize(GrB_Vector w, GrB_Index size) {
  return resize(__func__, as_matrix(w), {size, 1});
}

GrB_Info GrB_Matrix_resize(GrB_Matrix C, GrB_Index nrows, GrB_Index ncols) {
  return resize(__func__, C, {nrows, ncols});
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
#undef DEFINE

#define DEFINE(Kind)                                                    \
  GrB_Info GxB_##Kind##_type(GrB_Type* type, GrB_##Kind object) {       \
    return element_type(__func__, type, object);                        \
  }                                                                     \
  GrB_Info GxB_##Kind##_memoryUsage(size_t* bytes, GrB_##Kind object) { \
    return measure(__func__, bytes, as_matrix(object), memory_usage);   \
  }
DEFINE(Scalar)
DEFINE(Vector)
DEFINE(Matrix)
