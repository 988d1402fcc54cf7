#include "programs/patterns.hpp"

#include <algorithm>
#include <cmath>

#include "programs/c_values.hpp"

namespace programs {
namespace {

using model::Position;

// Numbers of entries at which the library changes course: a hop, a merge of rows, a deferred
// product with a vector, a block or a patch, a hashed row, deferral, a merge of updates, and the
// buckets of a sort and of a transpose.
constexpr double counts[] = {1, 8, 32, 128, 256, 1'024, 2'048, 4'096, 8'192, 16'384};

// The same as shares of the places: a vector that is written to, the ends of a vector's bitmap, a
// mask of SpMM, a patch or a fused pull, dense lines, a dense vector, a scatter or a dense mask.
constexpr double shares[] = {1 / 256.0, 0.02, 0.04, 1 / 32.0, 1 / 16.0, 0.2, 0.25, 0.5, 1};

// And as entries for each row: hypersparse, and then ever longer rows.
constexpr double degrees[] = {1 / 16.0, 1, 2, 3, 4, 6, 8, 12};

// A matrix is a bitmap above this share of its places, down to half of it.
double bitmap_switch(Shape shape) {
  constexpr double switches[] = {0.04, 0.05, 0.06, 0.08, 0.1, 0.2, 0.3, 0.4};
  const double doublings = std::ceil(std::log2(std::min(shape.nrows, shape.ncols)));
  return switches[std::min(static_cast<int>(doublings), 7)];
}

// One of the thresholds, or one more or less, or anything down to a half of it.
Index count_beside_threshold(Writer& writer, Shape shape) {
  const double cells = shape.cells();
  std::vector<double> thresholds(std::begin(counts), std::end(counts));
  for (const double share : shares) thresholds.push_back(share * cells);
  for (const double part : {0.5, 1.0}) thresholds.push_back(part * bitmap_switch(shape) * cells);
  for (const double degree : degrees) {
    if (shape.ncols > 1) thresholds.push_back(degree * static_cast<double>(shape.nrows));
  }

  const double most = std::min(cells, static_cast<double>(writer.most_entries));
  std::erase_if(thresholds, [&](double threshold) { return threshold < 1 || threshold > most; });

  const auto count = static_cast<Index>(writer.one_of(thresholds));
  if (writer.chance(0.3)) return count - writer.random.below(count / 2 + 1);
  return std::clamp<Index>(count + writer.random.below(3) - 1, 1, static_cast<Index>(most));
}

// Exactly that many, by a pass over all the places.
Pattern sampled_pattern(Writer& writer, Shape shape, Index count) {
  const Index cells = shape.nrows * shape.ncols;
  Pattern pattern;
  for (Index cell = 0; pattern.size() < count; ++cell) {
    if (writer.random.below(cells - cell) < count - pattern.size())
      pattern.push_back({cell / shape.ncols, cell % shape.ncols});
  }
  return pattern;
}

enum class Structure { uniform, regular, band, cliques, hubs, power_law, few_rows, diagonal };

// The k-th of `count` places.
Position place_in(Structure structure, support::Random& random, Shape shape, Index k, Index count) {
  const auto [nrows, ncols] = shape;
  const auto skewed = [&](Index n) { return random.below(1 + random.below(1 + random.below(n))); };
  const Index degree = (count + nrows - 1) / nrows;
  const Index row = k * nrows / count;

  switch (structure) {
    case Structure::uniform: break;
    case Structure::regular: return {row, random.below(ncols)};
    case Structure::band: return {row, (row + random.below(2 * degree)) % ncols};
    case Structure::power_law: return {skewed(nrows), skewed(ncols)};
    case Structure::few_rows:
      return {random.below(nrows / 20 + 1) * 7 % nrows, random.below(ncols)};
    case Structure::diagonal: return {row, row % ncols};

    // Of eight vertices each, so that a masked product has several terms for each entry.
    case Structure::cliques: {
      const Index first = k / 64 * 8;
      return {(first + k / 8 % 8) % nrows, (first + k % 8) % ncols};
    }

    // Two rows and a column take half of the entries.
    case Structure::hubs:
      if (k % 8 < 2) return {nrows - 1, random.below(ncols)};
      if (k % 8 == 2) return {nrows / 3, random.below(ncols / 8 + 1) % ncols};
      if (k % 8 == 3) return {random.below(nrows), ncols / 2};
      break;
  }
  return {random.below(nrows), random.below(ncols)};
}

// Values that are the same at (i,j) and (j,i).
Value mirrored_value(Type type, Position at) {
  return whole(type, static_cast<int64_t>((at.i + at.j + at.i * at.j) % 7));
}

}  // namespace

bool takes_patterns(Shape shape) {
  return shape.cells() > 0 && std::max(shape.nrows, shape.ncols) <= 1'000'000;
}

Pattern any_pattern(Writer& writer, Shape shape) {
  const auto most = static_cast<double>(writer.most_entries);
  if (shape.cells() <= most && writer.chance(0.2)) return dense_pattern(writer, shape);

  const Index count = count_beside_threshold(writer, shape);
  return shape.cells() <= 4 * most ? sampled_pattern(writer, shape, count)
                                   : structured_pattern(writer, shape, count);
}

Pattern structured_pattern(Writer& writer, Shape shape, Index count) {
  using enum Structure;
  const Structure structure =
      writer.random.one_of({uniform, uniform, uniform, regular, regular, band, cliques, cliques,
                            hubs, power_law, power_law, few_rows, diagonal});
  const bool is_symmetric = shape.nrows == shape.ncols && count > 1 && writer.chance(0.3);
  if (is_symmetric) count /= 2;

  Pattern pattern;
  for (Index k = 0; k < count; ++k) {
    const Position at = place_in(structure, writer.random, shape, k, count);
    pattern.push_back(at);
    if (is_symmetric) pattern.push_back({at.j, at.i});
  }

  // Only a complete check finds that this one is not symmetric.
  if (is_symmetric && writer.chance(0.15)) pattern.pop_back();
  return pattern;
}

Pattern dense_pattern(Writer& writer, Shape shape) {
  const double missing = writer.random.one_of({0.0, 0.0, 0.0, 0.0, 0.01, 0.3});
  Pattern pattern;
  for (Index i = 0; i < shape.nrows; ++i) {
    if (writer.chance(missing)) continue;
    for (Index j = 0; j < shape.ncols; ++j) pattern.push_back({i, j});
  }
  return pattern;
}

model::Entries with_values(Writer& writer, Type type, const Pattern& pattern) {
  // Few values are drawn, which is quicker, and few of those are extreme.
  std::vector<Value> palette(writer.random.one_of({1, 1, 1, 2, 13, 13, 13, 13}));
  for (Value& x : palette) x = writer.value(type);
  if (palette.size() == 1 && writer.chance(0.3)) palette[0] = whole(type, 1);
  if (writer.chance(0.15)) palette.back() = wide_value(writer, type);
  const bool is_mirrored = !writer.options.rounds && writer.chance(0.1);

  model::Entries entries;
  entries.reserve(pattern.size());
  for (const Position at : pattern) {
    entries.push_back(
        {at.i, at.j, is_mirrored ? mirrored_value(type, at) : writer.one_of(palette)});
  }

  // One entry alone may keep the values from being iso, symmetric or narrowed.
  if (!entries.empty() && writer.chance(0.1))
    entries[writer.random.below(entries.size())].value = wide_value(writer, type);
  return entries;
}

Value wide_value(Writer& writer, Type type) {
  if (is_floating(type) && writer.chance(0.4)) return number(type, 0.25);

  const bool is_long = size_of(type) == 8 && !is_complex(type) && writer.chance(0.3);
  return whole(type, is_long ? (int64_t{1} << 32) + 1 : writer.random.one_of({256, 300, -129}));
}

}  // namespace programs
