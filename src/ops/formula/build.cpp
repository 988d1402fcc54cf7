#include "ops/formula/pass.hpp"
#include "ops/formula/results.hpp"
#include "ops/selection.hpp"
#include "runtime/counters.hpp"

namespace tessera {
namespace {

// The result's values at the domain's positions, if they need not be worked out.
ValuesPtr known_values(const Pass& pass) {
  const Step* step = &pass.result();
  if (step->constant) return iso_values(*step->constant);

  while (step->kind == Step::Kind::where || step->kind == Step::Kind::unless) {
    step = &pass.formula()[step->a];
  }
  const auto* A = std::get_if<Matrix>(&step->detail);
  return A != nullptr && pass.is_aligned(*A->pattern) ? A->values : nullptr;
}

// Either array may be null.
void store(const Pass& pass, Values* values, uint8_t* flags) {
  pass.run(pass.chunks(), values != nullptr, [&](size_t /*chunk*/, Range positions, Lanes lanes) {
    const size_t n = positions.size();
    if (values != nullptr)
      std::memmove(values->at(positions.begin), lanes.values, n * values->type->size);
    if (flags == nullptr) return;

    if (lanes.present != nullptr) {
      std::memcpy(flags + positions.begin, lanes.present, n);
    } else {
      std::memset(flags + positions.begin, 1, n);
    }
  });
}

Matrix build(const Pass& pass) {
  const PatternPtr& domain = pass.domain();
  const ValuesPtr known = known_values(pass);
  if (known && pass.fills_domain()) return {domain, known};

  const auto values = known ? nullptr : share<Values>(pass.result().type, domain->positions());
  Buffer<uint8_t> flags;
  if (!pass.fills_domain()) flags = Buffer<uint8_t>(domain->positions());
  store(pass, values.get(), flags.data());
  if (pass.fills_domain()) return {domain, values};

  if (domain->is_dense()) {
    const Index entries = count_flags(flags);
    return {bitmap_pattern(domain->shape(), std::move(flags), entries), known ? known : values};
  }

  const Selection selection(domain, flags);
  flags = {};
  if (known) return selection.of({domain, known});

  selection.compact_in_place(*values);
  return {selection.pattern(), values};
}

// Nothing may fail after the first write, so the pattern must be final.
const Matrix* find_spare(const Pass& pass, Layouts allowed, const List<Matrix>& spare) {
  const Pattern& domain = *pass.domain();
  if (!pass.fills_domain() || best_layout(domain, allowed) != domain.layout) return nullptr;

  for (const Matrix& A : spare) {
    const bool fits =
        A.type() == pass.result().type && A.pattern->positions() == domain.positions();
    if (fits && pass.may_overwrite(*A.values)) return known_values(pass) ? nullptr : &A;
  }
  return nullptr;
}

}  // namespace

Matrix build(const Formula& formula, Term result) {
  const Step& step = formula[result];
  if (step.is_empty()) return empty_matrix(step.type, formula.shape().nrows, formula.shape().ncols);
  if (step.kind == Step::Kind::leaf) return std::get<Matrix>(step.detail);
  return build(Pass(formula, result));
}

Matrix build(const Formula& formula, Term result, Layouts allowed, const List<Matrix>& spare) {
  const Step& step = formula[result];
  if (step.is_empty() || step.kind == Step::Kind::leaf)
    return conform(build(formula, result), allowed);

  const Pass pass(formula, result);
  const Matrix* donor = find_spare(pass, allowed, spare);
  if (donor == nullptr) return conform(build(pass), allowed);

  auto& values = const_cast<Values&>(*donor->values);
  values.forget_derived();
  store(pass, &values, nullptr);
  count(Counter::overwrites);
  return {pass.domain(), donor->values};
}

}  // namespace tessera
