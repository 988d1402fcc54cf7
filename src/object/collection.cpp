#include "object/collection.hpp"

#include <mutex>

#include "ops/ewise/results.hpp"
#include "ops/index/assign.hpp"
#include "ops/index/extract.hpp"
#include "plan/thresholds/object.hpp"
#include "runtime/budget.hpp"
#include "runtime/counters.hpp"
#include "storage/assembly.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

Matrix single_entry(Index ncols, Index column, const Value& value) {
  IndexArray columns(1, ncols);
  columns.set(0, column);
  return {row_pattern(ncols, std::move(columns)), iso_values(value)};
}

bool rows_are_within(const Pattern& pattern, const IndexList& rows, Index budget) {
  if (pattern.is_dense()) return Shape{rows.size(), pattern.ncols}.places() <= budget;

  Index steps = rows.size();
  for (Index k = 0; k < rows.size() && steps <= budget; ++k)
    steps += pattern.row_entries(rows[k]).size();
  return steps <= budget;
}

}  // namespace

const Matrix& Collection::base() {
  if (!node_) store(empty_matrix(type_, stored_shape().nrows, stored_shape().ncols));
  return node_->value();
}

Matrix Collection::with_updates(const Matrix& part, const IndexList& rows) {
  const Updates::Layers layers = updates_.layers(base(), rows);

  Formula formula(stored_shape());
  const Term old = formula.leaf(part);
  const Term kept = formula.unless(old, formula.leaf(layers.removed));
  return build(formula, formula.overlay(formula.leaf(layers.set), kept));
}

void Collection::merge_updates() {
  if (updates_.empty()) return;
  store(with_updates(base(), IndexList::range(0, stored_shape().nrows)));
  count(Counter::merges);
}

NodePtr Collection::snapshot() {
  const std::lock_guard guard(lock_);
  if (!node_) base();
  merge_updates();
  return node_;
}

void Collection::finish() {
  const std::lock_guard guard(lock_);
  merge_updates();
  if (node_ && node_->settle()) device::wait_for_devices();
}

NodePtr Collection::snapshot_around(const Region& region) {
  const auto part = has_updates() ? entries_around(region, weight() / threshold::object::small_part)
                                  : std::nullopt;
  return part ? share<Node>(*part) : snapshot();
}

SoleMatrix Collection::sole_value(FunctionRef<Matrix(const Matrix&)> convert) {
  snapshot()->value();
  run_readers_of(*node_);

  const Matrix& stored = base();
  return SoleMatrix::from(convert(stored), is_unshared(node_) ? &stored : nullptr);
}

size_t Collection::bytes() {
  const NodePtr node = snapshot();
  const Matrix& A = node->value();
  const size_t forms = A.pattern->forms.bytes() + A.values->forms.bytes();

  const std::lock_guard guard(lock_);
  const size_t wide = wide_pattern_ ? sizeof(Pattern) + wide_pattern_->bytes() : 0;
  return sizeof(Node) + sizeof(Pattern) + sizeof(Values) + A.bytes() + forms + wide;
}

const Pattern& Collection::wide_pattern() {
  const PatternPtr pattern = snapshot()->value().pattern;
  if (pattern->is_wide()) return *pattern;

  const std::lock_guard guard(lock_);
  if (!wide_pattern_) wide_pattern_ = copy_of(*pattern, Width::wide);
  return *wide_pattern_;
}

bool Collection::is_pending() {
  const std::lock_guard guard(lock_);
  return !updates_.empty() || (node_ && !node_->is_settled());
}

bool Collection::is_known_empty() {
  const std::lock_guard guard(lock_);
  return !node_ || (node_->is_ready() && updates_.entries(base()) == 0);
}

bool Collection::has_updates() {
  const std::lock_guard guard(lock_);
  return !updates_.empty();
}

Matrix Collection::settled() {
  const std::lock_guard guard(lock_);
  return node_ && node_->is_ready() && updates_.empty() ? node_->value() : Matrix{};
}

Index Collection::weight() {
  const std::lock_guard guard(lock_);
  if (!node_) return 0;
  return node_->is_ready() ? base().pattern->positions() + updates_.size() : node_->weight();
}

Matrix Collection::entries_at(const View& cover) {
  const Matrix rows = by_rows({structure_of(cover.matrix.pattern), cover.transposed});
  const PatternPtr pattern = compressed(rows.pattern);
  const Pattern& places = *pattern;

  const std::lock_guard guard(lock_);
  const Matrix& stored = base();
  const Chunks parts(places.entries(), 20);

  return assemble(stored_shape(), share<Values>(type_, 0), parts,
                  [&](size_t part, const auto& add) {
                    places.for_each_row(parts[part], [&](Index row, Range entries) {
                      for (Index p = entries.begin; p < entries.end; ++p) {
                        const Index column = places.columns[p];
                        if (const void* value = updates_.find(stored, row, column))
                          add(row, column, value);
                      }
                    });
                  });
}

std::optional<Matrix> Collection::entries_around(const Region& region, Index budget) {
  {
    const std::lock_guard guard(lock_);
    const Index by_places = region.shape().places();

    if (rows_are_within(*base().pattern, region.rows, std::min(budget, by_places))) {
      const Region rows{region.rows, IndexList::range(0, stored_shape().ncols)};
      const Matrix part = relabel(extract(base(), rows.rows, rows.columns), rows, stored_shape());
      return compressed(with_updates(part, region.rows));
    }
    if (by_places > budget) return std::nullopt;
  }
  return entries_at({structure_of(pattern_of(region, stored_shape()))});
}

