#include "runtime/os/capabilities.hpp"

#include <sys/auxv.h>

namespace tessera {

bool has_power10_features() {
#if defined(__powerpc64__)
  constexpr unsigned long needed = PPC_FEATURE2_ARCH_3_1 | PPC_FEATURE2_MMA;
  return (getauxval(AT_HWCAP2) & needed) == needed;
#else
  return false;
#endif
}

}  // namespace tessera
