#include "api/guard.hpp"

#include "api/error_texts.hpp"
#include "api/handles.hpp"
#include "tessera.h"

namespace tessera {
namespace {

constexpr char no_room_for_text[] = "out of memory";

thread_local char last_error[error_text_size + 64];

// Clients count on a type having no text, as in SuiteSparse:GraphBLAS.
bool takes_errors(const Header* header) {
  return header != nullptr && header->kind > Kind::type && header->kind <= Kind::collection &&
         !header->predefined;
}

GrB_Info report(const char* function, void* output, GrB_Info code, const char* cause) noexcept {
  std::snprintf(last_error, sizeof last_error, "%s: %s", function, cause);

  auto* header = static_cast<Header*>(output);
  if (takes_errors(header)) record_error(*header, last_error);
  return code;
}

// All that is below the front end is compiled once, with the codes of the latest version.
GrB_Info in_this_version(GrB_Info code) {
  constexpr int latest_jit_error = -7001;
  return static_cast<int>(code) == latest_jit_error ? GxB_JIT_ERROR : code;
}

template <class Body>
GrB_Info run(const char* function, void* output, const Body& body) noexcept {
  try {
    body();
    return GrB_SUCCESS;
  } catch (const Error& error) {
    return report(function, output, in_this_version(error.code), error.text);
  } catch (const std::bad_alloc&) {
    return report(function, output, GrB_OUT_OF_MEMORY, no_room_for_text);
  } catch (const std::length_error&) {
    return report(function, output, GrB_OUT_OF_MEMORY, no_room_for_text);
  } catch (...) {
    return report(function, output, GrB_PANIC, "an unexpected exception was thrown");
  }
}

}  // namespace

GrB_Info guarded(const char* function, void* output, FunctionRef<void()> body,
                 Repeat repeat) noexcept {
  auto* header = static_cast<Header*>(output);
  if (library_initialised && takes_errors(header) && header->errors != nullptr)
    recall_errors(*header);
  return guarded_read(function, output, body, repeat);
}

GrB_Info guarded_read(const char* function, void* input, FunctionRef<void()> body,
                      Repeat repeat) noexcept {
  if (!library_initialised)
    return report(function, nullptr, GrB_PANIC, "GrB_init has not been called");

  const GrB_Info info = run(function, input, [=] { call_giving_way(body, repeat); });
  tidy_up();
  return info;
}

GrB_Info guarded_at_any_time(const char* function, FunctionRef<void()> body) noexcept {
  return run(function, nullptr, body);
}

void require(const void* pointer, const char* name) {
  if (pointer == nullptr) fail(GrB_NULL_POINTER, "%s is NULL", name);
}

}  // namespace tessera

const char* tessera_last_error() {
  return tessera::last_error;
}
