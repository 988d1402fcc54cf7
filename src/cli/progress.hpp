#pragma once

#include <string>

namespace tessera::cli {

// A bar on standard error if that is a terminal, and otherwise a line for each new activity.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  // `done` is from 0 to 1.
  void show(const std::string& activity, double done);

 private:
  bool is_terminal_;
  std::string activity_;
  int percent_ = 0;
};

}  // namespace tessera::cli
