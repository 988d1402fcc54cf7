// Each thread walks the whole of x, and takes the terms in a range of columns. So there is nothing
// to merge, and the order of a sum does not depend on the number of threads.

#include "ops/multiply/spmv/push.hpp"

#include <functional>

#include "algebra/loops.hpp"
#include "kernels/kernel_set.hpp"
#include "ops/multiply/spmv/accumulators.hpp"
#include "ops/multiply/spmv/push_extremes.hpp"
#include "runtime/counters.hpp"
#include "runtime/flags.hpp"
#include "runtime/off_stack.hpp"
#include "runtime/prefetch.hpp"
#include "storage/assembly.hpp"

namespace tessera {
namespace {

// Rows that are at most this long are listed without a loop, whose end could not be predicted.
constexpr Index short_row = 8;

// How many rows ahead, and how much of each, is fetched while one is read.
constexpr size_t rows_ahead = 8;
constexpr size_t bytes_ahead = 512;

// The rows of some entries of x. Finding a block of them before any is read lets the cache misses
// overlap.
struct RowBlock {
  // Takes positions from the start of the range until it is nearly full.
  RowBlock(const Pattern& x, Range& positions, const Pattern& rows) {
    size_t n = 0;
    while (positions.size() > 0 && n + 64 <= block_size) {
      const Index end = std::min(positions.begin + 64, positions.end);
      for_each_flagged(x.flags.data(), std::exchange(positions.begin, end), end,
                       [&](Index position) { in_x[n++] = position; });
    }
    size = n;

    const auto* columns = rows.columns.buffer().data();
    const size_t width = rows.columns.item_size();
    for (size_t r = 0; r < n; ++r) {
      entries[r] = rows.row_entries(x.is_dense() ? in_x[r] : x.columns[in_x[r]]);
      prefetch(columns + entries[r].begin * width);
    }
  }

  template <class Ix>
  void fetch_ahead(const Ix* columns, size_t r) const {
    if (r + rows_ahead >= size) return;

    const Range row = entries[r + rows_ahead];
    const size_t bytes = std::min(row.size() * sizeof(Ix), bytes_ahead);
    for (size_t at = cache_line; at < bytes + cache_line; at += cache_line) {
      prefetch(reinterpret_cast<const char*>(columns + row.begin) + std::min(at, bytes));
    }
  }

