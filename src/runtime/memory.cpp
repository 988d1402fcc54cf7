#include "runtime/memory.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>

#include "plan/thresholds/runtime.hpp"
#include "runtime/error.hpp"
#include "runtime/os/pages.hpp"
#include "runtime/spare_blocks.hpp"
#include "runtime/topology.hpp"

namespace tessera {
namespace {

AllocatorFunctions client;
std::atomic<bool (*)()> reclaimer = nullptr;

// malloc would keep the pages, and seldom finds the same size and alignment to use them for. So an
// operation's peak memory would be all that it ever allocated, rather than what it holds at once.
void vacate(void* items, size_t bytes) {
  if (bytes >= threshold::memory::smallest_returned && client.release == nullptr)
    return_pages(items, bytes);
}

void dispose(void* block, size_t bytes) {
  withdraw_advice(block, bytes);
  vacate(block, bytes);
  std::free(block);
}

void* allocate_bytes(size_t bytes) {
  if (client.allocate != nullptr) return client.allocate(bytes);
  if (bytes >= threshold::memory::smallest_spare) {
    if (void* spare = take_spare_block(bytes, dispose)) return spare;
    bytes += bytes / threshold::spare_blocks::bytes_per_slack;
  }
  if (bytes < huge_page) return std::malloc(bytes);

  // Linux may grant what it cannot hold, and then kills the process that fills it.
  void* block = nullptr;
  if (!could_be_resident(bytes, topology().memory_bytes) ||
      posix_memalign(&block, huge_page, bytes) != 0)
    return nullptr;
  if (bytes >= threshold::memory::smallest_interleaved)
    interleave(block, bytes / page_size() * page_size());
  return block;
}

// Gives null only after all that the library can do without has been freed.
template <class Attempt>
void* with_reclaiming(const Attempt& attempt) {
  void* block = attempt();
  return block == nullptr && reclaim_memory() ? attempt() : block;
}

[[gnu::noinline]] void* allocate_any_array(size_t count, size_t item_size) {
  void* block = allocate(count, item_size);
  if (count * item_size >= huge_page) advise_huge_pages(block, count * item_size);
  return block;
}

[[gnu::noinline]] void recycle_large_array(void* block, size_t bytes) noexcept {
  if (client.release != nullptr) return release_array(block, bytes);

  // Alignment may have added up to a huge page, which would make equal arrays look unlike.
  keep_spare_block(block, bytes, std::min(usable_size(block), bytes + bytes / 64), dispose);
}

void* copy_to_smaller(void* block, size_t bytes) {
  void* smaller = client.allocate(bytes);
  if (smaller == nullptr) return nullptr;

  std::memcpy(smaller, block, bytes);
  client.release(block);
  return smaller;
}

}  // namespace

void on_memory_shortage(bool (*reclaim)()) {
  reclaimer = reclaim;
}

bool reclaim_memory() noexcept {
  const auto reclaim = reclaimer.load();
  const bool found_forms = reclaim != nullptr && reclaim();
  return drop_spare_blocks(dispose) || found_forms;
}

void age_spare_memory() noexcept {
  age_spare_blocks(dispose);
}

void use_allocator(const AllocatorFunctions& functions) {
  drop_spare_blocks(dispose);

  // LAGraph names the C library's own functions, and all that is done for those can be done still.
  const bool is_usual = functions.allocate == std::malloc && functions.release == std::free &&
                        functions.allocate_zeroed == std::calloc &&
                        functions.reallocate == std::realloc;
  client = is_usual ? AllocatorFunctions{} : functions;
}

const AllocatorFunctions& allocator() {
  static constexpr AllocatorFunctions usual{std::malloc, std::calloc, std::realloc, std::free};
  return client.allocate != nullptr ? client : usual;
}

bool allocator_may_refuse(size_t bytes) {
  return client.allocate != nullptr ||
         (bytes >= threshold::memory::smallest_spare && has_address_space_limit());
}

void* allocate(size_t count, size_t item_size) {
  size_t bytes = 0;
  const bool too_large = __builtin_mul_overflow(count, item_size, &bytes) || bytes > PTRDIFF_MAX;

  void* block = too_large
                    ? nullptr
                    : with_reclaiming([=] { return allocate_bytes(std::max<size_t>(bytes, 1)); });
  if (block == nullptr) {
    fail(GrB_OUT_OF_MEMORY, "out of memory: no room for %zu items of %zu bytes", count, item_size);
  }
  return block;
}

void* try_to_allocate(size_t bytes) noexcept {
  return allocate_bytes(bytes);
}

// A small call makes a dozen small arrays, so those go straight to malloc.
void* allocate_array(size_t count, size_t item_size) {
  size_t bytes = 0;
  const bool is_small = !__builtin_mul_overflow(count, item_size, &bytes) && bytes > 0 &&
                        bytes < threshold::memory::smallest_spare;
  void* block = is_small && client.allocate == nullptr ? std::malloc(bytes) : nullptr;
  return block != nullptr ? block : allocate_any_array(count, item_size);
}

void require_room(size_t entries, size_t entry_bytes) {
  size_t bytes = 0;
  const bool too_large =
      __builtin_mul_overflow(entries, entry_bytes, &bytes) || bytes > PTRDIFF_MAX;
  if (!too_large && bytes < threshold::memory::smallest_probed) return;

  // Only the allocator knows its limit. The block is not touched.
  const bool is_hopeless = too_large || (client.allocate == nullptr &&
                                         !could_be_resident(bytes, topology().memory_bytes));
  if (!is_hopeless && !allocator_may_refuse()) return;

  void* probe =
      is_hopeless ? nullptr : with_reclaiming([=] { return allocator().allocate(bytes); });
  if (probe == nullptr) {
    fail(GrB_OUT_OF_MEMORY, "out of memory: the result has at least %zu entries of %zu bytes",
         entries, entry_bytes);
  }
  release(probe);
}

void* shrink(void* block, size_t old_bytes, size_t bytes) noexcept {
  if (block == nullptr) return block;

  withdraw_advice(block, old_bytes);
  vacate(static_cast<std::byte*>(block) + bytes, old_bytes - bytes);
  bytes = std::max<size_t>(bytes, 1);

  void* smaller = nullptr;
  if (const auto reallocate = allocator().reallocate) {
    smaller = reallocate(block, bytes);
  } else if (bytes <= old_bytes / 2) {
    smaller = copy_to_smaller(block, bytes);
  }
  return smaller != nullptr ? smaller : block;
}

void release(void* block) noexcept {
  if (block == nullptr) return;
  (client.release != nullptr ? client.release : std::free)(block);
}

void release_array(void* block, size_t bytes) noexcept {
  if (bytes < huge_page) return release(block);

  withdraw_advice(block, bytes);
  release(block);
}

void recycle_array(void* block, size_t bytes, Arena arena) noexcept {
  if (arena != Arena::first) return release_in(arena, block);
  if (bytes < threshold::memory::smallest_spare) return release(block);
  recycle_large_array(block, bytes);
}

}  // namespace tessera
