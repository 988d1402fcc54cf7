#include "plan/spgemm/features.hpp"

#include "plan/thresholds/products.hpp"
#include "runtime/threads.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// A sample costs a few cache misses, as much as a hundred of the cheapest pairs.
constexpr Index pairs_per_sample = 2048;
constexpr Index fewest_samples = 16;
constexpr Index most_samples = 256;

constexpr Index probes_per_sample = 2;

struct PairRanges {
  Range held;
  Range visited;
};

PairRanges pair_ranges(const Pattern& driver, const Pattern& held, const Pattern& visited,
                       Index entry) {
  const Index row = driver.row_of_line(driver.line_of_entry(entry));
  return {held.row_entries(row), visited.row_entries(driver.columns[entry])};
}

Index sample_count(Index pairs) {
  return std::min(pairs, std::clamp(pairs / pairs_per_sample, fewest_samples, most_samples));
}

// Estimates the size of an intersection by looking for a few of the shorter row's indices.
double common_indices(const Pattern& shorter, Range keys, const Pattern& longer, Range list) {
  const Index probes = std::min(keys.size(), probes_per_sample);

  double common = 0;
  for (Index probe = 0; probe < probes; ++probe) {
    const Index key = shorter.columns[keys.begin + sample_entry(keys.size(), probe, probes)];
    if (longer.columns.find(list, key) != absent) {
      common += static_cast<double>(keys.size()) / static_cast<double>(probes);
    }
  }
  return common;
}

TraversalFeatures count_traversal(const Pattern& driver, const Pattern& held) {
  TraversalFeatures traversal;
  traversal.pairs = driver.entries();
  traversal.rows = driver.lines();
  traversal.width = held.ncols;
  traversal.held_entries = held.entries();
  traversal.longest_held = held.longest_row();
  traversal.sample.resize(sample_count(traversal.pairs));
  return traversal;
}

// Also estimates the number of terms.
TraversalFeatures measure_traversal(const Pattern& driver, const Pattern& held,
                                    const Pattern& visited, double& terms) {
  TraversalFeatures traversal = count_traversal(driver, held);
  traversal.longest_visited = visited.longest_row();

  double common = 0;
  for (Index s = 0; s < traversal.sample.size(); ++s) {
    const auto [h, v] = pair_ranges(driver, held, visited,
                                    sample_entry(traversal.pairs, s, traversal.sample.size()));
    traversal.sample[s] = {h.size(), v.size()};
    common += h.size() <= v.size() ? common_indices(held, h, visited, v)
                                   : common_indices(visited, v, held, h);
  }

  terms =
      common * static_cast<double>(traversal.pairs) / static_cast<double>(traversal.sample.size());
  return traversal;
}

// The visited rows are the columns of `stored`, whose lengths only a transpose would tell. Those of
// a square matrix are taken to be like its rows', and otherwise to be all alike.
TraversalFeatures guess_traversal(const Pattern& driver, const Pattern& held,
                                  const Pattern& stored) {
  const bool is_square = stored.nrows == stored.ncols;

  TraversalFeatures traversal = count_traversal(driver, held);
  traversal.longest_visited = is_square ? stored.longest_row() : stored.lines();
  for (Index s = 0; s < traversal.sample.size(); ++s) {
    const Index entry = sample_entry(traversal.pairs, s, traversal.sample.size());
    const Index row = driver.row_of_line(driver.line_of_entry(entry));
    const Index visited = is_square ? stored.row_entries(driver.columns[entry]).size()
                                    : 1 + stored.entries() / stored.ncols;
    traversal.sample[s] = {held.row_entries(row).size(), visited};
  }
  return traversal;
}

Index unchecked_entries(const Pattern& pattern) {
  return pattern.symmetry == Symmetry::unknown ? pattern.entries() : 0;
}

}  // namespace

Clustering clustering_of(const Pattern& pattern) {
  const bool has_long_rows =
      pattern.entries() >= threshold::spgemm::shortest_clustered_row * pattern.lines();
  return has_long_rows ? sample_clustering(pattern) : Clustering{};
}

Index entries_without(const Pattern& pattern, FormKind kind) {
  return FormCache::find(pattern.form(kind)) ? 0 : pattern.entries();
}

Index sample_entry(Index n, Index stretch, Index stretches) {
  const Range range = share_of(n, stretch, stretches);
  const Index scrambled = (stretch + n) * 0x9E3779B97F4A7C15 >> 20;
  return range.begin + scrambled % range.size();
}

PairLengths pair_lengths(const Pattern& driver, const Pattern& held, const Pattern& visited,
                         Index entry) {
  const PairRanges ranges = pair_ranges(driver, held, visited, entry);
  return {ranges.held.size(), ranges.visited.size()};
}

MaskedFeatures measure_masked(const Pattern& M, const Pattern& A, const View& B,
                              const MaskedTask& task) {
  const Pattern& stored = *B.matrix.pattern;
  const bool may_use_symmetry = !is_forced(Setting::symmetry, When::never);
  const bool b_looks_symmetric = may_use_symmetry && may_be_symmetric(stored);

  MaskedFeatures features;
  features.task = task;
  features.b_entries = stored.entries();
  features.transpose = transpose_account(B.matrix);

  // One form reads B as it is stored, and the other needs it turned.
  TraversalFeatures& direct = B.transposed ? features.dot : features.saxpy;
  TraversalFeatures& turned = B.transposed ? features.saxpy : features.dot;
  const Pattern& direct_driver = B.transposed ? M : A;
  const Pattern& turned_driver = B.transposed ? A : M;

  direct = measure_traversal(direct_driver, turned_driver, stored, features.terms);
  const PatternPtr transpose = stored.form(FormKind::transpose).get();
  if (transpose) {
    double terms = 0;
    turned = measure_traversal(turned_driver, direct_driver, *transpose, terms);
  } else {
    turned = &M == &A && stored.nrows == stored.ncols
                 ? direct
                 : guess_traversal(turned_driver, direct_driver, stored);
  }

  if (!has_transpose(B.matrix)) {
    if (b_looks_symmetric) {
      turned.to_mirror = unchecked_entries(stored) + (B.matrix.is_iso() ? 0 : stored.entries());
    } else {
      turned.to_transpose = stored.entries();
    }
  }

  features.clustering = clustering_of(stored);
  features.without_strips = entries_without(stored, FormKind::strips);
  features.without_bit_rows = entries_without(A, FormKind::bit_rows) +
                              (&A != &stored ? entries_without(stored, FormKind::bit_rows) : 0);

  features.looks_symmetric = may_use_symmetry && &A == &stored && !A.is_hypersparse() &&
                             !M.is_hypersparse() && (B.transposed || b_looks_symmetric) &&
                             may_be_symmetric(M);
  features.symmetry_unchecked = &M != &stored || B.transposed ? unchecked_entries(M) : 0;
  return features;
}

}  // namespace tessera
