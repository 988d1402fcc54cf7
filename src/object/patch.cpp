#include "object/patch.hpp"

#include "ops/ewise/results.hpp"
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

// Until a pending output has been computed, its size is only a guess.
std::optional<Index> budget_once_computed(Collection& output, Index writes) {
  if (!output.has_updates()) output.value();
  if (!forced_number(Setting::patch)) output.expect_writes(writes);
  return budget_for(output);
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

// Whether the write leaves alone every place at which T has no entry.
bool only_adds(const Work& work) {
  const auto* fill = std::get_if<Fill>(&work.operation.computation);
  return work.operation.write_back.accum || (fill != nullptr && fill->value);
}

// At most how many places can change, if some input or a region names them within a budget.
std::optional<Index> few_places(const Work& work, Index budget) {
  const WriteBack& how = work.operation.write_back;
  const Arguments<Input>& in = work.inputs;
  const auto within = [&](Index n) { return n <= budget ? std::optional(n) : std::nullopt; };
  const auto entries_of = [&](const std::optional<Input>& input) {
    const NodePtr& node = input->node;
    const bool is_known = node->is_ready() || node->is_pending_product() ||
                          node->weight() <= budget / threshold::object::small_part || how.region;
    return is_known ? within(node->value().entries()) : std::nullopt;
  };

  if (const auto n = in.mask && !how.mask.complement ? entries_of(in.mask) : std::nullopt) return n;
  const bool adds_input =
      how.accum && (follows_input(work.operation) || work.operation.is<Assign>());
  if (const auto n = adds_input ? entries_of(in.A) : std::nullopt) return n;
  if (const auto n = how.region ? within(how.region->shape().places()) : std::nullopt) return n;

  const auto* combine = std::get_if<Combine>(&work.operation.computation);
  if (!how.accum || combine == nullptr) return std::nullopt;

  const auto a = entries_of(in.A);
  if (combine->coverage == Coverage::both) return a ? a : entries_of(in.B);

  const auto b = a ? entries_of(in.B) : std::nullopt;
  return b ? std::optional(*a + *b) : std::nullopt;
}

// Whether it can be told as a batch without a look at the old entries.
bool is_blind(const Work& work) {
  const WriteBack& how = work.operation.write_back;
  if (how.replace && work.inputs.mask) return false;
  if (!how.accum) return true;

  // T is cast to the output's type before it is joined.
  const BinaryOp& accum = *how.accum;
  return !accum.is_user() && accum.is_closed_on(how.type);
}

WriteBatch blind_batch(const Work& work) {
  const WriteBack& how = work.operation.write_back;
  WriteBack plain{.type = how.type,
                  .shape = how.shape,
                  .layouts = Layouts::unconverted(),
                  .mask = how.mask,
                  .region = how.region};
  WriteBatch batch{
      run({{work.operation.computation, plain}, work.inputs}, Afterwards::kept), {}, how.accum};
  if (only_adds(work)) return batch;

  plain.type = type_of<bool>();
  const Matrix written =
      run({{Fill{Value::of(true)}, plain}, {{}, {}, work.inputs.mask, {}}}, Afterwards::kept);
  if (written.entries() > batch.set.entries()) batch.removed = written.pattern;
  return batch;
}

void note_patch(const Work& work, const WriteBatch& batch, const char* where) {
  count(Counter::patches);
  explain("queue: the %s ran at once, and wrote its %zu entries %s", work.operation.name(),
          size_t{batch.size()}, where);
}

// The places of a pattern at which a matrix has no entry.
PatternPtr beside(const PatternPtr& pattern, const Matrix& A) {
  Formula formula(A.shape());
  const Term all = formula.leaf(structure_of(pattern));
  return build(formula, formula.unless(all, formula.leaf(A))).pattern;
}

// The steps of a search, and the batches of a stream.
bool try_blindly(Collection& output, Work& work, Index budget) {
  const WriteBack& how = work.operation.write_back;
  const Index places = how.shape.places();
  if (!is_blind(work)) return false;

  // A dense array takes far more writes in place. A pending output is left to be fused, unless that
  // would be a long pass for a short write.
  const NodePtr& node = output.node();
  const auto logged_at_most = [&](Index usual) {
    const bool is_batch = work.operation.is<Copy>() && !work.inputs.mask;
    return is_batch && !forced_number(Setting::patch) ? output.largest_batch() : usual;
  };
  Index reach = logged_at_most(budget);
  if (!node || !node->is_ready()) {
    if (output.weight() >= places / threshold::object::small_part)
      reach = places / threshold::object::small_part;
  } else if (node->value().pattern->is_dense() || how.shape.nrows == 1) {
    const bool searches = !how.accum && work.inputs.mask && work.inputs.A &&
                          work.inputs.mask->node != work.inputs.A->node;
    reach = std::max(budget, places / (searches ? threshold::patch::sparsest_searched
                                                : threshold::patch::sparsest_unscattered));
  }

  const std::optional<Index> writes = few_places(work, reach);
  const std::optional<Index> known = writes ? budget_once_computed(output, *writes) : std::nullopt;
  if (!known) return false;
  const Index logged = logged_at_most(*known);

  // A region has many more places than old entries, which are better looked up.
  const bool is_dense = output.node()->value().pattern->is_dense();
  const bool names_places = only_adds(work) || (work.inputs.mask && !how.mask.complement);
  if (!is_dense && (*writes > logged || !names_places)) return false;

  WriteBatch batch = blind_batch(work);
  if (output.try_in_place(batch)) {
    note_patch(work, batch, "in place");
    return true;
  }

  if (batch.size() > 2 * logged) {
    // The work so far is not done again.
    work.operation.computation.emplace<Copy>();
    work.inputs = {Input{share<Node>(owned(batch.set))}, {}, work.inputs.mask, {}};
    return false;
  }

  if (batch.removed) batch.removed = beside(batch.removed, batch.set);
  output.log(batch);
  note_patch(work, batch, "to the log");
  return true;
}

// The output's entries at all the places that can change, and perhaps at a few more.
std::optional<Matrix> part_in_reach(Collection& output, const Work& work, Index guess) {
  if (!small_cover(work, guess) && !small_assign(work, guess)) return std::nullopt;

  const std::optional<Index> budget = budget_once_computed(output, 0);
  if (!budget) return std::nullopt;

  if (const Input* cover = small_cover(work, *budget)) {
    return output.entries_at({cover->node->value(), cover->transposed});
  }

  const Region* region = small_assign(work, *budget);
  if (region == nullptr) return std::nullopt;

  // A pass that only reads is faster than a search at each of many places.
  const bool is_thin = region->columns.size() <= std::min(output.stored_shape().ncols, *budget) /
                                                     threshold::object::small_part;
  if (is_thin && region->rows.size() > *budget / threshold::patch::searches_per_pass)
    return output.entries_within(*region);
  return output.entries_around(*region, *budget);
}

// A block of rows needs no copy, if only their numbers change on the way. Where the output has no
// entries to give way, it is logged whatever its size.
bool try_to_log_rows(Collection& output, const Work& work) {
  const WriteBack& how = work.operation.write_back;
  const auto* lists = std::get_if<Assign>(&work.operation.computation);
  if (lists == nullptr || how.accum || !how.region || work.inputs.mask || work.inputs.A->transposed)
    return false;

  const auto& [rows, columns] = *lists;
  if (!rows.indices.is_range() || !rows.last_ordinals.is_identity() ||
      rows.indices.size() == how.shape.nrows || !columns.indices.is_identity() ||
      !columns.last_ordinals.is_identity())
    return false;

  if (!output.has_updates()) output.value();
  if (!output.is_known_empty_in(*how.region)) return false;

  const Matrix& A = work.inputs.A->node->value();
  if (A.type() != output.type()) return false;

  const WriteBatch batch{.set = A, .first_row = rows.indices[0]};
  output.log(batch);
  note_patch(work, batch, "to the log");
  return true;
}

// Any write-back runs on the old entries in its reach, and the result takes their place.
bool try_on_part(Collection& output, Work& work, Index budget) {
  const std::optional<Matrix> before = part_in_reach(output, work, budget);
  if (!before) return false;

  work.operation.write_back.layouts = {GxB_SPARSE | GxB_HYPERSPARSE};
  if (before->entries() > 0) work.inputs.old = Input{share<Node>(*before)};
  WriteBatch batch{run(work, Afterwards::kept)};

  // The output may have been an input too.
  work.inputs = {};
  if (before->entries() > 0) batch.removed = beside(before->pattern, batch.set);

  const bool is_in_place = output.try_in_place(batch);
  if (!is_in_place) output.log(batch);
  note_patch(work, batch, is_in_place ? "in place" : "to the log");
  return true;
}

}  // namespace

bool try_to_patch(Collection& output, Work& work) {
  const std::optional<Index> budget = budget_for(output);
  if (!budget) return false;

  compute_small_product(output, work);
  return try_to_log_rows(output, work) || try_blindly(output, work, *budget) ||
         try_on_part(output, work, *budget);
}

}  // namespace tessera
