#include <lz4.h>
#include <lz4hc.h>

#include "io/blob/blob.hpp"
#include "io/blob/parts.hpp"
#include "io/blob/zstandard.hpp"
#include "runtime/error.hpp"
#include "runtime/threads.hpp"

namespace tessera::io {
namespace {

constexpr size_t smallest_compressed = 256;

// These are fixed, so that a blob does not depend on the number of threads.
constexpr size_t largest_block = size_t{1} << 21;
constexpr size_t smallest_block = size_t{1} << 15;
constexpr size_t usual_blocks = 4;

constexpr double nanoseconds_per_byte = 3;

// With a level that the method has.
int32_t checked_method(int method) {
  const int level = method % 1000;
  switch (method - level) {
    case method_lz4: return method_lz4;
    case method_lz4hc: return method_lz4hc + (level >= 1 && level <= 9 ? level : 9);
    case method_zstandard: return method_zstandard + (level >= 1 && level <= 19 ? level : 1);
    default: return method_zstandard + 1;
  }
}

// The calls that take no workspace put it on the stack.
Bytes encode_lz4(ByteSpan from, int32_t method, Bytes& workspace) {
  const auto* source = reinterpret_cast<const char*>(from.data());
  const int size = static_cast<int>(from.size());
  const int room = LZ4_compressBound(size);

  Bytes block(room);
  char* const to = reinterpret_cast<char*>(block.data());
  if (method == method_lz4) {
    workspace.make_room(LZ4_sizeofState());
    block.shrink_to(LZ4_compress_fast_extState(workspace.data(), source, to, size, room, 1));
  } else {
    workspace.make_room(LZ4_sizeofStateHC());
    block.shrink_to(LZ4_compress_HC_extStateHC(workspace.data(), source, to, size, room,
                                               method - method_lz4hc));
  }
  return block;
}

// An array's blocks; none if it is better left raw.
List<Bytes> compress(ByteSpan array, int32_t method) {
  if (array.size() < smallest_compressed) return {};

  List<Bytes> blocks(std::max((array.size() + largest_block - 1) / largest_block,
                              std::min(array.size() / smallest_block, usual_blocks)));
  std::atomic<size_t> total = 0;

  const auto encode_range = [&](Range range) {
    Bytes workspace;
    ZstandardEncoder zstandard;
    for (Index k = range.begin; k < range.end; ++k) {
      const Range own = block_range(array.size(), k, blocks.size());
      const ByteSpan from = array.subspan(own.begin, own.size());
      blocks[k] = method >= method_zstandard ? zstandard.encode(from, method - method_zstandard)
                                             : encode_lz4(from, method, workspace);
      total += blocks[k].size() + sizeof(uint64_t);
    }
  };
  parallel_for(blocks.size(), encode_range,
               nanoseconds_per_byte * static_cast<double>(array.size()) /
                   static_cast<double>(blocks.size()));

  if (total >= array.size()) blocks.clear();
  return blocks;
}

}  // namespace

Bytes compress_blob(Bytes blob, int method) {
  if (method < 0) return blob;

  const ByteSpan raw(blob.data(), blob.size());
  const BlobParts parts = find_parts(raw);
  BlobHeader header = parts.header;

  PerArray<List<Bytes>> compressed;
  List<uint64_t> ends;
  List<ByteSpan> blocks;

  for (size_t which = 0; which < blob_array_count; ++which) {
    const ByteSpan array = parts.arrays[which].stored;
    if (array.empty()) continue;

    const size_t first = blocks.size();
    compressed[which] = compress(array, checked_method(method));
    for (const Bytes& block : compressed[which]) blocks.emplace_back(block.data(), block.size());

    if (compressed[which].empty()) {
      blocks.push_back(array);
    } else {
      header.storage[which] = {static_cast<int32_t>(blocks.size() - first), checked_method(method)};
    }
    for (size_t k = first, end = 0; k < blocks.size(); ++k) ends.push_back(end += blocks[k].size());
  }

  // The C name of the type comes before the block ends, and the names after the last array.
  const auto* first_end = static_cast<const std::byte*>(parts.arrays.front().block_ends.items);
  const ByteSpan last = parts.arrays.back().stored;

  List<ByteSpan> pieces = {std::as_bytes(std::span(&header, 1)),
                           {raw.data() + sizeof header, first_end},
                           std::as_bytes(std::span(ends))};
  pieces.insert(pieces.end(), blocks.begin(), blocks.end());
  pieces.emplace_back(last.data() + last.size(), raw.data() + raw.size());

  header.size = 0;
  for (const ByteSpan piece : pieces) header.size += piece.size();

  Bytes result(header.size);
  std::byte* next = result.data();
  for (const ByteSpan piece : pieces) next = std::ranges::copy(piece, next).out;
  return result;
}

}  // namespace tessera::io
