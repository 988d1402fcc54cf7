#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace tessera::TESSERA_ISA {

// Calls body(store), where store(k, value) sets the k-th of some values that have `size` bytes.
template <class T, class Body>
[[gnu::always_inline]] inline void with_results(void* values, size_t size, const Body& body) {
  const auto storing_as = [values]<class Result>(Result) {
    return [values](size_t k, T value) {
      const auto result = static_cast<Result>(value);
      __builtin_memcpy(static_cast<Result*>(values) + k, &result, sizeof result);
    };
  };

  if constexpr (std::is_same_v<T, int32_t>) {
    if (size == 1) return body(storing_as(uint8_t{}));
    if (size == 2) return body(storing_as(uint16_t{}));
  }
  body(storing_as(T{}));
}

}  // namespace tessera::TESSERA_ISA
