#include "storage/transpose.hpp"

#include <bit>
#include <mutex>

#include "kernels/block/transpose.hpp"
#include "plan/thresholds/storage.hpp"
#include "runtime/budget.hpp"
#include "runtime/counters.hpp"
#include "runtime/threads.hpp"
#include "storage/entry_sort.hpp"
#include "storage/mirror_walk.hpp"
#include "storage/numbering.hpp"
#include "storage/transpose_by_buckets.hpp"
#include "storage/transpose_by_counting.hpp"

namespace tessera {
namespace {

void transpose_items(void* to, const void* from, size_t item_size, Shape shape) {
  constexpr Index side = 32;
  const Index across = (shape.ncols + side - 1) / side;
  const Index down = (shape.nrows + side - 1) / side;

  const auto turn_squares = [&](Range squares) {
    with_item_size(item_size, [&](auto size) {
      for (Index square = squares.begin; square < squares.end; ++square) {
        const Index top = square / across * side;
        const Index left = square % across * side;

        transpose_square(to, from, size, shape, {top, std::min(top + side, shape.nrows)},
                         {left, std::min(left + side, shape.ncols)});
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

Matrix transpose_by_sorting(const Matrix& A) {
  const Pattern& pattern = *A.pattern;
  const auto locate = [&](Range range, EntryBlock& block) {
    pattern.locate(range, block.column_room, block.row_room);
    block.rows = block.row_room;
    block.columns = block.column_room;
    block.values = {A.values->at(range.begin), A.is_iso() ? 0 : A.type()->size};
    return range.size();
  };

  const Index last_row = pattern.row_of_line(pattern.lines() - 1);
  Matrix turned = sort_entries({.shape = A.shape().flipped(),
                                .count = A.entries(),
                                .row_bits = {static_cast<int>(std::bit_width(pattern.ncols - 1))},
                                .column_bits = {static_cast<int>(std::bit_width(last_row))},
                                .locate = locate,
                                .type = A.is_iso() ? nullptr : A.type(),
                                .columns_ascend = true},
                               std::nullopt);
  if (A.is_iso()) turned.values = A.values;
  return turned;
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
  parallel_for(pattern.entries(), check, threshold::symmetry::nanoseconds_per_search);

  return !unmatched && covered == pattern.entries();
}

// The transposed values of a matrix with a symmetric pattern.
ValuesPtr mirrored_values(const Matrix& A) {
  auto values = share<Values>(A.type(), A.entries());
  if (suits_mirror_walk(*A.pattern) &&
      A.entries() >= threshold::symmetry::shortest_walked_row * A.pattern->nrows) {
    swap_mirrors_in_order(A, *values);
    return values;
  }

  const auto swap_mirrors = [&](Range range) {
    with_item_size(A.type()->size, [&](auto size) {
      const void* from = A.values->data.data();
      void* to = values->data.data();
      for_each_mirror(*A.pattern, range, [&](Index p, Index q) {
        move_item(item_at(to, p, size), item_at(from, q, size), size);
        move_item(item_at(to, q, size), item_at(from, p, size), size);
      });
    });
  };

  parallel_for(A.entries(), swap_mirrors, threshold::symmetry::nanoseconds_per_search);
  return values;
}

// In a graph most columns are rows too, so that numbering them needs next to no sort.
bool is_worth_renumbering(const Pattern& pattern) {
  if (pattern.nrows != pattern.ncols) return false;
  if (const auto when = forced<When>(Setting::renumber)) return when == When::always;
  if (pattern.entries() < threshold::numbering::fewest_turned) return false;

  constexpr Index samples = threshold::numbering::sampled_columns;
  Index rows = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    const Index p = share_of(pattern.entries(), sample, samples).begin;
    rows += pattern.line_of_row(pattern.columns[p]) != absent;
  }
  return samples - rows <= threshold::numbering::most_new_columns && thrift() == Thrift::none;
}

// A hypersparse pattern with one numbering for rows and columns, unless it is better off without.
RenumberedPtr compact_form(const Pattern& pattern, Keep keep) {
  if (!pattern.is_hypersparse() || pattern.entries() == 0) return nullptr;

  RenumberedPtr form = known_renumbering(pattern);
  if (!form || form->rows != form->columns) {
    if (!is_worth_renumbering(pattern)) return nullptr;

    form = renumbered_alike(structure_of(PatternPtr(PatternPtr(), &pattern))).form;
    pattern.form<Renumbered>(FormKind::renumbered).keep(form, keep);
  }
  return form->pattern->is_hypersparse() ? nullptr : form;
}

// `known` has the parts that are at hand.
Matrix computed_transpose(const Matrix& A, const Matrix& known) {
  count(Counter::transposes);
  if (known.pattern == A.pattern) return {A.pattern, mirrored_values(A)};

  std::optional<Matrix> counted = transpose_by_counting(A);
  if (!counted) counted = transpose_by_buckets(A);
  const Matrix computed = counted ? *counted : transpose_by_sorting(A);
  return {known.pattern ? known.pattern : computed.pattern, computed.values};
}

}  // namespace

Matrix known_transpose(const Matrix& A) {
  Matrix known{
      A.pattern->symmetry == Symmetry::yes ? A.pattern : A.pattern->form(FormKind::transpose).get(),
      A.is_iso() ? A.values : A.form(FormKind::transpose).get()};

  // Values keep one transpose, which serves a pattern and its renumbered form alike.
  if (!known.values && A.pattern->is_hypersparse()) {
    if (const RenumberedPtr form = known_renumbering(*A.pattern))
      known.values = Matrix{form->pattern, A.values}.form(FormKind::transpose).get();
  }
  return known;
}

Matrix transpose(const Matrix& A, Keep keep) {
  if (A.entries() == 0) return empty_matrix(A.type(), A.pattern->ncols, A.pattern->nrows);
  if (A.pattern->is_dense()) return transpose_dense(A);

  Matrix result = known_transpose(A);
  if (result.pattern && result.values) return result;

  // Threads that want the same one wait for the first, if it is going to be kept.
  std::unique_lock building(A.pattern->transposing, std::defer_lock);
  if (should_keep(keep)) {
    building.lock();
    result = known_transpose(A);
    if (result.pattern && result.values) return result;
  }

  const RenumberedPtr compact = compact_form(*A.pattern, keep);
  if (compact) {
    if (result.pattern == A.pattern) compact->pattern->symmetry = Symmetry::yes;
    const Matrix turned = transpose({compact->pattern, A.values}, A.is_iso() ? Keep::no : keep);
    result.values = turned.values;
    if (turned.pattern == compact->pattern) {
      A.pattern->symmetry = Symmetry::yes;
      result.pattern = A.pattern;
    } else if (!result.pattern) {
      result.pattern =
          with_names(*turned.pattern, compact->rows.get(), compact->rows.get(), A.shape());
    }
  } else {
    result = computed_transpose(A, result);
  }

  // The pattern has the account for both parts.
  const Derived<Pattern> form = A.pattern->form(FormKind::transpose);
  if (result.pattern != A.pattern) form.keep(result.pattern, keep);
  if (!A.is_iso() && !compact) A.form(FormKind::transpose).keep(result.values, keep);
  if (keep == Keep::yes) form.settle();
  return result;
}

Account transpose_account(const Matrix& A) {
  Account account = A.pattern->form(FormKind::transpose).account(A.bytes());
  if (!A.is_iso())
    account.setbacks = std::max(account.setbacks, A.form(FormKind::transpose).account(0).setbacks);
  return account;
}

void note_loss_without_transpose(const Matrix& A, double nanoseconds) {
  A.pattern->form(FormKind::transpose).note_loss(nanoseconds);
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

  if (const RenumberedPtr compact = compact_form(pattern, Keep::yes)) {
    const bool symmetric = is_symmetric(*compact->pattern);
    pattern.symmetry = symmetric ? Symmetry::yes : Symmetry::no;
    return symmetric;
  }
  count(Counter::symmetry_checks);

  const bool symmetric =
      suits_mirror_walk(pattern) ? mirrors_come_in_order(pattern) : mirrors_are_found(pattern);
  pattern.symmetry = symmetric ? Symmetry::yes : Symmetry::no;
  return symmetric;
}

}  // namespace tessera
