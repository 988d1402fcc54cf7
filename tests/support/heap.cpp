#include "support/heap.hpp"

#include <malloc.h>

#include <atomic>
#include <cstdlib>

namespace support {
namespace heap {
namespace {

constexpr int64_t never = INT64_MAX;

// A request that follows a dimension fails its test, rather than the machine.
constexpr int64_t most_bytes = int64_t{1} << 31;

std::atomic<int64_t> blocks;
std::atomic<int64_t> bytes;
std::atomic<int64_t> highest_bytes;
std::atomic<int64_t> all_requests;
std::atomic<int64_t> all_bytes;

std::atomic<int64_t> first_refused = never;
std::atomic<int64_t> last_refused = never;
std::atomic<int64_t> byte_limit = most_bytes;
std::atomic<bool> has_refused;

int64_t size_of(void* block) {
  return static_cast<int64_t>(malloc_usable_size(block));
}

bool grants(size_t size, int64_t given_back) {
  const int64_t request = all_requests++;
  const bool fits =
      size <= most_bytes && bytes - given_back + static_cast<int64_t>(size) <= byte_limit;
  if (fits && (request < first_refused || request > last_refused)) return true;

  has_refused = true;
  return false;
}

void grow_by(int64_t growth) {
  if (growth > 0) all_bytes += growth;

  const int64_t now = bytes += growth;
  int64_t highest = highest_bytes;
  while (highest < now && !highest_bytes.compare_exchange_weak(highest, now)) {
  }
}

void* allocate(size_t size) {
  if (!grants(size, 0)) return nullptr;

  void* block = std::malloc(size);
  ++blocks;
  grow_by(size_of(block));
  return block;
}

void* reallocate(void* block, size_t size) {
  if (block == nullptr) return allocate(size);

  const int64_t before = size_of(block);
  if (!grants(size, before)) return nullptr;

  void* moved = std::realloc(block, size);
  grow_by(size_of(moved) - before);
  return moved;
}

void release(void* block) {
  if (block == nullptr) return;

  --blocks;
  bytes -= size_of(block);
  std::free(block);
}

}  // namespace

GrB_Info init(GrB_Mode mode) {
  blocks = 0;
  bytes = 0;
  return GxB_init(mode, allocate, nullptr, reallocate, release);
}

int64_t live_blocks() {
  return blocks;
}

int64_t live_bytes() {
  return bytes;
}

Meter::Meter() : requests_(all_requests), allocated_(all_bytes), live_(bytes) {
  highest_bytes = live_;
}

int64_t Meter::requests() const {
  return all_requests - requests_;
}

int64_t Meter::allocated() const {
  return all_bytes - allocated_;
}

int64_t Meter::held() const {
  return bytes - live_;
}

int64_t Meter::peak() const {
  return highest_bytes - live_;
}

void refuse_after(int64_t requests, Refusal refusal) {
  first_refused = all_requests + requests;
  last_refused = refusal == Refusal::once ? first_refused.load() : never;
}

void refuse_above(int64_t limit) {
  byte_limit = limit;
}

bool relent() {
  first_refused = never;
  byte_limit = most_bytes;
  return has_refused.exchange(false);
}

}  // namespace heap

void Metered::SetUp() {
  must(heap::init(GrB_NONBLOCKING));
}

void Metered::TearDown() {
  heap::relent();
  must(GrB_finalize());
  EXPECT_EQ(heap::live_blocks(), 0) << "blocks were leaked";
}

void MeteredInEachMode::SetUp() {
  must(heap::init(GetParam().starts_with("blocking") ? GrB_BLOCKING : GrB_NONBLOCKING));
  if (GetParam() != "nonblocking") force({{"defer", "always"}});
  if (has_threads()) force({{"parallel", "always"}, {"threads", "3"}});
}

}  // namespace support
