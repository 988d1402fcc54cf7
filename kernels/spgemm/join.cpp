// A batch is first sorted, with vectors, into one list of pairs for each way of intersecting them.
// Each list then gets a loop of its own, which keeps unpredictable branches out of the short rows.

#include "kernels/kernel_parts.hpp"
#include "kernels/spgemm/intersect.hpp"

namespace tessera::TESSERA_ISA {
namespace {

// How many pairs ahead a visited row is fetched.
constexpr size_t prefetch_distance = 8;

// Marking an index takes about as long as one step of a search does for this many keys.
constexpr Ix keys_per_mark = 1;

struct PairList {
  size_t size = 0;
  Ix pairs[batch_size + vector_slack];

  void add(Vec candidates, Mask mask) {
    compress_store(pairs + size, candidates, mask);
    size += count(mask);
  }
};

struct SortedBatch {
  Ix held_begin[batch_size];
  Ix held_length[batch_size];
  Ix visited_begin[batch_size];
  Ix visited_length[batch_size];

  PairList blocks;  // both rows fit in one block
  PairList merges;
  PairList others;

  Span held(const Join<Ix>& join, Ix pair) const {
    return {join.held.indices, held_begin[pair], held_length[pair]};
  }

  Span visited(const Join<Ix>& join, Ix pair) const {
    return {join.visited.indices, visited_begin[pair], visited_length[pair]};
  }
};

// Returns the number of pairs put off.
size_t sort_pairs(const Join<Ix>& join, const Batch<Ix>& batch, SortedBatch& sorted, Ix* put_off) {
  const JoinRules<Ix> rules = join.rules;
  const Rows<Ix> held = join.held;
  const Rows<Ix> visited = join.visited;
  const Ix block_limit = smaller(rules.merge_limit, block_length);
  size_t waiting = 0;

  for (Ix t = 0; t < batch.size; t += lanes) {
    const Mask mask = first_lanes(batch.size - t);
    const Vec i = load(batch.held_rows + t, mask);
    const Vec j = load(batch.visited_rows + t, mask);

    const Vec held_begin = gather(held.begin, i, mask);
    const Vec held_length = gather(held.end, i, mask) - held_begin;
    const Vec visited_begin = gather(visited.begin, j, mask);
    const Vec visited_length = gather(visited.end, j, mask) - visited_begin;
    store(sorted.held_begin + t, held_begin);
    store(sorted.held_length + t, held_length);
    store(sorted.visited_begin + t, visited_begin);
    store(sorted.visited_length + t, visited_length);

    const Mask visited_is_longer = less(held_length, visited_length);
    const Vec longest = select(visited_is_longer, visited_length, held_length);
    Mask live = less(splat(0), held_length) & less(splat(0), visited_length);
    if (rules.symmetric) {
      live = and_not(live, visited_is_longer | (equal(held_length, visited_length) & less(i, j)));
    }

    const Vec pairs = iota() + t;
    const Mask beyond_block = live & less(splat(block_limit), longest);
    sorted.blocks.add(pairs, and_not(live, beyond_block));

    Mask others = live & less(splat(rules.merge_limit), longest);
    sorted.merges.add(pairs, and_not(beyond_block, others));

    if (rules.swap_longer) {
      const Mask lopsided = others & less(held_length + rules.swap_floor / 2, visited_length >> 1);
      compress_store(put_off + waiting, pairs, lopsided);
      waiting += count(lopsided);
      others = and_not(others, lopsided);
    }
    sorted.others.add(pairs, others);
  }
  return waiting;
}

template <bool count_only>
void run_merges(const Join<Ix>& join, const SortedBatch& sorted) {
  RunWriter<count_only> writer(join);

  // Few of the short pairs match, so the comparisons go first, without a branch.
  uint16_t matches[batch_size];
  Ix matching[batch_size];
  size_t found = 0;
  for (size_t t = 0; t < sorted.blocks.size; ++t) {
    const Ix pair = sorted.blocks.pairs[t];
    const Span held = sorted.held(join, pair);
    const Span visited = sorted.visited(join, pair);
    const unsigned common = match_prefixes(held.indices + held.begin, held.length,
                                           visited.indices + visited.begin, visited.length);
    matches[found] = common;
    matching[found] = pair;
    found += common != 0;
  }

  for (size_t t = 0; t < found; ++t) {
    const Ix pair = matching[t];
    writer.add_block(matches[t], sorted.held_begin[pair], sorted.visited_begin[pair]);
    writer.end_pair(pair);
  }

  for (size_t t = 0; t < sorted.merges.size; ++t) {
    const Ix pair = sorted.merges.pairs[t];
    merge(sorted.held(join, pair), sorted.visited(join, pair), writer);
    writer.end_pair(pair);
  }

  writer.deliver();
  join.counts->merged += sorted.blocks.size + sorted.merges.size;
}

// Whether the pairs from others[t] on that hold the same row would together take longer to search
// than the row takes to mark, if they are all like the first.
bool marking_pays(const SortedBatch& sorted, size_t t, Span held, Span visited) {
  const size_t one_search = size_t{larger(visited.length, lanes)} * search_steps(held.length);
  if (one_search >= size_t{held.length} * keys_per_mark) return true;

  const size_t last = t + size_t{held.length} * keys_per_mark / one_search;
  return sorted.held_begin[sorted.others.pairs[smaller(last, sorted.others.size - 1)]] ==
         held.begin;
}

template <bool count_only, class Table>
void run_others(const Join<Ix>& join, const SortedBatch& sorted) {
  RunWriter<count_only> writer(join);
  Accumulator<Ix>& state = *join.accumulator;
  Table table(state);
  const float kappa = join.rules.kappa;
  const PairList& list = sorted.others;
  size_t searched = 0;

  for (size_t t = 0; t < list.size; ++t) {
    const Ix pair = list.pairs[t];
    const Span held = sorted.held(join, pair);
    const Span visited = sorted.visited(join, pair);
    const Ix* held_row = held.indices + held.begin;

    const Ix coming = list.pairs[smaller(t + prefetch_distance, list.size - 1)];
    __builtin_prefetch(visited.indices + sorted.visited_begin[coming]);

    if (static_cast<float>(int64_t(held.length) * int64_t(search_steps(visited.length))) <
        kappa * static_cast<float>(int64_t(visited.length))) {
      coiterate(held, visited, [&](Mask mask, Vec h, Vec v) { writer.add(mask, h, v); });
      ++searched;
    } else if (state.row != held_row && join.rules.spare_marking &&
               !marking_pays(sorted, t, held, visited)) {
      coiterate(visited, held, [&](Mask mask, Vec v, Vec h) { writer.add(mask, h, v); });
      ++searched;
    } else {
      if (state.row != held_row) table.mark(join, held_row, held.length);
      state.row = held_row;

      if (count_only || state.numbered) {
        scan(table, visited, writer, [&](Found found, Vec) { return found.places + held.begin; });
      } else {
        scan(table, visited, writer, [&](Found found, Vec indices) {
          return search(held.indices, splat(held.begin), splat(held.length), indices, found.mask);
        });
      }
    }
    writer.end_pair(pair);
  }

  writer.deliver();
  join.counts->searched += searched;
  join.counts->scanned += list.size - searched;
}

template <bool count_only, template <class> class Table>
void run_others(const Join<Ix>& join, const SortedBatch& sorted) {
  switch (join.accumulator->marker_bytes) {
    case 1: return run_others<count_only, Table<uint8_t>>(join, sorted);
    case 2: return run_others<count_only, Table<uint16_t>>(join, sorted);
    case 4: return run_others<count_only, Table<uint32_t>>(join, sorted);
    default: return run_others<count_only, Table<uint64_t>>(join, sorted);
  }
}

template <bool count_only>
void run_lists(const Join<Ix>& join, const SortedBatch& sorted) {
  run_merges<count_only>(join, sorted);

  if (sorted.others.size == 0) return;
  if (join.accumulator->keys == nullptr) {
    run_others<count_only, DenseAccumulator>(join, sorted);
  } else {
    run_others<count_only, HashAccumulator>(join, sorted);
  }
}

size_t join_batch(const Join<Ix>& join, const Batch<Ix>& batch, Ix* put_off) {
  SortedBatch sorted;
  const size_t waiting = sort_pairs(join, batch, sorted, put_off);

  if (join.rules.count_only) {
    run_lists<true>(join, sorted);
  } else {
    run_lists<false>(join, sorted);
  }
  return waiting;
}

// Each row stores a whole vector, which the next row overwrites from where it starts.
Ix rows_of_entries(const Ix* offsets, Ix row, Ix first, size_t n, Ix* rows) {
  while (offsets[row + 1] <= first) ++row;

  for (size_t done = 0;; ++row) {
    const size_t end = smaller<size_t>(offsets[row + 1] - first, n);
    do {
      store(rows + done, splat(row));
      done += lanes;
    } while (done < end);

    if (end == n) return row;
    done = end;
  }
}

void locate(const Rows<Ix>& matrix, const Ix* rows, const Ix* indices, size_t n, Ix* positions) {
  for (size_t t = 0; t < n; t += lanes) {
    const Mask mask = first_lanes(n - t);
    const Vec row = load(rows + t, mask);
    const Vec begin = gather(matrix.begin, row, mask);
    const Vec length = gather(matrix.end, row, mask) - begin;
    store(positions + t, search(matrix.indices, begin, length, load(indices + t, mask), mask));
  }
}

}  // namespace

const JoinKernels<Ix> join_kernels = {join_batch, rows_of_entries, locate};

}  // namespace tessera::TESSERA_ISA
