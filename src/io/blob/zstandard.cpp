#include "io/blob/zstandard.hpp"

#include <zstd.h>

#include <cstring>

#include "runtime/error.hpp"

namespace tessera::io {
namespace {

[[noreturn]] void fail_for_room() {
  fail(GrB_OUT_OF_MEMORY, "out of memory: no room for Zstandard's tables");
}

// No blob has the formats from before Zstandard 1.0, so their decoders need not see damaged input.
bool has_only_current_frames(std::span<const std::byte> block) {
  while (!block.empty()) {
    uint32_t magic = 0;
    if (block.size() < sizeof magic) return false;

    std::memcpy(&magic, block.data(), sizeof magic);
    const bool is_skippable = (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START;
    if (magic != ZSTD_MAGICNUMBER && !is_skippable) return false;

    const size_t size = ZSTD_findFrameCompressedSize(block.data(), block.size());
    if (ZSTD_isError(size)) return false;
    block = block.subspan(size);
  }
  return true;
}

}  // namespace

Bytes ZstandardEncoder::encode(std::span<const std::byte> from, int level) {
  if (!context_) context_ = {ZSTD_createCCtx(), ZSTD_freeCCtx};
  if (!context_) fail_for_room();

  // With that much room for the result, only an allocation can fail.
  Bytes block(ZSTD_compressBound(from.size()));
  const size_t size = ZSTD_compressCCtx(context_.get(), block.data(), block.size(), from.data(),
                                        from.size(), level);
  if (ZSTD_isError(size)) fail_for_room();

  block.shrink_to(size);
  return block;
}

bool ZstandardDecoder::decode(std::span<const std::byte> block, void* to, size_t bytes) {
  if (!context_) context_ = {ZSTD_createDCtx(), ZSTD_freeDCtx};
  if (!context_) fail_for_room();

  return has_only_current_frames(block) &&
         ZSTD_decompressDCtx(context_.get(), to, bytes, block.data(), block.size()) == bytes;
}

}  // namespace tessera::io
