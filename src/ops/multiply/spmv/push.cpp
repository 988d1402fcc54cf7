// Unless the push is fused, each thread walks the whole of x and takes the terms in a range of
// columns, so there is nothing to merge.

#include "ops/multiply/spmv/push.hpp"

#include <functional>

#include "kernels/block/push.hpp"
#include "ops/multiply/spmv/accumulators.hpp"
#include "ops/multiply/spmv/fused_push.hpp"
#include "ops/multiply/spmv/push_extremes.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/counters.hpp"
#include "runtime/flags.hpp"
#include "runtime/off_stack.hpp"
#include "runtime/prefetch.hpp"
#include "storage/assembly.hpp"
#include "storage/line_finder.hpp"

namespace tessera {
namespace {

template <class RowOf>
[[gnu::noinline]] void find_named_rows(RowBlock& block, const Pattern& rows, const RowOf& row_of) {
  Index names[block_size];
  Index lines[block_size];
  for (size_t r = 0; r < block.size; ++r) names[r] = row_of(r);
  LineFinder(rows, 0).find(names, block.size, lines);

  for (size_t r = 0; r < block.size; ++r) {
    block.entries[r] = lines[r] != absent ? rows.line_entries(lines[r]) : Range{};
    prefetch(rows.columns.buffer().data() + block.entries[r].begin * rows.columns.item_size());
  }
}

// Takes positions from the start of the range until the block is nearly full.
void find_rows(RowBlock& block, const Pattern& x, Range& positions, const Pattern& rows) {
  size_t n = 0;
  while (positions.size() > 0 && n + 64 <= block_size) {
    const Index end = std::min(positions.begin + 64, positions.end);
    for_each_flagged(x.flags.data(), std::exchange(positions.begin, end), end,
                     [&](Index position) { block.in_x[n++] = position; });
  }
  block.size = n;

  const auto* columns = rows.columns.buffer().data();
  const size_t width = rows.columns.item_size();
  const auto row_of = [&](size_t r) {
    return x.is_dense() ? block.in_x[r] : x.columns[block.in_x[r]];
  };
  if (rows.is_hypersparse()) return find_named_rows(block, rows, row_of);

  for (size_t r = 0; r < n; ++r) {
    block.entries[r] = rows.line_entries(row_of(r));
    prefetch(columns + block.entries[r].begin * width);
  }
}

Range within(const Pattern& rows, Range entries, Range columns) {
  if (columns.begin > 0) entries.begin = rows.columns.lower_bound(entries, columns.begin);
  if (columns.end < rows.ncols) entries.end = rows.columns.lower_bound(entries, columns.end);
  return entries;
}

// Hands over the terms in a range of columns that the mask allows.
void list_terms(const VectorOperands& operands, const Matrix& A, Range columns,
                FunctionRef<void(TermBlock&)> take) {
  const Pattern& x = *operands.x.pattern;
  const Pattern& rows = *A.pattern;
  const OffStack<TermBlock> terms(operands, *A.values);
  const OffStack<RowBlock> block;

  const auto hand_over = [&] {
    count(Counter::vector_terms, terms->size);
    terms->apply_mask();
    if (terms->size > 0) take(*terms);
    terms->size = 0;
  };

  for (Range positions{0, x.positions()}; positions.size() > 0;) {
    find_rows(*block, x, positions, rows);
    for (size_t r = 0; columns.size() < rows.ncols && r < block->size; ++r) {
      block->entries[r] = within(rows, block->entries[r], columns);
    }

    rows.columns.visit([&](const auto* indices) {
      if (operands.constant)
        return push_terms<false>(*block, indices, rows.entries(), *terms, hand_over);
      push_terms<true>(*block, indices, rows.entries(), *terms, hand_over);
    });
  }
  hand_over();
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
      RowBlock block;
      find_rows(block, x, positions, rows);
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

bool can_fuse(const VectorOperands& operands, const Pattern& rows) {
  if (!operands.kernel || rows.is_hypersparse()) return false;

  const Pattern& x = *operands.x.pattern;
  return operands.converted_size() == 0 ||
         (x.is_dense() && x.entries() >= x.ncols / threshold::spmv::sparsest_converting_push);
}

Matrix push_to_table(const VectorOperands& operands, const Matrix& A, const DirectionPlan& plan) {
  const Index width = A.pattern->ncols;
  Buffer<uint8_t> flags(width);
  const auto sums = share<Values>(operands.type(), width);

  for_each_part(width, plan.threads, [&](size_t /*part*/, Range columns) {
    std::memset(&flags[columns.begin], 0, columns.size());
    std::memset(sums->at(columns.begin), 0, columns.size() * operands.type()->size);
    list_terms(operands, A, columns, [&](TermBlock& terms) {
      terms.add_to(sums->data.data(), flags.data(), terms.places);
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
    return fill(SortingAccumulator(operands, *A.values, plan.terms / plan.threads));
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
    return push_to_lists(operands.unfused(plan.terms), rows, plan);
  }

  count(Counter::dense_pushes);
  if (operands.constant) return mark_places(operands, *rows.pattern, plan);
  if (!can_fuse(operands, *rows.pattern))
    return push_to_table(operands.unfused(plan.terms), rows, plan);

  count(Counter::csr_products);
  return cast(operands.masked(fused_push(operands, rows, plan)), operands.type());
}

bool pushes_onto(const VectorOperands& operands, const Matrix& rows) {
  return can_fuse(operands, *rows.pattern) && !operands.mask && !forced_number(Setting::push);
}

void push_onto(const VectorOperands& operands, const Matrix& A, const DirectionPlan& plan,
               Values& sums) {
  if (keeps_extremes(*operands.kernel) && plan.copies == 1) {
    push_extremes(operands.semiring.add, expanded(operands.kernel_factors()), *A.pattern, plan,
                  sums);
  } else {
    fused_push_onto(operands, A, plan, sums);
  }

  for (const Counter counter : {Counter::pushes, Counter::dense_pushes, Counter::csr_products})
    count(counter);
}

}  // namespace tessera
