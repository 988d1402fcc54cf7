/* Runs each hashed product on columns of several strides, in a call of measured() for each, and
 * prints a line that names it. strides.sh counts the instructions. */

#include <stdio.h>
#include <stdlib.h>

#include "tessera.h"

enum { entries = 1000 };

static void must(GrB_Info info) {
  if (info == GrB_SUCCESS) return;
  fprintf(stderr, "%s\n", tessera_last_error());
  exit(1);
}

typedef struct {
  const char* setting;
  const char* value;
  const char* counter;
  bool is_masked;
} Method;

static GrB_Matrix rows_of(GrB_Index nrows, GrB_Index ncols, GrB_Index count, GrB_Index stride) {
  GrB_Matrix A = NULL;
  must(GrB_Matrix_new(&A, GrB_FP64, nrows, ncols));
  must(GrB_Matrix_set_INT32(A, GxB_SPARSE, GxB_SPARSITY_CONTROL));
  for (GrB_Index i = 0; i < nrows; ++i) {
    for (GrB_Index k = 0; k < count; ++k)
      must(GrB_Matrix_setElement_FP64(A, (double)(i + k + 1), i, k * stride));
  }
  must(GrB_Matrix_wait(A, GrB_MATERIALIZE));
  return A;
}

void measured(GrB_Matrix C, GrB_Matrix M, GrB_Matrix A, GrB_Matrix B) {
  must(GrB_mxm(C, M, NULL, GrB_PLUS_TIMES_SEMIRING_FP64, A, B, NULL));
}

/* Keeps it from being inlined. */
static void (*volatile measure)(GrB_Matrix, GrB_Matrix, GrB_Matrix, GrB_Matrix) = measured;

static void multiply(const Method* method, int dimension_bits, GrB_Index stride) {
  const GrB_Index n = (GrB_Index)1 << dimension_bits;
  const GrB_Index nrows = method->setting[0] == 'p' ? 1 : 8;

  must(GrB_init(GrB_BLOCKING));
  must(tessera_set("parallel", "never"));
  must(tessera_set("renumber", "never"));
  must(tessera_set(method->setting, method->value));
  if (nrows == 1) must(tessera_set("direction", "push"));
  if (method->is_masked) {
    must(tessera_set("form", "saxpy"));
    must(tessera_set("iteration", "scan"));
  }

  GrB_Matrix A = rows_of(nrows, 8, 8, 1);
  GrB_Matrix B = rows_of(8, n, entries, stride);
  GrB_Matrix C = rows_of(nrows, n, 0, 0);
  measure(C, method->is_masked ? B : NULL, A, B);

  uint64_t uses = 0;
  GrB_Index found = 0;
  must(tessera_counter(method->counter, &uses));
  must(GrB_Matrix_nvals(&found, C));
  if (uses == 0 || found != nrows * entries) {
    fprintf(stderr, "%s=%s did not run, or gave other entries\n", method->setting, method->value);
    exit(1);
  }
  printf("%s=%s/2^%d %llu\n", method->setting, method->value, dimension_bits,
         (unsigned long long)stride);

  GrB_free(&A);
  GrB_free(&B);
  GrB_free(&C);
  GrB_finalize();
}

int main(void) {
  const Method methods[] = {{"row_accumulator", "hash", "hashed_rows", false},
                            {"row_accumulator", "probe", "probed_rows", false},
                            {"accumulator", "hash", "scanned_pairs", true},
                            {"push", "hash", "hashed_pushes", false},
                            {"renumber", "always", "renumbered_products", false}};
  const GrB_Index strides[] = {1000003, 46368, 65536, 514229, 832040, 1048576};

  for (size_t m = 0; m < sizeof methods / sizeof *methods; ++m) {
    for (size_t s = 0; s < sizeof strides / sizeof *strides; ++s) {
      multiply(&methods[m], 30, strides[s]);
      multiply(&methods[m], 60, strides[s]);
    }
  }
  return 0;
}
