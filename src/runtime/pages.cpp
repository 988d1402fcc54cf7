#include "runtime/pages.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <cstdint>

#include "runtime/topology.hpp"

namespace tessera {
namespace {

// Of the pages that lie wholly within some bytes.
void advise(void* items, size_t bytes, int advice) {
  const size_t page = page_size();
  const size_t head = (page - reinterpret_cast<uintptr_t>(items) % page) % page;
  if (bytes >= head + page)
    madvise(static_cast<std::byte*>(items) + head, (bytes - head) / page * page, advice);
}

bool is_limited(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

size_t page_size() {
  return static_cast<size_t>(sysconf(_SC_PAGESIZE));
}

// It stops at the last whole huge page, so that the block's tail does not occupy another.
void advise_huge_pages(void* block, size_t bytes) noexcept {
  if (bytes < huge_page) return;
  advise(block, bytes - (reinterpret_cast<uintptr_t>(block) + bytes) % huge_page, MADV_HUGEPAGE);
}

// Where huge pages need no advice, this would take them from the host.
void withdraw_advice(void* block, size_t bytes) noexcept {
  if (bytes >= huge_page && topology().huge_pages_need_advice)
    advise(block, bytes, MADV_NOHUGEPAGE);
}

void return_pages(void* items, size_t bytes) noexcept {
  advise(items, bytes, MADV_DONTNEED);
}

bool could_be_resident(size_t bytes) {
  const size_t memory = topology().memory_bytes;
  if (bytes <= memory) return true;

  struct sysinfo system {};
  return sysinfo(&system) != 0 || (bytes - memory) / system.mem_unit <= system.totalswap;
}

bool has_address_space_limit() {
  return is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
}

}  // namespace tessera
