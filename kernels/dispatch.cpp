#include "kernels/kernel_set.hpp"
#include "runtime/isa.hpp"

namespace tessera {

namespace generic {
extern const KernelSet<uint32_t> kernel_set;
}

namespace wide {
extern const KernelSet<uint64_t> kernel_set;
}

namespace avx2 {
extern const KernelSet<uint32_t> kernel_set;
}

namespace avx512 {
extern const KernelSet<uint32_t> kernel_set;
}

namespace power10 {
extern const KernelSet<uint32_t> kernel_set;
}

namespace neon {
extern const KernelSet<uint32_t> kernel_set;
}

template <>
const KernelSet<uint32_t>& kernels() {
  switch (active_isa()) {
#if defined(TESSERA_HAS_avx512)
    case Isa::avx512: return avx512::kernel_set;
#endif
#if defined(TESSERA_HAS_avx2)
    case Isa::avx2: return avx2::kernel_set;
#endif
#if defined(TESSERA_HAS_power10)
    case Isa::power10: return power10::kernel_set;
#endif
#if defined(TESSERA_HAS_neon)
    case Isa::neon: return neon::kernel_set;
#endif
    default: return generic::kernel_set;
  }
}

template <>
const KernelSet<uint64_t>& kernels() {
  return wide::kernel_set;
}

}  // namespace tessera
