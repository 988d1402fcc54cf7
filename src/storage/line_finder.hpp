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

  // The same for up to block_size rows, whose cache misses overlap.
  void find(const Index* rows, size_t n, Index* lines) const;

  // Calls visit(k, the line of rows[k]) for each k of a range.
  template <class Visitor>
  void for_each(const IndexArray& rows, Range range, const Visitor& visit) const {
    for (Index first = range.begin; first < range.end; first += batch) {
      const size_t n = std::min<Index>(batch, range.end - first);
      Index names[batch];
      Index lines[batch];
      rows.visit([&](const auto* all) { std::copy_n(all + first, n, names); });
      find(names, n, lines);
      for (size_t k = 0; k < n; ++k) visit(first + k, lines[k]);
    }
  }

 private:
  static constexpr Index batch = 128;

  const Pattern& pattern_;
  std::optional<LineDirectory> own_;
};

// The position of each of a few hundred items in an ascending array, or `absent`. The searches
// take their steps together, so that their cache misses overlap.
void find_each(const IndexArray& array, const Index* items, size_t n, Index* positions);

}  // namespace tessera
