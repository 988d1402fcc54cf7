// Measures one case, on one input, on any libgraphblas:
//
//   bench_worker LIBRARY GROUP CASE INPUT
//
// It builds the operands and prints "ready". Then it answers each line of standard input with one
// line of standard output:
//
//   time RUNS SECONDS   runs at least this often and this long; gives the best time in seconds
//   memory              the peak resident bytes over the runs so far, operands included
//   checksum            of the latest result; this takes memory, so ask for that first
//   set NAME VALUE      calls tessera_set; gives "ok"
//   counter NAME        calls tessera_counter
//   methods             runs once; gives those that applied, as in "spmm=1.5 masked=9 chose:spmm"
//   bandwidth THREADS   of the memory, in bytes a second
//   peak THREADS        of the processor, in FP64 flops a second
//   flops               of one run

#include <algorithm>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <utility>

#include "bandwidth.hpp"
#include "case.hpp"
#include "library.hpp"
#include "memory.hpp"
#include "methods.hpp"
#include "peak.hpp"

namespace bench {
namespace {

// Those of three other groups, on inputs that are far beyond the cache.
std::unique_ptr<Case> make_large_case(const std::string& name, Edges edges) {
  if (auto products = make_spmv_case(name, edges, 20)) return products;
  if (auto algorithm = make_graph_case(name, edges)) return algorithm;
  return make_masked_case(name, std::move(edges));
}

std::unique_ptr<Case> make_case(const std::string& group, const std::string& name, Edges edges) {
  std::unique_ptr<Case> made;
  if (group == "masked")
    made = make_masked_case(name, std::move(edges));
  else if (group == "spmv")
    made = make_spmv_case(name, edges, 20);
  else if (group == "semirings")
    made = make_semiring_case(name, edges);
  else if (group == "users" || group == "uncompiled")
    made = make_users_case(name, edges);
  else if (group == "single")
    made = make_spmv_case(name, edges, 1);
  else if (group == "spmm" || group == "widths" || group == "fused")
    made = make_spmm_case(name, edges);
  else if (group == "layers" || group == "products" || group == "readers")
    made = make_product_case(name, edges);
  else if (group == "large")
    made = make_large_case(name, std::move(edges));
  else if (group == "graphs")
    made = make_graph_case(name, edges);
  else if (group == "spgemm")
    made = make_spgemm_case(name, edges);
  else if (group == "rest")
    made = make_rest_case(name, edges);
  else if (group == "huge")
    made = make_huge_case(name, std::move(edges));
  else if (group == "offsets")
    made = make_offsets_case(name, std::move(edges));
  else if (group == "latency")
    made = make_latency_case(name, edges);
  else if (group == "writes")
    made = make_writes_case(name, edges);
  else if (group == "small")
    made = make_small_case(name, edges);
  else if (group == "database")
    made = make_database_case(name, edges);
  else if (group == "lagraph")
    made = make_lagraph_case(name, edges);
  else if (group == "paths")
    made = make_paths_case(name, std::move(edges));

  if (!made) throw std::runtime_error("there is no case " + name + " in group " + group);
  return made;
}

// Unrelated to any input, and just large enough that every library starts its threads.
Edges warm_up_graph() {
  constexpr uint64_t vertices = 8192;
  constexpr uint64_t reach = 12;

  Edges band;
  band.vertices = vertices;
  for (uint64_t i = 0; i < vertices; ++i) {
    for (uint64_t j = i - std::min(i, reach); j <= std::min(i + reach, vertices - 1); ++j) {
      if (i != j) band.add(i, j);
    }
  }
  return band;
}

void answer(const std::string& request, Case& measured, int64_t memory_before) {
  std::istringstream words(request);
  std::string command;
  words >> command;

  int runs = 0;
  int threads = 0;
  double seconds = 0;
  std::string name;
  std::string value;

  if (command == "time" && words >> runs >> seconds) {
    std::cout << best_time(measured, runs, seconds);
  } else if (command == "memory") {
    std::cout << peak_memory() - memory_before;
  } else if (command == "checksum") {
    const Checksum sum = measured.checksum();
    std::cout << sum.exact << ' ' << std::setprecision(17) << sum.rounded << ' ' << sum.tolerance;
  } else if (command == "set" && words >> name >> value) {
    BENCH_CALL(tessera_set, name.c_str(), value.c_str());
    std::cout << "ok";
  } else if (command == "counter" && words >> name) {
    uint64_t count = 0;
    BENCH_CALL(tessera_counter, name.c_str(), &count);
    std::cout << count;
  } else if (command == "methods") {
    std::cout << methods_offered(measured);
  } else if (command == "bandwidth" && words >> threads) {
    std::cout << read_bandwidth(threads);
  } else if (command == "peak" && words >> threads) {
    std::cout << peak_flops(threads);
  } else if (command == "flops") {
    std::cout << measured.flops();
  } else if (const auto own = measured.answer(command, words)) {
    std::cout << *own;
  } else {
    throw std::runtime_error("cannot understand the request: " + request);
  }
  std::cout << '\n' << std::flush;
}

void serve(const std::string& group, const std::string& name, const std::string& input) {
  make_case(group, name, warm_up_graph())->run();

  reset_peak_memory();
  const int64_t memory_before = peak_memory();

  const auto measured = make_case(group, name, load_edges(input));
  reset_peak_memory();

  std::cout << "ready\n" << std::flush;
  for (std::string request; std::getline(std::cin, request);) {
    answer(request, *measured, memory_before);
  }
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  if (argc != 5) {
    std::cerr << "usage: bench_worker LIBRARY GROUP CASE INPUT\n";
    return 2;
  }

  try {
    bench::load_library(argv[1]);
    bench::serve(argv[2], argv[3], argv[4]);
  } catch (const std::exception& error) {
    std::cerr << "bench_worker: " << error.what() << '\n';
    return 1;
  }
  return 0;
}