  size_t size;
  Index in_x[block_size];
  Range entries[block_size];
};

Range within(const Pattern& rows, Range entries, Range columns) {
  if (columns.begin > 0) entries.begin = rows.columns.lower_bound(entries, columns.begin);
  if (columns.end < rows.ncols) entries.end = rows.columns.lower_bound(entries, columns.end);
  return entries;
}

// Hands over the terms in a range of columns that the mask allows.
template <bool has_values, class Ix>
void list_terms(const Pattern& x, const Pattern& rows, const Ix* indices, Range columns,
                TermBlock& terms, FunctionRef<void(TermBlock&)> take) {
  const bool is_whole = columns.size() == rows.ncols;
  const Index entries = rows.entries();
  size_t n = 0;

  const auto hand_over = [&] {
    count(Counter::vector_terms, n);
    terms.size = std::exchange(n, 0);
    terms.apply_mask();
    if (terms.size > 0) take(terms);
  };
  const auto list = [&](Index in_x, Index first, Index length) {
    for (Index k = 0; k < length; ++k) {
      terms.places[n + k] = indices[first + k];
      if constexpr (has_values) terms.in_x[n + k] = in_x;
      if constexpr (has_values) terms.in_A[n + k] = first + k;
    }
  };

  for (Range positions{0, x.positions()}; positions.size() > 0;) {
    const OffStack<RowBlock> room(x, positions, rows);
    const RowBlock& block = *room;
    for (size_t r = 0; r < block.size; ++r) {
      Range row = is_whole ? block.entries[r] : within(rows, block.entries[r], columns);

      if (row.size() <= short_row && row.begin + short_row <= entries) {
        list(block.in_x[r], row.begin, short_row);
        n += row.size();
        row.begin = row.end;
      }
      while (n + short_row > block_size || row.size() > 0) {
        const Index length = std::min(row.size(), block_size - n);
        list(block.in_x[r], std::exchange(row.begin, row.begin + length), length);
        n += length;
        if (n + short_row > block_size) hand_over();
      }
    }
  }
  hand_over();
}

void list_terms(const VectorOperands& operands, const Matrix& A, Range columns,
                FunctionRef<void(TermBlock&)> take) {
  const OffStack<TermBlock> terms(operands, *A.values);
  A.pattern->columns.visit([&](const auto* indices) {
    const auto list = operands.constant ? list_terms<false, std::remove_cvref_t<decltype(*indices)>>
                                        : list_terms<true, std::remove_cvref_t<decltype(*indices)>>;
    list(*operands.x.pattern, *A.pattern, indices, columns, *terms, take);
  });
}

void for_each_part(Index width, int threads, FunctionRef<void(size_t part, Range columns)> body) {
  run_tasks(threads, threads, Schedule::fixed, [&](size_t part, int /*thread*/) {
    const Range columns = share_of(width, part, threads);
    if (columns.size() > 0) body(part, columns);
  });
}

Matrix as_row(Buffer<uint8_t> flags, const ValuesPtr& values) {
  const Shape shape{1, flags.size()};
  const Index entries = count_flags(flags);
  return {bitmap_pattern(shape, std::move(flags), entries), values};
}

template <class Ix>
void mark_rows(const RowBlock& block, const Ix* columns, uint8_t* __restrict marks) {
  for (size_t r = 0; r < block.size; ++r) {
    block.fetch_ahead(columns, r);
    const Range row = block.entries[r];
#pragma GCC unroll 4
    for (Index p = row.begin; p < row.end; ++p) marks[columns[p]] = 1;
  }
}

// With no sums to keep in order, the threads share out x instead. Each has marks of its own, so
// there are no more than the terms outweigh.
Matrix mark_places(const VectorOperands& operands, const Pattern& rows, const DirectionPlan& plan) {
  const Pattern& x = *operands.x.pattern;
  const Index width = rows.ncols;
  const int threads =
      static_cast<int>(std::min<Index>(threads_for(plan.nanoseconds), 1 + 4 * plan.terms / width));

  List<Buffer<uint8_t>> marks(threads);
  for (auto& own : marks) own = Buffer<uint8_t>(width);
  run_tasks(threads, threads, Schedule::fixed,
            [&](size_t thread, int /*thread*/) { std::memset(marks[thread].data(), 0, width); });

  const size_t parts = threads == 1 ? 1 : 16 * threads;
  run_tasks(parts, threads, Schedule::dynamic, [&](size_t part, int thread) {
    for (Range positions = share_of(x.positions(), part, parts); positions.size() > 0;) {
      const RowBlock block(x, positions, rows);
      rows.columns.visit(
          [&](const auto* columns) { mark_rows(block, columns, marks[thread].data()); });
    }
  });

  const auto unite = [&](Range range) {
    for (int thread = 1; thread < threads; ++thread) {
      const uint8_t* other = marks[thread].data() + range.begin;
      uint8_t* all = marks[0].data() + range.begin;
      std::transform(other, other + range.size(), all, all, std::bit_or());
    }
  };
  parallel_for(width, unite, 0.05 * (threads - 1));
  return operands.masked(as_row(std::move(marks[0]), iso_values(*operands.constant)));
}

Matrix push_fused(const VectorOperands& operands, const Matrix& A, const DirectionPlan& plan) {
  const CsrMatrix rows(A);
  const FrontierVector x(operands.kernel_factors());

  const Index width = A.pattern->ncols;
  Buffer<uint8_t> flags(width);
  const auto sums = share<Values>(operands.type(), width);
  const auto kernel = kernels<uint32_t>().spmv(*operands.kernel).push;
  for_each_part(width, plan.threads, [&](size_t /*part*/, Range columns) {
    kernel(rows.for_spmv(), columns.begin, columns.end, x.view(), sums->data.data(), flags.data());
  });

  count(Counter::csr_products);
  return operands.masked(as_row(std::move(flags), sums));
}

Matrix push_to_table(const VectorOperands& operands, const Matrix& A, const DirectionPlan& plan) {
  const Index width = A.pattern->ncols;
  Buffer<uint8_t> flags(width);
  const auto sums = share<Values>(operands.type(), width);

  for_each_part(width, plan.threads, [&](size_t /*part*/, Range columns) {
    std::memset(&flags[columns.begin], 0, columns.size());
    std::memset(sums->at(columns.begin), 0, columns.size() * operands.type()->size);
    list_terms(operands, A, columns, [&](TermBlock& terms) {
      fold_scattered(operands.semiring.add, sums->data.data(), flags.data(), terms.places,
                     terms.multiply(), terms.size);
    });
  });
  return as_row(std::move(flags), sums);
}

Matrix push_to_lists(const VectorOperands& operands, const Matrix& A, const DirectionPlan& plan) {
  const auto collect = [&](Range columns) {
    const auto fill = [&](auto accumulator) {
      list_terms(operands, A, columns, [&](TermBlock& terms) { accumulator.add(terms); });
      return accumulator.finish();
    };
    if (plan.accumulator == PushKind::hash) return fill(HashAccumulator(operands));
    return fill(SortingAccumulator(operands, plan.terms / plan.threads));
  };

  const Index width = A.pattern->ncols;
  const int parts = static_cast<int>(std::min<Index>(plan.threads, width));
  if (parts == 1) return collect({0, width});

  List<Matrix> slices(parts);
  for_each_part(width, parts, [&](size_t part, Range columns) { slices[part] = collect(columns); });
  return join_slices(slices);
}

}  // namespace

Matrix push(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan) {
  count(Counter::pushes);
  if (plan.accumulator != PushKind::dense) {
    count(plan.accumulator == PushKind::hash ? Counter::hashed_pushes : Counter::sorted_pushes);
    return push_to_lists(operands, rows, plan);
  }

  count(Counter::dense_pushes);
  if (operands.constant) return mark_places(operands, *rows.pattern, plan);
  if (operands.kernel && !rows.pattern->is_hypersparse()) return push_fused(operands, rows, plan);
  return push_to_table(operands, rows, plan);
}

bool pushes_onto(const VectorOperands& operands, const Matrix& rows, const DirectionPlan& plan) {
  return operands.kernel && !operands.mask && !rows.pattern->is_hypersparse() &&
         !forced_number(Setting::push) && (plan.threads == 1 || keeps_extremes(*operands.kernel));
}

void push_onto(const VectorOperands& operands, const Matrix& A, const DirectionPlan& plan,
               Values& sums) {
  const SpmvKind kind = *operands.kernel;

  if (keeps_extremes(kind)) {
    push_extremes(kind, expanded(operands.kernel_factors()), *A.pattern, plan.nanoseconds, sums);
  } else {
    const CsrMatrix rows(A);
    const FrontierVector x(operands.kernel_factors());
    const auto kernel = kernels<uint32_t>().spmv(kind).push_onto;
    kernel(rows.for_spmv(), x.view(), sums.data.data());
  }

  for (const Counter counter : {Counter::pushes, Counter::dense_pushes, Counter::csr_products})
    count(counter);
}

}  // namespace tessera
