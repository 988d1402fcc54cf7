#include "storage/updates.hpp"

#include <span>

#include "storage/assembly.hpp"
#include "storage/sole.hpp"

namespace tessera {
namespace {

// The arrays of a matrix, as far as they may be written.
class OwnArrays {
 public:
  OwnArrays(const Matrix& base, bool is_private)
      : base_(base), own_(is_private ? SoleParts::claim(base) : SoleParts{}) {}

  bool can_make(const Change& change) const {
    const Index position = base_.pattern->find(change.row, change.column);
    if (change.value == nullptr) return position == absent || own_.pattern;
    if (position == absent && !own_.pattern) return false;

    return own_.values || (base_.is_iso() &&
                           std::memcmp(base_.values->at(0), change.value, base_.type()->size) == 0);
  }

  void make(const Change& change) const noexcept {
    Index position = base_.pattern->find(change.row, change.column);
    const bool is_present = change.value != nullptr;

    if (is_present != (position != absent)) {
      Pattern& bitmap = own_.pattern->write();
      position = change.row * bitmap.ncols + change.column;
      bitmap.flags[position] = is_present;
      bitmap.dense_entries += is_present ? 1 : -1;
    }

    if (is_present && own_.values) {
      Values& values = own_.values->write();
      std::memcpy(values.at(position), change.value, values.type->size);
    }
  }

 private:
  const Matrix& base_;
  SoleParts own_;
};

}  // namespace

void* Updates::LibraryMemory::do_allocate(size_t bytes, size_t /*alignment*/) {
  return allocate_array(bytes, 1);
}

void Updates::LibraryMemory::do_deallocate(void* block, size_t bytes, size_t /*alignment*/) {
  release_array(block, bytes);
}

bool Updates::LibraryMemory::do_is_equal(const memory_resource& other) const noexcept {
  return this == &other;
}

// A new slot says what the base says, so running out of memory among them changes no entry.
void Updates::apply(const Matrix& base, bool is_private, const Change* changes, size_t count) {
  const OwnArrays own(base, is_private);
  for (const Change& change : std::span(changes, count)) {
    if (!own.can_make(change)) make_slot(base, change);
  }

  for (const Change& change : std::span(changes, count)) {
    const auto slot = slots_.find({change.row, change.column});
    if (slot == slots_.end()) {
      own.make(change);
    } else {
      fill_slot(slot->second, change.value, base.type()->size);
    }
  }
}

void Updates::make_slot(const Matrix& base, const Change& change) {
  const std::pair place(change.row, change.column);
  const auto next = slots_.lower_bound(place);
  if (next != slots_.end() && next->first == place) return;

  const Index position = base.pattern->find(change.row, change.column);
  const Slot slot{arena_.allocate(base.type()->size), position == absent};
  if (!slot.removed) std::memcpy(slot.value, base.values->at(position), base.type()->size);
  slots_.emplace_hint(next, place, slot);
}

void Updates::fill_slot(Slot& slot, const void* value, size_t size) noexcept {
  growth_ += static_cast<int>(slot.removed) - static_cast<int>(value == nullptr);
  slot.removed = value == nullptr;
  if (value != nullptr) std::memcpy(slot.value, value, size);
}

const void* Updates::find(const Matrix& base, Index row, Index column) const {
  const auto slot = slots_.find({row, column});
  if (slot != slots_.end()) return slot->second.removed ? nullptr : slot->second.value;

  const Index position = base.pattern->find(row, column);
  return position == absent ? nullptr : base.values->at(position);
}

template <class Visitor>
void Updates::for_each_slot(const IndexList& rows, const Visitor& visit) const {
  if (rows.size() >= slots_.size()) {
    for (const auto& [place, slot] : slots_) {
      if (rows.find(place.first) != absent) visit(place.first, place.second, slot);
    }
    return;
  }

  for (Index k = 0; k < rows.size(); ++k) {
    const Index row = rows[k];
    for (auto at = slots_.lower_bound({row, 0}); at != slots_.end() && at->first.first == row;
         ++at) {
      visit(row, at->first.second, at->second);
    }
  }
}

Updates::Layers Updates::layers(const Matrix& base, const IndexList& rows) const {
  const Type* type = base.type();
  List<Change> changes;
  const void* first_value = nullptr;
  bool all_alike = true;

  for_each_slot(rows, [&](Index row, Index column, const Slot& slot) {
    changes.push_back({row, column, slot.removed ? nullptr : slot.value});
    if (slot.removed) return;

    if (first_value == nullptr) first_value = slot.value;
    all_alike = all_alike && std::memcmp(first_value, slot.value, type->size) == 0;
  });

  const Chunks parts(changes.size());
  const auto layer = [&](const ValuesPtr& model, bool removed) {
    return assemble(base.shape(), model, parts, [&](size_t part, const auto& add) {
      for (Index k = parts[part].begin; k < parts[part].end; ++k) {
        const Change& change = changes[k];
        if ((change.value == nullptr) != removed) continue;
        add(change.row, change.column, removed ? model->at(0) : change.value);
      }
    });
  };

  const bool is_iso = first_value != nullptr && all_alike;
  return {layer(is_iso ? iso_values({type, first_value, type}) : share<Values>(type, 0), false),
          layer(iso_values(Value::of(true)), true)};
}

void Updates::clear() noexcept {
  slots_.clear();
  arena_.release();
  growth_ = 0;
}

}  // namespace tessera
