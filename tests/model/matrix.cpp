#include "model/matrix.hpp"

#include <algorithm>
#include <span>
#include <stdexcept>
#include <tuple>
#include <unordered_map>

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

using Run = std::span<const Entry>;

// Cuts sorted entries wherever `index`, which is their i or their j, changes.
std::vector<Run> runs_of(const Entries& entries, Index Entry::*index) {
  std::vector<Run> runs;
  for (size_t first = 0, end = 0; first < entries.size(); first = end) {
    while (end < entries.size() && entries[end].*index == entries[first].*index) ++end;
    runs.emplace_back(&entries[first], end - first);
  }
  return runs;
}

// The rows of a matrix, for many look-ups.
class Rows {
 public:
  explicit Rows(const Matrix& A) : entries_(A.entries()) {
    for (const Run row : runs_of(entries_, &Entry::i)) rows_[row[0].i] = row;
  }

  Run operator[](Index i) const {
    const auto row = rows_.find(i);
    return row != rows_.end() ? row->second : Run();
  }

 private:
  Entries entries_;
  std::unordered_map<Index, Run> rows_;
};

std::vector<Value> values_of(Run entries) {
  std::vector<Value> values;
  values.reserve(entries.size());
  for (const Entry& entry : entries) values.push_back(entry.value);
  return values;
}

bool precedes(const Entry& a, const Entry& b) {
  return std::tie(a.i, a.j) < std::tie(b.i, b.j);
}

// Row by row. Entries at one position keep their order.
void sort(Entries& entries) {
  if (std::ranges::is_sorted(entries, precedes)) return;
  std::ranges::stable_sort(entries, [](auto& a, auto& b) { return precedes(a, b); });
}

// The first of the sorted cells that is not before `key`.
template <class Cells, class Key>
auto first_from(Cells& cells, const Key& key) {
  return std::partition_point(cells.begin(), cells.end(),
                              [&](const auto& cell) { return cell.first < key; });
}

}  // namespace

Matrix::Matrix(Type type, Index nrows, Index ncols, Entries entries) : Matrix(type, nrows, ncols) {
  sort(entries);
  in_order_.reserve(entries.size());
  for (const auto& [i, j, x] : entries) set(i, j, x);
}

const std::optional<Value>& Matrix::at(Index i, Index j) const {
  static const Cell none;
  const Key key = {i, j};
  const auto early = first_from(in_order_, key);
  if (early != in_order_.end() && early->first == key) return early->second;

  const auto late = latecomers_.find(key);
  return late != latecomers_.end() ? late->second : none;
}

void Matrix::set(Index i, Index j, const Value& x) {
  if (i >= nrows_ || j >= ncols_) throw std::out_of_range("no such position in the model");
  const Value stored = cast(x, type_);

  Cell& cell = cell_at({i, j});
  if (!cell) ++nvals_;
  cell = stored;
}

void Matrix::remove(Index i, Index j) {
  if (!at(i, j)) return;
  cell_at({i, j}).reset();
  --nvals_;
}

Entries Matrix::entries() const {
  return entries_between({0, 0}, {nrows_, 0});
}

Entries Matrix::row(Index i) const {
  return entries_between({i, 0}, {i + 1, 0});
}

// Adds an empty one if there is none.
Matrix::Cell& Matrix::cell_at(Key key) {
  if (in_order_.empty() || in_order_.back().first < key)
    return in_order_.emplace_back(key, std::nullopt).second;

  const auto early = first_from(in_order_, key);
  return early->first == key ? early->second : latecomers_[key];
}

Entries Matrix::entries_between(Key first, Key end) const {
  Entries list;
  const auto append = [&](auto cell, auto last) {
    list.reserve(list.size() + std::distance(cell, last));
    for (; cell != last; ++cell) {
      if (cell->second) list.push_back({cell->first.first, cell->first.second, *cell->second});
    }
  };

  append(first_from(in_order_, first), first_from(in_order_, end));
  const size_t early = list.size();
  append(latecomers_.lower_bound(first), latecomers_.lower_bound(end));
  std::inplace_merge(list.begin(), list.begin() + early, list.end(), precedes);
  return list;
}

