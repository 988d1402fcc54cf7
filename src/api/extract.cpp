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

template <class Handle>
GrB_Info extract_part(const char* function, Handle C, Handle M, GrB_BinaryOp accum, Handle A,
                      GivenList rows, GivenList columns, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(C, M, accum, desc);
    const Descriptor& how = call.descriptor();
    const Operand input(A, "the input", how.transpose_first);

    const IndexList row_list = rows.checked(input.shape().nrows, "the row indices", how.row_list);
    submit_extract(call, input, row_list,
                   columns.checked(input.shape().ncols, "the column indices", how.column_list));
  });
}

GrB_Info extract_column(const char* function, GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum,
                        GrB_Matrix A, GivenList rows, Index j, GrB_Descriptor desc) {
  return guarded(function, w, [&] {
    Call call(w, m, accum, desc);
    const Descriptor& how = call.descriptor();
    const Operand input(A, "the input", how.transpose_first);

    const IndexList column = checked_line(j, input.shape().ncols, "the column index");
    submit_extract(call, input, rows.checked(input.shape().nrows, "the row indices", how.row_list),
                   column);
  });
}

}  // namespace

GrB_Info GrB_Vector_extract(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                            const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc) {
  return extract_part(__func__, w, m, accum, u, {indices, n}, GivenList::all(), desc);
}

GrB_Info GrB_Matrix_extract(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                            const GrB_Index* rows, GrB_Index nrows, const GrB_Index* columns,
                            GrB_Index ncols, GrB_Descriptor desc) {
  return extract_part(__func__, C, M, accum, A, {rows, nrows}, {columns, ncols}, desc);
}

GrB_Info GrB_Col_extract(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Matrix A,
                         const GrB_Index* rows, GrB_Index nrows, GrB_Index j, GrB_Descriptor desc) {
  return extract_column(__func__, w, m, accum, A, {rows, nrows}, j, desc);
}

#if TESSERA_ABI >= 10
GrB_Info GxB_Vector_extract_Vector(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                                   GrB_Vector indices, GrB_Descriptor desc) {
  return extract_part(__func__, w, m, accum, u, indices, GivenList::all(), desc);
}

GrB_Info GxB_Matrix_extract_Vector(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                                   GrB_Vector rows, GrB_Vector columns, GrB_Descriptor desc) {
  return extract_part(__func__, C, M, accum, A, rows, columns, desc);
}

GrB_Info GxB_Col_extract_Vector(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Matrix A,
                                GrB_Vector rows, GrB_Index j, GrB_Descriptor desc) {
  return extract_column(__func__, w, m, accum, A, rows, j, desc);
}
#endif
