#include "opencl/device.hpp"

namespace tessera::opencl {
namespace {

// A CPU runs the items of a group one after the other, so sharing a row gains it little.
Geometry geometry_for(const DeviceFacts& facts) {
  const auto forced = host.forced(Setting::device_style);
  const bool is_cpu = forced
                          ? static_cast<DeviceStyle>(static_cast<int>(*forced)) == DeviceStyle::cpu
                          : (facts.type & CL_DEVICE_TYPE_CPU) != 0;
  if (is_cpu) return {.group = 64, .tile = 4096, .digit_bits = 5, .most_short = 1 << 16};

  const uint32_t group = facts.largest_group >= 256 ? 256 : 64;
  return {.group = group, .tile = 8 * group, .digit_bits = 4, .most_short = 8};
}

std::string options_for(const DeviceFacts& facts, const Geometry& geometry) {
  return "-cl-std=CL1.2 -w -DGROUP=" + std::to_string(geometry.group) +
         " -DTILE=" + std::to_string(geometry.tile) +
         " -DDIGIT_BITS=" + std::to_string(geometry.digit_bits) +
         " -DHAS_FP64=" + (facts.has_fp64 ? "1" : "0") +
         (facts.divides_exactly ? " -cl-fp32-correctly-rounded-divide-sqrt" : "");
}

cl_context new_context(cl_device_id device) {
  cl_int status = CL_SUCCESS;
  cl_context context = clCreateContext(nullptr, 1, &device, nullptr, nullptr, &status);
  check(status, "clCreateContext");
  return context;
}

cl_command_queue new_queue(cl_context context, cl_device_id device) {
  cl_int status = CL_SUCCESS;
  cl_command_queue queue = clCreateCommandQueue(context, device, 0, &status);
  check(status, "clCreateCommandQueue");
  return queue;
}

}  // namespace

Device::Device(DeviceFacts given)
    : facts(std::move(given)),
      geometry(geometry_for(facts)),
      context_(new_context(facts.id)),
      queue_(new_queue(context_, facts.id)),
      memory_(context_, facts),
      programs_(context_, facts, options_for(facts, geometry)) {}

Buffer Device::filled(size_t bytes, uint8_t byte) {
  Buffer made = allocate(bytes);

  // Drivers are quicker with a wide pattern, and every buffer's size is a multiple of this one's.
  std::array<uint8_t, 128> pattern;
  pattern.fill(byte);
  check(clEnqueueFillBuffer(queue_, made->handle, pattern.data(), pattern.size(), 0, made->bytes, 0,
                            nullptr, nullptr),
        "clEnqueueFillBuffer");
  return made;
}

Buffer Device::upload(const void* data, size_t bytes) {
  Buffer made = allocate(bytes);
  if (bytes == 0) return made;

  check(clEnqueueWriteBuffer(queue_, made->handle, CL_TRUE, 0, bytes, data, 0, nullptr, nullptr),
        "clEnqueueWriteBuffer");
  return made;
}

void Device::copy(const Buffer& to, size_t to_byte, const Buffer& from, size_t from_byte,
                  size_t bytes) {
  if (bytes == 0) return;
  check(clEnqueueCopyBuffer(queue_, from->handle, to->handle, from_byte, to_byte, bytes, 0, nullptr,
                            nullptr),
        "clEnqueueCopyBuffer");
}

Buffer Device::part_of(const Buffer& whole, size_t first_byte, size_t bytes) {
  Buffer part = allocate(bytes);
  copy(part, 0, whole, first_byte, bytes);
  return part;
}

void Device::read(void* data, const Buffer& from, size_t first_byte, size_t bytes) {
  if (bytes == 0) return;
  check(clEnqueueReadBuffer(queue_, from->handle, CL_TRUE, first_byte, bytes, data, 0, nullptr,
                            nullptr),
        "clEnqueueReadBuffer");
}

uint32_t Device::read_index(const Buffer& from, size_t position) {
  uint32_t index = 0;
  read(&index, from, position * sizeof index, sizeof index);
  return index;
}

void Device::wait() {
  check(clFinish(queue_), "clFinish");
}

void Device::wind_down() noexcept {
  clFinish(queue_);
  memory_.trim();
}

void Device::pass(cl_kernel kernel, cl_uint& position, uint32_t number) {
  check(clSetKernelArg(kernel, position++, sizeof number, &number), "clSetKernelArg");
}

void Device::pass(cl_kernel kernel, cl_uint& position, const Buffer& buffer) {
  cl_mem handle = buffer ? buffer->handle : nullptr;
  check(clSetKernelArg(kernel, position++, sizeof(cl_mem), static_cast<const void*>(&handle)),
        "clSetKernelArg");
}

void Device::launch(cl_kernel kernel, size_t n) {
  const size_t group = geometry.group;
  const size_t items = (n + group - 1) / group * group;
  check(clEnqueueNDRangeKernel(queue_, kernel, 1, nullptr, &items, &group, 0, nullptr, nullptr),
        "clEnqueueNDRangeKernel");

  host.count(Counter::device_kernels, 1);
  host.count(Counter::device_items, n);
}

}  // namespace tessera::opencl
