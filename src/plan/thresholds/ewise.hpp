#pragma once

// For element-wise work.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace formula {

// A large bitmap with entries at under one place in this many is walked by a list of them.
inline constexpr uint64_t sparsest_walked_by_place = 16;
inline constexpr uint64_t fewest_listed_places = 1024;

// A step with a place for under one in this many is built before it enters a dense union.
inline constexpr double sparsest_in_dense_union = 8;

// Patterns that together have this many entries for each place are united by walking every place.
inline constexpr double densest_merged = 0.5;

// On so few entries, setting out takes longer than the work. Aligned operands do without a formula,
// a union is a plain merge, and no step is built ahead.
inline constexpr uint64_t most_in_short_cut = 128;

// In bytes. From the first size on, steps hand on the addresses of values and not copies. From the
// second, a result's entries are found before its values, so that no room is touched in vain. Past
// the third, a block of values is too long to ask for at once.
inline constexpr size_t smallest_addressed_value = 12;
inline constexpr size_t smallest_placed_value = 48;
inline constexpr size_t largest_fetched_value = 32;

// Steps that only read aligned arrays take so many blocks at once, in a pass of at least so many.
inline constexpr uint64_t blocks_per_stretch = 4;
inline constexpr uint64_t fewest_stretched_blocks = 16;

inline constexpr double nanoseconds_per_step = 0.7;

inline constexpr double nanoseconds_per_look_up = 4;

// From this length on, a row is taken as a run, and not place by place.
inline constexpr uint64_t shortest_copied_row = 8;
inline constexpr uint64_t shortest_run = 16;

// A search takes as long as clearing this many bytes.
inline constexpr uint64_t bytes_per_search = 32;

}  // namespace formula

namespace selection {

inline constexpr double nanoseconds_per_word = 30;

// Compacting in place ends with a move on one thread, which more than these would be waiting for.
inline constexpr int most_threads_in_place = 4;

}  // namespace selection

namespace band {

// A band is listed if it has under one place in this many of those that a pass would test.
inline constexpr double places_per_listed = 8;

// A mask with under one entry for this many of the matrix's is followed instead.
inline constexpr uint64_t entries_per_masked = 4;

// Shorter rows are tested entry by entry as fast as they are searched.
inline constexpr uint64_t shortest_row = 6;

}  // namespace band

}  // namespace tessera::threshold
