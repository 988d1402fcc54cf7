// What the fuzzers share. With --seeds=FOLDER, a fuzzer first writes its seeds there.

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tessera.h"

namespace fuzz {

// Each fuzzer defines these two.
std::vector<std::string> seeds();
void run(std::string_view input);

// From now on, a request for much more memory than an input of this size warrants is a finding.
void expect_memory_for(size_t input_bytes);

// Ends the run with a finding unless the claim holds.
void check(bool holds, const char* claim);

}  // namespace fuzz
