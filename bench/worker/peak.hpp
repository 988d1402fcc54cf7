#pragma once

namespace bench {

// The most FP64 operations a second that this many threads reach, on registers alone. FP32 has
// twice as many.
double peak_flops(int threads);

}  // namespace bench
