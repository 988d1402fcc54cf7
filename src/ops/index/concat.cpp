#include "ops/index/concat.hpp"

#include <span>

#include "plan/thresholds/index.hpp"
#include "storage/assembly.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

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

// Calls visit(band, top) for each row of tiles.
template <class Visitor>
void for_each_band(const List<Matrix>& tiles, Index across, const Visitor& visit) {
  for (Index k = 0, top = 0; k < tiles.size(); top += tiles[k].shape().nrows, k += across)
    visit(std::span(tiles).subspan(k, across), top);
}

// Copies the rows of a tile's dense array into a wider one.
void copy_rows(void* to, Index to_width, const void* from, Shape shape, size_t size) {
  if (shape.nrows == 1 || shape.ncols == to_width)
    return copy_bytes(to, from, shape.places() * size);

  const size_t bytes = shape.ncols * size;
  const auto copy_range = [&](Range rows) {
    for (Index row = rows.begin; row < rows.end; ++row)
      std::memcpy(item_at(to, row * to_width, size), item_at(from, row, bytes), bytes);
  };
  parallel_for(shape.nrows, copy_range, 3 + 0.2 * bytes);
}

Matrix concat_dense(const List<Matrix>& tiles, Index across, Shape shape, Index entries,
                    const ValuesPtr& model) {
  const bool is_full = entries == shape.places();

  // The larger array comes first, so that a result that cannot fit takes nothing.
  const auto values = model->iso ? nullptr : share<Values>(model->type, shape.places());
  Buffer<uint8_t> flags(is_full ? 0 : shape.places());

  for_each_band(tiles, across, [&](std::span<const Matrix> band, Index top) {
    Index first = top * shape.ncols;
    for (const Matrix& tile : band) {
      if (tile.shape().places() == 0) continue;

      const Matrix dense = in_layout(tile, is_full ? Layout::full : Layout::bitmap);
      if (!is_full)
        copy_rows(&flags[first], shape.ncols, dense.pattern->flags.data(), tile.shape(), 1);
      if (values) {
        copy_rows(values->at(first), shape.ncols, expanded(dense).values->at(0), tile.shape(),
                  model->type->size);
      }
      first += tile.shape().ncols;
    }
  });
  return {is_full ? full_pattern(shape) : bitmap_pattern(shape, std::move(flags), entries),
          values ? values : model};
}

// The lines of a compressed pattern that are among some rows.
Range lines_among(const Pattern& pattern, Range rows) {
  if (!pattern.is_hypersparse()) return rows;

  const Range all{0, pattern.lines()};
  return {pattern.names.lower_bound(all, rows.begin), pattern.names.lower_bound(all, rows.end)};
}

// Makes a matrix that stores every row, a block of rows and then a tile at a time. Entries that
// stay neighbours are copied together, as all are in a stack of tiles, and most are in a banded
// matrix.
class SparseJoin {
 public:
  SparseJoin(Shape shape, Index entries, const ValuesPtr& model)
      : shape_(shape),
        offsets_(shape.nrows + 1, entries),
        columns_(entries, shape.ncols),
        model_(model),
        values_(model->iso ? nullptr : share<Values>(model->type, entries)) {
    offsets_.set(shape.nrows, entries);
  }

  void add_band(std::span<const Matrix> band, Index top) {
    const Index nrows = band[0].shape().nrows;
    const Index entries = entries_before(band, nrows);
    const auto add_rows = [&](Range rows) {
      Index position = done_ + entries_before(band, rows.begin);
      for (Index first = rows.begin; first < rows.end; first += rows_in_block)
        position =
            add_block(band, top, {first, std::min(first + rows_in_block, rows.end)}, position);
    };

    parallel_for(nrows, add_rows, 2.0 * band.size() + 1.5 * entries / std::max<Index>(nrows, 1));
    done_ += entries;
  }

  Matrix finish() {
    return {
        pattern_from_offsets(shape_.nrows, shape_.ncols, std::move(offsets_), std::move(columns_)),
        values_ ? values_ : model_};
  }

 private:
  static constexpr Index rows_in_block = 1024;

  static Index entries_before(std::span<const Matrix> band, Index row) {
    Index entries = 0;
    for (const Matrix& tile : band)
      entries += tile.pattern->offsets[lines_among(*tile.pattern, {0, row}).end];
    return entries;
  }

