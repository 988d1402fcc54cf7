/* The macros that choose an operation by the kinds of its objects. */

#include "check.h"

static GrB_Scalar scalar(int32_t x) {
  GrB_Scalar s = NULL;
  OK(GrB_Scalar_new(&s, GrB_INT32));
  OK(GrB_Scalar_setElement(s, x));
  return s;
}

/* The vector [1 2]. */
static GrB_Vector vector(void) {
  GrB_Vector v = NULL;
  OK(GrB_Vector_new(&v, GrB_INT32, 2));
  for (int i = 0; i < 2; ++i) OK(GrB_Vector_setElement(v, i + 1, i));
  return v;
}

/* The matrix [1 2; 3 4]. */
static GrB_Matrix matrix(void) {
  GrB_Matrix A = NULL;
  OK(GrB_Matrix_new(&A, GrB_INT32, 2, 2));
  for (int k = 0; k < 4; ++k) OK(GrB_Matrix_setElement(A, k + 1, k / 2, k % 2));
  return A;
}

/* These compare with 0 for a missing entry. */

static bool scalar_is(GrB_Scalar s, int32_t a) {
  int32_t x = 0;
  GrB_Scalar_extractElement(&x, s);
  return x == a;
}

static bool vector_is(GrB_Vector v, int32_t a, int32_t b) {
  int32_t x[2] = {0};
  for (int i = 0; i < 2; ++i) GrB_Vector_extractElement(&x[i], v, i);
  return x[0] == a && x[1] == b;
}

static bool matrix_is(GrB_Matrix A, int32_t a, int32_t b, int32_t c, int32_t d) {
  int32_t x[4] = {0};
  for (int k = 0; k < 4; ++k) GrB_Matrix_extractElement(&x[k], A, k / 2, k % 2);
  return x[0] == a && x[1] == b && x[2] == c && x[3] == d;
}

/* The inputs s = 10, u and A, and an output of each kind. */
static GrB_Scalar s, t;
static GrB_Vector u, w;
static GrB_Matrix A, C;

static void apply_chooses_by_the_operator_and_the_place_of_the_scalar(void) {
  OK(GrB_apply(w, NULL, NULL, GrB_AINV_INT32, u, NULL));
  CHECK(vector_is(w, -1, -2));
  OK(GrB_apply(w, NULL, NULL, GrB_MINUS_INT32, 5, u, NULL));
  CHECK(vector_is(w, 4, 3));
  OK(GrB_apply(w, NULL, NULL, GrB_MINUS_INT32, u, 5, NULL));
  CHECK(vector_is(w, -4, -3));
  OK(GrB_apply(w, NULL, NULL, GrB_MINUS_INT32, s, u, NULL));
  CHECK(vector_is(w, 9, 8));
  OK(GrB_apply(w, NULL, NULL, GrB_MINUS_INT32, u, s, NULL));
  CHECK(vector_is(w, -9, -8));
  OK(GrB_apply(w, NULL, NULL, GrB_ROWINDEX_INT32, u, 5, NULL));
  CHECK(vector_is(w, 5, 6));
  OK(GrB_apply(w, NULL, NULL, GrB_ROWINDEX_INT32, u, s, NULL));
  CHECK(vector_is(w, 10, 11));

  OK(GrB_apply(C, NULL, NULL, GrB_AINV_INT32, A, GrB_DESC_T0));
  CHECK(matrix_is(C, -1, -3, -2, -4));
  OK(GrB_apply(C, NULL, NULL, GrB_MINUS_INT32, 5, A, NULL));
  CHECK(matrix_is(C, 4, 3, 2, 1));
  OK(GrB_apply(C, NULL, NULL, GrB_MINUS_INT32, A, 5, NULL));
  CHECK(matrix_is(C, -4, -3, -2, -1));
  OK(GrB_apply(C, NULL, NULL, GrB_MINUS_INT32, s, A, NULL));
  CHECK(matrix_is(C, 9, 8, 7, 6));
  OK(GrB_apply(C, NULL, NULL, GrB_MINUS_INT32, A, s, NULL));
  CHECK(matrix_is(C, -9, -8, -7, -6));
  OK(GrB_apply(C, NULL, NULL, GrB_COLINDEX_INT32, A, 5, NULL));
  CHECK(matrix_is(C, 5, 6, 5, 6));
  OK(GrB_apply(C, NULL, NULL, GrB_COLINDEX_INT32, A, s, NULL));
  CHECK(matrix_is(C, 10, 11, 10, 11));
}

static void extract_and_assign_choose_by_the_output_and_the_input(void) {
  GrB_Index I[] = {1, 0}; /* a name that <complex.h> would take */
  const GrB_Index one = 1;

  OK(GrB_extract(w, NULL, NULL, u, I, 2, NULL));
  CHECK(vector_is(w, 2, 1));
  OK(GrB_extract(w, NULL, NULL, A, GrB_ALL, 2, 1, NULL));
  CHECK(vector_is(w, 2, 4));
  OK(GrB_extract(C, NULL, NULL, A, I, 2, GrB_ALL, 2, NULL));
  CHECK(matrix_is(C, 3, 4, 1, 2));

  OK(GrB_assign(w, NULL, NULL, u, I, 2, NULL));
  OK(GrB_assign(w, NULL, NULL, s, &one, 1, NULL));
  CHECK(vector_is(w, 2, 10));

  OK(GrB_assign(C, NULL, NULL, A, GrB_ALL, 2, I, 2, NULL));
  OK(GrB_assign(C, NULL, NULL, s, &one, 1, &one, 1, NULL));
  CHECK(matrix_is(C, 2, 1, 4, 10));

  /* Rows, then columns. */
  OK(GrB_assign(C, NULL, NULL, w, 0, I, 2, NULL));
  OK(GrB_assign(C, NULL, NULL, u, one, GrB_ALL, 2, NULL));
  CHECK(matrix_is(C, 10, 2, 1, 2));
  OK(GrB_assign(C, NULL, NULL, u, I, 2, 0, NULL));
  OK(GrB_assign(C, NULL, NULL, w, GrB_ALL, 2, one, NULL));
  CHECK(matrix_is(C, 2, 2, 1, 10));
  CHECK(GrB_assign(C, NULL, NULL, u, NULL, 2, 0, NULL) == GrB_NULL_POINTER);
}

