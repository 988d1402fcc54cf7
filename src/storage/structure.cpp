#include "storage/structure.hpp"

#include <cstring>

#include "runtime/threads.hpp"

namespace tessera {
namespace {

bool has_only_diagonal_entries(const Pattern& pattern) {
  std::atomic<bool> is_refuted = false;
  const auto look = [&](Range lines) {
    for (Index line = lines.begin; line < lines.end && !is_refuted.load(std::memory_order_relaxed);
         ++line) {
      const Range entries = pattern.line_entries(line);
      if (entries.size() > 1 ||
          (entries.size() == 1 && pattern.columns[entries.begin] != pattern.row_of_line(line)))
        is_refuted = true;
    }
  };

  // Most matrices are refuted by their first entry, before any thread is woken.
  const Index first = pattern.line_of_entry(0);
  look({first, first + 1});
  if (!is_refuted) parallel_for(pattern.lines(), look);
  return !is_refuted;
}

}  // namespace

bool is_diagonal(const Pattern& pattern) {
  if (pattern.is_dense() || pattern.nrows != pattern.ncols || pattern.entries() > pattern.lines())
    return false;
  if (pattern.entries() == 0) return true;

  if (pattern.diagonal == Diagonal::unknown)
    pattern.diagonal = has_only_diagonal_entries(pattern) ? Diagonal::yes : Diagonal::no;
  return pattern.diagonal == Diagonal::yes;
}

bool has_whole_rows(const Pattern& bitmap) {
  if (bitmap.entries() % bitmap.ncols != 0) return false;

  std::atomic<bool> all_are_whole = true;
  const auto look = [&](Range rows) {
    for (Index row = rows.begin; row < rows.end && all_are_whole; ++row) {
      const uint8_t* flags = &bitmap.flags[row * bitmap.ncols];
      if (std::memcmp(flags, flags + 1, bitmap.ncols - 1) != 0) all_are_whole = false;
    }
  };
  parallel_for(bitmap.nrows, look, 5 + 0.05 * static_cast<double>(bitmap.ncols));
  return all_are_whole;
}

}  // namespace tessera
