#include "storage/extremes.hpp"

#include <cmath>
#include <limits>

#include "runtime/threads.hpp"

namespace tessera {
namespace {

constexpr Extremes of_nothing = {HUGE_VAL, -HUGE_VAL, false};

void widen(Extremes& extremes, const Extremes& other) {
  extremes.least = std::min(extremes.least, other.least);
  extremes.greatest = std::max(extremes.greatest, other.greatest);
  extremes.has_nan |= other.has_nan;
}

// Separate lanes let the compiler use vectors for floating-point numbers too.
template <class T>
Extremes scan(const T* values, size_t n) {
  constexpr size_t lanes = 16;
  std::array<T, lanes> least;
  std::array<T, lanes> greatest;
  std::array<T, lanes> unordered{};
  least.fill(values[0]);
  greatest.fill(values[0]);

  const auto take = [&](size_t lane, T value) {
    least[lane] = value < least[lane] ? value : least[lane];
    greatest[lane] = value > greatest[lane] ? value : greatest[lane];
    if constexpr (std::is_floating_point_v<T>)
      unordered[lane] = std::isnan(value) ? T{1} : unordered[lane];
  };

  size_t k = 0;
  for (; k + lanes <= n; k += lanes) {
#pragma omp simd
    for (size_t lane = 0; lane < lanes; ++lane) take(lane, values[k + lane]);
  }
  for (; k < n; ++k) take(0, values[k]);

  Extremes all = of_nothing;
  for (size_t lane = 0; lane < lanes; ++lane) {
    widen(all, {static_cast<double>(least[lane]), static_cast<double>(greatest[lane]),
                unordered[lane] != T{}});
  }
  return all;
}

Extremes scan(const Values& values, Range range) {
  return visit_type(values.type, [&]<class T>(T) {
    if constexpr (Complex<T>) {
      return of_nothing;
    } else {
      return scan(reinterpret_cast<const T*>(values.at(range.begin)), range.size());
    }
  });
}

}  // namespace

bool holds(const Type* type, double number) {
  return visit_type(type, [&]<class T>(T) {
    if constexpr (std::is_integral_v<T>) {
      // The largest 64-bit integers round up to a double that is just beyond them.
      return number >= static_cast<double>(std::numeric_limits<T>::min()) &&
             number < std::ldexp(1.0, std::numeric_limits<T>::digits);
    } else {
      return sizeof(T) >= sizeof(double) || std::abs(number) <= std::numeric_limits<float>::max();
    }
  });
}

Extremes extremes_of(const Matrix& A) {
  if (A.entries() == 0) return of_nothing;
  if (A.is_iso()) return scan(*A.values, {0, 1});

  const Derived<Extremes> form = A.form<Extremes>(FormKind::extremes);
  if (const auto known = form.get()) return *known;

  const Chunks chunks(A.entries(), 0.3);
  List<Extremes> parts(chunks.count());
  chunks.run([&](size_t chunk, Range range) { parts[chunk] = scan(*A.values, range); });

  const auto all = share<Extremes>(of_nothing);
  for (const Extremes& part : parts) widen(*all, part);

  // A client may change an array that it has lent.
  if (!A.values->data.is_borrowed()) form.keep(all);
  return *all;
}

}  // namespace tessera
