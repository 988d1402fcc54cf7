#include "ops/concat.hpp"

#include <span>

#include "storage/assembly.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

constexpr double densest_listed = 0.06;

// A row of the result, and the tiles that it runs through.
struct Row {
  Index name;
  Index name_in_tiles;
  const Matrix* tiles;
};

// Iso if all entries are known to have one value.
ValuesPtr model_of(const List<Matrix>& tiles) {
  const Type* type = tiles[0].type();
  ValuesPtr shared;

  for (const Matrix& tile : tiles) {
    if (tile.entries() == 0) continue;
    if (!tile.is_iso() || (shared && !tile.iso_value(type).has_bits(shared->at(0))))
      return share<Values>(type, 0);
    shared = tile.values;
  }
  return shared ? shared : share<Values>(type, 0);
}

// Adds the rows in which some tiles that lie side by side may have entries.
void add_rows(List<Row>& rows, std::span<const Matrix> band, Index top) {
  if (std::ranges::any_of(band, [](const Matrix& A) { return !A.pattern->is_hypersparse(); })) {
    for (Index row = 0; row < band[0].shape().nrows; ++row)
      rows.push_back({top + row, row, band.data()});
    return;
  }

  List<Index> names;
  for (const Matrix& tile : band) {
    for (Index line = 0; line < tile.pattern->lines(); ++line)
      names.push_back(tile.pattern->names[line]);
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  for (const Index row : names) rows.push_back({top + row, row, band.data()});
}

// Tiles that lie one above the other are already in the order of a bitmap's arrays.
Matrix stack_densely(const List<Matrix>& tiles, Shape shape, const ValuesPtr& model) {
  Buffer<uint8_t> flags(shape.places());
  const auto values = model->iso ? nullptr : share<Values>(model->type, shape.places());
  Index entries = 0;
  Index first = 0;

  for (const Matrix& tile : tiles) {
    const Index places = tile.shape().places();
    if (places == 0) continue;

    const Matrix bitmap = in_layout(tile, Layout::bitmap);
    copy_bytes(&flags[first], bitmap.pattern->flags.data(), places);
    if (values)
      copy_bytes(values->at(first), expanded(bitmap).values->at(0), places * model->type->size);
    entries += tile.entries();
    first += places;
  }
  return {bitmap_pattern(shape, std::move(flags), entries), values ? values : model};
}

}  // namespace

Matrix concat(const List<Matrix>& tiles, Index across) {
  Shape shape{0, 0};
  for (Index k = 0; k < across; ++k) shape.ncols += tiles[k].shape().ncols;
  for (Index k = 0; k < tiles.size(); k += across) shape.nrows += tiles[k].shape().nrows;

  const ValuesPtr model = model_of(tiles);
  const auto is_complete = [](const Matrix& A) { return A.entries() == A.shape().places(); };
  if (model->iso && std::ranges::all_of(tiles, is_complete)) return {full_pattern(shape), model};

  double entries = 0;
  for (const Matrix& tile : tiles) entries += static_cast<double>(tile.entries());
  if (across == 1 && entries > densest_listed * static_cast<double>(shape.places()))
    return stack_densely(tiles, shape, model);

  List<Matrix> parts;
  for (const Matrix& tile : tiles) parts.push_back(compressed(tile));

  List<Row> rows;
  for (Index k = 0, top = 0; k < parts.size(); top += parts[k].shape().nrows, k += across)
    add_rows(rows, {&parts[k], across}, top);

  const Chunks chunks(rows.size(), 4.0 * across + 4 * entries / std::max<size_t>(rows.size(), 1));
  return assemble(shape, model, chunks, [&](size_t chunk, const auto& add) {
    for (const Row& row : std::span(rows).subspan(chunks[chunk].begin, chunks[chunk].size())) {
      Index left = 0;
      for (const Matrix& tile : std::span(row.tiles, across)) {
        const Range own = tile.pattern->row_entries(row.name_in_tiles);
        for (Index p = own.begin; p < own.end; ++p)
          add(row.name, left + tile.pattern->columns[p], tile.values->at(p));
        left += tile.pattern->ncols;
      }
    }
  });
}

}  // namespace tessera
