// Measures the cells of the sweep for cliffs, on any libgraphblas:
//
//   bench_cliffs LIBRARY
//
// It prints "ready". Then it answers each line of standard input, which is
//
//   LAYOUT PER_ROW DENSITY ENTRIES BY_COLUMN OPERATION MASK ACCUMULATES TRANSPOSES RUNS SECONDS
//
// with the best time in seconds of at least so many runs that take so long, and a checksum.

#include <iomanip>
#include <iostream>
#include <optional>
#include <sstream>

#include "../worker/library.hpp"
#include "cell.hpp"

namespace bench {
namespace {

void serve() {
  std::optional<Operands> operands;
  std::string operation;
  std::cout << "ready\n" << std::flush;

  for (std::string request; std::getline(std::cin, request);) {
    std::istringstream words(request);
    Family family{};
    Cell::Options options{};
    int runs = 0;
    double seconds = 0;
    words >> family.layout >> family.per_row >> family.density >> family.entries >>
        family.by_column >> options.operation >> options.mask >> options.accumulates >>
        options.transposes >> runs >> seconds;
    if (!words) throw std::runtime_error("cannot understand the request: " + request);

    // An operation does not get the derived forms that another has paid for.
    if (!operands || operands->family() != family || options.operation != operation)
      operands.emplace(family);
    operation = options.operation;
    Cell cell(*operands, options);
    const double best = best_time(cell, runs, seconds);

    const Checksum sum = cell.checksum();
    std::cout << std::setprecision(17) << best << ' ' << sum.exact << ' ' << sum.rounded << '\n'
              << std::flush;
  }
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: bench_cliffs LIBRARY\n";
    return 2;
  }

  try {
    bench::load_library(argv[1]);
    bench::serve();
  } catch (const std::exception& error) {
    std::cerr << "bench_cliffs: " << error.what() << '\n';
    return 1;
  }
  return 0;
}
