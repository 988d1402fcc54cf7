// What the library sees of this module.

#include <algorithm>
#include <mutex>

#include "opencl/jobs.hpp"

namespace tessera::opencl {
namespace {

using device::ArraysIn;
using device::ArraysOut;
using device::FormPtr;
using device::Job;
using device::Resident;

constexpr size_t index_size = sizeof(uint32_t);

const std::byte* bytes_from(const void* data, size_t first) {
  return static_cast<const std::byte*>(data) + first;
}

PatternPtr upload_rows(Device& device, const ArraysIn& arrays, uint32_t first, uint32_t end) {
  const uint32_t nrows = end - first;
  const uint32_t ncols = narrow(arrays.shape.ncols);
  if (arrays.offsets == nullptr) {
    if (arrays.flags == nullptr) return dense_pattern(device, nrows, ncols);
    const std::byte* flags = bytes_from(arrays.flags, size_t{first} * ncols);
    return dense_pattern(device, nrows, ncols, device.upload(flags, size_t{nrows} * ncols));
  }

  const uint32_t start = arrays.offsets[first];
  const uint32_t count = arrays.offsets[end] - start;
  const Buffer offsets = device.upload(arrays.offsets + first, (nrows + 1) * index_size);
  if (start > 0) device.run("shift", nrows + 1, offsets, 0, offsets, 0, 0 - start, 0, 0);
  const Buffer columns = device.upload(arrays.columns + start, count * index_size);
  return shared({device, nrows, ncols, count, offsets, columns});
}

// One thread at a time hands the devices work, and does not wait for them to finish it.
class Backend final : public device::Backend {
 public:
  void check(const Job& job, const std::vector<const Type*>& types) override {
    check_job(job, types);
  }

  FormPtr upload_pattern(const ArraysIn& arrays) override {
    const std::lock_guard guard(lock_);
    const Index nrows = arrays.shape.nrows;
    const size_t count = block_count(nrows);

    const auto form = std::make_shared<PatternForm>();
    for (size_t k = 0; k < count; ++k) {
      form->blocks.push_back(upload_rows(*devices[k], arrays, first_row_of(k, count, nrows),
                                         first_row_of(k + 1, count, nrows)));
    }
    return form;
  }

  FormPtr upload_values(const ArraysIn& arrays, const Type* type,
                        const DeviceForm& pattern) override {
    const std::lock_guard guard(lock_);
    const auto form = std::make_shared<ValuesForm>();
    size_t start = 0;
    for (const PatternPtr& block : static_cast<const PatternForm&>(pattern).blocks) {
      Values values{none, *type, arrays.is_iso};
      const size_t bytes = values.bytes(block->positions);
      values.data = block->device.upload(bytes_from(arrays.values, start), bytes);
      if (!arrays.is_iso) start += bytes;

      form->blocks.push_back(values);
      form->positions.push_back(block->positions);
    }
    return form;
  }

  bool fit(const DeviceForm& pattern, const DeviceForm& values) override {
    return std::ranges::equal(static_cast<const PatternForm&>(pattern).blocks,
                              static_cast<const ValuesForm&>(values).positions, {},
                              &Pattern::positions);
  }

  Resident run(const Job& job) override {
    const std::lock_guard guard(lock_);
    return run_job(job).resident(job.type);
  }

  bool sum(const Job& job, void* total) override {
    const std::lock_guard guard(lock_);
    return run_sum(job, total);
  }

  Index entries(const Resident& A) override {
    const std::lock_guard guard(lock_);
    const Spread blocks(A);
    Index sum = 0;
    for (size_t k = 0; k < blocks.size(); ++k) sum += blocks[k].pattern->entries();
    return sum;
  }

  std::vector<device::BlockFacts> blocks(const Resident& A) override {
    const Spread blocks(A);
    std::vector<device::BlockFacts> facts;
    for (size_t k = 0; k < blocks.size(); ++k) {
      const auto [pattern, values] = blocks[k];
      facts.push_back({{pattern->nrows, pattern->ncols},
                       pattern->positions,
                       !pattern->is_dense(),
                       pattern->flags != nullptr,
                       values.is_iso});
    }
    return facts;
  }

  void download(const Resident& A, size_t block, const ArraysOut& arrays) override {
    const std::lock_guard guard(lock_);
    const auto [pattern, values] = Spread(A)[block];
    const auto read = [&device = pattern->device](void* to, const Buffer& from, size_t bytes) {
      if (from) device.read(to, from, 0, bytes);
    };

    read(arrays.offsets, pattern->offsets, (pattern->nrows + 1) * index_size);
    read(arrays.columns, pattern->columns, pattern->positions * index_size);
    read(arrays.flags, pattern->flags, pattern->positions);
    read(arrays.values, values.data, values.bytes(pattern->positions));
  }

  void wait() override {
    const std::lock_guard guard(lock_);
    for (Device* device : devices) device->wait();
  }

  void wind_down() noexcept override {
    for (Device* device : devices) device->wind_down();
  }

 private:
  std::mutex lock_;
};

std::vector<std::string> describe_devices() {
  std::vector<std::string> lines;
  for (const DeviceFacts& facts : all_devices()) lines.push_back(facts.description());
  return lines;
}

device::Backend& open(const device::Host& given, std::optional<size_t> number) {
  host = given;
  std::vector<Device*> opened;
  for (const DeviceFacts& facts : chosen_devices(number)) {
    opened.push_back(new Device(facts));
    host.explain("device: using %s", facts.description().c_str());
  }

  devices = opened;
  return *new Backend;
}

}  // namespace
}  // namespace tessera::opencl

extern "C" [[gnu::visibility("default")]] const tessera::device::Module tessera_device_module = {
    tessera::device::interface_version, tessera::opencl::describe_devices, tessera::opencl::open};
