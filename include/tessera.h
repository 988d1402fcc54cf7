/* Tessera's own extensions to the GraphBLAS C API. Plain C11, usable from C++.
 *
 * SPDX-License-Identifier: Apache-2.0 */

#ifndef TESSERA_H
#define TESSERA_H

#include "GraphBLAS.h"

#define TESSERA_VERSION_MAJOR 0
#define TESSERA_VERSION_MINOR 2
#define TESSERA_VERSION_PATCH 0

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* The cause of the calling thread's latest failed call, or "". Unlike GrB_error, it also covers
 * calls that have no output object. The text lasts until this thread's next failure. */
const char* tessera_last_error(void);

/* Forces one of the planner's choices for the whole process; "auto" hands it back. GrB_init first
 * resets every setting, then reads it from TESSERA_<NAME> in the environment. An unknown name, a
 * wrong value, or an instruction set that this CPU lacks gives GrB_INVALID_VALUE.
 *
 *   compatibility  suitesparse: the library gives its name as SuiteSparse:GraphBLAS, and
 *                GrB_DIAGINDEX gives j - (i + y), as that does
 *
 * No other setting changes a result, floating-point round-off and the choice of ANY aside.
 *
 *   isa          generic, avx2, avx512, power10, neon
 *   explain      0, 1: print each choice with its reason on standard error
 *   defer        never, always: whether an operation waits in the queue, in non-blocking mode
 *   fuse         never, always: whether an operation takes a waiting input into its own pass
 *   patch        never, always: whether a write that can name its places touches only those
 *   keep         never, always: whether a transpose or a compressed form stays with its matrix
 *   keep_bytes   a size from 0 up: the cap on all derived forms
 *   parallel     never, always: whether work is spread over threads, however small
 *   interleave   never, always: whether an array of 16 MiB or more is spread over the NUMA nodes
 *   pin          never, always: whether each thread but the caller's gets a core of its own
 *   index_bits   64: run products on 64-bit indices, however small
 *   offset_bits  64: run Gustavson's method on 64-bit offsets, with the columns as they are
 *
 * For any product:
 *
 *   renumber     never, always: whether it runs on the indices in use, numbered from 0
 *   slab_entries a count from 1 up: a matrix with more entries is cut into slabs of rows, as if
 *                it needed 64-bit offsets
 *   method       hop, filled, diagonal, outer, gather, spmv, gemv, batch, spmm, sddmm, masked,
 *                gustavson: it runs where it applies, and is not hopelessly slow
 *
 * For the masked product:
 *
 *   form         saxpy, dot
 *   iteration    scan, coiterate, hybrid, merge, longer
 *   kappa        a number from 0 up: the higher, the more row pairs `hybrid` co-iterates
 *   merge_limit  a length from 0 up: `hybrid` and `longer` merge two rows that are both this short
 *   intersect    never, always: whether merges use VP2INTERSECT, if the processor has it
 *   bit_rows     never, always: whether matches are counted on words of bits, where only counted
 *   strips       never, always: whether runs of columns are vector operations, in fused semirings
 *   symmetry     never, always: whether to look for symmetry, and use it if it is there
 *   accumulator  dense, hash
 *   marker_bits  8, 16, 32, 64; or 1, for a dense accumulator that is cleared after each row
 *   tiling       uniform, balanced
 *   tiles        a count from 1 up
 *   schedule     static, dynamic, cyclic
 *   arithmetic   general: do not use the fused semirings
 *   compile      never, always: whether operators that have C text are compiled into their loops
 *   output       aligned, listed: where values are kept until the product's pattern is known
 *   narrow       never, always: whether a fused semiring reads values as bytes, if they all fit
 *
 * For products that follow no mask, which also follow strips, tiles and arithmetic:
 *
 *   row_accumulator   dense, hash, probe, merge: how each row's columns are found
 *
 * For products with a vector, which also follow symmetry, schedule, arithmetic and narrow:
 *
 *   direction    push, pull
 *   push         dense, hash, sort: where a push adds up its terms
 *   pack         never, always: whether a matrix is packed for a dense vector, without reuse
 *   format       csr, sellpack, sell_sigma, sell_r, lav_1seg, lav
 *   sigma        a count from 1 up: how many rows sell_sigma sorts together
 *   segment      a count from 1 up: the columns in a segment of a pack, which has at most 65536
 *
 * For products with a dense matrix, which also follow schedule, arithmetic, narrow and pack:
 *
 *   blocks       csr, ddb_mm, ddb_hyb: the form in which the sparse matrix is read
 *   order        a, c: which of the two has a part held in registers
 *   slice        a count from 0 up: how many dense columns are taken at a time; 0 means all
 *
 * For the priority scheduler:
 *
 *   merge_factor a count from 1 up, rounded down to a power of two: how many consecutive priorities
 *                share a level. Forcing it turns PMOD into obim.
 *
 * For OpenCL devices, which also follow direction. Asking for one that is not there gives
 * GrB_INVALID_VALUE. The number and the style count when a process first asks.
 *
 *   device          cpu, opencl: where operations run
 *   device_number   a number from 0 up: use only that device
 *   device_style    cpu, gpu: the kind of device that the kernels' sizes suit
 *   device_bytes    a size from 0 up: the cap on the memory used on each device
 *   device_fp64     never: leave FP64 to the CPU
 *   offload         never, always: whether an operation goes to a device, however small
 *   split           never, always: whether a matrix is cut into a block for each device */
