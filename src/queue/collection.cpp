#include "queue/collection.hpp"

#include "storage/transpose.hpp"

namespace tessera {
namespace {

// Updates are merged once they outnumber both this and the entries, so each costs O(1) of merging.
constexpr Index fewest_updates_to_merge = 4096;

}  // namespace

const Matrix& Collection::base() {
  if (!node_) node_ = share<Node>(empty_matrix(type_, stored_shape().nrows, stored_shape().ncols));
  return node_->value();
}

void Collection::merge_updates() {
  if (updates_.empty()) return;
  node_ = share<Node>(updates_.merged_into(base()));
  updates_.clear();
}

NodePtr Collection::snapshot() {
  const std::lock_guard guard(lock_);
  if (!node_) base();
  merge_updates();
  return node_;
}

bool Collection::is_known_empty() {
  const std::lock_guard guard(lock_);
  return !node_ || (node_->is_ready() && updates_.entries(base()) == 0);
}

void Collection::replace(NodePtr stored) noexcept {
  node_ = std::move(stored);
  updates_.clear();
}

void Collection::hold_by_column(bool by_column) {
  if (by_column == by_column_) return;
  replace(share<Node>(transpose(snapshot()->value(), Keep::no)));
  by_column_ = by_column;
}

Index Collection::entries() {
  const std::lock_guard guard(lock_);
  return node_ ? updates_.entries(base()) : 0;
}

bool Collection::get(Index row, Index column, void* value, const Type* type) {
  if (by_column_) std::swap(row, column);

  const std::lock_guard guard(lock_);
  const void* found = node_ ? updates_.find(base(), row, column) : nullptr;
  if (found != nullptr) cast(value, type, found, type_, 1);
  return found != nullptr;
}

void Collection::set(Index row, Index column, const void* value) {
  if (by_column_) std::swap(row, column);

  if (updates_.size() > std::max(fewest_updates_to_merge, base().entries())) merge_updates();
  updates_.change(base(), row, column, value);
}

}  // namespace tessera
