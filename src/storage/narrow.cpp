#include "storage/narrow.hpp"

#include <bit>
#include <cfloat>
#include <cmath>
#include <limits>

#include "runtime/threads.hpp"

namespace tessera {
namespace {

// Whether all n values fit. Those of -0.0 and NaN do not, as their bits would not come back.
template <class T>
bool narrow(uint8_t* __restrict to, const T* __restrict from, size_t n) {
  using Bits = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;

  Bits differences = 0;
  for (size_t k = 0; k < n; ++k) {
    auto whole = std::bit_cast<Bits>(from[k]);

    // Adding a number whose last place is 1 leaves the nearest whole one in the low bits, with no
    // branch or conversion. Taking it away again shows whether that was exact.
    if constexpr (std::is_floating_point_v<T>) {
      constexpr T shift = 1 / std::numeric_limits<T>::epsilon();
      const T shifted = from[k] + shift;
      differences |= std::bit_cast<Bits>(std::abs(shifted - shift)) ^ whole;
      whole = std::bit_cast<Bits>(shifted) ^ std::bit_cast<Bits>(shift);
    }

    to[k] = static_cast<uint8_t>(whole);
    differences |= whole >> 8;
  }
  return differences == 0;
}

bool narrow(uint8_t* to, const Values& values, Range range) {
  return visit_type(values.type, [&]<class T>(T) {
    if constexpr (sizeof(T) < 4 || Complex<T>) {
      return false;
    } else {
      return narrow(to + range.begin, reinterpret_cast<const T*>(values.at(range.begin)),
                    range.size());
    }
  });
}

template <class T>
bool fit_in_halves(const T* values, size_t n) {
  uint64_t differences = 0;
  for (size_t k = 0; k < n; ++k) {
    if constexpr (std::is_floating_point_v<T>) {
      const double within = std::abs(values[k]) <= FLT_MAX ? values[k] : 0;
      const double back = static_cast<float>(within);
      differences |= std::bit_cast<uint64_t>(back) ^ std::bit_cast<uint64_t>(values[k]);
    } else {
      differences |= static_cast<T>(static_cast<int32_t>(values[k])) ^ values[k];
    }
  }
  return differences == 0;
}

}  // namespace

size_t narrowest_size(const Values& values, Range entries) {
  return visit_type(values.type, [&]<class T>(T) {
    size_t size = 1;
    if constexpr (sizeof(T) >= 4 && !Complex<T>) {
      for (Index p = entries.begin; p < entries.end && size < sizeof(T); p += block_size) {
        const size_t n = std::min<Index>(block_size, entries.end - p);
        const auto* block = reinterpret_cast<const T*>(values.at(p));

        uint8_t bytes[block_size];
        if (size == 1 && !narrow(bytes, block, n)) size = 4;
        if constexpr (sizeof(T) == 8) {
          if (size == 4 && !fit_in_halves(block, n)) size = 8;
        }
      }
    }
    return size;
  });
}

std::optional<Matrix> known_narrowed(const Matrix& A) {
  const ValuesPtr values = A.form(FormKind::narrowed).get();
  return values && values->bytes() > 0 ? std::optional(Matrix{A.pattern, values}) : std::nullopt;
}

// No bytes at all stand for values that do not fit.
std::optional<Matrix> narrowed(const Matrix& A) {
  if (A.is_iso() || A.type()->code == TypeCode::user) return std::nullopt;

  const Derived<Values> form = A.form(FormKind::narrowed);
  if (form.get()) return known_narrowed(A);

  const auto values = share<Values>(type_of<uint8_t>(), A.entries());
  std::atomic<bool> fit = true;
  parallel_for(A.entries(), [&](Range range) {
    for (Index first = range.begin; first < range.end && fit; first += block_size) {
      const Range block{first, std::min(first + block_size, range.end)};
      if (!narrow(reinterpret_cast<uint8_t*>(values->data.data()), *A.values, block)) fit = false;
    }
  });

  if (!fit) values->data = {};
  form.keep(values);
  return fit ? std::optional(Matrix{A.pattern, values}) : std::nullopt;
}

}  // namespace tessera
