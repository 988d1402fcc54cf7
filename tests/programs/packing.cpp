#include "programs/packing.hpp"

#include <algorithm>
#include <numeric>

#include "programs/c_values.hpp"

namespace programs {
namespace {

// The arrays before the values, in the order of the arguments; the values; and the count.
struct Arrays {
  std::vector<Array> pattern;
  Array values;
  Index count = 0;
};

// The rows of A are the lines.
Arrays compressed(const Form& form, const model::Matrix& A, bool is_jumbled) {
  model::Entries entries = A.entries();
  if (is_jumbled) {
    std::ranges::sort(entries, [](auto& a, auto& b) { return a.i != b.i ? a.i < b.i : a.j > b.j; });
  }

  std::vector<Index> lines;
  if (form.layout == GxB_SPARSE) {
    lines.resize(A.nrows());
    std::iota(lines.begin(), lines.end(), 0);
  }

  std::vector<Index> indices;
  Arrays arrays = {{}, {A.type(), {}}};
  for (const auto& [i, j, x] : entries) {
    if (lines.empty() || lines.back() < i) lines.push_back(i);
    indices.push_back(j);
    arrays.values.values.push_back(x);
  }

  std::vector<Index> offsets = {0};
  for (const Index line : lines) {
    Index end = offsets.back();
    while (end < entries.size() && entries[end].i == line) ++end;
    offsets.push_back(end);
  }

  if (form.has_offsets()) arrays.pattern.push_back(index_array(offsets));
  if (form.layout == GxB_HYPERSPARSE) arrays.pattern.push_back(index_array(lines));
  arrays.pattern.push_back(index_array(indices));
  arrays.count = form.has_offsets() ? lines.size() : entries.size();
  return arrays;
}

// A place without an entry has a value too, which must never show.
Arrays dense(const Form& form, const model::Matrix& A) {
  const Index cells = A.nrows() * A.ncols();
  Array flags = {Type::int8, std::vector(cells, whole(Type::int8, 0))};
  Arrays arrays = {{}, {A.type(), std::vector(cells, whole(A.type(), 77))}, A.nvals()};
  for (const auto& [i, j, x] : A.entries()) {
    flags.values[i * A.ncols() + j] = whole(Type::int8, 1);
    arrays.values.values[i * A.ncols() + j] = x;
  }

  if (form.layout == GxB_BITMAP) arrays.pattern.push_back(std::move(flags));
  return arrays;
}

}  // namespace

std::string Form::function(const std::string& method) const {
  std::string name = layout == GxB_FULL          ? "Full"
                     : layout == GxB_BITMAP      ? "Bitmap"
                     : layout == GxB_HYPERSPARSE ? "HyperCS"
                                                 : "CS";
  if (kind == Kind::matrix || is_compressed()) name += by_column ? "C" : "R";
  return as_extension(function_name(kind, method + "_" + name));
}

Form any_form(Writer& writer, Kind kind, const model::Matrix& A) {
  const bool by_column = kind == Kind::vector || writer.chance(0.4);
  const Shape shape = shape_of(A).turned(by_column);
  const Index most = 8 * writer.most_entries;

  std::vector<int> layouts;
  if (kind == Kind::matrix) layouts.push_back(GxB_HYPERSPARSE);
  if (shape.nrows <= most) layouts.push_back(GxB_SPARSE);
  if (fits_any_layout(shape) && shape.cells() <= static_cast<double>(most))
    layouts.push_back(GxB_BITMAP);
  if (static_cast<double>(A.nvals()) == shape.cells()) layouts.push_back(GxB_FULL);
  return {kind, writer.one_of(layouts), by_column};
}

bool is_iso(const model::Entries& entries) {
  const auto is_as_first = [&](const model::Entry& a) {
    return identical(a.value, entries[0].value);
  };
  return !entries.empty() && std::ranges::all_of(entries, is_as_first);
}

void call_pack(Writer& writer, const Object& C, const model::Matrix& A) {
  const Form form = any_form(writer, C.kind, A);
  const bool is_jumbled = writer.chance(0.3);
  const model::Matrix lines = form.by_column ? transpose(A) : A;
  Arrays arrays = form.is_compressed() ? compressed(form, lines, is_jumbled) : dense(form, lines);

  const model::Entries entries = A.entries();
  const bool has_one_value = is_iso(entries) && writer.chance(0.8);
  if (has_one_value) arrays.values.values = {entries[0].value};
  arrays.pattern.push_back(std::move(arrays.values));

  Arguments arguments = {C.variable};
  Arguments sizes;
  for (Array& array : arrays.pattern) {
    sizes.emplace_back(Index{array.values.size() * size_of(array.type)});
    arguments.emplace_back(Handover{std::move(array)});
  }

  arguments.insert(arguments.end(), sizes.begin(), sizes.end());
  arguments.emplace_back(Index{has_one_value});
  if (form.has_count()) arguments.emplace_back(arrays.count);
  if (form.is_compressed()) arguments.emplace_back(Index{is_jumbled});
  arguments.emplace_back(nullptr);
  writer.call(form.function("pack"), std::move(arguments));
}

}  // namespace programs
