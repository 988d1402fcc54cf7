#include "storage/line_finder.hpp"

#include "plan/thresholds/storage.hpp"

namespace tessera {
namespace {

std::optional<LineDirectory> directory_if_it_pays(const Pattern& pattern, Index look_ups) {
  if (!pattern.is_hypersparse() || pattern.directory.get() != nullptr) return std::nullopt;

  const Index due = pattern.lines() / threshold::layout::lines_per_search;
  if (due < 2 || look_ups < due) return std::nullopt;
  return std::make_optional<LineDirectory>(pattern.names);
}

}  // namespace

LineFinder::LineFinder(const Pattern& pattern, Index look_ups)
    : pattern_(pattern), own_(directory_if_it_pays(pattern, look_ups)) {}

void LineFinder::find(const Index* rows, size_t n, Index* lines) const {
  const LineDirectory* directory = own_ ? &*own_ : pattern_.directory.get();
  if (directory != nullptr) return directory->find(pattern_.names, rows, n, lines);

  for (size_t k = 0; k < n; ++k) lines[k] = line_of(rows[k]);
}

void find_each(const IndexArray& array, const Index* items, size_t n, Index* positions) {
  std::fill_n(positions, n, array.size() > 0 ? 0 : absent);
  if (array.size() == 0) return;

  array.visit([&](const auto* all) {
    for (Index size = array.size(); size > 1; size -= size / 2) {
      const Index half = size / 2;
      for (size_t k = 0; k < n; ++k)
        positions[k] += half & -Index{all[positions[k] + half] <= items[k]};
    }
    for (size_t k = 0; k < n; ++k) positions[k] |= -Index{all[positions[k]] != items[k]};
  });
}

}  // namespace tessera
