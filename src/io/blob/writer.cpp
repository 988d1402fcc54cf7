#include "io/blob/blob.hpp"
#include "io/common/blob_header.hpp"
#include "io/common/lines.hpp"
#include "runtime/threads.hpp"

namespace tessera::io {
namespace {

// Other readers take 32-bit items as signed.
constexpr Index most_for_narrow = INT32_MAX;

// Hints to other readers, who would choose these for a large matrix.
constexpr float usual_hyper_switch = 0.0625F;
constexpr float usual_bitmap_switch = 0.4F;

void describe_indices(BlobHeader& header, BlobArray array, Index items, Index bound) {
  if (bound <= most_for_narrow && header.version == written_version)
    header.encoding |= BlobHeader::narrow_bit(array);
  header.array_bytes[array] = items * header.index_size(array);
}

// All but the count of non-empty lines, which takes a pass over them.
BlobHeader describe(const BlobContent& content, const BlobType& type, BlobVersion version) {
  const Matrix& A = content.view.matrix;
  const Pattern& pattern = *A.pattern;

  BlobHeader header;
  header.version = version == BlobVersion::ten ? written_version : version_with_wide_indices;
  header.encoding = static_cast<uint32_t>(A.type()->code) + 1;
  header.line_length = pattern.ncols;
  header.lines = pattern.nrows;
  header.stored_lines = pattern.is_dense() ? pattern.nrows : pattern.lines();
  header.entries = pattern.is_full() ? 0 : pattern.entries();
  header.value_size = A.type()->size;
  header.hyper_switch = usual_hyper_switch;
  header.bitmap_switch = usual_bitmap_switch;
  header.control = content.layouts.bits;
  header.form =
      4 * static_cast<uint32_t>(pattern.layout) + 2 * A.is_iso() + content.view.transposed;

  if (pattern.is_dense()) {
    header.array_bytes[flags_array] = pattern.is_full() ? 0 : pattern.positions();
  } else {
    const Index names = pattern.is_hypersparse() ? pattern.lines() : 0;
    describe_indices(header, offsets_array, pattern.lines() + 1, pattern.entries());
    describe_indices(header, names_array, names, pattern.nrows);
    describe_indices(header, indices_array, pattern.entries(), pattern.ncols);
  }
  header.array_bytes[values_array] = (A.is_iso() ? 1 : pattern.positions()) * A.type()->size;

  header.size = sizeof header + std::strlen(content.name) + 1 + type.name.size() + 1;
  if (A.type()->code == TypeCode::user) header.size += c_name_size;
  for (size_t array = 0; array < blob_array_count; ++array) {
    if (header.array_bytes[array] == 0) continue;
    header.storage[array].blocks = 1;
    header.size += sizeof(uint64_t) + header.array_bytes[array];
  }
  return header;
}

// Every line of a dense layout counts.
Index count_nonempty_lines(const Pattern& pattern) {
  if (pattern.is_dense()) return pattern.nrows;

  std::atomic<Index> total = 0;
  const auto count_range = [&](Range lines) {
    Index count = 0;
    for (Index line = lines.begin; line < lines.end; ++line) {
      count += pattern.line_entries(line).size() > 0;
    }
    total += count;
  };
  parallel_for(pattern.lines(), count_range, 1);
  return total;
}

// Appends to a blob that has room.
class Output {
 public:
  explicit Output(void* blob) : next_(static_cast<std::byte*>(blob)) {}

  // Returns where they went.
  std::byte* add_bytes(const void* from, size_t bytes) {
    std::byte* const to = take(bytes);
    copy_bytes(to, from, bytes);
    return to;
  }

  // Pads it with zeros to that size.
  void add_text(std::string_view text, size_t size) {
    std::byte* const to = take(size);
    std::memset(to, 0, size);
    text.copy(reinterpret_cast<char*>(to), size - 1);
  }

  void add_indices(const IndexArray& indices, const BlobHeader& header, BlobArray array) {
    const size_t bytes = header.array_bytes[array];
    if (header.index_size(array) == sizeof(uint32_t)) {
      add_as<uint32_t>(indices, bytes / sizeof(uint32_t));
    } else {
      add_as<uint64_t>(indices, bytes / sizeof(uint64_t));
    }
  }

 private:
  std::byte* take(size_t bytes) { return std::exchange(next_, next_ + bytes); }

  template <class Item>
  void add_as(const IndexArray& indices, Index count) {
    std::byte* const to = take(count * sizeof(Item));
    const auto copy_range = [&](Range range) {
      indices.visit([range, to](const auto* from) {
        for (Index k = range.begin; k < range.end; ++k) {
          const auto item = static_cast<Item>(from[k]);
          std::memcpy(item_at(to, k, sizeof item), &item, sizeof item);
        }
      });
    };
    parallel_for(count, copy_range, 1);
  }

  std::byte* next_;
};

}  // namespace

size_t blob_size(const BlobContent& content, const BlobType& type, BlobVersion version) {
  return describe(content, type, version).size;
}

void write_blob(void* blob, const BlobContent& content, const BlobType& type, BlobVersion version) {
  const Matrix& A = content.view.matrix;
  const Pattern& pattern = *A.pattern;
  BlobHeader header = describe(content, type, version);
  header.nonempty_lines = count_nonempty_lines(pattern);

  Output output(blob);
  output.add_bytes(&header, sizeof header);
  if (A.type()->code == TypeCode::user) output.add_text(type.c_name, c_name_size);

  // Each array is one block, which ends where the array does.
  for (const uint64_t end : header.array_bytes) {
    if (end > 0) output.add_bytes(&end, sizeof end);
  }

  output.add_indices(pattern.offsets, header, offsets_array);
  output.add_indices(pattern.names, header, names_array);
  output.add_bytes(pattern.flags.data(), header.array_bytes[flags_array]);
  output.add_indices(pattern.columns, header, indices_array);

  std::byte* const values =
      output.add_bytes(A.values->data.data(), header.array_bytes[values_array]);
  if (pattern.layout == Layout::bitmap && !A.is_iso()) {
    clear_absent_values(values, A.type(), pattern.flags);
  }

  output.add_text(content.name, std::strlen(content.name) + 1);
  output.add_text(type.name, type.name.size() + 1);
}

void clear_absent_values(void* values, const Type* type, const Buffer<uint8_t>& flags) {
  const size_t size = type->size;
  Block zeros(type);
  std::memset(zeros.data(), 0, block_size * size);

  const auto clear = [&](Range range) {
    Block kept(type);
    for (Index first = range.begin; first < range.end; first += block_size) {
      const size_t n = std::min<Index>(block_size, range.end - first);
      blend(kept.data(), &flags[first], item_at(values, first, size), zeros.data(), size, n);
      std::memcpy(item_at(values, first, size), kept.data(), n * size);
    }
  };
  parallel_for(flags.size(), clear, 0.7);
}

}  // namespace tessera::io
