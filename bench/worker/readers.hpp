#pragma once

#include <cstdint>
#include <functional>
#include <future>

namespace bench {

// Calls read(thread) on two threads at once, and adds up what they give.
inline uint64_t sum_of_two_readers(const std::function<uint64_t(uint64_t thread)>& read) {
  std::future<uint64_t> other = std::async(std::launch::async, read, 1);
  const uint64_t own = read(0);
  return own + other.get();
}

}  // namespace bench
