#include "mpi/agreement.hpp"

#include <algorithm>
#include <cstring>

#include "mpi/axis.hpp"
#include "mpi/counters.hpp"

namespace tessera::mpi {
namespace {

struct Vote {
  uint64_t failures;
  uint64_t first_failed;
  uint64_t least_fingerprint;
  uint64_t greatest_fingerprint;
  Totals totals;
};

World the_world;
MPI_Datatype vote_type = MPI_DATATYPE_NULL;
MPI_Op vote_sum = MPI_OP_NULL;

uint64_t fingerprint = 0;
bool is_concluded = false;

// NOLINTNEXTLINE(readability-non-const-parameter): MPI prescribes the signature
void add_votes(void* given, void* kept, int* count, MPI_Datatype* /*type*/) {
  for (int k = 0; k < *count; ++k) {
    const Vote& vote = static_cast<const Vote*>(given)[k];
    Vote& sum = static_cast<Vote*>(kept)[k];

    sum.failures += vote.failures;
    sum.first_failed = std::min(sum.first_failed, vote.first_failed);
    sum.least_fingerprint = std::min(sum.least_fingerprint, vote.least_fingerprint);
    sum.greatest_fingerprint = std::max(sum.greatest_fingerprint, vote.greatest_fingerprint);
    for (size_t t = 0; t < sum.totals.size(); ++t)
      sum.totals[t] = std::min<uint64_t>(sum.totals[t] + vote.totals[t], INT64_MAX);
  }
}

Vote take_vote(bool has_failed, const Totals& own) {
  Vote vote{has_failed, has_failed ? the_world.rank : UINT64_MAX, fingerprint, fingerprint, own};
  MPI_Allreduce(MPI_IN_PLACE, &vote, 1, vote_type, vote_sum, the_world.communicator);
  count(Counter::agreements);
  return vote;
}

void spread(Failure& failure, const Vote& vote) {
  struct {
    int code;
    char text[failure_text_size - 32];
  } report = {failure.code, {}};
  std::memcpy(report.text, failure.text, sizeof report.text - 1);

  const int first = static_cast<int>(vote.first_failed);
  MPI_Bcast(&report, sizeof report, MPI_BYTE, first, the_world.communicator);

  failure.code = static_cast<GrB_Info>(report.code);
  failure.is_shared = true;
  if (vote.failures == static_cast<uint64_t>(the_world.ranks)) {
    std::snprintf(failure.text, sizeof failure.text, "%s", report.text);
  } else {
    std::snprintf(failure.text, sizeof failure.text, "on rank %d: %s", first, report.text);
  }
}

}  // namespace

const World& world() {
  return the_world;
}

void open_world(MPI_Comm communicator) noexcept {
  MPI_Comm_dup(communicator, &the_world.communicator);
  MPI_Comm_size(communicator, &the_world.ranks);
  MPI_Comm_rank(communicator, &the_world.rank);

  // Once a message is lost the ranks cannot agree on anything, and some would wait for ever.
  MPI_Comm_set_errhandler(the_world.communicator, MPI_ERRORS_ARE_FATAL);

  MPI_Type_contiguous(sizeof(Vote) / sizeof(uint64_t), MPI_UINT64_T, &vote_type);
  MPI_Type_commit(&vote_type);
  MPI_Op_create(add_votes, 1, &vote_sum);
}

void close_world() noexcept {
  MPI_Op_free(&vote_sum);
  MPI_Type_free(&vote_type);
  MPI_Comm_free(&the_world.communicator);
  the_world = {};
}

void start_call(const char* function) noexcept {
  fingerprint = 0;
  is_concluded = false;
  note_argument(function);
}

void note_argument(uint64_t number) noexcept {
  fingerprint = mixed(fingerprint ^ number);
}

void note_argument(std::string_view text) noexcept {
  uint64_t hash = 0;
  for (const char letter : text) hash = hash * 131 + static_cast<unsigned char>(letter);
  note_argument(hash);
}

Totals agree(const Totals& own) {
  if (the_world.ranks == 1) return own;

  const Vote vote = take_vote(false, own);
  if (vote.failures == 0 && vote.least_fingerprint == vote.greatest_fingerprint) return vote.totals;

  Failure failure;
  if (vote.failures > 0) {
    spread(failure, vote);
    throw failure;
  }

  failure.code = GrB_INVALID_VALUE;
  failure.is_shared = true;
  std::snprintf(failure.text, sizeof failure.text,
                "the ranks did not all make the same call with the same arguments");
  throw failure;
}

Totals conclude(const Totals& own) {
  const Totals totals = agree(own);
  is_concluded = true;
  return totals;
}

bool has_concluded() {
  return is_concluded;
}

void share(Failure& failure) noexcept {
  if (the_world.ranks > 1 && !failure.is_shared) spread(failure, take_vote(true, {}));
}

}  // namespace tessera::mpi
