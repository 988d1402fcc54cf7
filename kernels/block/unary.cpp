#include "kernels/block/unary.hpp"

#include <utility>

#include "kernels/block/direct.hpp"
#include "kernels/block/items.hpp"
#include "kernels/block/math_loops.hpp"
#include "kernels/ewise/map_loop.hpp"
#include "kernels/kernel_set.hpp"
#include "runtime/flags.hpp"

namespace tessera {
namespace {

template <size_t... cell>
constexpr auto make_table(std::index_sequence<cell...> /*cells*/) {
  return std::array{&unary_loop<static_cast<UnaryOpcode>(cell / builtin_type_count),
                                BuiltinType<cell % builtin_type_count>>...};
}

constexpr size_t plain_opcodes = static_cast<size_t>(UnaryOpcode::sqrt);
constexpr auto table = make_table(std::make_index_sequence<plain_opcodes * builtin_type_count>());

}  // namespace

void map(const UnaryOp& op, void* z, const void* x, size_t n, const uint8_t* present) {
  if (is_usual(op.code) && is_usual(op.x->code))
    return usual_loops().unary[usual_index(op.code)][usual_index(op.x->code)](z, x, n);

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
