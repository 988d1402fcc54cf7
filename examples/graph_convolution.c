/* A graph convolutional network of two layers, on a ring of vertices with chords:
 *
 *   Y = N relu(N X W1) W2,  where N is A + I with each entry divided by sqrt(degree(i) degree(j))
 *
 * X and the weights are full matrices, so each product with N is an SpMM. It prints a row of Y for
 * each vertex.
 *
 *   cc graph_convolution.c $(pkg-config --cflags --libs GraphBLAS) */

#include <GraphBLAS.h>

enum { vertices = 30, inputs = 12, hidden = 16, outputs = 3 };

static void check(GrB_Info info) {
  if (info == GrB_SUCCESS) return;
  fprintf(stderr, "a GraphBLAS call failed with code %d\n", info);
  exit(EXIT_FAILURE);
}

static GrB_Matrix new_matrix(GrB_Index nrows, GrB_Index ncols) {
  GrB_Matrix A = NULL;
  check(GrB_Matrix_new(&A, GrB_FP32, nrows, ncols));
  return A;
}

/* Stands in for features, or for trained weights. */
static GrB_Matrix made_up(int nrows, int ncols, int seed) {
  GrB_Matrix X = new_matrix(nrows, ncols);
  for (int i = 0; i < nrows; ++i) {
    for (int j = 0; j < ncols; ++j) {
      check(GrB_Matrix_setElement(X, (float)((seed + 7 * i + 3 * j + i * j) % 11 - 5) / 4, i, j));
    }
  }
  return X;
}

static void connect(GrB_Matrix A, int u, int v) {
  check(GrB_Matrix_setElement(A, 1.0F, u, v));
  check(GrB_Matrix_setElement(A, 1.0F, v, u));
}

static GrB_Matrix normalised_graph(void) {
  GrB_Matrix N = new_matrix(vertices, vertices);
  for (int v = 0; v < vertices; ++v) {
    connect(N, v, v);
    connect(N, v, (v + 1) % vertices);
    connect(N, v, v * v % vertices);
  }

  GrB_Vector scale = NULL;
  check(GrB_Vector_new(&scale, GrB_FP32, vertices));
  check(GrB_reduce(scale, NULL, NULL, GrB_PLUS_MONOID_FP32, N, NULL));
  check(GrB_apply(scale, NULL, NULL, GxB_POW_FP32, scale, -0.5F, NULL));

  GrB_Matrix D = NULL;
  check(GrB_Matrix_diag(&D, scale, 0));
  check(GrB_mxm(N, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_FP32, D, N, NULL));
  check(GrB_mxm(N, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_FP32, N, D, NULL));

  check(GrB_free(&D));
  check(GrB_free(&scale));
  return N;
}

/* N H W. It frees H and W. */
static GrB_Matrix layer(GrB_Matrix N, GrB_Matrix H, GrB_Matrix W, GrB_Index width) {
  GrB_Matrix next = new_matrix(vertices, width);
  check(GrB_mxm(next, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_FP32, H, W, NULL));
  check(GrB_mxm(next, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_FP32, N, next, NULL));

  check(GrB_free(&H));
  check(GrB_free(&W));
  return next;
}

int main(void) {
  check(GrB_init(GrB_NONBLOCKING));
  GrB_Matrix N = normalised_graph();

  GrB_Matrix H = layer(N, made_up(vertices, inputs, 0), made_up(inputs, hidden, 1), hidden);
  check(GrB_apply(H, NULL, NULL, GrB_MAX_FP32, H, 0.0F, NULL));
  GrB_Matrix Y = layer(N, H, made_up(hidden, outputs, 2), outputs);

  for (int v = 0; v < vertices; ++v) {
    for (int j = 0; j < outputs; ++j) {
      float y = 0;
      check(GrB_Matrix_extractElement(&y, Y, v, j));
      printf("%10.5f%c", y, j + 1 < outputs ? ' ' : '\n');
    }
  }

  check(GrB_free(&Y));
  check(GrB_free(&N));
  check(GrB_finalize());
  return EXIT_SUCCESS;
}
