#include "plan/multiply/facts.hpp"

#include <algorithm>
#include <cmath>

#include "plan/spgemm/features.hpp"
#include "storage/structure.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A sample costs a cache miss, which is little beside the terms of this many entries.
constexpr Index entries_per_sample = 256;
constexpr Index fewest_samples = 8;
constexpr Index most_samples = 64;

// The mean length of the rows of `lines` that the entries of X name, by their columns in X.
double sampled_length(const Factor& X, const Pattern& lines, Index samples) {
  const Pattern& stored = X.pattern();
  double total = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    const Index p = sample_entry(stored.entries(), sample, samples);
    const Index k = X.transposed ? stored.row_of_line(stored.line_of_entry(p)) : stored.columns[p];
    total += static_cast<double>(lines.row_entries(k).size());
  }
  return total / static_cast<double>(samples);
}

// In a skewed graph the long rows are also the ones that are named most, so an even spread would
// give far too few. The columns of a square matrix are taken to be like its rows.
double estimate_terms(Factor A, Factor B) {
  const double even = A.entries() * B.entries() / A.ncols();
  if (A.is_dense() || B.is_dense() || A.nrows() == 1 || B.ncols() == 1) return even;

  if (B.transposed && (A.transposed || B.nrows() != B.ncols())) {
    if (!A.transposed && A.nrows() != A.ncols()) return even;
    A = std::exchange(B, A.flipped()).flipped();
  }

  const Index samples = std::min(A.pattern().entries() / entries_per_sample, most_samples);
  if (samples < fewest_samples)
    return A.entries() * B.entries() /
           std::min(A.ncols(), static_cast<double>(B.pattern().lines()));
  return A.entries() * sampled_length(A, B.pattern(), samples);
}

}  // namespace

bool StoredFacts::has_transpose() const {
  if (!has_transpose_) {
    const Matrix known = matrix.pattern->is_dense() ? Matrix{} : known_transpose(matrix);
    has_transpose_ = known.pattern && (known.values || wanted == nullptr);
  }
  return *has_transpose_;
}

bool StoredFacts::has_whole_rows() const {
  if (!has_whole_rows_) has_whole_rows_ = tessera::has_whole_rows(*matrix.pattern);
  return *has_whole_rows_;
}

bool Factor::has_single_entry_rows() const {
  if (ncols() == 1) return true;
  if (is_dense() || entries() > nrows()) return false;
  if (is_diagonal(pattern())) return true;
  return !transposed && pattern().entries() <= pattern().lines() && pattern().longest_row() == 1;
}

bool Factor::has_dense_rows() const {
  return is_dense() && !is_uniform() &&
         (pattern().is_full() || (!transposed && stored->has_whole_rows()));
}

double ProductFacts::terms() const {
  if (!terms_) terms_ = A().entries() * B().entries() > 0 ? estimate_terms(A(), B()) : 0;
  return *terms_;
}

double Orientation::allowed_share() const {
  if (!mask) return 1;

  const double share = mask->entries() / places();
  return is_confined() ? share : 1 - share;
}

// Terms fall on places that have one already, the more so the fuller the result is.
double Orientation::reached() const {
  const double room = std::min(A.nrows(), A.entries()) * std::min(B.ncols(), B.entries());
  const double terms = facts.terms();
  return terms == 0 ? 0 : terms * room / std::hypot(terms, room);
}

}  // namespace tessera
