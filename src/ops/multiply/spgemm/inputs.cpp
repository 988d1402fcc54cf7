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

// The line of each of n rows. For a row that is not stored, the zeros that pad the offsets make a
// line without entries.
template <class Ix, class RowOf>
IndexArray lines_of(const Pattern& pattern, Index n, const RowOf& row_of) {
  IndexArray lines(n, std::numeric_limits<Ix>::max());
  const LineFinder finder(pattern, n);
  const auto translate = [&](Range range) {
    for (Index k = range.begin; k < range.end; ++k) {
      lines.set(k, std::min(finder.line_of(row_of(k)), pattern.lines() + 1));
    }
  };
  parallel_for(n, translate, threshold::spgemm::nanoseconds_per_lookup);
  return lines;
}

}  // namespace

bool needs_wide_indices(const SpgemmPatterns& patterns) {
  const auto is_large = [](const Pattern& X) {
    return std::max({X.nrows, X.ncols, X.entries()}) > narrow_index_limit;
  };
  return forced_number(Setting::index_bits) || is_large(patterns.driver) ||
         is_large(patterns.held) || is_large(patterns.visited);
}

template <class Ix>
SpgemmInputs<Ix>::SpgemmInputs(const SpgemmPatterns& given) : patterns(given) {
  driver = rows_of(patterns.driver);
  held = rows_of(patterns.held);
  visited = rows_of(patterns.visited);
  partners = driver.indices;

  const bool lines_are_rows = !patterns.driver.is_hypersparse() && !patterns.held.is_hypersparse();
  if (!lines_are_rows && &patterns.driver != &patterns.held) {
    held_lines_ = lines_of<Ix>(patterns.held, patterns.driver.lines(),
                               [&](Index line) { return patterns.driver.row_of_line(line); });
    held_lines = held_lines_.as<Ix>();
  }

  if (patterns.visited.is_hypersparse()) {
    visited_lines_ = lines_of<Ix>(patterns.visited, patterns.driver.entries(),
                                  [&](Index entry) { return driver.indices[entry]; });
    partners = visited_lines_.as<Ix>();
  }
}

template <class Ix>
const Ix* SpgemmInputs<Ix>::with_width(const IndexArray& array) {
  if (is_usable<Ix>(array)) return array.as<Ix>();

  for (const auto& [original, copy] : converted_) {
    if (original == &array) return copy.template as<Ix>();
  }
  return converted_.emplace_back(&array, array.copy(std::numeric_limits<Ix>::max()))
      .second.template as<Ix>();
}

template <class Ix>
Rows<Ix> SpgemmInputs<Ix>::rows_of(const Pattern& pattern) {
  const Pattern* source = &pattern;

  // Narrow indices do for the product, so a client gave these. They are converted just once.
  if (sizeof(Ix) == 4 && !(is_usable<Ix>(pattern.offsets) && is_usable<Ix>(pattern.columns))) {
    const Derived<Pattern> form = pattern.form(FormKind::native);
    const PatternPtr known = form.get();
    source = native_.emplace_back(known ? known : copy_of(pattern)).get();
    if (!known) form.keep(native_.back());
  }
  return {with_width(source->offsets), with_width(source->columns)};
}

template class SpgemmInputs<uint32_t>;
template class SpgemmInputs<uint64_t>;

}  // namespace tessera
