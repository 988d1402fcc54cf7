#include "opencl/spread.hpp"

#include <algorithm>
#include <future>

#include "opencl/stacking.hpp"

namespace tessera::opencl {
namespace {

// A matrix with fewer rows is not worth the copies of its operands.
constexpr Index fewest_split_rows = 32768;

size_t bytes_of(const Buffer& buffer) {
  return buffer ? buffer->bytes : 0;
}

Spread cut(const Block& whole) {
  const uint32_t nrows = whole.pattern->nrows;
  const size_t count = block_count(nrows);
  if (count == 1) return Spread({whole});

  std::vector<Block> blocks;
  for (size_t k = 0; k < count; ++k) {
    const Block part =
        rows_of(whole, first_row_of(k, count, nrows), first_row_of(k + 1, count, nrows));
    blocks.push_back(moved(part, *devices[k]));
  }
  return Spread(blocks);
}

Block gathered_on(const Spread& A, Device& device) {
  std::vector<Block> blocks(A.size());
  for (size_t k = 0; k < A.size(); ++k) blocks[k] = moved(A[k], device);
  return stacked(blocks);
}

}  // namespace

size_t block_count(Index nrows) {
  const auto forced = host.forced(Setting::split);
  const bool splits = forced ? *forced > 0 : nrows >= fewest_split_rows;
  return splits ? std::min<Index>(devices.size(), nrows) : 1;
}

uint32_t first_row_of(size_t block, size_t blocks, Index nrows) {
  return narrow(nrows * block / blocks);
}

// The futures wait for their threads even if this one throws.
void on_devices(size_t count, const std::function<void(size_t)>& work) {
  const auto hand_over = [&](size_t k) {
    work(k);
    devices[k]->flush();
  };

  std::vector<std::future<void>> others;
  for (size_t k = 1; k < count; ++k) others.push_back(std::async(std::launch::async, hand_over, k));

  hand_over(0);
  for (auto& other : others) other.get();
  host.count(Counter::device_splits, count > 1 ? 1 : 0);
}

size_t PatternForm::bytes() const {
  size_t sum = 0;
  for (const PatternPtr& block : blocks)
    sum += bytes_of(block->offsets) + bytes_of(block->columns) + bytes_of(block->flags);
  return sum;
}

size_t ValuesForm::bytes() const {
  size_t sum = 0;
  for (const Values& block : blocks) sum += bytes_of(block.data);
  return sum;
}

Spread::Spread(const std::vector<Block>& blocks) {
  const auto pattern = std::make_shared<PatternForm>();
  const auto values = std::make_shared<ValuesForm>();
  for (const Block& block : blocks) {
    pattern->blocks.push_back(block.pattern);
    values->blocks.push_back(block.values);
    values->positions.push_back(block.pattern->positions);
  }
  pattern_ = pattern;
  values_ = values;
}

Spread::Spread(size_t count, const std::function<Block(size_t)>& make) {
  const auto pattern = std::make_shared<PatternForm>();
  const auto values = std::make_shared<ValuesForm>();
  pattern->blocks.resize(count);
  values->blocks.resize(count);
  values->positions.resize(count);

  on_devices(count, [&](size_t k) {
    const Block block = make(k);
    pattern->blocks[k] = block.pattern;
    values->blocks[k] = block.values;
    values->positions[k] = block.pattern->positions;
  });
  pattern_ = pattern;
  values_ = values;
}

Spread::Spread(const device::Resident& A)
    : pattern_(std::static_pointer_cast<const PatternForm>(A.pattern)),
      values_(std::static_pointer_cast<const ValuesForm>(A.values)) {
  if (values_) return;

  if (!pattern_->no_values) {
    const auto made = std::make_shared<ValuesForm>();
    made->blocks.assign(size(), {none, *type_of<bool>(), true});
    pattern_->no_values = made;
  }
  values_ = pattern_->no_values;
}

device::Resident Spread::resident(const Type* type) const {
  return {pattern_, values_, type, {nrows(), ncols()}, positions()};
}

Block Spread::operator[](size_t k) const {
  return {pattern_->blocks[k], values_->blocks[k]};
}

uint32_t Spread::nrows() const {
  uint32_t sum = 0;
  for (const PatternPtr& block : pattern_->blocks) sum += block->nrows;
  return sum;
}

uint64_t Spread::positions() const {
  uint64_t sum = 0;
  for (const PatternPtr& block : pattern_->blocks) sum += block->positions;
  return sum;
}

Spread Spread::remembered(const std::string& name, const std::function<Spread()>& derive) const {
  if (values_->pattern.lock() != pattern_) {
    values_->derived.clear();
    values_->pattern = pattern_;
  }

  const auto found = values_->derived.find(name);
  if (found != values_->derived.end()) return found->second;
  return values_->derived.emplace(name, derive()).first->second;
}

Spread Spread::transposed() const {
  const auto derive = [&] {
    host.count(Counter::device_transposes, nrows() > 1 && ncols() > 1 ? 1 : 0);
    return cut(opencl::transposed(gathered_on(*this, *devices[0])));
  };
  return remembered("transposed", derive).recut();
}

Block Spread::whole_on(size_t device) const {
  if (size() == 1 && device == 0) return (*this)[0];

  const auto derive = [&] { return Spread({gathered_on(*this, *devices[device])}); };
  return remembered("whole on " + std::to_string(device), derive)[0];
}

Spread Spread::compressed() const {
  if (std::ranges::none_of(pattern_->blocks, &Pattern::is_dense)) return *this;

  return remembered("compressed", [&] {
    std::vector<Block> blocks(size());
    for (size_t k = 0; k < size(); ++k) blocks[k] = opencl::compressed((*this)[k]);
    return Spread(blocks);
  });
}

Spread Spread::widened() const {
  if (size() == 1) return *this;

  return remembered("widened", [&] {
    std::vector<Block> blocks(size());
    for (size_t k = 0; k < size(); ++k) blocks[k] = padded((*this)[k], first_row(k), nrows());
    return Spread(blocks);
  });
}

Spread Spread::recut() const {
  return size() == block_count(nrows()) ? *this : cut(gathered_on(*this, *devices[0]));
}

}  // namespace tessera::opencl
