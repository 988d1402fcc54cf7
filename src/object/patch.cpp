#include "object/patch.hpp"

#include "object/scatter.hpp"
#include "plan/thresholds/object.hpp"
#include "queue/fusion.hpp"
#include "runtime/counters.hpp"
#include "runtime/explain.hpp"
#include "runtime/settings.hpp"

namespace tessera {
namespace {

// A pending product can be fused with little, and its size is not known until it has run.
bool is_within(const Input& input, Index budget) {
  if (input.node->weight() > budget && !input.node->is_pending_product()) return false;
  return input.node->value().pattern->positions() <= budget;
}

// Whether T has entries only where A has.
bool follows_input(const Operation& operation) {
  return operation.is_elementwise() && !operation.is<Combine>() && !operation.is<Fill>();
}

// An input whose entries are at all the places that can change, if there is a small one.
const Input* small_cover(const Work& work, Index budget) {
  const WriteBack& how = work.operation.write_back;
  const Arguments<Input>& in = work.inputs;
  if (how.replace && in.mask) return nullptr;

  if (in.mask && !how.mask.complement && is_within(*in.mask, budget)) return &*in.mask;
  if (how.accum && follows_input(work.operation) && is_within(*in.A, budget)) return &*in.A;
  return nullptr;
}

// The region of an assign that holds all the places that can change, if little is written there.
const Region* small_assign(const Work& work, Index budget) {
  const WriteBack& how = work.operation.write_back;
  const std::optional<Region>& reach = how.replace && work.inputs.mask ? how.scope : how.region;
  if (!reach) return nullptr;

  const auto* fill = std::get_if<Fill>(&work.operation.computation);
  if (fill == nullptr) return is_within(*work.inputs.A, budget) ? &*reach : nullptr;
  return !fill->value || reach->shape().places() <= budget ? &*reach : nullptr;
}

// The most places that a patch may touch; none if there is to be no patch.
std::optional<Index> budget_for(Collection& output) {
  if (const auto when = forced<When>(Setting::patch)) {
    return when == When::always ? std::optional(threshold::patch::largest_forced) : std::nullopt;
  }

  const Index size = output.weight();
  return size >= threshold::patch::smallest_patched
             ? std::optional(size / threshold::object::small_part)
             : std::nullopt;
}

// The output's entries at all the places that can change, and perhaps at a few more.
std::optional<Matrix> part_in_reach(Collection& output, const Work& work) {
  auto budget = budget_for(output);
  if (!budget || (!small_cover(work, *budget) && !small_assign(work, *budget))) return std::nullopt;

  // Until a pending output has been computed, its size is only a guess.
  output.entries();
  if (!forced_number(Setting::patch)) output.expect_patches();
  budget = budget_for(output);
  if (!budget) return std::nullopt;

  if (const Input* cover = small_cover(work, *budget)) {
    return output.entries_at({cover->node->value(), cover->transposed});
  }

  const Region* region = small_assign(work, *budget);
  return region != nullptr ? output.entries_around(*region, *budget) : std::nullopt;
}

// What a product with a small vector adds to its output is likely to be small too. So it is
// computed first, and the work becomes that of accumulating it.
void compute_small_product(Collection& output, Work& work) {
  const auto* multiply = std::get_if<Multiply>(&work.operation.computation);
  const WriteBack& how = work.operation.write_back;
  if (multiply == nullptr || !how.accum || how.shape.nrows != 1) return;

  const auto budget = budget_for(output);
  if (!budget || (how.replace && work.inputs.mask) || !is_within(*work.inputs.A, *budget)) return;

  const WriteBack plain{.type = multiply->semiring.add.z, .shape = how.shape, .mask = how.mask};
  const Matrix T = run({{*multiply, plain}, work.inputs}, Afterwards::kept);
  work.inputs = {Input{share<Node>(owned(T))}, {}, {}, {}};
  work.operation.computation.emplace<Copy>();
  work.operation.write_back.mask = {};
  work.operation.write_back.replace = false;
}

// Whether every place that can change is among a few, which some input or a region names.
bool writes_few_places(const Work& work, Index budget) {
  const WriteBack& how = work.operation.write_back;
  const Arguments<Input>& in = work.inputs;
  const auto has_few = [&](const std::optional<Input>& input) {
    const NodePtr& node = input->node;
    const bool is_known = node->is_ready() || node->is_pending_product() ||
                          node->weight() <= budget / threshold::object::small_part || how.region;
    return is_known && node->value().entries() <= budget;
  };

  if (in.mask && !how.mask.complement && has_few(in.mask)) return true;
  if (how.region && how.region->shape().places() <= budget) return true;
  if (!how.accum || !work.operation.is_elementwise() || work.operation.is<Fill>()) return false;

  const auto* combine = std::get_if<Combine>(&work.operation.computation);
  if (combine == nullptr) return has_few(in.A);
  if (combine->coverage == Coverage::both) return has_few(in.A) || has_few(in.B);
  return has_few(in.A) && has_few(in.B);
}

bool can_scatter(const Work& work) {
  const WriteBack& how = work.operation.write_back;
  if ((how.replace && work.inputs.mask) || how.type->code == TypeCode::user) return false;
  if (!how.accum) return true;

  const BinaryOp& accum = *how.accum;
  return !accum.is_user() && accum.x == how.type && accum.y == how.type && accum.z == how.type;
}

// Where a write without an accumulator takes the old entries away.
PatternPtr places_written(const Work& work, const WriteBack& plain) {
  WriteBack how = plain;
  how.type = type_of<bool>();
  return run({{Fill{Value::of(true)}, how}, {{}, {}, work.inputs.mask, {}}}, Afterwards::kept)
      .pattern;
}

// The steps of a search: a write at few places of dense arrays.
bool try_to_scatter(Collection& output, Work& work) {
  const WriteBack& how = work.operation.write_back;
  const Index places = how.shape.places();
  if (!can_scatter(work) || !budget_for(output)) return false;

  // A pending output is left to be fused, unless that would be a long pass for a short write.
  const bool is_ready = output.node()->is_ready();
  if (is_ready && !output.node()->value().pattern->is_dense() && how.shape.nrows > 1) return false;
  if (!is_ready && output.weight() < places / threshold::object::small_part) return false;
  if (!writes_few_places(work, places / (is_ready ? threshold::patch::sparsest_unscattered
                                                  : threshold::object::small_part)))
    return false;

  output.entries();
  if (!forced_number(Setting::patch)) output.expect_patches();
  const std::optional<SoleParts> own = output.own_dense_value();
  if (!own || (!own->values && how.accum)) return false;

  const WriteBack plain{.type = how.type,
                        .shape = how.shape,
                        .layouts = Layouts::unconverted(),
                        .mask = how.mask,
                        .region = how.region};
  const Matrix T = run({{work.operation.computation, plain}, work.inputs}, Afterwards::kept);

  const auto* fill = std::get_if<Fill>(&work.operation.computation);
  const bool only_adds = how.accum || (fill != nullptr && fill->value);
  const PatternPtr written = only_adds ? T.pattern : places_written(work, plain);
  const bool removes = written->entries() > T.entries();

  if ((removes && !own->pattern) || !can_hold(output.node()->value(), T)) {
    // The work so far is not done again.
    work.operation.computation.emplace<Copy>();
    work.inputs = {Input{share<Node>(owned(T))}, {}, work.inputs.mask, {}};
    return false;
  }

  if (removes) remove_from(*own->pattern, *written);
  scatter_into(*own, T, how.accum);
  count(Counter::patches);
  explain("queue: the %s ran at once, and wrote its %zu entries in place", work.operation.name(),
          size_t{T.entries()});
  return true;
}

// Calls visit(row, column, position) for each entry of a compressed pattern.
template <class Visitor>
void for_each_entry(const Pattern& pattern, const Visitor& visit) {
  pattern.for_each_row({0, pattern.entries()}, [&](Index row, Range entries) {
    for (Index p = entries.begin; p < entries.end; ++p) visit(row, pattern.columns[p], p);
  });
}

List<Change> differences(const Matrix& before, const Matrix& after) {
  List<Change> changes;
  changes.reserve(after.entries());

  for_each_entry(*after.pattern, [&](Index row, Index column, Index p) {
    const Index q = before.pattern->find(row, column);
    if (q == absent ||
        std::memcmp(before.values->at(q), after.values->at(p), after.type()->size) != 0) {
      changes.push_back({row, column, after.values->at(p)});
    }
  });

  for_each_entry(*before.pattern, [&](Index row, Index column, Index /*position*/) {
    if (after.pattern->find(row, column) == absent) changes.push_back({row, column, nullptr});
  });
  return changes;
}

}  // namespace

bool try_to_patch(Collection& output, Work& work) {
  compute_small_product(output, work);
  if (try_to_scatter(output, work)) return true;

  const std::optional<Matrix> before = part_in_reach(output, work);
  if (!before) return false;

  work.operation.write_back.layouts = {GxB_SPARSE | GxB_HYPERSPARSE};
  work.inputs.old = Input{share<Node>(*before)};
  const Matrix after = run(work, Afterwards::kept);

  // The output may have been an input too.
  work.inputs = {};
  const List<Change> changes = differences(*before, after);
  output.change(changes.data(), changes.size());

  count(Counter::patches);
  explain("queue: the %s ran at once, and wrote only the %zu places that it changes",
          work.operation.name(), changes.size());
  return true;
}

}  // namespace tessera
