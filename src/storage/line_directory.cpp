#include "storage/line_directory.hpp"

#include <bit>

#include "plan/thresholds/storage.hpp"
#include "runtime/error.hpp"

namespace tessera {

LineDirectory::LineDirectory(const IndexArray& names) : lowest_(names[0]) {
  const Index lines = names.size();
  const Index span = names[lines - 1] - lowest_;
  shift_ = static_cast<int>(std::bit_width(span / lines / 2));

  const Index slots = (span >> shift_) + 1;
  firsts_ = IndexArray::unpadded(slots + 1, lines);
  const IndexWriter firsts(firsts_);

  // Each slot gets the line after its last, and the empty ones that of the slot before.
  for (Index slot = 0; slot <= slots; ++slot) firsts.set(slot, 0);
  for (Index line = 0; line < lines; ++line) {
    firsts.set(((names[line] - lowest_) >> shift_) + 1, line + 1);
  }
  for (Index slot = 1, first = 0; slot <= slots; ++slot) {
    first = std::max(first, firsts_[slot]);
    firsts.set(slot, first);
  }
}

Index LazyLineDirectory::search(const IndexArray& names, Index row) const noexcept {
  const Index lines = names.size();
  const Index due = std::min<Index>(lines / threshold::layout::lines_per_search, INT32_MAX);

  // Only one thread finds the count at just that.
  if (due >= 2 && searches_.load(std::memory_order_relaxed) <= due &&
      searches_.fetch_add(1) == due) {
    try {
      made_ = own_new<LineDirectory>(names).release();
    } catch (const Error&) {
      searches_ = 0;
    }
  }
  return names.find_cold({0, lines}, row);
}

}  // namespace tessera
