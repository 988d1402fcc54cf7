#pragma once

// What Linux is told about the pages of large arrays.

#include <cstddef>

namespace tessera {

inline constexpr size_t huge_page = size_t{1} << 21;

size_t page_size();

// Faulting in small pages costs more than most operations spend on the array itself.
void advise_huge_pages(void* block, size_t bytes) noexcept;

// The advice would outlast a block in its allocator's heap, where the next few bytes would then
// fault in a whole huge page. So it is withdrawn before a block is freed, or leaves the library.
void withdraw_advice(void* block, size_t bytes) noexcept;

// Their content is lost.
void return_pages(void* items, size_t bytes) noexcept;

// Whether so much fits in `memory` bytes and the swap.
bool could_be_resident(size_t bytes, size_t memory);

// Of a block from malloc, which may be more than was asked for.
size_t usable_size(void* block) noexcept;

// Whether an allocation can be refused while the machine still has room, as under `ulimit -v`.
bool has_address_space_limit();

}  // namespace tessera
