// A batch is first sorted, with vectors, into one list of pairs for each way of intersecting them.
// Each list then gets a loop of its own, which keeps unpredictable branches out of the short rows.

#include "kernels/simd/entry_rows.hpp"
#include "kernels/spgemm/accumulators.hpp"
#include "kernels/spgemm/intersect.hpp"
#include "kernels/spgemm/parts.hpp"

namespace tessera::TESSERA_ISA {
namespace {

// How many pairs ahead a visited row is fetched.
constexpr size_t prefetch_distance = 8;

// One step of a search takes about as long as marking this many indices.
constexpr size_t marks_per_step = 2;

using BatchArray = Ix[batch_size + vector_slack];

// Pairs with their rows. The lists are packed, so their loops read straight through them.
struct PairList {
  size_t size;
  BatchArray pairs;
  BatchArray held_begin;
  BatchArray held_length;
  BatchArray visited_begin;
  BatchArray visited_length;

  Span held(const Ix* indices, size_t t) const { return {indices, held_begin[t], held_length[t]}; }
  Span visited(const Ix* indices, size_t t) const {
    return {indices, visited_begin[t], visited_length[t]};
  }
};

// Pairs whose rows both fit in one block.
struct BlockList {
  size_t size;
  BatchArray held_begin;
  BatchArray visited_begin;
  BatchArray tags;  // the pair, above the 16 bits of block_corner()

  // Filled as the list is run.
  BatchArray matches;
  BatchArray matching;
};

struct SortedBatch {
  BlockList blocks;
  PairList merges;
  PairList searches;
  PairList scans;
};

static_assert(sizeof(SortedBatch) == sorted_batch_bytes<Ix>);

// One vector of pairs.
struct Pairs {
  Vec numbers;
  Vec held_begin;
  Vec held_length;
  Vec visited_begin;
  Vec visited_length;

  void add_to(PairList& list, Mask mask) const {
    if (bits(mask) == 0) return;

    const size_t end = list.size;
    list.size += count(mask);
    compress_store(list.pairs + end, numbers, mask);
    compress_store(list.held_begin + end, held_begin, mask);
    compress_store(list.held_length + end, held_length, mask);
    compress_store(list.visited_begin + end, visited_begin, mask);
    compress_store(list.visited_length + end, visited_length, mask);
  }

