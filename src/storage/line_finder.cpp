#include "storage/line_finder.hpp"

#include "plan/thresholds/storage.hpp"

namespace tessera {

LineFinder::LineFinder(const Pattern& pattern, Index look_ups) : pattern_(pattern) {
  if (!pattern.is_hypersparse() || pattern.directory.get() != nullptr) return;

  const Index due = pattern.lines() / threshold::layout::lines_per_search;
  if (due >= 2 && look_ups >= due) own_.emplace(pattern.names);
}

}  // namespace tessera