Matrix written(const Matrix& C, const Write& how, const Matrix& T) {
  Entries result;
  result.reserve(C.nvals() + T.nvals());
  for (const auto& [i, j, c] : C.entries()) {
    const bool stays = allows(how, i, j) ? how.accum.has_value() : !how.replace;
    if (stays) result.push_back({i, j, c});
  }

  for (const auto& [i, j, t] : T.entries()) {
    if (!allows(how, i, j)) continue;
    result.push_back({i, j, how.accum && C.at(i, j) ? (*how.accum)(*C.at(i, j), t) : t});
  }
  return {C.type(), C.nrows(), C.ncols(), std::move(result)};
}

Matrix masked(const Matrix& T, const Matrix& M) {
  return ewise_mult({Op::first, T.type()}, T, M);
}

Matrix cast(const Matrix& A, Type type) {
  return {type, A.nrows(), A.ncols(), A.entries()};
}

Matrix transpose(const Matrix& A) {
  Entries entries = A.entries();
  for (Entry& a : entries) std::swap(a.i, a.j);
  return {A.type(), A.ncols(), A.nrows(), std::move(entries)};
}

std::vector<Value> terms(const BinaryOp& multiply, const Matrix& A, const Matrix& B, Position at) {
  const auto [i, j] = at;
  std::vector<Value> list;
  for (const auto& [row, k, a] : A.row(i)) {
    if (const auto& b = B.at(k, j)) list.push_back(multiply(a, *b, {i, k}, {k, j}));
  }
  return list;
}

Matrix product(const Semiring& semiring, const Matrix& A, const Matrix& B) {
  const Entries of_a = A.entries();
  const Rows rows_of_b(B);

  Matrix T(semiring.add.ztype, A.nrows(), B.ncols());
  Entries terms;
  for (const Run row : runs_of(of_a, &Entry::i)) {
    terms.clear();
    for (const Entry& a : row) {
      for (const auto& [k, j, b] : rows_of_b[a.j]) {
        terms.push_back({a.i, j, semiring.multiply(a.value, b, {a.i, k}, {k, j})});
      }
    }

    sort(terms);
    for (const Run list : runs_of(terms, &Entry::j)) {
      T.set(list[0].i, list[0].j, sum(semiring.add, values_of(list)));
    }
  }
  return T;
}

Index count_terms(const Matrix& A, const Matrix& B) {
  const Rows rows_of_b(B);
  Index count = 0;
  for (const Entry& a : A.entries()) count += rows_of_b[a.j].size();
  return count;
}

Matrix product_within(const Matrix& M, const Semiring& semiring, const Matrix& A, const Matrix& B) {
  Matrix T(semiring.add.ztype, A.nrows(), B.ncols());
  for (const Entry& m : M.entries()) {
    const std::vector<Value> list = terms(semiring.multiply, A, B, {m.i, m.j});
    if (!list.empty()) T.set(m.i, m.j, sum(semiring.add, list));
  }
  return T;
}

Matrix ewise_add(const BinaryOp& op, const Matrix& A, const Matrix& B) {
  Entries entries = ewise_mult(op, A, B).entries();
  for (const Entry& a : A.entries()) {
    if (!B.at(a.i, a.j)) entries.push_back(a);
  }
  for (const Entry& b : B.entries()) {
    if (!A.at(b.i, b.j)) entries.push_back(b);
  }
  return {op.ztype, A.nrows(), A.ncols(), std::move(entries)};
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
  const Entries entries = A.entries();
  Matrix t(add.ztype, A.nrows(), 1);
  for (const Run row : runs_of(entries, &Entry::i)) t.set(row[0].i, 0, sum(add, values_of(row)));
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
