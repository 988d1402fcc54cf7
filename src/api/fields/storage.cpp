// How scalars, vectors and matrices are stored, and the library's defaults for that.

#include "api/fields/fields.hpp"
#include "api/options.hpp"

namespace tessera {
namespace {

bool is_global(Property p) {
  return p.object.kind == Kind::global;
}

Collection& collection(Property p) {
  return object_at<GB_Matrix_opaque>(p.object).collection;
}

StorageHints& hints(Property p) {
  return is_global(p) ? options().storage : object_at<GB_Matrix_opaque>(p.object).hints;
}

template <class T, T StorageHints::*member>
constexpr Field<T> hint(int id, unsigned owners) {
  return {id, owners, [](Property p) { return hints(p).*member; },
          [](Property p, T value) { hints(p).*member = value; }};
}

// GrB_BOTH and GrB_UNKNOWN leave the choice to the library.
bool means_by_column(Property p, int32_t value) {
  const int last = p.field == GxB_FORMAT ? int{GxB_BY_COL} : int{GrB_UNKNOWN};
  if (value < 0 || value > last) fail(GrB_INVALID_VALUE, "%d is not an orientation", value);
  return value == GrB_COLMAJOR;
}

int32_t orientation(Property p) {
  return is_global(p) ? options().by_column : collection(p).by_column();
}

void set_orientation(Property p, int32_t value) {
  if (is_global(p)) {
    options().by_column = means_by_column(p, value);
  } else {
    collection(p).hold_by_column(means_by_column(p, value));
  }
}

// A vector or scalar is always one column.
void check_orientation(Property p, int32_t value) {
  means_by_column(p, value);
}

int32_t layouts(Property p) {
  return collection(p).layouts().bits;
}

// Bits that name no layout are ignored, and no layout at all stands for any.
void set_layouts(Property p, int32_t value) {
  const int bits = value & GxB_ANY_SPARSITY;
  collection(p).allow_layouts({bits != 0 ? bits : GxB_ANY_SPARSITY});
}

int32_t layout(Property p) {
  return static_cast<int32_t>(collection(p).storage().layout);
}

int32_t is_hypersparse(Property p) {
  return collection(p).storage().layout == Layout::hypersparse;
}

#if TESSERA_ABI >= 10
int32_t is_iso(Property p) {
  return collection(p).storage().is_iso;
}

// Values that differ stay as they are.
void set_iso(Property p, int32_t value) {
  const Matrix before = collection(p).value();
  const Matrix after = value != 0 ? iso_if_alike(before) : expanded(before);
  if (after.values != before.values)
    collection(p).replace(collection(p).node_as_it_is(owned(after)));
  collection(p).hide_iso(false);
}

int32_t is_readonly(Property p) {
  return collection(p).is_borrowed();
}

int32_t will_wait(Property p) {
  return collection(p).is_pending();
}

int32_t integer_bits(Property p) {
  const Collection::Storage storage = collection(p).storage();
  const bool names_lines = (p.field == GxB_COLINDEX_INTEGER_BITS) == collection(p).by_column();
  const size_t index_bytes = names_lines ? storage.name_bytes : storage.column_bytes;
  return 8 * static_cast<int32_t>(p.field == GxB_OFFSET_INTEGER_BITS ? storage.offset_bytes
                                                                     : index_bytes);
}

// 0 follows the library's hint.
template <int32_t StorageHints::*member>
constexpr Field<int32_t> width_hint(int id) {
  Field<int32_t> field = hint<int32_t, member>(id, owner::Global | owner::collections);
  field.set = [](Property p, int32_t bits) {
    if (bits != 32 && bits != 64 && (bits != 0 || is_global(p)))
      fail(GrB_INVALID_VALUE, "an integer hint is 32 or 64 bits, but this is %d", bits);
    hints(p).*member = bits;
  };
  return field;
}
#endif

Opaque bitmap_switches(Property /*p*/) {
  return Opaque::at(options().bitmap_switches);
}

// Null restores the defaults.
void set_bitmap_switches(Property /*p*/, Opaque value) {
  auto& switches = options().bitmap_switches;
  if (value.data == nullptr) {
    switches = usual_bitmap_switches;
  } else {
    std::memcpy(switches.data(), value.holding<decltype(switches)>().data, sizeof switches);
  }
}

constexpr unsigned columns = owner::Scalar | owner::Vector;

constexpr Field<int32_t> numbers[] = {
    {GrB_STORAGE_ORIENTATION_HINT, owner::Global | owner::Matrix, orientation, set_orientation},
    {GrB_STORAGE_ORIENTATION_HINT, columns, orientation, check_orientation},
    {GxB_FORMAT, owner::Global | owner::Matrix, orientation, set_orientation},
    {GxB_FORMAT, columns, orientation, check_orientation},
    {GxB_SPARSITY_CONTROL, owner::collections, layouts, set_layouts},
    {GxB_SPARSITY_STATUS, owner::collections, layout},
    {GxB_IS_HYPER, owner::collections, is_hypersparse},
    hint<int32_t, &StorageHints::has_hyper_hash>(GxB_HYPER_HASH, owner::collections),
#if TESSERA_ABI >= 10
    {GxB_ISO, owner::collections, is_iso, set_iso},
    {GxB_IS_READONLY, owner::collections, is_readonly},
    {GxB_WILL_WAIT, owner::collections, will_wait},
    {GxB_ROWINDEX_INTEGER_BITS, owner::collections, integer_bits},
    {GxB_COLINDEX_INTEGER_BITS, owner::collections, integer_bits},
    {GxB_OFFSET_INTEGER_BITS, owner::collections, integer_bits},
    width_hint<&StorageHints::row_bits>(GxB_ROWINDEX_INTEGER_HINT),
    width_hint<&StorageHints::column_bits>(GxB_COLINDEX_INTEGER_HINT),
    width_hint<&StorageHints::offset_bits>(GxB_OFFSET_INTEGER_HINT),
#endif
};

constexpr Field<double> reals[] = {
    hint<double, &StorageHints::hyper_switch>(GxB_HYPER_SWITCH, owner::Global | owner::collections),
    hint<double, &StorageHints::bitmap_switch>(GxB_BITMAP_SWITCH, owner::collections),
};

constexpr Field<Opaque> opaques[] = {
    {GxB_BITMAP_SWITCH, owner::Global, bitmap_switches, set_bitmap_switches},
};

}  // namespace

constinit const Fields storage_fields = {.numbers = numbers, .reals = reals, .opaques = opaques};

}  // namespace tessera
