#include "mpi/assign.hpp"

#include "mpi/api/guard.hpp"
#include "mpi/api/scalar_argument.hpp"

using namespace tessera::mpi;

namespace {

// The input is an object of the output's kind, or any kind of scalar.
template <class Handle, class Input>
GrB_Info assign_part(const char* function, Handle C, Handle M, GrB_BinaryOp accum,
                     const Input& input, GivenList rows, GivenList columns, GrB_Descriptor desc) {
  return collectively(function, C, [&] {
    Output output = output_of(C, M, accum, desc);
    if constexpr (std::is_same_v<Input, Handle>) {
      assign(output, object_of(input, "the input"), rows, columns);
    } else {
      assign(output, scalar_of(input, output.object().type()), rows, columns);
    }
  });
}

GrB_Info assign_to_line(const char* function, Line line, tessera_mpi_Matrix C, tessera_mpi_Vector m,
                        GrB_BinaryOp accum, tessera_mpi_Vector u, Index index, GivenList list,
                        GrB_Descriptor desc) {
  return collectively(function, C, [&] {
    Output output(object_of(C, "the output"), nullptr, accum, desc);
    Distributed* mask = m != nullptr ? &object_of(m, "the mask") : nullptr;
    assign_line(output, mask, object_of(u, "u"), line, index, list);
  });
}

}  // namespace

GrB_Info tessera_mpi_Row_assign(tessera_mpi_Matrix C, tessera_mpi_Vector m, GrB_BinaryOp accum,
                                tessera_mpi_Vector u, GrB_Index i, const GrB_Index* columns,
                                GrB_Index ncols, GrB_Descriptor desc) {
  return assign_to_line(__func__, Line::row, C, m, accum, u, i, {columns, ncols}, desc);
}

GrB_Info tessera_mpi_Col_assign(tessera_mpi_Matrix C, tessera_mpi_Vector m, GrB_BinaryOp accum,
                                tessera_mpi_Vector u, const GrB_Index* rows, GrB_Index nrows,
                                GrB_Index j, GrB_Descriptor desc) {
  return assign_to_line(__func__, Line::column, C, m, accum, u, j, {rows, nrows}, desc);
}

#define DEFINE_PARTS(suffix, VectorInput, MatrixInput)                                   \
  GrB_Info tessera_mpi_Vector_assign##suffix(                                            \
      tessera_mpi_Vector w, tessera_mpi_Vector m, GrB_BinaryOp accum, VectorInput x,     \
      const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc) {                      \
    return assign_part(__func__, w, m, accum, x, {indices, n}, {}, desc);                \
  }                                                                                      \
  GrB_Info tessera_mpi_Matrix_assign##suffix(                                            \
      tessera_mpi_Matrix C, tessera_mpi_Matrix M, GrB_BinaryOp accum, MatrixInput x,     \
      const GrB_Index* rows, GrB_Index nrows, const GrB_Index* columns, GrB_Index ncols, \
      GrB_Descriptor desc) {                                                             \
    return assign_part(__func__, C, M, accum, x, {rows, nrows}, {columns, ncols}, desc); \
  }

#define DEFINE(prefix, T, ctype) DEFINE_PARTS(_##T, ctype, ctype)
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void*)
DEFINE(GrB, Scalar, GrB_Scalar)
DEFINE_PARTS(, tessera_mpi_Vector, tessera_mpi_Matrix)
