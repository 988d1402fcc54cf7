/* A user-defined type and semiring: finds the length of the shortest routes of two legs between
 * vertices, and how many such routes there are.
 *
 *   cc user_type.c $(pkg-config --cflags --libs GraphBLAS) */

#include <GraphBLAS.h>

static void check(GrB_Info info) {
  if (info == GrB_SUCCESS) return;
  fprintf(stderr, "a GraphBLAS call failed with code %d\n", info);
  exit(EXIT_FAILURE);
}

typedef struct {
  double length;
  int64_t count;
} Routes;

/* The shorter of two sets of routes, or both if they tie. */
static void either(void* z, const void* x, const void* y) {
  const Routes a = *(const Routes*)x;
  const Routes b = *(const Routes*)y;

  Routes best = a.length < b.length ? a : b;
  if (a.length == b.length) best.count = a.count + b.count;
  *(Routes*)z = best;
}

/* Any route of the first set, followed by any of the second. */
static void then(void* z, const void* x, const void* y) {
  const Routes a = *(const Routes*)x;
  const Routes b = *(const Routes*)y;
  *(Routes*)z = (Routes){a.length + b.length, a.count * b.count};
}

int main(void) {
  /* Vertex 4 is reached from vertex 0 by way of 1, 2 or 3. */
  enum { vertices = 5, edges = 6 };
  const GrB_Index from[edges] = {0, 0, 0, 1, 2, 3};
  const GrB_Index to[edges] = {1, 2, 3, 4, 4, 4};
  const Routes legs[edges] = {{1, 1}, {2, 1}, {3, 1}, {4, 1}, {3, 1}, {3, 1}};

  check(GrB_init(GrB_NONBLOCKING));

  /* Error texts call the type by its name. */
  GrB_Type type = NULL;
  check(GrB_Type_new(&type, sizeof(Routes)));
  check(GrB_set(type, "Routes", GrB_NAME));

  Routes none = {INFINITY, 0};
  GrB_BinaryOp add = NULL;
  GrB_BinaryOp multiply = NULL;
  GrB_Monoid monoid = NULL;
  GrB_Semiring semiring = NULL;
  check(GrB_BinaryOp_new(&add, either, type, type, type));
  check(GrB_BinaryOp_new(&multiply, then, type, type, type));
  check(GrB_Monoid_new(&monoid, add, (void*)&none));
  check(GrB_Semiring_new(&semiring, monoid, multiply));

  GrB_Matrix A = NULL;
  check(GrB_Matrix_new(&A, type, vertices, vertices));
  check(GrB_Matrix_build(A, from, to, (const void*)legs, edges, add));
  check(GrB_mxm(A, NULL, NULL, semiring, A, A, NULL));

  Routes best = none;
  check(GrB_Matrix_extractElement((void*)&best, A, 0, 4));
  printf("%" PRId64 " routes of length %g\n", best.count, best.length);

  check(GrB_free(&A));
  check(GrB_free(&semiring));
  check(GrB_free(&monoid));
  check(GrB_free(&multiply));
  check(GrB_free(&add));
  check(GrB_free(&type));
  check(GrB_finalize());
  return EXIT_SUCCESS;
}
