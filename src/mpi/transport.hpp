#pragma once

// The only code that moves data between ranks. Everything goes in bulk, and may be of any length.
// All ranks make each transfer, even those that have no part in it, as it starts with an agreement.

#include <memory>
#include <vector>

#include "mpi/buffer.hpp"
#include "mpi/layers.hpp"

namespace tessera::mpi {

using Parcel = std::shared_ptr<Bytes>;

struct Outgoing {
  int rank;
  Parcel parcel;
};

// A sparse all-to-all: gives a parcel for each of `sources`, which may repeat. Those between two
// ranks arrive in the order in which they are listed. One that a rank sends to itself is not
// copied.
std::vector<Parcel> exchange(const std::vector<Outgoing>& outgoing,
                             const std::vector<int>& sources);

// Each of these comes from a rank of the group, which alone has it beforehand, and goes to all.
void broadcast(const Group& group, std::vector<Outgoing>& parcels);

Group everyone();

// Each rank gives as many numbers, and gets those of all in the order of the ranks.
std::vector<uint64_t> gather_to_all(const std::vector<uint64_t>& own);

}  // namespace tessera::mpi
