#include "io/text/gzip.hpp"

#include <libdeflate.h>

#include <algorithm>

#include "runtime/error.hpp"

namespace tessera::io {
namespace {

constexpr int compression_level = 4;

// The size that a file claims is believed up to so many times its own.
constexpr size_t likely_ratio = 16;

template <class Coder>
auto owned(Coder* coder, void (*free)(Coder*)) {
  if (coder == nullptr) fail(GrB_OUT_OF_MEMORY, "out of memory: no room for gzip's tables");
  return std::unique_ptr<Coder, void (*)(Coder*)>(coder, free);
}

// The last four bytes, which are the last member's size if the file is whole.
size_t claimed_size(std::string_view packed) {
  size_t size = 0;
  for (size_t k = 1; k <= std::min<size_t>(4, packed.size()); ++k)
    size = size << 8 | static_cast<uint8_t>(packed[packed.size() - k]);
  return size;
}

}  // namespace

Content gunzip(const char* name, std::string_view packed) {
  const auto decoder = owned(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  Content plain;
  plain.reserve(std::clamp(claimed_size(packed), packed.size(), likely_ratio * packed.size()));

  // Some programs pad a file with zeros.
  while (packed.find_first_not_of('\0') != std::string_view::npos) {
    size_t used = 0;
    size_t added = 0;
    const auto result = libdeflate_gzip_decompress_ex(decoder.get(), packed.data(), packed.size(),
                                                      plain.end(), plain.room(), &used, &added);
    if (result == LIBDEFLATE_INSUFFICIENT_SPACE) {
      plain.reserve(plain.size + 2 * plain.room());
    } else if (result == LIBDEFLATE_SUCCESS) {
      packed.remove_prefix(used);
      plain.size += added;
    } else {
      reject_file(name, "the gzip data is truncated or corrupt");
    }
  }
  return plain;
}

Content gzip(std::string_view plain) {
  const auto encoder =
      owned(libdeflate_alloc_compressor(compression_level), libdeflate_free_compressor);
  Content packed(libdeflate_gzip_compress_bound(encoder.get(), plain.size()));
  packed.size = libdeflate_gzip_compress(encoder.get(), plain.data(), plain.size(), packed.end(),
                                         packed.room());
  return packed;
}

}  // namespace tessera::io
