#include "mpi/products.hpp"

#include "mpi/api/guard.hpp"

using namespace tessera::mpi;

namespace {

template <class Handle, class Left, class Right>
GrB_Info product(const char* function,
                 void (*multiply)(Output&, GrB_Semiring, Distributed&, Distributed&), Handle C,
                 Handle M, GrB_BinaryOp accum, GrB_Semiring semiring, Left A, Right B,
                 GrB_Descriptor desc) {
  return collectively(function, C, [&] {
    Output output = output_of(C, M, accum, desc);
    Distributed& left = object_of(A, "the first input");
    multiply(output, semiring, left, object_of(B, "the second input"));
  });
}

}  // namespace

GrB_Info tessera_mpi_mxm(tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum,
                         GrB_Semiring semiring, tessera_mpi_Matrix A, tessera_mpi_Matrix B,
                         GrB_Descriptor desc) {
  return product(__func__, mxm, C, M, accum, semiring, A, B, desc);
}

GrB_Info tessera_mpi_mxv(tessera_mpi_Vector w, tessera_mpi_Vector m, GrB_BinaryOp accum,
                         GrB_Semiring semiring, tessera_mpi_Matrix A, tessera_mpi_Vector u,
                         GrB_Descriptor desc) {
  return product(__func__, mxv, w, m, accum, semiring, A, u, desc);
}

GrB_Info tessera_mpi_vxm(tessera_mpi_Vector w, tessera_mpi_Vector m, GrB_BinaryOp accum,
                         GrB_Semiring semiring, tessera_mpi_Vector u, tessera_mpi_Matrix A,
                         GrB_Descriptor desc) {
  return product(__func__, vxm, w, m, accum, semiring, u, A, desc);
}

GrB_Info tessera_mpi_fusedmm(tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum,
                             GrB_Semiring semiring, tessera_mpi_Matrix S, GrB_Semiring dot,
                             tessera_mpi_Matrix X, tessera_mpi_Matrix Y, GrB_BinaryOp weigh,
                             GrB_UnaryOp f, tessera_mpi_Matrix Z, GrB_Descriptor desc) {
  return collectively(__func__, C, [&] {
    Output output = output_of(C, M, accum, desc);
    fusedmm(output, {semiring, object_of(S, "S"), dot, object_of(X, "X"), object_of(Y, "Y"), weigh,
                     f, object_of(Z, "Z")});
  });
}
