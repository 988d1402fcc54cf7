/* PageRank by power iteration, on a graph in which every vertex has an edge out.
 *
 *   cc pagerank.c $(pkg-config --cflags --libs GraphBLAS) */

#include <GraphBLAS.h>

static void check(GrB_Info info) {
  if (info == GrB_SUCCESS) return;
  fprintf(stderr, "a GraphBLAS call failed with code %d\n", info);
  exit(EXIT_FAILURE);
}

static GrB_Vector new_vector(GrB_Index n) {
  GrB_Vector v = NULL;
  check(GrB_Vector_new(&v, GrB_FP64, n));
  return v;
}

int main(void) {
  enum { n = 4, edges = 5 };
  const GrB_Index from[edges] = {0, 0, 1, 2, 3};
  const GrB_Index to[edges] = {1, 2, 2, 0, 2};
  const double ones[edges] = {1, 1, 1, 1, 1};
  const double damping = 0.85;

  check(GrB_init(GrB_NONBLOCKING));

  GrB_Matrix A = NULL;
  check(GrB_Matrix_new(&A, GrB_FP64, n, n));
  check(GrB_Matrix_build(A, from, to, ones, edges, NULL));

  /* The share of a vertex's rank that goes along each of its edges: damping / degree. */
  GrB_Vector share = new_vector(n);
  check(GrB_reduce(share, NULL, NULL, GrB_PLUS_MONOID_FP64, A, NULL));
  check(GrB_apply(share, NULL, NULL, GrB_DIV_FP64, damping, share, NULL));

  GrB_Vector rank = new_vector(n);
  GrB_Vector before = new_vector(n);
  GrB_Vector sent = new_vector(n);
  check(GrB_assign(rank, NULL, NULL, 1.0 / n, GrB_ALL, n, NULL));

  double change = 1;
  while (change > 1e-9) {
    check(GrB_assign(before, NULL, NULL, rank, GrB_ALL, n, NULL));
    check(GrB_eWiseMult(sent, NULL, NULL, GrB_TIMES_FP64, rank, share, NULL));
    check(GrB_assign(rank, NULL, NULL, (1 - damping) / n, GrB_ALL, n, NULL));
    check(GrB_vxm(rank, NULL, GrB_PLUS_FP64, GrB_PLUS_TIMES_SEMIRING_FP64, sent, A, NULL));

    /* change = sum |before - rank| */
    check(GrB_eWiseAdd(before, NULL, NULL, GrB_MINUS_FP64, before, rank, NULL));
    check(GrB_apply(before, NULL, NULL, GrB_ABS_FP64, before, NULL));
    check(GrB_reduce(&change, NULL, GrB_PLUS_MONOID_FP64, before, NULL));
  }

  for (int v = 0; v < n; ++v) {
    double value = 0;
    check(GrB_Vector_extractElement(&value, rank, v));
    printf("vertex %d: rank %.4f\n", v, value);
  }

  check(GrB_free(&sent));
  check(GrB_free(&before));
  check(GrB_free(&rank));
  check(GrB_free(&share));
  check(GrB_free(&A));
  check(GrB_finalize());
  return EXIT_SUCCESS;
}
