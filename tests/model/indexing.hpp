// Extract and assign in the model.

#pragma once

#include "model/matrix.hpp"

namespace model {

// A list of indices, written out or as a range.
class Indices {
 public:
  explicit Indices(std::vector<Index> list);
  Indices(Index first, int64_t step, Index count) : first_(first), step_(step), count_(count) {}

  static Indices all(Index n) { return {0, 1, n}; }
  static Indices one(Index i) { return {i, 1, 1}; }

  Index size() const { return count_; }
  Index operator[](Index k) const { return list_.empty() ? first_ + k * step_ : list_[k]; }

  // Each k at which the list has that index, in rising order.
  std::vector<Index> places(Index index) const;
  bool contains(Index index) const { return !places(index).empty(); }

 private:
  Index first_ = 0;
  int64_t step_ = 1;
  Index count_ = 0;
  std::vector<Index> list_;
  std::map<Index, std::vector<Index>> places_;
};

// A(rows, columns)
Matrix extract(const Matrix& A, const Indices& rows, const Indices& columns);

// C<mask>(rows, columns) = accum(C(rows, columns), A). Of a repeated index the last one counts.
Matrix assigned(const Matrix& C, const Write& how, const Matrix& A, const Indices& rows,
                const Indices& columns);

// The same with x at every place, or with no entries. It visits every listed place, unless there
// is a mask that is not complemented.
Matrix filled(const Matrix& C, const Write& how, const std::optional<Value>& x, const Indices& rows,
              const Indices& columns);

// The same with the vector u in one column or row, to which the mask and replace are confined.
Matrix column_assigned(const Matrix& C, const Write& how, const Matrix& u, const Indices& rows,
                       Index j);
Matrix row_assigned(const Matrix& C, const Write& how, const Matrix& u, Index i,
                    const Indices& columns);

}  // namespace model
