#pragma once

#include "storage/pattern.hpp"

namespace tessera {

// Finds the lines of many rows of a compressed pattern. For a hypersparse one it has a directory by
// the rows' leading bits, if there are enough look-ups to pay for that.
class LineFinder {
 public:
  LineFinder(const Pattern& pattern, Index look_ups);

  // `absent` if the row is not stored.
  Index line_of(Index row) const {
    if (firsts_.size() == 0) return pattern_.line_of_row(row);

    const Index slot = (row - lowest_) >> shift_;
    if (slot >= firsts_.size() - 1) return absent;
    return pattern_.names.find({firsts_[slot], firsts_[slot + 1]}, row);
  }

 private:
  const Pattern& pattern_;
  Index lowest_ = 0;
  int shift_ = 0;
  IndexArray firsts_;  // the first line of each slot
};

}  // namespace tessera
