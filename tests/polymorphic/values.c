/* The polymorphic macros, which only a C compiler sees. Picking the wrong function for a pointer or
 * a handle draws a warning; picking the wrong one for a value changes the value. */

#include "tessera.h"

static int failures = 0;

static void check(bool holds, const char* claim, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s (last error: %s)\n", line, claim, tessera_last_error());
  ++failures;
}

#define CHECK(claim) check(claim, #claim, __LINE__)
#define OK(call) check((call) == GrB_SUCCESS, #call, __LINE__)

/* Passes one value of a C type through each macro that chooses by that type. */
#define DEFINE_ROUND_TRIP(prefix, T, ctype)                          \
  static void round_trip_##T(ctype x) {                              \
    const GrB_Index zero = 0;                                        \
    const ctype values[] = {x};                                      \
    ctype out[6] = {0};                                              \
    GrB_Index n = 1;                                                 \
    GrB_Scalar s = NULL;                                             \
    GrB_Vector v = NULL;                                             \
    GrB_Matrix A = NULL;                                             \
    GrB_Monoid plus = NULL;                                          \
    OK(GrB_Scalar_new(&s, prefix##_##T));                            \
    OK(GrB_Vector_new(&v, prefix##_##T, 2));                         \
    OK(GrB_Matrix_new(&A, prefix##_##T, 2, 2));                      \
    OK(GrB_Monoid_new(&plus, prefix##_PLUS_##T, (ctype)0));          \
                                                                     \
    OK(GrB_Vector_build(v, &zero, values, 1, NULL));                 \
    OK(GrB_Matrix_build(A, &zero, &zero, values, 1, NULL));          \
    OK(GrB_select(v, NULL, NULL, prefix##_VALUEEQ_##T, v, x, NULL)); \
    OK(GrB_select(A, NULL, NULL, prefix##_VALUEEQ_##T, A, x, NULL)); \
    OK(GrB_Vector_extractTuples(NULL, &out[0], &n, v));              \
    OK(GrB_Matrix_extractTuples(NULL, NULL, &out[1], &n, A));        \
    OK(GrB_reduce(&out[2], NULL, plus, A, NULL));                    \
                                                                     \
    OK(GrB_Scalar_setElement(s, x));                                 \
    OK(GrB_Vector_setElement(v, x, 1));                              \
    OK(GrB_Matrix_setElement(A, x, 1, 0));                           \
    OK(GrB_Scalar_extractElement(&out[3], s));                       \
    OK(GrB_Vector_extractElement(&out[4], v, 1));                    \
    OK(GrB_Matrix_extractElement(&out[5], A, 1, 0));                 \
    for (int k = 0; k < 6; ++k) CHECK(out[k] == x);                  \
                                                                     \
    OK(GrB_free(&plus));                                             \
    OK(GrB_free(&A));                                                \
    OK(GrB_free(&v));                                                \
    OK(GrB_free(&s));                                                \
  }
GB_FOR_C_TYPES(DEFINE_ROUND_TRIP)

static void values_choose_by_their_c_type(void) {
  round_trip_BOOL(true);
  round_trip_INT8(INT8_MIN);
  round_trip_UINT8(UINT8_MAX);
  round_trip_INT16(INT16_MIN);
  round_trip_UINT16(UINT16_MAX);
  round_trip_INT32(INT32_MIN);
  round_trip_UINT32(UINT32_MAX);
  round_trip_INT64(INT64_MIN + 1);
  round_trip_UINT64(UINT64_MAX - 1);
  round_trip_FP32(0.1F);
  round_trip_FP64(0.1);
  round_trip_FC32(GxB_CMPLXF(0.1, 2));
  round_trip_FC64(GxB_CMPLX(0.1, 2));
}

static void void_pointers_choose_the_user_type(void) {
  const char word[3] = "ab";
  char copy[3] = "";
  GrB_Type type = NULL;
  GrB_Vector v = NULL;
  OK(GrB_Type_new(&type, sizeof word));
  OK(GrB_Vector_new(&v, type, 4));

  OK(GrB_Vector_setElement(v, (void*)word, 2));
  OK(GrB_Vector_extractElement((void*)copy, v, 2));
  CHECK(strcmp(copy, word) == 0);

  OK(GrB_wait(type, GrB_MATERIALIZE));
  OK(GrB_free(&v));
  OK(GrB_free(&type));
  CHECK(v == NULL && type == NULL);
}

static void operations_choose_by_their_objects(void) {
  const GrB_Index indices[] = {0, 1};
  int32_t x = 0;
  GrB_Scalar s = NULL;
  GrB_Vector v = NULL;
  GrB_Matrix A = NULL;
  OK(GrB_Scalar_new(&s, GrB_INT32));
  OK(GrB_Vector_new(&v, GrB_INT32, 2));
  OK(GrB_Matrix_new(&A, GrB_INT32, 2, 2));
  OK(GxB_Scalar_setElement(s, 3));
  OK(GrB_Vector_build(v, indices, s, 2));
  OK(GrB_Matrix_build(A, indices, indices, s, 2));

  /* Each entry goes from 3 to 6, 36 and 72. */
  OK(GrB_eWiseAdd(v, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_INT32, v, v, NULL));
  OK(GrB_eWiseAdd(v, NULL, NULL, GrB_TIMES_MONOID_INT32, v, v, NULL));
  OK(GrB_eWiseMult(v, NULL, NULL, GrB_PLUS_INT32, v, v, NULL));
  OK(GrB_reduce(&x, NULL, GrB_PLUS_MONOID_INT32, v, NULL));
  CHECK(x == 144);

  /* Here to 9, 18 and 36. */
  OK(GrB_eWiseMult(A, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_INT32, A, A, NULL));
  OK(GrB_eWiseMult(A, NULL, NULL, GrB_PLUS_MONOID_INT32, A, A, NULL));
  OK(GrB_eWiseAdd(A, NULL, NULL, GrB_PLUS_INT32, A, A, NULL));
  OK(GrB_select(A, NULL, NULL, GrB_VALUEGT_INT32, A, s, NULL));
  OK(GrB_reduce(s, NULL, GrB_PLUS_MONOID_INT32, A, NULL));
  OK(GrB_wait(s, GrB_MATERIALIZE));
  OK(GxB_Scalar_extractElement(&x, s));
  CHECK(x == 72);

  const char* text = "";
  CHECK(GrB_Vector_setElement(v, 1, 99) == GrB_INVALID_INDEX);
  OK(GrB_error(&text, v));
  CHECK(strstr(text, "99") != NULL);

  OK(GrB_free(&A));
  OK(GrB_free(&v));
  OK(GrB_free(&s));
}

static void options_choose_by_their_owner(void) {
  const GrB_Orientation by_column = GrB_COLMAJOR;
  int32_t value = 0;
  GrB_Matrix A = NULL;
  GrB_Descriptor desc = NULL;
  OK(GrB_Matrix_new(&A, GrB_BOOL, 2, 3));
  OK(GrB_Descriptor_new(&desc));

  OK(GrB_set(GrB_GLOBAL, 3, GxB_NTHREADS));
  OK(GxB_get(GxB_NTHREADS, &value));
  CHECK(value == 3);
  OK(GxB_set(GxB_NTHREADS, 5));
  OK(GrB_get(GrB_GLOBAL, &value, GxB_NTHREADS));
  CHECK(value == 5);

  OK(GrB_set(A, by_column, GrB_STORAGE_ORIENTATION_HINT));
  OK(GxB_get(A, GxB_FORMAT, &value));
  CHECK(value == GxB_BY_COL);
  OK(GxB_set(A, GxB_FORMAT, GxB_BY_ROW));
  OK(GrB_get(A, &value, GrB_STORAGE_ORIENTATION_HINT));
  CHECK(value == GrB_ROWMAJOR);

  /* A 2 by 3 matrix can be its own transpose only while the descriptor transposes it back. */
  OK(GrB_set(desc, GrB_TRAN, GrB_INP0));
  OK(GrB_transpose(A, NULL, NULL, A, desc));
  OK(GxB_set(desc, GrB_INP0, GrB_DEFAULT));
  CHECK(GrB_transpose(A, NULL, NULL, A, desc) == GrB_DIMENSION_MISMATCH);

  OK(GrB_free(&desc));
  OK(GrB_free(&A));
}

int main(void) {
  OK(GrB_init(GrB_NONBLOCKING));
  values_choose_by_their_c_type();
  void_pointers_choose_the_user_type();
  operations_choose_by_their_objects();
  options_choose_by_their_owner();
  OK(GrB_finalize());
  return failures == 0 ? 0 : 1;
}
