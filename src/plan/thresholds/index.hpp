#pragma once

// For extract, concat and sort.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace extract {

// A search for one place costs about as much as scanning this many entries.
inline constexpr uint64_t entries_per_search = 4;
inline constexpr uint64_t most_samples = 64;

// From this length on, a row is searched for the ends of a list of columns that is in order.
inline constexpr uint64_t shortest_cut_row = 32;

// A longer run of entries is worth a call for its columns and one for its values.
inline constexpr uint64_t longest_walked_run = 8;

}  // namespace extract

namespace column_map {

// A search for one place costs about as much as scanning this many entries.
inline constexpr uint64_t entries_per_search = 8;

// A table with a cell for each column is used unless they outnumber the work by this.
inline constexpr uint64_t widest_table = 32;

}  // namespace column_map

namespace concat {

inline constexpr double densest_listed = 0.06;

}  // namespace concat

namespace sort {

inline constexpr double nanoseconds_per_entry = 15;

}  // namespace sort

}  // namespace tessera::threshold
