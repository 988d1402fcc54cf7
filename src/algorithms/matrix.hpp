#pragma once

// Owners for the library's objects, and the forms of a graph that the algorithms share.

#include <functional>
#include <memory>
#include <vector>

#include "tessera.h"

namespace tessera::algorithms {

// Throws std::runtime_error with the library's account of the failure.
void check(GrB_Info info);

struct Free {
  void operator()(GrB_Matrix A) const { GrB_Matrix_free(&A); }
  void operator()(GrB_Vector v) const { GrB_Vector_free(&v); }
};

using Matrix = std::unique_ptr<GB_Matrix_opaque, Free>;
using Vector = std::unique_ptr<GB_Vector_opaque, Free>;

// Is told how much of a long job is done, from 0 to 1.
using Report = std::function<void(double done)>;

Matrix new_matrix(GrB_Type type, GrB_Index rows, GrB_Index columns);
Matrix square_matrix(GrB_Type type, GrB_Index size);
Vector new_vector(GrB_Type type, GrB_Index size);
Vector filled_vector(GrB_Type type, GrB_Index size, double value);

GrB_Type type_of(const Matrix& A);
GrB_Type type_of(const Vector& v);
bool is_integer(GrB_Type type);
bool is_complex(GrB_Type type);

GrB_Index row_count(const Matrix& A);
GrB_Index column_count(const Matrix& A);
GrB_Index entry_count(const Matrix& A);
GrB_Index entry_count(const Vector& v);

// The same entries, each of them 1.
Matrix ones(const Matrix& A, GrB_Type type);

// The pattern of A + A' without its diagonal. A is square and of any built-in type.
Matrix undirected(const Matrix& A);

bool has_symmetric_pattern(const Matrix& A);

// The sum of each row that has entries; or with GrB_DESC_T0, of each column.
Vector row_sums(const Matrix& A, GrB_Descriptor desc = nullptr);

// The entries in order, with their values as T: int64_t, uint64_t or double.
template <class T>
struct Entries {
  std::vector<GrB_Index> rows;
  std::vector<GrB_Index> columns;  // of a vector: none
  std::vector<T> values;

  size_t size() const { return rows.size(); }
};

template <class T>
Entries<T> entries_of(const Matrix& A);

template <class T>
Entries<T> entries_of(const Vector& v);

}  // namespace tessera::algorithms
