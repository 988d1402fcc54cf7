#include "ops/product/join_inputs.hpp"

#include <limits>

#include "runtime/threads.hpp"

namespace tessera {

template <class Ix>
JoinInputs<Ix>::JoinInputs(const JoinPatterns& given) : patterns(given) {
  driver = rows_of(patterns.driver);
  held = rows_of(patterns.held);
  visited = rows_of(patterns.visited);
  partners = driver.indices;

  const bool lines_are_rows = !patterns.driver.is_hypersparse() && !patterns.held.is_hypersparse();
  if (!lines_are_rows && &patterns.driver != &patterns.held) align_held_rows();
  if (patterns.visited.is_hypersparse()) find_visited_lines();
}

template <class Ix>
const Ix* JoinInputs<Ix>::with_width(const IndexArray& array) {
  if (array.item_size() == sizeof(Ix)) return array.as<Ix>();

  for (const auto& [original, copy] : converted_) {
    if (original == &array) return copy.template as<Ix>();
  }
  return converted_.emplace_back(&array, array.copy(std::numeric_limits<Ix>::max()))
      .second.template as<Ix>();
}

template <class Ix>
Rows<Ix> JoinInputs<Ix>::rows_of(const Pattern& pattern) {
  const Ix* offsets = with_width(pattern.offsets);
  return {offsets, offsets + 1, with_width(pattern.columns)};
}

template <class Ix>
void JoinInputs<Ix>::align_held_rows() {
  const Index lines = patterns.driver.lines();
  held_bounds_ = Buffer<Ix>(lines, 2);

  parallel_for(lines, [&](Range range) {
    for (Index line = range.begin; line < range.end; ++line) {
      const Range entries = patterns.held.row_entries(patterns.driver.row_of_line(line));
      held_bounds_[line] = static_cast<Ix>(entries.begin);
      held_bounds_[lines + line] = static_cast<Ix>(entries.end);
    }
  });

  held.begin = held_bounds_.data();
  held.end = held_bounds_.data() + lines;
}

template <class Ix>
void JoinInputs<Ix>::find_visited_lines() {
  // The zeros that pad the offsets make a line without entries.
  const Index empty_line = patterns.visited.lines() + 1;
  visited_lines_ = Buffer<Ix>(patterns.driver.entries());

  const auto translate = [&](Range range) {
    for (Index entry = range.begin; entry < range.end; ++entry) {
      const Index line = patterns.visited.line_of_row(driver.indices[entry]);
      visited_lines_[entry] = static_cast<Ix>(std::min(line, empty_line));
    }
  };
  parallel_for(visited_lines_.size(), translate, 20);
  partners = visited_lines_.data();
}

template class JoinInputs<uint32_t>;
template class JoinInputs<uint64_t>;

}  // namespace tessera
