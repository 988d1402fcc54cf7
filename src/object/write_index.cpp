#include "object/write_index.hpp"

#include <bit>

#include "runtime/hash.hpp"

namespace tessera {
namespace {

size_t hash_of(Index key) {
  return mixed_hash(key) >> 32;
}

size_t cells_for(Index slots) {
  return std::bit_ceil(2 * slots + 1);
}

template <class Item>
void make_room(List<Item>& list, size_t size) {
  if (size > list.capacity()) list.reserve(std::max(size, 2 * list.capacity()));
}

}  // namespace

size_t WriteIndex::bytes() const {
  return sizeof *this + slots_.capacity() * sizeof(Slot) + values_.capacity() +
         (by_place_.size() + by_row_.size()) * sizeof(uint32_t);
}

// Where its slot is, or would go.
size_t WriteIndex::cell_of(Index row, Index column) const {
  const size_t mask = by_place_.size() - 1;
  for (size_t cell = hash_of(mixed_hash(row) + column) & mask;; cell = (cell + 1) & mask) {
    if (by_place_[cell] == 0) return cell;

    const Slot& slot = slots_[by_place_[cell] - 1];
    if (slot.row == row && slot.column == column) return cell;
  }
}

size_t WriteIndex::cell_of(Index row) const {
  const size_t mask = by_row_.size() - 1;
  size_t cell = hash_of(row) & mask;
  while (by_row_[cell] != 0 && slots_[by_row_[cell] - 1].row != row) cell = (cell + 1) & mask;
  return cell;
}

Index WriteIndex::slot_of(Index row, Index column) const {
  return slots_.empty() ? absent : Index{by_place_[cell_of(row, column)]} - 1;
}

void WriteIndex::reserve(Index slots) {
  const Index most = size() + slots;
  make_room(slots_, most);
  make_room(values_, most * type_->size);
  if (2 * most < by_place_.size()) return;

  by_place_ = Table(cells_for(most));
  for (Index slot = 0; slot < size(); ++slot)
    by_place_[cell_of(slots_[slot].row, slots_[slot].column)] = slot + 1;
}

Index WriteIndex::add_slot(Index row, Index column, const void* value) noexcept {
  const size_t cell = cell_of(row, column);
  slots_.push_back({row, column, 0, value == nullptr});
  by_place_[cell] = size();

  values_.resize(size() * type_->size);
  if (value != nullptr) std::memcpy(&values_[(size() - 1) * type_->size], value, type_->size);
  return size() - 1;
}

void WriteIndex::write(Index slot, const void* value, const Matrix& base) noexcept {
  bool& is_removed = slots_[slot].is_removed;
  gain_ += static_cast<int>(is_removed) - static_cast<int>(value == nullptr);
  is_removed = value == nullptr;
  if (value == nullptr) return;

  values_differ_ |= !base.is_iso() || std::memcmp(base.values->at(0), value, type_->size) != 0;
  std::memcpy(&values_[slot * type_->size], value, type_->size);
}

void WriteIndex::link_rows() {
  if (2 * size() >= by_row_.size()) {
    by_row_ = Table(cells_for(size()));
    linked_ = 0;
  }

  for (; linked_ < size(); ++linked_) {
    Slot& slot = slots_[linked_];
    slot.next_in_row = std::exchange(by_row_[cell_of(slot.row)], linked_ + 1);
  }
}

template <class Visitor>
void WriteIndex::for_each_in(const IndexList& rows, const Visitor& visit) const {
  if (rows.size() >= size()) {
    for (Index slot = 0; slot < size(); ++slot) {
      if (rows.find(slots_[slot].row) != absent && !visit(slot)) return;
    }
    return;
  }

  for (Index k = 0; k < rows.size(); ++k) {
    for (Index next = by_row_[cell_of(rows[k])]; next != 0; next = slots_[next - 1].next_in_row) {
      if (!visit(next - 1)) return;
    }
  }
}

Index WriteIndex::count_in(const IndexList& rows, Index most) const {
  Index count = 0;
  for_each_in(rows, [&](Index /*slot*/) { return ++count <= most; });
  return count;
}

WriteLog WriteIndex::writes_in(const IndexList& rows, Shape shape) const {
  WriteLog log(type_);
  for_each_in(rows, [&](Index slot) {
    log.append(shape, slots_[slot].row, slots_[slot].column, value_in(slot));
    return true;
  });
  return log;
}

WriteLog WriteIndex::all_writes(Shape shape) const {
  WriteLog log(type_);
  for (Index slot = 0; slot < size(); ++slot)
    log.append(shape, slots_[slot].row, slots_[slot].column, value_in(slot));
  return log;
}

}  // namespace tessera
