#pragma once

#include "storage/pattern.hpp"

namespace tessera {

// The pattern of A B, less the places in `excluded`, which may be null.
PatternPtr reach(const Pattern& A, const Pattern& B, const Pattern* excluded);

// Cuts A's entries into runs of whole rows, each ending once it has `terms` terms of A B.
List<Range> cut_by_terms(const Pattern& A, const Pattern& B, Index terms);

}  // namespace tessera
