#pragma once

// What the sources of this folder add to the set being compiled.

#include "kernels/simd/simd.hpp"
#include "kernels/spgemm/masked.hpp"
#include "kernels/spgemm/rows.hpp"
#include "kernels/spgemm/semirings.hpp"
#include "kernels/spgemm/short_rows.hpp"
#include "kernels/spgemm/strips.hpp"

namespace tessera::TESSERA_ISA {

extern const MaskedKernels<Ix> masked_kernels;
extern const SymbolicKernels<Ix> symbolic_kernels;
extern const ListingKernels<Ix> listing_kernels;
SemiringKernels<Ix> semiring_kernels(const FusedKind& kind, bool narrowed);
extern const ShortRowKernels<Ix> short_row_kernels;

// For 32-bit indices alone.
StripKernel strip_kernel(const FusedKind& kind);
size_t list_strips(const ProductRow<Ix>& given, const StripRows& rows, const RowExtent<Ix>& extent,
                   uint8_t* lanes, Ix* columns);

}  // namespace tessera::TESSERA_ISA
