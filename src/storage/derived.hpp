#pragma once

#include <atomic>
#include <cstddef>
#include <memory>
#include <type_traits>

#include "storage/device_form.hpp"

namespace tessera {

// Whether a form that has to be computed should stay with its matrix. A setting can overrule it.
enum class Keep { no, yes };

bool should_keep(Keep wish);

// Holds a form of a matrix that can be built again at will, such as its transpose.
//
// Together the forms stay under a quarter of the machine's memory, the oldest making room for a new
// one, and all are dropped before an allocation fails. Whoever is using a form keeps it alive.
class DerivedSlot {
 public:
  DerivedSlot() = default;
  DerivedSlot(const DerivedSlot&) = delete;
  DerivedSlot& operator=(const DerivedSlot&) = delete;
  ~DerivedSlot() { drop(); }

  void drop() const noexcept {
    if (filled_.load(std::memory_order_acquire)) drop_filled();
  }

  static void drop_all_on_devices();

 protected:
  std::shared_ptr<const void> load() const;
  void store(std::shared_ptr<const void> form, size_t bytes, bool is_on_device) const;

 private:
  // Whether there was one to drop.
  static bool drop_oldest(bool must_be_on_device = false);
  static bool drop_all();

  void drop_filled() const noexcept;
  std::shared_ptr<const void> take_locked() const;

  // Spares an empty slot the lock.
  mutable std::atomic<bool> filled_ = false;
  mutable bool is_on_device_ = false;

  // The filled slots form a list, from the oldest to the newest.
  mutable std::shared_ptr<const void> form_;
  mutable size_t bytes_ = 0;
  mutable const DerivedSlot* older_ = nullptr;
  mutable const DerivedSlot* newer_ = nullptr;
};

template <class Form>
class Derived : private DerivedSlot {
 public:
  using DerivedSlot::drop;

  // Null if there is none.
  std::shared_ptr<const Form> get() const { return std::static_pointer_cast<const Form>(load()); }

  void keep(const std::shared_ptr<const Form>& form) const {
    store(form, form->bytes(), std::is_same_v<Form, DeviceForm>);
  }
};

}  // namespace tessera
