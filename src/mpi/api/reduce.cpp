#include "mpi/reduce.hpp"

#include "mpi/api/guard.hpp"
#include "mpi/api/scalar_argument.hpp"

using namespace tessera::mpi;

namespace {

template <class Handle>
GrB_Info to_value(const char* function, void* c, GrB_Type type, GrB_BinaryOp accum,
                  GrB_Monoid monoid, Handle A, GrB_Descriptor desc) {
  return collectively(function, A, [&] {
    Modifiers::of(desc);
    reduce_to_value(c, type, accum, monoid, object_of(A, "the input"));
  });
}

template <class Op, class Handle>
GrB_Info to_scalar(const char* function, GrB_Scalar s, GrB_BinaryOp accum, Op op, Handle A,
                   GrB_Descriptor desc) {
  return collectively(function, A, [&] {
    Modifiers::of(desc);
    reduce_to_scalar(s, accum, op, object_of(A, "the input"));
  });
}

template <class Op>
GrB_Info to_vector(const char* function, tessera_mpi_Vector w, tessera_mpi_Vector m,
                   GrB_BinaryOp accum, Op op, tessera_mpi_Matrix A, GrB_Descriptor desc) {
  return collectively(function, w, [&] {
    Output output = output_of(w, m, accum, desc);
    reduce_to_vector(output, op, object_of(A, "the input"));
  });
}

}  // namespace

#define DEFINE(prefix, T, ctype)                                                          \
  GrB_Info tessera_mpi_Vector_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid, \
                                         tessera_mpi_Vector u, GrB_Descriptor desc) {     \
    return to_value(__func__, c, c_type<ctype>(), accum, monoid, u, desc);                \
  }                                                                                       \
  GrB_Info tessera_mpi_Matrix_reduce_##T(ctype* c, GrB_BinaryOp accum, GrB_Monoid monoid, \
                                         tessera_mpi_Matrix A, GrB_Descriptor desc) {     \
    return to_value(__func__, c, c_type<ctype>(), accum, monoid, A, desc);                \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void)
#undef DEFINE

#define DEFINE(Op)                                                                                \
  GrB_Info tessera_mpi_Vector_reduce_##Op##_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_##Op op, \
                                                   tessera_mpi_Vector u, GrB_Descriptor desc) {   \
    return to_scalar(__func__, s, accum, op, u, desc);                                            \
  }                                                                                               \
  GrB_Info tessera_mpi_Matrix_reduce_##Op##_Scalar(GrB_Scalar s, GrB_BinaryOp accum, GrB_##Op op, \
                                                   tessera_mpi_Matrix A, GrB_Descriptor desc) {   \
    return to_scalar(__func__, s, accum, op, A, desc);                                            \
  }                                                                                               \
  GrB_Info tessera_mpi_Matrix_reduce_##Op(tessera_mpi_Vector w, tessera_mpi_Vector m,             \
                                          GrB_BinaryOp accum, GrB_##Op op, tessera_mpi_Matrix A,  \
                                          GrB_Descriptor desc) {                                  \
    return to_vector(__func__, w, m, accum, op, A, desc);                                         \
  }
DEFINE(Monoid)
DEFINE(BinaryOp)
