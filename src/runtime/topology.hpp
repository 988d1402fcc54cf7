#pragma once

#include <cstddef>

namespace tessera {

struct Topology {
  size_t private_cache_bytes;  // of one core
  size_t memory_bytes;
  int cpu_quota;  // in cores, as the control group allows
};

// Found on first use.
const Topology& topology();

}  // namespace tessera
