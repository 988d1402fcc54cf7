#include "storage/derived.hpp"

#include <algorithm>
#include <shared_mutex>
#include <utility>

#include "runtime/budget.hpp"
#include "runtime/counters.hpp"
#include "runtime/memory.hpp"
#include "runtime/os/process_mutex.hpp"
#include "runtime/readers_lock.hpp"
#include "runtime/settings.hpp"

namespace tessera {

struct FormSlot {
  FormSlot* next;  // of the same owner
  FormKind kind;
  uint32_t variant = 0;
  uint64_t pattern_stamp = 0;

  std::atomic<double> lost = 0;  // readers add to it
  int setbacks = 0;

  // The filled slots of all owners form a list, from the oldest to the newest.
  FormCache::Entry entry = {};
  FormSlot* older = nullptr;
  FormSlot* newer = nullptr;
};

namespace {

// A form has forms of its own, so none is destroyed under the lock: it is moved to one of these.
using Removed = std::shared_ptr<const void>;

// The lock guards these, and every slot.
FormSlot* oldest = nullptr;
FormSlot* newest = nullptr;
uint64_t last_stamp = 0;

constinit ReadersLock cache_lock(process_mutex<FormCache>);

size_t capacity() {
  if (const auto forced = forced_number(Setting::keep_bytes)) return static_cast<size_t>(*forced);

  const size_t budget = budget_bytes();
  return budget - std::min(budget, bytes_of(Holder::pending_work));
}

void fill(FormSlot& slot, FormCache::Entry entry) {
  charge(Holder::forms, static_cast<int64_t>(entry.bytes));
  slot.entry = std::move(entry);
  slot.older = std::exchange(newest, &slot);
  slot.newer = nullptr;
  (slot.older != nullptr ? slot.older->newer : oldest) = &slot;
}

[[nodiscard]] Removed empty(FormSlot& slot) {
  if (!slot.entry.form) return nullptr;

  (slot.older != nullptr ? slot.older->newer : oldest) = slot.newer;
  (slot.newer != nullptr ? slot.newer->older : newest) = slot.older;
  charge(Holder::forms, -static_cast<int64_t>(slot.entry.bytes));
  return std::exchange(slot.entry, {}).form;
}

void set_back(FormSlot& slot) {
  slot.lost = 0;
  slot.setbacks += slot.setbacks < INT16_MAX;
}

// Whether there was one to drop.
bool drop_oldest(bool must_be_on_device = false) {
  Removed removed;
  const std::lock_guard guard(cache_lock);
  FormSlot* slot = oldest;
  while (slot != nullptr && must_be_on_device && slot->kind != FormKind::on_device)
    slot = slot->newer;
  if (slot == nullptr) return false;

  removed = empty(*slot);
  set_back(*slot);
  count(Counter::forms_dropped);
  return true;
}

}  // namespace

// Holds the lock, and finds the slot of a key.
class FormCache::Visit {
 public:
  // The last makes a slot if there is none.
  enum class Purpose { read, change, write };

  Visit(const FormKey& key, Purpose purpose) noexcept : key_(key) {
    if (purpose != Purpose::write && key.owner.slots_ == nullptr) return;

    purpose == Purpose::read ? reading_.lock() : guard_.lock();
    slot = slot_of_kind();
    if (purpose == Purpose::write) {
      take_slot();
    } else if (slot != nullptr && !is_for_key(*slot)) {
      slot = nullptr;
    }
  }

  static size_t total_bytes(const Forms& forms) {
    size_t total = 0;
    for (const FormSlot* own = forms.slots_; own != nullptr; own = own->next) {
      total += sizeof *own + (own->kind == FormKind::on_device ? 0 : own->entry.bytes);
      if (own->entry.own_forms != nullptr) total += total_bytes(*own->entry.own_forms);
    }
    return total;
  }

  FormSlot* slot = nullptr;  // null if there is none, or no memory for one
  Removed removed;

 private:
  FormSlot* slot_of_kind() const {
    FormSlot* found = key_.owner.slots_;
    while (found != nullptr && found->kind != key_.kind) found = found->next;
    return found;
  }

  bool is_for_key(const FormSlot& candidate) const {
    const uint64_t stamp = key_.pattern != nullptr ? key_.pattern->stamp_.load() : 0;
    return candidate.pattern_stamp == stamp && candidate.variant == key_.variant;
  }

