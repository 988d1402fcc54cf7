#pragma once

// For the inside of each product's method. plan/multiply/ chooses among the methods.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace spgemm {

inline constexpr double nanoseconds_per_lookup = 20;

// A mask's row is searched for each column if it is this many times as long as they are.
inline constexpr uint64_t longest_passed = 8;

// A product that is not built finds its pattern in slabs of rows with about this many terms.
inline constexpr uint64_t terms_per_slab = uint64_t{1} << 22;

}  // namespace spgemm

namespace spmv {

// A vector or a mask with entries at under one place in this many is better followed.
inline constexpr uint64_t sparsest_vector = 4;
inline constexpr uint64_t sparsest_mask = 2;
inline constexpr double nanoseconds_per_entry = 1;
inline constexpr size_t tasks_per_thread = 16;

inline constexpr uint64_t places_per_entry = 16;

// With fewer of the places wanted, the kernel's pass over them all costs more than it saves.
inline constexpr uint64_t sparsest_fused = 16;

// Of a thread's fair share of several products, the most that one of them may take.
inline constexpr double longest_share = 1.4;

// A longer row is worth the threads of a push.
inline constexpr uint64_t longest_hop = uint64_t{1} << 16;

}  // namespace spmv

namespace pack {

// Times here are in products on CSR. These are from the spmv and graphs benchmarks.
inline constexpr double time_of_push = 2.2;
inline constexpr double cost_of_turning = 2;
inline constexpr double cost_of_sorting_columns = 2;
inline constexpr double fewest_judged_terms = 1 << 23;
inline constexpr double earliest_pack = 6;

// Values by row are loaded one at a time in a chunk, and a vector at a time in a long row.
inline constexpr uint64_t shortest_long_row_of_values = 24;

// LAV's T: the dense segments hold this share of the entries, unless that takes too many.
inline constexpr double dense_share = 0.8;
inline constexpr size_t most_dense_segments = 3;

// In slots. A row costs about as much as two.
inline constexpr uint64_t least_tile_work = 2048;
inline constexpr uint64_t row_work = 2;

}  // namespace pack

namespace spmm {

// A quicker product waits with its sample until the matrix has been in use this long.
inline constexpr double cost_of_sampling = 2e6;

// A product gets no row for each of A's if under one in this many has entries.
inline constexpr uint64_t most_rows_per_filled = 4;

inline constexpr size_t tasks_per_thread = 16;

// FusedMM takes rows until they have this many entries. The rows of Y that their dots have read are
// then still in the cache, for a product whose third matrix is Y again.
inline constexpr uint64_t entries_at_once = 256;

}  // namespace spmm

}  // namespace tessera::threshold
