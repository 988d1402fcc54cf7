// The fields of the matrix in a blob.

#include "api/fields/fields.hpp"
#include "api/guard.hpp"
#include "api/names.hpp"

namespace tessera {
namespace {

const io::BlobParts& parts(Property p) {
  return object_at<BlobObject>(p.object).parts;
}

TypeCode type_of_blob(Property p) {
  return static_cast<TypeCode>(parts(p).header.type_number() - 1);
}

int32_t number(Property p) {
  const io::BlobHeader& header = parts(p).header;
  switch (p.field) {
    case GrB_EL_TYPE_CODE: return public_code(type_of_blob(p));
    case GxB_SPARSITY_CONTROL: return static_cast<int32_t>(header.control & GxB_ANY_SPARSITY);
    case GxB_SPARSITY_STATUS: return static_cast<int32_t>(header.layout_number());
    default: return header.is_by_column();
  }
}

#if TESSERA_ABI >= 10
int32_t is_iso(Property p) {
  return parts(p).header.is_iso();
}

io::BlobArray array_of(Property p) {
  if (p.field == GxB_OFFSET_INTEGER_BITS || p.field == GxB_OFFSET_INTEGER_HINT)
    return io::offsets_array;

  const bool is_column =
      p.field == GxB_COLINDEX_INTEGER_BITS || p.field == GxB_COLINDEX_INTEGER_HINT;
  return is_column == parts(p).header.is_by_column() ? io::names_array : io::indices_array;
}

int32_t integer_bits(Property p) {
  return static_cast<int32_t>(8 * parts(p).header.index_size(array_of(p)));
}

// Each hint is four bits above its array's bit in `encoding`, and counts in units of 32.
int32_t integer_hint(Property p) {
  const uint32_t unit = io::BlobHeader::narrow_bit(array_of(p)) << 4;
  return static_cast<int32_t>(parts(p).header.control / unit % 16 * 32);
}
#endif

double real(Property p) {
  const io::BlobHeader& header = parts(p).header;
  return p.field == GxB_HYPER_SWITCH ? header.hyper_switch : header.bitmap_switch;
}

const char* text(Property p) {
  if (p.field == GrB_NAME) return parts(p).name;

  const bool wants_c_name = p.field == GxB_JIT_C_NAME;
  if (type_of_blob(p) == TypeCode::user)
    return wants_c_name ? parts(p).c_name.data() : parts(p).type_name;

  const Type* type = builtin_type(type_of_blob(p));
  return wants_c_name ? c_name_of(type) : name_of(type);
}

constexpr Field<int32_t> numbers[] = {
    {GrB_EL_TYPE_CODE, owner::Serialized, number},
    {GrB_STORAGE_ORIENTATION_HINT, owner::Serialized, number},
    {GxB_FORMAT, owner::Serialized, number},
    {GxB_SPARSITY_CONTROL, owner::Serialized, number},
    {GxB_SPARSITY_STATUS, owner::Serialized, number},
#if TESSERA_ABI >= 10
    {GxB_ISO, owner::Serialized, is_iso},
    {GxB_ROWINDEX_INTEGER_BITS, owner::Serialized, integer_bits},
    {GxB_COLINDEX_INTEGER_BITS, owner::Serialized, integer_bits},
    {GxB_OFFSET_INTEGER_BITS, owner::Serialized, integer_bits},
    {GxB_ROWINDEX_INTEGER_HINT, owner::Serialized, integer_hint},
    {GxB_COLINDEX_INTEGER_HINT, owner::Serialized, integer_hint},
    {GxB_OFFSET_INTEGER_HINT, owner::Serialized, integer_hint},
#endif
};

constexpr Field<double> reals[] = {
    {GxB_HYPER_SWITCH, owner::Serialized, real},
    {GxB_BITMAP_SWITCH, owner::Serialized, real},
};

constexpr Field<const char*> texts[] = {
    {GrB_NAME, owner::Serialized, text},
    {GrB_EL_TYPE_STRING, owner::Serialized, text},
    {GxB_JIT_C_NAME, owner::Serialized, text},
};

}  // namespace

constinit const Fields blob_fields = {.numbers = numbers, .reals = reals, .texts = texts};

io::BlobParts checked_parts(const void* blob, size_t size) {
  require(blob, "the blob");
  const io::BlobParts found = io::find_parts({static_cast<const std::byte*>(blob), size});

  const uint32_t type = found.header.type_number();
  if (type == 0 || type > builtin_type_count + 1)
    fail(GrB_INVALID_OBJECT, "the blob has the unknown type code %u", type);
  return found;
}

}  // namespace tessera
