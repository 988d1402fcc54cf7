#pragma once

// Zstandard through its stable interface, which is all that a shared libzstd promises. That cannot
// be given an allocator, so a coder's tables come from the C library's.

#include <cstddef>
#include <memory>
#include <span>

#include "runtime/memory.hpp"

struct ZSTD_CCtx_s;
struct ZSTD_DCtx_s;

namespace tessera::io {

// Each makes its tables on first use, and keeps them for the next block.

class ZstandardEncoder {
 public:
  Bytes encode(std::span<const std::byte> from, int level);

 private:
  std::unique_ptr<ZSTD_CCtx_s, size_t (*)(ZSTD_CCtx_s*)> context_{nullptr, nullptr};
};

class ZstandardDecoder {
 public:
  // Says whether the block gave exactly that many bytes.
  bool decode(std::span<const std::byte> block, void* to, size_t bytes);

 private:
  std::unique_ptr<ZSTD_DCtx_s, size_t (*)(ZSTD_DCtx_s*)> context_{nullptr, nullptr};
};

}  // namespace tessera::io
