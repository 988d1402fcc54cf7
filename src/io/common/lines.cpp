#include "io/common/lines.hpp"

#include "kernels/kernel_set.hpp"
#include "runtime/error.hpp"
#include "runtime/threads.hpp"

namespace tessera::io {
namespace {

// The lowest k below n that is bad, or `absent`: so a text does not depend on the threads.
template <class IsBad>
Index first_bad(Index n, const IsBad& is_bad) {
  const Chunks chunks(n, 0.5);
  List<Index> firsts(chunks.count(), absent);
  chunks.run([&](size_t chunk, Range range) {
    Index k = range.begin;

    // Without a branch for each, the usual case of none is quick.
    for (constexpr Index run = 16; k + run <= range.end; k += run) {
      bool has_bad = false;
      for (Index t = 0; t < run; ++t) has_bad |= is_bad(k + t);
      if (has_bad) break;
    }
    while (k < range.end && !is_bad(k)) ++k;
    if (k < range.end) firsts[chunk] = k;
  });
  return *std::min_element(firsts.begin(), firsts.end());
}

IndexArray copy_of(const GivenIndices& given, Index largest) {
  IndexArray copy(given.size, largest);
  const auto copy_range = [&](Range range) {
    const GivenIndices own = given;
    const IndexWriter writer(copy);
    for (Index k = range.begin; k < range.end; ++k) writer.set(k, own[k]);
  };
  parallel_for(given.size, copy_range, 1);
  return copy;
}

void check_ascending(const GivenIndices& names, const Refusals& refusals) {
  const Index k = first_bad(names.size, [&](Index k) { return k > 0 && names[k] <= names[k - 1]; });
  if (k == absent) return;
  fail(refusals.malformed, "%s must ascend, but item %" PRIu64 " is %" PRIu64 " after %" PRIu64,
       names.name, k, names[k], names[k - 1]);
}

// Puts lines in order, one at a time. One for each thread.
class LineSorter {
 public:
  LineSorter(IndexArray& indices, Values& values) : indices_(indices), values_(values) {}

  // Returns an index that the line has twice, or `absent`.
  Index sort(Range line) {
    if (line.size() < 2 || is_ascending(line)) return absent;

    items_.clear();
    for (Index k = 0; k < line.size(); ++k) items_.push_back({indices_[line.begin + k], k});
    std::sort(items_.begin(), items_.end(),
              [](const Item& a, const Item& b) { return a.index < b.index; });

    const auto same_index = [](const Item& a, const Item& b) { return a.index == b.index; };
    const auto repeat = std::adjacent_find(items_.begin(), items_.end(), same_index);
    if (repeat != items_.end()) return repeat->index;

    // The values go first, since that may fail.
    if (!values_.iso) reorder_values(line);
    for (Index k = 0; k < line.size(); ++k) indices_.set(line.begin + k, items_[k].index);
    return absent;
  }

 private:
  struct Item {
    Index index;
    Index source;
  };

  bool is_ascending(Range line) const {
    return indices_.visit([&](const auto* all) {
      const auto* end = all + line.end;
      return std::adjacent_find(all + line.begin, end, std::greater_equal<>()) == end;
    });
  }

  void reorder_values(Range line) {
    const size_t bytes = line.size() * values_.type->size;
    std::byte* const to = values_.at(line.begin);
    unsorted_.make_room(bytes);
    std::memcpy(unsorted_.data(), to, bytes);

    with_item_size(values_.type->size, [&](auto size) {
      for (Index k = 0; k < line.size(); ++k) {
        std::memcpy(item_at(to, k, size), item_at(unsorted_.data(), items_[k].source, size), size);
      }
    });
  }

