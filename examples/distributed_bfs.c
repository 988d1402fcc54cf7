/* Breadth-first search of a binary tree that is spread over the ranks of an MPI program.
 *
 *   cc distributed_bfs.c $(pkg-config --cflags --libs GraphBLAS_mpi) && mpirun -n 4 ./a.out */

#include <tessera_mpi.h>

enum { vertices = 1000 };

/* A call fails on all ranks or on none, so they can all leave together. */
static void check(GrB_Info info) {
  if (info == GrB_SUCCESS) return;
  fprintf(stderr, "%s\n", tessera_mpi_last_error());
  MPI_Finalize();
  exit(EXIT_FAILURE);
}

/* Any rank may give any edges. */
static tessera_mpi_Matrix tree(int rank, int ranks) {
  GrB_Index parents[vertices];
  GrB_Index children[vertices];
  bool values[vertices];
  GrB_Index count = 0;
  for (GrB_Index child = 1 + rank; child < vertices; child += ranks, ++count) {
    parents[count] = (child - 1) / 2;
    children[count] = child;
    values[count] = true;
  }

  tessera_mpi_Matrix A = NULL;
  check(tessera_mpi_Matrix_new(&A, GrB_BOOL, vertices, vertices));
  check(tessera_mpi_Matrix_build_BOOL(A, parents, children, values, count, NULL));
  return A;
}

int main(int argc, char** argv) {
  int level = 0;
  int rank = 0;
  int ranks = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  GrB_init(GrB_NONBLOCKING);
  check(tessera_mpi_init(MPI_COMM_WORLD));

  tessera_mpi_Matrix A = tree(rank, ranks);
  tessera_mpi_Vector levels = NULL;
  tessera_mpi_Vector frontier = NULL;
  check(tessera_mpi_Vector_new(&levels, GrB_INT32, vertices));
  check(tessera_mpi_Vector_new(&frontier, GrB_BOOL, vertices));
  check(tessera_mpi_Vector_setElement_BOOL(frontier, true, 0));

  int32_t steps = 0;
  for (GrB_Index size = 1; size > 0; ++steps) {
    check(tessera_mpi_Vector_assign_INT32(levels, frontier, NULL, steps, GrB_ALL, vertices,
                                          GrB_DESC_S));
    check(tessera_mpi_vxm(frontier, levels, NULL, GxB_ANY_PAIR_BOOL, frontier, A, GrB_DESC_RSC));
    check(tessera_mpi_Vector_nvals(&size, frontier));
  }

  GrB_Index reached = 0;
  check(tessera_mpi_Vector_nvals(&reached, levels));
  if (rank == 0) printf("%" PRIu64 " vertices reached in %" PRId32 " steps\n", reached, steps);

  check(tessera_mpi_finalize());
  GrB_finalize();
  MPI_Finalize();
  return 0;
}
