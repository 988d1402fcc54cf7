#include "algorithms/triangles.hpp"

#include <cstdio>

#include "cli/commands.hpp"
#include "cli/graph.hpp"
#include "cli/library.hpp"
#include "cli/stopwatch.hpp"

namespace tessera::cli {

void run_triangles(const GraphOptions& options) {
  const Library library(options);

  const Stopwatch loading;
  const algorithms::Matrix L = algorithms::lower_edges(load_graph(options));
  const GrB_Index edges = algorithms::entry_count(L);  // this also finishes L, if it is pending
  std::fprintf(stderr, "%s: %" PRIu64 " vertices, %" PRIu64 " edges, loaded in %.3f s\n",
               options.graph.c_str(), algorithms::row_count(L), edges, loading.seconds());

  const Stopwatch counting;
  const int64_t triangles = algorithms::count_triangles(L);
  std::fprintf(stderr, "triangles counted in %.4f s\n", counting.seconds());

  std::printf("%" PRId64 "\n", triangles);
}

}  // namespace tessera::cli
