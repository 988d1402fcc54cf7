#pragma once

// What the library must know of forks. A child has only the thread that called fork.

#include <cstdint>

namespace tessera {

// Greater in a child than in its parent, and never 0. It changes only while there is one thread.
inline constinit uint32_t fork_generation = 1;

// Whether the calling thread came through a fork from a process that had started threads. If it had
// a pool of OpenMP's then, from the host's code or ours, libgomp would wait for that pool for ever.
bool may_have_lost_its_pool() noexcept;

}  // namespace tessera
