#pragma once

#include <vector>

#include "opencl/driver.hpp"

namespace tessera::opencl {

struct DeviceFacts {
  explicit DeviceFacts(cl_device_id device);

  std::string description() const;

  cl_device_id id;
  std::string name;
  std::string version;  // of the device and its driver
  cl_device_type type;
  cl_uint units;
  cl_ulong memory_bytes;
  cl_ulong largest_buffer;
  size_t largest_group;
  bool has_fp64;
  bool divides_exactly;  // in FP32
};

// Those of every platform that can build OpenCL 1.2 kernels. Throws if there are none.
std::vector<DeviceFacts> all_devices();

// The one of that number, or else the first GPU or first device, and all that are like it.
std::vector<DeviceFacts> chosen_devices(std::optional<size_t> number);

}  // namespace tessera::opencl
