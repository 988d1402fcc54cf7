#include "mpi/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>

namespace tessera::mpi {
namespace {

constexpr size_t huge_page = size_t{1} << 21;

void* (*allocate_bytes)(size_t) = nullptr;
void (*release_bytes)(void*) = nullptr;

// Faulting in small pages costs more than copying a message into them.
void advise_huge_pages(void* block, size_t bytes) {
  const size_t head = -reinterpret_cast<uintptr_t>(block) % huge_page;
  if (bytes < head + huge_page) return;
  madvise(static_cast<std::byte*>(block) + head, (bytes - head) / huge_page * huge_page,
          MADV_HUGEPAGE);
}

}  // namespace

void adopt_allocator() {
  check(GrB_Global_get_VOID(GrB_GLOBAL, static_cast<void*>(&allocate_bytes), GxB_MALLOC_FUNCTION));
  check(GrB_Global_get_VOID(GrB_GLOBAL, static_cast<void*>(&release_bytes), GxB_FREE_FUNCTION));
}

void* allocate(size_t count, size_t item_size) {
  size_t bytes = 0;
  const bool too_large = __builtin_mul_overflow(count, item_size, &bytes) || bytes > PTRDIFF_MAX;

  void* block = too_large ? nullptr : allocate_bytes(std::max<size_t>(bytes, 1));
  if (block == nullptr)
    fail(GrB_OUT_OF_MEMORY, "out of memory: no room for %zu items of %zu bytes", count, item_size);

  advise_huge_pages(block, bytes);
  return block;
}

void release(void* block) noexcept {
  release_bytes(block);
}

}  // namespace tessera::mpi
