#pragma once

#include <cstdint>
#include <string>

namespace tessera::cli {

// What every command on a graph is told.
struct GraphOptions {
  std::string graph;
  uint64_t seed = 1;
  int threads = 0;  // the library's default
  bool explain = false;
};

// A command writes its result alone to standard output, and throws if it fails.
void run_triangles(const GraphOptions& options);

}  // namespace tessera::cli
