#include "ops/write_back.hpp"

#include "ops/elementwise.hpp"
#include "storage/transpose.hpp"

namespace tessera {

Matrix write_back(const WriteBack& how, const std::optional<Matrix>& old, const Mask& mask,
                  Computed computed) {
  Matrix& T = computed.T;
  if (!old && (computed.is_masked || !mask.places)) return cast(T, how.type);
  if (!mask.places) return combine(*old, T, how.accum, Coverage::either, how.type);

  const PatternPtr places = by_rows(*mask.places).pattern;
  if (!computed.is_masked) T = restrict_to(T, *places, mask.complement);
  if (!old) return cast(T, how.type);

  // An old entry survives inside the mask only with an accumulator, and outside it only without
  // `replace`.
  Matrix survivors = *old;
  if (!how.accum) {
    survivors = restrict_to(*old, *places, !mask.complement);
  } else if (how.replace) {
    survivors = restrict_to(*old, *places, mask.complement);
  }
  return combine(survivors, T, how.accum, Coverage::either, how.type);
}

}  // namespace tessera
