#include "kernels/kernel_parts.hpp"

namespace tessera::TESSERA_ISA {

// Constant, because an initialiser that ran at load time could use instructions the CPU lacks.
constinit const KernelSet<Ix> kernel_set = {join_kernels, semiring_kernels, selection_kernels};

}  // namespace tessera::TESSERA_ISA
