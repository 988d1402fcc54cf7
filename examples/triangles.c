/* Counts the triangles of a small graph.
 *
 *   cc triangles.c $(pkg-config --cflags --libs GraphBLAS) */

#include <GraphBLAS.h>

static void check(GrB_Info info) {
  if (info == GrB_SUCCESS) return;
  fprintf(stderr, "a GraphBLAS call failed with code %d\n", info);
  exit(EXIT_FAILURE);
}

int main(void) {
  /* Vertices 0 to 3 are all joined, and 3, 4 and 5 form one more triangle. Each edge is listed
   * once, from its higher end, so the matrix L is strictly lower triangular. */
  enum { vertices = 6, edges = 9 };
  const GrB_Index from[edges] = {1, 2, 2, 3, 3, 3, 4, 5, 5};
  const GrB_Index to[edges] = {0, 0, 1, 0, 1, 2, 3, 3, 4};
  const int64_t ones[edges] = {1, 1, 1, 1, 1, 1, 1, 1, 1};

  check(GrB_init(GrB_NONBLOCKING));

  GrB_Matrix L = NULL;
  check(GrB_Matrix_new(&L, GrB_INT64, vertices, vertices));
  check(GrB_Matrix_build(L, from, to, ones, edges, GrB_PLUS_INT64));

  /* C<L> = L L' gives each edge the number of lower vertices that both its ends are joined to. */
  GrB_Matrix C = NULL;
  check(GrB_Matrix_new(&C, GrB_INT64, vertices, vertices));
  check(GrB_mxm(C, L, NULL, GrB_PLUS_TIMES_SEMIRING_INT64, L, L, GrB_DESC_ST1));

  /* The product has waited until now, so it is summed without being built. */
  int64_t triangles = 0;
  check(GrB_reduce(&triangles, NULL, GrB_PLUS_MONOID_INT64, C, NULL));
  printf("%" PRId64 " triangles\n", triangles);

  check(GrB_free(&C));
  check(GrB_free(&L));
  check(GrB_finalize());
  return EXIT_SUCCESS;
}
