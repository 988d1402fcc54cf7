#include "device/module.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>
#include <mutex>

#include "runtime/error.hpp"
#include "runtime/explain.hpp"
#include "runtime/lock.hpp"
#include "runtime/os/fork.hpp"
#include "storage/derived.hpp"

namespace tessera::device {
namespace {

Lock opening;
std::atomic<Backend*> opened = nullptr;
std::optional<size_t> opened_number;
uint32_t opened_generation = 0;

// A driver's threads do not survive a fork.
bool is_orphaned() {
  return opened != nullptr && opened_generation != fork_generation;
}

// It is looked for beside this library, and then wherever the system looks.
const Module& module() {
  const std::string name = "libtessera_opencl.so." + std::to_string(interface_version);

  Dl_info own = {};
  std::error_code ignored;
  dladdr(&opened, &own);
  const std::filesystem::path beside =
      std::filesystem::canonical(own.dli_fname != nullptr ? own.dli_fname : "", ignored)
          .replace_filename(name);

  void* library = dlopen(std::filesystem::exists(beside, ignored) ? beside.c_str() : name.c_str(),
                         RTLD_NOW | RTLD_LOCAL);
  const auto* found =
      static_cast<const Module*>(library != nullptr ? dlsym(library, module_symbol) : nullptr);
  if (found == nullptr) {
    fail(GrB_INVALID_VALUE,
         "the OpenCL module, which is built with -DTESSERA_BUILD_OPENCL=ON, cannot be loaded: %s",
         dlerror());
  }
  if (found->version != interface_version)
    fail(GrB_INVALID_VALUE, "%s belongs to another version of Tessera", name.c_str());
  return *found;
}

template <class Work>
auto or_invalid(const Work& work) {
  try {
    return work();
  } catch (const std::runtime_error& error) {
    fail(GrB_INVALID_VALUE, "%s", error.what());
  }
}

bool is_asked_for() {
  return forced<DeviceKind>(Setting::device) == DeviceKind::opencl;
}

}  // namespace

void follow_settings() {
  if (!is_asked_for()) return;

  std::optional<size_t> number;
  if (const auto forced = forced_number(Setting::device_number)) number = *forced;

  const std::lock_guard guard(opening);
  if (opened == nullptr) {
    const Host host{count, explain, forced_number, FormCache::drop_all_on_devices};
    opened_generation = fork_generation;
    opened = or_invalid([&] { return &module().open(host, number); });
    opened_number = number;

    // A driver may crash if the process ends under its running kernels.
    std::atexit(wind_down);
  } else if (number != opened_number) {
    fail(GrB_INVALID_VALUE, "device_number cannot change once the process has used a device");
  }
}

bool is_on() {
  return is_asked_for() && opened != nullptr && !is_orphaned() &&
         !is_forced(Setting::offload, When::never);
}

Backend& backend() {
  if (is_orphaned()) fail(GrB_PANIC, "a forked child cannot read what its parent left on a device");
  return *opened;
}

void wind_down() noexcept {
  if (opened != nullptr && !is_orphaned()) opened.load()->wind_down();
}

std::vector<std::string> describe_devices() {
  return or_invalid([] { return module().describe_devices(); });
}

}  // namespace tessera::device
