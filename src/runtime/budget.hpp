#pragma once

// The one budget for memory that the library keeps for speed alone: derived forms, what pending
// work keeps alive, and spare blocks. It follows what the program itself holds.

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

namespace tessera {

enum class Holder {
  program,       // the values of its objects, small ones aside
  pending_work,  // what would be freed if all that had run
  forms,
  spare_blocks,
};

// Every call reads some of these, so that is done inline.
inline constinit std::array<std::atomic<int64_t>, 4> held_bytes{};

inline void charge(Holder holder, int64_t bytes) noexcept {
  if (bytes != 0)
    held_bytes[static_cast<size_t>(holder)].fetch_add(bytes, std::memory_order_relaxed);
}

inline size_t bytes_of(Holder holder) noexcept {
  const int64_t bytes = held_bytes[static_cast<size_t>(holder)].load(std::memory_order_relaxed);
  return bytes > 0 ? bytes : 0;  // one thread may give back what another has yet to charge
}

// For all but the program together: a quarter of the memory that it leaves.
size_t budget_bytes();

// What a call does without, after it has run out of memory with it.
enum class Thrift {
  none,
  no_forms,   // it builds no form or table that it can do without, and defers nothing
  no_fusion,  // nor does it fuse
};

// Of the calling thread.
Thrift thrift() noexcept;

class ScopedThrift {
 public:
  explicit ScopedThrift(Thrift level) noexcept;
  ScopedThrift(const ScopedThrift&) = delete;
  ScopedThrift& operator=(const ScopedThrift&) = delete;
  ~ScopedThrift();

 private:
  Thrift outer_;
};

}  // namespace tessera
