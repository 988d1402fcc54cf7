#pragma once

// For when an object is changed in part, and when its updates are merged.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace object {

// A part is handled on its own if the whole is this many times as large.
inline constexpr uint64_t small_part = 16;

// A union of hypersparse matrices must also match their rows, so a batch this many times as large
// as such a matrix is still better logged.
inline constexpr uint64_t batch_per_hypersparse = 2;

// Updates are merged once they outnumber both this and the entries, so each costs O(1) of merging.
inline constexpr uint64_t fewest_updates_to_merge = 4096;

// While a matrix gains entries that fast, the next merge waits for so many times its last gain.
inline constexpr uint64_t updates_per_entry_gained = 8;

// Writes to entries that are there are merged once there is one for this many positions. That is
// done in place, or else gives them an array of their own.
inline constexpr uint64_t positions_per_overwrite = 16;

// Indexing a write takes as long as merging this many entries, and a merge has a start of so many.
inline constexpr uint64_t entries_per_indexed = 24;
inline constexpr uint64_t merge_start = 1024;
inline constexpr uint64_t most_indexed = uint64_t{1} << 30;

// A pass over a matrix takes as long as a visit to one update for so many entries.
inline constexpr uint64_t entries_per_revisited = 256;

// In a matrix with so many entries, so many writes in a row find theirs. Then they are logged.
inline constexpr uint64_t smallest_cold = uint64_t{1} << 17;
inline constexpr uint32_t most_cold_overwrites = 8192;

// A place of a dense vector costs about this many times less than a write to a sparse one, and a
// batch as much as so many more writes.
inline constexpr uint64_t places_per_update = 256;
inline constexpr uint64_t updates_per_batch = 32;

// A vector whose bitmap would take more bytes gets one only with an entry for so many places.
inline constexpr uint64_t largest_thin_bitmap = uint64_t{16} << 20;
inline constexpr uint64_t places_per_entry = 64;

}  // namespace object

namespace log {

// The room in a list of single writes. The longest fills huge pages.
inline constexpr uint64_t shortest_list = 8;
inline constexpr uint64_t longest_list = uint64_t{1} << 19;

// A smaller batch takes less room in a list than as the matrix that it is.
inline constexpr uint64_t shortest_run = 128;

// A run with rows this long is taken to span all its columns.
inline constexpr uint64_t shortest_unbounded_row = 16;

// A longer log gives way to its sorted form before that is merged.
inline constexpr uint64_t shortest_replaced = 16384;

}  // namespace log

namespace patch {

// A smaller object is rewritten as fast as it is patched.
inline constexpr uint64_t smallest_patched = 256;

// A write at more than one place in this many is no dearer as a pass over them all.
inline constexpr uint64_t sparsest_unscattered = 2;

// The same for one that first has to find its mask's entries in its input, and to clear
// the others.
inline constexpr uint64_t sparsest_searched = 6;

// A few columns are found by a pass, once their rows take more than this part of a patch's budget.
inline constexpr uint64_t searches_per_pass = 4;

// The most entries that a patch has room for when it is forced.
inline constexpr uint64_t largest_forced = uint64_t{1} << 16;

}  // namespace patch

namespace splice {

// With more cuts than one for so many entries, a union is faster.
inline constexpr uint64_t entries_per_cut = 16;

// New arrays have room for one more entry for so many.
inline constexpr uint64_t entries_per_spare = 8;

inline constexpr int most_threads_in_place = 4;
inline constexpr double nanoseconds_per_byte = 0.2;
inline constexpr double nanoseconds_per_row = 0.3;

}  // namespace splice

namespace scatter {

inline constexpr double nanoseconds_per_entry = 4;
inline constexpr double nanoseconds_per_search = 30;

}  // namespace scatter

}  // namespace tessera::threshold
