#pragma once

// What the sources of this folder add to the set being compiled.

#include "kernels/simd/simd.hpp"
#include "kernels/spgemm/masked.hpp"
#include "kernels/spgemm/rows.hpp"
#include "kernels/spgemm/semirings.hpp"

namespace tessera::TESSERA_ISA {

extern const MaskedKernels<Ix> masked_kernels;
extern const SymbolicKernels<Ix> symbolic_kernels;
extern const ListingKernels<Ix> listing_kernels;
SemiringKernels<Ix> semiring_kernels(const FusedKind& kind, bool narrowed);

}  // namespace tessera::TESSERA_ISA
