#pragma once

// Finding the parts of an untrusted blob, and decompressing its arrays.

#include <span>
#include <string_view>

#include "io/common/blob_header.hpp"
#include "io/common/lines.hpp"

namespace tessera::io {

using ByteSpan = std::span<const std::byte>;

// The bytes of an array that one of its blocks holds. Every writer rounds in this way.
Range block_range(uint64_t bytes, Index block, Index blocks);

// One array, as blocks that are compressed separately.
struct StoredArray {
  const char* name = nullptr;
  uint64_t bytes = 0;  // once decompressed
  int32_t method = method_raw;
  GivenIndices block_ends = {};
  ByteSpan stored;

  // Fills `bytes` bytes. Fails with GrB_INVALID_OBJECT if a block is corrupt.
  void unpack(void* to) const;

  // The array where it lies if it is raw, and otherwise unpacked into `room`.
  const void* view(Bytes& room) const;
};

// They all lie within the blob, and no array claims more bytes than its blocks could give.
struct BlobParts {
  BlobHeader header;
  std::string_view c_name;
  PerArray<StoredArray> arrays;
  const char* name = "";
  const char* type_name = "";
};

// Allocates nothing. Fails with GrB_INVALID_OBJECT.
BlobParts find_parts(ByteSpan blob);

}  // namespace tessera::io
