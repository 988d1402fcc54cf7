// Importing and exporting a matrix as three arrays.

#include "api/c_values.hpp"
#include "api/collections.hpp"
#include "api/guard.hpp"
#include "api/options.hpp"
#include "io/exchange/arrays.hpp"

using namespace tessera;

namespace {

GrB_Format checked_format(int format) {
  if (format < GrB_CSR_FORMAT || format > GrB_COO_FORMAT) {
    fail(GrB_INVALID_VALUE,
         "the format is %d, but must be GrB_CSR_FORMAT, GrB_CSC_FORMAT or GrB_COO_FORMAT", format);
  }
  return static_cast<GrB_Format>(format);
}

// An empty array may be NULL, as malloc(0) may give.
void require_arrays(const void* indptr, const void* indices, const void* values,
                    const io::ArrayLengths& lengths) {
  if (lengths.indptr > 0) require(indptr, "indptr");
  if (lengths.indices > 0) require(indices, "indices");
  if (lengths.values > 0) require(values, "values");
}

// Unlike build and extractTuples, these calls do not cast.
template <class Pointer>
void check_type(const CValues<Pointer>& values, const Type* expected) {
  const Type* given = values.type_for(expected, "the matrix");
  if (given == expected) return;
  fail(GrB_DOMAIN_MISMATCH, "the values are %s, but the matrix is %s", given->name, expected->name);
}

// Where the caller keeps the lengths of its arrays.
struct LengthPlaces {
  Index* indptr;
  Index* indices;
  Index* values;

  void check() const {
    require(indptr, "n_indptr");
    require(indices, "n_indices");
    require(values, "n_values");
  }

  void set(const io::ArrayLengths& lengths) const {
    *indptr = lengths.indptr;
    *indices = lengths.indices;
    *values = lengths.values;
  }
};

void check_room(Index room, Index needed, const char* name) {
  if (room >= needed) return;
  fail(GrB_INSUFFICIENT_SPACE, "%s has room for %" PRIu64 " items, but needs %" PRIu64, name, room,
       needed);
}

View view_of(Collection& A) {
  return {A.value(), A.by_column()};
}

GrB_Info import_matrix(const char* function, GrB_Matrix* A, GrB_Type type, Shape shape,
                       const Index* indptr, const Index* indices, ValuesIn values,
                       const io::ArrayLengths& lengths, int format) {
  return guarded(function, nullptr, [&] {
    expect_new(A);
    const Type* element = checked(type, "the type").type;
    require_arrays(indptr, indices, values.data, lengths);
    check_shape(shape);
    check_type(values, element);

    const io::ArraysIn arrays{
        checked_format(format), indptr, indices, values.data, element, lengths};
    const View imported = io::import_arrays(shape, arrays, starts_by_column(shape));
    *A = new_matrix(imported.matrix, imported.transposed);
  });
}

GrB_Info export_matrix(const char* function, Index* indptr, Index* indices, ValuesOut values,
                       const LengthPlaces& lengths, int format, GrB_Matrix handle) {
  return guarded_read(function, handle, [&] {
    lengths.check();
    Collection& A = collection_of(handle, "the matrix");
    check_type(values, A.type());
    const io::ArraysOut arrays{checked_format(format), indptr, indices, values.data};

    const View view = view_of(A);
    const auto needed = io::export_lengths(A.shape(), view.matrix.entries(), arrays.format);
    require_arrays(indptr, indices, values.data, needed);
    check_room(*lengths.indptr, needed.indptr, "indptr");
    check_room(*lengths.indices, needed.indices, "indices");
    check_room(*lengths.values, needed.values, "values");

    io::export_arrays(view, arrays);
    lengths.set(needed);
  });
}

}  // namespace

#define DEFINE(prefix, T, ctype)                                                                \
  GrB_Info prefix##_Matrix_import_##T(                                                          \
      GrB_Matrix* A, GrB_Type type, GrB_Index nrows, GrB_Index ncols, const GrB_Index* indptr,  \
      const GrB_Index* indices, const ctype* values, GrB_Index n_indptr, GrB_Index n_indices,   \
      GrB_Index n_values, int format) {                                                         \
    return import_matrix(__func__, A, type, {nrows, ncols}, indptr, indices, values_in(values), \
                         {n_indptr, n_indices, n_values}, format);                              \
  }                                                                                             \
  GrB_Info prefix##_Matrix_export_##T(GrB_Index* indptr, GrB_Index* indices, ctype* values,     \
                                      GrB_Index* n_indptr, GrB_Index* n_indices,                \
                                      GrB_Index* n_values, int format, GrB_Matrix A) {          \
    return export_matrix(__func__, indptr, indices, values_out(values),                         \
                         {n_indptr, n_indices, n_values}, format, A);                           \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void)

GrB_Info GrB_Matrix_exportSize(GrB_Index* n_indptr, GrB_Index* n_indices, GrB_Index* n_values,
                               int format, GrB_Matrix A) {
  return guarded_read(__func__, A, [&] {
    const LengthPlaces lengths{n_indptr, n_indices, n_values};
    lengths.check();

    Collection& matrix = collection_of(A, "the matrix");
    const GrB_Format form = checked_format(format);
    lengths.set(io::export_lengths(matrix.shape(), matrix.entries(), form));
  });
}

GrB_Info GrB_Matrix_exportHint(GB_ENUM(GrB_Format) * format, GrB_Matrix A) {
  return guarded_read(__func__, A, [&] {
    require(format, "the place for the format");
    *format = io::cheapest_format(view_of(collection_of(A, "the matrix")));
  });
}
