#pragma once

#include "runtime/isa.hpp"

namespace tessera {

// What the planner knows of the machine under one instruction set.
struct Profile {
  // What one thread can count on.
  double private_cache_bytes;
  double shared_cache_bytes;

  // Thresholds of JoinRules.
  double kappa;
  double merge_limit;
  double swap_floor;

  // Costs, in nanoseconds on one thread.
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
};

const Profile& profile(Isa isa);

}  // namespace tessera
