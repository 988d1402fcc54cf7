#include "io/blob/parts.hpp"

#include <lz4.h>
#include <zstd.h>

#include "io/blob/zstandard.hpp"
#include "runtime/error.hpp"
#include "runtime/threads.hpp"

namespace tessera::io {
namespace {

constexpr PerArray<const char*> array_names = {"the blob's offsets", "the blob's line names",
                                               "the blob's flags", "the blob's indices",
                                               "the blob's values"};

// The most that a stored byte can give: a byte of an LZ4 match length adds 255, and a Zstandard
// block of four bytes repeats one of them 128 KiB times.
constexpr uint64_t most_lz4_expansion = 255;
constexpr uint64_t most_zstandard_expansion = 32768;

constexpr double nanoseconds_per_byte = 1;

// The bytes not yet read.
class Input {
 public:
  explicit Input(ByteSpan blob) : rest_(blob) {}

  size_t size() const { return rest_.size(); }

  ByteSpan take(uint64_t bytes, const char* what) {
    if (bytes > rest_.size()) {
      fail(GrB_INVALID_OBJECT, "the blob is truncated: %" PRIu64 " bytes of %s, but %zu are left",
           bytes, what, rest_.size());
    }
    return std::exchange(rest_, rest_.subspan(bytes)).first(bytes);
  }

  std::string_view take_text(const char* what) {
    const auto end = std::find(rest_.begin(), rest_.end(), std::byte{0});
    if (end == rest_.end()) fail(GrB_INVALID_OBJECT, "%s in the blob has no end", what);

    const ByteSpan text = take(end - rest_.begin() + 1, what);
    return {reinterpret_cast<const char*>(text.data()), text.size() - 1};
  }

