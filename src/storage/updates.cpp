#include "storage/updates.hpp"

#include "runtime/counters.hpp"
#include "storage/assembly.hpp"
#include "storage/overlay.hpp"

namespace tessera {

void* Updates::LibraryMemory::do_allocate(size_t bytes, size_t /*alignment*/) {
  return tessera::allocate(bytes, 1);
}

void Updates::LibraryMemory::do_deallocate(void* block, size_t /*bytes*/, size_t /*alignment*/) {
  release(block);
}

bool Updates::LibraryMemory::do_is_equal(const memory_resource& other) const noexcept {
  return this == &other;
}

void Updates::change(const Matrix& base, Index row, Index column, const void* value) {
  const bool was_present = find(base, row, column) != nullptr;
  if (value == nullptr && !was_present) return;

  const size_t size = base.type()->size;
  auto place = changes_.find({row, column});
  if (place == changes_.end()) {
    place = changes_.emplace(std::pair(row, column), Change{arena_.allocate(size), true}).first;
  }

  place->second.removed = value == nullptr;
  if (value != nullptr) std::memcpy(place->second.value, value, size);
  growth_ += static_cast<int>(value != nullptr) - static_cast<int>(was_present);
}

const void* Updates::find(const Matrix& base, Index row, Index column) const {
  const auto place = changes_.find({row, column});
  if (place != changes_.end()) return place->second.removed ? nullptr : place->second.value;

  const Index entry = base.pattern->find(row, column);
  return entry == absent ? nullptr : base.values->at(entry);
}

Matrix Updates::merged_into(const Matrix& base) const {
  count(Counter::merges);
  const Index nrows = base.pattern->nrows;
  const Index ncols = base.pattern->ncols;

  Assembly places(nrows, ncols, 1);
  Assembly::Tally all;
  for (const auto& [place, change] : changes_) all.add(place.first);
  places.record(0, all);

  Buffer<const void*> changed_values(places.allocate());
  auto place_writer = places.writer(0);
  for (const auto& [place, change] : changes_) {
    const Index q = place_writer.add(place.first, place.second);
    changed_values[q] = change.removed ? nullptr : change.value;
  }
  const PatternPtr changed = places.finish();

  const Overlay overlay(*base.pattern, *changed);
  const auto for_each_entry = [&](size_t part, const auto& visit) {
    overlay.walk(part, [&](Index row, Index column, Index p, Index q) {
      const void* value = q != absent ? changed_values[q] : base.values->at(p);
      if (value != nullptr) visit(row, column, value);
    });
  };

  Assembly assembly(nrows, ncols, overlay.parts());
  overlay.run([&](size_t part) {
    Assembly::Tally tally;
    for_each_entry(part,
                   [&](Index row, Index /*column*/, const void* /*value*/) { tally.add(row); });
    assembly.record(part, tally);
  });

  const size_t size = base.type()->size;
  const auto values = share<Values>(base.type(), assembly.allocate());
  overlay.run([&](size_t part) {
    auto writer = assembly.writer(part);
    for_each_entry(part, [&](Index row, Index column, const void* value) {
      std::memcpy(item_at(values->data.data(), writer.add(row, column), size), value, size);
    });
  });
  return {assembly.finish(), values};
}

void Updates::clear() noexcept {
  changes_.clear();
  arena_.release();
  growth_ = 0;
}

}  // namespace tessera
