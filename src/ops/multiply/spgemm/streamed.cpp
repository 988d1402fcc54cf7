#include "ops/multiply/spgemm/streamed.hpp"

#include <span>

#include "ops/ewise/selection.hpp"
#include "ops/reduce/line_tables.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/flags.hpp"

namespace tessera {
namespace {

// Calls visit(entries, values) for each block of a tile.
template <class Visitor>
void for_each_block(const ValueTile& tile, const Type* type, const Visitor& visit) {
  for (Index first = tile.entries.begin; first < tile.entries.end; first += block_size) {
    visit(Range{first, std::min(first + block_size, tile.entries.end)},
          item_at(tile.values, first - tile.entries.begin, type->size));
  }
}

// Calls take(entries that pass, counted from the block's first; how many; the block; its values).
template <class Taker>
void for_each_passing(const ValueTile& tile, const Type* type, const ValueFilter& filter,
                      const Taker& take) {
  for_each_block(tile, type, [&](Range block, const std::byte* values) {
    uint8_t flags[block_size];
    std::memset(flags, 1, block.size());
    filter.apply(values, type, flags, block.size());

    uint16_t passing[block_size];
    size_t n = 0;
    for_each_flagged(flags, 0, block.size(),
                     [&](size_t k) { passing[n++] = static_cast<uint16_t>(k); });
    if (n > 0) take(std::span<const uint16_t>(passing, n), block, values);
  });
}

bool keeps_few(const NumericPhase& phase, const ValueFilter& filter) {
  if (is_forced(Setting::fuse, When::always)) return true;

  // A tile has whole rows, so among a few long ones a trial would be much of the work.
  const Pattern& pattern = *phase.pattern();
  if (pattern.longest_row() * threshold::spgemm::least_rows_for_trial > pattern.entries())
    return false;

  std::atomic<Index> tried = 0;
  std::atomic<Index> kept = 0;
  phase.stream(Schedule::dynamic, threshold::spgemm::tiles_per_trial, [&](const ValueTile& tile) {
    tried += tile.entries.size();
    for_each_passing(tile, phase.type(), filter,
                     [&](auto passing, Range /*block*/, const std::byte* /*values*/) {
                       kept += passing.size();
                     });
  });
  return static_cast<double>(kept) <=
         threshold::spgemm::most_streamed_share * static_cast<double>(tried);
}

}  // namespace

Sum streamed_sum(const NumericPhase& phase, const BinaryOp& add) {
  Sum total(add);
  List<Sum> parts(phase.streamed_tiles(), total);
  phase.stream(Schedule::dynamic, 1, [&](const ValueTile& tile) {
    parts[tile.number].add(tile.values, phase.type(), tile.entries.size());
  });

  for (const Sum& part : parts) total.add(part);
  return total;
}

std::optional<Matrix> streamed_line_sums(const NumericPhase& phase, const BinaryOp& add,
                                         Lines lines) {
  const Pattern& pattern = *phase.pattern();
  const bool of_rows = lines == Lines::rows;
  if (!of_rows && pattern.ncols > pattern.entries() / phase.threads()) return std::nullopt;

  // A tile has whole rows, so the threads can share one table of those.
  List<LineTable> tables;
  for (int thread = 0; thread < (of_rows ? 1 : phase.threads()); ++thread) {
    tables.emplace_back(pattern, add, lines, Range{0, of_rows ? pattern.lines() : pattern.ncols});
  }

  phase.stream(of_rows ? Schedule::dynamic : Schedule::cyclic, 1, [&](const ValueTile& tile) {
    LineTable& table = tables[of_rows ? 0 : tile.thread];
    for_each_block(tile, add.z, [&](Range block, const std::byte* values) {
      table.add(block, {values, nullptr});
    });
  });
  return LineTable::total(tables);
}

std::optional<Matrix> streamed_select(const NumericPhase& phase, const ValueFilter& filter) {
  if (!keeps_few(phase, filter)) return std::nullopt;

  const size_t size = phase.type()->size;
  Selection selection(phase.pattern());
  List<List<std::byte>> kept(phase.streamed_tiles());

  phase.stream(Schedule::dynamic, 1, [&](const ValueTile& tile) {
    List<std::byte>& own = kept[tile.number];
    for_each_passing(tile, phase.type(), filter,
                     [&](auto passing, Range block, const std::byte* values) {
                       own.resize(own.size() + passing.size() * size);
                       gather(&own[own.size() - passing.size() * size], values, size,
                              passing.data(), passing.size());

                       Index entries[block_size];
                       for (size_t k = 0; k < passing.size(); ++k)
                         entries[k] = block.begin + passing[k];
                       selection.add(entries, passing.size());
                     });
  });
  selection.close();

  const auto values = share<Values>(phase.type(), selection.kept());
  std::byte* next = values->data.data();
  for (const List<std::byte>& own : kept) next = std::copy(own.begin(), own.end(), next);
  return Matrix{selection.pattern(), values};
}

}  // namespace tessera
