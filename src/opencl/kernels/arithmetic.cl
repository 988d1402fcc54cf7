// What the built-in operators need beyond an expression. algebra/expressions.hpp has T and U.

// Of integers. It never traps.
#define GB_DIVIDE(a, b)                          \
  ((b) == 0                  ? ((a) == 0  ? (T)0 \
                                : (a) > 0 ? HIGH \
                                          : LOW) \
   : LOW < 0 && (b) == (T)-1 ? (T)(0 - (U)(a))   \
                             : (T)((a) / (b)))

#define GB_WIDTH (8 * (int)sizeof(T))

// Bits count from 1. There is none outside the type.
#define GB_BIT(ordinal) ((ordinal) >= 1 && (ordinal) <= GB_WIDTH ? (T)(1UL << ((ordinal)-1)) : (T)0)

// As in C, a product that is infinite does not come out as two NaNs. OpenCL C has no templates.
#define GB_DEFINE_TIMES(Pair)                                                              \
  Pair gb_plain_times_##Pair(Pair x, Pair y) {                                             \
    return (Pair)(x.x * y.x - x.y * y.y, x.x * y.y + x.y * y.x);                           \
  }                                                                                        \
                                                                                           \
  Pair gb_tamed_##Pair(Pair x) {                                                           \
    if (any(isinf(x))) return copysign(select((Pair)0, (Pair)1, isinf(x)), x);             \
    return select(x, copysign((Pair)0, x), isnan(x));                                      \
  }                                                                                        \
                                                                                           \
  Pair gb_times_##Pair(Pair x, Pair y) {                                                   \
    const Pair z = gb_plain_times_##Pair(x, y);                                            \
    if (!all(isnan(z))) return z;                                                          \
    if (!any(isinf(x) | isinf(y) | isinf(x * y) | isinf(x * y.yx))) return z;              \
    return (Pair)INFINITY * gb_plain_times_##Pair(gb_tamed_##Pair(x), gb_tamed_##Pair(y)); \
  }

GB_DEFINE_TIMES(float2)
#if HAS_FP64
GB_DEFINE_TIMES(double2)
#endif
