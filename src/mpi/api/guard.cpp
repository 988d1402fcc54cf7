#include "mpi/api/guard.hpp"

#include <array>
#include <unordered_map>

#include "mpi/agreement.hpp"
#include "mpi/values.hpp"

namespace tessera::mpi {
namespace {

using ErrorText = std::array<char, failure_text_size + 64>;

struct Object {
  Distributed value;
  uint64_t serial;
  ErrorText error;  // in place, as the program may keep its address
};

using Objects = std::unordered_map<const void*, std::unique_ptr<Object>>;

// It is never destroyed, as the core library may have ended by then.
Objects& objects() {
  static auto* const live = new Objects;
  return *live;
}

uint64_t next_serial = 0;
ErrorText last_error;

GrB_Info report(const char* function, const void* output, const Failure& failure) noexcept {
  refuse(function, failure.code, failure.text);
  if (const auto found = objects().find(output); found != objects().end())
    found->second->error = last_error;
  return failure.code;
}

constexpr char not_started[] = "tessera_mpi_init has not been called";

}  // namespace

Distributed& object_at(const void* handle, Kind kind, const char* name) {
  require(handle, name);
  const auto found = objects().find(handle);
  if (found == objects().end() || found->second->value.spread().kind != kind) {
    fail(GrB_UNINITIALIZED_OBJECT, "%s is not a distributed %s, or has been freed", name,
         kind == Kind::vector ? "vector" : "matrix");
  }

  note_argument(found->second->serial);
  return found->second->value;
}

void* publish(Distributed object) {
  note_argument(object.shape().nrows);
  note_argument(object.shape().ncols);
  note_type(object.type());

  auto made = std::make_unique<Object>(Object{std::move(object), next_serial + 1, {}});
  void* const handle = made.get();
  objects().emplace(handle, std::move(made));

  try {
    conclude();
  } catch (const Failure&) {
    free_object(handle);
    throw;
  }
  ++next_serial;
  return handle;
}

void free_object(const void* handle) noexcept {
  if (world().is_open()) objects().erase(handle);
}

void free_objects() noexcept {
  objects().clear();
  next_serial = 0;
}

bool has_objects() {
  return !objects().empty();
}

const char* error_of(const void* handle) {
  return objects().at(handle)->error.data();
}

GrB_Info refuse(const char* function, GrB_Info code, const char* cause) noexcept {
  std::snprintf(last_error.data(), last_error.size(), "%s: %s", function, cause);
  return code;
}

GrB_Info collectively(const char* function, const void* output, Body body) noexcept {
  if (!world().is_open()) return refuse(function, GrB_PANIC, not_started);

  try {
    start_call(function);
    body();
    if (!has_concluded()) conclude();
    return GrB_SUCCESS;
  } catch (...) {
    Failure failure = current_failure();
    share(failure);
    return report(function, output, failure);
  }
}

GrB_Info locally(const char* function, Body body) noexcept {
  if (!world().is_open()) return refuse(function, GrB_PANIC, not_started);

  try {
    body();
    return GrB_SUCCESS;
  } catch (...) {
    return report(function, nullptr, current_failure());
  }
}

}  // namespace tessera::mpi

const char* tessera_mpi_last_error() {
  return tessera::mpi::last_error.data();
}