GrB_Info tessera_set(const char* name, const char* value);

/* The value of a setting, as tessera_set takes it. 32 bytes hold any; too few give
 * GrB_INSUFFICIENT_SPACE. */
GrB_Info tessera_get(const char* name, char* value, size_t size);

/* How often something has happened since GrB_init, over all threads.
 *
 *   deferred, dropped   operations put in the queue; those of them freed without being computed
 *   fused               waiting operations that ran as part of another, without being built
 *   products            products built
 *   patches             operations that wrote only the places they touch
 *   overwrites          operations that put their result in the array of an input
 *   merges              times that the writes which waited beside a matrix were merged into it
 *   forms_dropped       derived forms given up for the sake of memory
 *   early_runs          pending operations that ran before they were read, for the sake of memory
 *   repeated_calls      times that a call ran out of memory, and started again with what was freed
 *   transposes          transposes computed
 *   symmetry_checks     matrices checked for a symmetric pattern
 *   parallel_regions    times that work was spread over threads
 *   interleaved_arrays, pinned_threads
 *                       arrays spread over the NUMA nodes; threads given a core
 *   saxpy_products, dot_products, symmetric_products, general_products, narrowed_products
 *                       masked products, built or fused, that took that path
 *   bit_row_products, strip_products
 *                       products that read a matrix as words of bits, or as runs of columns
 *   intersected_pairs   merged row pairs that took VP2INTERSECT
 *   kernels_compiled, kernels_loaded
 *                       sets of loops that the C compiler built; that came from the cache on disk
 *   compiled_runs       times that an operation took such loops
 *   scanned_pairs, searched_pairs, merged_pairs, swapped_pairs
 *                       row pairs intersected by a scan against the accumulator, by binary search
 *                       or by a merge; and those put off so that the longer row is the marked one
 *   marker_resets       times that an accumulator's marker overflowed
 *   row_products        products that followed no mask
 *   dense_rows, hashed_rows, probed_rows, merged_rows
 *                       their rows whose columns were found with that accumulator
 *   pushes, pulls       products with a vector that followed its entries, or the output's
 *   dense_pushes, hashed_pushes, sorted_pushes
 *                       pushes with that accumulator
 *   csr_products, packed_products
 *                       products with a vector that a fused kernel ran, on that form
 *   packs               packs built
 *   vector_terms        entries of a matrix that pushes and pulls listed or tested one by one
 *   streamed_bytes      of the matrices and vectors of products in which every entry gave a term
 *   dense_products      products that ran along the rows of a dense operand
 *   blocked_products    those of them that read dense dynamic blocks
 *   blockings, slices   sets of such blocks built; slices of dense operands copied
 *   sampled_products    masked products of two dense matrices
 *   fused_samples       products that ran one of those as part of their own pass
 *   filled_products, diagonal_products, outer_products, gathered_products
 *                       products that ran by that method
 *   renumbered_products products that ran on the indices in use, numbered from 0
 *   renumberings        patterns whose indices were sorted and numbered for that
 *   slab_products       products that ran on slabs of rows with 32-bit offsets
 *   slab_cuts           patterns that were cut into such slabs
 *   streamed_tiles      parts of products that a reduce or a select took at once
 *   lines_searched      stored or listed rows that extracts and selects by position looked at
 *   visited_edges, priority_levels, stolen_chunks
 *                       edges that the priority scheduler's tasks went along; levels that its
 *                       threads began; chunks of tasks that one took from another
 *   level_merges, level_unmerges
 *                       times that it raised or lowered the merge factor
 *   device_operations, device_fallbacks
 *                       operations that ran on the devices; those that ran on the CPU instead
 *   device_uploads, device_downloads
 *                       patterns and arrays of values sent there; results brought back
 *   device_kernels, device_items
 *                       kernels started; their work-items
 *   device_pushes, device_pulls, device_patches, device_transposes
 *                       products with a vector; vectors changed in place; transposes computed
 *   device_splits       steps that ran on several devices at once
 *   device_shared_sums  sums that were long enough for several work-items to share
 *   device_programs_built, device_programs_loaded
 *                       sets of kernels that were compiled; that came from the cache on disk */
