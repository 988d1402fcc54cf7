#pragma once

// A matrix, or some of its rows, on one device.

#include "opencl/arrays.hpp"

namespace tessera::opencl {

// The tasks that are too long for one work-item.
struct Bins {
  Buffer medium = {};
  Buffer longest = {};
  uint32_t medium_count = 0;
  uint32_t longest_count = 0;
};

// It is compressed if it has offsets, and else a bitmap if it has flags, and else full.
struct Pattern {
  Device& device;
  uint32_t nrows;
  uint32_t ncols;
  uint64_t positions;
  Buffer offsets = {};
  Buffer columns = {};
  Buffer flags = {};

  // What has been learned or built so far.
  mutable std::optional<uint32_t> flag_count = {};
  mutable Buffer row_list = {};
  mutable std::optional<Bins> bins = {};

  bool is_dense() const { return !offsets; }
  bool is_full() const { return !offsets && !flags; }
  uint64_t places() const { return uint64_t{nrows} * ncols; }
  uint64_t entries() const;

  // Throws for a full one that is too large to be walked.
  uint32_t size() const { return narrow(positions); }

  // The row of each entry, if it is compressed and has several.
  const Buffer& rows() const;

  // As the kernels' DOMAIN and PATTERN.
  std::tuple<Buffer, Buffer, uint32_t> domain() const { return {rows(), columns, ncols}; }
  std::tuple<Buffer, Buffer, Buffer, uint32_t> lookup() const {
    return {offsets, columns, flags, ncols};
  }
};

using PatternPtr = std::shared_ptr<const Pattern>;

inline PatternPtr shared(Pattern pattern) {
  return std::make_shared<const Pattern>(std::move(pattern));
}

// Those at a bitmap's empty places are arbitrary.
struct Values {
  Buffer data;
  Type type;
  bool is_iso = false;

  uint32_t step() const { return is_iso ? 0 : 1; }
  uint32_t size() const { return narrow(type.size); }
  size_t bytes(uint64_t positions) const { return (is_iso ? 1 : positions) * type.size; }
};

struct Block {
  // As an aggregate, it would leak its pattern under GCC 11 if making its values threw.
  Block() = default;
  Block(PatternPtr its_pattern, Values its_values)
      : pattern(std::move(its_pattern)), values(std::move(its_values)) {}

  PatternPtr pattern;
  Values values;

  Device& device() const { return pattern->device; }
};

// Full if the flags are null.
PatternPtr dense_pattern(Device& device, uint32_t nrows, uint32_t ncols, Buffer flags = {});

// From the entries' rows, which ascend and are null if there is only one.
PatternPtr listed_pattern(Device& device, uint32_t nrows, uint32_t ncols, const Buffer& rows,
                          Buffer columns, uint32_t count);

Block empty_block(Device& device, uint32_t nrows, uint32_t ncols, const Type& type);

Values new_values(Device& device, const Type& type, uint64_t count);
Values iso_values(Device& device, const Type& type, const void* value);

Values cast(const Block& A, const Type& type);

// to[targets[k]] = from[sources[k]], as the kernel `move` does.
void move_values(Device& device, const Values& to, const Buffer& targets, const Values& from,
                 const Buffer& sources, uint32_t count, const Buffer& wanted = none);

// A copy with a value for each of so many positions, even if they are iso.
Values expanded(Device& device, const Values& values, uint32_t count);

// The entries whose flags are set. Of a bitmap, no other flag may be.
Block filtered(const Block& A, const Buffer& flags);

Block compressed(const Block& A);
Block dense(const Block& A);
Block transposed(const Block& A);

}  // namespace tessera::opencl
