#include "storage/line_finder.hpp"

#include <bit>

#include "plan/thresholds/storage.hpp"

namespace tessera {

LineFinder::LineFinder(const Pattern& pattern, Index look_ups) : pattern_(pattern) {
  const Index lines = pattern.lines();
  if (!pattern.is_hypersparse() || lines < 2 * threshold::layout::lines_per_search ||
      look_ups < lines / threshold::layout::lines_per_search)
    return;

  lowest_ = pattern.names[0];
  const Index span = pattern.names[lines - 1] - lowest_;
  shift_ = static_cast<int>(std::bit_width(span / lines / 2));

  const Index slots = (span >> shift_) + 1;
  firsts_ = IndexArray(slots + 1, lines);
  const IndexWriter firsts(firsts_);

  // Each slot gets the line after its last, and the empty ones that of the slot before.
  for (Index slot = 0; slot <= slots; ++slot) firsts.set(slot, 0);
  for (Index line = 0; line < lines; ++line) {
    firsts.set(((pattern.names[line] - lowest_) >> shift_) + 1, line + 1);
  }
  for (Index slot = 1, first = 0; slot <= slots; ++slot) {
    first = std::max(first, firsts_[slot]);
    firsts.set(slot, first);
  }
}

}  // namespace tessera
