/* Breadth-first search: finds how many steps each vertex is from vertex 0.
 *
 *   cc bfs.c $(pkg-config --cflags --libs GraphBLAS) */

#include <GraphBLAS.h>

static void check(GrB_Info info) {
  if (info == GrB_SUCCESS) return;
  fprintf(stderr, "a GraphBLAS call failed with code %d\n", info);
  exit(EXIT_FAILURE);
}

/* A vertex that cannot be reached gets no entry in `levels`. */
static void search(GrB_Vector levels, GrB_Matrix A, GrB_Index source) {
  GrB_Index n = 0;
  check(GrB_Matrix_nrows(&n, A));

  GrB_Vector frontier = NULL;
  check(GrB_Vector_new(&frontier, GrB_BOOL, n));
  check(GrB_Vector_setElement(frontier, true, source));

  GrB_Index size = 1;
  for (int32_t level = 0; size > 0; ++level) {
    check(GrB_assign(levels, frontier, NULL, level, GrB_ALL, n, GrB_DESC_S));

    /* The complemented mask keeps only the neighbours that have no level yet. */
    check(GrB_vxm(frontier, levels, NULL, GrB_LOR_LAND_SEMIRING_BOOL, frontier, A, GrB_DESC_RSC));
    check(GrB_Vector_nvals(&size, frontier));
  }

  check(GrB_free(&frontier));
}

int main(void) {
  /* A directed graph, in which no edge leads to vertex 5. */
  enum { vertices = 6, edges = 7 };
  const GrB_Index from[edges] = {0, 0, 1, 2, 3, 4, 5};
  const GrB_Index to[edges] = {1, 2, 3, 3, 4, 0, 4};
  const bool present[edges] = {true, true, true, true, true, true, true};

  check(GrB_init(GrB_NONBLOCKING));

  GrB_Matrix A = NULL;
  check(GrB_Matrix_new(&A, GrB_BOOL, vertices, vertices));
  check(GrB_Matrix_build(A, from, to, present, edges, GrB_LOR));

  GrB_Vector levels = NULL;
  check(GrB_Vector_new(&levels, GrB_INT32, vertices));
  search(levels, A, 0);

  GrB_Index reached = vertices;
  GrB_Index vertex[vertices];
  int32_t level[vertices];
  check(GrB_Vector_extractTuples(vertex, level, &reached, levels));
  for (GrB_Index k = 0; k < reached; ++k) {
    printf("vertex %" PRIu64 ": level %" PRId32 "\n", vertex[k], level[k]);
  }

  check(GrB_free(&levels));
  check(GrB_free(&A));
  check(GrB_finalize());
  return EXIT_SUCCESS;
}
