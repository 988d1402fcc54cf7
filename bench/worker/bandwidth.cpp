#include "bandwidth.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstring>
#include <stdexcept>
#include <thread>
#include <vector>

namespace bench {
namespace {

constexpr size_t bytes = size_t{1} << 30;
constexpr size_t cache_line = 64;
constexpr int runs = 5;

// One core needs several streams to keep the memory busy.
constexpr size_t streams = 4;

// A byte of each cache line brings in all of it.
unsigned read_lines(const unsigned char* part, size_t size) {
  unsigned sum = 0;
  for (size_t at = 0; at < size / streams; at += cache_line) {
    for (size_t stream = 0; stream < streams; ++stream) sum += part[stream * (size / streams) + at];
  }
  return sum;
}

}  // namespace

double read_bandwidth(int threads) {
  void* array = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (array == MAP_FAILED) throw std::runtime_error("no room to measure the bandwidth");
  madvise(array, bytes, MADV_HUGEPAGE);
  std::memset(array, 1, bytes);

  using Clock = std::chrono::steady_clock;
  const size_t share = bytes / threads;
  std::atomic<unsigned> sum = 0;
  double best = 0;

  for (int run = 0; run < runs; ++run) {
    const auto start = Clock::now();
    std::vector<std::thread> readers;
    readers.reserve(threads);
    for (int thread = 0; thread < threads; ++thread) {
      readers.emplace_back([&, thread] {
        sum += read_lines(static_cast<const unsigned char*>(array) + thread * share, share);
      });
    }
    for (std::thread& reader : readers) reader.join();
    best = std::max(best, bytes / std::chrono::duration<double>(Clock::now() - start).count());
  }

  munmap(array, bytes);
  return best;
}

}  // namespace bench
