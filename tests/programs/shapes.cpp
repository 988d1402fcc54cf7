// The GxB_ operations that move entries to other places: concat, split, reshape, sort and diag.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/extensions.hpp"
#include "programs/steps.hpp"
#include "programs/write_back.hpp"

namespace programs::steps {
namespace {

constexpr Index largest = GrB_INDEX_MAX + 1;

using Lengths = std::vector<Index>;

// One to three lengths that add up to n. Some may be 0.
Lengths cut(Writer& writer, Index n) {
  Lengths lengths;
  for (int cuts = writer.random.one_of({0, 1, 1, 2}); cuts > 0; --cuts) {
    lengths.push_back(writer.random.one_of({n / 2, writer.index_below(n + 1)}));
    n -= lengths.back();
  }
  lengths.push_back(n);
  return lengths;
}

// One or two lengths, of which one is n.
Lengths around(Writer& writer, Index n) {
  if (writer.chance(0.4)) return {n};

  const Index other = writer.random.one_of({n, writer.dimension(), writer.random.below(3)});
  require(n + other <= largest);
  return writer.chance(0.5) ? Lengths{n, other} : Lengths{other, n};
}

Index total(const Lengths& lengths) {
  return std::accumulate(lengths.begin(), lengths.end(), Index{0});
}

// With as many places.
Shape other_shape(Writer& writer, Shape shape) {
  if (writer.chance(0.3)) return shape.turned(writer.chance(0.8));

  const bool is_turned = writer.chance(0.5);
  const auto [shrinking, growing] = shape.turned(is_turned);
  const Index factor = writer.random.one_of<Index>({2, 3, 4, 5, shrinking});
  require(factor > 0 && shrinking % factor == 0 && growing <= largest / factor);
  return Shape{shrinking / factor, growing * factor}.turned(is_turned);
}

// It has no place in an order.
bool has_nan(const model::Matrix& A) {
  return std::ranges::any_of(
      A.entries(), [](const model::Entry& a) { return std::isnan(a.value.number.real()); });
}

}  // namespace

void concat(Writer& writer) {
  // On the peer, some of these corrupt the heap.
  require(!writer.options.for_peer);

  const Object A = writer.any(Kind::matrix);
  const auto lengths = writer.chance(0.5) ? cut : around;
  const Lengths heights = lengths(writer, A.shape().nrows);
  const Lengths widths = lengths(writer, A.shape().ncols);

  Handles handles;
  std::vector<std::vector<model::Matrix>> tiles;
  for (const Index height : heights) {
    tiles.emplace_back();
    for (const Index width : widths) {
      const Object tile = writer.fitting(Kind::matrix, {height, width}, A.type());
      handles.variables.push_back(tile.variable);
      tiles.back().push_back(*tile.value);
    }
  }

  const Object C = writer.output(Kind::matrix, {total(heights), total(widths)}, A.type());
  writer.call("GxB_Matrix_concat",
              {C.variable, handles, Index{heights.size()}, Index{widths.size()}, nullptr});
  writer.update(C, concatenated(C.type(), tiles));
}

void split(Writer& writer) {
  const Object A = writer.any(Kind::matrix);
  const Lengths heights = cut(writer, A.shape().nrows);
  const Lengths widths = cut(writer, A.shape().ncols);

  std::vector<Variable> tiles;
  Index top = 0;
  for (const Index height : heights) {
    Index left = 0;
    for (const Index width : widths) {
      tiles.push_back(writer.new_variable());
      writer.adopt(Kind::matrix, tiles.back(),
                   model::extract(*A.value, {top, 1, height}, {left, 1, width}), A.layouts);
      left += width;
    }
    top += height;
  }

  writer.call("GxB_Matrix_split", {Address{tiles[0]}, Index{heights.size()}, Index{widths.size()},
                                   index_array(heights), index_array(widths), A.variable, nullptr});
}

void reshape(Writer& writer) {
  const Object A = writer.any(Kind::matrix);
  const Shape shape = other_shape(writer, A.shape());
  const bool may_be_forced = fits_any_layout(shape);
  if (!may_be_forced && A.layouts != GxB_AUTO_SPARSITY) writer.allow_any_layout(A);

  const bool by_column = writer.chance(0.5);
  const auto [nrows, ncols] = shape.turned(by_column);
  model::Matrix T = reshaped(seen(A, by_column), nrows, ncols);
  if (by_column) T = model::transpose(T);

  if (writer.chance(0.5)) {
    writer.call("GxB_Matrix_reshape",
                {A.variable, Index{by_column}, shape.nrows, shape.ncols, nullptr});
    return writer.update(A, T);
  }

  const Variable C = writer.new_variable();
  writer.call("GxB_Matrix_reshapeDup",
              {Address{C}, A.variable, Index{by_column}, shape.nrows, shape.ncols, nullptr});
  writer.adopt(Kind::matrix, C, T, may_be_forced ? A.layouts : GxB_AUTO_SPARSITY);
}

void sort(Writer& writer) {
  const Object A = writer.any(writer.likely_kind());
  require(!is_user(A.type()) && !has_nan(*A.value));

  const model::Op order = writer.random.one_of({model::Op::lt, model::Op::gt});
  const auto [handle, precedes] = predefined_operator(writer, {order, writer.type_like(A.type())});
  const bool is_transposed = A.kind == Kind::matrix && writer.chance(0.4);
  const bool by_column = A.kind == Kind::vector || is_transposed;
  const model::SortedRows sorted = sorted_rows(precedes, seen(A, by_column));

  std::optional<Object> C;
  std::optional<Object> P;
  if (writer.chance(0.8)) C = writer.output(A.kind, A.shape(), A.type());
  if (!C || writer.chance(0.7)) P = writer.create_empty(A.kind, Type::int64, A.shape());

  // The peer does not cast the sorted values.
  require(!writer.options.for_peer || !C || C->type() == A.type());

  const auto or_null = [](const std::optional<Object>& X) {
    return X ? Argument(X->variable) : nullptr;
  };
  writer.call(as_extension(function_name(A.kind, "sort")),
              {or_null(C), or_null(P), handle, A.variable, descriptor_for({}, {is_transposed})});

  const auto note = [&](const Object& X, const model::Matrix& rows) {
    writer.update(X, cast(by_column ? model::transpose(rows) : rows, X.type()));
  };
  if (P) note(*P, sorted.columns);
  if (C) note(*C, sorted.values);
}

void to_diagonal(Writer& writer) {
  const Object v = writer.any(Kind::vector);
  const int64_t k = writer.random.one_of({0, 0, 1, -1, 3});
  require(v.shape().nrows + std::abs(k) <= largest);

  const model::Matrix T = diagonal(*v.value, k);
  const Object C = writer.output(Kind::matrix, shape_of(T), T.type());
  writer.call("GxB_Matrix_diag", {C.variable, v.variable, static_cast<Index>(k), nullptr});
  writer.update(C, cast(T, C.type()));
}

void from_diagonal(Writer& writer) {
  const Object A = writer.any(Kind::matrix);
  const Index any = writer.index_below(A.shape().ncols) - writer.index_below(A.shape().nrows);
  const auto k = writer.random.one_of<int64_t>({0, 0, 1, -2, static_cast<int64_t>(any)});

  const model::Matrix t = diagonal_of(*A.value, k);
  const Object v = writer.output(Kind::vector, shape_of(t), t.type());
  writer.call("GxB_Vector_diag", {v.variable, A.variable, static_cast<Index>(k), nullptr});
  writer.update(v, cast(t, v.type()));
}

}  // namespace programs::steps
