// Every size is checked against the header, and the header against the bytes that are really
// there, before anything is allocated.

#include <bit>
#include <cstdio>

#include "io/blob/blob.hpp"
#include "io/blob/parts.hpp"
#include "io/common/words.hpp"
#include "runtime/error.hpp"
#include "runtime/threads.hpp"

namespace tessera::io {
namespace {

constexpr Refusals refusals = {GrB_INVALID_OBJECT, GrB_INVALID_OBJECT};

// Old writers make up a name for a type that has none.
bool is_same_c_name(std::string_view stored, const BlobType& expected) {
  char made_up[c_name_size];
  std::snprintf(made_up, sizeof made_up, "user_type_of_size_%zu", expected.type->size);
  return stored == expected.c_name || (expected.c_name.empty() && stored == made_up);
}

const Type* match_user_type(const BlobParts& parts, const BlobType& expected) {
  const uint64_t size = parts.header.value_size;
  if (expected.type == nullptr || expected.type->code != TypeCode::user) {
    fail(GrB_DOMAIN_MISMATCH, "the blob's type is user-defined, but the type given is %s",
         expected.type == nullptr ? "NULL" : expected.type->name);
  }
  if (size != expected.type->size) {
    fail(GrB_DOMAIN_MISMATCH,
         "the blob's values have %" PRIu64 " bytes, but the type given has %zu", size,
         expected.type->size);
  }
  if (!is_same_c_name(parts.c_name, expected)) {
    fail(GrB_DOMAIN_MISMATCH, "the blob's type has the C name %s, but the type given has %s",
         Quoted(parts.c_name).text(), Quoted(expected.c_name).text());
  }
  return expected.type;
}

const Type* match_type(const BlobParts& parts, const BlobType& expected) {
  const BlobHeader& header = parts.header;
  const uint32_t code = header.type_number() - 1;
  if (code == static_cast<uint32_t>(TypeCode::user)) return match_user_type(parts, expected);
  if (code >= builtin_type_count) {
    fail(GrB_INVALID_OBJECT, "the blob has the unknown type code %u", header.type_number());
  }

  const Type* type = &builtin_types[code];
  if (header.value_size != type->size) {
    fail(GrB_INVALID_OBJECT, "the blob's %s values cannot have %" PRIu64 " bytes each", type->name,
         header.value_size);
  }
  if (expected.type != nullptr && expected.type != type) {
    fail(GrB_DOMAIN_MISMATCH, "the blob's type is %s, but the type given is %s", type->name,
         expected.type->name);
  }
  return type;
}

Layout layout_of(const BlobHeader& header) {
  const uint32_t number = header.layout_number();
  if (!std::has_single_bit(number) || number > static_cast<uint32_t>(Layout::full)) {
    fail(GrB_INVALID_OBJECT, "the blob has the unknown layout %u", number);
  }
  return static_cast<Layout>(number);
}

Shape shape_of(const BlobHeader& header) {
  if (std::max(header.lines, header.line_length) > GxB_INDEX_MAX) {
    fail(GrB_INVALID_OBJECT,
         "the blob has %" PRIu64 " lines of length %" PRIu64 ", but a dimension is at most 2^60",
         header.lines, header.line_length);
  }
  return {header.lines, header.line_length};
}

// Makes the matrix, as it is stored, of a blob's parts.
class MatrixReader {
 public:
  MatrixReader(const BlobParts& parts, const Type* type)
      : header_(parts.header),
        arrays_(parts.arrays),
        type_(type),
        layout_(layout_of(header_)),
        shape_(shape_of(header_)) {}

  Matrix read() const { return layout_ >= Layout::bitmap ? read_dense() : read_lines(); }

 private:
  size_t item_size(BlobArray array) const {
    if (array == flags_array) return 1;
    return array == values_array ? type_->size : header_.index_size(array);
  }

  // `items` has a count for each array, and that of the values as if they were not iso.
  void check_lengths(PerArray<Index> items) const {
    if (header_.is_iso()) items[values_array] = 1;

    for (size_t array = 0; array < blob_array_count; ++array) {
      const size_t size = item_size(static_cast<BlobArray>(array));
      const uint64_t bytes = arrays_[array].bytes;
      if (bytes % size == 0 && bytes / size == items[array]) continue;

      fail(GrB_INVALID_OBJECT,
           "%s have %" PRIu64 " bytes, but should be %" PRIu64 " items of %zu bytes",
           arrays_[array].name, bytes, items[array], size);
    }
  }

