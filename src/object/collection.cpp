// An object's value as a whole. collection_writes.cpp and collection_reads.cpp have its parts.

#include "object/collection.hpp"

#include <mutex>

#include "ops/index/extract.hpp"
#include "plan/thresholds/object.hpp"
#include "runtime/counters.hpp"
#include "storage/growth.hpp"
#include "storage/relocate.hpp"
#include "storage/transpose.hpp"

namespace tessera {
namespace {

Matrix single_entry(Shape shape, Index row, Index column, const Value& value) {
  IndexArray columns(1, shape.ncols);
  columns.set(0, column);
  if (shape.nrows == 1) return {row_pattern(shape.ncols, std::move(columns)), iso_values(value)};

  IndexArray names(1, shape.nrows - 1);
  IndexArray offsets(2, 1);
  names.set(0, row);
  offsets.set(0, 0);
  offsets.set(1, 1);
  return {pattern_from_runs(shape.nrows, shape.ncols, names, offsets, std::move(columns)),
          iso_values(value)};
}

// Whether the allowed layouts take room for each new row or place, and those outnumber the old. If
// that is not to be had, the resize itself should fail.
bool is_leap(Shape from, Shape to, Layouts allowed) {
  if (allowed.has(Layout::hypersparse)) return false;
  return allowed.has(Layout::sparse) ? to.nrows / 2 > from.nrows : to.places() / 2 > from.places();
}

}  // namespace

const Matrix& Collection::base() {
  if (node_) return node_->value();

  const Shape shape = stored_shape();
  store(state() == State::empty
            ? empty_matrix(type_, shape.nrows, shape.ncols)
            : single_entry(shape, lone_.row, lone_.column, {type_, lone_.value, type_}));
  return node_->value();
}

void Collection::note_if_settled() noexcept {
  if (node_ && node_->is_ready() && !updates_)
    state_.store(State::settled, std::memory_order_release);
}

Layout Collection::merged_layout(Index entries) const {
  return best_layout({stored_shape(), entries, node_->ready_value().pattern->layout}, layouts_);
}

// Once they have all been made in place.
void Collection::drop_updates() noexcept {
  updates_.reset();
  overwritten_ = 0;
  note_if_settled();
}

void Collection::merge_updates() {
  if (!updates_) return;

  const Matrix& old = base();
  const bool has_grown = old.shape() != stored_shape();
  if (!has_grown && updates_->size() == 0) return drop_updates();

  // Nothing may fail once the old arrays have been changed, so pending work gets its turn first.
  const bool is_private =
      !has_grown && !is_borrowed_ && arena_ == Arena::first && is_unshared(node_);
  if (is_private)
    make_way_for(static_cast<int64_t>(updates_->size() * (type_->size + sizeof(uint32_t))));

  std::optional<Matrix> merged = has_grown
                                     ? updates_->merged(grown(old, stored_shape()), layouts_, false)
                                     : updates_->merged(old, layouts_, is_private);
  if (!merged) return drop_updates();

  const Layout layout = merged_layout(merged->entries());
  if (layout != merged->pattern->layout) merged = in_layout(*merged, layout);
  if (is_private) {
    node_->reuse_for(*std::move(merged));
    start_afresh();
  } else {
    store(*std::move(merged));
  }
  count(Counter::merges);
}

NodePtr Collection::snapshot() {
  if (is_settled()) return node_;

  const std::lock_guard guard(lock_);
  if (!node_) base();
  merge_updates();
  note_if_settled();
  return node_;
}

void Collection::finish() {
  if (state() != State::unsettled && state() != State::new_lone) return;

  const std::lock_guard guard(lock_);
  if (state() == State::new_lone) state_ = State::lone;
  merge_updates();
  if (node_ && node_->settle()) device::wait_for_devices();
  note_if_settled();
}

SoleMatrix Collection::sole_value(FunctionRef<Matrix(const Matrix&)> convert) {
  const Matrix& stored = value();
  run_readers_of(*node_);
  return SoleMatrix::from(convert(stored), is_unshared(node_) ? &stored : nullptr);
}

const Pattern& Collection::wide_pattern() {
  const Pattern& pattern = *value().pattern;
  if (pattern.is_wide()) return pattern;
  if (has_wide_pattern_) return *wide_pattern_;

  const std::lock_guard guard(lock_);
  if (!wide_pattern_) wide_pattern_ = copy_of(pattern, Width::wide);
  has_wide_pattern_ = true;
  return *wide_pattern_;
}

// A small object answers for the storage that it then really has.
void Collection::merge_if_cheap() {
  const Index weight = base().pattern->positions();
  if (updates_ && weight + updates_->size() < threshold::object::fewest_updates_to_merge)
    merge_updates();
}

Collection::Storage Collection::storage() {
  std::unique_lock guard(lock_, std::defer_lock);
  if (!is_settled()) {
    guard.lock();
    merge_if_cheap();
    index_updates();
    note_if_settled();
  }

  const Matrix& A = base();
  const Index entries = updates_ ? updates_->entries(A) : A.entries();
  const auto width = [&](const IndexArray& array, Index largest) {
    if (array.bytes() > 0 && !updates_) return array.item_size();
    return largest > UINT32_MAX ? sizeof(uint64_t) : sizeof(uint32_t);
  };

  return {.layout = updates_ ? merged_layout(entries) : A.pattern->layout,
          .is_iso = !hides_iso_ && (updates_ ? updates_->is_iso(A) : A.is_iso()),
          .name_bytes = width(A.pattern->names, stored_shape().nrows),
          .offset_bytes = width(A.pattern->offsets, entries),
          .column_bytes = width(A.pattern->columns, stored_shape().ncols)};
}

size_t Collection::bytes() {
  const std::lock_guard guard(lock_);
  if (!node_) return 0;

  merge_if_cheap();
  const Matrix& A = base();
  const size_t forms = A.pattern->forms.bytes() + A.values->forms.bytes();
  const size_t wide = wide_pattern_ ? sizeof(Pattern) + wide_pattern_->bytes() : 0;
  const size_t updates = updates_ ? updates_->bytes() : 0;
  const LineDirectory* directory = A.pattern->directory.get();
  const size_t hidden =
      hides_iso_ && A.is_iso() ? Shape{A.pattern->positions(), type_->size}.places() : 0;
  return sizeof(Node) + sizeof(Pattern) + sizeof(Values) + A.bytes() + forms + wide + updates +
         hidden + (directory != nullptr ? directory->bytes() : 0);
}

bool Collection::is_pending() {
  if (state() != State::unsettled) return state() == State::new_lone;

  const std::lock_guard guard(lock_);
  note_if_settled();
  return updates_ || !node_->is_settled();
}

bool Collection::is_known_empty() {
  const State now = state();
  if (now == State::settled) return node_->ready_value().entries() == 0;
  if (now != State::unsettled) return now == State::empty;

  const std::lock_guard guard(lock_);
  if (!node_->is_ready()) return false;
  if (!updates_) return base().entries() == 0;
  return updates_->log.size() == 0 && updates_->entries(base()) == 0;
}

bool Collection::has_updates() {
  if (state() != State::unsettled) return false;

  const std::lock_guard guard(lock_);
  return updates_ != nullptr;
}

// What it takes to give an empty or lone object its arrays does not count as work.
const Matrix* Collection::settled_by_now() {
  const std::lock_guard guard(lock_);
  if (!node_) base();
  note_if_settled();
  return is_settled() ? &node_->value() : nullptr;
}

Index Collection::weight() {
  const State now = state();
  if (now == State::settled) return node_->ready_value().pattern->positions();
  if (now != State::unsettled) return now == State::empty ? 0 : 1;

  const std::lock_guard guard(lock_);
  if (!node_->is_ready()) return node_->weight();
  return base().pattern->positions() + (updates_ ? updates_->size() : 0);
}

Index Collection::largest_batch() {
  namespace limit = threshold::object;
  const Index size = weight();
  const bool has_names = node_ && node_->is_ready() ? base().pattern->is_hypersparse()
                                                    : suits_hypersparse(stored_shape().nrows, size);
  return has_names ? size * limit::batch_per_hypersparse : size / limit::small_part;
}

void Collection::replace(NodePtr stored) noexcept {
  if (stored) stored->footprint.add_holder();
  if (node_) node_->footprint.remove_holder();
  node_ = std::move(stored);
  if (!node_) {
    written_while_sparse_ = 0;
    hides_iso_ = false;
  }
  start_afresh();
}

void Collection::start_afresh() noexcept {
  overwritten_ = 0;
  updates_.reset();
  wide_pattern_.reset();
  has_wide_pattern_.store(false, std::memory_order_relaxed);
  is_borrowed_.store(false, std::memory_order_relaxed);

  const State with_node = node_ && node_->is_ready() ? State::settled : State::unsettled;
  state_.store(node_ ? with_node : State::empty, std::memory_order_release);
}

Matrix Collection::conformed(Matrix stored) const {
  if (best_layout(*stored.pattern, layouts_) == stored.pattern->layout && !stored.is_borrowed())
    return stored;
  return owned(conform(stored, layouts_));
}

NodePtr Collection::node_with(Matrix stored) const {
  return node_as_it_is(conformed(std::move(stored)));
}

NodePtr Collection::node_as_it_is(Matrix stored) const {
  if (stored.is_outside(arena_)) stored = relocated(stored, arena_);

  NodePtr node = share<Node>(std::move(stored));
  if (const size_t bytes = node->footprint.bytes()) {
    const size_t freed = node_ && is_unshared(node_) ? node_->footprint.bytes() : 0;
    make_way_for(static_cast<int64_t>(bytes) - static_cast<int64_t>(freed));
  }
  return node;
}

void Collection::store(Matrix stored) {
  if (!has_own_node()) return replace(node_with(std::move(stored)));

  stored = conformed(std::move(stored));
  if (stored.is_outside(arena_)) stored = relocated(stored, arena_);
  if (stored.values != node_->ready_value().values) {
    make_way_for(static_cast<int64_t>(stored.bytes()) -
                 static_cast<int64_t>(node_->footprint.bytes()));
  }
  node_->reuse_for(std::move(stored));
  start_afresh();
}

void Collection::take_over(Collection& other) noexcept {
  type_ = other.type_;
  shape_ = other.shape_;
  by_column_ = other.by_column_;
  replace(other.node_);

  updates_ = std::move(other.updates_);
  lone_ = other.lone_;
  state_ = other.state();
  hides_iso_ = other.hides_iso_;
  other.replace({});
}

void Collection::clear_to(Shape shape) noexcept {
  shape_ = shape;
  replace({});
}

void Collection::copy_from(Collection& original) {
  by_column_ = original.by_column_;
  layouts_ = original.layouts_;
  hides_iso_ = original.hides_iso_;
  if (original.is_borrowed() || original.arena_ != arena_)
    return replace(node_as_it_is(owned(original.value())));
  if (original.is_settled()) return replace(original.node_);

  const std::lock_guard guard(original.lock_);
  replace(original.node_);
  lone_ = original.lone_;
  state_ = original.state();
  if (!original.updates_) return;

  original.updates_->log.seal();
  updates_ = own_new<Updates>(*original.updates_);
}

void Collection::hold_by_column(bool by_column) {
  if (by_column == by_column_) return;
  store(transpose(value(), Keep::no));
  by_column_ = by_column;
}

void Collection::move_to(Arena arena) {
  if (node_ && value().is_outside(arena)) {
    const Matrix stored = value();
    replace(share<Node>(relocated(stored, arena)));
  }
  arena_ = arena;
}

void Collection::allow_layouts(Layouts layouts) {
  if (node_ || layouts.bits != layouts_.bits) {
    const Matrix stored = conform(value(), layouts);
    if (stored.pattern != base().pattern) replace(node_as_it_is(owned(stored)));
  }
  layouts_ = layouts;
}

void Collection::resize(Shape shape) {
  if (shape == shape_) return;

  const Shape from = stored_shape();
  const Shape to = by_column_ ? shape.flipped() : shape;

  if (to.nrows < from.nrows || to.ncols < from.ncols) {
    const Region kept =
        Region::whole({std::min(from.nrows, to.nrows), std::min(from.ncols, to.ncols)});
    const Matrix part = extract(value(), kept.rows, kept.columns);
    store(part.shape() == to ? part : grown(part, to));
  } else if (is_borrowed() || is_leap(from, to, layouts_)) {
    store(grown(value(), to));
  } else if (node_) {
    // Otherwise the value grows when the updates are merged.
    const PatternPtr& pattern = base().pattern;
    const bool is_private = is_unshared(node_) && !wide_pattern_;
    if (!(is_private && grow_in_place(pattern, to, layouts_)) && !updates_) start_updates(false);
  }
  shape_ = shape;
}

}  // namespace tessera
