#pragma once

#include "runtime/scratch.hpp"
#include "storage/index_list.hpp"

namespace tessera {

// Says which indices are in an ascending list, by a table if there are enough questions for that.
class Members {
 public:
  Members(const IndexList& list, Index dimension, Index questions);

  // Clears the flags of those that are not.
  void keep(const Index* indices, size_t n, uint8_t* flags) const;

  bool has(Index index) const {
    return table_.data() != nullptr ? table_[index] != 0 : has_all_ || list_.find(index) != absent;
  }

  // Sets a flag for each index of a range.
  void mark(Range indices, uint8_t* flags) const;

 private:
  IndexList list_;
  bool has_all_;
  ScratchBuffer<uint8_t> table_;
};

}  // namespace tessera
