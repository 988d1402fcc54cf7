// Moving arrays through vectors and containers.

#include <bit>

#include "api/arrival.hpp"
#include "api/collections.hpp"
#include "api/guard.hpp"
#include "api/predefined.hpp"
#include "storage/relocate.hpp"

using namespace tessera;

static_assert(sizeof(GxB_Container_struct) == 608 &&
              offsetof(GxB_Container_struct, format) == 128 &&
              offsetof(GxB_Container_struct, p) == 192 &&
              offsetof(GxB_Container_struct, Y) == 320 &&
              offsetof(GxB_Container_struct, iso) == 448);

namespace {

constexpr io::PerArray<const char*> vector_names = {"the container's p", "the container's h",
                                                    "the container's b", "the container's i",
                                                    "the container's x"};

io::PerArray<GrB_Vector*> vectors_of(GxB_Container container) {
  require(container, "the container");
  return {&container->p, &container->h, &container->b, &container->i, &container->x};
}

io::UnpackedMatrix as_vector(const io::UnpackedArray& array, const Type* type, Index length) {
  io::UnpackedMatrix unpacked{.type = type, .shape = {1, length}, .layout = Layout::full};
  unpacked.arrays[io::values_array] = array;
  return unpacked;
}

// The values of a vector that has all its entries, on their way out.
class Departure {
 public:
  Departure(Collection& vector, const char* name) : vector_(vector) {
    if (vector.shape().ncols != 1 || vector.entries() != length()) {
      fail(GrB_INVALID_OBJECT, "%s must have all of its %" PRIu64 " entries, but has %" PRIu64,
           name, length(), vector.entries());
    }
    values_ = vector.sole_value([](const Matrix& stored) { return expanded(stored); });
    relocate(*values_, vector.arena());
  }

  Index length() const { return vector_.shape().nrows; }
  const Type* type() const { return vector_.type(); }
  io::UnpackedArray array() const { return io::describe(*values_).arrays[io::values_array]; }

  void finish() noexcept {
    io::give_away(*values_, io::values_array);
    vector_.clear_to({0, 1});
  }

