#pragma once

// What each source file adds to the set being compiled.

#include "kernels/kernel_set.hpp"
#include "kernels/simd/simd.hpp"

namespace tessera::TESSERA_ISA {

extern const JoinKernels<Ix> join_kernels;
extern const ReachKernels<Ix> reach_kernels;
extern const ListingKernels<Ix> listing_kernels;
extern const SelectionKernels selection_kernels;
void rank_rows(const RowPair<Ix>* pairs, size_t n, const Ix* columns, const Ix* others, Ix* ranks);
SemiringKernels<Ix> semiring_kernels(FusedKind kind);
SpmvKernels spmv_kernels(SpmvKind kind);
PackedKernel packed_kernel(SpmvKind kind, Stored stored);
RowsKernel ring_rows_kernel(SpmvKind kind);

void offer_rows(SpmmKernels& kernels, FusedType type);
void offer_blocks(SpmmKernels& kernels, FusedType type);
void offer_dots(SpmmKernels& kernels, FusedType type);

extern const KernelSet<Ix> kernel_set;

}  // namespace tessera::TESSERA_ISA
