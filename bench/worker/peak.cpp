#include "peak.hpp"

#include <algorithm>
#include <chrono>
#include <thread>
#include <vector>

namespace bench {
namespace {

// Enough to hide an operation's latency, and few enough for sixteen registers.
constexpr int chains = 12;
constexpr int steps = 5'000'000;
constexpr int runs = 8;

// Gives the number of operations. The compiler contracts each pair where there is an FMA.
template <class Vector>
[[gnu::always_inline]] inline double multiply_and_add() {
  constexpr size_t lanes = sizeof(Vector) / sizeof(double);
  volatile double opaque = 0.5;
  const Vector factor = Vector{} + opaque;

  Vector sums[chains];
  for (Vector& sum : sums) sum = Vector{} + opaque;
  for (int step = 0; step < steps; ++step) {
#pragma GCC unroll 12
    for (Vector& sum : sums) sum = sum * factor + factor;
  }

#pragma GCC unroll 12
  for (const Vector& sum : sums) {
    for (size_t lane = 0; lane < lanes; ++lane) opaque = sum[lane];
  }
  return 2.0 * steps * chains * lanes;
}

#ifdef __x86_64__
[[gnu::target("avx512f")]] double on_avx512() {
  using Vector [[gnu::vector_size(64)]] = double;
  return multiply_and_add<Vector>();
}

[[gnu::target("avx2,fma")]] double on_avx2() {
  using Vector [[gnu::vector_size(32)]] = double;
  return multiply_and_add<Vector>();
}
#endif

double on_widest_vectors() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f")) return on_avx512();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return on_avx2();
#endif
  using Vector [[gnu::vector_size(16)]] = double;
  return multiply_and_add<Vector>();
}

}  // namespace

double peak_flops(int threads) {
  using Clock = std::chrono::steady_clock;
  double best = 0;

  for (int run = 0; run < runs; ++run) {
    const auto start = Clock::now();
    std::vector<std::jthread> others;
    for (int thread = 1; thread < threads; ++thread) others.emplace_back(on_widest_vectors);
    const double flops = on_widest_vectors() * threads;
    others.clear();
    best = std::max(best, flops / std::chrono::duration<double>(Clock::now() - start).count());
  }
  return best;
}

}  // namespace bench
