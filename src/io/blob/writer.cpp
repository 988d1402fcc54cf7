#include "io/blob/blob.hpp"
#include "io/blob/compressor.hpp"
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

// The arrays of a matrix as a blob has them.
class Arrays {
 public:
  Arrays(const Matrix& A, const BlobHeader& header) : A_(A), header_(header) {}

  void write(size_t array, std::byte* to) const {
    const size_t bytes = header_.array_bytes[array];
    const IndexArray* indices = indices_in(array);

    if (indices == nullptr || is_as_stored(array)) {
      copy_bytes(to, stored(array), bytes);
      if (!is_as_stored(array)) clear_absent_values(to, A_.type(), A_.pattern->flags);
    } else if (indices->item_size() == sizeof(uint64_t)) {
      convert<uint32_t>(to, indices->as<uint64_t>(), bytes / sizeof(uint32_t));
    } else {
      convert<uint64_t>(to, indices->as<uint32_t>(), bytes / sizeof(uint64_t));
    }
  }

  // Where it lies, or else written to `room`.
  ByteSpan view(size_t array, Bytes& room) const {
    const size_t bytes = header_.array_bytes[array];
    if (is_as_stored(array)) return {stored(array), bytes};

    room = Bytes(bytes);
    write(array, room.data());
    return {room.data(), bytes};
  }

 private:
  const IndexArray* indices_in(size_t array) const {
    switch (array) {
      case offsets_array: return &A_.pattern->offsets;
      case names_array: return &A_.pattern->names;
      case indices_array: return &A_.pattern->columns;
      default: return nullptr;
    }
  }

  const std::byte* stored(size_t array) const {
    if (const IndexArray* indices = indices_in(array)) return indices->as<std::byte>();
    if (array == values_array) return A_.values->data.data();
    return reinterpret_cast<const std::byte*>(A_.pattern->flags.data());
  }

  bool is_as_stored(size_t array) const {
    if (const IndexArray* indices = indices_in(array))
      return indices->item_size() == header_.index_size(static_cast<BlobArray>(array));
    return array != values_array || A_.pattern->layout != Layout::bitmap || A_.is_iso();
  }

  template <class Item, class From>
  static void convert(std::byte* to, const From* from, Index count) {
    const auto convert_range = [=](Range range) {
      for (Index k = range.begin; k < range.end; ++k) {
        const auto item = static_cast<Item>(from[k]);
        std::memcpy(item_at(to, k, sizeof item), &item, sizeof item);
      }
    };
    parallel_for(count, convert_range, 1);
  }

  const Matrix& A_;
  const BlobHeader& header_;
};

// Appends to a blob that has room.
class Output {
 public:
  explicit Output(void* blob) : next_(static_cast<std::byte*>(blob)) {}

  std::byte* take(size_t bytes) { return std::exchange(next_, next_ + bytes); }
  void add_bytes(const void* from, size_t bytes) { copy_bytes(take(bytes), from, bytes); }

  // What comes before the block ends.
  void begin(BlobHeader header, const BlobContent& content, const BlobType& type) {
    header.nonempty_lines = count_nonempty_lines(*content.view.matrix.pattern);
    add_bytes(&header, sizeof header);
    if (content.view.matrix.type()->code == TypeCode::user) add_text(type.c_name, c_name_size);
  }

  // And after the arrays.
  void end(const BlobContent& content, const BlobType& type) {
    add_text(content.name, std::strlen(content.name) + 1);
    add_text(type.name, type.name.size() + 1);
  }

 private:
  // Pads it with zeros to that size.
  void add_text(std::string_view text, size_t size) {
    std::byte* const to = take(size);
    std::memset(to, 0, size);
    text.copy(reinterpret_cast<char*>(to), size - 1);
  }

  std::byte* next_;
};

}  // namespace

size_t blob_size(const BlobContent& content, const BlobType& type, BlobVersion version) {
  return describe(content, type, version).size;
}

void write_blob(void* blob, const BlobContent& content, const BlobType& type, BlobVersion version) {
  const BlobHeader header = describe(content, type, version);
  Output output(blob);
  output.begin(header, content, type);

  // Each array is one block, which ends where the array does.
  for (const uint64_t end : header.array_bytes) {
    if (end > 0) output.add_bytes(&end, sizeof end);
  }

  const Arrays arrays(content.view.matrix, header);
  for (size_t array = 0; array < blob_array_count; ++array) {
    if (const size_t bytes = header.array_bytes[array]) arrays.write(array, output.take(bytes));
  }
  output.end(content, type);
}

Bytes compressed_blob(const BlobContent& content, const BlobType& type, BlobVersion version,
                      int method) {
  BlobHeader header = describe(content, type, version);
  if (method < 0) {
    Bytes blob(header.size);
    write_blob(blob.data(), content, type, version);
    return blob;
  }

  const Arrays arrays(content.view.matrix, header);
  PerArray<List<Bytes>> kept;
  List<ByteSpan> blocks;
  List<uint64_t> ends;

  for (size_t array = 0; array < blob_array_count; ++array) {
    if (header.array_bytes[array] == 0) continue;

    Bytes room;
    const ByteSpan raw = arrays.view(array, room);
    const size_t first = blocks.size();
    kept[array] = compress(raw, checked_method(method));
    for (const Bytes& block : kept[array]) blocks.emplace_back(block.data(), block.size());

    if (kept[array].empty()) {
      blocks.push_back(raw);
      kept[array].push_back(std::move(room));
    } else {
      header.storage[array] = {static_cast<int32_t>(blocks.size() - first), checked_method(method)};
    }

    for (size_t k = first, end = 0; k < blocks.size(); ++k) ends.push_back(end += blocks[k].size());
    header.size += ends.back() + (blocks.size() - first - 1) * sizeof(uint64_t) - raw.size();
  }

  Bytes blob(header.size);
  Output output(blob.data());
  output.begin(header, content, type);
  output.add_bytes(ends.data(), ends.size() * sizeof(uint64_t));
  for (const ByteSpan block : blocks) output.add_bytes(block.data(), block.size());
  output.end(content, type);
  return blob;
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
