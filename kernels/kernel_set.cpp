#include "kernels/kernel_parts.hpp"

namespace tessera::TESSERA_ISA {

// Constant, because an initialiser that ran at load time could use instructions the CPU lacks.
#ifdef TESSERA_WIDE_INDICES
constinit const KernelSet<Ix> kernel_set = {join_kernels, semiring_kernels, selection_kernels};
#else
constinit const KernelSet<Ix> kernel_set = {join_kernels, semiring_kernels, selection_kernels,
                                            spmv_kernels, packed_kernel};
#endif

}  // namespace tessera::TESSERA_ISA
