#include "fuzz/harness.hpp"

#include <cstdio>
#include <cstdlib>
#include <fstream>

namespace fuzz {
namespace {

// For decoders and tables that do not depend on the input.
constexpr size_t fixed_allowance = 1 << 19;

// A bitmap may have 25 places for each entry.
constexpr size_t allowance_per_byte = 32;

// An honest request that is larger than this would only slow the run down.
constexpr size_t most_granted = 1 << 24;

size_t allowance = fixed_allowance;

void* allocate(size_t bytes) {
  check(bytes <= allowance, "no request for memory is out of proportion to the input");
  return bytes <= most_granted ? std::malloc(bytes) : nullptr;
}

void write_seeds(const std::string& folder) {
  int count = 0;
  for (const std::string& seed : seeds()) {
    std::ofstream file(folder + "/seed-" + std::to_string(count++), std::ios::binary);
    check(file.write(seed.data(), seed.size()).flush().good(), "the seeds can be written");
  }
}

}  // namespace

void expect_memory_for(size_t input_bytes) {
  allowance = fixed_allowance + allowance_per_byte * input_bytes;
}

void check(bool holds, const char* claim) {
  if (holds) return;
  std::fprintf(stderr, "Not true: %s\nThe last error: %s\n", claim, tessera_last_error());
  std::abort();
}

}  // namespace fuzz

#pragma GCC visibility push(default)

extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  const GrB_Info info = GxB_init(GrB_NONBLOCKING, fuzz::allocate, nullptr, nullptr, std::free);
  fuzz::check(info == GrB_SUCCESS, "the library starts");

  // Coverage has to follow from the input alone.
  fuzz::check(tessera_set("parallel", "never") == GrB_SUCCESS, "threads can be turned off");

  constexpr std::string_view option = "--seeds=";
  for (int k = 1; k < *count; ++k) {
    const std::string argument = (*arguments)[k];
    if (argument.starts_with(option)) fuzz::write_seeds(argument.substr(option.size()));
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  fuzz::run({data, size});
  return 0;
}

#pragma GCC visibility pop
