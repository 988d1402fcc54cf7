// An assign is a copy or a fill whose write-back is limited to a region. Its input is first moved
// to where it goes in the output.

#include "api/call.hpp"
#include "api/guard.hpp"
#include "api/indices.hpp"
#include "api/scalar_argument.hpp"

using namespace tessera;

namespace {

// The rows and columns of the output that a call names.
class Target {
 public:
  Target(const Collection& output, const IndexList& rows, const IndexList& columns)
      : output_(output),
        shape_{rows.size(), columns.size()},
        is_whole_(rows.is_all(output.shape().nrows) && columns.is_all(output.shape().ncols)),
        lists_{rows.sorted(), columns.sorted()} {}

  // None if it is all of the output.
  std::optional<Region> region() const {
    const Region named{lists_.rows.indices, lists_.columns.indices};
    return named.shape() == output_.shape() ? std::nullopt : std::optional(named);
  }

  // An operand with the entries of A, moved here. It may refer to `room`.
  Operand place(const Operand& A, std::optional<Collection>& room) const {
    if (A.shape() != shape_)
      fail_on_shapes(A.name, A.shape(), "the part of the output that it is for", shape_);
    if (is_whole_) return A;

    room.emplace(A.type(), output_.shape(), output_.by_column());
    Call(*room).submit(lists_, {A.type(), output_.shape()}, &A);
    return {*room, A.name, false};
  }

 private:
  const Collection& output_;
  Shape shape_;
  bool is_whole_;
  Place lists_;
};

Target target_of(const Call& call, const Index* indices, Index n) {
  const Shape shape = call.output().shape();
  return {call.output(), checked_list(indices, n, shape.nrows, "the indices"),
          IndexList::range(0, shape.ncols)};
}

Target target_of(const Call& call, const Index* rows, Index nrows, const Index* columns,
                 Index ncols) {
  const Shape shape = call.output().shape();
  const IndexList row_list = checked_list(rows, nrows, shape.nrows, "the row indices");
  return {call.output(), row_list, checked_list(columns, ncols, shape.ncols, "the column indices")};
}

void assign(Call& call, const Target& target, const Operand& A) {
  const Call::Result result{A.type(), call.output().shape()};
  call.check(result);

  std::optional<Collection> room;
  const Operand placed = target.place(A, room);
  call.region = target.region();
  call.submit(Copy{}, result, &placed);
}

void assign(Call& call, const Target& target, const ScalarArgument& x) {
  const Type* output_type = call.output().type();
  std::optional<Value> value = x.find(output_type, "the output");
  const Call::Result result{value ? value->type() : output_type, call.output().shape()};

  call.region = target.region();
  call.submit(Fill{std::move(value)}, result);
}

// The mask is for one row or column, which is all that `replace` may clear.
void assign_line(Call& call, const Region& line, const std::optional<Operand>& mask,
                 const Target& target, const Operand& u) {
  std::optional<Collection> room;
  if (mask) call.use_mask(Target(call.output(), line.rows, line.columns).place(*mask, room));

  call.scope = line;
  assign(call, target, u);
}

}  // namespace

GrB_Info GrB_Vector_assign(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                           const GrB_Index* indices, GrB_Index n, GrB_Descriptor desc) {
  return guarded(__func__, w, [&] {
    Call call(w, m, accum, desc);
    const Operand input(u, "u", false);
    assign(call, target_of(call, indices, n), input);
  });
}

GrB_Info GrB_Matrix_assign(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Matrix A,
                           const GrB_Index* rows, GrB_Index nrows, const GrB_Index* columns,
                           GrB_Index ncols, GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Call call(C, M, accum, desc);
    const Operand input(A, "A", call.descriptor().transpose_first);
    assign(call, target_of(call, rows, nrows, columns, ncols), input);
  });
}

GrB_Info GrB_Row_assign(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u, GrB_Index i,
                        const GrB_Index* columns, GrB_Index ncols, GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Call call(collection_of(C, "the output"), accum, desc);
    const Operand input = Operand(u, "u as a row", false).flipped();
    std::optional<Operand> mask;
    if (m != nullptr) mask.emplace(Operand(m, "the mask as a row", false).flipped());

    const Shape shape = call.output().shape();
    const Region row{checked_line(i, shape.nrows, "the row index"),
                     IndexList::range(0, shape.ncols)};
    const Target target(call.output(), row.rows,
                        checked_list(columns, ncols, shape.ncols, "the column indices"));
    assign_line(call, row, mask, target, input);
  });
}

GrB_Info GrB_Col_assign(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u,
                        const GrB_Index* rows, GrB_Index nrows, GrB_Index j, GrB_Descriptor desc) {
  return guarded(__func__, C, [&] {
    Call call(collection_of(C, "the output"), accum, desc);
    const Operand input(u, "u", false);
    std::optional<Operand> mask;
    if (m != nullptr) mask.emplace(m, "the mask", false);

    const Shape shape = call.output().shape();
    const Region column{IndexList::range(0, shape.nrows),
                        checked_line(j, shape.ncols, "the column index")};
    const Target target(call.output(), checked_list(rows, nrows, shape.nrows, "the row indices"),
                        column.columns);
    assign_line(call, column, mask, target, input);
  });
}

namespace {

template <class Handle, class... Lists>
GrB_Info assign_scalar(const char* function, Handle C, Handle M, GrB_BinaryOp accum,
                       const ScalarArgument& x, GrB_Descriptor desc, Lists... lists) {
  return guarded(function, C, [&] {
    Call call(C, M, accum, desc);
    assign(call, target_of(call, lists...), x);
  });
}

}  // namespace

#define DEFINE(prefix, T, ctype)                                                               \
  GrB_Info prefix##_Vector_assign_##T(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum, ctype x, \
                                      const GrB_Index* indices, GrB_Index n,                   \
                                      GrB_Descriptor desc) {                                   \
    return assign_scalar(__func__, w, m, accum, x, desc, indices, n);                          \
  }                                                                                            \
  GrB_Info prefix##_Matrix_assign_##T(                                                         \
      GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, ctype x, const GrB_Index* rows,          \
      GrB_Index nrows, const GrB_Index* columns, GrB_Index ncols, GrB_Descriptor desc) {       \
    return assign_scalar(__func__, C, M, accum, x, desc, rows, nrows, columns, ncols);         \
  }
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void*)
DEFINE(GrB, Scalar, GrB_Scalar)
