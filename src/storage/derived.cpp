#include "storage/derived.hpp"

#include <pthread.h>

#include <mutex>
#include <utility>

#include "runtime/counters.hpp"
#include "runtime/memory.hpp"
#include "runtime/settings.hpp"
#include "runtime/topology.hpp"

namespace tessera {
namespace {

// Guards every slot. A form has slots of its own, so none is destroyed under the lock.
std::mutex lock;
const DerivedSlot* oldest = nullptr;
const DerivedSlot* newest = nullptr;
size_t total_bytes = 0;

// A forked child must not inherit the lock from a thread that it does not have.
[[maybe_unused]] const int fork_handler =
    pthread_atfork([] { lock.lock(); }, [] { lock.unlock(); }, [] { lock.unlock(); });

size_t capacity() {
  const auto forced = forced_number(Setting::keep_bytes);
  return forced ? static_cast<size_t>(*forced) : topology().memory_bytes / 4;
}

bool is_over_capacity() {
  const std::lock_guard guard(lock);
  return total_bytes > capacity();
}

}  // namespace

bool should_keep(Keep wish) {
  const auto when = forced<When>(Setting::keep);
  return when ? when == When::always : wish == Keep::yes;
}

void DerivedSlot::drop_filled() const noexcept {
  std::shared_ptr<const void> form;
  const std::lock_guard guard(lock);
  form = take_locked();
}

std::shared_ptr<const void> DerivedSlot::take_locked() const {
  if (!form_) return nullptr;

  (older_ != nullptr ? older_->newer_ : oldest) = newer_;
  (newer_ != nullptr ? newer_->older_ : newest) = older_;
  total_bytes -= bytes_;

  // Once the slot says that it is empty, its owner may free it.
  auto form = std::exchange(form_, nullptr);
  filled_ = false;
  return form;
}

bool DerivedSlot::drop_oldest(bool must_be_on_device) {
  std::shared_ptr<const void> form;
  const std::lock_guard guard(lock);
  const DerivedSlot* slot = oldest;
  while (slot != nullptr && must_be_on_device && !slot->is_on_device_) slot = slot->newer_;

  if (slot != nullptr) form = slot->take_locked();
  count(Counter::forms_dropped, form != nullptr);
  return form != nullptr;
}

bool DerivedSlot::drop_all() {
  bool dropped = false;
  while (drop_oldest()) dropped = true;
  return dropped;
}

void DerivedSlot::drop_all_on_devices() {
  while (drop_oldest(true)) {
  }
}

std::shared_ptr<const void> DerivedSlot::load() const {
  if (!filled_) return nullptr;

  const std::lock_guard guard(lock);
  return form_;
}

void DerivedSlot::store(std::shared_ptr<const void> form, size_t bytes, bool is_on_device) const {
  if (bytes > capacity()) return;
  on_memory_shortage(drop_all);

  {
    const std::lock_guard guard(lock);
    if (form_) return;

    form_ = std::move(form);
    filled_ = true;
    is_on_device_ = is_on_device;
    bytes_ = bytes;
    total_bytes += bytes;

    older_ = std::exchange(newest, this);
    newer_ = nullptr;
    (older_ != nullptr ? older_->newer_ : oldest) = this;
  }

  while (is_over_capacity()) drop_oldest();
}

}  // namespace tessera
