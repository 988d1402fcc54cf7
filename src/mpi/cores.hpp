#pragma once

namespace tessera::mpi {

// How many threads this rank can have without crowding the ranks that may run on the same cores, or
// 0 if it need not give any up. Every rank must call it.
int fair_share_of_threads();

}  // namespace tessera::mpi
