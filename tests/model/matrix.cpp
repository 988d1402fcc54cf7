#include "model/matrix.hpp"

#include <set>
#include <stdexcept>

namespace model {
namespace {

bool allows(const Write& how, Index i, Index j) {
  if (!how.mask) return !how.complement;
  const std::optional<Value>& m = how.mask->at(i, j);
  return (m && (how.structural || is_true(*m))) != how.complement;
}

// Adds x to T(i,j), or stores it if nothing is there.
void accumulate(Matrix& T, Index i, Index j, const BinaryOp& add, const Value& x) {
  T.set(i, j, T.at(i, j) ? add(*T.at(i, j), x, {i, j}, {i, j}) : x);
}

// `function` gives the new value of an entry from its old value and its position.
template <class Function>
Matrix mapped(Type type, const Matrix& A, const Function& function) {
  Matrix T(type, A.nrows(), A.ncols());
  for (const auto& [i, j, a] : A.entries()) T.set(i, j, function(a, Position{i, j}));
  return T;
}

std::set<Index> rows_with_entries(const Matrix& A) {
  std::set<Index> rows;
  for (const Entry& a : A.entries()) rows.insert(a.i);
  return rows;
}

std::vector<Value> values_of(const Entries& entries) {
  std::vector<Value> values;
  for (const Entry& entry : entries) values.push_back(entry.value);
  return values;
}

}  // namespace

const std::optional<Value>& Matrix::at(Index i, Index j) const {
  static const std::optional<Value> none;
  const auto cell = cells_.find({i, j});
  return cell != cells_.end() ? cell->second : none;
}

void Matrix::set(Index i, Index j, const Value& x) {
  if (i >= nrows_ || j >= ncols_) throw std::out_of_range("no such position in the model");
  cells_.insert_or_assign(cells_.end(), {i, j}, cast(x, type_));
}

Entries Matrix::entries() const {
  Entries list;
  list.reserve(cells_.size());
  for (const auto& [at, x] : cells_) list.push_back({at.first, at.second, *x});
  return list;
}

Entries Matrix::row(Index i) const {
  Entries list;
  const auto end = cells_.lower_bound({i + 1, 0});
  for (auto cell = cells_.lower_bound({i, 0}); cell != end; ++cell) {
    list.push_back({i, cell->first.second, *cell->second});
  }
  return list;
}

Matrix written(const Matrix& C, const Write& how, const Matrix& T) {
  Matrix result(C.type(), C.nrows(), C.ncols());
  for (const auto& [i, j, c] : C.entries()) {
    const bool stays = allows(how, i, j) ? how.accum.has_value() : !how.replace;
    if (stays) result.set(i, j, c);
  }

  for (const auto& [i, j, t] : T.entries()) {
    if (!allows(how, i, j)) continue;
    result.set(i, j, how.accum && C.at(i, j) ? (*how.accum)(*C.at(i, j), t) : t);
  }
  return result;
}

Matrix masked(const Matrix& T, const Matrix& M) {
  return ewise_mult({Op::first, T.type()}, T, M);
}

Matrix cast(const Matrix& A, Type type) {
  Matrix T(type, A.nrows(), A.ncols());
  for (const auto& [i, j, a] : A.entries()) T.set(i, j, a);
  return T;
}

Matrix transpose(const Matrix& A) {
  Matrix T(A.type(), A.ncols(), A.nrows());
  for (const auto& [i, j, a] : A.entries()) T.set(j, i, a);
  return T;
}

std::vector<Value> terms(const BinaryOp& multiply, const Matrix& A, const Matrix& B, Position at) {
  const auto [i, j] = at;
  std::vector<Value> list;
  for (const auto& [row, k, a] : A.row(i)) {
    if (B.at(k, j)) list.push_back(multiply(a, *B.at(k, j), {i, k}, {k, j}));
  }
  return list;
}

Matrix product(const Semiring& semiring, const Matrix& A, const Matrix& B) {
  Matrix T(semiring.add.ztype, A.nrows(), B.ncols());
  for (const Index i : rows_with_entries(A)) {
    std::map<Index, std::vector<Value>> columns;
    for (const Entry& a : A.row(i)) {
      for (const auto& [k, j, b] : B.row(a.j)) {
        columns[j].push_back(semiring.multiply(a.value, b, {i, k}, {k, j}));
      }
    }
    for (const auto& [j, list] : columns) T.set(i, j, sum(semiring.add, list));
  }
  return T;
}

Matrix ewise_add(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  Matrix T = ewise_mult(op, A, B);
  for (const Matrix* input : {&A, &B}) {
    for (const auto& [i, j, x] : input->entries()) {
      if (!T.at(i, j)) T.set(i, j, x);
    }
  }
  return T;
}

Matrix ewise_mult(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  Matrix T(op.ztype, A.nrows(), A.ncols());
  for (const auto& [i, j, a] : A.entries()) {
    if (B.at(i, j)) T.set(i, j, op(a, *B.at(i, j), {i, j}, {i, j}));
  }
  return T;
}

Matrix kronecker(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  Matrix T(op.ztype, A.nrows() * B.nrows(), A.ncols() * B.ncols());
  const Entries of_b = B.entries();
  for (const auto& [i, j, a] : A.entries()) {
    for (const auto& [p, q, b] : of_b) {
      T.set(i * B.nrows() + p, j * B.ncols() + q, op(a, b, {i, j}, {p, q}));
    }
  }
  return T;
}

Matrix apply(const UnaryOp& op, const Matrix& A) {
  return mapped(op.ztype, A, [&](const Value& a, Position) { return op(a); });
}

Matrix apply(const BinaryOp& op, const Value& x, const Matrix& A) {
  return mapped(op.ztype, A, [&](const Value& a, Position at) { return op(x, a, at, at); });
}

Matrix apply(const BinaryOp& op, const Matrix& A, const Value& y) {
  return mapped(op.ztype, A, [&](const Value& a, Position at) { return op(a, y, at, at); });
}

Matrix apply(const IndexUnaryOp& op, const Matrix& A, const Value& y) {
  return mapped(op.ztype, A, [&](const Value& a, Position at) { return op(a, at, y); });
}

Matrix select(const IndexUnaryOp& op, const Matrix& A, const Value& y) {
  Matrix T(A.type(), A.nrows(), A.ncols());
  for (const auto& [i, j, a] : A.entries()) {
    if (op.keeps(a, {i, j}, y)) T.set(i, j, a);
  }
  return T;
}

Value reduce(const BinaryOp& add, const Matrix& A) {
  return A.nvals() > 0 ? sum(add, values_of(A.entries())) : identity(add);
}

Matrix reduce_rows(const BinaryOp& add, const Matrix& A) {
  Matrix t(add.ztype, A.nrows(), 1);
  for (const Index i : rows_with_entries(A)) t.set(i, 0, sum(add, values_of(A.row(i))));
  return t;
}

Matrix diagonal(const Matrix& v, int64_t k) {
  const Index down = k < 0 ? -k : 0;
  const Index right = k > 0 ? k : 0;
  const Index n = v.nrows() + down + right;

  Matrix T(v.type(), n, n);
  for (const Entry& x : v.entries()) T.set(x.i + down, x.i + right, x.value);
  return T;
}

Matrix resized(const Matrix& A, Index nrows, Index ncols) {
  Matrix T(A.type(), nrows, ncols);
  for (const auto& [i, j, a] : A.entries()) {
    if (i < nrows && j < ncols) T.set(i, j, a);
  }
  return T;
}

Matrix build(Index nrows, Index ncols, const Entries& tuples, const BinaryOp& dup) {
  Matrix T(dup.ztype, nrows, ncols);
  for (const auto& [i, j, x] : tuples) accumulate(T, i, j, dup, x);
  return T;
}

}  // namespace model
