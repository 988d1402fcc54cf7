#pragma once

// What the sources of this folder add to the set being compiled.

#include "kernels/ewise/indices.hpp"
#include "kernels/ewise/ranks.hpp"
#include "kernels/ewise/selection.hpp"
#include "kernels/ewise/usual.hpp"
#include "kernels/simd/simd.hpp"

namespace tessera::TESSERA_ISA {

extern const UsualLoops usual_loops;
extern const IndexLoops index_loops;
extern const SelectionKernels selection_kernels;
void rank_rows(const RowPair<Ix>* pairs, size_t n, const Ix* columns, const Ix* others, Ix* ranks);
void merge_ranks(const EntryRun<Ix>& run, const EntryRun<Ix>& other, Ix first_row, int column_bits,
                 Ix* ranks);

}  // namespace tessera::TESSERA_ISA
