#pragma once

#include <optional>

#include "storage/pattern.hpp"

namespace tessera {

// Finds the lines of many rows of a compressed pattern. For a hypersparse one it uses a directory:
// the pattern's own, or else a new one if there are enough look-ups to pay for that.
class LineFinder {
 public:
  LineFinder(const Pattern& pattern, Index look_ups);

  // `absent` if the row is not stored.
  Index line_of(Index row) const {
    if (own_) return own_->line_of(pattern_.names, row);
    return pattern_.is_hypersparse() ? pattern_.directory.line_of(pattern_.names, row) : row;
  }

 private:
  const Pattern& pattern_;
  std::optional<LineDirectory> own_;
};

}  // namespace tessera
