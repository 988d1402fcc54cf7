// Starting and ending, the settings and the counters.

#include "mpi/agreement.hpp"
#include "mpi/api/guard.hpp"
#include "mpi/counters.hpp"

using namespace tessera::mpi;

GrB_Info tessera_mpi_init(MPI_Comm communicator) {
  int has_started = 0;
  int has_ended = 0;
  MPI_Initialized(&has_started);
  MPI_Finalized(&has_ended);
  if (has_started == 0 || has_ended != 0)
    return refuse(__func__, GrB_PANIC, "MPI_Init has not been called, or MPI has ended");
  if (world().is_open()) return refuse(__func__, GrB_INVALID_VALUE, "it has been called already");

  int joins_two_groups = 0;
  if (communicator != MPI_COMM_NULL) MPI_Comm_test_inter(communicator, &joins_two_groups);
  if (communicator == MPI_COMM_NULL || joins_two_groups != 0)
    return refuse(__func__, GrB_INVALID_VALUE, "the communicator is null, or joins two groups");

  open_world(communicator);
  const GrB_Info info = collectively(__func__, nullptr, [] { start_session(); });
  if (info != GrB_SUCCESS) close_world();

  reset_counters();
  return info;
}

GrB_Info tessera_mpi_finalize() {
  const GrB_Info info = collectively(__func__, nullptr, [] {});
  if (info != GrB_SUCCESS) return info;

  free_objects();
  end_session();
  close_world();
  return GrB_SUCCESS;
}

GrB_Info tessera_mpi_set(const char* name, const char* value) {
  return collectively(__func__, nullptr, [&] {
    require(name, "the name");
    require(value, "the value");
    note_argument(name);
    note_argument(value);

    Settings wanted = settings();
    wanted.set(name, value);
    change_settings(wanted, has_objects());
  });
}

GrB_Info tessera_mpi_counter(const char* name, uint64_t* count) {
  return locally(__func__, [&] {
    require(name, "the name");
    require(count, "the place for the count");
    *count = counter_named(name);
  });
}

GrB_Info tessera_mpi_grid(int* rows, int* columns) {
  return locally(__func__, [&] {
    require(rows, "the place for the rows");
    require(columns, "the place for the columns");
    *rows = grid().rows();
    *columns = grid().columns();
  });
}
