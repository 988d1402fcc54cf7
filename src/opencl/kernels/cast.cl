// Casts between built-in types, which are given by their codes. All items take the same branches.

enum { BOOL, INT8, UINT8, INT16, UINT16, INT32, UINT32, INT64, UINT64, FP32, FP64, FC32, FC64 };

#if HAS_FP64
typedef double Real;
#else
typedef float Real;
#endif

#define FROM(type, index) ((global const type*)from)[index]
#define TO(type, index) ((global type*)to)[index]

// A real number saturates, and NaN gives 0. An integer wraps.
#define AS_INTEGER(type) (is_whole ? (type)whole : convert_##type##_sat(real))
#define AS_REAL(type) \
  (!is_whole ? (type)real : from_code == UINT64 ? (type)(ulong)whole : (type)whole)

KERNEL cast(uint n, global uchar* to, uint to_code, global const uchar* from, uint from_code) {
  const size_t k = get_global_id(0);
  if (k >= n) return;

  const bool is_whole = from_code < FP32;
  long whole = 0;
  Real real = 0;
  Real imaginary = 0;

  switch (from_code) {
    case INT8: whole = FROM(char, k); break;
    case INT16: whole = FROM(short, k); break;
    case UINT16: whole = FROM(ushort, k); break;
    case INT32: whole = FROM(int, k); break;
    case UINT32: whole = FROM(uint, k); break;
    case INT64:
    case UINT64: whole = FROM(long, k); break;
    case FP32: real = FROM(float, k); break;
    case FP64: real = FROM(Real, k); break;
    case FC32:
      real = FROM(float, 2 * k);
      imaginary = FROM(float, 2 * k + 1);
      break;
    case FC64:
      real = FROM(Real, 2 * k);
      imaginary = FROM(Real, 2 * k + 1);
      break;
    default: whole = from[k];
  }

  switch (to_code) {
    case INT8: TO(char, k) = AS_INTEGER(char); break;
    case UINT8: TO(uchar, k) = AS_INTEGER(uchar); break;
    case INT16: TO(short, k) = AS_INTEGER(short); break;
    case UINT16: TO(ushort, k) = AS_INTEGER(ushort); break;
    case INT32: TO(int, k) = AS_INTEGER(int); break;
    case UINT32: TO(uint, k) = AS_INTEGER(uint); break;
    case INT64: TO(long, k) = AS_INTEGER(long); break;
    case UINT64: TO(ulong, k) = AS_INTEGER(ulong); break;
    case FP32: TO(float, k) = AS_REAL(float); break;
    case FP64: TO(Real, k) = AS_REAL(Real); break;
    case FC32:
      TO(float, 2 * k) = AS_REAL(float);
      TO(float, 2 * k + 1) = (float)imaginary;
      break;
    case FC64:
      TO(Real, 2 * k) = AS_REAL(Real);
      TO(Real, 2 * k + 1) = imaginary;
      break;
    default: to[k] = whole != 0 || real != 0 || imaginary != 0;
  }
}
