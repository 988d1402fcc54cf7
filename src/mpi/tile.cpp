#include "mpi/tile.hpp"

#include <array>

namespace tessera::mpi {
namespace {

int32_t orientation_of(GrB_Matrix A) {
  int32_t orientation = GrB_ROWMAJOR;
  check(GrB_Matrix_get_INT32(A, &orientation, GrB_STORAGE_ORIENTATION_HINT));
  return orientation;
}

Tile new_oriented_tile(GrB_Type type, Shape shape, int32_t orientation) {
  Tile tile = new_tile(type, shape);
  check(GrB_Matrix_set_INT32(tile.get(), orientation, GrB_STORAGE_ORIENTATION_HINT));
  return tile;
}

int32_t field_of(GrB_Descriptor descriptor, int field) {
  int32_t value = GrB_DEFAULT;
  check(GrB_Descriptor_get_INT32(descriptor, &value, field));
  return value;
}

std::array<GrB_Descriptor, 32> predefined_descriptors() {
  std::array<GrB_Descriptor, 32> table = {};
#define ENTER(name, ...) table[Modifiers{__VA_ARGS__}.bits()] = name;
  GB_PREDEFINED_DESCRIPTORS(ENTER)  // NOLINT(modernize-use-bool-literals)
#undef ENTER
  return table;
}

}  // namespace

Tile adopt(GrB_Matrix A) {
  return {A, [](GrB_Matrix owned) { GrB_Matrix_free(&owned); }};
}

Tile new_tile(GrB_Type type, Shape shape) {
  GrB_Matrix A = nullptr;
  check(GrB_Matrix_new(&A, type, shape.nrows, shape.ncols));
  return adopt(A);
}

Tile copy_of(GrB_Matrix A) {
  GrB_Matrix copy = nullptr;
  check(GrB_Matrix_dup(&copy, A));
  return adopt(copy);
}

GrB_Matrix writable(Tile& tile) {
  if (tile.use_count() > 1) tile = copy_of(tile.get());
  return tile.get();
}

GrB_Type type_of(GrB_Matrix A) {
  GrB_Type type = nullptr;
  check(GxB_Matrix_type(&type, A));
  return type;
}

Shape shape_of(GrB_Matrix A) {
  Shape shape;
  check(GrB_Matrix_nrows(&shape.nrows, A));
  check(GrB_Matrix_ncols(&shape.ncols, A));
  return shape;
}

Index entries_of(GrB_Matrix A) {
  Index count = 0;
  check(GrB_Matrix_nvals(&count, A));
  return count;
}

Index entries_of(const Tiles& tiles) {
  Index total = 0;
  for (const Tile& tile : tiles) total = std::min<Index>(total + entries_of(tile.get()), INT64_MAX);
  return total;
}

Tile flipped(const Tile& A) {
  const int32_t other = orientation_of(A.get()) == GrB_ROWMAJOR ? GrB_COLMAJOR : GrB_ROWMAJOR;
  Tile T = new_oriented_tile(type_of(A.get()), shape_of(A.get()).flipped(), other);
  check(GrB_transpose(T.get(), nullptr, nullptr, A.get(), nullptr));
  return T;
}

Tile joined(const Tiles& parts, Direction direction) {
  if (parts.size() == 1) return parts[0];

  const bool goes_down = direction == Direction::down;
  std::vector<GrB_Matrix> handles;
  Shape shape = shape_of(parts[0].get());
  for (const Tile& part : parts) {
    const Shape own = shape_of(part.get());
    if (!handles.empty())
      (goes_down ? shape.nrows : shape.ncols) += goes_down ? own.nrows : own.ncols;
    handles.push_back(part.get());
  }

  const int32_t orientation = shape.ncols == 1 ? GrB_COLMAJOR : orientation_of(handles[0]);
  Tile whole = new_oriented_tile(type_of(handles[0]), shape, orientation);
  check(GxB_Matrix_concat(whole.get(), handles.data(), goes_down ? parts.size() : 1,
                          goes_down ? 1 : parts.size(), nullptr));
  return whole;
}

Tiles cut(const Tile& whole, const std::vector<Index>& lengths, Direction direction) {
  if (lengths.size() == 1) return {whole};

  const bool goes_down = direction == Direction::down;
  const Shape shape = shape_of(whole.get());
  Tiles parts;
  Index first = 0;

  for (const Index length : lengths) {
    const Index range[] = {first, first + length - 1};
    first += length;

    Tile& part = parts.emplace_back(new_tile(
        type_of(whole.get()), goes_down ? Shape{length, shape.ncols} : Shape{shape.nrows, length}));
    if (length == 0) continue;
    check(GrB_Matrix_extract(part.get(), nullptr, nullptr, whole.get(), goes_down ? range : GrB_ALL,
                             GxB_RANGE, goes_down ? GrB_ALL : range, GxB_RANGE, nullptr));
  }
  return parts;
}

Modifiers Modifiers::of(GrB_Descriptor descriptor) {
  if (descriptor == nullptr) return {};

  const int32_t mask = field_of(descriptor, GrB_MASK_FIELD);
  return {.replace = field_of(descriptor, GrB_OUTP_FIELD) == GrB_REPLACE,
          .structural = (mask & GrB_STRUCTURE) != 0,
          .complement = (mask & GrB_COMP) != 0,
          .transpose_first = field_of(descriptor, GrB_INP0_FIELD) == GrB_TRAN,
          .transpose_second = field_of(descriptor, GrB_INP1_FIELD) == GrB_TRAN};
}

int Modifiers::bits() const {
  return replace | structural << 1 | complement << 2 | transpose_first << 3 | transpose_second << 4;
}

GrB_Descriptor Modifiers::descriptor() const {
  static const auto table = predefined_descriptors();
  return table[bits()];
}

}  // namespace tessera::mpi
