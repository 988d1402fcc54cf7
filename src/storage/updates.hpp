#pragma once

#include <map>
#include <memory_resource>

#include "storage/index_list.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// A new value for an entry, of the matrix's type, or null to remove it.
struct Change {
  Index row;
  Index column;
  const void* value;
};

// Changes to single entries of a matrix, which every call takes as `base`. Where the base has room
// for one and nothing else refers to its arrays, it is made there. The others wait in this ordered
// side layer until they are merged.
class Updates {
 public:
  bool empty() const { return slots_.empty(); }
  Index size() const { return slots_.size(); }

  // Makes changes at distinct places: all of them, or if that fails none. `is_private` says that
  // nothing else refers to `base` itself.
  void apply(const Matrix& base, bool is_private, const Change* changes, size_t count);

  // An entry's value, or null.
  const void* find(const Matrix& base, Index row, Index column) const;

  Index entries(const Matrix& base) const { return base.entries() + growth_; }

  struct Layers {
    Matrix set;
    Matrix removed;
  };

  // The waiting changes in some rows, which ascend.
  Layers layers(const Matrix& base, const IndexList& rows) const;

  void clear() noexcept;

 private:
  class LibraryMemory : public std::pmr::memory_resource {
    void* do_allocate(size_t bytes, size_t alignment) override;
    void do_deallocate(void* block, size_t bytes, size_t alignment) override;
    bool do_is_equal(const memory_resource& other) const noexcept override;
  };

  struct Slot {
    void* value;
    bool removed;
  };

  using Slots = std::pmr::map<std::pair<Index, Index>, Slot>;

  void make_slot(const Matrix& base, const Change& change);
  void fill_slot(Slot& slot, const void* value, size_t size) noexcept;

  template <class Visitor>
  void for_each_slot(const IndexList& rows, const Visitor& visit) const;

  // Slots are only ever discarded all together, so they come from a few growing blocks.
  LibraryMemory memory_;
  std::pmr::monotonic_buffer_resource arena_{&memory_};
  Slots slots_{&arena_};
  int64_t growth_ = 0;
};

}  // namespace tessera
