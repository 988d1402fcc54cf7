#include "support/operands.hpp"

#include <cstring>

namespace support::plain {
namespace {

constexpr size_t mask_role = 1;
constexpr size_t second_input = 3;

bool is_list(char letter) {
  return letter == 'r' || letter == 'c';
}

bool is_factor(char letter) {
  return std::strchr("pqst", letter) != nullptr;
}

template <class Object>
Matrix disguised(Object object) {
  Matrix A;
  *A.place() = reinterpret_cast<GrB_Matrix>(std::exchange(*object.place(), nullptr));
  return A;
}

// Out of order, and with a repeat.
std::vector<Index> list_of(char length, char bound, Scale scale) {
  std::vector<Index> list = {7, 1, 4, 1, 8, 0};
  list.resize(length_of(length, scale));
  for (Index& index : list) index = spread(index, bound, scale);
  return list;
}

}  // namespace

Index length_of(char letter, Scale scale) {
  if (scale == Scale::oblong) {
    constexpr std::string_view letters = "mnkrcpqst";
    constexpr Index lengths[] = {14, 15, 11, 4, 6, 2, 3, 7, 5};
    return lengths[letters.find(letter)];
  }

  if (is_list(letter)) return 5;
  const Index factor = scale == Scale::huge ? Index{1} << 30 : 3;
  return is_factor(letter) ? factor : factor * factor;
}

// A Kronecker product of spread factors is the spread product.
Index spread(Index k, char letter, Scale scale) {
  if (scale != Scale::huge || is_list(letter)) return k;
  return (k / 3 << 58) + (k % 3 << 28);
}

const std::vector<Look>& each_look() {
  static const std::vector<Look> all = {
      {.storage = {GxB_HYPERSPARSE}},
      {.storage = {GxB_SPARSE}},
      {.storage = {GxB_BITMAP}},
      {.storage = {GxB_FULL, true}},
      {.iso = true},
      {.storage = {GxB_SPARSE, true}, .unmerged = true},
      {.scale = Scale::huge},
  };
  return all;
}

std::string name_of(const Look& look) {
  return name_of(look.storage) + (look.iso ? ", iso" : "") + (look.unmerged ? ", unmerged" : "") +
         (look.scale == Scale::huge ? ", huge" : "");
}

Matrix object_of(GrB_Type type, const std::vector<Index>& dimensions, Storage storage) {
  if (dimensions.empty()) return disguised(scalar_of(type));
  if (dimensions.size() == 1) return disguised(vector_of(type, dimensions[0], {}, storage));
  return matrix_of(type, dimensions[0], dimensions[1], {}, storage);
}

std::vector<Index> dimensions_of(const char* shape, Scale scale) {
  std::vector<Index> dimensions;
  for (const char letter : std::string_view(shape)) dimensions.push_back(length_of(letter, scale));
  return dimensions;
}

const std::vector<Manner>& each_manner() {
  static const std::vector<Manner> all = {
      {"plain"},
      {"masked and accumulated", true, GrB_MINUS_INT32},
      {"transposed, through a complemented mask", true, nullptr, GrB_DESC_RCT0T1},
      {"accumulated into an input", false, GrB_PLUS_FP64, nullptr, &Arguments::A},
      {"into its own mask", true, nullptr, GrB_DESC_S, &Arguments::M},
  };
  return all;
}

Operands::Operands(const Operation& operation, const Look& look, const Manner& manner)
    : operation_(operation),
      look_(look),
      scalar_(scalar_of(GrB_FP64, 2)),
      rows_(list_of('r', 'm', look.scale)),
      columns_(list_of('c', 'n', look.scale)) {
  const auto& shapes = operation.shapes;
  for (size_t role = 0; role < roles.size(); ++role) {
    if (shapes[role] == nullptr || (role == mask_role && !manner.masked)) continue;

    if (roles[role] == manner.alias &&
        dimensions_of(shapes[role], look.scale) == dimensions_of(shapes[0], look.scale)) {
      arguments.*manner.alias = arguments.C;
    } else {
      make(role);
    }
  }

  arguments.accum = manner.accum;
  arguments.desc = manner.desc;
  arguments.constant.scalar = scalar_;

  arguments.rows = rows_.data();
  arguments.nrows = rows_.size();
  arguments.i = spread(4, 'm', look.scale);
  arguments.columns = columns_.data();
  arguments.ncols = columns_.size();
  arguments.j = spread(7, 'n', look.scale);
}

// About three places in seven have an entry, from 0 to 4.
Tuples Operands::entries(size_t role) const {
  const std::string_view shape = operation_.shapes[role];
  const Scale small = look_.scale == Scale::huge ? Scale::square : look_.scale;
  const char down = !shape.empty() ? shape[0] : 'r';
  const char across = shape.size() > 1 ? shape[1] : 'c';
  const Index nrows = !shape.empty() ? length_of(down, small) : 1;
  const Index ncols = shape.size() > 1 ? length_of(across, small) : 1;

  Tuples tuples;
  tuples.reserve(nrows * ncols);
  for (Index i = 0; i < nrows; ++i) {
    for (Index j = 0; j < ncols; ++j) {
      if ((i * (role + 2) + j * (i + 3) + role) % 7 >= 3 && look_.storage.sparsity != GxB_FULL)
        continue;

      const auto x = static_cast<double>(look_.iso ? 3 : (i + 2 * j + role + 1) % 5);
      tuples.push_back({spread(i, down, look_.scale), spread(j, across, look_.scale), x});
    }
  }
  return tuples;
}

void Operands::make(size_t role) {
  Storage storage = look_.storage;
  if (role == second_input) storage.by_column = !storage.by_column;

  const GrB_Type types[] = {GrB_FP64, GrB_INT8, GrB_FP64, GrB_FP32};
  objects[role] =
      object_of(types[role], dimensions_of(operation_.shapes[role], look_.scale), storage);
  arguments.*roles[role] = {objects[role]};

  Tuples tuples = entries(role);
  if (!look_.unmerged || tuples.empty()) return build_from(objects[role], tuples);

  const Tuple first = tuples.front();
  tuples.erase(tuples.begin());
  build_from(objects[role], tuples);
  must(GrB_Matrix_setElement_FP64(objects[role], first.x, first.i, first.j));
}

}  // namespace support::plain
