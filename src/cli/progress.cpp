#include "cli/progress.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

namespace tessera::cli {
namespace {

constexpr int width = 30;
constexpr const char* clear_line = "\r\033[K";

}  // namespace

Progress::Progress() : is_terminal_(isatty(STDERR_FILENO) == 1) {}

Progress::~Progress() {
  if (is_terminal_) std::fputs(clear_line, stderr);
}

void Progress::show(const std::string& activity, double done) {
  const int percent = std::clamp(static_cast<int>(100 * done), percent_, 100);

  if (is_terminal_ && (activity != activity_ || percent != percent_)) {
    const std::string bar(percent * width / 100, '#');
    std::fprintf(stderr, "%s[%-*s] %3d%% %s", clear_line, width, bar.c_str(), percent,
                 activity.c_str());
  } else if (activity != activity_) {
    std::fprintf(stderr, "%3d%% %s\n", percent, activity.c_str());
  }
  activity_ = activity;
  percent_ = percent;
}

}  // namespace tessera::cli
