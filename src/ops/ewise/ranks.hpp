#pragma once

#include "storage/cursors.hpp"

namespace tessera {

// For each of at most block_size entries of one compressed pattern: how many entries of another
// come before its place, and whether that has one there. It takes no memory.
void find_ranks(const Pattern& pattern, Range entries, const Pattern& other, Index* ranks,
                uint8_t* is_there);

// The same as twice the rank, plus 1 if it is there, where that fits. It may write vector_slack
// more.
bool has_narrow_ranks(const Pattern& pattern, const Pattern& other);
void find_narrow_ranks(const Pattern& pattern, Range entries, const Pattern& other,
                       uint32_t* found);

}  // namespace tessera
