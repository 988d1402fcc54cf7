#include "runtime/memory.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>

#include "runtime/error.hpp"
#include "runtime/spare_blocks.hpp"
#include "runtime/topology.hpp"

namespace tessera {
namespace {

const size_t page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
constexpr size_t smallest_returned = size_t{1} << 19;
constexpr size_t huge_page = size_t{1} << 21;
constexpr size_t smallest_interleaved = 8 * huge_page;

AllocatorFunctions client;
std::atomic<bool (*)()> reclaimer = nullptr;

size_t bytes_to_next_page(const void* block) {
  return (page - reinterpret_cast<uintptr_t>(block) % page) % page;
}

// Faulting in small pages costs more than most operations spend on the array itself. The advice
// stops at the last whole huge page, so that the block's tail does not occupy another.
void advise_huge_pages(void* block, size_t bytes) {
  const auto address = reinterpret_cast<uintptr_t>(block);
  const size_t head = bytes_to_next_page(block);
  const size_t tail = (address + bytes) % huge_page;
  if (head + tail >= bytes) return;
  madvise(static_cast<std::byte*>(block) + head, bytes - head - tail, MADV_HUGEPAGE);
}

// malloc would keep the pages, and seldom finds the same size and alignment to use them for. So an
// operation's peak memory would be all that it ever allocated, rather than what it holds at once.
void return_pages(void* items, size_t bytes) {
  if (bytes < smallest_returned || client.release != nullptr) return;

  const size_t head = bytes_to_next_page(items);
  madvise(static_cast<std::byte*>(items) + head, (bytes - head) / page * page, MADV_DONTNEED);
}

// The advice would outlast a block in malloc's heap, where the next few bytes would then fault in a
// whole huge page.
void take_advice_back(void* block, size_t bytes) {
  if (bytes < huge_page || !topology().huge_pages_need_advice) return;

  const size_t head = bytes_to_next_page(block);
  madvise(static_cast<std::byte*>(block) + head, (bytes - head) / page * page, MADV_NOHUGEPAGE);
}

void dispose(void* block, size_t bytes) {
  take_advice_back(block, bytes);
  return_pages(block, bytes);
  std::free(block);
}

void* allocate_bytes(size_t bytes) {
  if (client.allocate != nullptr) return client.allocate(bytes);
  if (bytes >= smallest_returned) {
    if (void* spare = take_spare_block(bytes, dispose)) return spare;
  }
  if (bytes < huge_page) return std::malloc(bytes);

  void* block = nullptr;
  if (posix_memalign(&block, huge_page, bytes) != 0) return nullptr;
  if (bytes >= smallest_interleaved) interleave(block, bytes / page * page);
  return block;
}

void* allocate_or_reclaim(size_t bytes) {
  void* block = allocate_bytes(bytes);
  if (block != nullptr) return block;

  const auto reclaim = reclaimer.load();
  const bool found_forms = reclaim != nullptr && reclaim();
  return drop_spare_blocks(dispose) || found_forms ? allocate_bytes(bytes) : nullptr;
}

}  // namespace

void on_memory_shortage(bool (*reclaim)()) {
  reclaimer = reclaim;
}

void release_spare_memory() noexcept {
  drop_spare_blocks(dispose);
}

void use_allocator(const AllocatorFunctions& functions) {
  release_spare_memory();

  // LAGraph names the C library's own functions, and all that is done for those can be done still.
  const bool is_usual = functions.allocate == std::malloc && functions.release == std::free &&
                        functions.allocate_zeroed == std::calloc &&
                        functions.reallocate == std::realloc;
  client = is_usual ? AllocatorFunctions{} : functions;
}

AllocatorFunctions allocator() {
  if (client.allocate != nullptr) return client;
  return {std::malloc, std::calloc, std::realloc, std::free};
}

void* allocate(size_t count, size_t item_size) {
  size_t bytes = 0;
  const bool too_large = __builtin_mul_overflow(count, item_size, &bytes) || bytes > PTRDIFF_MAX;

  void* block = too_large ? nullptr : allocate_or_reclaim(std::max<size_t>(bytes, 1));
  if (block == nullptr) {
    fail(GrB_OUT_OF_MEMORY, "out of memory: no room for %zu items of %zu bytes", count, item_size);
  }

  if (bytes >= huge_page) advise_huge_pages(block, bytes);
  return block;
}

void* shrink(void* block, size_t old_bytes, size_t bytes) noexcept {
  const auto reallocate = client.allocate != nullptr ? client.reallocate : std::realloc;
  if (block == nullptr || reallocate == nullptr) return block;

  return_pages(static_cast<std::byte*>(block) + bytes, old_bytes - bytes);
  void* smaller = reallocate(block, std::max<size_t>(bytes, 1));
  return smaller != nullptr ? smaller : block;
}

void release(void* block) noexcept {
  if (block == nullptr) return;
  (client.release != nullptr ? client.release : std::free)(block);
}

void release_array(void* block, size_t bytes) noexcept {
  if (bytes < smallest_returned || client.release != nullptr) return release(block);
  keep_spare_block(block, malloc_usable_size(block), dispose);
}

}  // namespace tessera
