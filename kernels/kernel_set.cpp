#include "kernels/kernel_set.hpp"

#include "kernels/ewise/parts.hpp"
#include "kernels/spgemm/parts.hpp"
#include "kernels/spmm/parts.hpp"
#include "kernels/spmv/parts.hpp"

namespace tessera::TESSERA_ISA {

extern const KernelSet<Ix> kernel_set;

// Constant, because an initialiser that ran at load time could use instructions the CPU lacks.
#ifdef TESSERA_WIDE_INDICES
constinit const KernelSet<Ix> kernel_set = {masked_kernels,    symbolic_kernels, listing_kernels,
                                            short_row_kernels, rank_rows,        merge_ranks,
                                            semiring_kernels,  selection_kernels};
#else
static SpmmKernels spmm_kernels(FusedType type) {
  SpmmKernels all{};
  offer_rows(all, type);
  offer_blocks(all, type);
  offer_dots(all, type);
  return all;
}

constinit const KernelSet<Ix> kernel_set = {
    masked_kernels, symbolic_kernels, listing_kernels,  short_row_kernels,
    rank_rows,      merge_ranks,      semiring_kernels, selection_kernels,
    &usual_loops,   &index_loops,     spmv_kernels,     packed_kernel,
    spmm_kernels,   ring_rows_kernel, strip_kernel,     list_strips};
#endif

}  // namespace tessera::TESSERA_ISA
