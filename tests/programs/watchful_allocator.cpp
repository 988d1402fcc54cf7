#include "programs/watchful_allocator.hpp"

#include <malloc.h>

#include <algorithm>
#include <atomic>

namespace programs {
namespace {

// Beyond this a block is left as it is, since a workspace may be large and barely touched.
constexpr size_t most_spoiled = size_t{1} << 18;

// The last word of a block, which may be later than the end of what was asked for.
constexpr uint64_t seal = 0x5ea1'ed5e'a1ed'5ea1;

std::atomic<int64_t> live_blocks = 0;
std::atomic<int64_t> overruns = 0;

char* seal_of(void* block) {
  return static_cast<char*>(block) + malloc_usable_size(block) - sizeof seal;
}

void spoil(void* block, int byte) {
  memset(block, byte, std::min(malloc_usable_size(block), most_spoiled));

  // Keeps the compiler from dropping stores to memory that is about to be freed.
  asm volatile("" : : "r"(block) : "memory");
}

void* allocate(size_t size) {
  void* block = size < SIZE_MAX / 2 ? malloc(size + sizeof seal) : nullptr;
  if (block == nullptr) return nullptr;

  spoil(block, 0x6b);
  memcpy(seal_of(block), &seal, sizeof seal);
  ++live_blocks;
  return block;
}

void release(void* block) {
  if (block == nullptr) return;
  if (memcmp(seal_of(block), &seal, sizeof seal) != 0) ++overruns;

  spoil(block, 0x3d);
  free(block);
  --live_blocks;
}

}  // namespace

GrB_Info init_with_watchful_allocator(GrB_Mode mode) {
  live_blocks = 0;
  overruns = 0;
  return GxB_init(mode, allocate, nullptr, nullptr, release);
}

std::string memory_fault() {
  if (live_blocks == 0 && overruns == 0) return "";
  return std::to_string(live_blocks) + " blocks leaked and " + std::to_string(overruns) +
         " overrun\n";
}

}  // namespace programs
