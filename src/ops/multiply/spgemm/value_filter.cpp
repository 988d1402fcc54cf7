#include "ops/multiply/spgemm/value_filter.hpp"

#include "kernels/block/indexed.hpp"
#include "runtime/off_stack.hpp"

namespace tessera {

void ValueFilter::apply(const void* values, const Type* type, uint8_t* flags, size_t n) const {
  const OffStack<Block> stored(stored_as);
  const OffStack<Block> operands(test.op.x);
  uint8_t passed[block_size];

  for (size_t done = 0; done < n; done += block_size) {
    const size_t now = std::min(block_size, n - done);
    cast(stored->data(), stored_as, item_at(values, done, type->size), type, now);
    cast(operands->data(), test.op.x, stored->data(), stored_as, now);
    map(test.op, passed, operands->data(), nullptr, nullptr, test.scalar, now);

    for (size_t k = 0; k < now; ++k) flags[done + k] &= passed[k];
  }
}

}  // namespace tessera
