#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <latch>
#include <thread>
#include <vector>

namespace support {

inline constexpr int crowd = 4;

// Runs body(0) to body(count - 1), each on a thread of its own and from the same moment.
inline void together(const std::function<void(int thread)>& body, int count = crowd) {
  std::latch start(count);
  std::vector<std::jthread> threads;
  threads.reserve(count);

  for (int thread = 0; thread < count; ++thread) {
    threads.emplace_back([&, thread] {
      start.arrive_and_wait();
      EXPECT_NO_THROW(body(thread));
    });
  }
}

}  // namespace support
