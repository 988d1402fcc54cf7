#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tessera::cli {

struct LibraryOptions {
  int threads = 0;  // the library's default
  bool explain = false;
};

// What the commands on a graph are told. Each has only some of these on its command line.
struct GraphOptions : LibraryOptions {
  std::string graph;
  uint64_t seed = 1;
  bool undirected = false;
  bool relabel = false;

  // Of an edge list, as tessera_read_graph takes them. Empty ones are left to it.
  std::string header;
  std::string columns;
  std::string names;
  std::string repeats;

  std::string output;  // standard output, if empty
  bool json = false;
  bool count_only = false;
  bool total = false;

  std::vector<std::string> sources;
  std::string target;
  uint64_t samples = 0;
  bool weighted = false;
  bool normalize = false;
  int64_t k = 3;

  std::optional<double> damping;
  std::optional<double> tolerance;
  std::optional<double> inflation;
  std::optional<double> prune;

  std::string format;    // to convert to
  std::string vertices;  // where to list their names
};

struct TuneOptions : LibraryOptions {
  std::string output;  // where the library looks, if empty
  int seconds = 120;
};

// A command writes its result alone to standard output, and throws if it fails.
void run_triangles(const GraphOptions& options);
void run_bfs(const GraphOptions& options);
void run_sssp(const GraphOptions& options);
void run_pagerank(const GraphOptions& options);
void run_components(const GraphOptions& options);
void run_betweenness(const GraphOptions& options);
void run_ktruss(const GraphOptions& options);
void run_cluster(const GraphOptions& options);
void run_mst(const GraphOptions& options);
void run_info(const GraphOptions& options);
void run_convert(const GraphOptions& options);
void run_tune(const TuneOptions& options);
void run_devices();

}  // namespace tessera::cli
