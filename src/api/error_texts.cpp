#include "api/error_texts.hpp"

#include <cstring>
#include <mutex>
#include <utility>

#include "runtime/lock.hpp"

namespace tessera {

// The text follows it, in the same allocation. All but the latest are lent.
struct ErrorText {
  ErrorText* older = nullptr;
  bool is_lent = false;

  char* text() { return reinterpret_cast<char*>(this + 1); }
};

namespace {

// A program that only reads an object may fail for ever, and ask for the text each time.
constexpr int most_texts = 16;

constinit Lock lock;

ErrorText* copy_of(const char* text) noexcept {
  try {
    const size_t size = std::strlen(text) + 1;
    auto* copy = new (allocate(sizeof(ErrorText) + size, 1)) ErrorText;
    std::memcpy(copy->text(), text, size);
    return copy;
  } catch (const Error&) {
    return nullptr;
  }
}

void release_from(ErrorText* first) noexcept {
  while (first != nullptr) release(std::exchange(first, first->older));
}

int count_from(const ErrorText* first) {
  int count = 0;
  for (; first != nullptr; first = first->older) ++count;
  return count;
}

}  // namespace

void record_error(Header& object, const char* text) noexcept {
  ErrorText* const copy = copy_of(text);

  const std::lock_guard guard(lock);
  ErrorText*& latest = object.errors;
  if (latest != nullptr && !latest->is_lent) release(std::exchange(latest, latest->older));

  object.lost_error = LostError::none;
  if (latest != nullptr && std::strcmp(latest->text(), text) == 0) {
    release(copy);
  } else if (copy == nullptr) {
    object.lost_error = LostError::no_room;
  } else if (count_from(latest) == most_texts) {
    object.lost_error = LostError::too_many;
    release(copy);
  } else {
    copy->older = std::exchange(latest, copy);
  }
}

const char* lend_error(Header& object) noexcept {
  const std::lock_guard guard(lock);
  if (object.lost_error == LostError::no_room) return "out of memory";
  if (object.lost_error == LostError::too_many)
    return "too many reads of this object have failed; tessera_last_error() has the cause";
  if (object.errors == nullptr) return "";

  object.errors->is_lent = true;
  return object.errors->text();
}

void recall_errors(Header& object) noexcept {
  const std::lock_guard guard(lock);
  if (object.errors == nullptr) return;

  release_from(std::exchange(object.errors->older, nullptr));
  object.errors->is_lent = false;
}

void forget_errors(Header& object) noexcept {
  release_from(std::exchange(object.errors, nullptr));
}

}  // namespace tessera
