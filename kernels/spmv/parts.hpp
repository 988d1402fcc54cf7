#pragma once

// What the sources of this folder add to the set being compiled.

#include "kernels/simd/simd.hpp"
#include "kernels/spmv/spmv.hpp"

namespace tessera::TESSERA_ISA {

SpmvKernels spmv_kernels(const FusedKind& kind);
PackedKernel packed_kernel(const FusedKind& kind, Stored stored);

}  // namespace tessera::TESSERA_ISA
