#include "ranks.hpp"

#include <mpi.h>

#include <cstdio>
#include <numeric>

namespace bench {
namespace {

double combined(double number, MPI_Op op) {
  MPI_Allreduce(MPI_IN_PLACE, &number, 1, MPI_DOUBLE, op, MPI_COMM_WORLD);
  return number;
}

}  // namespace

int own_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

int rank_count() {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  return ranks;
}

double greatest_over_ranks(double number) {
  return combined(number, MPI_MAX);
}

double sum_over_ranks(double number) {
  return combined(number, MPI_SUM);
}

Edges own_share(const Edges& edges) {
  const auto first = static_cast<ptrdiff_t>(edges.size() * own_rank() / rank_count());
  const auto last = static_cast<ptrdiff_t>(edges.size() * (own_rank() + 1) / rank_count());
  return {edges.vertices,
          {edges.rows.begin() + first, edges.rows.begin() + last},
          {edges.columns.begin() + first, edges.columns.begin() + last}};
}

uint64_t source_of(const Edges& edges) {
  return edges.rows.at(edges.size() / 2);
}

double seconds_of(const std::function<void()>& work) {
  MPI_Barrier(MPI_COMM_WORLD);
  const double start = MPI_Wtime();
  work();
  return greatest_over_ranks(MPI_Wtime() - start);
}

bool needs_more_runs(const std::vector<double>& seconds, int runs) {
  const double total = std::accumulate(seconds.begin(), seconds.end(), 0.0);
  return total < 1 || (static_cast<int>(seconds.size()) < runs && total < 3);
}

void report(const std::string& variant, Outcome outcome, const std::vector<Figure>& figures) {
  if (own_rank() != 0) return;

  std::printf(R"({"variant": "%s", "entries": %.17g, "sum": %.17g)", variant.c_str(),
              outcome.entries, outcome.sum);
  for (const auto& [name, value] : figures) std::printf(R"(, "%s": %.17g)", name, value);
  std::printf("}\n");
}

int run_on_ranks(int argc, char** argv, void (*run)(const std::vector<std::string>& arguments)) {
  int level = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  try {
    run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: %s\n", argv[0], error.what());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  MPI_Finalize();
  return 0;
}

}  // namespace bench
