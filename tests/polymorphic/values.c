/* The macros that choose by the C type of a value or an array. */

#include "check.h"

/* Passes one value of a C type through each macro that chooses by that type. */
#define DEFINE_ROUND_TRIP(prefix, T, ctype)                                       \
  static void round_trip_##T(ctype x) {                                           \
    const GrB_Index zero = 0;                                                     \
    const ctype values[] = {x};                                                   \
    ctype out[8] = {0};                                                           \
    GrB_Index n = 1;                                                              \
    GrB_Scalar s = NULL;                                                          \
    GrB_Vector v = NULL;                                                          \
    GrB_Matrix A = NULL;                                                          \
    GrB_Monoid plus = NULL;                                                       \
    OK(GrB_Scalar_new(&s, prefix##_##T));                                         \
    OK(GrB_Vector_new(&v, prefix##_##T, 2));                                      \
    OK(GrB_Matrix_new(&A, prefix##_##T, 2, 2));                                   \
    OK(GrB_Monoid_new(&plus, prefix##_PLUS_##T, (ctype)0));                       \
                                                                                  \
    OK(GrB_Vector_build(v, &zero, values, 1, NULL));                              \
    OK(GrB_Matrix_build(A, &zero, &zero, values, 1, NULL));                       \
    OK(GrB_select(v, NULL, NULL, prefix##_VALUEEQ_##T, v, x, NULL));              \
    OK(GrB_select(A, NULL, NULL, prefix##_VALUEEQ_##T, A, x, NULL));              \
    OK(GrB_Vector_extractTuples(NULL, &out[0], &n, v));                           \
    OK(GrB_Matrix_extractTuples(NULL, NULL, &out[1], &n, A));                     \
    OK(GrB_reduce(&out[2], NULL, plus, A, NULL));                                 \
                                                                                  \
    OK(GrB_Scalar_setElement(s, x));                                              \
    OK(GrB_Vector_setElement(v, x, 1));                                           \
    OK(GrB_Matrix_setElement(A, x, 1, 0));                                        \
    OK(GrB_Scalar_extractElement(&out[3], s));                                    \
    OK(GrB_Vector_extractElement(&out[4], v, 1));                                 \
    OK(GrB_Matrix_extractElement(&out[5], A, 1, 0));                              \
                                                                                  \
    OK(GrB_assign(v, NULL, NULL, x, GrB_ALL, 2, NULL));                           \
    OK(GrB_apply(v, NULL, NULL, prefix##_FIRST_##T, x, v, NULL));                 \
    OK(GrB_apply(v, NULL, prefix##_TIMES_##T, prefix##_VALUEEQ_##T, v, x, NULL)); \
    OK(GrB_Vector_removeElement(v, 0));                                           \
    OK(GrB_reduce(&out[6], NULL, plus, v, NULL));                                 \
    OK(GrB_assign(A, NULL, NULL, x, GrB_ALL, 2, GrB_ALL, 2, NULL));               \
    OK(GrB_apply(A, NULL, prefix##_TIMES_##T, prefix##_EQ_##T, A, x, NULL));      \
    OK(GrB_Matrix_extractElement(&out[7], A, 0, 1));                              \
    for (int k = 0; k < 8; ++k) CHECK(out[k] == x);                               \
                                                                                  \
    OK(GrB_free(&plus));                                                          \
    OK(GrB_free(&A));                                                             \
    OK(GrB_free(&v));                                                             \
    OK(GrB_free(&s));                                                             \
  }
GB_FOR_C_TYPES(DEFINE_ROUND_TRIP)

/* The same through an import and an export, which do not cast. */
#define DEFINE_EXCHANGE(prefix, T, ctype)                                                       \
  static void exchange_##T(void) {                                                              \
    const GrB_Index zero = 0;                                                                   \
    const ctype in = 1;                                                                         \
    ctype out = 0;                                                                              \
    GrB_Index place[2];                                                                         \
    GrB_Index room[3] = {1, 1, 1};                                                              \
    GrB_Matrix A = NULL;                                                                        \
    OK(GrB_Matrix_import(&A, prefix##_##T, 2, 2, &zero, &zero, &in, 1, 1, 1, GrB_COO_FORMAT));  \
    OK(GrB_Matrix_export(place, place + 1, &out, room, room + 1, room + 2, GrB_COO_FORMAT, A)); \
    CHECK(out == in);                                                                           \
    OK(GrB_free(&A));                                                                           \
  }
GB_FOR_C_TYPES(DEFINE_EXCHANGE)

static void arrays_choose_by_their_c_type(void) {
#define CALL(prefix, T, ctype) exchange_##T();
  GB_FOR_C_TYPES(CALL)
}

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

static void long_long_and_char_are_numbers(void) {
  uint64_t large = 0;
  int64_t small = 0;
  GrB_Scalar s = NULL;
  OK(GrB_Scalar_new(&s, GrB_UINT64));
  OK(GrB_Scalar_setElement(s, ULLONG_MAX - 1));
  OK(GrB_Scalar_extractElement(&large, s));
  CHECK(large == UINT64_MAX - 1);
  OK(GrB_free(&s));

  OK(GrB_Scalar_new(&s, GrB_FP64));
  OK(GrB_Scalar_setElement(s, -5000000000LL));
  OK(GrB_Scalar_extractElement(&small, s));
  CHECK(small == -5000000000LL);
  OK(GrB_Scalar_setElement(s, (char)'a'));
  OK(GrB_Scalar_extractElement(&small, s));
  CHECK(small == 'a');
  OK(GrB_free(&s));
}

typedef struct {
  int32_t low;
  int32_t high;
} Span;

static void join(void* z, const void* x, const void* y) {
  *(Span*)z = (Span){((const Span*)x)->low, ((const Span*)y)->high};
}

static void other_pointers_choose_the_user_type(void) {
  const Span first = {1, 2};
  Span second = {3, 4};
  Span out = {0, 0};
  GrB_Type type = NULL;
  GrB_BinaryOp op = NULL;
  GrB_Vector v = NULL;
  OK(GrB_Type_new(&type, sizeof(Span)));
  OK(GrB_BinaryOp_new(&op, join, type, type, type));
  OK(GrB_Vector_new(&v, type, 4));

  OK(GrB_Vector_setElement(v, (void*)&second, 2));
  OK(GrB_apply(v, NULL, NULL, op, &first, v, NULL));
  OK(GrB_Vector_extractElement((void*)&out, v, 2));
  CHECK(out.low == 1 && out.high == 4);

  OK(GrB_assign(v, NULL, NULL, &second, GrB_ALL, 4, NULL));
  OK(GrB_apply(v, NULL, NULL, op, v, (const void*)&first, NULL));
  OK(GrB_Vector_extractElement(&out, v, 0));
  CHECK(out.low == 3 && out.high == 2);

  OK(GrB_free(&v));
  OK(GrB_free(&op));
  OK(GrB_free(&type));
}

static void scalars_stand_for_values(void) {
  int32_t x = 0;
  GrB_Scalar in = NULL;
  GrB_Scalar out = NULL;
  GrB_Vector v = NULL;
  GrB_Matrix A = NULL;
  OK(GrB_Scalar_new(&in, GrB_INT32));
  OK(GrB_Scalar_new(&out, GrB_INT32));
  OK(GrB_Vector_new(&v, GrB_INT32, 2));
  OK(GrB_Matrix_new(&A, GrB_INT32, 2, 2));

  OK(GrB_Scalar_setElement(in, 7));
  OK(GrB_Vector_setElement(v, in, 1));
  OK(GrB_Vector_extractElement(out, v, 1));
  OK(GrB_Matrix_setElement(A, out, 0, 1));
  OK(GrB_Scalar_clear(in));
  OK(GrB_Matrix_extractElement(in, A, 0, 1));
  OK(GrB_Scalar_extractElement(&x, in));
  CHECK(x == 7);

  OK(GrB_free(&A));
  OK(GrB_free(&v));
  OK(GrB_free(&out));
  OK(GrB_free(&in));
}

void check_values(void) {
  values_choose_by_their_c_type();
  arrays_choose_by_their_c_type();
  long_long_and_char_are_numbers();
  other_pointers_choose_the_user_type();
  scalars_stand_for_values();
}
