#include "storage/bit_rows.hpp"

#include <numeric>

#include "plan/thresholds/storage.hpp"
#include "runtime/threads.hpp"
#include "storage/entry_walks.hpp"

namespace tessera {
namespace {

constexpr int word_bits = 64;

struct InWords {
  template <class Ix>
  static bool starts_item(Ix before, Ix column) {
    return (before ^ column) >= word_bits;
  }
};

struct InStrips {
  template <class Ix>
  static bool starts_item(Ix before, Ix column) {
    return (column != before + 1) | (column % strip_width == 0);
  }
};

template <class Rule, class Ix>
uint32_t count_items(const Ix* columns, Range row) {
  uint32_t items = row.size() > 0;
  for (Index p = row.begin + 1; p < row.end; ++p)
    items += Rule::starts_item(columns[p - 1], columns[p]);
  return items;
}

// Returns the offsets of the items. allocate(items) is called once, and then
// fill(columns, entries, first item) for each row that has entries.
template <class Rule, class Allocator, class Filler>
IndexArray list_items(const Pattern& pattern, const Allocator& allocate, const Filler& fill) {
  IndexArray offsets(pattern.lines() + 1, pattern.entries());
  uint32_t* const ends = offsets.as<uint32_t>() + 1;
  offsets.set(0, 0);

  const Chunks parts(pattern.entries() + pattern.lines(), 1);
  const auto for_each_part = [&](const auto& body) {
    parts.run([&](size_t part, Range /*range*/) {
      pattern.columns.visit([&](const auto* columns) {
        body(part, balanced_rows(pattern, part, parts.count()), columns);
      });
    });
  };

  List<uint32_t> firsts(parts.count() + 1);
  for_each_part([&](size_t part, Range lines, const auto* columns) {
    uint32_t total = 0;
    for (Index line = lines.begin; line < lines.end; ++line)
      ends[line] = total += count_items<Rule>(columns, pattern.line_entries(line));
    firsts[part + 1] = total;
  });
  std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
  allocate(firsts.back());

  for_each_part([&](size_t part, Range lines, const auto* columns) {
    uint32_t next = firsts[part];
    for (Index line = lines.begin; line < lines.end; ++line) {
      const Range row = pattern.line_entries(line);
      if (row.size() > 0) fill(columns, row, next);
      next = ends[line] += firsts[part];
    }
  });
  return offsets;
}

std::shared_ptr<const BitRows> make_bit_rows(const Pattern& pattern) {
  const auto rows = share<BitRows>();
  const auto allocate = [&](Index items) {
    rows->words = IndexArray(items, pattern.ncols / word_bits);
    rows->bits = Buffer<uint64_t>(items);
  };

  // Each entry writes its word again, since where a word ends could not be predicted.
  const auto fill = [&](const auto* columns, Range row, uint32_t item) {
    uint32_t* const words = rows->words.as<uint32_t>();
    uint64_t* const bits = rows->bits.data();
    auto before = columns[row.begin];
    uint64_t own = 0;

    for (Index p = row.begin; p < row.end; ++p) {
      const auto column = columns[p];
      const bool is_new = InWords::starts_item(std::exchange(before, column), column);
      item += is_new;
      own = (own & (uint64_t{is_new} - 1)) | uint64_t{1} << column % word_bits;
      words[item] = static_cast<uint32_t>(column / word_bits);
      bits[item] = own;
    }
  };
  rows->offsets = list_items<InWords>(pattern, allocate, fill);
  return rows;
}

std::shared_ptr<const Strips> make_strips(const Pattern& pattern) {
  const auto rows = share<Strips>();
  const auto allocate = [&](Index items) { rows->strips = Buffer<Strip>(items); };

  const auto fill = [&](const auto* columns, Range row, uint32_t item) {
    Strip* const strips = rows->strips.data();
    auto before = columns[row.begin];
    uint32_t own = 0;

    for (Index p = row.begin; p < row.end; ++p) {
      const auto column = columns[p];
      const bool is_new =
          InStrips::starts_item(std::exchange(before, column), column) & (p > row.begin);
      const auto lane = static_cast<uint32_t>(column % strip_width);
      item += is_new;
      own = (own & (uint32_t{is_new} - 1)) | 1U << lane;
      strips[item] = {static_cast<uint32_t>(p - lane),
                      static_cast<uint32_t>(column / strip_width) << strip_width | own};
    }
  };
  rows->offsets = list_items<InStrips>(pattern, allocate, fill);
  return rows;
}

template <class Form>
std::shared_ptr<const Form> kept(const Pattern& pattern, FormKind kind,
                                 std::shared_ptr<const Form> (*make)(const Pattern&)) {
  const Derived<Form> form = pattern.form<Form>(kind);
  if (auto known = form.get()) return known;

  auto made = make(pattern);
  form.keep(made);
  return made;
}

}  // namespace

std::shared_ptr<const BitRows> bit_rows(const Pattern& pattern) {
  return kept(pattern, FormKind::bit_rows, make_bit_rows);
}

std::shared_ptr<const Strips> strips_of(const Pattern& pattern) {
  return kept(pattern, FormKind::strips, make_strips);
}

Clustering sample_clustering(const Pattern& pattern) {
  constexpr Index length = threshold::clustering::entries_per_sample;
  const Index samples =
      std::min(pattern.entries() / (8 * length), threshold::clustering::most_samples);
  if (samples == 0) return {};

  double words = 0;
  double strips = 0;
  for (Index sample = 0; sample < samples; ++sample) {
    const Range share = share_of(pattern.entries(), sample, samples);
    const Index first = share.begin + share.size() / 2;
    pattern.columns.visit([&](const auto* columns) {
      words += count_items<InWords>(columns, {first, first + length});
      strips += count_items<InStrips>(columns, {first, first + length});
    });
  }

  const auto entries = static_cast<double>(samples * length);
  return {entries / words, entries / strips};
}

}  // namespace tessera
