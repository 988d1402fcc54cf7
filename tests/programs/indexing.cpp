// Extract, assign and subassign.

#include "model/indexing.hpp"

#include <algorithm>
#include <numeric>

#include "model/extensions.hpp"
#include "programs/steps.hpp"
#include "programs/write_back.hpp"

namespace programs::steps {
namespace {

// Indices as the model has them, and the two arguments that stand for them.
struct List {
  model::Indices indices;
  Argument array;
  Argument count;
};

List all(Index n) {
  return {model::Indices::all(n), Symbol{"GrB_ALL"}, n};
}

// Its end need not be a whole number of steps from its start.
List range(Writer& writer, Index n, Index count) {
  const Index longest_step = count > 1 ? (n - 1) / (count - 1) : n;
  const Index step =
      std::min(longest_step, writer.random.one_of<Index>({1, 1, 2, 3, longest_step}));
  const Index span = (count - 1) * step;
  const Index low = writer.index_below(n - span);
  const Index high = low + span;
  const Index slack = writer.random.below(step);

  if (writer.chance(0.3)) {
    return {{high, -static_cast<int64_t>(step), count},
            index_array({high, low - std::min(slack, low), step}),
            Constant{"GxB_BACKWARDS", GxB_BACKWARDS}};
  }

  const model::Indices indices(low, static_cast<int64_t>(step), count);
  if (step == 1 && writer.chance(0.8)) {
    return {indices, index_array({low, high}), Constant{"GxB_RANGE", GxB_RANGE}};
  }
  return {indices, index_array({low, std::min(high + slack, n - 1), step}),
          Constant{"GxB_STRIDE", GxB_STRIDE}};
}

// A permutation, or random indices with repeats; sorted or not.
List written_out(Writer& writer, Index n, Index count) {
  std::vector<Index> list(count);
  if (count <= n && n <= writer.most_entries && writer.chance(0.6)) {
    list.resize(n);
    std::iota(list.begin(), list.end(), 0);
    for (Index k = 0; k < count; ++k) std::swap(list[k], list[k + writer.random.below(n - k)]);
    list.resize(count);
  } else {
    for (Index& index : list) index = writer.index_below(n);
  }

  if (writer.chance(0.35)) std::sort(list.begin(), list.end());
  return {model::Indices(list), index_array(list), count};
}

// `count` indices below n.
List list_of(Writer& writer, Index n, Index count) {
  if (count == n && writer.chance(0.65)) return all(n);
  if (count == 0 && n > 1 && writer.chance(0.3)) {
    return {model::Indices::all(0), index_array({1, 0}), Constant{"GxB_RANGE", GxB_RANGE}};
  }

  const bool is_long = count > writer.most_entries;
  if (count > 0 && count <= n && (is_long || writer.chance(0.35))) return range(writer, n, count);
  require(!is_long);
  return written_out(writer, n, count);
}

// Of a length that other objects are likely to have, or short.
List any_list(Writer& writer, Index n) {
  const Index few = std::min(n, 1 + writer.random.below(4));
  const Index any = writer.random.below(n + 1);
  return list_of(writer, n, writer.random.one_of({n, n, n, writer.dimension(), few, few, any}));
}

// The lists of a vector or a matrix.
struct Region {
  List rows;
  List columns;

  Shape shape() const { return {rows.indices.size(), columns.indices.size()}; }

