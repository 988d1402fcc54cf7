#include "ops/multiply/spmv/terms.hpp"

#include "kernels/block/binary.hpp"
#include "storage/line_finder.hpp"

namespace tessera {

TermBlock::TermBlock(const VectorOperands& operands, const Values& values)
    : operands_(operands),
      x_(*operands.x.values, operands.semiring.multiply.x,
         !operands.constant && operands.semiring.multiply.reads_x()),
      a_(values, operands.semiring.multiply.y,
         !operands.constant && operands.semiring.multiply.reads_y()),
      terms_(operands.type()) {
  if (operands.mask && !operands.mask_rule.structural && operands.mask->entries() > 0)
    mask_.emplace(*operands.mask->values, type_of<bool>());
}

void TermBlock::find_in_mask(uint8_t* found) {
  const Pattern& mask = *operands_.mask->pattern;
  const size_t n = size;
  Index searched[block_size];

  if (mask.is_full()) {
    std::memset(found, 1, n);
  } else if (mask.is_dense()) {
    gather(found, mask.flags.data(), 1, places, n);
  } else {
    find_each(mask.columns, places, n, searched);
    for (size_t t = 0; t < n; ++t) {
      found[t] = searched[t] != absent;
      searched[t] = found[t] ? searched[t] : 0;
    }
  }
  if (!mask_) return;

  const auto* truths =
      static_cast<const uint8_t*>(mask_->at(mask.is_dense() ? places : searched, n));
  for (size_t t = 0; t < n; ++t) found[t] &= truths[t];
}

void TermBlock::apply_mask() {
  if (!operands_.mask) return;

  uint8_t found[block_size] = {};
  find_in_mask(found);

  const uint8_t unwanted = operands_.mask_rule.complement;
  const bool has_values = !operands_.constant;
  size_t kept = 0;
  for (size_t t = 0, n = size; t < n; ++t) {
    if (has_values) {
      in_x[kept] = in_x[t];
      in_A[kept] = in_A[t];
    }
    places[kept] = places[t];
    kept += found[t] ^ unwanted;
  }
  size = kept;
}

const void* TermBlock::multiply() {
  const BinaryOp& op = operands_.semiring.multiply;
  const void* x = x_.at(in_x, size);
  const void* a = a_.at(in_A, size);
  if (!op.reads_position()) {
    map(op, terms_.data(), x, a, size);
    return terms_.data();
  }

  static constexpr Index only_row[block_size] = {};
  const Pattern& vector = *operands_.x.pattern;
  Index k[block_size];
  for (size_t t = 0; t < size; ++t) k[t] = vector.is_dense() ? in_x[t] : vector.columns[in_x[t]];

  map(op, terms_.data(), x, {only_row, k}, a, {k, places}, size);
  return terms_.data();
}

}  // namespace tessera
