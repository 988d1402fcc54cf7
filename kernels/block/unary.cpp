#include "kernels/block/unary.hpp"

#include <utility>

#include "algebra/arithmetic.hpp"
#include "kernels/block/direct.hpp"
#include "kernels/block/items.hpp"
#include "kernels/block/math_loops.hpp"
#include "runtime/flags.hpp"

namespace tessera {
namespace {

using arithmetic::Integer;

template <class T>
T negative(T x) {
  if constexpr (std::is_integral_v<T>) {
    return arithmetic::minus<T>(0, x);
  } else {
    return -x;
  }
}

template <class T>
auto magnitude(T x) {
  if constexpr (std::is_unsigned_v<T>) {
    return x;
  } else if constexpr (Integer<T>) {
    return x < 0 ? negative(x) : x;
  } else {
    return std::abs(x);
  }
}

template <UnaryOpcode op, class T>
auto apply(T x) {
  if constexpr (op == UnaryOpcode::one) {
    return T(1);
  } else if constexpr (op == UnaryOpcode::ainv) {
    return negative(x);
  } else if constexpr (op == UnaryOpcode::minv) {
    return arithmetic::divide(T(1), x);
  } else if constexpr (op == UnaryOpcode::abs) {
    return magnitude(x);
  } else if constexpr (op == UnaryOpcode::lnot) {
    return T(x == T(0) ? 1 : 0);
  } else if constexpr (op == UnaryOpcode::bnot && Integer<T>) {
    return static_cast<T>(~x);
  } else {
    return x;
  }
}

template <UnaryOpcode op, class T>
void map_loop(void* z, const void* x, size_t n) {
  using Result = decltype(apply<op>(T{}));
  for (size_t k = 0; k < n; ++k) {
    const T operand = op != UnaryOpcode::one ? static_cast<const T*>(x)[k] : T{};
    static_cast<Result*>(z)[k] = apply<op>(operand);
  }
}

template <size_t... cell>
constexpr auto make_table(std::index_sequence<cell...> /*cells*/) {
  return std::array{&map_loop<static_cast<UnaryOpcode>(cell / builtin_type_count),
                              BuiltinType<cell % builtin_type_count>>...};
}

constexpr size_t plain_opcodes = static_cast<size_t>(UnaryOpcode::sqrt);
constexpr auto table = make_table(std::make_index_sequence<plain_opcodes * builtin_type_count>());

}  // namespace

void map(const UnaryOp& op, void* z, const void* x, size_t n, const uint8_t* present) {
  if (op.code < UnaryOpcode::sqrt) {
    const size_t row = static_cast<size_t>(op.code) * builtin_type_count;
    return table[row + static_cast<size_t>(op.x->code)](z, x, n);
  }
  if (!op.is_user()) return math_loop(op.code, op.x)(z, x, n);

  if (try_compiled(op.compiled, block_of(z, x, nullptr, n, present))) return;

  const auto call = [=, function = op.function, z_size = op.z->size, x_size = op.x->size](
                        size_t k) { function(item_at(z, k, z_size), item_at(x, k, x_size)); };
  for_each_flagged(present, 0, n, call);
}

}  // namespace tessera
