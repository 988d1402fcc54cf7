#pragma once

// The symbolic phase of Gustavson's method: the columns of each row of A B, each row by an
// accumulator of its own (plan/spgemm/row_plan.hpp). It costs the terms, and reads no value.

#include "storage/compressed.hpp"
#include "storage/pattern.hpp"

namespace tessera {

// Where a product may have entries: at those of a pattern in any layout, or at all other places.
struct Allowed {
  PatternPtr pattern;  // null allows all
  bool complement = false;
};

// The pattern of A B, at the allowed places. It fails at once if that surely has no room, together
// with a value of `value_bytes` for each entry.
CompressedPattern symbolic_phase(const CompressedPattern& A, const CompressedPattern& B,
                                 const Allowed& allowed = {}, size_t value_bytes = 0);

// How many terms of A B a range of A's entries has.
Index count_terms(const Pattern& A, const Pattern& B, Range entries);

// Cuts A's entries into runs of whole rows, each ending once it has `terms` terms of A B.
List<Range> cut_by_terms(const Pattern& A, const Pattern& B, Index terms);

// The lines of one of some tiles, which have about equally many entries.
Range lines_of_tile(const Pattern& A, size_t tile, size_t tiles);

}  // namespace tessera
