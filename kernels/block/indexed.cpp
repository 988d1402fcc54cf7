#include "kernels/block/indexed.hpp"

#include <algorithm>
#include <utility>

#include "kernels/block/binary.hpp"
#include "kernels/block/cast.hpp"
#include "kernels/block/direct.hpp"
#include "kernels/block/items.hpp"
#include "runtime/flags.hpp"

namespace tessera {
namespace {

// Indices are below 2^60, so their differences fit. Sums with the scalar wrap.
template <IndexOpcode code>
int64_t at_position(int64_t i, int64_t j, int64_t y) {
  using enum IndexOpcode;
  const auto plus_y = [y](int64_t index) {
    return static_cast<int64_t>(static_cast<uint64_t>(index) + static_cast<uint64_t>(y));
  };

  switch (code) {
    case rowindex: return plus_y(i);
    case colindex: return plus_y(j);
    case diagindex: return plus_y(j - i);
    case tril: return j - i <= y;
    case triu: return j - i >= y;
    case diag: return j - i == y;
    case offdiag: return j - i != y;
    case colle: return j <= y;
    case colgt: return j > y;
    case rowle: return i <= y;
    default: return i > y;
  }
}

template <IndexOpcode code>
void position_loop(int64_t* z, const Index* rows, const Index* columns, int64_t y, size_t n) {
  for (size_t k = 0; k < n; ++k) {
    z[k] = at_position<code>(static_cast<int64_t>(rows[k]), static_cast<int64_t>(columns[k]), y);
  }
}

template <size_t... code>
constexpr auto make_position_loops(std::index_sequence<code...> /*codes*/) {
  return std::array{&position_loop<static_cast<IndexOpcode>(code)>...};
}

constexpr size_t first_valued = static_cast<size_t>(IndexOpcode::valueeq);
constexpr auto position_loops = make_position_loops(std::make_index_sequence<first_valued>());

}  // namespace

void map(const IndexOp& op, void* z, const void* x, const Index* rows, const Index* columns,
         const Value& y, size_t n, const uint8_t* present) {
  if (op.transposed) std::swap(rows, columns);
  const auto code = static_cast<size_t>(op.code);

  if (op.is_user()) {
    GB_Block block = block_of(z, x, y.data(), n, present);
    block.rows = rows;
    block.columns = columns;
    if (try_compiled(op.compiled, block)) return;

    for_each_flagged(present, 0, n, [&](size_t k) {
      op.function(item_at(z, k, op.z->size), item_at(x, k, op.x->size), rows[k], columns[k],
                  block.y);
    });
  } else if (op.reads_position()) {
    int64_t scalar = 0;
    cast(&scalar, type_of<int64_t>(), y.data(), y.type(), 1);

    int64_t results[block_size];
    position_loops[code](results, rows, columns, scalar, n);
    cast(z, op.z, results, type_of<int64_t>(), n);
  } else {
    Block scalars(op.y);
    fill(scalars.data(), y.data(), op.y->size, n);

    const size_t comparison = static_cast<size_t>(Opcode::eq) + code - first_valued;
    map(builtin_op(static_cast<Opcode>(comparison), op.y->code), z, x, scalars.data(), n);
  }
}

}  // namespace tessera
