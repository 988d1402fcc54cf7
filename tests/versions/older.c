/* What differs in versions 9 and 7. It is built against the header and the library of each. */

#include "polymorphic/check.h"

static int failures = 0;

void check(bool holds, const char* claim, const char* file, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: %s (last error: %s)\n", file, line, claim, tessera_last_error());
  ++failures;
}

/* Twos at (1, 5) and (5, 1). */
static GrB_Matrix pair(void) {
  const GrB_Index rows[] = {1, 5};
  const GrB_Index columns[] = {5, 1};
  const double values[] = {2, 2};

  GrB_Matrix A = NULL;
  OK(GrB_Matrix_new(&A, GrB_FP64, 9, 9));
  OK(GrB_Matrix_build(A, rows, columns, values, 2, NULL));
  return A;
}

static void check_both(void) {
  int version[3] = {0};
  char* date = NULL;
  OK(GxB_get(GxB_LIBRARY_VERSION, version));
  OK(GxB_get(GxB_LIBRARY_DATE, &date));
  CHECK(version[0] == TESSERA_ABI && version[1] == 4 && version[2] == GxB_IMPLEMENTATION_SUB);
  CHECK(date != NULL && strcmp(date, GxB_IMPLEMENTATION_DATE) == 0);

  GrB_Matrix A = pair();
  bool iso = false;
  OK(GxB_Matrix_iso(&iso, A));
  CHECK(iso);

  struct GB_Iterator_opaque it;
  OK(GxB_set(A, GxB_FORMAT, GxB_BY_COL));
  OK(GxB_Matrix_Iterator_attach(&it, A, NULL));
  CHECK(it.by_col);
  CHECK(GxB_Matrix_Iterator_seek(&it, it.pmax) == GxB_EXHAUSTED);
  OK(GrB_free(&A));

  GrB_UnaryOp op = NULL;
  OK(GxB_set(GxB_JIT_C_COMPILER_NAME, "no-such-compiler"));
  CHECK(GxB_UnaryOp_new(&op, NULL, GrB_FP64, GrB_FP64, "f", "void f(double* z, double* x) {}") ==
        GxB_JIT_ERROR);
}

#if TESSERA_ABI < 8
static bool is_above(GrB_Index i, GrB_Index j, const void* x, const void* thunk) {
  return i < j && *(const double*)x == (thunk != NULL ? *(const int32_t*)thunk : 2);
}

static void check_select_operators(void) {
  GrB_Scalar two = NULL;
  OK(GrB_Scalar_new(&two, GrB_INT32));
  OK(GrB_Scalar_setElement(two, 2));

  for (int is_typed = 0; is_typed < 2; ++is_typed) {
    GxB_SelectOp op = NULL;
    GrB_Matrix A = pair();
    OK(GxB_SelectOp_new(&op, is_above, is_typed ? GrB_FP64 : NULL, is_typed ? GrB_INT32 : NULL));
    OK(GxB_set(A, GxB_FORMAT, is_typed ? GxB_BY_COL : GxB_BY_ROW));

    CHECK(GxB_select(A, NULL, NULL, op, A, is_typed ? NULL : two, NULL) ==
          (is_typed ? GrB_NULL_POINTER : GrB_DOMAIN_MISMATCH));
    OK(GxB_select(A, NULL, NULL, op, A, is_typed ? two : NULL, NULL));
    OK(GxB_Matrix_isStoredElement(A, 1, 5));
    CHECK(GxB_Matrix_isStoredElement(A, 5, 1) == GrB_NO_VALUE);

    OK(GrB_free(&op));
    OK(GrB_free(&A));
    CHECK(op == NULL);
  }
  OK(GrB_free(&two));
}

static uint64_t parallel_regions_with(int threads) {
  GrB_Descriptor desc = NULL;
  GrB_Matrix A = NULL;
  OK(GrB_Descriptor_new(&desc));
  OK(GxB_set(desc, GxB_NTHREADS, threads));
  OK(GxB_set(desc, GxB_CHUNK, 4096.0));
  OK(tessera_generate(&A, "rmat:12", 1));

  uint64_t before = 0;
  uint64_t after = 0;
  OK(tessera_counter("parallel_regions", &before));
  OK(GrB_mxm(A, NULL, NULL, GrB_LOR_LAND_SEMIRING_BOOL, A, A, desc));
  OK(GrB_wait(A, GrB_MATERIALIZE));
  OK(tessera_counter("parallel_regions", &after));

  OK(GrB_free(&desc));
  OK(GrB_free(&A));
  return after - before;
}

static void check_version_7(void) {
  check_select_operators();
  CHECK(parallel_regions_with(1) == 0);
  CHECK(parallel_regions_with(2) > 0);

  GrB_Matrix A = pair();
  double x = 0;
  OK(GrB_apply(A, NULL, NULL, GxB_FLIPDIAGINDEX_INT64, A, 100, NULL));
  OK(GrB_Matrix_extractElement(&x, A, 1, 5));
  CHECK(x == -104);
  OK(GrB_free(&A));

  const char* const names[][2] = {
      {"sizeof (point)", "point"}, {"8", "8"}, {NULL, "user_type_of_size_8"}};
  for (int k = 0; k < 3; ++k) {
    GrB_Type type = NULL;
    char name[GxB_MAX_NAME_LEN];
    OK(GB_Type_new(&type, 8, names[k][0]));
    OK(GxB_Type_name(name, type));
    CHECK(strcmp(name, names[k][1]) == 0);
    OK(GrB_free(&type));
  }
}
#endif

int main(void) {
  OK(GrB_init(GrB_NONBLOCKING));
  check_both();
#if TESSERA_ABI < 8
  check_version_7();
#endif
  OK(GrB_finalize());
  return failures == 0 ? 0 : 1;
}
