// The rows are taken in the pack's order, where neighbours are equally long. So no loop ends at
// random, and each slot is written once, padding included.

#include "ops/multiply/spmv/pack_rows.hpp"

#include <bit>

#include "plan/thresholds/products.hpp"
#include "runtime/prefetch.hpp"
#include "runtime/threads.hpp"
#include "storage/narrow.hpp"

namespace tessera {
namespace {

// Stands for values that are not kept in the slots.
struct NoValue {};

template <class Column, class Value, class Labeller>
struct RowCopier {
  static constexpr bool has_values = !std::is_same_v<Value, NoValue>;

  const uint32_t* offsets;
  const uint32_t* columns;
  const Value* values;
  uint32_t first_valued;  // the entry whose value is the first
  Labeller label_of;

  Column* slot_columns;
  Value* slot_values;
  uint8_t* filled;

  void copy(const PackedRow& row) const {
    const uint32_t* const from = columns + offsets[row.row];
    Column* const to = slot_columns + row.slot;
    for (size_t k = 0; k < row.length; ++k) to[k] = static_cast<Column>(label_of(from[k]));

    if constexpr (has_values)
      std::copy_n(values + (offsets[row.row] - first_valued), row.length, slot_values + row.slot);
  }

  void copy(const PackedChunk& chunk) const {
    uint32_t starts[chunk_rows];
    uint32_t lengths[chunk_rows];
    uint32_t shortest = chunk.steps;
    for (uint32_t lane = 0; lane < chunk_rows; ++lane) {
      const uint32_t row = chunk.rows[lane];
      starts[lane] = offsets[row];
      lengths[lane] = lane > 0 && row == chunk.rows[0] ? 0 : offsets[row + 1] - starts[lane];
      shortest = std::min(shortest, lengths[lane]);
    }

    const RowCopier own = *this;
    const uint32_t steps = chunk.steps;
    size_t slot = chunk.slot;
    uint32_t step = 0;
    for (; step < shortest; ++step, slot += chunk_rows) {
#pragma GCC unroll 8
      for (uint32_t lane = 0; lane < chunk_rows; ++lane) own.set(slot + lane, starts[lane] + step);
      own.filled[slot / chunk_rows] = 0xFF;
    }

    // Padding reads the first column of the window.
    for (; step < steps; ++step, slot += chunk_rows) {
      unsigned bits = 0;
      for (uint32_t lane = 0; lane < chunk_rows; ++lane) {
        const bool is_filled = step < lengths[lane];
        own.set(slot + lane, is_filled ? starts[lane] + step : own.first_valued);
        own.slot_columns[slot + lane] *= is_filled;
        bits |= static_cast<unsigned>(is_filled) << lane;
      }
      own.filled[slot / chunk_rows] = static_cast<uint8_t>(bits);
    }
  }

  void set(size_t slot, uint32_t entry) const {
    slot_columns[slot] = static_cast<Column>(label_of(columns[entry]));
    if constexpr (has_values) slot_values[slot] = values[entry - first_valued];
  }
};

// The values of the entries from `first` on, of which there is at least one.
struct SomeValues {
  const void* items;
  Index first;
};

// Part `part` of `parts` of a group.
template <class Value>
void copy_part(Pack& pack, const RowGroup& group, const StoredRows& rows, SomeValues values,
               size_t part, size_t parts) {
  const auto copy_with = [&]<class Column, class Labeller>(Column* slot_columns,
                                                           const Labeller& label_of) {
    RowCopier<Column, Value, Labeller> copier{rows.pattern.offsets.as<uint32_t>(),
                                              rows.pattern.columns.as<uint32_t>(),
                                              static_cast<const Value*>(values.items),
                                              static_cast<uint32_t>(values.first),
                                              label_of,
                                              slot_columns,
                                              nullptr,
                                              pack.filled.data() + group.first_slot / chunk_rows};
    if constexpr (!std::is_same_v<Value, NoValue>) {
      copier.slot_values = reinterpret_cast<Value*>(pack.values.data()) + group.first_slot;
    }

    const Range long_rows = share_of(group.long_rows.size(), part, parts);
    for (Index k = long_rows.begin; k < long_rows.end; ++k) copier.copy(group.long_rows[k]);
    const Range chunks = share_of(group.chunks.size(), part, parts);
    for (Index k = chunks.begin; k < chunks.end; ++k) copier.copy(group.chunks[k]);
  };

  const auto copy_to = [&](auto* slot_columns) {
    if (const uint32_t* labels = rows.labels)
      return copy_with(slot_columns, [labels](uint32_t column) { return labels[column]; });

    const auto first = static_cast<uint32_t>(group.first_column);
    copy_with(slot_columns, [first](uint32_t column) { return column - first; });
  };

  if (group.is_short) return copy_to(pack.short_columns.data() + group.first_slot);
  copy_to(pack.columns.data() + (group.first_slot - pack.short_columns.size()));
}

}  // namespace

bool is_copied_in_blocks(const Pattern& pattern, const PackShape& shape) {
  const auto threads = static_cast<Index>(Chunks(pattern.entries()).threads());
  return shape.format <= Format::sell_sigma &&
         (threads == 1 || pattern.nrows >= 2 * threads * rows_per_block);
}

bool copy_rows(Pack& pack, const StoredRows& rows) {
  const Pattern& pattern = rows.pattern;
  const Chunks chunks(pattern.entries());
  const auto copy = pack.stored == Stored::bytes    ? copy_part<uint8_t>
                    : pack.stored == Stored::halves ? copy_part<uint32_t>
                                                    : copy_part<NoValue>;

  if (!is_copied_in_blocks(pattern, pack.shape)) {
    const size_t parts = 1 + 2 * chunks.count() / pack.groups.size();
    run_tasks(
        pack.groups.size() * parts, chunks.threads(), Schedule::dynamic,
        [&](size_t task, int /*thread*/) {
          copy(pack, pack.groups[task / parts], rows, {rows.values.at(0), 0}, task % parts, parts);
        });
    return true;
  }

  // A block has two groups. Its rows are read out of order, so they are first fetched in order.
  List<Buffer<uint8_t>> bytes(chunks.threads());
  std::atomic<bool> all_fit = true;
  const auto copy_block = [&](size_t block, int thread) {
    const Range entries{pattern.offsets[block * rows_per_block],
                        pattern.offsets[std::min((block + 1) * rows_per_block, pattern.nrows)]};
    if (entries.size() == 0 || !all_fit) return;

    const Index fetched = std::min(entries.size(), threshold::pack::most_fetched_entries);
    prefetch_bytes(pattern.columns.as<uint32_t>() + entries.begin, fetched * sizeof(uint32_t));

    SomeValues values{rows.values.at(entries.begin), entries.begin};
    if (rows.narrowed != nullptr) {
      bytes[thread].make_room(std::bit_ceil(entries.size()));
      values.items = bytes[thread].data();
      if (!to_bytes(bytes[thread].data(), rows.values, entries, rows.narrowed)) {
        all_fit = false;
        return;
      }
    }
    for (const size_t group : {2 * block, 2 * block + 1})
      copy(pack, pack.groups[group], rows, values, 0, 1);
  };
  run_tasks(pack.groups.size() / 2, chunks.threads(), Schedule::dynamic, copy_block);
  return all_fit;
}

}  // namespace tessera
