#pragma once

#include <string>

#include "tessera.h"

// Our header gives the type of a function or a predefined object, and the loaded library its
// address. Name only what every peer has. A look-up takes time, so make it outside the timing.
#define BENCH_SYMBOL(name) (*reinterpret_cast<decltype(name)*>(bench::find_symbol(#name)))

// Calls a function of the loaded library, and throws if it fails.
#define BENCH_CALL(name, ...)                          \
  do {                                                 \
    static auto* const function = &BENCH_SYMBOL(name); \
    bench::check(function(__VA_ARGS__), #name);        \
  } while (false)

namespace bench {

// Loads the one libgraphblas of this process, and starts it in non-blocking mode unless
// BENCH_BLOCKING is set. For SpMV and SpMM, it may be Intel's MKL instead. If BENCH_LAGRAPH names a
// build of LAGraph, that starts it. BENCH_COMPILED_KERNELS is the folder for what it compiles.
void load_library(const std::string& path);
bool is_mkl();
bool has_lagraph();

void* find_symbol(const char* name);
void* lagraph_symbol(const char* name);

void check(GrB_Info info, const char* function);

}  // namespace bench
