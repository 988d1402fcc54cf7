#pragma once

#include "algebra/arithmetic.hpp"

namespace tessera {

// z[k] = op(x[k], y[k]). It is static, so that each instruction set can have its own.
template <Opcode op, class T>
static void map_loop(void* z, const void* x, const void* y, size_t n) {
  using Result = decltype(arithmetic::apply<op>(T{}, T{}));
  constexpr bool reads_x = op != Opcode::second && op != Opcode::any && op != Opcode::pair;
  constexpr bool reads_y = op != Opcode::first && op != Opcode::pair;

  for (size_t k = 0; k < n; ++k) {
    const T left = reads_x ? static_cast<const T*>(x)[k] : T{};
    const T right = reads_y ? static_cast<const T*>(y)[k] : T{};
    static_cast<Result*>(z)[k] = arithmetic::apply<op>(left, right);
  }
}

}  // namespace tessera