GrB_Info tessera_counter(const char* name, uint64_t* count);

/* Describes the OpenCL device of that number, from 0 up, in a line that is cut to `size` bytes.
 * Past the last it gives GrB_NO_VALUE, and if there is none at all GrB_INVALID_VALUE. */
GrB_Info tessera_device(size_t number, char* description, size_t size);

/* What the library takes the machine to be: "cores", "numa_nodes", "memory_bytes", or a constant of
 * the profile in use, such as "private_cache_bytes" or "kappa". docs/tuning.md lists those. */
GrB_Info tessera_machine(const char* name, double* value);

/* Where GrB_init looks for a profile, or "" if nowhere. It may be called before GrB_init. A path
 * that does not fit in `size` bytes gives GrB_INSUFFICIENT_SPACE. */
GrB_Info tessera_profile_path(char* path, size_t size);

/* Writes a profile for this CPU and the instruction set in use, as `tessera tune` does. Constants
 * that are left out keep their defaults. An unknown name, a value out of range or a file that
 * cannot be written gives GrB_INVALID_VALUE, and leaves the old file. */
GrB_Info tessera_save_profile(const char* path, const char* const* names, const double* values,
                              size_t count);

#define TESSERA_NO_TARGET UINT64_MAX

/* Repeats w = w (+) (w (+).(x) A) until nothing changes: on all threads, without rounds, and the
 * best values first. A(i,j) is an edge from i to j, or from j to i if desc has GrB_TRAN for
 * GrB_INP1.
 *
 *   min-plus    shortest paths from the entries of w; levels of a search, if every weight is 1
 *   max-min     widest paths
 *   min-first   the least value of w that reaches each vertex; components, if A is symmetric
 *
 * w has the semiring's type, an integer or floating-point one. The monoid's identity, such as
 * INT32_MAX, stands for an infinite value.
 *
 * With a target it stops once w(target) is final. Other entries are then those of some path, and
 * may be missing. Min-plus may be led by a heuristic (A*), which must not overestimate any vertex's
 * distance to the target, and counts as 0 where it has no entry. It may be NULL.
 *
 * Another semiring or type gives GrB_DOMAIN_MISMATCH. GrB_INVALID_VALUE is for NaN, a weight that
 * the type cannot hold, and for min-plus a negative weight or a distance that overflows. After a
 * failure w is as it was. */
GrB_Info tessera_fixed_point(GrB_Vector w, GrB_Semiring semiring, GrB_Matrix A, GrB_Index target,
                             GrB_Vector heuristic, GrB_Descriptor desc);

/* The PageRank of every vertex, found by passing on the largest residuals first. Each entry of A is
 * a link, whatever its value, and a vertex without one links to all. The ranks are GrB_FP32 or
 * GrB_FP64 and add up to 1. Their errors add up to at most `tolerance`, round-off aside, and may
 * differ from run to run. desc is as above. */
GrB_Info tessera_pagerank(GrB_Vector ranks, GrB_Matrix A, double damping, double tolerance,
                          GrB_Descriptor desc);

/* Makes F the minimum spanning forest of A, with each edge once, below the diagonal. An edge weighs
 * the less of A(i,j) and A(j,i). Ties go to the edge with the lower ends, so the forest is the same
 * in every run. Weights may be negative; NaN gives GrB_INVALID_VALUE. */
