#include "api/call.hpp"
#include "api/guard.hpp"
#include "api/indices.hpp"

using namespace tessera;

namespace {

void submit_extract(Call& call, const Operand& A, const IndexList& rows, const IndexList& columns) {
  const Call::Result result{A.type(), {rows.size(), columns.size()}};
  if (rows.is_all(A.shape().nrows) && columns.is_all(A.shape().ncols))
    return call.submit(Copy{}, result, &A);
  call.submit(Extract{rows, columns}, result, &A);
}

}  // namespace

GrB_Info GrB_Vector_extract(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                            const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc) {
  return guarded(__func__, w, [&] {
    Call call(w, m, accum, desc);
    const Operand input(u, "u", false);
    submit_extract(call, input, checked_list(indices, n, input.shape().nrows, "the indices"),
                   IndexList::range(0, input.shape().ncols));
  });
}

GrB_Info GrB_Matrix_extract(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                            const GrB_Index* rows, GrB_Index nrows, const GrB_Index* columns,
                            GrB_Index ncols, GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Call call(C, M, accum, desc);
    const Operand input(A, "A", call.descriptor().transpose_first);
    const IndexList row_list = checked_list(rows, nrows, input.shape().nrows, "the row indices");
    submit_extract(call, input, row_list,
                   checked_list(columns, ncols, input.shape().ncols, "the column indices"));
  });
}

GrB_Info GrB_Col_extract(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Matrix A,
                         const GrB_Index* rows, GrB_Index nrows, GrB_Index j, GrB_Descriptor desc) {
  return guarded(__func__, w, [&] {
    Call call(w, m, accum, desc);
    const Operand input(A, "A", call.descriptor().transpose_first);
    const IndexList column = checked_line(j, input.shape().ncols, "the column index");
    submit_extract(call, input, checked_list(rows, nrows, input.shape().nrows, "the row indices"),
                   column);
  });
}
