#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "opencl/discovery.hpp"

namespace tessera::opencl {

struct Allocation {
  cl_mem handle;
  size_t bytes;
};

// A kernel sees a null one as a null pointer. One of no bytes is not null.
using Buffer = std::shared_ptr<const Allocation>;

// The memory of one device. A buffer that is given back is handed out again at once, which is safe
// as the device runs its commands in order. Any thread may give one back.
class MemoryPool {
 public:
  MemoryPool(cl_context context, const DeviceFacts& facts) : context_(context), facts_(facts) {}

  Buffer allocate(size_t bytes);

  // Frees those that are not in use.
  void trim();

 private:
  cl_mem take(size_t bytes);
  void give_back(const Allocation& allocation) noexcept;
  size_t capacity() const;

  cl_context context_;
  const DeviceFacts& facts_;

  std::mutex lock_;
  std::multimap<size_t, cl_mem> spare_;
  size_t spare_bytes_ = 0;
  size_t held_bytes_ = 0;  // spare or in use
};

}  // namespace tessera::opencl
