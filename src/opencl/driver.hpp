#pragma once

// The OpenCL API, and what the module has of the library.

#include <CL/cl.h>

#include <stdexcept>
#include <string>

#include "device/interface.hpp"

namespace tessera::opencl {

// Set once, when the devices are opened.
inline device::Host host;

[[noreturn]] inline void refuse(const std::string& reason) {
  throw std::runtime_error(reason);
}

inline void check(cl_int status, const char* what) {
  if (status == CL_SUCCESS) return;
  if (status == CL_MEM_OBJECT_ALLOCATION_FAILURE) refuse("the device has too little memory");
  refuse(std::string(what) + " gave the OpenCL error " + std::to_string(status));
}

// A count as the kernels take one.
inline uint32_t narrow(uint64_t count) {
  if (count >= device::index_limit) refuse("a step of it needs more than 31 bits for its indices");
  return static_cast<uint32_t>(count);
}

}  // namespace tessera::opencl
