#include "io/blob/compressor.hpp"

#include <lz4.h>
#include <lz4hc.h>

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

}  // namespace

int32_t checked_method(int method) {
  const int level = method % 1000;
  switch (method - level) {
    case method_lz4: return method_lz4;
    case method_lz4hc: return method_lz4hc + (level >= 1 && level <= 9 ? level : 9);
    case method_zstandard: return method_zstandard + (level >= 1 && level <= 19 ? level : 1);
    default: return method_zstandard + 1;
  }
}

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

}  // namespace tessera::io
