#pragma once

// Asking who holds a shared object. Where the answer is yes, all that other threads did with it is
// over: use_count() alone would not promise that, but the end of a copy does.

#include <algorithm>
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
  return object.use_count() == references &&
         std::shared_ptr<T>(object).use_count() == references + 1;
}

// Whether this is the only reference.
template <class T>
bool is_unshared(const std::shared_ptr<T>& object) {
  return is_held_only_by(object, {&object});
}

}  // namespace tessera