  Arguments after(const Argument& input, Kind kind) const {
    if (kind == Kind::vector) return {input, rows.array, rows.count};
    return {input, rows.array, rows.count, columns.array, columns.count};
  }
};

Region any_region(Writer& writer, Kind kind, Shape shape) {
  if (writer.chance(0.25)) return {all(shape.nrows), all(shape.ncols)};
  return {any_list(writer, shape.nrows),
          kind == Kind::matrix ? any_list(writer, shape.ncols) : all(1)};
}

struct Assignment {
  Object C;
  Object A;
  Region region;
};

Assignment assignment_from_input(Writer& writer, Kind kind, bool is_transposed) {
  const Object A = writer.any(kind);
  const Shape part = A.shape().turned(is_transposed);
  const Shape whole = writer.chance(0.6) ? part : writer.shape(kind);
  const Object C = writer.output(kind, whole, A.type());
  return {C,
          A,
          {list_of(writer, whole.nrows, part.nrows),
           kind == Kind::matrix ? list_of(writer, whole.ncols, part.ncols) : all(1)}};
}

Assignment assignment_to_output(Writer& writer, Kind kind, bool is_transposed) {
  const Object C = writer.any(kind);
  const Region region = any_region(writer, kind, C.shape());
  return {C, writer.fitting(kind, region.shape().turned(is_transposed), C.type()), region};
}

// The model takes the region out of C, and repeated indices multiply its entries.
void require_small_part(Writer& writer, const Object& C, const Region& region) {
  const model::Matrix rows =
      model::extract(*C.value, region.rows.indices, model::Indices::all(C.shape().ncols));
  require(rows.nvals() <= 3 * writer.most_entries);
}

// A vector for some positions in a row or a column of C.
struct LineAssignment {
  Object C;
  bool is_row;
  Index length;
  Index line;
  List list;
  Object u;
};

LineAssignment any_line_assignment(Writer& writer) {
  const Object C = writer.any(Kind::matrix);
  const bool is_row = writer.chance(0.5);
  const auto [length, lines] = C.shape().turned(is_row);
  const Index line = writer.index_below(lines);
  const List list = any_list(writer, length);
  const Object u = writer.fitting(Kind::vector, {list.indices.size(), 1}, C.type());
  return {C, is_row, length, line, list, u};
}

}  // namespace

void extract(Writer& writer) {
  const Kind kind = writer.likely_kind();
  const Object A = writer.any(kind);
  const bool is_transposed = kind == Kind::matrix && writer.chance(0.3);
  const Region region = any_region(writer, kind, A.shape().turned(is_transposed));

  // Repeats multiply the entries.
  const model::Matrix source = seen(A, is_transposed);
  const model::Matrix rows =
      model::extract(source, region.rows.indices, model::Indices::all(source.ncols()));
  require(rows.nvals() <= 3 * writer.most_entries);

  const model::Matrix T =
      model::extract(rows, model::Indices::all(rows.nrows()), region.columns.indices);
  operate(writer, function_name(kind, "extract"), kind, T, region.after(A.variable, kind),
          {.first = is_transposed});
}

void extract_column(Writer& writer) {
  const Object A = writer.any(Kind::matrix);
  const bool is_transposed = writer.chance(0.5);
  const Shape shape = A.shape().turned(is_transposed);
  const List rows = any_list(writer, shape.nrows);
  const Index j = writer.index_below(shape.ncols);

  const model::Matrix T =
      model::extract(seen(A, is_transposed), rows.indices, model::Indices::one(j));
  operate(writer, "GrB_Col_extract", Kind::vector, T, {A.variable, rows.array, rows.count, j},
          {.first = is_transposed});
}

void assign(Writer& writer) {
  const Kind kind = writer.likely_kind();
  const bool is_transposed = kind == Kind::matrix && writer.chance(0.25);
  const auto choose = writer.chance(0.5) ? assignment_from_input : assignment_to_output;
  const auto [C, A, region] = choose(writer, kind, is_transposed);

  const WriteBack write = write_back(writer, C, A.type(), {.first = is_transposed});
  call_operation(writer, function_name(kind, "assign"), C, write, region.after(A.variable, kind));
  writer.update(C, assigned(*C.value, write.how, seen(A, is_transposed), region.rows.indices,
                            region.columns.indices));
}

void assign_line(Writer& writer) {
  const auto [C, is_row, length, line, list, u] = any_line_assignment(writer);
  const WriteBack write = write_back(writer, C, u.type(), {}, {{Kind::vector, {length, 1}}});

  if (is_row) {
    call_operation(writer, "GrB_Row_assign", C, write, {u.variable, line, list.array, list.count});
    writer.update(C, row_assigned(*C.value, write.how, *u.value, line, list.indices));
  } else {
    call_operation(writer, "GrB_Col_assign", C, write, {u.variable, list.array, list.count, line});
    writer.update(C, column_assigned(*C.value, write.how, *u.value, list.indices, line));
  }
}

void assign_scalar(Writer& writer) {
  const Kind kind = writer.likely_kind();
  const Object input = writer.any(kind);
  const Object C = writer.chance(0.7) ? input : writer.output(kind, input.shape(), input.type());
  const Region region = any_region(writer, kind, C.shape());
  const ScalarInput x = scalar_input(writer, C.type());
  const WriteBack write = write_back(writer, C, x.type, {});

  const bool is_bounded = !x.value || (write.how.mask && !write.how.complement);
  require(is_bounded || region.shape().cells() <= static_cast<double>(3 * writer.most_entries));
  call_operation(writer, x.function(kind, "assign"), C, write, region.after(x.argument, kind));
  writer.update(C,
                filled(*C.value, write.how, x.value, region.rows.indices, region.columns.indices));
}

void subassign(Writer& writer) {
  const Kind kind = writer.likely_kind();
  const bool is_transposed = kind == Kind::matrix && writer.chance(0.25);
  const auto choose = writer.chance(0.5) ? assignment_from_input : assignment_to_output;
  const auto [C, A, region] = choose(writer, kind, is_transposed);
  require_small_part(writer, C, region);

  const WriteBack write =
      write_back(writer, C, A.type(), {.first = is_transposed}, {{kind, region.shape()}});
  call_operation(writer, as_extension(function_name(kind, "subassign")), C, write,
                 region.after(A.variable, kind));
  writer.update(C, subassigned(*C.value, write.how, seen(A, is_transposed), region.rows.indices,
                               region.columns.indices));
}

void subassign_line(Writer& writer) {
  const auto [C, is_row, length, line, list, u] = any_line_assignment(writer);
  const WriteBack write = write_back(writer, C, u.type(), {}, {{Kind::vector, u.shape()}});

  if (is_row) {
    call_operation(writer, "GxB_Row_subassign", C, write,
                   {u.variable, line, list.array, list.count});
  } else {
    call_operation(writer, "GxB_Col_subassign", C, write,
                   {u.variable, list.array, list.count, line});
  }

  const model::Matrix result =
      subassigned(seen(C, is_row), write.how, *u.value, list.indices, model::Indices::one(line));
  writer.update(C, is_row ? model::transpose(result) : result);
}

void subassign_scalar(Writer& writer) {
  const Kind kind = writer.likely_kind();
  const Object C = writer.any(kind);
  const Region region = any_region(writer, kind, C.shape());
  require_small_part(writer, C, region);

  const ScalarInput x = scalar_input(writer, C.type());
  const WriteBack write = write_back(writer, C, x.type, {}, {{kind, region.shape()}});
  const bool is_bounded = !x.value || (write.how.mask && !write.how.complement);
  require(is_bounded || region.shape().cells() <= static_cast<double>(3 * writer.most_entries));

  call_operation(writer, as_extension(x.function(kind, "subassign")), C, write,
                 region.after(x.argument, kind));
  writer.update(
      C, subfilled(*C.value, write.how, x.value, region.rows.indices, region.columns.indices));
}

}  // namespace programs::steps
