#include "ops/ewise/write_back.hpp"

#include "ops/ewise/results.hpp"

namespace tessera {

Term write_back(Formula& formula, const WriteBack& how, std::optional<Term> old,
                const MaskTerm& mask, Computed computed) {
  Term written = computed.is_masked ? computed.T : mask.allowed(formula, computed.T);
  if (!old) return formula.cast(written, how.type);
  if (formula.is_thin_beside(written, *old)) written = formula.leaf(build(formula, written));

  const auto places_of = [&](const std::optional<Region>& region) {
    return formula.fill(region.value_or(Region::whole(how.shape)), Value::of(true));
  };

  // Old entries go where T's absence is written, and where `replace` clears.
  Term survivors = *old;
  if (!how.accum && !computed.fills_region && !formula[computed.T].is_complete()) {
    survivors = formula.unless(survivors, mask.allowed(formula, places_of(how.region)));
  }
  if (how.replace && !mask.allows_all()) {
    survivors = how.scope ? formula.unless(survivors, mask.forbidden(formula, places_of(how.scope)))
                          : mask.allowed(formula, survivors);
  }

  if (how.accum) return formula.add(*how.accum, survivors, written, how.type);
  return formula.overlay(formula.cast(written, how.type), survivors);
}

}  // namespace tessera
