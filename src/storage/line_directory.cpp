#include "storage/line_directory.hpp"

#include <bit>
#include <span>

#include "algebra/value.hpp"
#include "plan/thresholds/storage.hpp"
#include "runtime/error.hpp"

namespace tessera {
namespace {

// By so many bits, the names of some lines fall into no more parts than there are lines.
int shift_for(Index span, Range lines) {
  return std::max(0, static_cast<int>(std::bit_width(span)) -
                         static_cast<int>(std::bit_width(lines.size() / 2)));
}

// The part of a crowd that has a row, if any does. It takes no branch on the row.
[[gnu::always_inline]] inline Range part_of(const IndexArray& names, const IndexArray& ends,
                                            Range lines, Index row) {
  const Index lowest = names[lines.begin];
  const Index span = names[lines.end - 1] - lowest;
  const Index part = std::min(row - lowest, span) >> shift_for(span, lines);

  const Index before = ends[lines.begin + part - (part > 0)];
  return {part > 0 ? before : lines.begin, ends[lines.begin + part]};
}

}  // namespace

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
    const Range own{first, std::max(first, firsts_[slot])};
    firsts.set(slot, first = own.end);
    if (own.size() > crowd) divide(names, own, 0);
  }
}

void LineDirectory::divide(const IndexArray& names, Range lines, size_t level) {
  IndexArray& ends = finer_[level];
  if (ends.size() == 0) ends = IndexArray::unpadded(names.size(), names.size());

  const Index lowest = names[lines.begin];
  const int shift = shift_for(names[lines.end - 1] - lowest, lines);
  for (Index part = 0, line = lines.begin; line < lines.end; ++part) {
    const Index first = line;
    while (line < lines.end && (names[line] - lowest) >> shift == part) ++line;

    ends.set(lines.begin + part, line);
    if (line - first > crowd && level + 1 < finer_.size()) divide(names, {first, line}, level + 1);
  }
}

Range LineDirectory::narrowed(const IndexArray& names, Range lines, Index row) const {
  for (const IndexArray& ends : finer_) {
    lines = part_of(names, ends, lines, row);
    if (lines.size() <= crowd) break;
  }
  return lines;
}

size_t LineDirectory::bytes() const {
  size_t total = sizeof *this + firsts_.bytes();
  for (const IndexArray& ends : finer_) total += ends.bytes();
  return total;
}

void LineDirectory::find(const IndexArray& names, const Index* rows, size_t n, Index* lines) const {
  // A slot seldom has more names than this, and they are compared without a branch.
  constexpr Index few = 4;
  if (names.size() < few) {
    for (size_t k = 0; k < n; ++k) lines[k] = line_of(names, rows[k]);
    return;
  }

  Index ends[block_size];
  firsts_.visit([&, lowest = lowest_, shift = shift_, last = firsts_.size() - 2](auto* firsts) {
    for (size_t k = 0; k < n; ++k) {
      const Index slot = std::min((rows[k] - lowest) >> shift, last);
      lines[k] = firsts[slot];
      ends[k] = firsts[slot + 1];
    }
  });

  for (const IndexArray& level : finer_) {
    if (level.size() == 0) break;

    uint16_t crowded[block_size];
    size_t count = 0;
    for (size_t k = 0; k < n; ++k) {
      crowded[count] = static_cast<uint16_t>(k);
      count += ends[k] - lines[k] > crowd;
    }

    for (const size_t k : std::span(crowded, count)) {
      const Range part = part_of(names, level, {lines[k], ends[k]}, rows[k]);
      lines[k] = part.begin;
      ends[k] = part.end;
    }
  }

  names.visit([&, last = names.size() - few](const auto* all) {
    for (size_t k = 0; k < n; ++k) {
      lines[k] = std::min(lines[k], last);
      __builtin_prefetch(all + lines[k]);
      __builtin_prefetch(all + lines[k] + few - 1);
    }

    for (size_t k = 0; k < n; ++k) {
      const Index row = rows[k];
      const auto* near = all + lines[k];
      const Index line = lines[k] + (near[0] < row) + (near[1] < row) + (near[2] < row);
      lines[k] = line | -Index{all[line] != row};
      if (near[few - 1] < row) [[unlikely]]
        lines[k] = names.find({std::min(line, ends[k]), ends[k]}, row);
    }
  });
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
