#include "opencl/discovery.hpp"

#include <algorithm>

namespace tessera::opencl {
namespace {

// The kernels need so many items in a work-group.
constexpr size_t smallest_group = 64;

template <class T>
T property(cl_device_id device, cl_device_info name) {
  T value = 0;
  clGetDeviceInfo(device, name, sizeof value, &value, nullptr);
  return value;
}

std::string text_property(cl_device_id device, cl_device_info name) {
  char text[1024] = {};
  clGetDeviceInfo(device, name, sizeof text - 1, text, nullptr);
  return text;
}

bool is_usable(cl_device_id device) {
  return property<cl_bool>(device, CL_DEVICE_AVAILABLE) != 0 &&
         property<cl_bool>(device, CL_DEVICE_COMPILER_AVAILABLE) != 0 &&
         property<cl_bool>(device, CL_DEVICE_ENDIAN_LITTLE) != 0 &&
         property<size_t>(device, CL_DEVICE_MAX_WORK_GROUP_SIZE) >= smallest_group &&
         text_property(device, CL_DEVICE_VERSION) >= "OpenCL 1.2";
}

}  // namespace

DeviceFacts::DeviceFacts(cl_device_id device)
    : id(device),
      name(text_property(id, CL_DEVICE_NAME)),
      version(text_property(id, CL_DEVICE_VERSION) + ", " + text_property(id, CL_DRIVER_VERSION)),
      type(property<cl_device_type>(id, CL_DEVICE_TYPE)),
      units(property<cl_uint>(id, CL_DEVICE_MAX_COMPUTE_UNITS)),
      memory_bytes(property<cl_ulong>(id, CL_DEVICE_GLOBAL_MEM_SIZE)),
      largest_buffer(property<cl_ulong>(id, CL_DEVICE_MAX_MEM_ALLOC_SIZE)),
      largest_group(property<size_t>(id, CL_DEVICE_MAX_WORK_GROUP_SIZE)),
      has_fp64(property<cl_device_fp_config>(id, CL_DEVICE_DOUBLE_FP_CONFIG) != 0),
      divides_exactly((property<cl_device_fp_config>(id, CL_DEVICE_SINGLE_FP_CONFIG) &
                       CL_FP_CORRECTLY_ROUNDED_DIVIDE_SQRT) != 0) {}

std::string DeviceFacts::description() const {
  const char* kind = (type & CL_DEVICE_TYPE_GPU) != 0   ? "GPU"
                     : (type & CL_DEVICE_TYPE_CPU) != 0 ? "CPU"
                                                        : "accelerator";
  return name + ": " + kind + ", " + std::to_string(units) + " compute units, " +
         std::to_string(memory_bytes >> 20) + " MiB, " + (has_fp64 ? "FP64" : "no FP64");
}

std::vector<DeviceFacts> all_devices() {
  constexpr cl_uint most = 64;
  cl_platform_id platforms[most];
  cl_uint platform_count = 0;
  if (clGetPlatformIDs(most, platforms, &platform_count) != CL_SUCCESS || platform_count == 0)
    refuse("there is no OpenCL device, as no OpenCL driver is installed");

  std::vector<DeviceFacts> found;
  for (cl_uint p = 0; p < std::min(platform_count, most); ++p) {
    cl_device_id devices[most];
    cl_uint count = 0;
    if (clGetDeviceIDs(platforms[p], CL_DEVICE_TYPE_ALL, most, devices, &count) != CL_SUCCESS)
      continue;

    for (cl_uint d = 0; d < std::min(count, most); ++d) {
      if (is_usable(devices[d])) found.emplace_back(devices[d]);
    }
  }

  if (found.empty()) refuse("there is no OpenCL device: no driver has one for OpenCL 1.2");
  return found;
}

std::vector<DeviceFacts> chosen_devices(std::optional<size_t> number) {
  std::vector<DeviceFacts> devices = all_devices();
  if (number && *number >= devices.size()) {
    refuse("there is no OpenCL device " + std::to_string(*number) + ": the last is number " +
           std::to_string(devices.size() - 1));
  }
  if (number) return {devices[*number]};

  const auto gpu = std::ranges::find_if(
      devices, [](const DeviceFacts& each) { return (each.type & CL_DEVICE_TYPE_GPU) != 0; });
  const std::string name = (gpu != devices.end() ? *gpu : devices.front()).name;
  std::erase_if(devices, [&](const DeviceFacts& each) { return each.name != name; });
  return devices;
}

}  // namespace tessera::opencl