GrB_Info tessera_spanning_forest(GrB_Matrix F, GrB_Matrix A);

/* Makes a new matrix from a Matrix Market file, an edge list or a blob, plain or gzipped. The path
 * "-" stands for standard input. The vertices of an edge list must be numbers, and are the indices.
 *
 * A file without values gives GrB_BOOL, and others GrB_INT64, GrB_FP64 or GxB_FC64, unless they
 * name a type. One that is missing, malformed or ambiguous gives GrB_INVALID_VALUE, and
 * tessera_last_error() names the file, the line and the cause. docs/formats.md has the rules. */
GrB_Info tessera_read(GrB_Matrix* A, const char* path);

/* What a file calls each vertex. */
typedef struct tessera_Names_opaque* tessera_Names;

/* The same, but the vertices that an edge list mentions are numbered from 0, in the order of their
 * names, which may be any text. If `names` is NULL they are indices, as above. `options` may be
 * NULL, or has some of these words to settle how an edge list is read:
 *
 *   header=yes, header=no    whether a header comes before the edges
 *   columns=A,B,W            those of the two vertices and of the weight, from 1; W may be left out
 *   names=text               vertices are names, even where they look like numbers
 *   repeats=sum, min or max  how the weights of a repeated edge combine; else they must be equal */
GrB_Info tessera_read_graph(GrB_Matrix* A, tessera_Names* names, const char* path,
                            const char* options);

/* The name lasts until this thread asks for another, or the names are freed. Matrix Market counts
 * its vertices from 1, and a blob from 0. */
GrB_Info tessera_vertex_name(const char** name, tessera_Names names, GrB_Index vertex);

/* Gives GrB_NO_VALUE if no vertex has that name. */
GrB_Info tessera_find_vertex(GrB_Index* vertex, tessera_Names names, const char* name);

GrB_Info tessera_free_names(tessera_Names* names);

/* Some whole lines from the body of a Matrix Market file, so that several processes can share the
 * reading of one. */
typedef struct {
  /* Given. The text is the file's header, up to and with its size line, and then those lines. */
  const char* name;
  const char* text;
  size_t size;
  GrB_Index lines_before; /* those of the body that are left out before them */
  GrB_Index entries_before;

  /* Found. The last two are the file's lines with the first entry here below and above the
   * diagonal, if it has a symmetry and values, or else 0. Such a file that has both is the caller's
   * to refuse. */
  bool is_pattern; /* then a place may repeat, and otherwise the values there are added */
  GrB_Index lines;
  GrB_Index entries;
  GrB_Index entries_promised;
  GrB_Index line_below;
  GrB_Index line_above;
} tessera_Excerpt;

/* Makes a new matrix of the file's type and dimensions, with the excerpt's entries and their mirror
 * images. If A is NULL, it only reads the header and counts the lines and the entries. */
GrB_Info tessera_read_excerpt(GrB_Matrix* A, tessera_Excerpt* excerpt);

/* Writes a Matrix Market file that reads back with the same type and values, though a NaN loses its
 * payload. It is gzipped if the path ends in .gz, and "-" stands for standard output. A
 * user-defined type gives GrB_DOMAIN_MISMATCH, and a file that cannot be written GrB_INVALID_VALUE.
 */
GrB_Info tessera_write(GrB_Matrix A, const char* path);

/* Explains how products with a matrix would run, as the setting `explain` does, without computing
 * them or changing what later calls choose. The lines go to `take`, each without its ending. */
GrB_Info tessera_plans(GrB_Matrix A, void (*take)(const char* line, void* context), void* context);

/* Makes the GrB_BOOL adjacency matrix of a generated graph: symmetric, without self-loops, and the
 * same for the same seed. A recipe that is not one of these gives GrB_INVALID_VALUE.
 *
 *   rmat:S     2^S vertices, about 16 entries a row, Graph500 skew, shuffled labels
 *   uniform:S  the same without skew
 *   road:N     an N by N street grid with gaps and a few diagonals
 *   mesh:N     N^3 nodes, a 27-point stencil, three unknowns a node
 *   circuit:N  N nodes with short links, and four rails that each touch a fifth of them */
GrB_Info tessera_generate(GrB_Matrix* A, const char* recipe, uint64_t seed);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
