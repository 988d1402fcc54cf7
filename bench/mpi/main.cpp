// Runs one case on all ranks, and prints a line of JSON for each library:
//
//   bench_mpi time CASE EDGES RUNS   the first and the best time. One rank also runs the plain
//   library,
//                                    taking turns with it.
//   bench_mpi cost CASE EDGES        the most that any rank holds in one run, and what they send

#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <stdexcept>

#include "cases.hpp"

namespace bench {
namespace {

std::atomic<size_t> live_bytes = 0;
std::atomic<size_t> peak_bytes = 0;

void* counted_allocate(size_t bytes) {
  void* block = std::malloc(bytes);
  const size_t now = live_bytes += malloc_usable_size(block);
  for (size_t peak = peak_bytes; peak < now && !peak_bytes.compare_exchange_weak(peak, now);) {
  }
  return block;
}

void counted_release(void* block) {
  live_bytes -= malloc_usable_size(block);
  std::free(block);
}

double bytes_sent() {
  uint64_t bytes = 0;
  check(Library::distributed, tessera_mpi_counter("bytes_sent", &bytes));
  return static_cast<double>(bytes);
}

void measure_cost(const std::string& name, const Edges& edges) {
  DistributedCase work(Library::distributed, name, edges);
  peak_bytes = live_bytes.load();

  const double before = bytes_sent();
  work.run();
  const double sent = bytes_sent() - before;
  const std::vector<Figure> figures = {
      {"peak_bytes", greatest_over_ranks(static_cast<double>(peak_bytes))},
      {"mean_sent", sum_over_ranks(sent) / rank_count()},
      {"most_sent", greatest_over_ranks(sent)}};
  report("distributed", work.take_outcome(), figures);
}

void measure_time(const std::string& name, const Edges& edges, int runs) {
  struct Contender {
    const char* name;
    DistributedCase work;
    std::vector<double> seconds = {};
    Outcome outcome = {};
  };

  std::vector<Contender> contenders;
  contenders.push_back({"distributed", {Library::distributed, name, edges}});
  if (rank_count() == 1) contenders.push_back({"plain", {Library::plain, name, edges}});

  while (needs_more_runs(contenders[0].seconds, runs)) {
    for (Contender& each : contenders) {
      each.seconds.push_back(seconds_of([&] { each.work.run(); }));
      each.outcome = each.work.take_outcome();
    }
  }

  for (const Contender& each : contenders) {
    report(each.name, each.outcome,
           {{"first", each.seconds.at(0)}, {"best", std::ranges::min(each.seconds)}});
  }
}

void run(const std::vector<std::string>& arguments) {
  const bool times = arguments.size() == 4 && arguments[0] == "time";
  if (!times && (arguments.size() != 3 || arguments[0] != "cost"))
    throw std::runtime_error("expected time CASE EDGES RUNS, or cost CASE EDGES");

  check(Library::plain,
        times ? GrB_init(GrB_NONBLOCKING)
              : GxB_init(GrB_NONBLOCKING, counted_allocate, nullptr, nullptr, counted_release));
  check(Library::distributed, tessera_mpi_init(MPI_COMM_WORLD));

  const Edges edges = load_edges(arguments[2]);
  times ? measure_time(arguments[1], edges, std::stoi(arguments[3]))
        : measure_cost(arguments[1], edges);

  check(Library::distributed, tessera_mpi_finalize());
  check(Library::plain, GrB_finalize());
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  return bench::run_on_ranks(argc, argv, bench::run);
}
