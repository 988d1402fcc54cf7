#pragma once

// Asking who holds a shared object. Where the answer is yes, all that other threads did with it is
// over: use_count() alone would not promise that.

#include <algorithm>
#include <atomic>
#include <initializer_list>
#include <memory>

namespace tessera {

// Whether every reference to an object is among these. They are distinct, and may be null or refer
// to other objects.
template <class T>
bool is_held_only_by(const std::shared_ptr<T>& object,
                     std::initializer_list<const std::shared_ptr<T>*> holders) {
  const auto references = std::ranges::count_if(
      holders, [&](const auto* holder) { return holder != nullptr && *holder == object; });
  if (object.use_count() != references) return false;

#ifdef TESSERA_THREAD_SANITIZER
  // ThreadSanitizer does not know fences, and the end of a copy does the same.
  return std::shared_ptr<T>(object).use_count() == references + 1;
#else
  std::atomic_thread_fence(std::memory_order_acquire);
  return true;
#endif
}

// A pointer that keeps nothing alive, so its copies write to no shared count. For an object that is
// sure to outlive them.
template <class T>
std::shared_ptr<T> uncounted(const std::shared_ptr<T>& object) {
  return {std::shared_ptr<T>(), object.get()};
}

// Whether this is the only reference.
template <class T>
bool is_unshared(const std::shared_ptr<T>& object) {
  return is_held_only_by(object, {&object});
}

}  // namespace tessera
