#include "case.hpp"

#include <algorithm>
#include <chrono>
#include <limits>

namespace bench {

double best_time(Case& measured, int least_runs, double least_seconds) {
  using Clock = std::chrono::steady_clock;

  double best = std::numeric_limits<double>::infinity();
  double spent = 0;
  for (int runs = 0; runs < least_runs || spent < least_seconds; ++runs) {
    measured.free_result();

    const auto start = Clock::now();
    measured.run();
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();

    best = std::min(best, seconds);
    spent += seconds;
  }
  return best;
}

}  // namespace bench
