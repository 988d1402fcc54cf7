// Reading a few entries of an object, without merging its updates.

#include <mutex>

#include "object/collection.hpp"
#include "ops/index/assign.hpp"
#include "ops/index/extract.hpp"
#include "plan/thresholds/object.hpp"
#include "storage/assembly.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

// Of a list that ascends.
Range span_of(const IndexList& list) {
  return list.size() > 0 ? Range{list[0], list[list.size() - 1] + 1} : Range{};
}

// The object may have outgrown its pattern.
Range lines_of(const Pattern& pattern, Range rows) {
  return pattern.lines_within(
      {std::min(rows.begin, pattern.nrows), std::min(rows.end, pattern.nrows)});
}

}  // namespace

// Or merges them, if that takes no longer.
void Collection::index_updates() {
  if (!updates_ || updates_->log.size() == 0) return;

  const Index merged =
      threshold::object::merge_start + base().pattern->positions() + updates_->size();
  if (updates_->is_due() || updates_->size() > threshold::object::most_indexed ||
      updates_->log.size() > merged / threshold::object::entries_per_indexed)
    return merge_updates();

  updates_->index_log(base(), is_unshared(node_));
  if (updates_->size() == 0 && base().shape() == stored_shape()) drop_updates();
}

Index Collection::entries() {
  const State now = state();
  if (now == State::settled) return node_->ready_value().entries();
  if (now != State::unsettled) return now == State::empty ? 0 : 1;

  const std::lock_guard guard(lock_);
  index_updates();
  const Index entries = updates_ ? updates_->entries(base()) : node_->entries();
  note_if_settled();
  return entries;
}

bool Collection::get(Index row, Index column, void* value, const Type* type) {
  const void* found = nullptr;
  std::unique_lock guard(lock_, std::defer_lock);

  if (!try_to_find(row, column, found)) {
    guard.lock();
    base();
    index_updates();
    note_if_settled();
    if (!try_to_find(row, column, found))
      found =
          by_column_ ? updates_->find(base(), column, row) : updates_->find(base(), row, column);
  }

  if (found != nullptr && value != nullptr) cast(value, type, found, type_, 1);
  return found != nullptr;
}

NodePtr Collection::snapshot_around(const Region& region) {
  const auto part = has_updates() ? entries_around(region, weight() / threshold::object::small_part)
                                  : std::nullopt;
  return part ? share<Node>(*part) : snapshot();
}

Matrix Collection::entries_at(const View& cover) {
  const Matrix rows = by_rows({structure_of(cover.matrix.pattern), cover.transposed});
  const PatternPtr pattern = compressed(rows.pattern);
  const Pattern& places = *pattern;

  const std::lock_guard guard(lock_);
  index_updates();
  const Matrix& stored = base();
  const Updates none(type_, 0);
  const Updates& updates = updates_ ? *updates_ : none;

  const Chunks parts(places.entries(), 20);
  const auto list = [&](size_t part, const auto& add) {
    places.for_each_row(parts[part], [&](Index row, Range entries) {
      for (Index p = entries.begin; p < entries.end; ++p) {
        const Index column = places.columns[p];
        if (const void* value = updates.find(stored, row, column)) add(row, column, value);
      }
    });
  };
  return assemble(stored_shape(), share<Values>(type_, 0), parts, list);
}

// In the object's shape, if the base is compressed and they take no more than about so many steps.
std::optional<Matrix> Collection::base_rows(const IndexList& rows, Index budget) {
  const Matrix& A = base();
  const Pattern& pattern = *A.pattern;
  if (pattern.is_dense()) return std::nullopt;

  const Range lines = lines_of(pattern, span_of(rows));
  const bool follows_list = rows.size() < lines.size();
  const Index candidates = std::min(rows.size(), lines.size());

  const auto for_each_row = [&](Range range, const auto& visit) {
    for (Index k = range.begin; k < range.end; ++k) {
      const Index row = follows_list ? rows[k] : pattern.row_of_line(lines.begin + k);
      if (follows_list ? row >= pattern.nrows : rows.find(row) == absent) continue;

      const Range run =
          follows_list ? pattern.row_entries(row) : pattern.line_entries(lines.begin + k);
      if (run.size() > 0) visit(row, A, run);
    }
  };

  Index steps = candidates;
  if (steps > budget) return std::nullopt;
  for_each_row({0, candidates}, [&](Index, const Matrix&, Range run) { steps += run.size(); });
  if (steps > budget) return std::nullopt;

  const Chunks parts(candidates, 10);
  return assemble_runs(stored_shape(), A.values, parts,
                       [&](size_t part, const auto& add) { for_each_row(parts[part], add); });
}

std::optional<Matrix> Collection::entries_around(const Region& region, Index budget) {
  const Index places = region.shape().places();
  {
    const std::lock_guard guard(lock_);
    const Index steps = std::min(budget, places);
    std::optional<Matrix> part = base_rows(region.rows, steps);

    // The part has whole rows, so a write beside the region counts too.
    if (part && updates_ &&
        updates_->log.may_touch(span_of(region.rows), {0, stored_shape().ncols})) {
      part.reset();
      index_updates();
      part = base_rows(region.rows, steps);
    }

    if (part && updates_) part = updates_->onto_rows(*part, region.rows, steps);
    if (part) return compressed(*part);
  }

  if (places > budget) return std::nullopt;
  return entries_at({structure_of(pattern_of(region, stored_shape()))});
}

Matrix Collection::entries_within(const Region& region) {
  const auto within = [&](const Matrix& A) {
    return compressed(relabel(extract(A, region.rows, region.columns), region, stored_shape()));
  };

  const std::lock_guard guard(lock_);
  index_updates();
  const bool has_grown = base().shape() != stored_shape();
  if (has_grown ||
      (updates_ && updates_->size() > base().entries() / threshold::object::entries_per_revisited))
    merge_updates();

  const Matrix part = within(base());
  return updates_ ? within(*updates_->onto_rows(part, region.rows, absent)) : part;
}

bool Collection::is_known_empty_in(const Region& region) {
  const std::lock_guard guard(lock_);
  if (!node_ || !node_->is_ready()) return false;

  const Pattern& pattern = *base().pattern;
  const Range rows = span_of(region.rows);
  if (pattern.is_dense() || (updates_ && (updates_->indexed() > 0 ||
                                          updates_->log.may_touch(rows, span_of(region.columns)))))
    return false;

  const Range lines = lines_of(pattern, rows);
  return pattern.offsets[lines.begin] == pattern.offsets[lines.end];
}

}  // namespace tessera
