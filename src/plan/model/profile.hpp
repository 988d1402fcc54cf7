#pragma once

#include "runtime/isa.hpp"
#include "runtime/settings.hpp"

namespace tessera {

// What the planner knows of the machine under one instruction set.
struct Profile {
  // What one thread can count on.
  double private_cache_bytes;
  double shared_cache_bytes;

  double bandwidth;  // bytes that one thread reads from memory in a nanosecond

  double tiles_per_thread;  // of a masked product

  // Thresholds of TraversalRules.
  double kappa;
  double merge_limit;
  double swap_floor;

  // Costs, in nanoseconds on one thread.
  double thread_start;     // the least work that is worth waking a thread for
  double pair;             // finding a pair's rows and choosing how to intersect them
  double block;            // comparing two rows of up to four indices
  double merge_step;       // passing four indices in a merge
  double scan_pair;        // starting and ending a scan or a search
  double count_index;      // looking an index up in the dense accumulator, to count matches
  double list_index;       // and to list them
  double hashed_index;     // the same in the hash table
  double mark_row;         // starting to mark a row
  double mark_index;       // marking an index
  double clear_byte;       // resetting the accumulator
  double search_step;      // one halving for one key
  double swap_pair;        // putting a pair off and sorting it
  double dot_term;         // multiplying and adding, in the dot form
  double saxpy_term;       // and in the saxpy form
  double saxpy_count;      // counting a term there
  double saxpy_slot;       // clearing and collecting the sum of one mask entry
  double strip;            // a strip of a row of B, in either phase
  double cluster_entry;    // putting an entry in a strip or in a word of bits
  double intersect_step;   // comparing two vectors of indices by VP2INTERSECT
  double mirror;           // finding the mirror image of a result
  double transpose_entry;  // transposing
  double symmetry_entry;   // checking for symmetry, or mirroring values
  double vector_row;       // starting on a row, in a product with a vector
  double vector_place;     // passing a place of the product's
  double kernel_term;      // a term in a fused loop
  double general_term;     // and on the general path
  double cache_miss;       // more, if its vector is out of the cache
  double sorted_term;      // listing, sorting and adding one
  double pack_entry;       // packing
  double dense_line;       // an entry times a cache line of a dense matrix
  double block_entry;      // putting an entry in a dense block
  double vector_setup;     // starting on a product with a vector, or on a formula
  double spgemm_setup;     // starting on an SpGEMM, or another method of several passes
  double pass_place;       // a place of an element-wise pass
  double look_up;          // one whose operand has to be found
  double turn_place;       // transposing or casting a place of a dense matrix
  double compress_entry;   // listing an entry of a dense matrix, or the reverse
  double gather_term;      // a term of a row that is copied
  double symbolic_term;    // a term in the symbolic phase of Gustavson's method
  double result_entry;     // an entry of its result

  // The time of each variant over that of CSR, on the inputs of `tessera tune`.
  double sellpack;
  double sell_sigma;
  double sell_r;
  double lav_1seg;
  double lav;
  double ddb_mm;
  double ddb_hyb;
};

// A member by its name, and the values that make sense for it.
struct Constant {
  const char* name;
  double Profile::*member;
  double least = 1e-3;
  double most = 1e4;

  bool allows(double value) const { return value >= least && value <= most; }
};

// Null if there is none.
const Constant* find_constant(const char* name);

const Profile& default_profile(Isa isa);

// The one in use.
const Profile& profile(Isa isa = active_isa());

// These are for GrB_init, when nothing else runs.
void use_default_profiles();
void use_profile(Isa isa, const Profile& tuned);

// What to add to a trained model's log2 of a variant's time: how much slower it is here than on the
// machine that the model was trained on, which the default profile describes.
double correction(Format format);
double correction(BlockMode mode);

}  // namespace tessera
