#include "ops/multiply/spmv/terms.hpp"

#include "storage/line_finder.hpp"

namespace tessera {

TermBlock::TermBlock(const VectorOperands& operands, const Values& values) : operands_(operands) {
  if (!operands.constant)
    adder_.emplace(operands.semiring, operands.loops, *operands.x.values, values);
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

void TermBlock::add_to(void* sums, uint8_t* present, const Index* slots) {
  if (!operands_.semiring.multiply.reads_position())
    return adder_->add(in_x, in_A, slots, size, sums, present);

  static constexpr Index only_row[block_size] = {};
  const Pattern& vector = *operands_.x.pattern;
  Index k[block_size];
  for (size_t t = 0; t < size; ++t) k[t] = vector.is_dense() ? in_x[t] : vector.columns[in_x[t]];

  const void* terms = adder_->multiply(in_x, {only_row, k}, in_A, {k, places}, size);
  adder_->add(terms, slots, size, sums, present);
}

}  // namespace tessera
