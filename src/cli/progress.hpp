#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "cli/stopwatch.hpp"

namespace tessera::cli {

// A line on standard error that says what is being done, if that is a terminal and the work is
// long. It has its own thread, since one call of the library may take all the time.
class Progress {
 public:
  explicit Progress(bool is_wanted = true);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { end(); }

  // `done` is from 0 to 1, if it is known.
  void show(const std::string& activity, std::optional<double> done = std::nullopt);

  // Clears the line for good.
  void end();

 private:
  void draw_until_ended();

  Stopwatch clock_;
  std::mutex mutex_;
  std::condition_variable ended_;
  bool has_ended_ = false;
  std::string activity_;
  std::optional<int> percent_;
  std::thread drawer_;
};

}  // namespace tessera::cli
