/* The macros that take an object of any kind. */

#include "check.h"

static void unary(void* z, const void* x) {
  *(bool*)z = *(const bool*)x;
}

static void binary(void* z, const void* x, const void* y) {
  *(bool*)z = *(const bool*)x || *(const bool*)y;
}

static void on_diagonal(void* z, const void* x, GrB_Index i, GrB_Index j, const void* y) {
  (void)x;
  (void)y;
  *(bool*)z = i == j;
}

static void on_antidiagonal(void* z, const void* x, GrB_Index ix, GrB_Index jx, const void* y,
                            GrB_Index iy, GrB_Index jy, const void* theta) {
  (void)x;
  (void)y;
  (void)theta;
  *(bool*)z = ix == jy && iy == jx;
}

/* Takes a new object through each of those macros, to its end. */
#define DEFINE_LIFE(Kind)                                                                    \
  static void life_of_##Kind(Kind object) {                                                  \
    char name[sizeof #Kind] = "";                                                            \
    size_t size = 0;                                                                         \
    const char* text = "";                                                                   \
    OK(GrB_set(object, #Kind, GrB_NAME));                                                    \
    OK(GrB_get(object, &size, GrB_NAME));                                                    \
    OK(GrB_get(object, name, GrB_NAME));                                                     \
    CHECK(size == sizeof name && strcmp(name, #Kind) == 0);                                  \
                                                                                             \
    CHECK(GrB_get(object, (void*)name, GrB_NAME) == GrB_INVALID_VALUE);                      \
    CHECK(GrB_set(object, (void*)name, 999, size) == GrB_INVALID_VALUE);                     \
    OK(GrB_error(&text, object));                                                            \
    CHECK(strstr(strcmp(#Kind, "GrB_Type") ? text : tessera_last_error(), "no field 999") != \
          NULL);                                                                             \
                                                                                             \
    OK(GxB_print(object, GxB_SILENT));                                                       \
    OK(GrB_wait(object, GrB_MATERIALIZE));                                                   \
    OK(GrB_free(&object));                                                                   \
    CHECK(object == NULL);                                                                   \
  }
GB_FOR_OBJECTS(DEFINE_LIFE)

#define LIVE(Kind, ...)          \
  do {                           \
    Kind object = NULL;          \
    OK(Kind##_new(__VA_ARGS__)); \
    life_of_##Kind(object);      \
  } while (0)

static void each_kind_gets_its_own_functions(void) {
  LIVE(GrB_Type, &object, 3);
  LIVE(GrB_UnaryOp, &object, unary, GrB_BOOL, GrB_BOOL);
  LIVE(GrB_BinaryOp, &object, binary, GrB_BOOL, GrB_BOOL, GrB_BOOL);
  LIVE(GrB_IndexUnaryOp, &object, on_diagonal, GrB_BOOL, GrB_BOOL, GrB_BOOL);
  LIVE(GxB_IndexBinaryOp, &object, on_antidiagonal, GrB_BOOL, GrB_BOOL, GrB_BOOL, GrB_BOOL, "", "");
  LIVE(GxB_Context, &object);
  LIVE(GrB_Semiring, &object, GrB_LOR_MONOID_BOOL, GrB_LAND);
  LIVE(GrB_Descriptor, &object);
  LIVE(GrB_Scalar, &object, GrB_BOOL);
  LIVE(GrB_Vector, &object, GrB_BOOL, 2);
  LIVE(GrB_Matrix, &object, GrB_BOOL, 2, 3);

  GrB_Monoid monoid = NULL;
  OK(GrB_Monoid_new(&monoid, GrB_PLUS_INT32, 0));
  life_of_GrB_Monoid(monoid);
}

static void a_scalar_carries_a_property(void) {
  int32_t value = 0;
  GrB_Scalar s = NULL;
  OK(GrB_Scalar_new(&s, GrB_INT32));

  OK(GrB_get(GrB_FP64, s, GrB_SIZE));
  OK(GrB_set(GrB_GLOBAL, s, GxB_NTHREADS));
  OK(GrB_get(GrB_GLOBAL, &value, GxB_NTHREADS));
  CHECK(value == sizeof(double));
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

void check_objects(void) {
  each_kind_gets_its_own_functions();
  a_scalar_carries_a_property();
  options_choose_by_their_owner();
}
