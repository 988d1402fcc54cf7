// Seeded random programs. They use every operation with every kind of mask, accumulator, cast,
// aliasing and layout; change and free what a call was given as soon as it returns; and read
// seldom, so that operations pile up in the queue.

#pragma once

#include "programs/program.hpp"

namespace programs {

enum class Scale {
  tiny,    // dimensions from 0 to 6
  small,   // up to 70: either side of a vector register and of a word of flags
  medium,  // up to 600: either side of a block of 256
  large,   // up to 70,000, with enough entries for the queue and threads to start by themselves
  huge,    // around 2^32, and up to 2^60
  graph    // 1,000 to 4,100: a few products with one sparse matrix, for the planner to judge
};

struct Options {
  Scale scale = Scale::tiny;

  // Allows sums that round. The model's answers are then no guide, but a run must still repeat.
  bool rounds = false;

  // Leaves out what peer_faults.cpp lists, and sums that may start from the identity to some
  // effect. Reads each result at once, so that a disagreement names its call.
  bool for_peer = false;

  // Keeps to a handful of predefined operators, on objects of any type, as a device takes long to
  // build the kernels of each.
  bool few_operators = false;

  // Adds the GxB_ operations, iterators, the calls that move arrays, the many ways to an iso
  // operand, and numbers of entries that lie beside the library's thresholds.
  bool extensions = false;
};

Program generate(uint64_t seed, const Options& options);

// The seeds that a test tries: `usual` of them, times TESSERA_TEST_SOAK if that is set. As in all
// tests, TESSERA_TEST_SEED is added to each.
std::vector<uint64_t> seeds(uint64_t usual);

}  // namespace programs
