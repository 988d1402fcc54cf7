#include "runtime/isa.hpp"

#include <initializer_list>

#include "runtime/os/capabilities.hpp"
#include "runtime/settings.hpp"

namespace tessera {

// Each test lists the features that kernels/CMakeLists.txt enables for that instruction set.
bool cpu_supports(Isa isa) {
#if defined(__x86_64__)
  __builtin_cpu_init();  // in case the program's constructor runs before that of libgcc
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                    __builtin_cpu_supports("popcnt");
  if (isa == Isa::avx2) return avx2;

  if (isa == Isa::avx512) {
    return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  }
#elif defined(__aarch64__)
  if (isa == Isa::neon) return true;
#endif
  if (isa == Isa::power10) return has_power10_features();
  return isa == Isa::generic;
}

bool cpu_intersects() {
#if defined(__x86_64__)
  return cpu_supports(Isa::avx512) && __builtin_cpu_supports("avx512vp2intersect");
#else
  return false;
#endif
}

bool cpu_intersects_quickly() {
#if defined(__x86_64__)
  return cpu_intersects() && __builtin_cpu_is("amd");
#else
  return false;
#endif
}

Isa best_isa() {
  for (const Isa isa : {Isa::neon, Isa::power10, Isa::avx512, Isa::avx2}) {
    if (cpu_supports(isa)) return isa;
  }
  return Isa::generic;
}

const char* isa_name(Isa isa) {
  return setting_word(Setting::isa, static_cast<int>(isa));
}

}  // namespace tessera
