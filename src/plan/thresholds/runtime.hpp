#pragma once

// For memory and threads.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace memory {

inline constexpr size_t smallest_interleaved = size_t{16} << 20;
inline constexpr size_t smallest_spare = size_t{1} << 19;

// The pages of a smaller array are left to malloc, as the next would only fault them in again.
inline constexpr size_t smallest_returned = size_t{4} << 20;

// A smaller result fails soon enough by itself.
inline constexpr size_t smallest_probed = size_t{32} << 20;

}  // namespace memory

namespace spare_blocks {

inline constexpr size_t largest_spare = size_t{256} << 20;

// The vectors of an iteration have several sizes, which would push each other out. So this much is
// kept even while another is allocated, though not beside a larger array.
inline constexpr size_t kept_beside_vectors = size_t{32} << 20;
inline constexpr size_t largest_vector = size_t{14} << 20;

// A result may be several times the size of its inputs. A program that holds nothing keeps little.
inline constexpr size_t kept_for_each_held = 4;
inline constexpr size_t kept_in_any_case = size_t{8} << 20;

// A product of small inputs may be many times their size, and is then mostly page faults.
inline constexpr size_t kept_for_each_of_first = 32;
inline constexpr size_t first_held = size_t{1} << 20;

// A block has a little more room than is asked for, so that it can serve a graph that has grown.
inline constexpr size_t bytes_per_slack = 128;

// An iteration makes fewer calls than this between two uses of a block.
inline constexpr size_t most_idle_calls = 256;
inline constexpr size_t calls_between_looks = 64;

}  // namespace spare_blocks

namespace threads {

inline constexpr size_t chunks_per_thread = 8;

}  // namespace threads

}  // namespace tessera::threshold
