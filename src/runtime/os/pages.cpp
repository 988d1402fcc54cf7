#include "runtime/os/pages.hpp"

#include <fcntl.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>

namespace tessera {
namespace {

// Of the pages that lie wholly within some bytes.
void advise(void* items, size_t bytes, int advice) {
  const size_t page = page_size();
  const size_t head = (page - reinterpret_cast<uintptr_t>(items) % page) % page;
  if (bytes >= head + page)
    madvise(static_cast<std::byte*>(items) + head, (bytes - head) / page * page, advice);
}

// As on most systems. It allocates nothing, since freeing a block asks.
bool huge_pages_need_advice() noexcept {
  const int file = open("/sys/kernel/mm/transparent_hugepage/enabled", O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;

  char modes[64] = {};
  const bool was_read = read(file, modes, sizeof modes - 1) > 0;
  close(file);
  return was_read && std::strstr(modes, "[madvise]") != nullptr;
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
  if (bytes < huge_page) return;

  static const bool need_advice = huge_pages_need_advice();
  if (need_advice) advise(block, bytes, MADV_NOHUGEPAGE);
}

void return_pages(void* items, size_t bytes) noexcept {
  advise(items, bytes, MADV_DONTNEED);
}

bool could_be_resident(size_t bytes, size_t memory) {
  if (bytes <= memory) return true;

  struct sysinfo system {};
  return sysinfo(&system) != 0 || (bytes - memory) / system.mem_unit <= system.totalswap;
}

size_t usable_size(void* block) noexcept {
  return malloc_usable_size(block);
}

bool has_address_space_limit() {
  return is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA);
}

}  // namespace tessera
