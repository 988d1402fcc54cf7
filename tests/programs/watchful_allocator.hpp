// An allocator for the library under which a read of unset or freed memory gives a wrong answer,
// and a write past the end or a leak is noticed.

#pragma once

#include <string>

#include "GraphBLAS.h"

namespace programs {

GrB_Info init_with_watchful_allocator(GrB_Mode mode);

// Describes the leaks and overruns since that call, or gives "". For after GrB_finalize.
std::string memory_fault();

}  // namespace programs
