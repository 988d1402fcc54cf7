#pragma once

// How a failure reaches every rank, and why nothing hangs.
//
// An agreement is one small reduction over all ranks. Each transfer starts with one, nothing can
// fail between that and the transfer's end, and each call ends with one. A rank that fails goes
// straight to an agreement of its own, which meets whichever the others have come to. Then all of
// them throw.

#include <array>
#include <string_view>

#include "mpi/failure.hpp"

namespace tessera::mpi {

struct World {
  MPI_Comm communicator = MPI_COMM_NULL;
  int ranks = 0;
  int rank = 0;

  bool is_open() const { return ranks > 0; }
};

const World& world();

// They cannot fail.
void open_world(MPI_Comm communicator) noexcept;
void close_world() noexcept;

// The ranks must agree on the function and on whatever is noted in it.
void start_call(const char* function) noexcept;
void note_argument(uint64_t number) noexcept;
void note_argument(std::string_view text) noexcept;

using Totals = std::array<uint64_t, 4>;

// Gives the sums of what the ranks pass, which stop at INT64_MAX.
Totals agree(const Totals& own = {});

// The last agreement of a call. Nothing may fail after it.
Totals conclude(const Totals& own = {});
bool has_concluded();

// Makes a failure that of all ranks. If several have failed, it is that of the first.
void share(Failure& failure) noexcept;

}  // namespace tessera::mpi