 private:
  ByteSpan rest_;
};

bool is_zstandard(int32_t method) {
  return method >= method_zstandard;
}

Range unpacked_range(const StoredArray& array, Index block) {
  return block_range(array.bytes, block, array.block_ends.size);
}

ByteSpan stored_block(const StoredArray& array, Index block) {
  const Index begin = block == 0 ? 0 : array.block_ends[block - 1];
  return array.stored.subspan(begin, array.block_ends[block] - begin);
}

// Whether that many bytes could come out of a block, going by what can be seen without decoding it.
bool can_give(ByteSpan block, int32_t method, uint64_t bytes) {
  if (method == method_raw) return block.size() == bytes;

  if (!is_zstandard(method)) {
    return std::max<uint64_t>(block.size(), bytes) <= INT32_MAX &&
           bytes / most_lz4_expansion <= block.size();
  }

  const uint64_t declared = ZSTD_getFrameContentSize(block.data(), block.size());
  return (declared == bytes || declared == ZSTD_CONTENTSIZE_UNKNOWN) &&
         bytes / most_zstandard_expansion <= block.size();
}

StoredArray take_block_ends(Input& input, const BlobHeader& header, size_t which) {
  const auto [blocks, method] = header.storage[which];
  const char* name = array_names[which];
  const uint64_t bytes = header.array_bytes[which];

  if (blocks < 0 || bytes > INT64_MAX || (blocks == 0 && bytes > 0)) {
    fail(GrB_INVALID_OBJECT, "%s cannot be %" PRIu64 " bytes in %d blocks", name, bytes, blocks);
  }
  if (blocks > 0 && method != method_raw && (method < method_lz4 || method >= end_of_methods)) {
    fail(GrB_INVALID_OBJECT, "%s have the unknown compression method %d", name, method);
  }

  const auto count = static_cast<Index>(blocks);
  const ByteSpan ends = input.take(count * sizeof(uint64_t), "block ends");
  return {name, bytes, blocks > 0 ? method : method_raw, {name, ends.data(), count}, {}};
}

void take_blocks(Input& input, StoredArray& array) {
  const GivenIndices& ends = array.block_ends;
  for (Index block = 1; block < ends.size; ++block) {
    if (ends[block] >= ends[block - 1]) continue;
    fail(GrB_INVALID_OBJECT, "block %" PRIu64 " of %s ends before it starts", block, array.name);
  }
  array.stored = input.take(ends.size > 0 ? ends[ends.size - 1] : 0, array.name);

  for (Index block = 0; block < ends.size; ++block) {
    const ByteSpan stored = stored_block(array, block);
    const Index bytes = unpacked_range(array, block).size();
    if (can_give(stored, array.method, bytes)) continue;

    fail(GrB_INVALID_OBJECT,
         "block %" PRIu64 " of %s has %zu bytes, which cannot give the %" PRIu64 " claimed", block,
         array.name, stored.size(), bytes);
  }
}

// Says whether the block gave exactly that many bytes.
bool decode_lz4(ByteSpan block, void* to, size_t bytes) {
  const int given =
      LZ4_decompress_safe(reinterpret_cast<const char*>(block.data()), static_cast<char*>(to),
                          static_cast<int>(block.size()), static_cast<int>(bytes));
  return given == static_cast<int>(bytes);
}

}  // namespace

Range block_range(uint64_t bytes, Index block, Index blocks) {
  const auto start_of = [&](Index k) {
    const double start =
        static_cast<double>(k) * static_cast<double>(bytes) / static_cast<double>(blocks);
    return k == blocks ? bytes : std::min(static_cast<uint64_t>(start), bytes);
  };
  return {start_of(block), start_of(block + 1)};
}

void StoredArray::unpack(void* to) const {
  if (method == method_raw) return copy_bytes(to, stored.data(), bytes);

  const double each = static_cast<double>(bytes) / static_cast<double>(block_ends.size);
  const auto decode_range = [&](Range blocks) {
    ZstandardDecoder zstandard;
    for (Index block = blocks.begin; block < blocks.end; ++block) {
      const ByteSpan from = stored_block(*this, block);
      const Range range = unpacked_range(*this, block);
      std::byte* const place = item_at(to, range.begin, 1);

      const bool decoded = is_zstandard(method) ? zstandard.decode(from, place, range.size())
                                                : decode_lz4(from, place, range.size());
      if (decoded) continue;
      fail(GrB_INVALID_OBJECT, "block %" PRIu64 " of %s is corrupt %s data", block, name,
           is_zstandard(method) ? "Zstandard" : "LZ4");
    }
  };
  parallel_for(block_ends.size, decode_range, each * nanoseconds_per_byte);
}

const void* StoredArray::view(Bytes& room) const {
  if (method == method_raw) return stored.data();

  room = Bytes(bytes);
  unpack(room.data());
  return room.data();
}

BlobParts find_parts(ByteSpan blob) {
  Input input(blob);
  BlobParts parts;
  BlobHeader& header = parts.header;

  std::memcpy(&header, input.take(sizeof header, "header").data(), sizeof header);
  if (header.size != blob.size()) {
    fail(GrB_INVALID_OBJECT,
         "the blob says that it has %" PRIu64
         " bytes, but %zu are given: it is truncated, padded or not a blob",
         header.size, blob.size());
  }

  if (header.type_number() == static_cast<uint32_t>(TypeCode::user) + 1) {
    parts.c_name = Input(input.take(c_name_size, "type name")).take_text("the type's C name");
  }

  for (size_t which = 0; which < blob_array_count; ++which) {
    parts.arrays[which] = take_block_ends(input, header, which);
  }
  for (StoredArray& array : parts.arrays) take_blocks(input, array);

  if (header.version >= first_version_with_names) {
    parts.name = input.take_text("the matrix's name").data();
    parts.type_name = input.take_text("the type's name").data();
  }
  if (input.size() > 0) {
    fail(GrB_INVALID_OBJECT, "the blob has %zu bytes left over after its last part", input.size());
  }
  return parts;
}

}  // namespace tessera::io