void Collection::replace(NodePtr stored) noexcept {
  if (stored) stored->footprint.add_holder();
  if (node_) node_->footprint.remove_holder();
  node_ = std::move(stored);
  if (!updates_.empty()) updates_.clear();
  wide_pattern_.reset();
  is_borrowed_.store(false, std::memory_order_relaxed);
}

NodePtr Collection::node_with(Matrix stored) const {
  if (best_layout(*stored.pattern, layouts_) != stored.pattern->layout || stored.is_borrowed())
    stored = owned(conform(stored, layouts_));
  return node_as_it_is(std::move(stored));
}

NodePtr Collection::node_as_it_is(Matrix stored) const {
  NodePtr node = share<Node>(std::move(stored));
  if (const size_t bytes = node->footprint.bytes()) {
    const size_t freed = node_ && is_unshared(node_) ? node_->footprint.bytes() : 0;
    make_way_for(static_cast<int64_t>(bytes) - static_cast<int64_t>(freed));
  }
  return node;
}

void Collection::store(Matrix stored) {
  replace(node_with(std::move(stored)));
}

void Collection::take_over(Collection& other) noexcept {
  type_ = other.type_;
  shape_ = other.shape_;
  by_column_ = other.by_column_;
  replace(other.node_);
  other.replace({});
}

void Collection::clear_to(Shape shape) noexcept {
  shape_ = shape;
  replace({});
}

void Collection::copy_from(Collection& original) {
  const NodePtr value = original.snapshot();
  replace(original.is_borrowed() ? node_as_it_is(owned(value->value())) : value);
  by_column_ = original.by_column_;
  layouts_ = original.layouts_;
}

void Collection::hold_by_column(bool by_column) {
  if (by_column == by_column_) return;
  store(transpose(snapshot()->value(), Keep::no));
  by_column_ = by_column;
}

void Collection::allow_layouts(Layouts layouts) {
  if (node_ || layouts.bits != layouts_.bits) {
    const Matrix stored = conform(snapshot()->value(), layouts);
    if (stored.pattern != base().pattern) replace(node_as_it_is(owned(stored)));
  }
  layouts_ = layouts;
}

void Collection::resize(Shape shape) {
  if (shape == shape_) return;

  const Shape from = stored_shape();
  const Shape to = by_column_ ? shape.flipped() : shape;
  const Region kept =
      Region::whole({std::min(from.nrows, to.nrows), std::min(from.ncols, to.ncols)});

  store(relabel(extract(snapshot()->value(), kept.rows, kept.columns), kept, to));
  shape_ = shape;
}

Index Collection::entries() {
  const std::lock_guard guard(lock_);
  if (!node_) return 0;
  return updates_.empty() ? node_->entries() : updates_.entries(base());
}

bool Collection::get(Index row, Index column, void* value, const Type* type) {
  if (by_column_) std::swap(row, column);

  const std::lock_guard guard(lock_);
  const void* found = node_ ? updates_.find(base(), row, column) : nullptr;
  if (found != nullptr && value != nullptr) cast(value, type, found, type_, 1);
  return found != nullptr;
}

void Collection::set(Index row, Index column, const void* value) {
  if (by_column_) std::swap(row, column);

  // A frontier or a scalar often gets no second entry, and then needs no merge.
  if (!node_ && value != nullptr && stored_shape().nrows == 1)
    return store(single_entry(stored_shape().ncols, column, Value(type_, value, type_)));

  const Change one{row, column, value};
  change(&one, 1);
}

void Collection::expect_patches() {
  const Pattern& pattern = *base().pattern;
  const Index written = updates_.size() + (pattern.is_dense() ? 0 : pattern.entries());
  if (pattern.nrows != 1 || !layouts_.has(Layout::bitmap) || thrift() != Thrift::none) return;
  if (written <= pattern.ncols / threshold::object::places_per_update) return;

  merge_updates();
  if (!base().pattern->is_dense()) replace(node_as_it_is(owned(in_layout(base(), Layout::bitmap))));
}

std::optional<SoleParts> Collection::own_dense_value() {
  if (!base().pattern->is_dense() || !updates_.empty() || is_borrowed_) return std::nullopt;
  run_readers_of(*node_);
  if (!is_unshared(node_)) return std::nullopt;

  const Matrix& A = base();
  SoleParts own = SoleParts::claim(A);
  if (!own.values && !A.is_iso()) return std::nullopt;
  if (own.pattern || A.pattern->is_full()) return own;
  if (A.is_iso()) return std::nullopt;

  // An apply keeps its input's flags, and to copy them costs less than that did.
  own.pattern.emplace(copy_of(*A.pattern));
  replace(share<Node>(Matrix{own.pattern->shared(), A.values}));
  return own;
}

void Collection::change(const Change* changes, size_t count) {
  if (updates_.size() > std::max(threshold::object::fewest_updates_to_merge, base().entries()))
    merge_updates();

  // A dense array that pending work still reads would have to be copied by the next merge.
  if (base().pattern->is_dense()) run_readers_of(*node_);
  updates_.apply(base(), is_unshared(node_), changes, count);
}

}  // namespace tessera