  void take_slot() {
    if (slot == nullptr) add_slot();
    if (slot == nullptr) return;

    if (key_.pattern != nullptr && key_.pattern->stamp_ == 0) key_.pattern->stamp_ = ++last_stamp;
    if (is_for_key(*slot)) return;

    removed = empty(*slot);
    slot->variant = key_.variant;
    slot->pattern_stamp = key_.pattern != nullptr ? key_.pattern->stamp_.load() : 0;
    slot->lost = 0;
    slot->setbacks = 0;
  }

  // The client's allocator is not called under the lock, so another thread may get there first.
  void add_slot() {
    guard_.unlock();
    unused_room_.reset(try_to_allocate(sizeof(FormSlot)));
    guard_.lock();

    slot = slot_of_kind();
    if (slot != nullptr || !unused_room_) return;
    slot = new (unused_room_.release()) FormSlot{key_.owner.slots_, key_.kind};
    key_.owner.slots_ = slot;
  }

  const FormKey& key_;
  std::unique_ptr<void, decltype(&release)> unused_room_{nullptr, release};
  std::unique_lock<ReadersLock> guard_{cache_lock, std::defer_lock};
  std::shared_lock<ReadersLock> reading_{cache_lock, std::defer_lock};
};

bool should_keep(Keep wish) {
  const auto when = forced<When>(Setting::keep);
  return (when ? when == When::always : wish == Keep::yes) && thrift() == Thrift::none;
}

size_t Forms::bytes() const {
  return FormCache::total_bytes(*this);
}

void Forms::free_slots() noexcept {
  for (FormSlot* slot = slots_.exchange(nullptr); slot != nullptr;) {
    Removed removed;
    {
      const std::lock_guard guard(cache_lock);
      removed = empty(*slot);
    }

    FormSlot* const freed = std::exchange(slot, slot->next);
    std::destroy_at(freed);
    release(freed);
  }
}

Account FormKey::account(size_t bytes) const {
  const bool can_keep = should_keep(Keep::yes) && bytes <= capacity();
  const FormCache::Visit visit(*this, FormCache::Visit::Purpose::read);
  if (visit.slot == nullptr) return {.can_keep = can_keep};
  return {visit.slot->lost, visit.slot->setbacks, can_keep};
}

void FormKey::note_loss(double time) const noexcept {
  if (time <= 0) return;
  if (thrift() != Thrift::none) return note_setback();

  using Purpose = FormCache::Visit::Purpose;
  for (const Purpose purpose : {Purpose::read, Purpose::write}) {
    const FormCache::Visit visit(*this, purpose);
    if (visit.slot == nullptr) continue;

    visit.slot->lost += time;
    return;
  }
}

void FormKey::note_setback() const noexcept {
  const FormCache::Visit visit(*this, FormCache::Visit::Purpose::write);
  if (visit.slot != nullptr) set_back(*visit.slot);
}

void FormKey::settle() const noexcept {
  const FormCache::Visit visit(*this, FormCache::Visit::Purpose::read);
  if (visit.slot != nullptr) visit.slot->lost = 0;
}

void FormKey::drop() const noexcept {
  FormCache::Visit visit(*this, FormCache::Visit::Purpose::change);
  if (visit.slot != nullptr) visit.removed = empty(*visit.slot);
}

size_t FormCache::total_bytes(const Forms& forms) {
  if (forms.slots_ == nullptr) return 0;

  const std::shared_lock guard(cache_lock);
  return Visit::total_bytes(forms);
}

std::shared_ptr<const void> FormCache::find(const FormKey& key) {
  const Visit visit(key, Visit::Purpose::read);
  return visit.slot != nullptr ? visit.slot->entry.form : nullptr;
}

void FormCache::keep(const FormKey& key, Entry entry) noexcept {
  on_memory_shortage(drop_all);
  const bool fits = entry.bytes <= capacity();
  {
    Visit visit(key, Visit::Purpose::write);
    if (visit.slot == nullptr) return;
    if (!fits) return set_back(*visit.slot);

    if (visit.slot->entry.form) visit.removed = empty(*visit.slot);
    visit.slot->lost = 0;
    fill(*visit.slot, std::move(entry));
  }
  trim();
}

void FormCache::trim() noexcept {
  while (bytes_of(Holder::forms) > capacity() && drop_oldest()) {
  }
}

bool FormCache::drop_all() noexcept {
  bool dropped = false;
  while (drop_oldest()) dropped = true;
  return dropped;
}

void FormCache::drop_all_on_devices() {
  while (drop_oldest(true)) {
  }
}

}  // namespace tessera
