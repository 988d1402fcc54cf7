#include "opencl/block.hpp"

namespace tessera::opencl {
namespace {

Values gathered(Device& device, const Values& from, const Buffer& sources, uint32_t count) {
  if (from.is_iso) return from;
  return {gathered(device, from.data, sources, count, from.type.size), from.type};
}

Block dense_transposed(const Block& A) {
  const Pattern& pattern = *A.pattern;
  Device& device = A.device();
  const bool keeps_order = pattern.nrows == 1 || pattern.ncols == 1;
  if (keeps_order || (pattern.is_full() && A.values.is_iso))
    return {dense_pattern(device, pattern.ncols, pattern.nrows, pattern.flags), A.values};

  const uint32_t n = pattern.size();
  const Buffer sources = device.indices(n);
  device.run("mirror_places", n, sources, pattern.nrows, pattern.ncols);
  const Buffer flags = gathered(device, pattern.flags, sources, n, 1);
  return {dense_pattern(device, pattern.ncols, pattern.nrows, flags),
          gathered(device, A.values, sources, n)};
}

void require_few_rows(uint32_t nrows, uint64_t entries) {
  if (!device::is_in_proportion(nrows, entries)) refuse("a matrix has far more rows than entries");
}

}  // namespace

uint64_t Pattern::entries() const {
  if (!flags) return positions;
  if (!flag_count) flag_count = count_flags(device, flags, size());
  return *flag_count;
}

const Buffer& Pattern::rows() const {
  if (offsets && nrows > 1 && !row_list) {
    const Buffer made = device.indices(positions);
    device.run("runs_of", positions, made, offsets, nrows);
    row_list = made;
  }
  return row_list;
}

PatternPtr dense_pattern(Device& device, uint32_t nrows, uint32_t ncols, Buffer flags) {
  return shared({device, nrows, ncols, uint64_t{nrows} * ncols, {}, {}, std::move(flags)});
}

PatternPtr listed_pattern(Device& device, uint32_t nrows, uint32_t ncols, const Buffer& rows,
                          Buffer columns, uint32_t count) {
  const Buffer offsets = rows ? device.indices(nrows + 1) : sequence(device, 2, count);
  if (rows) device.run("offsets_of", nrows + 1, offsets, rows, count);
  return shared(
      {device, nrows, ncols, count, offsets, std::move(columns), {}, {}, nrows > 1 ? rows : none});
}

Block empty_block(Device& device, uint32_t nrows, uint32_t ncols, const Type& type) {
  require_few_rows(nrows, 0);
  const Buffer offsets = device.filled((size_t{nrows} + 1) * sizeof(uint32_t), 0);
  const Buffer columns = device.indices(0);
  return {shared({device, nrows, ncols, 0, offsets, columns}), new_values(device, type, 0)};
}

Values new_values(Device& device, const Type& type, uint64_t count) {
  return {device.allocate(narrow(count) * type.size), type};
}

Values iso_values(Device& device, const Type& type, const void* value) {
  return {device.upload(value, type.size), type, true};
}

Values cast(const Block& A, const Type& type) {
  const Values& from = A.values;
  if (from.type.code == type.code) return from;

  const uint32_t count = from.is_iso ? 1 : A.pattern->size();
  Values to = new_values(A.device(), type, count);
  to.is_iso = from.is_iso;
  A.device().run("cast", count, to.data, static_cast<uint32_t>(type.code), from.data,
                 static_cast<uint32_t>(from.type.code));
  return to;
}

void move_values(Device& device, const Values& to, const Buffer& targets, const Values& from,
                 const Buffer& sources, uint32_t count, const Buffer& wanted) {
  device.run("move", count, to.data, targets, from.data, sources, from.step() * from.size(),
             from.size(), wanted);
}

Values expanded(Device& device, const Values& values, uint32_t count) {
  Values each = new_values(device, values.type, count);
  move_values(device, each, none, values, none, count);
  return each;
}

Block filtered(const Block& A, const Buffer& flags) {
  const Pattern& pattern = *A.pattern;
  Device& device = A.device();
  if (pattern.is_dense())
    return {dense_pattern(device, pattern.nrows, pattern.ncols, flags), A.values};

  const Selection kept(device, flags, pattern.size());
  if (kept.count == pattern.positions) return A;

  const Buffer offsets = gathered(device, kept.ranks, pattern.offsets, pattern.nrows + 1);
  const Buffer columns = gathered(device, pattern.columns, kept.list, kept.count);
  return {shared({device, pattern.nrows, pattern.ncols, kept.count, offsets, columns}),
          gathered(device, A.values, kept.list, kept.count)};
}

Block compressed(const Block& A) {
  const Pattern& pattern = *A.pattern;
  if (!pattern.is_dense()) return A;

  Device& device = A.device();
  const uint32_t lines = pattern.nrows + 1;
  if (pattern.is_full()) {
    const Buffer columns = device.indices(pattern.size());
    device.run("columns_of", pattern.size(), columns, none, pattern.ncols);
    return {shared({device, pattern.nrows, pattern.ncols, pattern.positions,
                    sequence(device, lines, pattern.ncols), columns}),
            A.values};
  }

  const Selection kept(device, pattern.flags, pattern.size());
  const Buffer columns = device.indices(kept.count);
  device.run("columns_of", kept.count, columns, kept.list, pattern.ncols);
  const Buffer offsets =
      gathered(device, kept.ranks, sequence(device, lines, pattern.ncols), lines);
  return {shared({device, pattern.nrows, pattern.ncols, kept.count, offsets, columns}),
          gathered(device, A.values, kept.list, kept.count)};
}

Block dense(const Block& A) {
  const Pattern& pattern = *A.pattern;
  if (pattern.is_dense()) return A;

  Device& device = A.device();
  const uint32_t n = pattern.size();
  const Buffer flags = device.filled(narrow(pattern.places()), 0);
  const Buffer places = device.indices(n);
  device.run("places_of", n, places, pattern.domain());
  device.run("set_flags", n, flags, places, none, 1);

  Block result{dense_pattern(device, pattern.nrows, pattern.ncols, flags), A.values};
  if (A.values.is_iso) return result;

  result.values = new_values(device, A.values.type, pattern.places());
  move_values(device, result.values, places, A.values, none, n);
  return result;
}

Block transposed(const Block& A) {
  const Pattern& pattern = *A.pattern;
  if (pattern.is_dense()) return dense_transposed(A);
  require_few_rows(pattern.ncols, pattern.positions + pattern.nrows);

  Device& device = A.device();
  const uint32_t n = pattern.size();
  const auto [rows, sources] = sorted(device, {pattern.columns, none}, n, pattern.ncols);
  const Buffer columns = pattern.nrows == 1 ? device.filled(size_t{n} * sizeof(uint32_t), 0)
                                            : gathered(device, pattern.rows(), sources, n);
  return {listed_pattern(device, pattern.ncols, pattern.nrows, rows, columns, n),
          gathered(device, A.values, sources, n)};
}

}  // namespace tessera::opencl