  void add_to(BlockList& list, Mask mask) const {
    const size_t end = list.size;
    list.size += count(mask);
    compress_store(list.held_begin + end, held_begin, mask);
    compress_store(list.visited_begin + end, visited_begin, mask);
    compress_store(list.tags + end,
                   numbers << 16 | block_corner(held_length & 7, visited_length & 7), mask);
  }
};

// Returns the number of pairs put off.
size_t sort_pairs(const Traversal<Ix>& traversal, Batch<Ix> batch, SortedBatch& __restrict sorted,
                  Ix* put_off) {
  const TraversalRules<Ix> rules = traversal.rules;
  const Ix* held_offsets = traversal.held.offsets;
  const Ix* visited_offsets = traversal.visited.offsets;
  const Ix block_limit = smaller(rules.merge_limit, block_length);
  size_t waiting = 0;
  sorted.blocks.size = sorted.merges.size = sorted.searches.size = sorted.scans.size = 0;

  for (Ix t = 0; t < batch.size; t += lanes) {
    const Bounds held = row_bounds(held_offsets, batch.held_rows + t);
    const Bounds visited = row_bounds(visited_offsets, batch.visited_rows + t);
    const Vec held_length = held.end - held.begin;
    const Vec visited_length = visited.end - visited.begin;
    const Pairs pairs{iota() + t, held.begin, held_length, visited.begin, visited_length};

    const Mask visited_is_longer = less(held_length, visited_length);
    const Vec longest = select(visited_is_longer, visited_length, held_length);
    Mask left =
        first_lanes(batch.size - t) & less(splat(0), held_length) & less(splat(0), visited_length);
    if (rules.symmetric) {
      const Mask is_upper = less(load(batch.held_rows + t), load(batch.visited_rows + t));
      left = and_not(left, visited_is_longer | (equal(held_length, visited_length) & is_upper));
    }

    const auto take = [&left](Mask wanted) {
      const Mask taken = left & wanted;
      left = and_not(left, wanted);
      return taken;
    };

    pairs.add_to(sorted.blocks, take(less(longest, splat(block_limit + 1))));
    if (bits(left) == 0) continue;

    pairs.add_to(sorted.merges, take(less(longest - 1, splat(rules.merge_limit))));

    if (rules.swap_longer) {
      const Mask lopsided = take(less(held_length + rules.swap_floor, visited_length));
      compress_store(put_off + waiting, pairs.numbers, lopsided);
      waiting += count(lopsided);
    }

    const Vec steps = held_length * bit_widths(visited_length);
    pairs.add_to(sorted.searches, take(less(steps, scaled(visited_length, rules.kappa))));
    pairs.add_to(sorted.scans, left);
  }
  return waiting;
}

// Few of these pairs match, so all the comparisons go first, without a branch.
template <class Writer>
void run_blocks(const Traversal<Ix>& traversal, BlockList& list, Writer& writer) {
  const Ix* held = traversal.held.indices;
  const Ix* visited = traversal.visited.indices;
  const size_t size = list.size;

  Ix* const matches = list.matches;
#pragma GCC unroll 4
  for (size_t t = 0; t < size; ++t) {
    matches[t] = match_blocks(held + list.held_begin[t], visited + list.visited_begin[t]);
  }

  Ix* const matching = list.matching;
  size_t found = 0;
  for (Ix t = 0; t < size; t += lanes) {
    const Mask inside = first_lanes(size - t);
    const Mask any = less(splat(0), load(matches + t, inside) & load(list.tags + t, inside));
    compress_store(matching + found, iota() + t, any);
    found += count(any);
  }

  for (size_t k = 0; k < found; ++k) {
    const Ix t = matching[k];
    writer.add_block(matches[t] & list.tags[t], list.held_begin[t], list.visited_begin[t]);
    writer.end_pair(list.tags[t] >> 16);
  }
}

#if defined(__AVX512F__)
template <bool count_only>
[[gnu::target("avx512vp2intersect")]] void run_intersections(const Traversal<Ix>& traversal,
                                                             PairList& list) {
  RunWriter<count_only> writer(traversal);
  const Ix* held = traversal.held.indices;
  const Ix* visited = traversal.visited.indices;
  const size_t size = list.size;
  __builtin_memset(list.visited_begin + size, 0, prefetch_distance * sizeof(Ix));

  for (size_t t = 0; t < size; ++t) {
    __builtin_prefetch(visited + list.visited_begin[t + prefetch_distance]);
    intersect(list.held(held, t), list.visited(visited, t), writer);
    writer.end_pair(list.pairs[t]);
  }

  writer.deliver();
  traversal.counts->intersected += size;
  traversal.counts->merged += size;
  list.size = 0;
}
#endif

template <bool count_only>
void run_without_marking(const Traversal<Ix>& traversal, SortedBatch& sorted) {
  RunWriter<count_only> writer(traversal);
  const Ix* held = traversal.held.indices;
  const Ix* visited = traversal.visited.indices;

  run_blocks(traversal, sorted.blocks, writer);

  for (size_t t = 0; t < sorted.merges.size; ++t) {
    merge(sorted.merges.held(held, t), sorted.merges.visited(visited, t), writer);
    writer.end_pair(sorted.merges.pairs[t]);
  }

  for (size_t t = 0; t < sorted.searches.size; ++t) {
    coiterate(sorted.searches.held(held, t), sorted.searches.visited(visited, t),
              [&](bool found, Ix h, Ix v) { writer.add_if(found, h, v); });
    writer.end_pair(sorted.searches.pairs[t]);
  }

  writer.deliver();
  traversal.counts->merged += sorted.blocks.size + sorted.merges.size;
  traversal.counts->searched += sorted.searches.size;
}

// Whether the pairs from t on that hold the same row would together take longer to search than the
// row takes to mark, if they are all like the first.
bool marking_pays(const PairList& list, size_t t) {
  const size_t length = list.held_length[t];
  const size_t one_search = size_t{list.visited_length[t]} * search_steps(length) * marks_per_step;
  if (one_search >= length) return true;
  return list.held_begin[smaller(t + length / one_search, list.size - 1)] == list.held_begin[t];
}

template <bool count_only, class Table>
void run_scans(const Traversal<Ix>& traversal, const PairList& list) {
  RunWriter<count_only> writer(traversal);
  Accumulator<Ix>& state = *traversal.accumulator;
  Table table(traversal);
  const Ix* visited_indices = traversal.visited.indices;
  const size_t size = list.size;
  size_t searched = 0;

  for (size_t t = 0; t < size;) {
    const Span held = list.held(traversal.held.indices, t);

    if (state.row != held.first()) {
      if (traversal.rules.spare_marking && !marking_pays(list, t)) {
        coiterate(list.visited(visited_indices, t), held,
                  [&](bool found, Ix v, Ix h) { writer.add_if(found, h, v); });
        writer.end_pair(list.pairs[t++]);
        ++searched;
        continue;
      }

      table.mark(traversal, held);
      state.row = held.first();
      state.length = held.length;
    }

    do {
      __builtin_prefetch(visited_indices + list.visited_begin[t + prefetch_distance]);
      table.scan(state, held, list.visited(visited_indices, t), writer);
      writer.end_pair(list.pairs[t++]);
    } while (t < size && list.held_begin[t] == held.begin);
  }

  writer.deliver();
  traversal.counts->searched += searched;
  traversal.counts->scanned += size - searched;
}

template <bool count_only, template <class> class Table>
void run_scans(const Traversal<Ix>& traversal, const PairList& list) {
  switch (traversal.accumulator->marker_bits) {
    case 16: return run_scans<count_only, Table<uint16_t>>(traversal, list);
    case 32: return run_scans<count_only, Table<uint32_t>>(traversal, list);
    case 64: return run_scans<count_only, Table<uint64_t>>(traversal, list);
    default: return run_scans<count_only, Table<uint8_t>>(traversal, list);
  }
}

template <bool count_only>
void run_lists(const Traversal<Ix>& traversal, SortedBatch& sorted) {
#if defined(__AVX512F__)
  if (traversal.rules.intersects) run_intersections<count_only>(traversal, sorted.merges);
#endif
  run_without_marking<count_only>(traversal, sorted);

  PairList& scans = sorted.scans;
  if (scans.size == 0) return;
  __builtin_memset(scans.visited_begin + scans.size, 0, prefetch_distance * sizeof(Ix));

  if (traversal.held.bits != nullptr) {
    run_scans<true, WordAccumulator>(traversal, scans);
  } else if (traversal.accumulator->keys != nullptr) {
    run_scans<count_only, HashAccumulator>(traversal, scans);
  } else if (traversal.accumulator->marker_bits == 1) {
    run_scans<count_only, FlagAccumulator>(traversal, scans);
  } else {
    run_scans<count_only, DenseAccumulator>(traversal, scans);
  }
}

size_t traverse_batch(const Traversal<Ix>& traversal, const Batch<Ix>& batch, Ix* put_off) {
  SortedBatch& sorted = *static_cast<SortedBatch*>(traversal.batch_room);
  const size_t waiting = sort_pairs(traversal, batch, sorted, put_off);

  if (traversal.rules.count_only) {
    run_lists<true>(traversal, sorted);
  } else {
    run_lists<false>(traversal, sorted);
  }
  return waiting;
}

Ix list_rows(const Ix* offsets, Ix row, Ix first, size_t n, Ix* rows) {
  const Ix last = rows_of_entries(offsets, row, first, n, rows);
  for (size_t t = n; t < n + vector_slack; t += lanes) store(rows + t, splat(last));
  return last;
}

void locate(const Rows<Ix>& matrix, const Ix* rows, const Ix* indices, size_t n, Ix* positions) {
  const Rows<Ix> own = matrix;
  for (size_t t = 0; t < n; ++t) {
    const Ix begin = own.offsets[rows[t]];
    const Ix length = own.offsets[size_t{rows[t]} + 1] - begin;
    positions[t] = static_cast<Ix>(search(own.indices + begin, length, indices[t]) - own.indices);
  }
}

}  // namespace

const MaskedKernels<Ix> masked_kernels = {traverse_batch, list_rows, locate};

}  // namespace tessera::TESSERA_ISA
