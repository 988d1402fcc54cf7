// The reference model: a grid of optional values, and each operation as the specification defines
// it, in serial loops. It shares no code with the library. A vector is a matrix of one column.

#pragma once

#include <optional>
#include <vector>

#include "model/operators.hpp"

namespace model {

struct Entry {
  Index i = 0;
  Index j = 0;
  Value value;
};

using Entries = std::vector<Entry>;

class Matrix {
 public:
  Matrix(Type type, Index nrows, Index ncols)
      : type_(type), nrows_(nrows), ncols_(ncols), cells_(nrows * ncols) {}

  Type type() const { return type_; }
  Index nrows() const { return nrows_; }
  Index ncols() const { return ncols_; }

  const std::optional<Value>& at(Index i, Index j) const { return cells_[i * ncols_ + j]; }
  void set(Index i, Index j, const Value& x) { cells_[i * ncols_ + j] = cast(x, type_); }
  void remove(Index i, Index j) { cells_[i * ncols_ + j].reset(); }

  // Row by row.
  Entries entries() const;

 private:
  Type type_;
  Index nrows_;
  Index ncols_;
  std::vector<std::optional<Value>> cells_;
};

// How a result is written to the output.
struct Write {
  std::optional<Matrix> mask = {};
  bool structural = false;
  bool complement = false;
  bool replace = false;
  std::optional<BinaryOp> accum = {};
};

// C<mask> = accum(C, T)
Matrix written(const Matrix& C, const Write& how, const Matrix& T);

// The entries of T where M has one: what an empty output gets through a structural mask.
Matrix masked(const Matrix& T, const Matrix& M);

Matrix cast(const Matrix& A, Type type);
Matrix transpose(const Matrix& A);

// The products A(i,k) B(k,j), for each k at which both are stored.
std::vector<Value> terms(const BinaryOp& multiply, const Matrix& A, const Matrix& B, Position at);
Matrix product(const Semiring& semiring, const Matrix& A, const Matrix& B);

Matrix ewise_add(const BinaryOp& op, const Matrix& A, const Matrix& B);
Matrix ewise_mult(const BinaryOp& op, const Matrix& A, const Matrix& B);
Matrix select(const IndexUnaryOp& op, const Matrix& A, const Value& y);

// The sum of the entries, or the identity if there are none.
Value reduce(const BinaryOp& add, const Matrix& A);

// The tuples at one position are combined by `dup` in the order given.
Matrix build(Index nrows, Index ncols, const Entries& tuples, const BinaryOp& dup);

}  // namespace model
