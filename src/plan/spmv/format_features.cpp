#include "plan/spmv/format_features.hpp"

#include <cmath>

#include "algebra/semirings.hpp"
#include "kernels/spmv/spmv.hpp"
#include "plan/model/profile.hpp"
#include "plan/spmv/format_plan.hpp"
#include "plan/thresholds/products.hpp"
#include "storage/narrow.hpp"

namespace tessera {
namespace {

constexpr Index entries_per_sample = 256;
constexpr Index run_length = 512;

Index sample_count(const Pattern& pattern, Index most) {
  return std::clamp<Index>(pattern.entries() / entries_per_sample, 1, most);
}

double row_skew(const Pattern& pattern) {
  const Index samples = sample_count(pattern, 256);
  double lengths = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    const Index line = pattern.line_of_entry(sampled(sample, pattern.entries()));
    lengths += static_cast<double>(pattern.line_entries(line).size());
  }
  return std::log2(lengths / samples * pattern.nrows / pattern.entries());
}

// Two entries are the likelier to share a column, the more the columns differ in length.
double column_skew(const Pattern& pattern) {
  List<Index> columns(4 * sample_count(pattern, 1024));
  for (Index sample = 0; sample < columns.size(); ++sample) {
    columns[sample] = pattern.columns[sampled(sample, pattern.entries())];
  }
  std::sort(columns.begin(), columns.end());

  double pairs = 0;
  for (size_t k = 1, run = 0; k < columns.size(); ++k) {
    run = columns[k] == columns[k - 1] ? run + 1 : 0;
    pairs += static_cast<double>(run);
  }

  // Two more on each side keep a few chance meetings from looking like skew.
  const double by_chance = std::pow(static_cast<double>(columns.size()), 2) / 2 / pattern.ncols;
  return std::max(0.0, std::log2((pairs + 2) / (by_chance + 2)));
}

struct Neighbours {
  double length_change;
  double padding;
  double near;
};

Neighbours compare_neighbours(const Pattern& pattern) {
  const Index height = std::min<Index>(chunk_rows, pattern.nrows);
  const Index samples = sample_count(pattern, 128);
  double changes = 0;
  double near = 0;
  double entries = 1;
  double slots = 1;

  for (Index sample = 0; sample < samples; ++sample) {
    const Index first = sampled(sample, pattern.nrows - height + 1);
    Index longest = 0;
    for (Index row = first; row < first + height; ++row) {
      const Range own = pattern.line_entries(row);
      const Range window = column_window(pattern.shape(), row / rows_per_block, widest_window);
      changes += row > first && own.size() != pattern.line_entries(row - 1).size();
      near += own.size() == 0 || (pattern.columns[own.begin] >= window.begin &&
                                  pattern.columns[own.end - 1] < window.end);

      if (own.size() >= shortest_long_row) continue;
      longest = std::max(longest, own.size());
      entries += static_cast<double>(own.size());
    }
    slots += static_cast<double>(longest * height);
  }

  const auto rows = static_cast<double>(samples * height);
  return {changes / rows, 1 - entries / slots, near / rows};
}

double fresh_lines(const Pattern& pattern, size_t value_size) {
  const Index length = std::min(run_length, pattern.entries());
  const Index runs = (sample_count(pattern, 1024) + 63) / 64;
  Index lines[run_length];
  Index distinct = 0;

  for (Index run = 0; run < runs; ++run) {
    const Index first = sampled(run, pattern.entries() - length + 1);
    for (Index k = 0; k < length; ++k)
      lines[k] = pattern.columns[first + k] * value_size / cache_line;
    std::sort(lines, lines + length);
    distinct += std::unique(lines, lines + length) - lines;
  }
  return static_cast<double>(distinct) / static_cast<double>(runs * length);
}

size_t value_bytes(const Matrix& A, const Type* type) {
  size_t most = 0;
  for (Index sample = 0; !A.is_iso() && sample < sample_count(*A.pattern, 64); ++sample) {
    const Index p = sampled(sample, A.entries());
    most = std::max(most, narrowest_size(*A.values, {p, p + 1}, type));
  }
  return most;
}

}  // namespace

Index sampled(Index sample, Index size) {
  constexpr double golden_ratio = 0.6180339887498949;
  const double fraction = std::fmod(static_cast<double>(sample + 1) * golden_ratio, 1.0);
  return std::min(static_cast<Index>(fraction * static_cast<double>(size)), size - 1);
}

bool misses_cache(const Pattern& pattern, size_t value_size) {
  return static_cast<double>(pattern.ncols * value_size) > profile().shared_cache_bytes / 2 &&
         fresh_lines(pattern, value_size) > threshold::spmv::most_unfetched_lines;
}

// The rows of a transpose cannot be sampled, so the stored ones stand in for them where order
// counts.
FormatFeatures sample_format_features(const View& A, const Type* type) {
  const Pattern& stored = *A.matrix.pattern;
  const auto entries = static_cast<double>(stored.entries());
  const Neighbours neighbours = compare_neighbours(stored);

  double skew_of_rows = row_skew(stored);
  double skew_of_columns = column_skew(stored);
  if (A.transposed) std::swap(skew_of_rows, skew_of_columns);

  const double features[] = {std::log2(entries),
                             std::log2(static_cast<double>(A.ncols() * kernel_type(type)->size)),
                             std::log2(entries / static_cast<double>(A.nrows())),
                             static_cast<double>(value_bytes(A.matrix, type)),
                             skew_of_rows,
                             skew_of_columns,
                             neighbours.length_change,
                             neighbours.padding,
                             neighbours.near,
                             fresh_lines(stored, kernel_type(type)->size)};

  FormatFeatures rounded;
  std::copy_n(features, rounded.size(), rounded.begin());
  return rounded;
}

}  // namespace tessera
