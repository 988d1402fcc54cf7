#include "plan/spmm/block_features.hpp"

#include <bitset>
#include <cmath>

#include "kernels/spmm/spmm.hpp"
#include "runtime/hash.hpp"

namespace tessera {
namespace {

constexpr Index entries_per_group = 4096;
constexpr Index longest_sampled_row = 128;
constexpr Index rows_per_run = 256;
constexpr Index longest_run = 4096;

// The groups are drawn by their entries, so each counts the same.
std::array<double, block_rows> shares_by_density(const Pattern& pattern) {
  const Index samples = std::clamp<Index>(pattern.entries() / entries_per_group, 1, 64);
  std::array<double, block_rows> shares{};

  for (Index sample = 0; sample < samples; ++sample) {
    const Index line = pattern.line_of_entry(sampled(sample, pattern.entries()));
    const Index first = line / block_rows * block_rows;

    Index columns[block_rows * longest_sampled_row];
    Index n = 0;
    for (Index row = first; row < std::min(first + block_rows, pattern.lines()); ++row) {
      const Range own = pattern.line_entries(row);
      for (Index k = 0; k < std::min(own.size(), longest_sampled_row); ++k) {
        columns[n++] = pattern.columns[own.begin + k];
      }
    }
    std::sort(columns, columns + n);

    for (Index k = 0, density = 1; k < n; ++k, ++density) {
      if (k + 1 < n && columns[k + 1] == columns[k]) continue;
      shares[density - 1] += static_cast<double>(density) / static_cast<double>(n * samples);
      density = 0;
    }
  }
  return shares;
}

// Distinct columns are counted by the bits that their hashes leave clear.
double fresh_rows(const Pattern& pattern) {
  constexpr int hash_bits = 14;
  constexpr double table_size = 1 << hash_bits;
  const Index runs = std::clamp<Index>(pattern.entries() / (32 * longest_run), 1, 8);
  double shares = 0;

  for (Index run = 0; run < runs; ++run) {
    const Index line = pattern.line_of_entry(sampled(run, pattern.entries()));
    const Index first = pattern.offsets[line];
    const Index end = std::min(pattern.offsets[std::min(line + rows_per_run, pattern.lines())],
                               first + longest_run);

    std::bitset<1 << hash_bits> seen;
    for (Index p = first; p < end; ++p)
      seen[mixed_hash(pattern.columns[p]) >> (64 - hash_bits)] = true;

    const double distinct =
        -table_size * std::log1p(-static_cast<double>(seen.count()) / table_size);
    shares += std::min(1.0, distinct / static_cast<double>(end - first));
  }
  return shares / static_cast<double>(runs);
}

}  // namespace

// A lone entry goes to the vector units, which give as much as the MMA unit does on a half-full
// block.
double BlockSample::throughput() const {
  return 16 * by_density[0] + 16 * by_density[1] + 24 * by_density[2] + 32 * by_density[3];
}

BlockSample sample_blocks(const Matrix& A, const Type* type) {
  return {sample_format_features({A}, type), shares_by_density(*A.pattern), fresh_rows(*A.pattern)};
}

BlockFeatures block_features(const BlockSample& sample, Shape dense, const Type* type) {
  const auto general = [&](FormatFeature feature) -> double {
    return sample.general[static_cast<size_t>(feature)];
  };

  double slots = 0;
  for (size_t k = 0; k < block_rows; ++k) slots += sample.by_density[k] * block_rows / (k + 1.0);

  // Sizes are given as their log2.
  const double row_bytes = std::log2(static_cast<double>(dense.ncols * type->size));
  const double features[] = {
      general(FormatFeature::entries),
      general(FormatFeature::row_length),
      general(FormatFeature::value_bytes),
      general(FormatFeature::row_skew),
      general(FormatFeature::column_skew),
      sample.throughput(),
      1 / slots,
      sample.by_density[0],
      sample.fresh_rows,
      row_bytes + general(FormatFeature::row_length) + std::log2(rows_per_run * sample.fresh_rows),
      row_bytes,
      row_bytes + std::log2(static_cast<double>(dense.nrows)),
      static_cast<double>(dense.ncols)};

  BlockFeatures rounded;
  std::copy_n(features, rounded.size(), rounded.begin());
  return rounded;
}

}  // namespace tessera
