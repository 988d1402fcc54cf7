#include "object/capture.hpp"

#include "ops/multiply/spgemm/symbolic.hpp"
#include "plan/thresholds/object.hpp"
#include "storage/transpose.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

Input whole(const Source& X) {
  return {X.object->snapshot(), X.transposed};
}

View view_of(const Input& X) {
  return {X.node->value(), X.transposed};
}

// The most places at which it is worth reading piecemeal.
Index budget_of(const Source& X) {
  return X.object->weight() / threshold::object::small_part;
}

Input around(const Source& X, const Region& region) {
  return {X.object->snapshot_around(X.transposed ? region.flipped() : region), X.transposed};
}

Input at_entries_of(const Source& X, const View& places) {
  if (places.matrix.pattern->positions() > budget_of(X)) return whole(X);
  return {share<Node>(X.object->entries_at(X.transposed ? places.flipped() : places)),
          X.transposed};
}

// Elsewhere the mask would decide only which old entries go, and here that does not depend on it.
bool mask_matters_only_at_result(const WriteBack& how) {
  return how.accum ? !how.replace : how.replace && !how.region;
}

Arguments<Input> capture_for_product(const WriteBack& how, const Arguments<Source>& sources) {
  Arguments<Input> inputs;
  const Input& A = inputs.A.emplace(whole(*sources.A));
  const auto is_small_beside = [&](const Source& X) {
    return X.object->has_updates() && view_of(A).matrix.entries() <= budget_of(X);
  };

  // The product reads the rows of B in which A has columns.
  const Input& B = inputs.B.emplace(
      is_small_beside(*sources.B)
          ? around(*sources.B, {used_columns(view_of(A)), IndexList::range(0, how.shape.ncols)})
          : whole(*sources.B));
  if (!sources.mask) return inputs;

  const Source& mask = *sources.mask;
  if (mask_matters_only_at_result(how) && is_small_beside(mask) && !B.transposed) {
    const CompressedPattern left(by_rows(view_of(A)).pattern);
    const PatternPtr& right = B.node->value().pattern;

    if (!right->is_dense() && count_terms(*left, *right, {0, left->entries()}) <= budget_of(mask)) {
      inputs.mask =
          at_entries_of(mask, {structure_of(symbolic_phase(left, CompressedPattern(right)))});
    }
  }
  if (!inputs.mask) inputs.mask = whole(mask);
  return inputs;
}

// The smallest source whose entries include every place where something is written.
const Source* smallest_cover(const Operation& operation, const Arguments<Source>& sources) {
  const Source* cover = nullptr;
  const auto consider = [&](const std::optional<Source>& X) {
    if (X && (cover == nullptr || X->object->weight() < cover->object->weight())) cover = &*X;
  };

  if (!operation.write_back.mask.complement) consider(sources.mask);

  const auto* combine = std::get_if<Combine>(&operation.computation);
  if (combine == nullptr || combine->coverage == Coverage::both) {
    consider(sources.A);
    consider(sources.B);
  }
  return cover;
}

}  // namespace

Arguments<Input> capture(const Operation& operation, const Arguments<Source>& sources) {
  if (operation.is<Multiply>()) return capture_for_product(operation.write_back, sources);

  const auto part_of = [&](const Source& X, bool is_mask) {
    if (!X.object->has_updates()) return whole(X);

    const auto* lists = std::get_if<Extract>(&operation.computation);
    if (lists != nullptr && !is_mask) {
      const Region region{lists->rows.sorted().indices, lists->columns.sorted().indices};
      return around(X, region);
    }

    if (!operation.is_elementwise() ||
        (is_mask && !mask_matters_only_at_result(operation.write_back)))
      return whole(X);

    const Source* cover = smallest_cover(operation, sources);
    if (cover == nullptr || cover->object == X.object) return whole(X);
    return at_entries_of(X, view_of(whole(*cover)));
  };

  Arguments<Input> inputs;
  if (sources.A) inputs.A = part_of(*sources.A, false);
  if (sources.B) inputs.B = part_of(*sources.B, false);
  if (sources.mask) inputs.mask = part_of(*sources.mask, true);
  return inputs;
}

}  // namespace tessera
