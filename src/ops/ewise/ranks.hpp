#pragma once

#include "storage/cursors.hpp"

namespace tessera {

// For each of at most block_size entries of one compressed pattern: how many entries of another
// come before its place, and whether that has one there. It takes no memory.
void find_ranks(const Pattern& pattern, Range entries, const Pattern& other, Index* ranks,
                uint8_t* is_there);

}  // namespace tessera
