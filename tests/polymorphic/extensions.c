/* The macros of the extensions, and the forms whose lists are vectors. */

#include "check.h"

static GrB_Matrix A;
static GrB_Vector v;
static GrB_Vector list; /* [1 0] */
static GrB_Scalar seven;

/* The digits of the entries, row by row, with 0 for a missing one. */
static int digits_of_matrix(void) {
  int digits = 0;
  for (int k = 0; k < 4; ++k) {
    int32_t x = 0;
    GrB_Matrix_extractElement(&x, A, k / 2, k % 2);
    digits = 10 * digits + x;
  }
  return digits;
}

static int digits_of_vector(GrB_Vector u) {
  int32_t x[2] = {0};
  for (int i = 0; i < 2; ++i) GrB_Vector_extractElement(&x[i], u, i);
  return 10 * x[0] + x[1];
}

/* A = [1 2; 3 4] and v = [5 6]. */
static void reset(void) {
  for (int k = 0; k < 4; ++k) OK(GrB_Matrix_setElement(A, k + 1, k / 2, k % 2));
  for (int i = 0; i < 2; ++i) OK(GrB_Vector_setElement(v, i + 5, i));
}

#define MATRIX_AFTER(call, digits) (reset(), OK(call), CHECK(digits_of_matrix() == (digits)))
#define VECTOR_AFTER(call, digits) (reset(), OK(call), CHECK(digits_of_vector(v) == (digits)))

static void subassign_chooses_as_assign_does(void) {
  const GrB_Index turned[] = {1, 0};
  VECTOR_AFTER(GxB_subassign(v, NULL, NULL, v, turned, 2, NULL), 65);
  VECTOR_AFTER(GxB_subassign(v, NULL, NULL, 8.5, turned, 1, NULL), 58);
  VECTOR_AFTER(GxB_subassign(v, NULL, NULL, seven, turned, 1, NULL), 57);
  MATRIX_AFTER(GxB_subassign(A, NULL, NULL, A, turned, 2, GrB_ALL, 2, NULL), 3412);
  MATRIX_AFTER(GxB_subassign(A, NULL, NULL, v, turned, 2, 0, NULL), 6254);
  MATRIX_AFTER(GxB_subassign(A, NULL, NULL, v, 0, turned, 2, NULL), 6534);
  MATRIX_AFTER(GxB_subassign(A, NULL, NULL, 9, turned, 1, turned, 1, NULL), 1239);
  MATRIX_AFTER(GxB_subassign(A, NULL, NULL, seven, turned, 1, turned, 1, NULL), 1237);
}

static void a_vector_can_be_a_list(void) {
  VECTOR_AFTER(GrB_extract(v, NULL, NULL, v, list, NULL), 65);
  VECTOR_AFTER(GrB_extract(v, NULL, NULL, A, list, 1, NULL), 42);
  MATRIX_AFTER(GrB_extract(A, NULL, NULL, A, list, list, NULL), 4321);
  MATRIX_AFTER(GrB_extract(A, NULL, NULL, A, NULL, list, NULL), 2143);

  VECTOR_AFTER(GrB_assign(v, NULL, NULL, v, list, NULL), 65);
  VECTOR_AFTER(GrB_assign(v, NULL, NULL, seven, list, NULL), 77);
  MATRIX_AFTER(GrB_assign(A, NULL, NULL, A, list, NULL, NULL), 3412);
  MATRIX_AFTER(GrB_assign(A, NULL, NULL, v, list, 0, NULL), 6254);
  MATRIX_AFTER(GrB_assign(A, NULL, NULL, v, 0, list, NULL), 6534);
  MATRIX_AFTER(GxB_subassign(A, NULL, NULL, seven, list, list, NULL), 7777);
  MATRIX_AFTER(GxB_subassign(A, NULL, NULL, v, 1, list, NULL), 1265);

  MATRIX_AFTER((GrB_Matrix_clear(A), GrB_Matrix_build(A, list, list, v, NULL, NULL)), 6005);
  VECTOR_AFTER((GrB_Vector_clear(v), GrB_Vector_build(v, list, seven, NULL)), 77);
  VECTOR_AFTER(GrB_Vector_extractTuples(NULL, v, list, NULL), 10);
  VECTOR_AFTER(GrB_Matrix_extractTuples(NULL, NULL, v, A, NULL), 12);
  OK(GxB_resize(v, 2));
}

static void the_others_choose_by_shape(void) {
  VECTOR_AFTER(GxB_sort(v, NULL, GrB_GT_INT32, v, NULL), 65);
  MATRIX_AFTER(GxB_sort(NULL, A, GrB_GT_INT32, A, NULL), 1010);
  VECTOR_AFTER(GxB_select(v, NULL, NULL, GxB_GT_THUNK, v, seven, NULL), 0);
  MATRIX_AFTER(GxB_select(A, NULL, NULL, GxB_TRIL, A, NULL, NULL), 1034);
  MATRIX_AFTER(GxB_eWiseUnion(A, NULL, NULL, GrB_PLUS_INT32, A, seven, A, seven, NULL), 2468);

  bool has_terminal = false;
  int32_t terminal = 0;
  GrB_Monoid monoid = NULL;
  OK(GxB_Monoid_terminal_new(&monoid, GrB_MAX_INT32, 0, 9));
  OK(GxB_Monoid_terminal(&has_terminal, &terminal, monoid));
  CHECK(has_terminal && terminal == 9);
  OK(GrB_free(&monoid));
}

static void blobs_iterators_and_containers_have_their_cases(void) {
  void* blob = NULL;
  GrB_Index size = 0;
  int32_t code = 0;
  OK(GxB_Matrix_serialize(&blob, &size, A, NULL));
  OK(GrB_get(blob, &code, GrB_EL_TYPE_CODE, size));
  CHECK(code == GrB_INT32_CODE);
  free(blob);

  GxB_Iterator iterator = NULL;
  GxB_Container container = NULL;
  OK(GxB_Iterator_new(&iterator));
  OK(GxB_Container_new(&container));
  OK(GrB_free(&iterator));
  OK(GrB_free(&container));
  CHECK(iterator == NULL && container == NULL);
}

void check_extensions(void) {
  OK(GrB_Matrix_new(&A, GrB_INT32, 2, 2));
  OK(GrB_Vector_new(&v, GrB_INT32, 2));
  OK(GrB_Vector_new(&list, GrB_INT32, 2));
  OK(GrB_Scalar_new(&seven, GrB_INT32));
  OK(GrB_Scalar_setElement(seven, 7));
  for (int i = 0; i < 2; ++i) OK(GrB_Vector_setElement(list, 1 - i, i));

  subassign_chooses_as_assign_does();
  a_vector_can_be_a_list();
  the_others_choose_by_shape();
  blobs_iterators_and_containers_have_their_cases();

  OK(GrB_free(&A));
  OK(GrB_free(&v));
  OK(GrB_free(&list));
  OK(GrB_free(&seven));
}
