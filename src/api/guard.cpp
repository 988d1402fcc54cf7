#include "api/guard.hpp"

#include <mutex>

#include "api/handles.hpp"
#include "tessera.h"

namespace tessera {
namespace {

constexpr char no_room_for_text[] = "out of memory";

std::atomic<bool> library_initialised = false;
thread_local char last_error[error_text_size + 64];

// Several threads may fail while they read one object.
Lock error_lock;

// Clients count on a type having no text, as in SuiteSparse:GraphBLAS.
bool takes_errors(const Header* header) {
  return header != nullptr && header->kind > Kind::type && header->kind <= Kind::collection &&
         !header->predefined;
}

void keep_last_error(Header* header) noexcept {
  const char* text = nullptr;
  try {
    const size_t size = std::strlen(last_error) + 1;
    text = static_cast<char*>(std::memcpy(allocate(size, 1), last_error, size));
  } catch (const Error&) {
    text = no_room_for_text;
  }

  const std::lock_guard guard(error_lock);
  forget_error(header);
  header->error = text;
}

GrB_Info report(const char* function, void* output, GrB_Info code, const char* cause) noexcept {
  std::snprintf(last_error, sizeof last_error, "%s: %s", function, cause);

  auto* header = static_cast<Header*>(output);
  if (takes_errors(header)) keep_last_error(header);
  return code;
}

GrB_Info run(const char* function, void* output, FunctionRef<void()> body) noexcept {
  try {
    body();
    return GrB_SUCCESS;
  } catch (const Error& error) {
    return report(function, output, error.code, error.text);
  } catch (const std::bad_alloc&) {
    return report(function, output, GrB_OUT_OF_MEMORY, no_room_for_text);
  } catch (const std::length_error&) {
    return report(function, output, GrB_OUT_OF_MEMORY, no_room_for_text);
  } catch (...) {
    return report(function, output, GrB_PANIC, "an unexpected exception was thrown");
  }
}

}  // namespace

GrB_Info guarded(const char* function, void* output, FunctionRef<void()> body) noexcept {
  if (!library_initialised)
    return report(function, nullptr, GrB_PANIC, "GrB_init has not been called");
  return run(function, output, body);
}

GrB_Info guarded_at_any_time(const char* function, FunctionRef<void()> body) noexcept {
  return run(function, nullptr, body);
}

void require(const void* pointer, const char* name) {
  if (pointer == nullptr) fail(GrB_NULL_POINTER, "%s is NULL", name);
}

void set_initialised(bool initialised) {
  library_initialised = initialised;
}

bool is_initialised() {
  return library_initialised;
}

void forget_error(void* handle) noexcept {
  const char* text = std::exchange(static_cast<Header*>(handle)->error, nullptr);
  if (text != no_room_for_text) release(const_cast<char*>(text));
}

}  // namespace tessera

const char* tessera_last_error() {
  return tessera::last_error;
}
