#pragma once

#include <map>
#include <memory_resource>

#include "storage/matrix.hpp"

namespace tessera {

// Single-entry changes to a matrix that have not been merged into its arrays. Every call takes that
// matrix as `base`; one that fails changes nothing.
class Updates {
 public:
  bool empty() const { return changes_.empty(); }
  Index size() const { return changes_.size(); }

  // Sets an entry to a value of the base's type, or removes it if `value` is null.
  void change(const Matrix& base, Index row, Index column, const void* value);

  // An entry's value, or null.
  const void* find(const Matrix& base, Index row, Index column) const;

  Index entries(const Matrix& base) const { return base.entries() + growth_; }

  Matrix merged_into(const Matrix& base) const;

  void clear() noexcept;

 private:
  class LibraryMemory : public std::pmr::memory_resource {
    void* do_allocate(size_t bytes, size_t alignment) override;
    void do_deallocate(void* block, size_t bytes, size_t alignment) override;
    bool do_is_equal(const memory_resource& other) const noexcept override;
  };

  struct Change {
    void* value;
    bool removed;
  };

  // Changes are only ever discarded all together, so they come from a few growing blocks.
  LibraryMemory memory_;
  std::pmr::monotonic_buffer_resource arena_{&memory_};
  std::pmr::map<std::pair<Index, Index>, Change> changes_{&arena_};
  int64_t growth_ = 0;
};

}  // namespace tessera
