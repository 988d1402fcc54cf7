#include "model/extensions.hpp"

#include <algorithm>

namespace model {

Matrix subassigned(const Matrix& C, const Write& how, const Matrix& A, const Indices& rows,
                   const Indices& columns) {
  return assigned(C, {}, written(extract(C, rows, columns), how, A), rows, columns);
}

Matrix subfilled(const Matrix& C, const Write& how, const std::optional<Value>& x,
                 const Indices& rows, const Indices& columns) {
  const Matrix part = filled(extract(C, rows, columns), how, x, Indices::all(rows.size()),
                             Indices::all(columns.size()));
  return assigned(C, {}, part, rows, columns);
}

Matrix ewise_union(const BinaryOp& op, const Matrix& A, const Value& alpha, const Matrix& B,
                   const Value& beta) {
  Entries entries;
  for (const auto& [i, j, a] : A.entries()) {
    entries.push_back({i, j, op(a, B.at(i, j).value_or(beta), {i, j}, {i, j})});
  }
  for (const auto& [i, j, b] : B.entries()) {
    if (!A.at(i, j)) entries.push_back({i, j, op(alpha, b, {i, j}, {i, j})});
  }
  return {op.ztype, A.nrows(), A.ncols(), std::move(entries)};
}

Matrix concatenated(Type type, const std::vector<std::vector<Matrix>>& tiles) {
  Entries entries;
  Index top = 0;
  Index left = 0;
  for (const std::vector<Matrix>& row : tiles) {
    left = 0;
    for (const Matrix& tile : row) {
      for (const auto& [i, j, x] : tile.entries()) entries.push_back({top + i, left + j, x});
      left += tile.ncols();
    }
    top += row[0].nrows();
  }
  return {type, top, left, std::move(entries)};
}

Matrix reshaped(const Matrix& A, Index nrows, Index ncols) {
  Matrix T(A.type(), nrows, ncols);
  for (const auto& [i, j, a] : A.entries()) {
    const __uint128_t place = static_cast<__uint128_t>(i) * A.ncols() + j;
    T.set(place / ncols, place % ncols, a);
  }
  return T;
}

Matrix diagonal_of(const Matrix& A, int64_t k) {
  const Index down = k < 0 ? -k : 0;
  const Index right = k > 0 ? k : 0;
  const bool is_inside = down < A.nrows() && right < A.ncols();

  Matrix v(A.type(), is_inside ? std::min(A.nrows() - down, A.ncols() - right) : 0, 1);
  for (const auto& [i, j, a] : A.entries()) {
    if (i + right == j + down) v.set(i - down, 0, a);
  }
  return v;
}

SortedRows sorted_rows(const BinaryOp& precedes, const Matrix& A) {
  Entries entries = A.entries();
  std::ranges::stable_sort(entries, [&](const Entry& a, const Entry& b) {
    return a.i != b.i ? a.i < b.i : is_true(precedes(a.value, b.value));
  });

  SortedRows sorted = {{A.type(), A.nrows(), A.ncols()}, {Type::int64, A.nrows(), A.ncols()}};
  Index rank = 0;
  for (size_t k = 0; k < entries.size(); ++k) {
    const auto& [i, j, a] = entries[k];
    rank = k > 0 && entries[k - 1].i == i ? rank + 1 : 0;
    sorted.values.set(i, rank, a);
    sorted.columns.set(i, rank, whole(Type::int64, static_cast<int64_t>(j)));
  }
  return sorted;
}

}  // namespace model
