#include "ops/multiply/operands/value_filter.hpp"

#include "kernels/block/indexed.hpp"
#include "ops/ewise/band.hpp"
#include "ops/ewise/results.hpp"
#include "runtime/off_stack.hpp"

namespace tessera {
namespace {

const void* cast_into(Block& room, const void* values, const Type* type, size_t n) {
  cast(room.data(), room.type(), values, type, n);
  return room.data();
}

}  // namespace

Term ValueFilter::applied_to(Formula& formula, Term entries) const {
  if (formula[entries].type == stored_as) return formula.select(test, entries);
  return formula.where(entries, formula.select(test, formula.cast(entries, stored_as)));
}

Matrix ValueFilter::applied_to(const Matrix& T) const {
  if (auto band = select_band(T, test)) return *std::move(band);

  Formula formula(T.shape());
  return build(formula, applied_to(formula, formula.leaf(T)));
}

void ValueFilter::apply(const void* values, const Type* type, uint8_t* flags, size_t n) const {
  const OffStack<Block> stored(stored_as);
  const OffStack<Block> operands(test.op.x);
  uint8_t passed[block_size];

  for (size_t done = 0; done < n; done += block_size) {
    const size_t now = std::min(block_size, n - done);
    const void* block = item_at(values, done, type->size);
    if (stored_as != type) block = cast_into(*stored, block, type, now);
    if (test.op.x != stored_as) block = cast_into(*operands, block, stored_as, now);

    map(test.op, passed, block, nullptr, nullptr, test.scalar, now);
    for (size_t k = 0; k < now; ++k) flags[done + k] &= passed[k];
  }
}

}  // namespace tessera
