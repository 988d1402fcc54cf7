#pragma once

#include "kernels/ewise/indices.hpp"
#include "kernels/ewise/ranks.hpp"
#include "kernels/ewise/selection.hpp"
#include "kernels/ewise/usual.hpp"
#include "kernels/spgemm/masked.hpp"
#include "kernels/spgemm/rows.hpp"
#include "kernels/spgemm/semirings.hpp"
#include "kernels/spgemm/short_rows.hpp"
#include "kernels/spgemm/strips.hpp"
#include "kernels/spmm/spmm.hpp"
#include "kernels/spmv/spmv.hpp"

namespace tessera {

// Every kernel, as compiled for one instruction set and one width of index.
template <class Ix>
struct KernelSet {
  const MaskedKernels<Ix>& masked;
  const SymbolicKernels<Ix>& symbolic;
  const ListingKernels<Ix>& listing;
  const ShortRowKernels<Ix>& short_rows;
  RankKernel<Ix> rank;
  MergeKernel<Ix> merge_ranks;
  SemiringKernels<Ix> (*semiring)(const FusedKind& kind, bool narrowed);
  const SelectionKernels& selection;

  // Null for 64-bit indices.
  const UsualLoops* usual = nullptr;
  const IndexLoops* indices = nullptr;
  SpmvKernels (*spmv)(const FusedKind& kind) = nullptr;
  PackedKernel (*packed)(const FusedKind& kind, Stored stored) = nullptr;
  SpmmKernels (*spmm)(FusedType type) = nullptr;
  RingKernel (*ring_rows)(const FusedKind& kind) = nullptr;  // B has the role of the vector
  StripKernel (*strips)(const FusedKind& kind) = nullptr;
  StripLister list_strips = nullptr;
};

// Vector gathers take signed indices, so the 32-bit kernels stop here.
inline constexpr uint64_t narrow_index_limit = (uint64_t{1} << 31) - 1024;

// For 32-bit indices, the set of the active instruction set. There is only one for 64-bit indices.
template <class Ix>
const KernelSet<Ix>& kernels();

template <>
const KernelSet<uint32_t>& kernels();

template <>
const KernelSet<uint64_t>& kernels();

inline const UsualLoops& usual_loops() {
  return *kernels<uint32_t>().usual;
}

inline const IndexLoops& index_loops() {
  return *kernels<uint32_t>().indices;
}

}  // namespace tessera
