// The input's entries are first dealt to their places in the output's shape. Then each tile is
// assigned to on its own, with those of the indices that lie in it.

#include "mpi/assign.hpp"

#include <cstring>

#include "mpi/agreement.hpp"
#include "mpi/dealer.hpp"
#include "mpi/positions.hpp"

namespace tessera::mpi {
namespace {

struct Region {
  Region(Shape shape, GivenList given_rows, GivenList given_columns)
      : rows(given_rows, shape.nrows, "the row indices"),
        columns(given_columns, shape.ncols, "the column indices") {}

  Shape shape() const { return {rows.size(), columns.size()}; }
  bool is_all() const { return rows.is_all() && columns.is_all(); }

  Selection rows;
  Selection columns;
};

// What the assign to one tile reads.
struct Part {
  Tile input;
  Tile mask;
  std::optional<LocalList> rows;  // all, if there are none
  std::optional<LocalList> columns;
};

GivenList given(const std::optional<LocalList>& list) {
  return list ? GivenList{list->indices(), list->count()} : GivenList{};
}

std::vector<Part> parts_of(const Output& output, const Region& region) {
  const Spread& spread = output.object().spread();
  std::vector<Part> parts(spread.slots());

  for (size_t slot = 0; slot < parts.size(); ++slot) {
    parts[slot].mask = output.mask_at(slot).tile;
    if (region.is_all()) continue;

    const Frame frame = spread.frame_of_slot(slot);
    parts[slot].rows = region.rows.within(frame.rows);
    parts[slot].columns = region.columns.within(frame.columns);
  }
  return parts;
}

// Of a repeated index, the last counts.
Tiles placed(Distributed& A, bool transposes, const Region& region, const Spread& spread) {
  const std::vector<bool> skips_row = region.rows.repeated_items();
  const std::vector<bool> skips_column = region.columns.repeated_items();
  const size_t size = size_of(A.type());

  Tuples moved(A.type(), entries_of(A.tiles()));
  moved.count = 0;
  for (size_t slot = 0; slot < A.spread().slots(); ++slot) {
    const Tuples own = global_tuples({A[slot], A.spread().frame_of_slot(slot)});

    for (Index k = 0; k < own.count; ++k) {
      const Index i = transposes ? own.columns[k] : own.rows[k];
      const Index j = transposes ? own.rows[k] : own.columns[k];
      if ((!skips_row.empty() && skips_row[i]) || (!skips_column.empty() && skips_column[j]))
        continue;

      moved.rows[moved.count] = region.rows[i];
      moved.columns[moved.count] = region.columns[j];
      std::memcpy(&moved.values[moved.count++ * size], &own.values[k * size], size);
    }
  }

  Dealer dealer(spread, A.type());
  dealer.deal(moved.view());
  return dealer.build(A.type(), nullptr);
}

Tile extracted(const Tile& A, const LocalList& rows, const LocalList& columns, bool flips = false) {
  const Shape shape{rows.size(), columns.size()};
  Tile part = new_tile(type_of(A.get()), shape);
  check(GrB_Matrix_extract(part.get(), nullptr, nullptr, A.get(), rows.indices(), rows.count(),
                           columns.indices(), columns.count(), nullptr));
  return flips ? flipped(part) : part;
}

GrB_Info assign_matrix(const Target& to, GrB_Matrix A, GivenList rows, GivenList columns) {
  return GrB_Matrix_assign(to.C, to.M, to.accum, A, rows.indices, rows.count, columns.indices,
                           columns.count, to.how.descriptor());
}

GrB_Info assign_scalar(const Target& to, const Tile& x, GivenList rows, GivenList columns) {
  return GrB_Matrix_assign_Scalar(to.C, to.M, to.accum, as_scalar(x.get()), rows.indices,
                                  rows.count, columns.indices, columns.count, to.how.descriptor());
}

void check_index(Index index, Index bound, const char* name) {
  note_argument(index);
  if (index >= bound)
    fail(GrB_INVALID_INDEX, "%s is %" PRIu64 ", but the dimension is %" PRIu64, name, index, bound);
}

}  // namespace

void assign(Output& output, Distributed& A, GivenList rows, GivenList columns) {
  Distributed& C = output.object();
  const bool transposes = output.how().transpose_first && !A.spread().is_vector();
  output.check(A.type(), C.shape());

  if (is_alone()) {
    Target target = output.whole();
    target.how.transpose_first = transposes;
    return check(assign_matrix(target, A[0], rows, columns));
  }

  const Region region(C.shape(), rows, columns);
  if (shape_of(A, transposes) != region.shape()) {
    fail_on_shapes("the input", shape_of(A, transposes), "the part of the output that it is for",
                   region.shape());
  }

  std::vector<Part> parts = parts_of(output, region);
  const Tiles inputs =
      region.is_all() ? operand(A, transposes).tiles() : placed(A, transposes, region, C.spread());
  for (size_t slot = 0; slot < parts.size(); ++slot) {
    Part& part = parts[slot];
    part.input = part.rows ? extracted(inputs[slot], *part.rows, *part.columns) : inputs[slot];
  }

  output.update([parts = std::move(parts), accum = output.accum(), how = output.how().of_write()](
                    Tile& tile, size_t slot) {
    const Part& part = parts[slot];
    check(assign_matrix({writable(tile), part.mask.get(), accum, how}, part.input.get(),
                        given(part.rows), given(part.columns)));
  });
}

void assign(Output& output, const Tile& scalar, GivenList rows, GivenList columns) {
  if (is_alone()) return check(assign_scalar(output.whole(), scalar, rows, columns));

  Distributed& C = output.object();
  output.check(type_of(scalar.get()), C.shape());

  output.update([parts = parts_of(output, Region(C.shape(), rows, columns)), scalar,
                 accum = output.accum(), how = output.how().of_write()](Tile& tile, size_t slot) {
    const Part& part = parts[slot];
    check(assign_scalar({writable(tile), part.mask.get(), accum, how}, scalar, given(part.rows),
                        given(part.columns)));
  });
}

void assign_line(Output& output, Distributed* mask, Distributed& u, Line line, Index index,
                 GivenList list) {
  Distributed& C = output.object();
  const bool is_row = line == Line::row;
  const Shape upright = is_row ? C.shape().flipped() : C.shape();
  check_index(index, upright.ncols, is_row ? "the row index" : "the column index");

  const auto region_of = [&](GivenList along) {
    return is_row ? Region(C.shape(), {&index, 1}, along) : Region(C.shape(), along, {&index, 1});
  };
  const Region region = region_of(list);
  const Shape wanted{(is_row ? region.columns : region.rows).size(), 1};
  if (u.shape() != wanted)
    fail_on_shapes("u", u.shape(), "the part of the output that it is for", wanted);

  output.check(u.type(), C.shape());
  if (mask != nullptr && mask->shape().nrows != upright.nrows)
    fail_on_shapes("the mask", mask->shape(), "the line that it is for", {upright.nrows, 1});
  if (mask != nullptr && !output.how().structural)
    check_cast(mask->type(), GrB_BOOL, "the mask", "a mask's values");

  const Region scope = region_of({});
  const Tiles inputs = placed(u, is_row, region, C.spread());
  const Tiles masks = mask != nullptr ? placed(*mask, is_row, scope, C.spread()) : Tiles();

  std::vector<Part> parts(inputs.size());
  for (size_t slot = 0; slot < parts.size(); ++slot) {
    const Frame frame = C.spread().frame_of_slot(slot);
    if (!(is_row ? frame.rows : frame.columns).local(index)) continue;

    Part& part = parts[slot];
    part.rows = region.rows.within(frame.rows);
    part.columns = region.columns.within(frame.columns);
    part.input = extracted(inputs[slot], *part.rows, *part.columns, is_row);
    if (mask != nullptr) {
      part.mask = extracted(masks[slot], scope.rows.within(frame.rows),
                            scope.columns.within(frame.columns), is_row);
    }
  }

  output.update([parts = std::move(parts), is_row, accum = output.accum(),
                 desc = output.how().of_write().descriptor()](Tile& tile, size_t slot) {
    const auto& [input, mask, rows, columns] = parts[slot];
    if (!input) return;

    GrB_Vector m = as_vector(mask.get());
    GrB_Vector v = as_vector(input.get());
    check(is_row ? GrB_Row_assign(writable(tile), m, accum, v, (*rows)[0], columns->indices(),
                                  columns->count(), desc)
                 : GrB_Col_assign(writable(tile), m, accum, v, rows->indices(), rows->count(),
                                  (*columns)[0], desc));
  });
}

void set_element(Distributed& C, const Tile& scalar, Index row, Index column) {
  check_place(C, row, column);
  Output output(C);
  output.check(type_of(scalar.get()), C.shape());

  output.update([spread = C.spread(), scalar, row, column](Tile& tile, size_t slot) {
    const Frame frame = spread.frame_of_slot(slot);
    const std::optional<Index> i = frame.rows.local(row);
    const std::optional<Index> j = frame.columns.local(column);
    if (i && j)
      check(GrB_Matrix_setElement_Scalar(writable(tile), as_scalar(scalar.get()), *i, *j));
  });
}

void check_place(const Distributed& A, Index row, Index column) {
  check_index(row, A.shape().nrows, A.spread().is_vector() ? "the index" : "the row index");
  check_index(column, A.shape().ncols, "the column index");
}

}  // namespace tessera::mpi
