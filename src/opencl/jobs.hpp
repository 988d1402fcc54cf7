#pragma once

// Running the library's jobs on the devices.

#include "opencl/spread.hpp"

namespace tessera::opencl {

// As device::Backend's methods.
void check_job(const device::Job& job, const std::vector<const Type*>& types);
Spread run_job(const device::Job& job);
bool run_sum(const device::Job& job, void* total);

}  // namespace tessera::opencl
