#include "ops/multiply/spgemm/masked_walker.hpp"

#include <bit>
#include <limits>

#include "runtime/counters.hpp"
#include "runtime/off_stack.hpp"

namespace tessera {
namespace {

// A table that is roomy for short rows, and at most half full for the longest.
Index hash_slots(Index longest_row) {
  return std::bit_ceil(std::max(2 * longest_row + 1, std::min<Index>(32 * longest_row, 16384)));
}

template <class Ix>
TraversalRules<Ix> narrowed(const TraversalRules<Index>& rules) {
  const Index merge_limit = std::min<Index>(rules.merge_limit, std::numeric_limits<Ix>::max());
  return {.symmetric = rules.symmetric,
          .merge_limit = static_cast<Ix>(merge_limit),
          .intersects = rules.intersects,
          .swap_longer = rules.swap_longer,
          .swap_floor = static_cast<Ix>(rules.swap_floor),
          .kappa = rules.kappa,
          .spare_marking = rules.spare_marking,
          .count_only = rules.count_only};
}

}  // namespace

// The accumulator's memory is not touched until a row is marked, which may be never.
template <class Ix>
MaskedWalker<Ix>::MaskedWalker(const SpgemmInputs<Ix>& inputs, const TraversalPlan& plan,
                               const MaskedKernels<Ix>& kernels)
    : inputs_(inputs), kernels_(kernels) {
  const Index longest_held = inputs.patterns.held.longest_row();
  const Index longest_visited = inputs.patterns.visited.longest_row();

  accumulator_.marker_bits = plan.marker_bits();
  accumulator_.slots = inputs.patterns.held.ncols;
  if (plan.uses_bit_rows) accumulator_.slots = accumulator_.slots / 64 + 1;
  if (plan.accumulator == AccumulatorKind::hash) {
    accumulator_.slots =
        hash_slots(std::max(longest_held, plan.rules.swap_longer ? longest_visited : 0));
    keys_ = Buffer<Ix>(accumulator_.slots);
    accumulator_.keys = keys_.data();
  }
  markers_ = Bytes(accumulator_.slots + 1, plan.marker_bytes());
  accumulator_.markers = markers_.data();

  const Index most_matches =
      match_block_size + std::min(longest_held, longest_visited) + vector_slack;
  const Index room = plan.rules.count_only ? 0 : most_matches;
  positions_ = Buffer<Ix>(room, 2);

  traversal_.held = inputs.held_rows();
  traversal_.visited = inputs.visited_rows();
  traversal_.rules = narrowed<Ix>(plan.rules);
  traversal_.accumulator = &accumulator_;
  traversal_.counts = &counts_;
  traversal_.runs = {0, run_pairs_, run_starts_, positions_.data(), positions_.data() + room};
}

template <class Ix>
void MaskedWalker<Ix>::walk(Range tile, Consumer consume) {
  counts_ = {};
  waiting_count_ = 0;
  if (traversal_.rules.swap_longer) waiting_.make_room(tile.size());

  const OffStackRoom room(sorted_batch_bytes<Ix>);
  traversal_.batch_room = room.data();
  walk_entries(tile, consume);
  if (waiting_count_ > 0) walk_waiting(consume);

  count(Counter::merged_pairs, counts_.merged);
  count(Counter::searched_pairs, counts_.searched);
  count(Counter::scanned_pairs, counts_.scanned);
  count(Counter::intersected_pairs, counts_.intersected);
  count(Counter::swapped_pairs, waiting_count_);
  count(Counter::marker_resets, counts_.resets);
}

template <class Ix>
size_t MaskedWalker<Ix>::run_batch(Traversal<Ix> traversal, const Batch<Ix>& batch,
                                   FunctionRef<void(const Runs<Ix>&)> receive) {
  traversal.receiver = &receive;
  traversal.deliver = [](void* receiver, const Runs<Ix>& runs) {
    (*static_cast<decltype(receive)*>(receiver))(runs);
  };
  return kernels_.traverse(traversal, batch, put_off_);
}

template <class Ix>
const Ix* MaskedWalker<Ix>::held_rows_of(const Ix* lines, size_t n) {
  if (inputs_.held_lines == nullptr) return lines;

  gather(held_rows_, inputs_.held_lines, sizeof(Ix), lines, n + vector_slack);
  return held_rows_;
}

template <class Ix>
void MaskedWalker<Ix>::walk_entries(Range tile, Consumer consume) {
  auto line = static_cast<Ix>(inputs_.patterns.driver.line_of_entry(tile.begin));

  for (auto first = static_cast<Ix>(tile.begin); first < tile.end; first += batch_size) {
    const size_t size = std::min<Index>(batch_size, tile.end - first);
    line = kernels_.rows_of_entries(inputs_.driver.rows().offsets, line, first, size, lines_);

    const Batch<Ix> batch{held_rows_of(lines_, size), inputs_.partners + first, size};
    const size_t put_off = run_batch(traversal_, batch, [&](const Runs<Ix>& runs) {
      for (size_t run = 0; run < runs.count; ++run) {
        run_entries_[run] = first + runs.pairs[run];
        run_lines_[run] = lines_[runs.pairs[run]];
      }
      consume({runs.count, run_entries_, run_lines_, runs.starts, runs.held, runs.visited});
    });

    for (size_t t = 0; t < put_off; ++t) {
      const Ix pair = put_off_[t];
      waiting_[waiting_count_++] = {batch.visited_rows[pair], lines_[pair], first + pair};
    }
  }
}

// The same traversal, with each long visited row held for all the pairs that waited for it.
template <class Ix>
void MaskedWalker<Ix>::walk_waiting(Consumer consume) {
  sort_waiting();

  Traversal<Ix> swapped = traversal_;
  std::swap(swapped.held, swapped.visited);
  swapped.rules.swap_longer = false;
  swapped.rules.kappa = 0;

  for (size_t first = 0; first < waiting_count_; first += batch_size) {
    const size_t size = std::min(batch_size, waiting_count_ - first);
    const Waiting* pairs = waiting_.data() + first;
    for (size_t t = 0; t < size; ++t) {
      visited_rows_[t] = pairs[t].partner;
      lines_[t] = pairs[t].line;
    }
    std::fill_n(visited_rows_ + size, vector_slack, pairs[size - 1].partner);
    std::fill_n(lines_ + size, vector_slack, 0);

    run_batch(
        swapped, {visited_rows_, held_rows_of(lines_, size), size}, [&](const Runs<Ix>& runs) {
          for (size_t run = 0; run < runs.count; ++run) {
            run_entries_[run] = pairs[runs.pairs[run]].entry;
            run_lines_[run] = pairs[runs.pairs[run]].line;
          }
          consume({runs.count, run_entries_, run_lines_, runs.starts, runs.visited, runs.held});
        });
  }
}

// A radix sort by partner, in an even number of passes so that it ends where it began.
template <class Ix>
void MaskedWalker<Ix>::sort_waiting() {
  constexpr int widest_digit = 11;
  const int key_bits = static_cast<int>(std::bit_width(inputs_.patterns.visited.lines()));
  const int passes = 2 * (1 + std::max(key_bits - 1, 0) / (2 * widest_digit));
  const int digit_bits = (key_bits + passes - 1) / passes;
  const Ix digits = Ix{1} << digit_bits;

  const size_t n = waiting_count_;
  sorting_room_.make_room(n);
  Waiting* from = waiting_.data();
  Waiting* to = sorting_room_.data();

  // No batch is being sorted now.
  static_assert(sizeof(Ix) << widest_digit <= sorted_batch_bytes<Ix>);
  Ix* const cursors = static_cast<Ix*>(traversal_.batch_room);

  for (int pass = 0; pass < passes; ++pass) {
    const auto digit = [&](const Waiting& pair) {
      return pair.partner >> (pass * digit_bits) & (digits - 1);
    };

    std::fill_n(cursors, digits, 0);
    for (size_t t = 0; t < n; ++t) ++cursors[digit(from[t])];

    Ix total = 0;
    for (Ix d = 0; d < digits; ++d) total += std::exchange(cursors[d], total);

    for (size_t t = 0; t < n; ++t) to[cursors[digit(from[t])]++] = from[t];
    std::swap(from, to);
  }
}

template class MaskedWalker<uint32_t>;
template class MaskedWalker<uint64_t>;

}  // namespace tessera
