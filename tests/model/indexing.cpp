#include "model/indexing.hpp"

namespace model {
namespace {

bool is_last(const Indices& list, Index k) {
  return list.places(list[k]).back() == k;
}

// T has the shape of C, and entries only in the region.
Matrix written_in_region(const Matrix& C, const Write& how, const Matrix& T, const Indices& rows,
                         const Indices& columns) {
  if (how.accum) return written(C, how, T);

  Entries Z = T.entries();
  for (const Entry& c : C.entries()) {
    if (!rows.contains(c.i) || !columns.contains(c.j)) Z.push_back(c);
  }
  return written(C, how, {C.type(), C.nrows(), C.ncols(), std::move(Z)});
}

}  // namespace

Indices::Indices(std::vector<Index> list) : count_(list.size()), list_(std::move(list)) {
  for (Index k = 0; k < count_; ++k) places_[list_[k]].push_back(k);
}

std::vector<Index> Indices::places(Index index) const {
  if (!list_.empty()) return places_.contains(index) ? places_.at(index) : std::vector<Index>();

  const auto distance = static_cast<int64_t>(index - first_);
  const int64_t k = distance / step_;
  if (distance % step_ != 0 || k < 0 || static_cast<Index>(k) >= count_) return {};
  return {static_cast<Index>(k)};
}

Matrix extract(const Matrix& A, const Indices& rows, const Indices& columns) {
  Matrix T(A.type(), rows.size(), columns.size());
  for (const auto& [i, j, a] : A.entries()) {
    for (const Index p : rows.places(i)) {
      for (const Index q : columns.places(j)) T.set(p, q, a);
    }
  }
  return T;
}

Matrix assigned(const Matrix& C, const Write& how, const Matrix& A, const Indices& rows,
                const Indices& columns) {
  Matrix T(A.type(), C.nrows(), C.ncols());
  for (const auto& [p, q, a] : A.entries()) {
    if (is_last(rows, p) && is_last(columns, q)) T.set(rows[p], columns[q], a);
  }
  return written_in_region(C, how, T, rows, columns);
}

Matrix filled(const Matrix& C, const Write& how, const std::optional<Value>& x, const Indices& rows,
              const Indices& columns) {
  Matrix T(x ? x->type : C.type(), C.nrows(), C.ncols());
  if (x && how.mask && !how.complement) {
    for (const Entry& m : how.mask->entries()) {
      if (rows.contains(m.i) && columns.contains(m.j)) T.set(m.i, m.j, *x);
    }
  } else if (x && columns.size() > 0) {
    for (Index p = 0; p < rows.size(); ++p) {
      for (Index q = 0; q < columns.size(); ++q) T.set(rows[p], columns[q], *x);
    }
  }
  return written_in_region(C, how, T, rows, columns);
}

Matrix column_assigned(const Matrix& C, const Write& how, const Matrix& u, const Indices& rows,
                       Index j) {
  const Indices every_row = Indices::all(C.nrows());
  const Matrix before = extract(C, every_row, Indices::one(j));
  const Matrix after = assigned(before, how, u, rows, Indices::one(0));
  return assigned(C, {}, after, every_row, Indices::one(j));
}

Matrix row_assigned(const Matrix& C, const Write& how, const Matrix& u, Index i,
                    const Indices& columns) {
  return transpose(column_assigned(transpose(C), how, u, columns, i));
}

}  // namespace model