 private:
  Collection& vector_;
  std::optional<SoleMatrix> values_;
};

// Null for a handle that is NULL. All are different objects.
io::PerArray<Collection*> checked_vectors(GxB_Container container, const Collection& object) {
  io::PerArray<Collection*> vectors = {};
  for (size_t which = 0; which < vectors.size(); ++which) {
    GrB_Vector handle = *vectors_of(container)[which];
    if (handle == nullptr) continue;

    Collection* vector = &collection_of(handle, vector_names[which]);
    if (vector == &object || std::ranges::count(vectors, vector) > 0)
      fail(GrB_INVALID_VALUE, "%s is also another of the call's objects", vector_names[which]);
    vectors[which] = vector;
  }
  return vectors;
}

// Makes those that are NULL.
void make_vectors(GxB_Container container) {
  for (GrB_Vector* handle : vectors_of(container)) {
    if (*handle == nullptr)
      *handle =
          reinterpret_cast<GrB_Vector>(new_handle(type_of<uint32_t>(), {0, 1}, true).release());
  }
}

const Type* array_type(size_t which, const io::UnpackedMatrix& unpacked) {
  if (which == io::values_array) return unpacked.type;
  if (which == io::flags_array) return type_of<int8_t>();

  const bool is_narrow = unpacked.arrays[which].item_size == sizeof(uint32_t);
  if (which == io::offsets_array) return is_narrow ? type_of<uint32_t>() : type_of<uint64_t>();
  return is_narrow ? type_of<int32_t>() : type_of<int64_t>();
}

// Indices leave as signed numbers, of which 32 bits hold only half as many.
Matrix with_signed_indices(const Matrix& A) {
  const auto fits = [](const IndexArray& array, Index dimension) {
    return array.size() == 0 || array.item_size() == sizeof(int64_t) || dimension - 1 <= INT32_MAX;
  };

  const Pattern& pattern = *A.pattern;
  if (fits(pattern.names, pattern.nrows) && fits(pattern.columns, pattern.ncols)) return A;
  return {copy_of(pattern, Width::wide), A.values};
}

void unload(Collection& object, GxB_Container container, Shape emptied) {
  make_vectors(container);
  const io::PerArray<Collection*> vectors = checked_vectors(container, object);

  const SoleMatrix A = object.sole_value(
      [&](const Matrix& stored) { return object.shown(with_signed_indices(stored)); });
  const io::UnpackedMatrix unpacked = io::describe(A);

  io::PerArray<std::optional<Arrival>> arrivals;
  for (size_t which = 0; which < arrivals.size(); ++which) {
    const Index length = io::lengths_of(A.shared())[which];
    arrivals[which].emplace(as_vector(unpacked.arrays[which], array_type(which, unpacked), length),
                            true, *vectors[which]);
  }

  for (size_t which = 0; which < arrivals.size(); ++which) {
    io::give_away(A, static_cast<io::BlobArray>(which));
    arrivals[which]->finish();
  }

  container->nrows = object.shape().nrows;
  container->ncols = object.shape().ncols;
  container->nrows_nonempty = container->ncols_nonempty = -1;
  container->nvals = unpacked.entries;
  container->format = static_cast<int32_t>(unpacked.layout);
  container->orientation = object.by_column() ? GrB_COLMAJOR : GrB_ROWMAJOR;
  container->iso = unpacked.iso;
  container->jumbled = false;
  GrB_Matrix_free(&container->Y);
  object.clear_to(emptied);
}

io::UnpackedMatrix described_by(const GxB_Container_struct& container) {
  const auto format = static_cast<uint32_t>(container.format);
  if (!std::has_single_bit(format) || format > GxB_FULL)
    fail(GrB_INVALID_VALUE, "the container has the unknown format %d", container.format);

  const Shape shape{container.nrows, container.ncols};
  check_shape(shape);
  return {.type = collection_of(container.x, vector_names[io::values_array]).type(),
          .shape = container.orientation == GrB_COLMAJOR ? shape.flipped() : shape,
          .layout = static_cast<Layout>(format),
          .iso = container.iso,
          .jumbled = container.jumbled,
          .entries = container.nvals};
}

void check_array_type(size_t which, const Type* type) {
  const bool fits = which == io::flags_array
                        ? type->size == 1 && type->code != TypeCode::user
                        : type->code >= TypeCode::int32 && type->code <= TypeCode::uint64;
  if (!fits && which != io::values_array)
    fail(GrB_INVALID_VALUE, "%s cannot be of type %s", vector_names[which], type->name);
}

void load(Collection& object, GxB_Container container, GrB_Descriptor desc) {
  const io::PerArray<Collection*> vectors = checked_vectors(container, object);
  io::UnpackedMatrix unpacked = described_by(*container);

  io::PerArray<std::optional<Departure>> departures;
  for (size_t which = 0; which < vectors.size(); ++which) {
    if (vectors[which] == nullptr || !io::has_array(unpacked.layout, which)) continue;

    const Departure& departure = departures[which].emplace(*vectors[which], vector_names[which]);
    if (departure.length() > 0) check_array_type(which, departure.type());

    unpacked.arrays[which] = departure.array();
    unpacked.arrays[which].length = departure.length();
    if (departure.length() == 0) unpacked.arrays[which].item_size = sizeof(uint32_t);
    if (which == io::names_array) unpacked.lines = departure.length();
  }

  Arrival(unpacked, container->orientation == GrB_COLMAJOR, object, trust_of(desc)).finish();
  for (size_t which = 0; which < vectors.size(); ++which) {
    if (departures[which]) departures[which]->finish();
    if (vectors[which] != nullptr) vectors[which]->clear_to({0, 1});
  }
  GrB_Matrix_free(&container->Y);
}

}  // namespace

