#pragma once

#include "storage/pattern.hpp"

namespace tessera {

// The pattern of A B.
PatternPtr reach(const Pattern& A, const Pattern& B);

// How many terms of A B a range of A's entries has.
Index count_terms(const Pattern& A, const Pattern& B, Range entries);

// Cuts A's entries into runs of whole rows, each ending once it has `terms` terms of A B.
List<Range> cut_by_terms(const Pattern& A, const Pattern& B, Index terms);

}  // namespace tessera
