#include "support/blob_maker.hpp"

#include <lz4.h>
#include <lz4hc.h>
#include <zstd.h>

namespace support {
namespace {

std::string index_bytes(const std::vector<uint64_t>& items, bool narrow) {
  std::string bytes;
  for (const uint64_t item : items) {
    bytes += narrow ? bytes_of(static_cast<uint32_t>(item)) : bytes_of(item);
  }
  return bytes;
}

std::string compress(const std::string& block, int method) {
  if (method == raw) return block;

  const int size = static_cast<int>(block.size());
  const int room = 2 * size + 100;
  std::string packed(room, '\0');
  if (method == lz4) {
    packed.resize(LZ4_compress_default(block.data(), packed.data(), size, room));
  } else if (method == lz4_high) {
    packed.resize(LZ4_compress_HC(block.data(), packed.data(), size, room, method % 1000));
  } else {
    packed.resize(ZSTD_compress(packed.data(), room, block.data(), size, method % 1000));
  }
  return packed;
}

struct Packed {
  std::string sizes;
  std::string methods;
  std::string ends;
  std::string blocks;

  void add(const std::string& array, const BlobRecipe& recipe) {
    const int count = array.empty() ? 0 : recipe.blocks;
    sizes += bytes_of<uint64_t>(array.size());
    methods += bytes_of(count) + bytes_of(count > 0 ? recipe.method : raw);

    const auto start = [&](int t) {
      return static_cast<size_t>(t * static_cast<double>(array.size()) / count);
    };
    const size_t first = blocks.size();
    for (int t = 0; t < count; ++t) {
      blocks += compress(array.substr(start(t), start(t + 1) - start(t)), recipe.method);
      ends += bytes_of<uint64_t>(blocks.size() - first);
    }
  }
};

}  // namespace

BlobRecipe example_in_layout(uint32_t layout) {
  BlobRecipe recipe{.control = layout, .layout = layout};
  if (layout == 1) {
    recipe.stored_lines = 2;
    recipe.offsets = {0, 2, 3};
    recipe.names = {0, 2};
  } else if (layout >= 4) {
    const int16_t values[] = {0, 5, 0, 6, 0, 0, 0, 0, 7, 0, 0, 0};
    recipe.nonempty_lines = 3;
    recipe.offsets = recipe.indices = {};
    recipe.values = bytes_of(values);
    if (layout == 4) recipe.flags = {0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0};
    if (layout == 8) recipe.entries = 0;
  }
  return recipe;
}

std::string make_blob(const BlobRecipe& recipe) {
  Packed packed;
  packed.add(index_bytes(recipe.offsets, recipe.narrow & 0x1000), recipe);
  packed.add(index_bytes(recipe.names, recipe.narrow & 0x100), recipe);
  packed.add(recipe.flags, recipe);
  packed.add(index_bytes(recipe.indices, recipe.narrow & 0x10), recipe);
  packed.add(recipe.values, recipe);

  std::string blob = bytes_of<uint64_t>(0);
  blob += bytes_of(recipe.type | recipe.narrow) + bytes_of(recipe.version);
  blob += index_bytes({recipe.line_length, recipe.lines, recipe.stored_lines, recipe.nonempty_lines,
                       recipe.entries, recipe.value_size},
                      false);
  blob += packed.sizes + bytes_of(0.0625F) + bytes_of(0.4F) + bytes_of(recipe.control);
  blob += bytes_of<uint32_t>(4 * recipe.layout + 2 * recipe.iso + recipe.by_column);
  blob += packed.methods;

  if (recipe.type == 14) blob += (recipe.c_name + std::string(128, '\0')).substr(0, 128);
  blob += packed.ends + packed.blocks;
  if (recipe.version >= 8'001'000) blob += recipe.name + '\0' + recipe.type_name + '\0';
  return with_field<uint64_t>(blob, 0, blob.size());
}

}  // namespace support
