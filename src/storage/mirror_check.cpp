// No search is needed: down a column, the entries above the diagonal must be those of the row of
// the same number, in turn, and all that it has before the diagonal.

#include "storage/mirror_check.hpp"

#include <cmath>

#include "plan/thresholds/storage.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

constexpr size_t batch = 256;

// Entries are listed first and checked in batches, so that the cache misses overlap.
class Checker {
 public:
  Checker(const Pattern& pattern, uint32_t* cursors)
      : pattern_(pattern), columns_(pattern.columns.as<uint32_t>()), cursors_(cursors) {}

  bool columns_match(Range mine) {
    const uint32_t* offsets = pattern_.offsets.as<uint32_t>();
    size_t n = 0;

    for (uint32_t row = 0; row < mine.end; ++row) {
      const Index first = std::max<Index>(mine.begin, row + 1);
      for (uint32_t p = offsets[row + 1]; p > offsets[row] && columns_[p - 1] >= first; --p) {
        rows_[n] = row;
        mirrors_[n] = columns_[p - 1];
        n += columns_[p - 1] < mine.end;
        if (n == batch && !batch_matches(std::exchange(n, 0))) return false;
      }
    }
    return batch_matches(n);
  }

 private:
  bool batch_matches(size_t n) {
    const auto last = static_cast<uint32_t>(pattern_.entries() - 1);
    for (size_t k = 0; k < n; ++k) {
      mirrors_[k] = std::min(cursors_[mirrors_[k]]++, last);
      __builtin_prefetch(columns_ + mirrors_[k]);
    }

    uint32_t differences = 0;
    for (size_t k = 0; k < n; ++k) differences |= columns_[mirrors_[k]] ^ rows_[k];
    return differences == 0;
  }

  const Pattern& pattern_;
  const uint32_t* columns_;
  uint32_t* cursors_;  // the next entry of each row
  uint32_t rows_[batch];
  uint32_t mirrors_[batch];  // an entry's column, and then the position of its mirror image
};

// Where part `part` of the columns begins. They get longer towards the right, unless the entries
// are near the diagonal.
Index first_column(const Pattern& pattern, size_t part, size_t parts) {
  const double share = std::pow(static_cast<double>(part) / static_cast<double>(parts), 0.7);
  return part == parts ? pattern.ncols
                       : static_cast<Index>(share * static_cast<double>(pattern.ncols));
}

}  // namespace

bool mirrors_come_in_order(const Pattern& pattern) {
  if (pattern.entries() == 0) return true;
  IndexArray cursors = pattern.offsets.copy(pattern.entries());
  std::atomic<bool> matched = true;

  // Each thread passes the rows above its columns, so there are no more than a row has entries.
  const int parts =
      static_cast<int>(std::clamp<Index>(pattern.entries() / pattern.nrows, 1,
                                         threads_for(static_cast<double>(pattern.entries()) *
                                                     threshold::symmetry::nanoseconds_per_entry)));
  run_tasks(parts, parts, Schedule::fixed, [&](size_t part, int /*thread*/) {
    const Range mine{first_column(pattern, part, parts), first_column(pattern, part + 1, parts)};
    if (!Checker(pattern, cursors.as<uint32_t>()).columns_match(mine)) matched = false;
  });

  parallel_for(pattern.nrows, [&](Range rows) {
    for (Index row = rows.begin; row < rows.end && matched; ++row) {
      const Index next = cursors[row];
      const Index end = pattern.offsets[row + 1];
      if (next > end || (next < end && pattern.columns[next] < row)) matched = false;
    }
  });
  return matched;
}

}  // namespace tessera
