// pack, unpack, and the GxB_ forms of import and export.

#include "api/arrival.hpp"
#include "api/collections.hpp"
#include "api/guard.hpp"
#include "api/predefined.hpp"
#include "storage/relocate.hpp"
#include "storage/transpose.hpp"

using namespace tessera;

namespace {

// The arguments of one form. On the way out, the counts and flags are pointers.
template <class Count, class Flag>
struct Arrays {
  Layout layout;
  io::PerArray<void*> places;  // where the caller keeps each pointer
  io::PerArray<Count> bytes;
  Flag iso;
  Count count = {};  // the stored lines if hypersparse, and otherwise the entries
  Flag jumbled = {};
  bool is_one_line = false;  // sparse, but without offsets

  bool has(size_t which) const {
    return io::has_array(layout, which) && (!is_one_line || which != io::offsets_array);
  }

  bool has_count() const { return has(io::names_array) || has(io::flags_array) || is_one_line; }

  void check_places() const {
    for (size_t which = 0; which < io::blob_array_count; ++which) {
      if (has(which)) require(places[which], "the place of an array");
    }
  }

  // The pointers are of different types.
  void* pointer(size_t which) const {
    void* items = nullptr;
    std::memcpy(&items, places[which], sizeof items);
    return items;
  }

  void set_pointer(size_t which, void* items) const {
    std::memcpy(places[which], &items, sizeof items);
  }
};

using ArraysIn = Arrays<Index, bool>;
using ArraysOut = Arrays<Index*, bool*>;

void check_is_line(bool is_one_line, Shape stored) {
  if (is_one_line && stored.nrows != 1) fail(GrB_INVALID_VALUE, "a vector must have one column");
}

void pack_into(Collection& C, bool by_column, const ArraysIn& given, GrB_Descriptor desc) {
  given.check_places();
  io::UnpackedMatrix unpacked{.type = C.type(),
                              .shape = by_column ? C.shape().flipped() : C.shape(),
                              .layout = given.layout,
                              .iso = given.iso,
                              .jumbled = given.jumbled,
                              .lines = given.count,
                              .entries = given.count,
                              .has_offsets = !given.is_one_line};
  check_is_line(given.is_one_line, unpacked.shape);

  for (size_t which = 0; which < io::blob_array_count; ++which) {
    if (!given.has(which)) continue;
    unpacked.arrays[which] = {
        .items = given.pointer(which), .bytes = given.bytes[which], .arena = default_arenas().data};
  }

  Arrival(unpacked, by_column, C, trust_of(desc)).finish();
  for (size_t which = 0; which < io::blob_array_count; ++which) {
    if (given.has(which)) given.set_pointer(which, nullptr);
  }
}

// With 64-bit arrays that are not borrowed.
Matrix in_form(const View& A, const ArraysOut& wanted) {
  if (wanted.layout == Layout::full && A.matrix.entries() != A.shape().places()) {
    fail(GrB_INVALID_VALUE, "a full form needs all %" PRIu64 " entries, but there are %" PRIu64,
         A.shape().places(), A.matrix.entries());
  }

  Matrix result = in_layout(by_rows(A), wanted.layout);
  if (wanted.iso == nullptr) result = expanded(result);
  if (!result.pattern->is_wide() || result.pattern->is_borrowed())
    result.pattern = copy_of(*result.pattern, Width::wide);
  return owned(result);
}

// A client is told of all the room that it gave, but not of the library's own padding.
size_t size_to_report(const io::UnpackedArray& array, Index length) {
  const size_t used = length * array.item_size;
  return array.bytes == used + IndexArray::padding * array.item_size ? used : array.bytes;
}

void unpack_from(Collection& C, bool by_column, const ArraysOut& wanted, GrB_Descriptor desc) {
  descriptor_of(desc);
  wanted.check_places();
  for (size_t which = 0; which < io::blob_array_count; ++which) {
    if (wanted.has(which)) require(wanted.bytes[which], "the place for a size");
  }
  if (wanted.has_count()) require(wanted.count, "the place for the count");
  check_is_line(wanted.is_one_line, C.shape().flipped());

  const SoleMatrix A = C.sole_value([&](const Matrix& stored) {
    return C.shown(in_form({stored, C.by_column() != by_column}, wanted));
  });

  // These calls cannot say where an array is from, so the object goes to the arena that is
  // expected.
  const Arena arena = default_arenas().data;
  relocate(A, arena);
  const io::UnpackedMatrix unpacked = io::describe(A);

  for (size_t which = 0; which < io::blob_array_count; ++which) {
    if (!wanted.has(which)) continue;
    io::give_away(A, static_cast<io::BlobArray>(which));
    wanted.set_pointer(which, unpacked.arrays[which].items);
    *wanted.bytes[which] =
        size_to_report(unpacked.arrays[which], io::lengths_of(A.shared())[which]);
  }
  C.replace({});
  C.move_to(arena);

  if (wanted.has_count())
    *wanted.count = wanted.has(io::names_array) ? unpacked.lines : unpacked.entries;
  if (wanted.iso != nullptr) *wanted.iso = unpacked.iso;
  if (wanted.jumbled != nullptr) *wanted.jumbled = false;
}

GrB_Info pack(const char* function, GrB_Matrix A, bool by_column, const ArraysIn& given,
              GrB_Descriptor desc) {
  return guarded(function, A,
                 [&] { pack_into(collection_of(A, "the object"), by_column, given, desc); });
}

GrB_Info unpack(const char* function, GrB_Matrix A, bool by_column, const ArraysOut& wanted,
                GrB_Descriptor desc) {
  return guarded(function, A,
                 [&] { unpack_from(collection_of(A, "the object"), by_column, wanted, desc); });
}

template <class Handle>
GrB_Info import_object(const char* function, Handle* handle, GrB_Type type, Shape shape,
                       bool by_column, const ArraysIn& given, GrB_Descriptor desc) {
  return guarded(function, nullptr, [&] {
    expect_new(handle);
    const Type* element = checked(type, "the type").type;
    check_shape(shape);

    auto A = new_handle(element, shape, by_column);
    pack_into(A->collection, by_column, given, desc);
    *handle = reinterpret_cast<Handle>(A.release());
  });
}

template <class Handle>
GrB_Info export_object(const char* function, Handle* handle, GrB_Type* type, Index* nrows,
                       Index* ncols, bool by_column, const ArraysOut& wanted, GrB_Descriptor desc) {
  return guarded(function, handle != nullptr ? *handle : nullptr, [&] {
    require(handle, "the place of the handle");
    require(type, "the place for the type");
    require(nrows, "the place for a dimension");
    require(ncols, "the place for a dimension");

    Collection& C = collection_of(*handle, "the object");
    unpack_from(C, by_column, wanted, desc);
    *type = handle_of(C.type());
    *nrows = C.shape().nrows;
    *ncols = C.shape().ncols;
    destroy(as_matrix(std::exchange(*handle, nullptr))->header);
  });
}

}  // namespace

