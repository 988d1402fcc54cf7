// Each thread walks the whole of x, and takes the terms in a range of columns. So there is nothing
// to merge, and the order of a sum does not depend on the number of threads.

#include "ops/spmv/push.hpp"

#include "algebra/loops.hpp"
#include "kernels/kernel_set.hpp"
#include "ops/spmv/accumulators.hpp"
#include "runtime/counters.hpp"
#include "storage/assembly.hpp"

namespace tessera {
namespace {

// The rows of some entries of x. Finding a block of them before any is read lets the cache misses
// overlap.
struct RowBlock {
  RowBlock(const Pattern& x, Range positions, const Pattern& rows) {
    const auto* columns = rows.columns.buffer().data();
    const size_t width = rows.columns.item_size();
    const uint8_t* flags = x.flags.data();

    size_t n = 0;
    for (Index position = positions.begin; position < positions.end; ++position) {
      in_x[n] = position;
      n += flags == nullptr || flags[position] != 0;
    }
    for (size_t r = 0; r < n; ++r) {
      entries[r] = rows.row_entries(x.is_dense() ? in_x[r] : x.columns[in_x[r]]);
      __builtin_prefetch(columns + entries[r].begin * width);
    }
    size = n;
  }

  size_t size;
  Index in_x[block_size];
  Range entries[block_size];
};

template <class Visitor>
void for_each_row_block(const Pattern& x, Range positions, const Pattern& rows,
                        const Visitor& visit) {
  for (Index first = positions.begin; first < positions.end; first += block_size) {
    visit(RowBlock(x, {first, std::min(first + block_size, positions.end)}, rows));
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
  const Pattern& rows = *A.pattern;
  const Pattern& x = *operands.x.pattern;
  const bool is_whole = columns.size() == rows.ncols;
  TermBlock terms(operands, *A.values);

  const auto hand_over = [&](size_t n) {
    count(Counter::vector_terms, n);
    terms.size = n;
    terms.apply_mask();
    if (terms.size > 0) take(terms);
  };

  rows.columns.visit([&](const auto* indices) {
    for_each_row_block(x, {0, x.positions()}, rows, [&](const RowBlock& block) {
      size_t n = 0;
      for (size_t r = 0; r < block.size; ++r) {
        const Range entries = is_whole ? block.entries[r] : within(rows, block.entries[r], columns);
        for (Index p = entries.begin; p < entries.end; ++p) {
          terms.in_x[n] = block.in_x[r];
          terms.in_A[n] = p;
          terms.places[n] = indices[p];
          if (++n == block_size) hand_over(std::exchange(n, 0));
        }
      }
      hand_over(n);
    });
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

// With no sums to keep apart, the threads share out x instead.
Matrix mark_places(const VectorOperands& operands, const Pattern& rows, const DirectionPlan& plan) {
  Buffer<uint8_t> flags(rows.ncols);
  std::memset(flags.data(), 0, flags.size());

  const Pattern& x = *operands.x.pattern;
  const auto mark = [&](Range positions) {
    for_each_row_block(x, positions, rows, [&](const RowBlock& block) {
      rows.columns.visit([&, marks = flags.data()](const auto* columns) {
        for (size_t r = 0; r < block.size; ++r) {
          const Range entries = block.entries[r];
          for (Index p = entries.begin; p < entries.end; ++p) set_shared_flag(marks[columns[p]]);
        }
      });
    });
  };
  parallel_for(x.positions(), mark, plan.nanoseconds / static_cast<double>(x.positions()));
  return operands.masked(as_row(std::move(flags), iso_values(*operands.constant)));
}

Matrix push_fused(const VectorOperands& operands, const Matrix& A, const DirectionPlan& plan) {
  const PatternPtr rows = native(A.pattern);
  Matrix x = operands.kernel_factors();
  if (!x.pattern->is_dense()) x.pattern = native(x.pattern);

  Buffer<uint8_t> flags(rows->ncols);
  const auto sums = share<Values>(operands.type(), rows->ncols);
  const auto kernel = kernels<uint32_t>().spmv(*operands.kernel).push;
  for_each_part(rows->ncols, plan.threads, [&](size_t /*part*/, Range columns) {
    kernel(csr_rows(*rows, *A.values), columns.begin, columns.end, frontier_of(x), sums->data.data(),
           flags.data());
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

}  // namespace tessera
