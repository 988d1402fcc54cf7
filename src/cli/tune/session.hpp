#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "cli/progress.hpp"
#include "cli/stopwatch.hpp"

namespace tessera::cli {

// The names and values of tessera_set.
using Settings = std::map<std::string, std::string>;

// Something to time.
struct Trial {
  Settings settings;
  std::function<void()> run;
  std::function<void()> prepare = [] {};  // before each run
  int threads = 0;                        // the session's
};

// Shares the time out among the measurements, and collects what they find.
class Session {
 public:
  explicit Session(double seconds);

  int threads() const { return threads_; }

  // A short session has no time for inputs that outgrow the caches.
  bool is_brief() const { return seconds_ < 30; }

  // Starts on what is to end when this part of the session's time has passed.
  void begin(const std::string& activity, double until);

  // The least nanoseconds of each. They take turns, so that a disturbance hits them alike, for this
  // part of what is left of the activity's time.
  std::vector<double> race(const std::vector<Trial>& trials, double part = 1);

  // Keeps a constant for the profile, to three digits.
  void find(const std::string& name, double value);

  const std::map<std::string, double>& findings() const { return findings_; }

 private:
  double time(const Trial& trial);

  double seconds_;
  int threads_ = 1;
  Stopwatch clock_;
  Progress progress_;
  std::string activity_;
  double deadline_ = 0;
  std::map<std::string, double> findings_;
};

// Each finds some of the profile's constants.
void measure_bandwidth(Session& session);
void measure_caches(Session& session);
void measure_kappa(Session& session);
void measure_tiles(Session& session);
void measure_conversions(Session& session);
void measure_passes(Session& session);
void measure_spmv(Session& session);
void measure_spmm(Session& session);

// What the library has without a profile.
double default_of(const char* name);

}  // namespace tessera::cli
