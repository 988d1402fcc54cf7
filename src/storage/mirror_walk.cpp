// No search is needed: down a column, the entries above the diagonal must be those of the row of
// the same number, in turn, and all that it has before the diagonal.

#include "storage/mirror_walk.hpp"

#include <cmath>

#include "kernels/block/items.hpp"
#include "plan/thresholds/storage.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

// Entries above the diagonal. They are listed before they are visited, so that the cache misses
// overlap.
struct Batch {
  static constexpr size_t most = 256;

  size_t size = 0;
  uint32_t rows[most];
  uint32_t positions[most];
  uint32_t mirrors[most];  // an entry's column, and then the position of its mirror image
};

// The array that will be read at the mirror images.
struct Fetched {
  const void* items;
  size_t size;
};

// Calls visit(batch) for the entries in some columns, while it returns true. The cursors have the
// next entry of each row.
template <class Visitor>
bool walk_columns(const Pattern& pattern, Range mine, uint32_t* cursors, Fetched fetched,
                  const Visitor& visit) {
  const uint32_t* const offsets = pattern.offsets.as<uint32_t>();
  const uint32_t* const columns = pattern.columns.as<uint32_t>();
  const auto last = static_cast<uint32_t>(pattern.entries() - 1);

  Batch batch;
  const auto finish = [&](size_t n) {
    batch.size = n;
    for (size_t k = 0; k < n; ++k) {
      batch.mirrors[k] = std::min(cursors[batch.mirrors[k]]++, last);
      __builtin_prefetch(item_at(fetched.items, batch.mirrors[k], fetched.size));
    }
    return visit(batch);
  };

  size_t n = 0;
  for (uint32_t row = 0; row < mine.end; ++row) {
    const Index first = std::max<Index>(mine.begin, row + 1);
    for (uint32_t p = offsets[row + 1]; p > offsets[row] && columns[p - 1] >= first; --p) {
      batch.rows[n] = row;
      batch.positions[n] = p - 1;
      batch.mirrors[n] = columns[p - 1];
      n += columns[p - 1] < mine.end;
      if (n == Batch::most && !finish(std::exchange(n, 0))) return false;
    }
  }
  return finish(n);
}

// Where part `part` of the columns begins. They get longer towards the right, unless the entries
// are near the diagonal.
Index first_column(const Pattern& pattern, size_t part, size_t parts) {
  const double share = std::pow(static_cast<double>(part) / static_cast<double>(parts), 0.7);
  return part == parts ? pattern.ncols
                       : static_cast<Index>(share * static_cast<double>(pattern.ncols));
}

// The same for all columns. Each cursor ends at the first entry that was no mirror image.
template <class Visitor>
bool walk(const Pattern& pattern, IndexArray& cursors, Fetched fetched, const Visitor& visit) {
  std::atomic<bool> is_whole = true;

  // Each thread passes the rows above its columns, so there are no more than a row has entries.
  const int parts =
      static_cast<int>(std::clamp<Index>(pattern.entries() / pattern.nrows, 1,
                                         threads_for(static_cast<double>(pattern.entries()) *
                                                     threshold::symmetry::nanoseconds_per_entry)));
  run_tasks(parts, parts, Schedule::fixed, [&](size_t part, int /*thread*/) {
    const Range mine{first_column(pattern, part, parts), first_column(pattern, part + 1, parts)};
    if (!walk_columns(pattern, mine, cursors.as<uint32_t>(), fetched, visit)) is_whole = false;
  });
  return is_whole;
}

}  // namespace

bool suits_mirror_walk(const Pattern& pattern) {
  return pattern.layout == Layout::sparse && pattern.offsets.item_size() == sizeof(uint32_t) &&
         pattern.columns.item_size() == sizeof(uint32_t);
}

bool mirrors_come_in_order(const Pattern& pattern) {
  if (pattern.entries() == 0) return true;

  const auto matches = [columns = pattern.columns.as<uint32_t>()](const Batch& batch) {
    uint32_t differences = 0;
    for (size_t k = 0; k < batch.size; ++k)
      differences |= columns[batch.mirrors[k]] ^ batch.rows[k];
    return differences == 0;
  };
  IndexArray cursors = pattern.offsets.copy(pattern.entries());
  std::atomic<bool> matched =
      walk(pattern, cursors, {pattern.columns.as<void>(), sizeof(uint32_t)}, matches);

  parallel_for(pattern.nrows, [&](Range rows) {
    for (Index row = rows.begin; row < rows.end && matched; ++row) {
      const Index next = cursors[row];
      const Index end = pattern.offsets[row + 1];
      if (next > end || (next < end && pattern.columns[next] < row)) matched = false;
    }
  });
  return matched;
}

void swap_mirrors_in_order(const Matrix& A, Values& swapped) {
  const Pattern& pattern = *A.pattern;
  IndexArray cursors = pattern.offsets.copy(pattern.entries());

  with_item_size(A.type()->size, [&](auto size) {
    const auto move = [size, to = swapped.at(0), from = A.values->at(0)](Index p, Index q) {
      move_item(item_at(to, p, size), item_at(from, q, size), size);
    };

    walk(pattern, cursors, {A.values->at(0), size}, [move](const Batch& batch) {
      for (size_t k = 0; k < batch.size; ++k) {
        move(batch.positions[k], batch.mirrors[k]);
        move(batch.mirrors[k], batch.positions[k]);
      }
      return true;
    });

    parallel_for(pattern.nrows, [&](Range rows) {
      for (Index row = rows.begin; row < rows.end; ++row) {
        const Index p = cursors[row];
        if (p < pattern.offsets[row + 1] && pattern.columns[p] == row) move(p, p);
      }
    });
  });
}

}  // namespace tessera
