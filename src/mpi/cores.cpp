#include "mpi/cores.hpp"

#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <vector>

#include "mpi/agreement.hpp"

namespace tessera::mpi {
namespace {

// If OpenMP has places, it has bound the calling thread to just one of them.
cpu_set_t cpus_of_rank() {
  cpu_set_t cpus;
  if (sched_getaffinity(0, sizeof cpus, &cpus) != 0) CPU_ZERO(&cpus);

  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> numbers(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, numbers.data());
    for (const int number : numbers) CPU_SET(number, &cpus);
  }
  return cpus;
}

}  // namespace

int fair_share_of_threads() {
  int32_t threads = 0;
  check(GrB_Global_get_INT32(GrB_GLOBAL, &threads, GxB_NTHREADS));

  const cpu_set_t own = cpus_of_rank();
  std::vector<int> ranks_on_core(CPU_SETSIZE);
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