  std::shared_ptr<Values> read_values(Index positions) const {
    auto values = share<Values>(type_, header_.is_iso() ? 1 : positions);
    values->iso = header_.is_iso();
    arrays_[values_array].unpack(values->data.data());

    // C programs can store any non-zero byte as true, but our loops rely on 1.
    if (type_->code == TypeCode::boolean) {
      auto* const bytes = reinterpret_cast<uint8_t*>(values->data.data());
      const auto normalise = [bytes](Range range) {
        for (Index p = range.begin; p < range.end; ++p) bytes[p] = bytes[p] != 0;
      };
      parallel_for(values->data.size(), normalise, 0.2);
    }
    return values;
  }

  Buffer<uint8_t> read_flags() const {
    Buffer<uint8_t> flags(shape_.places());
    arrays_[flags_array].unpack(flags.data());

    const auto check_range = [&](Range range) {
      uint8_t bits = 0;
      for (Index p = range.begin; p < range.end; ++p) bits |= flags[p];
      if (bits > 1) fail(GrB_INVALID_OBJECT, "the blob's flags must each be 0 or 1");
    };
    parallel_for(flags.size(), check_range, 0.2);

    const Index set = count_flags(flags);
    if (set != header_.entries) {
      fail(GrB_INVALID_OBJECT, "the blob has %" PRIu64 " entries, but %" PRIu64 " flags are set",
           header_.entries, set);
    }
    return flags;
  }

  // A count of places that overflows is INT64_MAX, which no blocks can give.
  Matrix read_dense() const {
    const Index places = shape_.places();
    check_lengths({0, 0, layout_ == Layout::bitmap ? places : 0, 0, places});

    if (places == 0) return empty_matrix(type_, shape_.nrows, shape_.ncols);
    if (layout_ == Layout::full) return {full_pattern(shape_), read_values(places)};

    Buffer<uint8_t> flags = read_flags();
    const auto values = read_values(places);
    if (!values->iso) clear_absent_values(values->data.data(), type_, flags);
    return {bitmap_pattern(shape_, std::move(flags), header_.entries), values};
  }

  GivenIndices read_indices(BlobArray array, Bytes& room) const {
    const StoredArray& stored = arrays_[array];
    return {stored.name, stored.view(room), stored.bytes / item_size(array), item_size(array)};
  }

  Matrix read_lines() const {
    const Index stored = header_.stored_lines;
    const bool is_named = layout_ == Layout::hypersparse;
    if (is_named ? stored > shape_.nrows : stored != shape_.nrows) {
      fail(GrB_INVALID_OBJECT, "the blob cannot store %" PRIu64 " of its %" PRIu64 " lines", stored,
           shape_.nrows);
    }

    const bool has_count = header_.version > last_version_without_count;
    const Index entries =
        has_count ? header_.entries : arrays_[indices_array].bytes / item_size(indices_array);
    check_lengths({stored + 1, is_named ? stored : 0, 0, entries, entries});

    // The offsets vouch for the number of entries before room is made for them.
    PerArray<Bytes> rooms;
    const GivenIndices offsets = read_indices(offsets_array, rooms[offsets_array]);
    const Index last = check_offsets(offsets, entries, refusals);
    if (last != entries) {
      fail(GrB_INVALID_OBJECT, "the blob has %" PRIu64 " entries, but its offsets end at %" PRIu64,
           entries, last);
    }

    GivenLines lines{shape_, offsets, read_indices(indices_array, rooms[indices_array])};
    if (is_named) lines.names = read_indices(names_array, rooms[names_array]);
    return matrix_from_lines(lines, read_values(entries), refusals);
  }

  const BlobHeader& header_;
  const PerArray<StoredArray>& arrays_;
  const Type* type_;
  Layout layout_;
  Shape shape_;
};

// A control that would force the matrix out of its stored layout is dropped: obeying it could take
// memory for every place of a matrix of any size.
Layouts allowed_layouts(const BlobHeader& header, const Pattern& pattern) {
  const Layouts control{static_cast<int>(header.control & GxB_ANY_SPARSITY)};
  if (control.bits == 0) return {};

  const Layout stored = layout_of(header);
  const Layout best = best_layout(pattern, control);
  const bool is_allowed = control.has(stored) && pattern.shape().places() > 0;
  return is_allowed || best == stored || best == pattern.layout ? control : Layouts{};
}

}  // namespace

BlobContent read_blob(const void* blob, size_t size, const BlobType& expected) {
  const BlobParts parts = find_parts({static_cast<const std::byte*>(blob), size});
  const Matrix A = MatrixReader(parts, match_type(parts, expected)).read();
  return {{A, parts.header.is_by_column()}, allowed_layouts(parts.header, *A.pattern), parts.name};
}

}  // namespace tessera::io