static void reduce_chooses_by_the_output_and_the_operator(void) {
  OK(GrB_reduce(w, NULL, NULL, GrB_PLUS_MONOID_INT32, A, NULL));
  CHECK(vector_is(w, 3, 7));
  OK(GrB_reduce(w, NULL, NULL, GrB_TIMES_INT32, A, NULL));
  CHECK(vector_is(w, 2, 12));

  OK(GrB_reduce(t, NULL, GrB_PLUS_MONOID_INT32, u, NULL));
  CHECK(scalar_is(t, 3));
  OK(GrB_reduce(t, NULL, GrB_TIMES_INT32, u, NULL));
  CHECK(scalar_is(t, 2));
  OK(GrB_reduce(t, NULL, GrB_PLUS_MONOID_INT32, A, NULL));
  CHECK(scalar_is(t, 10));
  OK(GrB_reduce(t, NULL, GrB_TIMES_INT32, A, NULL));
  CHECK(scalar_is(t, 24));
}

static void element_wise_operations_choose_by_the_operator(void) {
  OK(GrB_eWiseAdd(w, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_INT32, u, u, NULL));
  OK(GrB_eWiseAdd(w, NULL, NULL, GrB_TIMES_MONOID_INT32, w, w, NULL));
  OK(GrB_eWiseMult(w, NULL, NULL, GrB_MINUS_INT32, w, u, NULL));
  CHECK(vector_is(w, 3, 14));
  OK(GrB_select(w, NULL, NULL, GrB_VALUEGT_INT32, w, s, NULL));
  CHECK(vector_is(w, 0, 14));

  OK(GrB_eWiseMult(C, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_INT32, A, A, NULL));
  OK(GrB_eWiseMult(C, NULL, NULL, GrB_PLUS_MONOID_INT32, C, C, NULL));
  OK(GrB_eWiseAdd(C, NULL, NULL, GrB_MINUS_INT32, C, A, NULL));
  CHECK(matrix_is(C, 1, 6, 15, 28));
  OK(GrB_select(C, NULL, NULL, GrB_VALUEGT_INT32, C, s, NULL));
  CHECK(matrix_is(C, 0, 0, 15, 28));
}

static void kronecker_chooses_by_the_operator(void) {
  GrB_Matrix ten = NULL;
  OK(GrB_Matrix_new(&ten, GrB_INT32, 1, 1));
  OK(GrB_Matrix_setElement(ten, 10, 0, 0));

  OK(GrB_kronecker(C, NULL, NULL, GrB_MINUS_INT32, ten, A, NULL));
  CHECK(matrix_is(C, 9, 8, 7, 6));
  OK(GrB_kronecker(C, NULL, NULL, GrB_PLUS_MONOID_INT32, ten, A, NULL));
  CHECK(matrix_is(C, 11, 12, 13, 14));
  OK(GrB_kronecker(C, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_INT32, ten, A, NULL));
  CHECK(matrix_is(C, 10, 20, 30, 40));
  OK(GrB_free(&ten));
}

static void build_takes_a_scalar_for_all_values(void) {
  const GrB_Index indices[] = {0, 1};
  OK(GrB_Vector_clear(w));
  OK(GrB_Matrix_clear(C));

  OK(GrB_Vector_build(w, indices, s, 2));
  CHECK(vector_is(w, 10, 10));
  OK(GrB_Matrix_build(C, indices, indices, s, 2));
  CHECK(matrix_is(C, 10, 0, 0, 10));
}

static void arguments_are_evaluated_once(void) {
  int32_t x = 0;
  OK(GrB_apply(w, NULL, NULL, GrB_PLUS_INT32, u, ++x, NULL));
  OK(GrB_assign(w, NULL, GrB_TIMES_INT32, ++x, GrB_ALL, 2, NULL));
  CHECK(x == 2 && vector_is(w, 4, 6));
}

void check_operations(void) {
  s = scalar(10);
  t = scalar(0);
  u = vector();
  w = vector();
  A = matrix();
  C = matrix();

  apply_chooses_by_the_operator_and_the_place_of_the_scalar();
  extract_and_assign_choose_by_the_output_and_the_input();
  reduce_chooses_by_the_output_and_the_operator();
  element_wise_operations_choose_by_the_operator();
  kronecker_chooses_by_the_operator();
  build_takes_a_scalar_for_all_values();
  arguments_are_evaluated_once();

  OK(GrB_free(&C));
  OK(GrB_free(&A));
  OK(GrB_free(&w));
  OK(GrB_free(&u));
  OK(GrB_free(&t));
  OK(GrB_free(&s));
}
