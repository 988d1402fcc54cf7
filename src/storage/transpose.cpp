#include "storage/transpose.hpp"

#include "runtime/counters.hpp"
#include "runtime/threads.hpp"
#include "storage/mirror_check.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

constexpr double nanoseconds_per_entry = 8;

// A counting sort by column. Each thread counts in a table of its own, so there are only as many
// threads as the entries outweigh those tables.
Matrix transpose_by_counting(const Matrix& A) {
  const Pattern& pattern = *A.pattern;
  const Index entries = pattern.entries();
  const Index width = pattern.ncols;
  const int parts = static_cast<int>(std::clamp<Index>(
      2 * entries / width, 1, threads_for(static_cast<double>(entries) * nanoseconds_per_entry)));

  IndexArray cursors(parts * width, entries);
  run_tasks(parts, parts, Schedule::fixed, [&](size_t part, int /*thread*/) {
    const Index table = part * width;
    for (Index j = 0; j < width; ++j) cursors.set(table + j, 0);

    const Range range = share_of(entries, part, parts);
    for (Index p = range.begin; p < range.end; ++p) {
      const Index cell = table + pattern.columns[p];
      cursors.set(cell, cursors[cell] + 1);
    }
  });

  IndexArray offsets(width + 1, entries);
  Index total = 0;
  for (Index j = 0; j < width; ++j) {
    offsets.set(j, total);
    for (Index cell = j; cell < cursors.size(); cell += width) {
      const Index count = cursors[cell];
      cursors.set(cell, total);
      total += count;
    }
  }
  offsets.set(width, total);

  IndexArray rows(entries, pattern.nrows);
  const auto values = A.is_iso() ? nullptr : share<Values>(A.type(), entries);
  run_tasks(parts, parts, Schedule::fixed, [&](size_t part, int /*thread*/) {
    with_item_size(A.type()->size, [&](auto size) {
      pattern.for_each_row(share_of(entries, part, parts), [&](Index row, Range range) {
        for (Index p = range.begin; p < range.end; ++p) {
          const Index cell = part * width + pattern.columns[p];
          const Index q = cursors[cell];
          cursors.set(cell, q + 1);
          rows.set(q, row);
          if (values) std::memcpy(item_at(values->data.data(), q, size), A.values->at(p), size);
        }
      });
    });
  });

  return {pattern_from_offsets(width, pattern.nrows, std::move(offsets), std::move(rows)),
          values ? values : A.values};
}

// Goes through the places in squares, so that both arrays are used a cache line at a time.
void transpose_items(void* to, const void* from, size_t item_size, Shape shape) {
  constexpr Index side = 32;
  const Index across = (shape.ncols + side - 1) / side;
  const Index down = (shape.nrows + side - 1) / side;

  const auto turn_squares = [&](Range squares) {
    with_item_size(item_size, [&](auto size) {
      for (Index square = squares.begin; square < squares.end; ++square) {
        const Index top = square / across * side;
        const Index left = square % across * side;

        for (Index j = left; j < std::min(left + side, shape.ncols); ++j) {
          for (Index i = top; i < std::min(top + side, shape.nrows); ++i) {
            std::memcpy(item_at(to, j * shape.nrows + i, size),
                        item_at(from, i * shape.ncols + j, size), size);
          }
        }
      }
    });
  };
  parallel_for(across * down, turn_squares, side * side);
}

Matrix transpose_dense(const Matrix& A) {
  const Pattern& pattern = *A.pattern;
  const Shape shape = pattern.shape();
  Matrix result{nullptr, A.values};

  if (pattern.is_full()) {
    result.pattern = full_pattern(shape.flipped());
  } else {
    Buffer<uint8_t> flags(pattern.positions());
    transpose_items(flags.data(), pattern.flags.data(), 1, shape);
    result.pattern = bitmap_pattern(shape.flipped(), std::move(flags), pattern.entries());
  }

  // The values of a single row or column are in the same order either way.
  if (!A.is_iso() && std::min(shape.nrows, shape.ncols) > 1) {
    const auto values = share<Values>(A.type(), pattern.positions());
    transpose_items(values->data.data(), A.values->data.data(), A.type()->size, shape);
    result.values = values;
  }
  return result;
}

// For a matrix with far more columns than entries.
Matrix transpose_by_sorting(const Matrix& A) {
  Buffer<Index> rows(A.entries());
  Buffer<Index> columns(A.entries());
  extract_tuples(A, rows.data(), columns.data(), nullptr, nullptr);

  const Tuples tuples{columns.data(), rows.data(), A.values->at(0),
                      A.type(),       A.entries(), A.is_iso()};
  return build(A.pattern->ncols, A.pattern->nrows, tuples, std::nullopt);
}

