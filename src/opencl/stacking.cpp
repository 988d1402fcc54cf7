#include "opencl/stacking.hpp"

#include <algorithm>

namespace tessera::opencl {
namespace {

constexpr size_t index_size = sizeof(uint32_t);

Values part_of(Device& device, const Values& values, uint64_t first, uint64_t count) {
  if (values.is_iso) return values;
  return {device.part_of(values.data, first * values.size(), count * values.size()), values.type};
}

bool have_one_value(const std::vector<Block>& blocks) {
  const auto value_of = [](const Block& block) {
    std::vector<std::byte> bytes(block.values.size());
    block.device().read(bytes.data(), block.values.data, 0, bytes.size());
    return bytes;
  };
  return std::ranges::all_of(blocks, &Values::is_iso, &Block::values) &&
         std::ranges::all_of(
             blocks, [&](const Block& each) { return value_of(each) == value_of(blocks[0]); });
}

Values stacked_values(const std::vector<Block>& blocks, uint64_t positions) {
  if (!blocks[0].values.data || have_one_value(blocks)) return blocks[0].values;

  Device& device = blocks[0].device();
  const Values all = new_values(device, blocks[0].values.type, positions);
  size_t start = 0;
  for (const auto& [pattern, values] : blocks) {
    const Values each = values.is_iso ? expanded(device, values, pattern->size()) : values;
    device.copy(all.data, start, each.data, 0, each.bytes(pattern->positions));
    start += each.bytes(pattern->positions);
  }
  return all;
}

Buffer stacked_flags(const std::vector<Block>& blocks, uint64_t positions) {
  if (std::ranges::all_of(blocks, &Pattern::is_full, &Block::pattern)) return none;

  Device& device = blocks[0].device();
  Buffer flags = device.filled(narrow(positions), 1);
  size_t start = 0;
  for (const auto& [pattern, values] : blocks) {
    if (pattern->flags) device.copy(flags, start, pattern->flags, 0, pattern->positions);
    start += pattern->positions;
  }
  return flags;
}

}  // namespace

Block rows_of(const Block& A, uint32_t first, uint32_t end) {
  Device& device = A.device();
  const Pattern& whole = *A.pattern;
  const uint32_t nrows = end - first;

  if (whole.is_dense()) {
    const uint64_t start = uint64_t{first} * whole.ncols;
    const uint64_t count = uint64_t{nrows} * whole.ncols;
    const Buffer flags = whole.flags ? device.part_of(whole.flags, start, count) : none;
    return {dense_pattern(device, nrows, whole.ncols, flags),
            part_of(device, A.values, start, count)};
  }

  const uint32_t start = device.read_index(whole.offsets, first);
  const uint32_t count = device.read_index(whole.offsets, end) - start;
  const Buffer offsets = device.indices(nrows + 1);
  device.run("shift", nrows + 1, offsets, 0, whole.offsets, first, 0 - start, 0, 0);

  const Buffer columns = device.part_of(whole.columns, start * index_size, count * index_size);
  return {shared({device, nrows, whole.ncols, count, offsets, columns}),
          part_of(device, A.values, start, count)};
}

Block stacked(const std::vector<Block>& given) {
  if (given.size() == 1) return given[0];

  const bool is_dense = std::ranges::all_of(given, &Pattern::is_dense, &Block::pattern);
  std::vector<Block> blocks;
  uint32_t nrows = 0;
  uint64_t positions = 0;
  for (const Block& block : given) {
    blocks.push_back(is_dense ? block : compressed(block));
    nrows += block.pattern->nrows;
    positions += blocks.back().pattern->positions;
  }

  Device& device = blocks[0].device();
  const uint32_t ncols = blocks[0].pattern->ncols;
  const Values values = stacked_values(blocks, positions);
  if (is_dense)
    return {dense_pattern(device, nrows, ncols, stacked_flags(blocks, positions)), values};

  const Buffer offsets = device.indices(nrows + 1);
  const Buffer columns = device.indices(narrow(positions));
  uint32_t row = 0;
  uint32_t start = 0;
  for (const Block& block : blocks) {
    const Pattern& part = *block.pattern;
    device.run("shift", part.nrows + 1, offsets, row, part.offsets, 0, start, 0, 0);
    device.copy(columns, start * index_size, part.columns, 0, part.positions * index_size);
    row += part.nrows;
    start += part.size();
  }
  return {shared({device, nrows, ncols, positions, offsets, columns}), values};
}

Block padded(const Block& A, uint32_t first, uint32_t nrows) {
  Device& device = A.device();
  const Pattern& part = *A.pattern;
  const uint32_t end = first + part.nrows;

  const Buffer offsets = device.filled((nrows + 1) * index_size, 0);
  device.run("shift", part.nrows, offsets, first, part.offsets, 0, 0, 0, 0);
  device.run("shift", nrows + 1 - end, offsets, end, none, 0, part.size(), 0, 0);
  return {shared({device, nrows, part.ncols, part.positions, offsets, part.columns}), A.values};
}

Block moved(const Block& A, Device& to) {
  Device& from = A.device();
  if (&from == &to) return A;

  const auto carry = [&](const Buffer& buffer, size_t bytes) {
    if (!buffer) return none;
    std::vector<std::byte> staged(bytes);
    from.read(staged.data(), buffer, 0, bytes);
    return to.upload(staged.data(), bytes);
  };

  const auto& [pattern, values] = A;
  const Buffer offsets = carry(pattern->offsets, (pattern->nrows + 1) * index_size);
  const Buffer columns = carry(pattern->columns, pattern->positions * index_size);
  const Buffer flags = carry(pattern->flags, pattern->positions);
  return {shared({to, pattern->nrows, pattern->ncols, pattern->positions, offsets, columns, flags}),
          {carry(values.data, values.bytes(pattern->positions)), values.type, values.is_iso}};
}

}  // namespace tessera::opencl
