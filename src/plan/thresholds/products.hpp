#pragma once

// For the inside of each product's method. plan/multiply/ chooses among the methods.

#include <cstddef>
#include <cstdint>

namespace tessera::threshold {

namespace spgemm {

inline constexpr double nanoseconds_per_lookup = 20;

// An operand's values are converted for a fused kernel if it has at most this many for each term.
inline constexpr double conversions_per_term = 2;

// Bit rows and strips are considered from this mean length of a row on.
inline constexpr uint64_t shortest_clustered_row = 8;

// Rows are taken in blocks, which is in vain for the long ones, up to this mean number of terms.
inline constexpr double most_terms_of_blocked_rows = 28;

// VP2INTERSECT merges rows up to this length.
inline constexpr uint64_t longest_intersected_row = 16;

// So many of an operand's bools are looked at for each term, to see whether all are true.
inline constexpr double bools_per_term = 16;

// A mask's row is searched for each column if it is this many times as long as they are.
inline constexpr uint64_t longest_passed = 8;

// A dense operand is cut down to the lines that are read, if those are under one in this many.
inline constexpr double oversize = 16;

// A row that is scaled by one value is multiplied where it lies, from this length on.
inline constexpr uint64_t shortest_unlisted_run = 32;

// A product that is not built is computed in slabs of rows. The first size is for when memory is
// short. At the second, what each slab costs to start and to fault in is no longer felt.
inline constexpr uint64_t least_terms_per_slab = uint64_t{1} << 22;
inline constexpr uint64_t terms_per_summed_slab = uint64_t{1} << 25;

// The terms are counted for this many entries of A at a time, to find where slabs end.
inline constexpr uint64_t entries_counted_together = 1024;

// The values that a reduce or a select reads are worked out in tiles, unless they are few.
inline constexpr uint64_t most_unstreamed_entries = uint64_t{1} << 18;
inline constexpr uint64_t entries_per_streamed_tile = uint64_t{1} << 13;

// A select tries one tile in this many. If it keeps more than this share there, it runs on the
// whole.
inline constexpr size_t tiles_per_trial = 64;
inline constexpr double most_streamed_share = 0.25;

// There is no trial unless the entries would fill this many of the longest row.
inline constexpr uint64_t least_rows_for_trial = 16;

// A select by position is applied to the mask first, if the rows of an operand have this mean
// length.
inline constexpr uint64_t shortest_narrowed_row = 4;

// A slab takes at most a quarter of the memory budget, with 16 bytes for each term.
inline constexpr uint64_t budget_bytes_per_term = 64;

}  // namespace spgemm

namespace renumbering {

// Smaller operands stay in the cache, where searches and hashes cost little.
inline constexpr uint64_t fewest_entries = 2048;

// A matrix with fewer entries than one for so many names is not kept in another's numbering.
inline constexpr uint64_t names_per_entry = 4;

// The rows that a vector names are sampled, for the number of terms.
inline constexpr uint64_t entries_per_sample = 16;
inline constexpr uint64_t most_samples = 32;

// In nanoseconds, from the benchmark's huge group. A pair is a row of B that has to be found.
inline constexpr double nanoseconds_per_entry = 4;
inline constexpr double nanoseconds_per_line = 8;
inline constexpr double saving_per_term = 8;
inline constexpr double saving_per_masked_term = 2;
inline constexpr double saving_per_pair = 10;

}  // namespace renumbering

namespace kronecker {

// Finding the factors of one place costs about as much as writing this many entries.
inline constexpr double entries_per_look_up = 16;
inline constexpr double nanoseconds_per_look_up = 30;

// A tile of the result stays in the cache while its loops fill it in turn.
inline constexpr uint64_t entries_per_tile = 8192;
inline constexpr double nanoseconds_per_entry = 1;

// The tiles side by side take few enough of A's entries to write to few pages at a time, but
// enough to pay for reading B's.
inline constexpr uint64_t entries_per_stripe = 1 << 17;
inline constexpr uint64_t lowest_tile = 4;

// The loops run along B's entries, or along one of its rows, if there are this many.
inline constexpr uint64_t shortest_loop = 24;

}  // namespace kronecker

namespace spmv {

// A vector or a mask with entries at under one place in this many is better followed.
inline constexpr uint64_t sparsest_vector = 4;
inline constexpr uint64_t sparsest_mask = 2;
inline constexpr double nanoseconds_per_entry = 1;
inline constexpr size_t tasks_per_thread = 16;

inline constexpr uint64_t places_per_entry = 16;

// Where more of the entries meet a new cache line of a large vector, those lines are fetched ahead.
inline constexpr double most_unfetched_lines = 0.5;

// A push has one more copy of its sums for each so many terms at a place.
inline constexpr double terms_per_copied_place = 1.5;
inline constexpr uint64_t copied_places_per_atomic = 2;

// Values that a kernel cannot read as they are stored are made for this many entries at a time. A
// push does that only for a vector with an entry at one place in so many.
inline constexpr uint64_t entries_per_tile = 2048;
inline constexpr uint64_t sparsest_converting_push = 8;

// Stopping early beats a pass over all the entries in rows of this mean length.
inline constexpr uint64_t shortest_skipped_row = 32;

// With fewer of the places wanted, the kernel's pass over them all costs more than it saves.
inline constexpr uint64_t sparsest_fused = 16;

// Of a thread's fair share of several products, the most that one of them may take.
inline constexpr double longest_share = 1.4;

// Each row of a batch may have a dense result, until they are all joined.
inline constexpr int most_batched_rows = 8;

// The entries in each row of a dense mask have to be counted.
inline constexpr double nanoseconds_per_flag = 0.03;

}  // namespace spmv

namespace pack {

// Times here are in products on CSR. These are from the spmv and graphs benchmarks.
inline constexpr double time_of_push = 1.35;
inline constexpr double time_of_converting = 0.5;
inline constexpr double cost_of_turning = 2.6;
inline constexpr double cost_of_sorting_columns = 3.2;

// A small pack is mostly page faults, while its products run from the cache.
inline constexpr double entries_on_small_pages = 1 << 20;
inline constexpr double most_cost_of_small_pages = 4;

inline constexpr double fewest_judged_terms = 1 << 23;
inline constexpr double earliest_pack = 6;

// Values by row are loaded one at a time in a chunk, and a vector at a time in a long row.
inline constexpr uint64_t shortest_long_row_of_values = 24;

// LAV's T: the dense segments hold this share of the entries, unless that takes too many.
inline constexpr double dense_share = 0.8;
inline constexpr size_t most_dense_segments = 3;

// Of a block's columns, which stay in the private cache while its rows are copied.
inline constexpr uint64_t most_fetched_entries = 1 << 17;

// So many values are tried before a pack counts on all being bytes.
inline constexpr uint64_t values_tried = 256;

// In slots. A row costs about as much as two.
inline constexpr uint64_t least_tile_work = 2048;
inline constexpr uint64_t row_work = 2;

}  // namespace pack

namespace spmm {

// A quicker product waits with its sample until the matrix has been in use this long.
inline constexpr double cost_of_sampling = 2e6;

// In bytes. Narrow numbers are widened for a fused kernel in rows that are at most this long.
inline constexpr size_t longest_widened_row = 64;

// A product gets no row for each of A's if under one in this many has entries.
inline constexpr uint64_t most_rows_per_filled = 4;

inline constexpr size_t tasks_per_thread = 16;

// Rows that a reduce or a select reads are computed this many bytes at a time, so that they are
// still in the first-level cache.
inline constexpr size_t tile_bytes = size_t{16} << 10;

// FusedMM takes rows until they have this many entries. The rows of Y that their dots have read are
// then still in the cache, for a product whose third matrix is Y again.
inline constexpr uint64_t entries_at_once = 256;

}  // namespace spmm

}  // namespace tessera::threshold
