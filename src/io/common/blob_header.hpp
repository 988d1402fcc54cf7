#pragma once

// The fixed start of a blob, as docs/formats.md lays it out.

#include <array>
#include <cstddef>
#include <cstdint>

#include "GraphBLAS.h"

namespace tessera::io {

// The version field names a layout. Ours changes only if that does, not with each release.
inline constexpr int32_t written_version = GxB_VERSION(10, 4, 0);
inline constexpr int32_t version_with_wide_indices = GxB_VERSION(9, 4, 5);
inline constexpr int32_t last_version_without_count = GxB_VERSION(7, 2, 0);
inline constexpr int32_t first_version_with_names = GxB_VERSION(8, 1, 0);

// A blob's arrays, in the order in which they are stored.
enum BlobArray : size_t { offsets_array, names_array, flags_array, indices_array, values_array };

inline constexpr size_t blob_array_count = 5;

template <class T>
using PerArray = std::array<T, blob_array_count>;

// A compression level is added to the last three.
inline constexpr int32_t method_raw = -1;
inline constexpr int32_t method_lz4 = 1000;
inline constexpr int32_t method_lz4hc = 2000;
inline constexpr int32_t method_zstandard = 3000;
inline constexpr int32_t end_of_methods = 4000;

// A user-defined type's C name follows the header, padded with zeros to this size.
inline constexpr size_t c_name_size = 128;

// A negative number in a signed field of the layout is a huge one here, and refused as such.
struct BlobHeader {
  struct Storage {
    int32_t blocks = 0;
    int32_t method = method_raw;
  };

  uint64_t size = 0;
  uint32_t encoding = 0;  // the type code from 1 up, and the arrays that are 32-bit
  int32_t version = written_version;
  uint64_t line_length = 0;
  uint64_t lines = 0;
  uint64_t stored_lines = 0;
  uint64_t nonempty_lines = 0;
  uint64_t entries = 0;  // 0 if full
  uint64_t value_size = 0;
  PerArray<uint64_t> array_bytes = {};
  float hyper_switch = 0;
  float bitmap_switch = 0;
  uint32_t control = 0;  // the layouts allowed, and hints for the index widths
  uint32_t form = 0;     // 4 * layout + 2 * iso + by column
  PerArray<Storage> storage = {};

  // The bit of `encoding` that is set if an array has 32-bit items.
  static constexpr uint32_t narrow_bit(BlobArray array) {
    constexpr PerArray<uint32_t> bits = {1U << 12, 1U << 8, 0, 1U << 4, 0};
    return bits[array];
  }

  size_t index_size(BlobArray array) const {
    return (encoding & narrow_bit(array)) != 0 ? sizeof(uint32_t) : sizeof(uint64_t);
  }

  uint32_t type_number() const { return encoding & 0xF; }
  uint32_t layout_number() const { return form >> 2; }
  bool is_iso() const { return (form & 2) != 0; }
  bool is_by_column() const { return (form & 1) != 0; }
};

static_assert(sizeof(BlobHeader) == 160 && offsetof(BlobHeader, storage) == 120);

}  // namespace tessera::io
