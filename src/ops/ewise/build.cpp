#include "ops/ewise/pass.hpp"
#include "ops/ewise/results.hpp"
#include "ops/ewise/selection.hpp"
#include "plan/thresholds/ewise.hpp"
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

enum class Array { fresh, reused };

// Calls note(positions, flags) for each block. The values may be null.
template <class Note>
void store(const Pass& pass, Values* values, const Note& note, Array array = Array::fresh) {
  const auto take = [&](size_t /*chunk*/, Range positions, Lanes lanes) {
    if (values != nullptr && lanes.values != values->at(positions.begin))
      std::memcpy(values->at(positions.begin), lanes.values, positions.size() * values->type->size);
    note(positions, lanes.present);
  };

  // A built-in operator reads each lane before it writes it, so it can work in place.
  const bool is_direct = array == Array::fresh || pass.result().kind == Step::Kind::binary;
  pass.run(pass.chunks(), values != nullptr, take, is_direct ? values : nullptr);
}

void store_values(const Pass& pass, Values& values, Array array) {
  store(
      pass, &values, [](Range /*positions*/, const uint8_t* /*present*/) {}, array);
}

void copy_flags(uint8_t* to, const uint8_t* present, size_t n) {
  if (present != nullptr) {
    std::memcpy(to, present, n);
  } else {
    std::memset(to, 1, n);
  }
}

// Unless that would repeat a test of values.
bool finds_entries_first(const Pass& pass) {
  if (pass.result().type->size < threshold::formula::smallest_placed_value) return false;

  for (Term term = 0; term < pass.formula().size(); ++term) {
    if (pass.formula()[term].kind == Step::Kind::truth) return false;
  }
  return true;
}

Matrix build_compressed(const Pass& pass, const ValuesPtr& known) {
  const Type* type = pass.result().type;
  const bool is_one_pass = !known && !finds_entries_first(pass);
  auto values = is_one_pass ? share<Values>(type, pass.domain()->positions()) : nullptr;

  Selection selection(pass.domain());
  store(pass, values.get(), [&](Range positions, const uint8_t* present) {
    uint8_t flags[block_size];
    copy_flags(flags, present, positions.size());
    selection.set(positions, flags);
  });
  selection.close();
  if (known) return selection.of({pass.domain(), known});

  if (is_one_pass) {
    selection.compact_in_place(*values);
  } else {
    values = share<Values>(type, selection.kept());
    pass.run(pass.chunks(), true, [&](size_t /*chunk*/, Range positions, Lanes lanes) {
      selection.place(positions, *values, lanes.values);
    });
  }
  return {selection.pattern(), values};
}

Matrix build(const Pass& pass) {
  const PatternPtr& domain = pass.domain();
  const ValuesPtr known = known_values(pass);
  if (known && pass.fills_domain()) return {domain, known};
  if (!pass.fills_domain() && !domain->is_dense()) return build_compressed(pass, known);

  const auto values = known ? nullptr : share<Values>(pass.result().type, domain->positions());
  if (pass.fills_domain()) {
    store_values(pass, *values, Array::fresh);
    return {domain, values};
  }

  Buffer<uint8_t> flags(domain->positions());
  store(pass, values.get(), [&](Range positions, const uint8_t* present) {
    copy_flags(&flags[positions.begin], present, positions.size());
  });
  const Index entries = count_flags(flags);
  return {bitmap_pattern(domain->shape(), std::move(flags), entries), known ? known : values};
}

// Nothing may fail after the first write, so the pattern must be final.
const Sole<Values>* find_spare(const Pass& pass, Layouts allowed, const Spares& spare) {
  const Pattern& domain = *pass.domain();
  if (!pass.fills_domain() || best_layout(domain, allowed) != domain.layout) return nullptr;

  for (const auto& [values, positions] : spare) {
    const bool fits = values->type == pass.result().type && positions == domain.positions();
    if (fits && pass.may_overwrite(*values)) return known_values(pass) ? nullptr : &values;
  }
  return nullptr;
}

// If it takes no pass.
std::optional<Matrix> known_result(const Formula& formula, Term result) {
  const Step& step = formula[result];
  if (step.is_empty()) return empty_matrix(step.type, formula.shape().nrows, formula.shape().ncols);
  if (step.kind == Step::Kind::leaf) return std::get<Matrix>(step.detail);

  PatternPtr pattern =
      step.constant && step.fills_support ? formula.sole_pattern(step.support) : nullptr;
  if (!pattern) return std::nullopt;
  return Matrix{std::move(pattern), iso_values(*step.constant)};
}

}  // namespace

Matrix build(const Formula& formula, Term result) {
  if (auto known = known_result(formula, result)) return *std::move(known);
  return build(Pass(formula, result));
}

Matrix build(const Formula& formula, Term result, Layouts allowed, const Spares& spare) {
  if (const auto known = known_result(formula, result)) return conform(*known, allowed);

  const Pass pass(formula, result);
  const Sole<Values>* donor = find_spare(pass, allowed, spare);
  if (donor == nullptr) return conform(build(pass), allowed);

  store_values(pass, donor->write(), Array::reused);
  count(Counter::overwrites);
  return {pass.domain(), donor->shared()};
}

}  // namespace tessera