  IndexArray& indices_;
  Values& values_;
  List<Item> items_;
  Bytes unsorted_;
};

// Whether the indices of some lines descend only where a line starts.
bool are_in_order(const IndexArray& offsets, const IndexArray& indices, Range lines) {
  const Range entries{offsets[lines.begin], offsets[lines.end]};
  if (entries.size() < 2) return true;

  const size_t size = indices.item_size();
  const size_t descents = index_loops().descents(item_at(indices.as<void>(), entries.begin, size),
                                                 size, entries.size());

  size_t at_starts = 0;
  indices.visit([&](const auto* all) {
    for (Index line = lines.begin + 1; line < lines.end; ++line) {
      const Index start = offsets[line];
      const Index p = std::clamp(start, entries.begin + 1, entries.end - 1);
      const bool counts = (start == p) & (start < offsets[line + 1]);
      at_starts += static_cast<size_t>(counts & (all[p] <= all[p - 1]));
    }
  });
  return descents == at_starts;
}

struct Duplicate {
  Index line = absent;
  Index index = absent;
};

// Each chunk of entries takes the lines that start in it. Returns the first duplicate.
Duplicate sort_each_line(const IndexArray& offsets, IndexArray& indices, Values& values) {
  const Range all_lines{0, offsets.size() - 1};
  const Chunks chunks(indices.size());
  List<Duplicate> firsts(chunks.count());

  chunks.run([&](size_t chunk, Range range) {
    LineSorter sorter(indices, values);
    const Index end = offsets.lower_bound(all_lines, range.end);

    for (Index first = offsets.lower_bound(all_lines, range.begin); first < end;
         first += block_size) {
      const Range lines{first, std::min(first + block_size, end)};
      if (are_in_order(offsets, indices, lines)) continue;

      for (Index line = lines.begin; line < lines.end; ++line) {
        const Index repeated = sorter.sort({offsets[line], offsets[line + 1]});
        if (repeated == absent) continue;

        firsts[chunk] = {line, repeated};
        return;
      }
    }
  });
  return *std::ranges::min_element(firsts, {}, &Duplicate::line);
}

}  // namespace

void check_bounds(const GivenIndices& indices, Index bound, const Refusals& refusals) {
  std::atomic<bool> are_within = true;
  const auto look = [&](Range range) {
    const void* items = item_at(indices.items, range.begin, indices.item_size);
    if (index_loops().largest(items, indices.item_size, range.size()) >= bound) are_within = false;
  };
  parallel_for(indices.size, look, 0.3);
  if (are_within) return;

  const Index k = first_bad(indices.size, [&](Index k) { return indices[k] >= bound; });
  if (k == absent) return;
  fail(refusals.out_of_bounds,
       "item %" PRIu64 " of %s is %" PRIu64 ", but the dimension is %" PRIu64, k, indices.name,
       indices[k], bound);
}

Index check_offsets(const GivenIndices& offsets, Index room, const Refusals& refusals) {
  if (offsets[0] != 0) {
    fail(refusals.malformed, "%s must start at 0, not at %" PRIu64, offsets.name, offsets[0]);
  }

  const Index k = first_bad(offsets.size, [&](Index k) {
    return offsets[k] > room || (k > 0 && offsets[k] < offsets[k - 1]);
  });
  if (k == absent) return offsets[offsets.size - 1];

  if (offsets[k] > room) {
    fail(refusals.out_of_bounds,
         "item %" PRIu64 " of %s is %" PRIu64 ", but only %" PRIu64 " entries are given", k,
         offsets.name, offsets[k], room);
  }
  fail(refusals.malformed, "%s must never fall, but item %" PRIu64 " is %" PRIu64 " after %" PRIu64,
       offsets.name, k, offsets[k], offsets[k - 1]);
}

void check_lines(const GivenLines& lines, const Refusals& refusals) {
  check_bounds(lines.indices, lines.shape.ncols, refusals);
  if (lines.names) {
    check_bounds(*lines.names, lines.shape.nrows, refusals);
    check_ascending(*lines.names, refusals);
  }
}

void sort_lines(const GivenLines& lines, const IndexArray& offsets, IndexArray& indices,
                Values& values, const Refusals& refusals) {
  const auto [line, index] = sort_each_line(offsets, indices, values);
  if (line == absent) return;

  fail(refusals.malformed, "duplicate in %s: line %" PRIu64 " has index %" PRIu64 " twice",
       lines.indices.name, lines.names ? (*lines.names)[line] : line, index);
}

Matrix matrix_from_lines(const GivenLines& lines, const std::shared_ptr<Values>& values,
                         const Refusals& refusals) {
  const auto [nrows, ncols] = lines.shape;
  check_lines(lines, refusals);

  IndexArray offsets = copy_of(lines.offsets, lines.indices.size);
  IndexArray columns = copy_of(lines.indices, ncols);
  sort_lines(lines, offsets, columns, *values, refusals);

  if (!lines.names) {
    return {pattern_from_offsets(nrows, ncols, std::move(offsets), std::move(columns)), values};
  }
  const IndexArray names = copy_of(*lines.names, nrows);
  return {pattern_from_runs(nrows, ncols, names, offsets, std::move(columns)), values};
}

}  // namespace tessera::io
