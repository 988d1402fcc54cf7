// Writes blobs as other libraries do, from docs/formats.md alone. It checks nothing, so that it can
// write bad ones too.

#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

namespace support {

inline constexpr int raw = -1;
inline constexpr int lz4 = 1000;
inline constexpr int lz4_high = 2009;
inline constexpr int zstandard = 3001;

// The defaults are an INT16 matrix of three rows and four columns:
//
//   .  5  .  6
//   .  .  .  .
//   7  .  .  .
struct BlobRecipe {
  uint32_t type = 4;
  int32_t version = 10'004'000;
  uint64_t line_length = 4;
  uint64_t lines = 3;
  uint64_t stored_lines = 3;
  uint64_t nonempty_lines = 2;
  uint64_t entries = 3;
  uint64_t value_size = 2;
  uint32_t control = 2;
  uint32_t layout = 2;
  bool iso = false;
  bool by_column = false;

  std::vector<uint64_t> offsets = {0, 2, 2, 3};
  std::vector<uint64_t> names = {};
  std::string flags = {};
  std::vector<uint64_t> indices = {1, 3, 0};
  std::string values = {5, 0, 6, 0, 7, 0};

  std::string c_name = {};
  std::string name = {};
  std::string type_name = "GrB_INT16";

  uint32_t narrow = 0;  // the bits of the 32-bit arrays, out of all_narrow
  int method = raw;
  int blocks = 1;
};

inline constexpr uint32_t all_narrow = 0x1110;

// The same matrix in another layout. If that is full, it has zeros in the gaps.
BlobRecipe example_in_layout(uint32_t layout);

std::string make_blob(const BlobRecipe& recipe);

template <class T>
std::string bytes_of(const T& item) {
  return {reinterpret_cast<const char*>(&item), sizeof item};
}

template <class T>
std::string with_field(std::string blob, size_t offset, T item) {
  return blob.replace(offset, sizeof item, bytes_of(item));
}

}  // namespace support
