#pragma once

#include <cstdint>
#include <string>

namespace tessera::cli {

struct LibraryOptions {
  int threads = 0;  // the library's default
  bool explain = false;
};

// What every command on a graph is told.
struct GraphOptions : LibraryOptions {
  std::string graph;
  uint64_t seed = 1;
};

struct TuneOptions : LibraryOptions {
  std::string output;  // where the library looks, if empty
  int seconds = 120;
};

// A command writes its result alone to standard output, and throws if it fails.
void run_triangles(const GraphOptions& options);
void run_tune(const TuneOptions& options);

}  // namespace tessera::cli
