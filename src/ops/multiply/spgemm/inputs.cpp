#include "ops/multiply/spgemm/inputs.hpp"

#include <limits>

#include "kernels/kernel_set.hpp"
#include "plan/thresholds/products.hpp"
#include "runtime/threads.hpp"
#include "storage/line_finder.hpp"

namespace tessera {
namespace {

static_assert(IndexArray::padding >= read_slack + 2);

template <class Ix>
bool is_usable(const IndexArray& array) {
  return array.item_size() == sizeof(Ix) && array.is_padded();
}

// The line of each of some rows. For a row that is not stored, the zeros that pad the offsets make
// a line without entries.
template <class Ix>
IndexArray lines_of(const Pattern& pattern, const IndexArray& rows) {
  IndexArray lines(rows.size(), std::numeric_limits<Ix>::max());
  const LineFinder finder(pattern, rows.size());
  const auto translate = [&](Range range) {
    finder.for_each(rows, range,
                    [to = lines.as<Ix>(), none = pattern.lines() + 1](Index k, Index line) {
                      to[k] = static_cast<Ix>(std::min(line, none));
                    });
  };
  parallel_for(rows.size(), translate, threshold::spgemm::nanoseconds_per_lookup);
  return lines;
}

IndexArray every_row(const Pattern& pattern) {
  IndexArray rows = IndexArray::unpadded(pattern.nrows, pattern.nrows);
  for (Index row = 0; row < pattern.nrows; ++row) rows.set(row, row);
  return rows;
}

}  // namespace

bool needs_wide_columns(const SpgemmPatterns& patterns) {
  const auto is_large = [](const Pattern& X) {
    return std::max(X.nrows, X.ncols) > narrow_index_limit;
  };
  return forced_number(Setting::index_bits) || is_large(patterns.driver) ||
         is_large(patterns.held) || is_large(patterns.visited);
}

bool needs_wide_indices(const SpgemmPatterns& patterns) {
  const Index most =
      std::max({patterns.driver.entries(), patterns.held.entries(), patterns.visited.entries()});
  return most > narrow_index_limit || needs_wide_columns(patterns);
}

template <class Ix>
SpgemmInputs<Ix>::SpgemmInputs(const SpgemmPatterns& given, Offsets offsets) : patterns(given) {
  // A small product reads little of the visited pattern, and should not convert it each time.
  visited = rows_of(patterns.visited, offsets, Keep::yes);
  driver = rows_of(patterns.driver, offsets, Keep::no);
  held = rows_of(patterns.held, offsets, Keep::no);
  partners = driver.indices;

  const bool lines_are_rows = !patterns.driver.is_hypersparse() && !patterns.held.is_hypersparse();
  if (!lines_are_rows && &patterns.driver != &patterns.held) {
    held_lines_ = patterns.driver.is_hypersparse()
                      ? lines_of<Ix>(patterns.held, patterns.driver.names)
                      : lines_of<Ix>(patterns.held, every_row(patterns.driver));
    held_lines = held_lines_.as<Ix>();
  }

  if (patterns.visited.is_hypersparse()) {
    visited_lines_ = lines_of<Ix>(patterns.visited, patterns.driver.columns);
    partners = visited_lines_.as<Ix>();
  }
}

template <class Ix>
PaddedRows<Ix> SpgemmInputs<Ix>::rows_of(const Pattern& pattern, Offsets offsets, Keep keep) {
  const bool widens = offsets == Offsets::like_columns
                          ? sizeof(Ix) == 8
                          : forced_number(Setting::offset_bits).has_value();
  bool has_offsets = widens ? is_usable<uint64_t>(pattern.offsets) : is_usable<Ix>(pattern.offsets);
  if (offsets == Offsets::as_stored && !widens) has_offsets = pattern.offsets.is_padded();

  const bool has_columns = is_usable<Ix>(pattern.columns);
  if (has_offsets && has_columns) return {&pattern.offsets, pattern.columns.as<Ix>()};

  // Narrow columns do for the product, so a client gave these. They are converted just once.
  if (sizeof(Ix) == 4 && !has_columns) {
    const Derived<Pattern> form = pattern.form(FormKind::native);
    const PatternPtr known = form.get();
    const Pattern& own = *native_.emplace_back(known ? known : copy_of(pattern));
    if (!known) form.keep(native_.back());
    return {&own.offsets, own.columns.as<Ix>()};
  }

  const uint32_t copied = (has_offsets ? 0 : 1) + (has_columns ? 0 : 2) + (widens ? 4 : 0);
  const Derived<WideArrays> form{{pattern.forms, FormKind::native, nullptr, copied}};
  const auto earlier = std::ranges::find(widened_, &pattern, &Widened::first);
  std::shared_ptr<const WideArrays> wide = earlier != widened_.end() ? earlier->second : form.get();
  if (!wide) {
    const auto made = share<WideArrays>();
    if (!has_offsets) made->offsets = pattern.offsets.copy(widens ? UINT64_MAX : pattern.entries());
    if (!has_columns) made->columns = pattern.columns.copy(UINT64_MAX);
    form.keep(wide = made, keep);
  }

  widened_.emplace_back(&pattern, wide);
  return {has_offsets ? &pattern.offsets : &wide->offsets,
          (has_columns ? pattern.columns : wide->columns).template as<Ix>()};
}

template class SpgemmInputs<uint32_t>;
template class SpgemmInputs<uint64_t>;

}  // namespace tessera
