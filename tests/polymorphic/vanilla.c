/* Each polymorphic name of the specification, in a program that does without the extensions. */

#ifndef GRAPHBLAS_VANILLA
#define GRAPHBLAS_VANILLA
#endif

#include "check.h"

void check_vanilla(void) {
  GrB_Matrix A = NULL;
  GrB_Vector v = NULL;
  GrB_Monoid plus = NULL;
  OK(GrB_Matrix_new(&A, GrB_FP64, 2, 2));
  OK(GrB_Vector_new(&v, GrB_FP64, 2));
  OK(GrB_Monoid_new(&plus, GrB_PLUS_FP64, 0.0));

  GrB_Index places[4] = {0, 1};
  double values[4] = {1, 2};
  OK(GrB_Matrix_build(A, places, places, values, 2, NULL));
  OK(GrB_Matrix_setElement(A, 4.0, 0, 1));
  OK(GrB_eWiseAdd(A, NULL, NULL, plus, A, A, NULL));
  OK(GrB_apply(A, NULL, NULL, GrB_TIMES_FP64, A, 2.0, NULL));
  OK(GrB_select(A, NULL, NULL, GrB_OFFDIAG, A, 0, NULL));
  OK(GrB_extract(v, NULL, NULL, A, GrB_ALL, 2, 1, NULL));
  OK(GrB_assign(v, NULL, GrB_PLUS_FP64, 1.0, GrB_ALL, 2, NULL));
  OK(GrB_wait(v, GrB_COMPLETE));

  double sum = 0;
  GrB_Index count = 4;
  OK(GrB_reduce(&sum, NULL, plus, v, NULL));
  OK(GrB_Vector_extractTuples(places, values, &count, v));
  CHECK(sum == 18 && count == 2 && values[0] == 17);

  int32_t orientation = GrB_ROWMAJOR;
  const char* text = NULL;
  OK(GrB_set(A, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  OK(GrB_get(A, &orientation, GrB_STORAGE_ORIENTATION_HINT));
  OK(GrB_error(&text, A));
  CHECK(orientation == GrB_COLMAJOR);

  OK(GrB_free(&plus));
  OK(GrB_free(&v));
  OK(GrB_free(&A));
}
