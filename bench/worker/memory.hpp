#pragma once

#include <cstdint>

namespace bench {

// Hands freed memory back to the system, and makes the peak start again from what is left.
void reset_peak_memory();

// The most bytes that have been resident since then.
int64_t peak_memory();

}  // namespace bench
