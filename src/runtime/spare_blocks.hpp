#pragma once

// A few large blocks that were freed lately. An iteration asks for the sizes that the one before it
// freed, and fresh pages would cost it as much as a pass over them.

#include <cstddef>

namespace tessera {

// Frees a block that leaves the store.
using BlockDisposal = void (*)(void* block, size_t bytes);

// Keeps a block if its size has been recurring, which may push another out, and otherwise frees it.
// `bytes` of its room were asked for.
void keep_spare_block(void* block, size_t bytes, size_t room, BlockDisposal dispose) noexcept;

// A block of this size or a little more. If there is none, others of at least as many bytes are
// given up, so that the store raises the peak of memory by no more than a few vectors.
void* take_spare_block(size_t bytes, BlockDisposal dispose) noexcept;

// Counts a call, and frees the blocks that many have passed by, or that are out of proportion to
// what the program still holds.
void age_spare_blocks(BlockDisposal dispose) noexcept;

// Whether there were any.
bool drop_spare_blocks(BlockDisposal dispose) noexcept;

}  // namespace tessera
