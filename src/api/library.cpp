// Starting and ending the library, and Tessera's own settings and counters.

#include "api/guard.hpp"
#include "api/options.hpp"
#include "device/module.hpp"
#include "plan/model/profile_file.hpp"
#include "queue/queue.hpp"
#include "runtime/counters.hpp"
#include "runtime/error.hpp"
#include "runtime/settings.hpp"
#include "tessera.h"

using namespace tessera;

namespace {

std::atomic<bool> is_finalised = false;

void start(int mode, const AllocatorFunctions& functions) {
  if (is_initialised()) fail(GrB_INVALID_VALUE, "the library has been started already");

  const bool is_blocking = mode == GrB_BLOCKING || mode == GxB_BLOCKING_GPU;
  if (!is_blocking && mode != GrB_NONBLOCKING && mode != GxB_NONBLOCKING_GPU) {
    fail(GrB_INVALID_VALUE, "the mode is %d, but must be GrB_BLOCKING or GrB_NONBLOCKING", mode);
  }

  // The program does not know of these variables, so it could not say what went wrong.
  try {
    read_settings_from_environment();
    device::follow_settings();
  } catch (const Error& error) {
    std::fprintf(stderr, "tessera: %s\n", error.text);
    throw;
  }

  load_profile();
  use_allocator(functions);
  options().mode = mode;

  reset_counters();
  start_queue(is_blocking);
  set_initialised(true);
  is_finalised = false;
}

void stop() noexcept {
  reset_options();
  disown_backlog();
  reclaim_memory();
  device::wind_down();
  forget_added_arenas();
  set_initialised(false);
}

}  // namespace

GrB_Info GrB_init(int mode) {
  return guarded_at_any_time("GrB_init", [&] { start(mode, {}); });
}

GrB_Info GxB_init(int mode, void* (*user_malloc)(size_t), void* (*user_calloc)(size_t, size_t),
                  void* (*user_realloc)(void*, size_t), void (*user_free)(void*)) {
  return guarded_at_any_time("GxB_init", [&] {
    if (user_malloc == nullptr) fail(GrB_NULL_POINTER, "the malloc function is NULL");
    if (user_free == nullptr) fail(GrB_NULL_POINTER, "the free function is NULL");
    start(mode, {user_malloc, user_calloc, user_realloc, user_free});
  });
}

GrB_Info GrB_finalize() {
  is_finalised = is_finalised || is_initialised();
  stop();
  return GrB_SUCCESS;
}

void GB_Global_GrB_init_called_set(bool started) {
  if (started) {
    set_initialised(true);
  } else {
    stop();
  }
}

#if TESSERA_ABI >= 10
GrB_Info GxB_initialized(int* flag) {
  return guarded_at_any_time(__func__, [&] {
    require(flag, "the place for the flag");
    *flag = is_initialised();
  });
}

GrB_Info GxB_finalized(int* flag) {
  return guarded_at_any_time(__func__, [&] {
    require(flag, "the place for the flag");
    *flag = is_finalised;
  });
}

// The handlers that runtime/ and storage/ register do all that a fork needs.
void GxB_atfork_prepare() {}
void GxB_atfork_parent() {}
void GxB_atfork_child() {}
#endif

GrB_Info GrB_getVersion(unsigned int* version, unsigned int* subversion) {
  return guarded_at_any_time("GrB_getVersion", [&] {
    require(version, "version");
    require(subversion, "subversion");
    *version = GRB_VERSION;
    *subversion = GRB_SUBVERSION;
  });
}

GrB_Info tessera_set(const char* name, const char* value) {
  return guarded("tessera_set", nullptr, [&] {
    require(name, "the name");
    require(value, "the value");

    auto& slot = setting_slots[static_cast<size_t>(setting_named(name))].value;
    const double before = slot;
    change_setting(name, value);
    try {
      device::follow_settings();
    } catch (...) {
      slot = before;
      throw;
    }
  });
}

GrB_Info tessera_get(const char* name, char* value, size_t size) {
  return guarded("tessera_get", nullptr, [&] {
    require(name, "the name");
    require(value, "the place for the value");
    if (write_setting(setting_named(name), value, size) >= size)
      fail(GrB_INSUFFICIENT_SPACE, "the value of %s does not fit in %zu bytes", name, size);
  });
}

GrB_Info tessera_device(size_t number, char* description, size_t size) {
  bool exists = false;
  const GrB_Info info = guarded("tessera_device", nullptr, [&] {
    require(description, "the place for the description");
    const std::vector<std::string> devices = device::describe_devices();
    exists = number < devices.size();
    if (exists) std::snprintf(description, size, "%s", devices[number].c_str());
  });
  return info == GrB_SUCCESS && !exists ? GrB_NO_VALUE : info;
}

GrB_Info tessera_counter(const char* name, uint64_t* count) {
  return guarded("tessera_counter", nullptr, [&] {
    require(name, "the name");
    require(count, "the place for the count");
    *count = read_counter(name);
  });
}
