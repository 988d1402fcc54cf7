#pragma once

// What the sources of this folder add to the set being compiled.

#include "kernels/simd/simd.hpp"
#include "kernels/spmm/spmm.hpp"
#include "kernels/spmv/spmv.hpp"

namespace tessera::TESSERA_ISA {

RingKernel ring_rows_kernel(const FusedKind& kind);
void offer_rows(SpmmKernels& kernels, FusedType type);
void offer_blocks(SpmmKernels& kernels, FusedType type);
void offer_dots(SpmmKernels& kernels, FusedType type);

}  // namespace tessera::TESSERA_ISA