// Calls visit(p, q) for each entry p on or below the diagonal, q being its mirror image or
// `absent`.
template <class Visitor>
void for_each_mirror(const Pattern& pattern, Range range, const Visitor& visit) {
  pattern.for_each_row(range, [&](Index row, Range entries) {
    for (Index p = entries.begin; p < entries.end && pattern.columns[p] <= row; ++p) {
      visit(p, pattern.find(pattern.columns[p], row));
    }
  });
}

// Whether the lower triangle and its mirror images are all the entries.
bool mirrors_are_found(const Pattern& pattern) {
  std::atomic<Index> covered = 0;
  std::atomic<bool> unmatched = false;
  const auto check = [&](Range range) {
    if (unmatched) return;

    Index seen = 0;
    for_each_mirror(pattern, range, [&](Index p, Index q) {
      if (q == absent) unmatched = true;
      seen += p == q ? 1 : 2;
    });
    covered += seen;
  };
  parallel_for(pattern.entries(), check, nanoseconds_per_entry);

  return !unmatched && covered == pattern.entries();
}

// The transposed values of a matrix with a symmetric pattern.
ValuesPtr mirrored_values(const Matrix& A) {
  const auto values = share<Values>(A.type(), A.entries());
  const auto swap_mirrors = [&](Range range) {
    with_item_size(A.type()->size, [&](auto size) {
      const void* from = A.values->data.data();
      void* to = values->data.data();
      for_each_mirror(*A.pattern, range, [&](Index p, Index q) {
        std::memcpy(item_at(to, p, size), item_at(from, q, size), size);
        std::memcpy(item_at(to, q, size), item_at(from, p, size), size);
      });
    });
  };

  parallel_for(A.entries(), swap_mirrors, nanoseconds_per_entry);
  return values;
}

}  // namespace

Matrix known_transpose(const Matrix& A) {
  return {A.pattern->symmetry == Symmetry::yes ? A.pattern : A.pattern->transpose.get(),
          A.is_iso() ? A.values : A.values->transpose.get()};
}

Matrix transpose(const Matrix& A, Keep keep) {
  if (A.entries() == 0) return empty_matrix(A.type(), A.pattern->ncols, A.pattern->nrows);
  if (A.pattern->is_dense()) return transpose_dense(A);

  Matrix result = known_transpose(A);
  if (result.pattern && result.values) return result;
  count(Counter::transposes);

  if (result.pattern == A.pattern) {
    result.values = mirrored_values(A);
  } else {
    const bool is_wide = A.pattern->ncols / 16 > A.entries();
    const Matrix computed = is_wide ? transpose_by_sorting(A) : transpose_by_counting(A);
    result.values = computed.values;
    if (!result.pattern) result.pattern = computed.pattern;
  }

  if (should_keep(keep)) {
    if (result.pattern != A.pattern) A.pattern->transpose.keep(result.pattern);
    if (!A.is_iso()) A.values->transpose.keep(result.values);
  }
  return result;
}

bool has_transpose(const Matrix& A) {
  const Matrix known = known_transpose(A);
  return known.pattern && known.values;
}

bool may_be_symmetric(const Pattern& pattern) {
  if (pattern.symmetry != Symmetry::unknown) return pattern.symmetry == Symmetry::yes;
  if (pattern.nrows != pattern.ncols) return false;

  const Index samples = std::min<Index>(pattern.entries(), 16);
  for (Index sample = 0; sample < samples; ++sample) {
    const Index p = share_of(pattern.entries(), sample, samples).end - 1;
    const Index row = pattern.row_of_line(pattern.line_of_entry(p));
    if (pattern.find(pattern.columns[p], row) == absent) {
      pattern.symmetry = Symmetry::no;
      return false;
    }
  }
  return true;
}

bool is_symmetric(const Pattern& pattern) {
  if (!may_be_symmetric(pattern)) return false;
  if (pattern.symmetry == Symmetry::yes) return true;
  count(Counter::symmetry_checks);

  const bool has_narrow_rows = pattern.layout == Layout::sparse &&
                               pattern.offsets.item_size() == 4 && pattern.columns.item_size() == 4;
  const bool symmetric =
      has_narrow_rows ? mirrors_come_in_order(pattern) : mirrors_are_found(pattern);
  pattern.symmetry = symmetric ? Symmetry::yes : Symmetry::no;
  return symmetric;
}

}  // namespace tessera