GrB_Info GxB_Vector_load(GrB_Vector v, void** x, GrB_Type type, uint64_t n, uint64_t bytes,
                         int handling, GrB_Descriptor desc) {
  return guarded(__func__, v, [&] {
    Collection& vector = collection_of(v, "the vector");
    const Type* element = checked(type, "the type").type;
    require(x, "the place of the array");
    descriptor_of(desc);
    check_shape({n, 1});

    const bool is_readonly = handling >= GxB_IS_READONLY;
    const int arena = is_readonly ? handling - GxB_IS_READONLY : handling;
    if (!is_arena(arena)) {
      fail(GrB_INVALID_VALUE,
           "the handling is %d, but must be GrB_DEFAULT or GxB_IS_READONLY, plus an arena that has "
           "been initialised",
           handling);
    }

    const io::UnpackedArray array{.items = *x,
                                  .bytes = bytes,
                                  .is_readonly = is_readonly,
                                  .arena = static_cast<Arena>(arena)};
    Arrival(as_vector(array, element, n), true, vector).finish();
    if (!array.is_readonly) *x = nullptr;
  });
}

GrB_Info GxB_Vector_unload(GrB_Vector v, void** x, GrB_Type* type, uint64_t* n, uint64_t* bytes,
                           int* handling, GrB_Descriptor desc) {
  return guarded(__func__, v, [&] {
    Collection& vector = collection_of(v, "the vector");
    require(x, "the place for the array");
    require(type, "the place for the type");
    require(n, "the place for the length");
    require(bytes, "the place for the size");
    require(handling, "the place for the handling");
    descriptor_of(desc);

    Departure departure(vector, "the vector");
    const io::UnpackedArray array = departure.array();
    *x = array.items;
    *type = handle_of(departure.type());
    *n = departure.length();
    *bytes = array.bytes;
    *handling = array.is_readonly ? GxB_IS_READONLY + static_cast<int>(array.arena)
                                  : GrB_DEFAULT + static_cast<int>(vector.arena());
    departure.finish();
  });
}

GrB_Info GxB_Container_new(GxB_Container* container) {
  GxB_Container made = nullptr;
  const GrB_Info info = guarded(__func__, nullptr, [&] {
    expect_new(container);
    const Arena arena = default_arenas().header;
    if (made == nullptr)
      made = new (allocate_in(arena, sizeof(GxB_Container_struct))) GxB_Container_struct{};
    made->header_arena = static_cast<int32_t>(arena);
    made->nrows_nonempty = made->ncols_nonempty = -1;
    made->format = GxB_FULL;

    make_vectors(made);
    *container = std::exchange(made, nullptr);
  });

  GxB_Container_free(&made);
  return info;
}

GrB_Info GxB_Container_free(GxB_Container* container) {
  if (container == nullptr || *container == nullptr) return GrB_SUCCESS;

  const int32_t arena = (*container)->header_arena;
  if (!was_arena(arena)) {
    return guarded_at_any_time(__func__, [&] {
      fail(GrB_INVALID_OBJECT, "the container's header_arena is %d, which is no arena", arena);
    });
  }

  for (GrB_Vector* vector : vectors_of(*container)) GrB_Vector_free(vector);
  GrB_Matrix_free(&(*container)->Y);
  release_in(static_cast<Arena>(arena), std::exchange(*container, nullptr));
  return GrB_SUCCESS;
}

GrB_Info GxB_unload_Matrix_into_Container(GrB_Matrix A, GxB_Container container,
                                          GrB_Descriptor desc) {
  return guarded(__func__, A, [&] {
    descriptor_of(desc);
    unload(collection_of(A, "the matrix"), container, {0, 0});
  });
}

GrB_Info GxB_unload_Vector_into_Container(GrB_Vector v, GxB_Container container,
                                          GrB_Descriptor desc) {
  return guarded(__func__, v, [&] {
    descriptor_of(desc);
    unload(collection_of(v, "the vector"), container, {0, 1});
  });
}

GrB_Info GxB_load_Matrix_from_Container(GrB_Matrix A, GxB_Container container,
                                        GrB_Descriptor desc) {
  return guarded(__func__, A, [&] { load(collection_of(A, "the matrix"), container, desc); });
}

GrB_Info GxB_load_Vector_from_Container(GrB_Vector v, GxB_Container container,
                                        GrB_Descriptor desc) {
  return guarded(__func__, v, [&] {
    Collection& vector = collection_of(v, "the vector");
    require(container, "the container");
    if (container->ncols != 1 || container->orientation != GrB_COLMAJOR ||
        container->format == GxB_HYPERSPARSE)
      fail(GrB_INVALID_VALUE, "a vector is one column that is held by column, and not hypersparse");
    load(vector, container, desc);
  });
}
