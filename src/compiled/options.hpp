#pragma once

#include "GraphBLAS.h"

namespace tessera {

// The GxB_JIT_ fields. Each text is its own allocation, or null for the default. A client sets them
// while no other thread is using the library.
struct CompilerOptions {
  int32_t control = GxB_JIT_ON;
  char* name = nullptr;
  char* flags = nullptr;
  char* linker_flags = nullptr;
  char* libraries = nullptr;
  char* preface = nullptr;
  char* cache_path = nullptr;
  char* error_log = nullptr;
};

inline constinit CompilerOptions compiler_options;

}  // namespace tessera
