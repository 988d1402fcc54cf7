// The sizes, indices and values that a program is made of.

#include <algorithm>
#include <cmath>

#include "programs/patterns.hpp"
#include "programs/writer.hpp"

namespace programs {
namespace {

constexpr Index largest = GrB_INDEX_MAX + 1;
constexpr Index two_to_32 = Index{1} << 32;

}  // namespace

// A program has few dimensions, so that its objects fit together.
void Writer::choose_sizes() {
  spots_ = largest;
  const auto choose = [&](std::initializer_list<Index> sizes) {
    dimensions_.push_back(random.one_of(sizes));
  };

  switch (options.scale) {
    case Scale::tiny:
      most_entries = 60;
      choose({2, 3, 4, 5, 6});
      choose({0, 1, 1, 2, 3, 4});
      break;

    case Scale::small:
      most_entries = 400;
      choose({7, 8, 9, 15, 16, 17, 20, 33, 63, 64, 65, 70});
      choose({1, 2, 5, 8, 17, 20});
      break;

    case Scale::medium:
      most_entries = 1500;
      spots_ = random.one_of<Index>({30, largest, largest});
      choose({36, 130, 255, 256, 257, 300, 512, 600});
      choose({1, 2, 3, 5, 36});
      break;

    case Scale::large:
      most_entries = random.one_of({6'000, 6'000, 10'000, 40'000});
      spots_ = random.one_of<Index>({600, largest, largest});
      choose({75, 200, 1'000, 5'000, 5'000, most_entries, 70'000});
      choose({1, 4, 75, 1'000});
      break;

    case Scale::huge:
      most_entries = random.one_of({30, 30, 700});
      spots_ = most_entries == 30 ? 6 : 45;
      choose(
          {largest, largest, largest - 1, two_to_32 / 2, two_to_32 - 1, two_to_32, two_to_32 + 1});
      choose({0, 1, 3, 5, 300, two_to_32 / 4, largest});
      break;

    case Scale::graph:
      most_entries = random.one_of({4'200, 4'200, 4'200, 8'400, 8'400, 17'000});
      choose({fewest_vertices, 1'023, 1'024, 1'025, 2'047, 2'048, 4'097,
              fewest_vertices + random.below(500), fewest_vertices + random.below(1'000),
              fewest_vertices + random.below(3'000)});
      choose({2, 3, 4, 8, 9});
      break;
  }
  if (chance(0.25)) dimensions_.pop_back();
}

Index Writer::dimension() {
  return chance(0.65) ? dimensions_.front() : dimensions_.back();
}

Shape Writer::shape(Kind kind) {
  return {kind != Kind::scalar ? dimension() : 1, kind == Kind::matrix ? dimension() : 1};
}

// In a long dimension entries keep to a few spots, at both ends and scattered, so that they meet.
Index Writer::index_below(Index n) {
  require(n > 0);
  if (n <= spots_) return random.below(n);

  const Index k = random.below(spots_ / 3);
  return random.one_of({k, n - 1 - k, (k + 1) * 0x9e3779b97f4a7c15 % n});
}

Type Writer::type() {
  return chance(mixing_) ? random.type() : main_type_;
}

Type Writer::type_like(Type other) {
  return !is_user(other) && chance(mixing_) ? random.type() : other;
}

Value Writer::value(Type type) {
  const auto small = [&] { return static_cast<int64_t>(random.below(13)) - 4; };
  if (type == Type::boolean) return whole(type, chance(0.7));
  if (is_floating(type) && options.rounds) return number(type, {small() / 7.0, small() / 3.0});
  if (is_complex(type)) return number(type, {small() / 2.0, small() / 1.0});

  if (chance(extremes_)) {
    const Value odd = is_floating(type)
                          ? number(type, random.one_of<double>({-0.0, NAN, 0.25, -2.5}))
                          : whole(type, static_cast<int64_t>(random.below(UINT64_MAX)));
    const Value byte_edge = whole(type, random.one_of({127, 128, 255, 256, -128, -129}));
    return random.one_of({lowest(type), highest(type), odd, odd, byte_edge});
  }

  const int64_t n = chance(0.1) ? 0 : small();
  return whole(type, is_signed(type) || is_floating(type) ? n : std::abs(n));
}

// In any order, and perhaps with repeats.
model::Entries Writer::tuples(Type type, Shape shape) {
  const bool is_patterned = options.scale == Scale::graph || (options.extensions && chance(0.5));
  if (is_patterned && takes_patterns(shape))
    return with_values(*this, type, any_pattern(*this, shape));

  const std::optional<Value> shared = chance(0.2) ? std::optional(value(type)) : std::nullopt;
  const bool is_symmetric = shape.nrows == shape.ncols && chance(0.15);

  model::Entries entries;
  const auto add = [&](Index i, Index j) {
    entries.push_back({i, j, shared ? *shared : value(type)});
    if (is_symmetric) entries.push_back({j, i, entries.back().value});
  };

  if (shape.cells() == 0) return entries;
  if (shape.cells() <= static_cast<double>(most_entries)) {
    const double density = random.one_of({0.0, 0.03, 0.2, 0.2, 0.5, 0.5, 0.9, 1.0, 1.0, 1.0});
    for (Index i = 0; i < shape.nrows; ++i) {
      for (Index j = 0; j < shape.ncols; ++j) {
        if (chance(density)) add(i, j);
      }
    }
    return entries;
  }

  // One row or column may hold a large share.
  const Index count = most_entries / random.one_of({1, 1, 1, 2, 10, 200}) / (is_symmetric ? 2 : 1);
  const Index hub_row = index_below(shape.nrows);
  const Index hub_column = index_below(shape.ncols);
  const double to_row = random.one_of({0.0, 0.0, 0.4});
  const double to_column = random.one_of({0.0, 0.0, 0.4});
  for (Index k = 0; k < count; ++k) {
    const Index i = chance(to_row) ? hub_row : index_below(shape.nrows);
    add(i, chance(to_column) ? hub_column : index_below(shape.ncols));
  }
  return entries;
}

Array index_array(const std::vector<Index>& indices) {
  Array array{Type::uint64, {}};
  array.values.reserve(indices.size());
  for (const Index i : indices) array.values.push_back({Type::uint64, i, {}});
  return array;
}

void call_build(Writer& writer, const Object& C, Type type, const model::Entries& tuples,
                const Argument& dup) {
  std::vector<Index> rows;
  std::vector<Index> columns;
  Array values{type, {}};
  values.values.reserve(tuples.size());
  bool is_iso = !tuples.empty() && std::holds_alternative<std::nullptr_t>(dup);
  for (const auto& [i, j, x] : tuples) {
    rows.push_back(i);
    columns.push_back(j);
    values.values.push_back(x);
    is_iso = is_iso && identical(x, tuples[0].value);
  }

  Arguments arguments = {C.variable};
  arguments.emplace_back(index_array(rows));
  if (C.kind == Kind::matrix) arguments.emplace_back(index_array(columns));

  if (!is_iso || writer.chance(0.2)) {
    arguments.emplace_back(std::move(values));
    arguments.insert(arguments.end(), {Index{tuples.size()}, dup});
    return writer.call(function_name(C.kind, "build", type), std::move(arguments));
  }

  const Variable scalar = writer.new_variable();
  writer.call("GrB_Scalar_new", {Address{scalar}, writer.handle_of(type)});
  writer.call(function_name(Kind::scalar, "setElement", type), {scalar, tuples[0].value});
  arguments.insert(arguments.end(), {scalar, Index{tuples.size()}});
  writer.call(C.kind == Kind::matrix ? "GxB_Matrix_build_Scalar" : "GxB_Vector_build_Scalar",
              std::move(arguments));
  writer.call("GrB_Scalar_free", {Address{scalar}});
}

}  // namespace programs
