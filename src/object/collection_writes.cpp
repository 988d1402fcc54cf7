// Changing a few entries of an object: in place, or by way of its updates.

#include "kernels/block/binary.hpp"
#include "object/collection.hpp"
#include "object/scatter.hpp"
#include "plan/thresholds/object.hpp"
#include "runtime/budget.hpp"

namespace tessera {

bool Collection::try_to_write(Index row, Index column, const void* value) noexcept {
  const State now = state();
  if (!node_) {
    const bool is_beside = now != State::empty && (row != lone_.row || column != lone_.column);
    if (value == nullptr && !is_beside) state_.store(State::empty, std::memory_order_relaxed);
    if (value == nullptr) return true;
    if (is_beside || type_->code == TypeCode::user) return false;

    lone_.row = row;
    lone_.column = column;
    with_item_size(type_->size, [&](auto size) { std::memcpy(lone_.value, value, size); });
    if (now == State::empty) {
      const bool is_scalar = shape_.places() == 1;
      state_.store(is_scalar ? State::lone : State::new_lone, std::memory_order_relaxed);
    }
    return true;
  }
  if (now != State::settled || !is_unshared(node_)) return false;

  // In a large matrix, many writes are sorted in less time than their entries are found one by one.
  const Matrix& A = node_->ready_value();
  if (!A.pattern->is_dense() && A.entries() >= threshold::object::smallest_cold &&
      ++overwritten_ > threshold::object::most_cold_overwrites)
    return false;

  return write_in_place(A, A.pattern->look_up(row, column), row, column, value);
}

void Collection::start_updates(bool overwrites, Index gained) {
  namespace limit = threshold::object;
  const Matrix& A = base();

  const Index most = overwrites ? A.pattern->positions() / limit::positions_per_overwrite
                                : std::max(A.entries(), gained * limit::updates_per_entry_gained);
  updates_ = own_new<Updates>(type_, std::max(most, limit::fewest_updates_to_merge));
  state_.store(State::unsettled, std::memory_order_relaxed);
}

// A dense result takes the next writes in place.
void Collection::merge_if_due() {
  if (!updates_ || !updates_->is_due()) return;

  const Index before = base().entries();
  const Index merged = updates_->size();
  merge_updates();

  const Index gained = base().entries() - std::min(before, base().entries());
  if (gained > 0 && !base().pattern->is_dense())
    start_updates(false, gained > merged / 2 ? gained : 0);
}

// `overwrites` says that the write could have been made in place, had the arrays been its own.
void Collection::make_room_in_log(const std::optional<BinaryOp>& accum, bool overwrites) {
  if (updates_ && !updates_->log.takes(accum)) index_updates();
  if (!updates_) start_updates(overwrites);
}

bool Collection::try_once_computed(Index row, Index column, const void* value) {
  if (try_to_set(row, column, value)) return true;

  if (shape_.places() == 1 && type_->code != TypeCode::user) {
    replace({});
    return try_to_set(row, column, value);
  }

  merge_if_due();

  // A dense array that pending work still reads would have to be copied by the next merge.
  if (base().pattern->is_dense()) run_readers_of(*node_);
  note_if_settled();
  return try_to_set(row, column, value);
}

void Collection::log_write(Index row, Index column, const void* value,
                           const std::optional<BinaryOp>& accum) {
  if (by_column_) std::swap(row, column);
  const bool is_there = base().pattern->look_up(row, column) != absent;
  if (!updates_ && !is_there && value == nullptr) return;

  make_room_in_log(accum,
                   value != nullptr && (is_there || base().pattern->layout == Layout::bitmap));
  updates_->log.append(stored_shape(), row, column, value, accum);
}

void Collection::set(Index row, Index column, const void* value) {
  if (!try_once_computed(row, column, value)) log_write(row, column, value, {});
}

void Collection::accumulate(Index row, Index column, const Value& value, const BinaryOp& accum) {
  const bool can_wait = !accum.is_user() && accum.is_closed_on(type_);
  const Value given = value.as(type_);
  if (can_wait && updates_) {
    const auto [i, j] = by_column_ ? std::pair(column, row) : std::pair(row, column);
    if (updates_->log.try_append(i, j, given.data(), accum)) return;

    merge_if_due();
    if (updates_) return log_write(row, column, given.data(), accum);
  }

  Value sum(type_);
  const bool is_there = get(row, column, sum.data(), type_);
  if (is_there) {
    Value z(accum.z);
    map(accum, z.data(), sum.as(accum.x).data(), value.as(accum.y).data(), 1);
    cast_value(sum.data(), type_, z.data(), accum.z);
  }

  const void* result = is_there ? sum.data() : given.data();
  if (!can_wait) return set(row, column, result);
  if (!try_once_computed(row, column, result)) log_write(row, column, given.data(), accum);
}

void Collection::expect_writes(Index count) {
  namespace limit = threshold::object;

  const Pattern& pattern = *base().pattern;
  const Shape shape = stored_shape();
  if (shape.nrows != 1 || pattern.is_dense() || !layouts_.has(Layout::bitmap)) return;

  const Index written = written_while_sparse_ + count + limit::updates_per_batch;
  written_while_sparse_ = std::min<Index>(written, UINT32_MAX);
  if (written <= shape.ncols / limit::places_per_update || thrift() != Thrift::none) return;

  const bool is_large = shape.ncols > limit::largest_thin_bitmap / (type_->size + 1);
  const Index entries = pattern.entries() + (updates_ ? updates_->size() : 0) + count;
  if (entries <= shape.ncols / (is_large ? limit::places_per_entry : limit::places_per_update))
    return;

  merge_updates();
  if (!base().pattern->is_dense()) replace(node_as_it_is(owned(in_layout(base(), Layout::bitmap))));
  written_while_sparse_ = 0;
}

bool Collection::try_in_place(const WriteBatch& batch) {
  if (batch.size() == 0) return true;
  if (updates_ && updates_->is_due() && base().pattern->is_dense()) merge_updates();
  if (updates_ || is_borrowed_) return false;

  if (base().pattern->is_dense()) run_readers_of(*node_);
  if (!is_unshared(node_)) return false;

  // An apply keeps its input's flags, and to copy them costs less than that did.
  const Matrix& A = base();
  if (A.pattern->layout == Layout::bitmap && !A.is_iso() && !is_unshared(A.pattern) &&
      is_unshared(A.values))
    replace(share<Node>(Matrix{copy_of(*A.pattern), A.values}));

  return scatter_into(base(), batch);
}

void Collection::log(const WriteBatch& batch) {
  if (batch.size() == 0) return;

  merge_if_due();
  make_room_in_log(batch.accum, base().pattern->is_dense());
  updates_->log.append(stored_shape(), batch);
}

}  // namespace tessera