// The arguments of each form, as Arrays.
// clang-format off
#define GB_SPARSE_ARRAYS_GIVEN \
  {Layout::sparse, {p, {}, {}, i, x}, {p_bytes, {}, {}, i_bytes, x_bytes}, iso, {}, jumbled}
#define GB_HYPERSPARSE_ARRAYS_GIVEN \
  {Layout::hypersparse, {p, h, {}, i, x}, {p_bytes, h_bytes, {}, i_bytes, x_bytes}, iso, lines, jumbled}
#define GB_BITMAP_ARRAYS_GIVEN \
  {Layout::bitmap, {{{}, {}, b, {}, x}}, {{{}, {}, b_bytes, {}, x_bytes}}, iso, nvals}
#define GB_FULL_ARRAYS_GIVEN \
  {Layout::full, {{{}, {}, {}, {}, x}}, {{{}, {}, {}, {}, x_bytes}}, iso}
#define GB_VECTOR_ARRAYS_GIVEN \
  {Layout::sparse, {{{}, {}, {}, i, x}}, {{{}, {}, {}, i_bytes, x_bytes}}, iso, nvals, jumbled, true}
// clang-format on

#define DEFINE(Form, ARRAYS, by_column)                                                       \
  GrB_Info GxB_Matrix_pack_##Form(GrB_Matrix A, ARRAYS(), GrB_Descriptor desc) {              \
    return pack(__func__, A, by_column, ARRAYS##_GIVEN, desc);                                \
  }                                                                                           \
  GrB_Info GxB_Matrix_unpack_##Form(GrB_Matrix A, ARRAYS(*), GrB_Descriptor desc) {           \
    return unpack(__func__, A, by_column, ARRAYS##_GIVEN, desc);                              \
  }                                                                                           \
  GrB_Info GxB_Matrix_import_##Form(GrB_Matrix* A, GrB_Type type, GrB_Index nrows,            \
                                    GrB_Index ncols, ARRAYS(), GrB_Descriptor desc) {         \
    return import_object(__func__, A, type, {nrows, ncols}, by_column, ARRAYS##_GIVEN, desc); \
  }                                                                                           \
  GrB_Info GxB_Matrix_export_##Form(GrB_Matrix* A, GrB_Type* type, GrB_Index* nrows,          \
                                    GrB_Index* ncols, ARRAYS(*), GrB_Descriptor desc) {       \
    return export_object(__func__, A, type, nrows, ncols, by_column, ARRAYS##_GIVEN, desc);   \
  }
GB_FOR_MATRIX_FORMS(DEFINE)
#undef DEFINE

#define DEFINE(Form, ARRAYS, by_column)                                                        \
  GrB_Info GxB_Vector_pack_##Form(GrB_Vector v, ARRAYS(), GrB_Descriptor desc) {               \
    return pack(__func__, as_matrix(v), by_column, ARRAYS##_GIVEN, desc);                      \
  }                                                                                            \
  GrB_Info GxB_Vector_unpack_##Form(GrB_Vector v, ARRAYS(*), GrB_Descriptor desc) {            \
    return unpack(__func__, as_matrix(v), by_column, ARRAYS##_GIVEN, desc);                    \
  }                                                                                            \
  GrB_Info GxB_Vector_import_##Form(GrB_Vector* v, GrB_Type type, GrB_Index size, ARRAYS(),    \
                                    GrB_Descriptor desc) {                                     \
    return import_object(__func__, v, type, {size, 1}, by_column, ARRAYS##_GIVEN, desc);       \
  }                                                                                            \
  GrB_Info GxB_Vector_export_##Form(GrB_Vector* v, GrB_Type* type, GrB_Index* size, ARRAYS(*), \
                                    GrB_Descriptor desc) {                                     \
    Index ncols = 0;                                                                           \
    return export_object(__func__, v, type, size, &ncols, by_column, ARRAYS##_GIVEN, desc);    \
  }
GB_FOR_VECTOR_FORMS(DEFINE)

GrB_Info GxB_unpack_HyperHash(GrB_Matrix A, GrB_Matrix* Y, GrB_Descriptor desc) {
  return guarded(__func__, A, [&] {
    collection_of(A, "the matrix");
    descriptor_of(desc);
    expect_new(Y);
  });
}

GrB_Info GxB_pack_HyperHash(GrB_Matrix A, GrB_Matrix* Y, GrB_Descriptor desc) {
  return guarded(__func__, A, [&] {
    collection_of(A, "the matrix");
    descriptor_of(desc);
    require(Y, "the place of Y");
  });
}
