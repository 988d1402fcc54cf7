#pragma once

// For sums along lines.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace reduce {

// So many runs of terms pay for starting a fused kernel.
inline constexpr uint64_t fewest_fused_runs = 32;

// A long sum looks this often whether it has reached the monoid's terminal value.
inline constexpr uint64_t terms_between_terminal_tests = 4096;

// Rows of this length are summed each in a loop of its own, and shorter ones term by term.
inline constexpr uint64_t shortest_summed_run = 4;

// Columns are summed in tables unless they outnumber the entries by more than this.
inline constexpr uint64_t widest_table = 16;
inline constexpr double nanoseconds_per_scattered_term = 1;

}  // namespace reduce

namespace dense_lines {

inline constexpr uint64_t shortest_row = 12;
inline constexpr double nanoseconds_per_place = 0.7;

// A vector with entries at under one place in this many is read from a list of them.
inline constexpr uint64_t sparsest_flagged = 16;

// In a denser bitmap, terms for all places cost less than a list of the entries.
inline constexpr uint64_t sparsest_taken_whole = 5;

// With so few entries in the vector, a row's own steps would cost more than its terms.
inline constexpr uint64_t most_taken_across = 48;

}  // namespace dense_lines

}  // namespace tessera::threshold
