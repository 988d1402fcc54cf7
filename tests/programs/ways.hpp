// Ways of running programs: a mode and settings.

#pragma once

#include "programs/generator.hpp"
#include "support/library.hpp"

namespace programs {

// A way of running programs, and the counters that show that it is what it claims to be.
struct Way {
  GrB_Mode mode;
  support::Settings settings;
  std::vector<const char*> counted = {};
  std::vector<const char*> never_counted = {};
};

// Forces some choices, each to a random variant that programs of that scale can bear.
Way random_way(uint64_t seed, Scale scale);

std::string describe(const Way& way);

// Starts the library anew, with the watchful allocator.
void start(const Way& way);

// Ends the library, and describes what memory it has misused, or gives "".
std::string fault_at_finalize(const Program& program);

}  // namespace programs
