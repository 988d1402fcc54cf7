#include "algorithms/matrix.hpp"

#include <stdexcept>
#include <string_view>

namespace tessera::algorithms {
namespace {

GrB_Matrix as_matrix(const Vector& v) {
  return reinterpret_cast<GrB_Matrix>(v.get());
}

template <class T>
void extract(GrB_Matrix A, GrB_Index* columns, Entries<T>& entries) {
  GrB_Index count = entries.size();
  if (count == 0) return;

  GrB_Index* rows = entries.rows.data();
  entries.values.resize(count);
  if constexpr (std::is_floating_point_v<T>) {
    check(GrB_Matrix_extractTuples_FP64(rows, columns, entries.values.data(), &count, A));
  } else if constexpr (std::is_signed_v<T>) {
    check(GrB_Matrix_extractTuples_INT64(rows, columns, entries.values.data(), &count, A));
  } else {
    check(GrB_Matrix_extractTuples_UINT64(rows, columns, entries.values.data(), &count, A));
  }
}

}  // namespace

// The name of one of Tessera's own functions would mean nothing at the command line.
void check(GrB_Info info) {
  if (info == GrB_SUCCESS) return;

  std::string_view text = tessera_last_error();
  if (text.starts_with("tessera_")) text.remove_prefix(text.find(' ') + 1);
  throw std::runtime_error(std::string(text));
}

Matrix new_matrix(GrB_Type type, GrB_Index rows, GrB_Index columns) {
  GrB_Matrix A = nullptr;
  check(GrB_Matrix_new(&A, type, rows, columns));
  return Matrix(A);
}

Matrix square_matrix(GrB_Type type, GrB_Index size) {
  return new_matrix(type, size, size);
}

Vector new_vector(GrB_Type type, GrB_Index size) {
  GrB_Vector v = nullptr;
  check(GrB_Vector_new(&v, type, size));
  return Vector(v);
}

Vector filled_vector(GrB_Type type, GrB_Index size, double value) {
  Vector v = new_vector(type, size);
  check(GrB_Vector_assign_FP64(v.get(), nullptr, nullptr, value, GrB_ALL, size, nullptr));
  return v;
}

GrB_Type type_of(const Matrix& A) {
  GrB_Type type = nullptr;
  check(GxB_Matrix_type(&type, A.get()));
  return type;
}

GrB_Type type_of(const Vector& v) {
  GrB_Type type = nullptr;
  check(GxB_Vector_type(&type, v.get()));
  return type;
}

bool is_complex(GrB_Type type) {
  return type == GxB_FC32 || type == GxB_FC64;
}

bool is_integer(GrB_Type type) {
  return type != GrB_FP32 && type != GrB_FP64 && !is_complex(type);
}

GrB_Index row_count(const Matrix& A) {
  GrB_Index count = 0;
  check(GrB_Matrix_nrows(&count, A.get()));
  return count;
}

GrB_Index column_count(const Matrix& A) {
  GrB_Index count = 0;
  check(GrB_Matrix_ncols(&count, A.get()));
  return count;
}

GrB_Index entry_count(const Matrix& A) {
  GrB_Index count = 0;
  check(GrB_Matrix_nvals(&count, A.get()));
  return count;
}

GrB_Index entry_count(const Vector& v) {
  GrB_Index count = 0;
  check(GrB_Vector_nvals(&count, v.get()));
  return count;
}

Matrix ones(const Matrix& A, GrB_Type type) {
  Matrix B = new_matrix(type, row_count(A), column_count(A));
  check(GrB_Matrix_apply(B.get(), nullptr, nullptr, GxB_ONE_BOOL, A.get(), nullptr));
  return B;
}

Matrix undirected(const Matrix& A) {
  Matrix U = ones(A, GrB_BOOL);
  check(GrB_Matrix_eWiseAdd_BinaryOp(U.get(), nullptr, nullptr, GrB_ONEB_BOOL, U.get(), U.get(),
                                     GrB_DESC_T1));
  check(GrB_Matrix_select_INT64(U.get(), nullptr, nullptr, GrB_OFFDIAG, U.get(), 0, nullptr));
  return U;
}

bool has_symmetric_pattern(const Matrix& A) {
  if (row_count(A) != column_count(A)) return false;

  const Matrix both = ones(A, GrB_BOOL);
  check(GrB_Matrix_eWiseMult_BinaryOp(both.get(), nullptr, nullptr, GrB_ONEB_BOOL, both.get(),
                                      both.get(), GrB_DESC_T1));
  return entry_count(both) == entry_count(A);
}

Vector row_sums(const Matrix& A, GrB_Descriptor desc) {
  Vector sums = new_vector(GrB_FP64, desc == nullptr ? row_count(A) : column_count(A));
  check(
      GrB_Matrix_reduce_Monoid(sums.get(), nullptr, nullptr, GrB_PLUS_MONOID_FP64, A.get(), desc));
  return sums;
}

template <class T>
Entries<T> entries_of(const Matrix& A) {
  Entries<T> entries;
  entries.rows.resize(entry_count(A));
  entries.columns.resize(entries.size());
  extract(A.get(), entries.columns.data(), entries);
  return entries;
}

template <class T>
Entries<T> entries_of(const Vector& v) {
  Entries<T> entries;
  entries.rows.resize(entry_count(v));
  extract(as_matrix(v), nullptr, entries);
  return entries;
}

template Entries<int64_t> entries_of(const Matrix&);
template Entries<uint64_t> entries_of(const Matrix&);
template Entries<double> entries_of(const Matrix&);
template Entries<int64_t> entries_of(const Vector&);
template Entries<uint64_t> entries_of(const Vector&);
template Entries<double> entries_of(const Vector&);

}  // namespace tessera::algorithms
