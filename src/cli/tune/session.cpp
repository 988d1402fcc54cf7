#include "cli/tune/session.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "algorithms/matrix.hpp"
#include "tessera.h"

namespace tessera::cli {

using algorithms::check;

Session::Session(double seconds) : seconds_(seconds) {
  check(GrB_Global_get_INT32(GrB_GLOBAL, &threads_, GxB_NTHREADS));
}

void Session::begin(const std::string& activity, double until) {
  activity_ = activity;
  deadline_ = until * seconds_;
  progress_.show(activity_, clock_.seconds() / seconds_);
}

double Session::time(const Trial& trial) {
  check(
      GrB_Global_set_INT32(GrB_GLOBAL, trial.threads > 0 ? trial.threads : threads_, GxB_NTHREADS));
  for (const auto& [name, value] : trial.settings) check(tessera_set(name.c_str(), value.c_str()));
  trial.prepare();

  const Stopwatch running;
  trial.run();
  const double nanoseconds = running.seconds() * 1e9;

  for (const auto& [name, value] : trial.settings) check(tessera_set(name.c_str(), "auto"));
  check(GrB_Global_set_INT32(GrB_GLOBAL, threads_, GxB_NTHREADS));
  return nanoseconds;
}

std::vector<double> Session::race(const std::vector<Trial>& trials, double part) {
  constexpr int fewest_rounds = 2;
  const double end = clock_.seconds() + part * (deadline_ - clock_.seconds());

  std::vector<double> best(trials.size(), HUGE_VAL);
  for (int round = 0; round < fewest_rounds || clock_.seconds() < end; ++round) {
    for (size_t k = 0; k < trials.size(); ++k) {
      best[k] = std::min(best[k], time(trials[k]));
      progress_.show(activity_, std::min(clock_.seconds(), deadline_) / seconds_);
    }
  }
  return best;
}

// A time that is a difference can be lost in the noise, and an emulator can be very slow.
void Session::find(const std::string& name, double value) {
  constexpr double widest_factor = 50;
  if (name.ends_with("_bytes")) {
    findings_[name] = value;
    return;
  }

  const double usual = default_of(name.c_str());
  char digits[32];
  std::snprintf(digits, sizeof digits, "%.3g",
                std::clamp(value, usual / widest_factor, usual * widest_factor));
  findings_[name] = std::stod(digits);
}

double default_of(const char* name) {
  double value = 0;
  check(tessera_machine(name, &value));
  return value;
}

}  // namespace tessera::cli
