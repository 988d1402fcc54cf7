// The reference model: a map from positions to values, and each operation as the specification
// defines it, in serial loops. It shares no code with the library. A vector is a matrix of one
// column, and a scalar one of one cell. Dimensions cost nothing, so they may be 2^60 here too.

#pragma once

#include <map>
#include <optional>
#include <utility>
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
  Matrix(Type type, Index nrows, Index ncols) : type_(type), nrows_(nrows), ncols_(ncols) {}

  // The entries are in any order. Of those at one position the last one counts.
  Matrix(Type type, Index nrows, Index ncols, Entries entries);

  Type type() const { return type_; }
  Index nrows() const { return nrows_; }
  Index ncols() const { return ncols_; }
  Index nvals() const { return nvals_; }

  // The reference lasts until the next change.
  const std::optional<Value>& at(Index i, Index j) const;
  void set(Index i, Index j, const Value& x);
  void remove(Index i, Index j);

  // Row by row.
  Entries entries() const;
  Entries row(Index i) const;

 private:
  using Key = std::pair<Index, Index>;
  using Cell = std::optional<Value>;

  Cell& cell_at(Key key);
  Entries entries_between(Key first, Key end) const;

  Type type_;
  Index nrows_;
  Index ncols_;
  Index nvals_ = 0;

  // A position is in at most one of these. Most matrices are filled row by row, and then need only
  // the sorted array, which is several times as fast.
  std::vector<std::pair<Key, Cell>> in_order_;
  std::map<Key, Cell> latecomers_;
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
Index count_terms(const Matrix& A, const Matrix& B);

// The product at the positions of M's entries, for when the whole would be too large.
Matrix product_within(const Matrix& M, const Semiring& semiring, const Matrix& A, const Matrix& B);

Matrix ewise_add(const BinaryOp& op, const Matrix& A, const Matrix& B);
Matrix ewise_mult(const BinaryOp& op, const Matrix& A, const Matrix& B);
Matrix kronecker(const BinaryOp& op, const Matrix& A, const Matrix& B);

Matrix apply(const UnaryOp& op, const Matrix& A);
Matrix apply(const BinaryOp& op, const Value& x, const Matrix& A);
Matrix apply(const BinaryOp& op, const Matrix& A, const Value& y);
Matrix apply(const IndexUnaryOp& op, const Matrix& A, const Value& y);
Matrix select(const IndexUnaryOp& op, const Matrix& A, const Value& y);

// The sum of the entries, or the identity if there are none.
Value reduce(const BinaryOp& add, const Matrix& A);

// The vector of the sums of the rows that have entries.
Matrix reduce_rows(const BinaryOp& add, const Matrix& A);

// The square matrix with v on its k-th diagonal.
Matrix diagonal(const Matrix& v, int64_t k);

Matrix resized(const Matrix& A, Index nrows, Index ncols);

// The tuples at one position are combined by `dup` in the order given.
Matrix build(Index nrows, Index ncols, const Entries& tuples, const BinaryOp& dup);

}  // namespace model
