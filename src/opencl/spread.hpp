#pragma once

// A matrix in blocks of rows, one on each device. The cut depends on the number of rows alone, so
// the blocks of an operation's matrices match. A vector, and any matrix of few rows, is on the
// first device.

#include <functional>
#include <map>

#include "opencl/block.hpp"

namespace tessera::opencl {

// Set once, when they are opened.
inline std::vector<Device*>& devices = *new std::vector<Device*>;

size_t block_count(Index nrows);
uint32_t first_row_of(size_t block, size_t blocks, Index nrows);

// Runs work(k) for each of the first devices, side by side.
void on_devices(size_t count, const std::function<void(size_t)>& work);

struct ValuesForm;

struct PatternForm : DeviceForm {
  size_t bytes() const override;

  std::vector<PatternPtr> blocks;

  // For those who read no values, so that they too find what was derived.
  mutable std::shared_ptr<const ValuesForm> no_values;
};

class Spread {
 public:
  Spread(std::shared_ptr<const PatternForm> pattern, std::shared_ptr<const ValuesForm> values)
      : pattern_(std::move(pattern)), values_(std::move(values)) {}
  explicit Spread(const std::vector<Block>& blocks);

  // Makes each block on its device. Nothing is allocated after that, so the last step may
  // overwrite.
  Spread(size_t count, const std::function<Block(size_t)>& make);

  // Without its values if they are null.
  explicit Spread(const device::Resident& A);

  device::Resident resident(const Type* type) const;

  size_t size() const { return pattern_->blocks.size(); }
  Block operator[](size_t k) const;
  uint32_t nrows() const;
  uint32_t ncols() const { return pattern_->blocks[0]->ncols; }
  uint32_t first_row(size_t k) const { return first_row_of(k, size(), nrows()); }
  uint64_t positions() const;

  // These are kept with the values, for the next operation.
  Spread transposed() const;
  Block whole_on(size_t device) const;
  Spread compressed() const;

  // Each block with empty rows in place of the others'. They must be compressed.
  Spread widened() const;

  // As the settings now say.
  Spread recut() const;

 private:
  Spread remembered(const std::string& name, const std::function<Spread()>& derive) const;

  std::shared_ptr<const PatternForm> pattern_;
  std::shared_ptr<const ValuesForm> values_;
};

struct ValuesForm : DeviceForm {
  size_t bytes() const override;

  std::vector<Values> blocks;
  std::vector<uint64_t> positions;

  // What was derived from them and from that pattern.
  mutable std::weak_ptr<const PatternForm> pattern;
  mutable std::map<std::string, Spread> derived;
};

}  // namespace tessera::opencl
