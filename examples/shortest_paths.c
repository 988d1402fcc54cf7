/* Bellman-Ford: finds the length of the shortest path from vertex 0 to each vertex. Weights may be
 * negative, as long as no cycle's total is.
 *
 *   cc shortest_paths.c $(pkg-config --cflags --libs GraphBLAS) */

#include <GraphBLAS.h>

static void check(GrB_Info info) {
  if (info == GrB_SUCCESS) return;
  fprintf(stderr, "a GraphBLAS call failed with code %d\n", info);
  exit(EXIT_FAILURE);
}

int main(void) {
  enum { vertices = 5, edges = 7 };
  const GrB_Index from[edges] = {0, 0, 1, 2, 2, 3, 4};
  const GrB_Index to[edges] = {1, 2, 3, 1, 3, 4, 0};
  const double weight[edges] = {4, 5, 2.5, -2, 4, 1, 3};

  check(GrB_init(GrB_NONBLOCKING));

  GrB_Matrix A = NULL;
  check(GrB_Matrix_new(&A, GrB_FP64, vertices, vertices));
  check(GrB_Matrix_build(A, from, to, weight, edges, GrB_MIN_FP64));

  GrB_Vector d = NULL;
  check(GrB_Vector_new(&d, GrB_FP64, vertices));
  check(GrB_Vector_setElement(d, 0.0, 0));

  /* Over min-plus, d A makes each known path one edge longer; the accumulator keeps the better. */
  for (int step = 1; step < vertices; ++step) {
    check(GrB_vxm(d, NULL, GrB_MIN_FP64, GrB_MIN_PLUS_SEMIRING_FP64, d, A, NULL));
  }

  for (int v = 0; v < vertices; ++v) {
    double distance = 0;
    check(GrB_Vector_extractElement(&distance, d, v));
    printf("vertex %d: distance %g\n", v, distance);
  }

  check(GrB_free(&d));
  check(GrB_free(&A));
  check(GrB_finalize());
  return EXIT_SUCCESS;
}
