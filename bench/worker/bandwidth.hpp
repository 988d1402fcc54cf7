#pragma once

namespace bench {

// The most bytes a second at which these threads read an array far larger than any cache.
double read_bandwidth(int threads);

}  // namespace bench
