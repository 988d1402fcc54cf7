// The operations that move entries to an object of another shape: diag, reshape, concat and split.

#include "api/call.hpp"
#include "api/collections.hpp"
#include "api/guard.hpp"
#include "api/options.hpp"
#include "ops/index/concat.hpp"
#include "ops/index/diagonal.hpp"
#include "storage/transpose.hpp"

using namespace tessera;

namespace {

// That of the square matrix with v on its k-th diagonal.
Shape diagonal_shape(const Operand& v, int64_t k) {
  if (v.shape().ncols != 1)
    fail(GrB_DIMENSION_MISMATCH, "v has %" PRIu64 " columns", v.shape().ncols);

  const Index side = v.shape().nrows + (k < 0 ? -static_cast<Index>(k) : k);
  return {side, side};
}

Owned<GB_Matrix_opaque> reshaped(GrB_Matrix A, bool by_column, Shape shape, Arenas arenas,
                                 GrB_Descriptor desc) {
  const Operand input(A, "the input", false);
  descriptor_of(desc);
  check_shape(shape);

  const auto places = [](Shape of) { return static_cast<__uint128_t>(of.nrows) * of.ncols; };
  if (places(shape) != places(input.shape()))
    fail_on_shapes("the input", input.shape(), "the shape asked for", shape);

  auto C = new_handle_like(A, shape, arenas);
  Call(C->collection).submit(Reshape{by_column}, {input.type(), shape}, &input);
  return C;
}

void check_tile_counts(const void* tiles, Index m, Index n) {
  require(tiles, "the array of tiles");
  if (m == 0 || n == 0 || Shape{m, n}.places() > GxB_INDEX_MAX)
    fail(GrB_INVALID_VALUE, "there cannot be %" PRIu64 "x%" PRIu64 " tiles", m, n);
}

// It stops above any dimension.
Index sum_of_lengths(Index count, FunctionRef<Index(Index)> length) {
  Index sum = 0;
  for (Index k = 0; k < count && sum <= GxB_INDEX_MAX; ++k)
    sum += std::min(length(k), 2 * GxB_INDEX_MAX);
  return sum;
}

void check_tiles(const Collection& C, const GrB_Matrix* tiles, Index m, Index n) {
  const auto shape_at = [&](Index i, Index j) {
    return collection_of(tiles[i * n + j], "a tile").shape();
  };

  for (Index i = 0; i < m; ++i) {
    for (Index j = 0; j < n; ++j) {
      const Shape place{shape_at(i, 0).nrows, shape_at(0, j).ncols};
      if (shape_at(i, j) != place) fail_on_shapes("a tile", shape_at(i, j), "its place", place);
      check_cast(tiles[i * n + j]->collection.type(), C.type(), "a tile", "the output");
    }
  }

  const Shape whole{sum_of_lengths(m, [&](Index i) { return shape_at(i, 0).nrows; }),
                    sum_of_lengths(n, [&](Index j) { return shape_at(0, j).ncols; })};
  if (whole != C.shape()) fail_on_shapes("the output", C.shape(), "the tiles' total", whole);
}

}  // namespace

GrB_Info GrB_Matrix_diag(GrB_Matrix* C, GrB_Vector v, int64_t k) {
  return guarded(__func__, nullptr, [&] {
    expect_new(C);
    const Operand input(v, "v", false);
    const Shape shape = diagonal_shape(input, k);
    check_shape(shape);

    auto made = new_handle(input.type(), shape, starts_by_column(shape));
    Call(made->collection).submit(ToDiagonal{k}, {input.type(), shape}, &input);
    *C = made.release();
  });
}

GrB_Info GxB_Matrix_diag(GrB_Matrix C, GrB_Vector v, int64_t k, GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Call call(output_of(C));
    const Operand input(v, "v", false);
    descriptor_of(desc);
    call.submit(ToDiagonal{k}, {input.type(), diagonal_shape(input, k)}, &input);
  });
}

GrB_Info GxB_Vector_diag(GrB_Vector v, GrB_Matrix A, int64_t k, GrB_Descriptor desc) {
  return guarded(__func__, v, [&] {
    Call call(output_of(as_matrix(v)));
    const Operand input(A, "A", false);
    descriptor_of(desc);

    // Any diagonal beyond this is as empty, and can be negated.
    k = std::max(k, -INT64_MAX);
    call.submit(FromDiagonal{k}, {input.type(), {diagonal_length(input.shape(), k), 1}}, &input);
  });
}

GrB_Info GxB_Matrix_reshape(GrB_Matrix C, bool by_column, GrB_Index nrows, GrB_Index ncols,
                            GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Collection& output = output_of(C);
    output.take_over(
        reshaped(C, by_column, {nrows, ncols}, {.data = output.arena()}, desc)->collection);
  });
}

GrB_Info GxB_Matrix_reshapeDup(GrB_Matrix* C, GrB_Matrix A, bool by_column, GrB_Index nrows,
                               GrB_Index ncols, GrB_Descriptor desc) {
  return guarded(__func__, nullptr, [&] {
    expect_new(C);
    *C = reshaped(A, by_column, {nrows, ncols}, default_arenas(), desc).release();
  });
}

// It runs at once, since a pending operation has no more than two inputs.
GrB_Info GxB_Matrix_concat(GrB_Matrix C, const GrB_Matrix* tiles, GrB_Index m, GrB_Index n,
                           GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Collection& output = output_of(C);
    descriptor_of(desc);
    check_tile_counts(tiles, m, n);
    check_tiles(output, tiles, m, n);

    List<Matrix> stored;
    stored.reserve(m * n);
    bool hides_iso = false;
    for (Index k = 0; k < m * n; ++k) {
      Collection& tile = tiles[output.by_column() ? k % m * n + k / m : k]->collection;
      const View view{tile.value(), tile.by_column() != output.by_column()};
      stored.push_back(cast(by_rows(view), output.type()));
      hides_iso |= tile.hides_iso();
    }
    output.store(concat(stored, output.by_column() ? m : n));
    output.hide_iso(hides_iso);
  });
}

GrB_Info GxB_Matrix_split(GrB_Matrix* tiles, GrB_Index m, GrB_Index n, const GrB_Index* heights,
                          const GrB_Index* widths, GrB_Matrix A, GrB_Descriptor desc) {
  return guarded_read(__func__, A, [&] {
    const Operand input(A, "A", false);
    descriptor_of(desc);
    check_tile_counts(tiles, m, n);
    std::fill_n(tiles, m * n, nullptr);
    require(heights, "the array of heights");
    require(widths, "the array of widths");

    const Shape whole{sum_of_lengths(m, [&](Index i) { return heights[i]; }),
                      sum_of_lengths(n, [&](Index j) { return widths[j]; })};
    if (whole != input.shape()) fail_on_shapes("A", input.shape(), "the tiles' total", whole);

    List<Owned<GB_Matrix_opaque>> made;
    for (Index i = 0, top = 0; i < m; top += heights[i++]) {
      for (Index j = 0, left = 0; j < n; left += widths[j++]) {
        const Shape shape{heights[i], widths[j]};
        const Extract lists{IndexList::range(top, shape.nrows),
                            IndexList::range(left, shape.ncols)};
        Call(made.emplace_back(new_handle_like(A, shape))->collection)
            .submit(lists, {input.type(), shape}, &input);
      }
    }
    for (Index k = 0; k < m * n; ++k) tiles[k] = made[k].release();
  });
}
