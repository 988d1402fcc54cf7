#pragma once

#include <optional>

#include "ops/ewise/formula.hpp"
#include "storage/mask_rule.hpp"

namespace tessera {

// A mask as a step of a formula. Without a step, it allows every place.
class MaskTerm {
 public:
  MaskTerm() = default;
  MaskTerm(Formula& formula, Term mask, MaskRule rule)
      : places_(rule.structural ? mask : formula.truth(mask)), complement_(rule.complement) {}

  bool allows_all() const { return !places_; }

  Term allowed(Formula& formula, Term x) const {
    if (!places_) return x;
    return complement_ ? formula.unless(x, *places_) : formula.where(x, *places_);
  }

  Term forbidden(Formula& formula, Term x) const {
    if (!places_) return formula.nothing(formula[x].type);
    return complement_ ? formula.where(x, *places_) : formula.unless(x, *places_);
  }

 private:
  std::optional<Term> places_;
  bool complement_ = false;
};

}  // namespace tessera
