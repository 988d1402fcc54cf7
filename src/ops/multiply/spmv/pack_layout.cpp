#include "ops/multiply/spmv/pack_layout.hpp"

#include <numeric>
#include <span>

#include "plan/thresholds/products.hpp"

namespace tessera {
namespace {

// Columns with more entries than this are all hot, so their order does not matter.
constexpr uint32_t highest_rank = 4095;

// A stable counting sort, by falling key.
template <class Key>
void sort_falling(std::span<const uint32_t> items, uint32_t* sorted, std::span<uint32_t> starts,
                  const Key& key) {
  std::ranges::fill(starts, 0);
  for (const uint32_t item : items) ++starts[key(item)];
  std::exclusive_scan(starts.rbegin(), starts.rend(), starts.rbegin(), uint32_t{0});
  for (const uint32_t item : items) sorted[starts[key(item)]++] = item;
}

Index sorted_together(const PackShape& shape, Index rows) {
  if (shape.format == Format::sellpack) return 1;
  return shape.format == Format::sell_sigma ? shape.sigma : rows;
}

Index whole_steps(Index slots) {
  return (slots + chunk_rows - 1) / chunk_rows * chunk_rows;
}

size_t value_size(const Pack& pack) {
  return pack.stored == Stored::bytes ? 1 : pack.stored == Stored::halves ? 4 : 0;
}

// Without any rows yet.
PackedTile tile_of(const Pack& pack, const RowGroup& group, const uint32_t* starts) {
  const Index slot = group.first_slot;
  const void* columns = group.is_short ? static_cast<const void*>(pack.short_columns.data() + slot)
                                       : pack.columns.data() + (slot - pack.short_columns.size());
  return {.chunks = nullptr,
          .chunk_count = 0,
          .long_rows = nullptr,
          .long_row_count = 0,
          .is_short = group.is_short,
          .first_column = static_cast<uint32_t>(group.first_column),
          .columns = columns,
          .filled = pack.filled.data() + slot / chunk_rows,
          .values = pack.values.data() + slot * value_size(pack),
          .starts = starts};
}

// Calls take(items, work) for runs that each reach `least` work, but for the last.
template <class Items, class Measure, class Taker>
void cut(const Items& items, Index least, const Measure& work_of, const Taker& take) {
  Index work = 0;
  for (size_t k = 0, first = 0; k < items.size(); ++k) {
    work += work_of(items[k]);
    if (work < least && k + 1 < items.size()) continue;
    take(std::span(items).subspan(first, k + 1 - first), std::exchange(work, 0));
    first = k + 1;
  }
}

}  // namespace

SortedColumns sort_columns(Buffer<uint32_t> counts, Index entries, const PackShape& shape) {
  List<uint32_t> used;
  used.reserve(counts.size());
  for (uint32_t column = 0; column < counts.size(); ++column) {
    if (counts[column] > 0) used.push_back(column);
  }

  SortedColumns sorted;
  sorted.order = Buffer<uint32_t>(used.size());
  List<uint32_t> starts(highest_rank + 1);
  sort_falling(used, sorted.order.data(), starts,
               [&](uint32_t column) { return std::min(counts[column], highest_rank); });

  const size_t most = shape.format == Format::lav ? threshold::pack::most_dense_segments
                                                  : used.size() <= shape.window;
  Index covered = 0;
  for (Index label = 0; label < used.size(); ++label) {
    if (label == sorted.dense_segments * shape.window && sorted.dense_segments < most &&
        static_cast<double>(covered) <
            threshold::pack::dense_share * static_cast<double>(entries)) {
      ++sorted.dense_segments;
    }
    covered += std::exchange(counts[sorted.order[label]], label);
  }

  sorted.labels = std::move(counts);
  sorted.segments = sorted.dense_segments + (used.size() > sorted.dense_segments * shape.window);
  return sorted;
}

void count_rows(RowGroup& group, const GroupRows& source) {
  const uint32_t other_kind = source.takes_all ? 2 : group.is_short;
  const uint32_t shortest = group.segment > 0;
  const auto shortest_long = static_cast<uint32_t>(source.shortest_long);
  const auto first_unchunked = static_cast<uint32_t>(source.first_unchunked);
  const auto end = static_cast<uint32_t>(source.rows.end);

  uint32_t rows = 0;
  uint32_t short_rows = 0;
  for (auto row = static_cast<uint32_t>(source.rows.begin); row < end; ++row) {
    const uint32_t cell = source.lengths[size_t{row}];
    const uint32_t length = cell & ~is_far;
    const uint32_t is_own = cell / is_far != other_kind;
    rows += is_own;
    short_rows +=
        is_own & (length >= shortest) & (length < shortest_long) & (row < first_unchunked);
  }
  group.rows = rows;
  group.short_rows = short_rows;
}

size_t chunks_for(const RowGroup& group) {
  return whole_steps(group.short_rows) / chunk_rows;
}

void arrange_rows(RowGroup& group, const GroupRows& source, const PackShape& shape) {
  if (group.rows == 0) return;
  const auto length_of = [lengths = source.lengths](Index row) { return lengths[row] & ~is_far; };

  Buffer<uint32_t> given(group.short_rows + 1);
  size_t n = 0;
  for (auto row = static_cast<uint32_t>(source.rows.begin); row < source.rows.end; ++row) {
    const uint32_t length = length_of(row);
    if (!source.takes_all && (source.lengths[row] < is_far) != group.is_short) continue;

    if (length >= source.shortest_long || row >= source.first_unchunked) {
      group.long_rows.push_back({static_cast<uint32_t>(group.slots), length, row});
      group.slots += length;
    } else {
      given[n] = row;
      n += length > 0 || group.segment == 0;
    }
  }
  group.slots = whole_steps(group.slots);

  const Index together = sorted_together(shape, n);
  if (together > 1) {
    Buffer<uint32_t> sorted(n);
    uint32_t starts[shortest_long_row];
    for (Index first = 0; first < n; first += together) {
      sort_falling({&given[first], std::min(together, n - first)}, &sorted[first], starts,
                   length_of);
    }
    given = std::move(sorted);
  }

  for (size_t c = 0; c < group.chunks.size(); ++c) {
    PackedChunk& chunk = group.chunks[c];
    uint32_t steps = 0;
    for (size_t lane = 0, first = c * chunk_rows; lane < chunk_rows; ++lane) {
      const uint32_t row = given[first + lane < n ? first + lane : first];
      chunk.rows[lane] = row;
      steps = std::max(steps, length_of(row));
    }
    chunk.steps = steps;
    chunk.slot = static_cast<uint32_t>(group.slots);
    group.slots += Index{chunk.steps} * chunk_rows;
  }
}

void cut_tiles(Pack& pack, size_t segments, const uint32_t* starts, Index starts_per_segment) {
  const Index least =
      std::max(threshold::pack::least_tile_work, pack.filled.size() * chunk_rows / 1024);
  pack.segments.resize(segments, {{}, {0}});

  for (const RowGroup& group : pack.groups) {
    Segment& segment = pack.segments[group.segment];
    const auto add_tile = [&](Index work) -> PackedTile& {
      segment.work_before.push_back(segment.work_before.back() + work);
      return segment.tiles.emplace_back(
          tile_of(pack, group, starts + group.segment * starts_per_segment));
    };

    cut(
        group.long_rows, least,
        [](const PackedRow& row) { return row.length + threshold::pack::row_work; },
        [&](std::span<const PackedRow> rows, Index work) {
          PackedTile& tile = add_tile(work);
          tile.long_rows = rows.data();
          tile.long_row_count = rows.size();
        });
    cut(
        group.chunks, least,
        [](const PackedChunk& c) { return (c.steps + threshold::pack::row_work) * chunk_rows; },
        [&](std::span<const PackedChunk> chunks, Index work) {
          PackedTile& tile = add_tile(work);
          tile.chunks = chunks.data();
          tile.chunk_count = chunks.size();
        });
  }
}

}  // namespace tessera
