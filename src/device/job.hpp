#pragma once

#include "device/interface.hpp"
#include "ops/operation.hpp"

namespace tessera::device {

// Without its operands. It refers to the operation, and throws a std::runtime_error if no device
// runs that kind.
Job job_for(const Operation& operation);

}  // namespace tessera::device
