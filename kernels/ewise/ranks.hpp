#pragma once

// Finding the entries of one pattern in another.

#include <cstddef>
#include <cstdint>

namespace tessera {

// Some ascending columns of the one, and the same row of the other. Only the first is never empty.
template <class Ix>
struct RowPair {
  Ix begin;
  Ix end;
  Ix other_begin;
  Ix other_end;
};

// For each column of n pairs, in turn: twice the first position in the other row that has no lesser
// column, plus 1 if that is the same one. It reads no padding, and may write vector_slack more.
template <class Ix>
using RankKernel = void (*)(const RowPair<Ix>* pairs, size_t n, const Ix* columns, const Ix* others,
                            Ix* ranks);

}  // namespace tessera
