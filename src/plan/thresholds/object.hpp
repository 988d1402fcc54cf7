#pragma once

// For when an object is changed in part, and when its updates are merged.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace object {

// A part is handled on its own if the whole is this many times as large.
inline constexpr uint64_t small_part = 16;

// Updates are merged once they outnumber both this and the entries, so each costs O(1) of merging.
inline constexpr uint64_t fewest_updates_to_merge = 4096;

// A place of a dense vector costs about this many times less than an entry of the side layer.
inline constexpr uint64_t places_per_update = 256;

}  // namespace object

namespace patch {

// A smaller object is rewritten as fast as it is patched.
inline constexpr uint64_t smallest_patched = 256;

// A write at more than one place in this many is no dearer as a pass over them all.
inline constexpr uint64_t sparsest_unscattered = 2;

// The most entries that a patch has room for when it is forced.
inline constexpr uint64_t largest_forced = uint64_t{1} << 16;

}  // namespace patch

namespace scatter {

inline constexpr double nanoseconds_per_entry = 4;

}  // namespace scatter

}  // namespace tessera::threshold
