#pragma once

#include <tuple>

#include "opencl/memory.hpp"
#include "opencl/programs.hpp"

namespace tessera::opencl {

// How work is cut up for a kind of device.
struct Geometry {
  uint32_t group;       // work-items
  uint32_t tile;        // the items that a group scans or sorts
  uint32_t digit_bits;  // of a pass of the sort
  uint32_t most_short;  // the terms that one work-item sums alone
};

// One device and its queue, whose commands run in order. One thread at a time may use it. It lasts
// as long as the process, since a driver may be gone before the static objects are.
class Device {
 public:
  explicit Device(DeviceFacts given);
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  Buffer allocate(size_t bytes) { return memory_.allocate(bytes); }
  Buffer indices(size_t count) { return allocate(count * sizeof(uint32_t)); }
  Buffer filled(size_t bytes, uint8_t byte);
  Buffer upload(const void* data, size_t bytes);

  void copy(const Buffer& to, size_t to_byte, const Buffer& from, size_t from_byte, size_t bytes);
  Buffer part_of(const Buffer& whole, size_t first_byte, size_t bytes);

  // A driver may hold commands back until this is called.
  void flush() noexcept { clFlush(queue_); }

  // These wait for the device.
  void read(void* data, const Buffer& from, size_t first_byte, size_t bytes);
  uint32_t read_index(const Buffer& from, size_t position);
  void wait();

  // It also frees the spare buffers. Any thread may call it.
  void wind_down() noexcept;

  cl_kernel kernel(Source source, const std::string& special, const char* name) {
    return programs_.kernel(source, special, name);
  }

  // Starts a kernel on n work-items, and gives it n as its first argument. A tuple stands for its
  // parts.
  template <class... Arguments>
  void run(cl_kernel kernel, uint64_t n, const Arguments&... arguments) {
    if (n == 0) return;

    cl_uint position = 0;
    pass(kernel, position, std::tuple<uint32_t, const Arguments&...>(narrow(n), arguments...));
    launch(kernel, n);
  }

  // The same for one of the basic kernels.
  template <class... Arguments>
  void run(const char* name, uint64_t n, const Arguments&... arguments) {
    run(kernel(Source::basic, {}, name), n, arguments...);
  }

  const DeviceFacts facts;
  const Geometry geometry;

 private:
  static void pass(cl_kernel kernel, cl_uint& position, uint32_t number);
  static void pass(cl_kernel kernel, cl_uint& position, const Buffer& buffer);

  template <class... Parts>
  static void pass(cl_kernel kernel, cl_uint& position, const std::tuple<Parts...>& parts) {
    std::apply([&](const auto&... each) { (pass(kernel, position, each), ...); }, parts);
  }

  void launch(cl_kernel kernel, size_t n);

  cl_context context_;
  cl_command_queue queue_;
  MemoryPool memory_;
  Programs programs_;
};

inline const Buffer none;

}  // namespace tessera::opencl
