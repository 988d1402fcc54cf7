#include "mpi/cores.hpp"

#include <sched.h>

#include <algorithm>

#include "mpi/agreement.hpp"

namespace tessera::mpi {

int fair_share_of_threads() {
  int32_t threads = 0;
  check(GrB_Global_get_INT32(GrB_GLOBAL, &threads, GxB_NTHREADS));

  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own) != 0) CPU_ZERO(&own);

  std::array<int, CPU_SETSIZE> ranks_on_core = {};
  for (int core = 0; core < CPU_SETSIZE; ++core) ranks_on_core[core] = CPU_ISSET(core, &own);

  agree();
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(world().communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Allreduce(MPI_IN_PLACE, ranks_on_core.data(), CPU_SETSIZE, MPI_INT, MPI_SUM, machine);
  MPI_Comm_free(&machine);

  double cores = 0;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &own)) cores += 1.0 / ranks_on_core[core];
  }

  const int share = std::max(static_cast<int>(cores + 1e-6), 1);
  const bool is_told = std::getenv("OMP_NUM_THREADS") != nullptr;
  return is_told || cores == 0 || share >= threads ? 0 : share;
}

}  // namespace tessera::mpi
