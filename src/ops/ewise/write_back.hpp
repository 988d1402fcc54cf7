#pragma once

#include <optional>

#include "ops/ewise/mask.hpp"
#include "storage/layouts.hpp"

namespace tessera {

// The part of C<M> = accum(C, T) that every operation shares.
struct WriteBack {
  const Type* type;  // of C
  Shape shape;
  Layouts layouts = {};
  std::optional<BinaryOp> accum = {};
  MaskRule mask = {};
  bool replace = false;

  // An assign may be for a part of C. T lies in the region, and the region in the scope.
  std::optional<Region> region = {};  // where T stands in for C's entries, or for their absence
  std::optional<Region> scope = {};   // where `replace` clears what the mask forbids

  bool reads_old_value(bool has_mask) const { return accum || region || (has_mask && !replace); }
};

struct Computed {
  Term T;
  bool is_masked = false;     // it has no entry that the mask forbids
  bool fills_region = false;  // it has an entry at every place of the region
};

// C's new value. `old` is none if C has no entries, or if its old value does not matter.
Term write_back(Formula& formula, const WriteBack& how, std::optional<Term> old,
                const MaskTerm& mask, Computed computed);

}  // namespace tessera
