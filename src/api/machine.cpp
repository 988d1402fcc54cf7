// What the library knows of the machine, and the profile that tunes it.

#include <cstring>
#include <utility>

#include "api/guard.hpp"
#include "plan/model/profile.hpp"
#include "plan/model/profile_file.hpp"
#include "runtime/error.hpp"
#include "runtime/topology.hpp"
#include "tessera.h"

using namespace tessera;

namespace {

double fact_named(const char* name) {
  if (const Constant* constant = find_constant(name)) return profile().*constant->member;

  const std::pair<const char*, double> facts[] = {
      {"cores", topology().cores},
      {"numa_nodes", topology().numa_nodes},
      {"memory_bytes", topology().memory_bytes},
  };
  for (const auto& [known, value] : facts) {
    if (std::strcmp(name, known) == 0) return value;
  }
  fail(GrB_INVALID_VALUE, "there is no fact named \"%s\"", name);
}

}  // namespace

GrB_Info tessera_machine(const char* name, double* value) {
  return guarded(__func__, nullptr, [&] {
    require(name, "the name");
    require(value, "the place for the value");
    *value = fact_named(name);
  });
}

GrB_Info tessera_profile_path(char* path, size_t size) {
  return guarded_at_any_time(__func__, [&] {
    require(path, "the place for the path");
    const std::string found = profile_path();
    if (found.size() >= size) {
      fail(GrB_INSUFFICIENT_SPACE, "the path takes %zu bytes, but there is room for %zu",
           found.size() + 1, size);
    }
    std::memcpy(path, found.c_str(), found.size() + 1);
  });
}

GrB_Info tessera_save_profile(const char* path, const char* const* names, const double* values,
                              size_t count) {
  return guarded(__func__, nullptr, [&] {
    require(path, "the path");
    require(names, "the array of names");
    require(values, "the array of values");
    for (size_t k = 0; k < count; ++k) require(names[k], "a name");
    save_profile(path, {names, count}, values);
  });
}
