#include "opencl/memory.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace tessera::opencl {
namespace {

constexpr size_t smallest_buffer = 256;

// Spare buffers take at most this share of the device's memory.
constexpr size_t spare_share = 8;

// Rounds up by at most an eighth, so that like requests share buffers.
size_t size_class(size_t bytes) {
  if (bytes <= smallest_buffer) return smallest_buffer;
  const size_t step = std::max(std::bit_floor(bytes) / 8, smallest_buffer);
  return (bytes + step - 1) / step * step;
}

}  // namespace

size_t MemoryPool::capacity() const {
  const auto forced = host.forced(Setting::device_bytes);
  return forced ? static_cast<size_t>(*forced) : facts_.memory_bytes;
}

cl_mem MemoryPool::take(size_t bytes) {
  const std::lock_guard guard(lock_);
  const auto found = spare_.find(bytes);
  if (held_bytes_ + (found == spare_.end() ? bytes : 0) > capacity()) return nullptr;

  if (found != spare_.end()) {
    spare_bytes_ -= bytes;
    return spare_.extract(found).mapped();
  }

  cl_mem made = clCreateBuffer(context_, CL_MEM_READ_WRITE, bytes, nullptr, nullptr);
  if (made != nullptr) held_bytes_ += bytes;
  return made;
}

void MemoryPool::give_back(const Allocation& allocation) noexcept {
  const std::lock_guard guard(lock_);
  if (spare_bytes_ + allocation.bytes <= facts_.memory_bytes / spare_share) {
    try {
      spare_.emplace(allocation.bytes, allocation.handle);
      spare_bytes_ += allocation.bytes;
      return;
    } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): it is freed instead
    }
  }
  clReleaseMemObject(allocation.handle);
  held_bytes_ -= allocation.bytes;
}

Buffer MemoryPool::allocate(size_t bytes) {
  bytes = size_class(bytes);
  if (bytes > std::min<size_t>(facts_.largest_buffer, capacity()))
    refuse("the device has too little memory");

  auto allocation = std::make_unique<Allocation>(Allocation{take(bytes), bytes});
  for (const bool drops_forms : {false, true}) {
    if (allocation->handle != nullptr) break;
    if (drops_forms) host.reclaim();
    trim();
    allocation->handle = take(bytes);
  }
  if (allocation->handle == nullptr) refuse("the device has too little memory");

  return {allocation.release(), [this](const Allocation* used) {
            give_back(*used);
            delete used;
          }};
}

void MemoryPool::trim() {
  const std::lock_guard guard(lock_);
  for (const auto& [bytes, handle] : spare_) clReleaseMemObject(handle);
  spare_.clear();
  held_bytes_ -= std::exchange(spare_bytes_, 0);
}

}  // namespace tessera::opencl