  // Calls visit(row's place in the block, entries).
  template <class Visitor>
  static void for_each_line(const Pattern& pattern, Range rows, const Visitor& visit) {
    const Range lines = lines_among(pattern, rows);
    pattern.offsets.visit([&](const auto* offsets) {
      for (Index line = lines.begin; line < lines.end; ++line)
        visit(pattern.row_of_line(line) - rows.begin, Range{offsets[line], offsets[line + 1]});
    });
  }

  // Returns the position after the block.
  Index add_block(std::span<const Matrix> band, Index top, Range rows, Index position) {
    Index next[rows_in_block] = {};
    for (const Matrix& tile : band)
      for_each_line(*tile.pattern, rows,
                    [&](Index k, Range entries) { next[k] += entries.size(); });

    const IndexWriter offsets(offsets_);
    for (Index k = 0; k < rows.size(); ++k) {
      offsets.set(top + rows.begin + k, position);
      position += std::exchange(next[k], position);
    }

    Index left = 0;
    for (const Matrix& tile : band) {
      Range run = {};
      Index to = 0;
      for_each_line(*tile.pattern, rows, [&](Index k, Range entries) {
        if (next[k] != to + run.size() || entries.begin != run.end) {
          copy_run(tile, run, left, to);
          run.begin = entries.begin;
          to = next[k];
        }
        run.end = entries.end;
        next[k] += entries.size();
      });

      copy_run(tile, run, left, to);
      left += tile.shape().ncols;
    }
    return position;
  }

  void copy_run(const Matrix& tile, Range run, Index left, Index to) {
    tile.pattern->columns.visit([&](const auto* from) {
      const auto shift_into = [&]<class Item>(Item* __restrict items) {
        for (Index k = 0; k < run.size(); ++k)
          items[k] = static_cast<Item>(from[run.begin + k] + left);
      };
      if (columns_.item_size() == sizeof(uint32_t)) return shift_into(columns_.as<uint32_t>() + to);
      shift_into(columns_.as<uint64_t>() + to);
    });
    if (!values_ || run.size() == 0) return;

    const size_t size = values_->type->size;
    if (tile.is_iso()) return fill(values_->at(to), tile.values->at(0), size, run.size());
    std::memcpy(values_->at(to), tile.values->at(run.begin), run.size() * size);
  }

  Shape shape_;
  IndexArray offsets_;
  IndexArray columns_;
  ValuesPtr model_;
  std::shared_ptr<Values> values_;
  Index done_ = 0;  // the entries of the bands so far
};

Matrix concat_hypersparse(const List<Matrix>& tiles, Index across, Shape shape, Index entries,
                          const ValuesPtr& model) {
  List<Row> rows;
  for_each_band(tiles, across,
                [&](std::span<const Matrix> band, Index top) { add_rows(rows, band, top); });

  const Chunks chunks(rows.size(), 4.0 * across + 4.0 * entries / std::max<size_t>(rows.size(), 1));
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

}  // namespace

Matrix concat(const List<Matrix>& tiles, Index across) {
  Shape shape{0, 0};
  for (Index k = 0; k < across; ++k) shape.ncols += tiles[k].shape().ncols;
  for (Index k = 0; k < tiles.size(); k += across) shape.nrows += tiles[k].shape().nrows;

  const ValuesPtr model = model_of(tiles);
  const auto is_complete = [](const Matrix& A) { return A.entries() == A.shape().places(); };
  if (model->iso && std::ranges::all_of(tiles, is_complete)) return {full_pattern(shape), model};

  Index entries = 0;
  for (const Matrix& tile : tiles) entries = std::min<Index>(entries + tile.entries(), INT64_MAX);
  if (entries == 0) return empty_matrix(model->type, shape.nrows, shape.ncols);

  const auto is_dense = [](const Matrix& A) { return A.pattern->is_dense() || A.entries() == 0; };
  if (static_cast<double>(entries) >
          threshold::concat::densest_listed * static_cast<double>(shape.places()) &&
      (across == 1 || shape.nrows == 1 || std::ranges::all_of(tiles, is_dense)))
    return concat_dense(tiles, across, shape, entries, model);

  List<Matrix> parts;
  for (const Matrix& tile : tiles) parts.push_back(compressed(tile));
  if (suits_hypersparse(shape.nrows, entries))
    return concat_hypersparse(parts, across, shape, entries, model);

  SparseJoin join(shape, entries, model);
  for_each_band(parts, across,
                [&](std::span<const Matrix> band, Index top) { join.add_band(band, top); });
  return join.finish();
}

}  // namespace tessera
