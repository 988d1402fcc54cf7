#include "cli/progress.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

namespace tessera::cli {
namespace {

constexpr int width = 30;
constexpr const char* clear_line = "\r\033[K";
constexpr auto interval = std::chrono::milliseconds(500);

}  // namespace

Progress::Progress(bool is_wanted) {
  if (is_wanted && isatty(STDERR_FILENO) == 1)
    drawer_ = std::thread([this] { draw_until_ended(); });
}

void Progress::show(const std::string& activity, std::optional<double> done) {
  const std::lock_guard guard(mutex_);
  activity_ = activity;
  if (done)
    percent_ = std::max(percent_.value_or(0), static_cast<int>(100 * std::clamp(*done, 0.0, 1.0)));
}

void Progress::end() {
  if (!drawer_.joinable()) return;
  {
    const std::lock_guard guard(mutex_);
    has_ended_ = true;
  }
  ended_.notify_one();
  drawer_.join();
}

void Progress::draw_until_ended() {
  std::unique_lock lock(mutex_);
  bool has_drawn = false;

  while (!ended_.wait_for(lock, interval, [this] { return has_ended_; })) {
    if (activity_.empty()) continue;

    std::fputs(clear_line, stderr);
    if (percent_) {
      const std::string bar(*percent_ * width / 100, '#');
      std::fprintf(stderr, "[%-*s] %3d%% ", width, bar.c_str(), *percent_);
    }
    std::fprintf(stderr, "%s, %.0f s", activity_.c_str(), clock_.seconds());
    has_drawn = true;
  }

  if (has_drawn) std::fputs(clear_line, stderr);
}

}  // namespace tessera::cli
