// The memory and the caches, as one thread finds them.

#include <sys/mman.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <random>
#include <span>
#include <stdexcept>

#include "cli/tune/session.hpp"

namespace tessera::cli {
namespace {

constexpr size_t words_per_line = 8;

// Keeps a loop's result from being optimised away.
volatile uint64_t sink;

// Fresh pages, which are huge ones as the library's are.
class Pages {
 public:
  explicit Pages(size_t bytes) {
    void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) throw std::runtime_error("out of memory");
    madvise(start, bytes, MADV_HUGEPAGE);
    words = {static_cast<uint64_t*>(start), bytes / sizeof(uint64_t)};
  }
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  ~Pages() { munmap(words.data(), words.size_bytes()); }

  std::span<uint64_t> words;
};

size_t largest_array(const Session& session) {
  return size_t{session.is_brief() ? 8U : 256U} << 20;
}

// Makes each cache line name the next of one random cycle through them all.
void link_lines(std::span<uint64_t> words) {
  std::mt19937_64 random(words.size());
  const size_t lines = words.size() / words_per_line;
  for (size_t k = 0; k < lines; ++k) words[k * words_per_line] = k * words_per_line;
  for (size_t k = lines - 1; k > 0; --k) {
    std::swap(words[k * words_per_line], words[random() % k * words_per_line]);
  }
}

void follow_links(std::span<const uint64_t> words, size_t steps) {
  uint64_t at = sink % words.size() / words_per_line * words_per_line;
  for (size_t step = 0; step < steps; ++step) at = words[at];
  sink = at;
}

// Loads that do not wait for each other, as a product with a vector makes them.
void read_at_random(std::span<const uint64_t> words, size_t steps) {
  uint64_t sum = 0;
  uint64_t state = sink;
  for (size_t step = 0; step < steps; ++step) {
    state += 0x9E3779B97F4A7C15;
    sum += words[(state >> 32) * words.size() >> 32];
  }
  sink = sum;
}

}  // namespace

void measure_bandwidth(Session& session) {
  const size_t bytes = largest_array(session);
  const Pages pages(bytes);
  std::iota(pages.words.begin(), pages.words.end(), 0);

  const auto times = session.race({
      {{}, [&] { sink = std::reduce(pages.words.begin(), pages.words.end()); }},
      {{}, [&] { std::memset(Pages(bytes).words.data(), 1, bytes); }},
  });
  session.find("bandwidth", static_cast<double>(bytes) / times[0]);
  session.find("clear_byte", times[1] / static_cast<double>(bytes));
}

// A cache's effective size is the most that a walk can cover before it slows down to near the next
// level. That is less than its real size if other machines share it.
void measure_caches(Session& session) {
  constexpr size_t smallest = size_t{128} << 10;
  const size_t steps = session.is_brief() ? 1 << 13 : 1 << 17;
  const Pages pages(2 * largest_array(session));

  std::vector<std::span<uint64_t>> arrays;
  std::vector<Trial> walks;
  for (size_t bytes = smallest; bytes <= largest_array(session); bytes *= 2) {
    const size_t size = bytes / sizeof(uint64_t);
    const auto words = arrays.emplace_back(pages.words.subspan(size, size));
    link_lines(words);

    const size_t warming = std::min(2 * size / words_per_line, 4 * steps);
    walks.push_back(
        {{}, [=] { follow_links(words, steps); }, [=] { follow_links(words, warming); }});
  }
  const auto times = session.race(walks, 0.8);

  const auto last_within = [&](double limit) {
    size_t k = 0;
    while (k + 1 < times.size() && times[k + 1] <= limit) ++k;
    return k;
  };
  const size_t own = last_within(2 * times.front());
  const size_t beyond = std::min(own + 2, times.size() - 1);
  const size_t shared = last_within(std::sqrt(times[beyond] * times.back()));

  const auto sharers = std::min<double>(session.threads(), default_of("cores"));
  const auto own_bytes = static_cast<double>(smallest << own);
  session.find("private_cache_bytes", own_bytes);
  session.find("shared_cache_bytes",
               std::max(own_bytes, std::floor(static_cast<double>(smallest << shared) / sharers)));

  // The vectors that miss the private cache are mostly a few times as large as the shared one.
  const auto far = arrays[std::min(shared + 1, arrays.size() - 1)];
  const auto reads = session.race({{{}, [&] { read_at_random(arrays[0], 16 * steps); }},
                                   {{}, [&] { read_at_random(far, 16 * steps); }}});
  session.find("cache_miss", (reads[1] - reads[0]) / static_cast<double>(16 * steps));
}

}  // namespace tessera::cli
