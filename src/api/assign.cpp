// An assign is a move or a fill whose write-back is limited to a region. A subassign first moves
// its mask to where it goes in the output.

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
        is_whole_(rows.is_all(output.shape().nrows) && columns.is_all(output.shape().ncols)) {
    lists_.rows = rows.sorted();
    lists_.columns = columns.sorted();
  }

  // None if it is all of the output.
  std::optional<Region> region() const {
    const Region named{lists_.rows.indices, lists_.columns.indices};
    return named.shape() == output_.shape() ? std::nullopt : std::optional(named);
  }

  // What moves the entries of A here.
  Computation move_of(const Operand& A) const {
    if (A.shape() != shape_)
      fail_on_shapes(A.name, A.shape(), "the part of the output that it is for", shape_);
    return is_whole_ ? Computation(Copy{}) : Computation(lists_);
  }

  // An operand with those entries. It may refer to `room`.
  Operand moved_in(const Operand& A, std::optional<Collection>& room) const {
    Computation move = move_of(A);
    if (is_whole_) return A;

    room.emplace(A.type(), output_.shape(), output_.by_column());
    Call(*room).submit(std::move(move), {A.type(), output_.shape()}, &A);
    return {*room, A.name, false};
  }

 private:
  const Collection& output_;
  Shape shape_;
  bool is_whole_;
  Assign lists_;
};

IndexList checked_rows(const Call& call, GivenList rows) {
  return rows.checked(call.output().shape().nrows, "the row indices", call.descriptor().row_list);
}

IndexList checked_columns(const Call& call, GivenList columns) {
  return columns.checked(call.output().shape().ncols, "the column indices",
                         call.descriptor().column_list);
}

void assign(Call& call, const Target& target, const Operand& A) {
  const Call::Result result{A.type(), call.output().shape()};
  call.check(result);

  call.region = target.region();
  call.submit(target.move_of(A), result, &A);
}

void assign(Call& call, const Target& target, const ScalarArgument& x) {
  const Type* output_type = call.output().type();
  std::optional<Value> value = x.find(output_type, "the output");
  const Call::Result result{value ? value->type() : output_type, call.output().shape()};

  call.region = target.region();
  call.submit(Fill{std::move(value)}, result);
}

bool try_to_assign_element(Call& call, GivenList rows, GivenList columns, const ScalarArgument& x) {
  const std::optional<Index> i = rows.only_index(call.output().shape().nrows);
  const std::optional<Index> j = columns.only_index(call.output().shape().ncols);
  if (!i || !j || !call.takes_single_writes()) return false;

  call.write(*i, *j, x.find(call.output().type(), "the output"));
  return true;
}

// What the mask is for, which is also all that `replace` may clear.
enum class Verb {
  assign,     // the output, or all of the one row or column
  subassign,  // the target
};

template <class Handle>
std::optional<Operand> mask_of(Handle M) {
  return M != nullptr ? std::optional<Operand>({M, "the mask", false}) : std::nullopt;
}

template <class Input>
void assign_within(Call& call, const Target& scope, const std::optional<Operand>& mask,
                   const Target& target, const Input& input) {
  std::optional<Collection> room;
  if (mask) call.use_mask(scope.moved_in(*mask, room));

  call.scope = scope.region();
  assign(call, target, input);
}

// The input is an object of the output's kind, or any kind of scalar.
template <class T>
using InputFor = std::conditional_t<std::is_same_v<T, GrB_Vector> || std::is_same_v<T, GrB_Matrix>,
                                    T, ScalarArgument>;

template <class Input, class Handle>
GrB_Info assign_part(const char* function, Verb verb, Handle C, Handle M, GrB_BinaryOp accum,
                     const std::type_identity_t<Input>& given, GivenList rows, GivenList columns,
                     GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(C, verb == Verb::assign ? M : nullptr, accum, desc);
    const auto input = [&] {
      if constexpr (std::is_same_v<Input, Handle>) {
        return Operand(given, "the input", call.descriptor().transpose_first);
      } else {
        return given;
      }
    }();

    if constexpr (!std::is_same_v<Input, Handle>) {
      if (M == nullptr && try_to_assign_element(call, rows, columns, input)) return;
    }

    const IndexList row_list = checked_rows(call, rows);
    const Target target(call.output(), row_list, checked_columns(call, columns));
    if (verb == Verb::assign) return assign(call, target, input);
    assign_within(call, target, mask_of(M), target, input);
  });
}

GrB_Info assign_row(const char* function, Verb verb, GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum,
                    GrB_Vector u, Index i, GivenList columns, GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(output_of(C), accum, desc);
    const Operand input = Operand(u, "u as a row", false).flipped();
    std::optional<Operand> mask;
    if (m != nullptr) mask.emplace(Operand(m, "the mask as a row", false).flipped());

    const Shape shape = call.output().shape();
    const IndexList row = checked_line(i, shape.nrows, "the row index");
    const Target target(call.output(), row, checked_columns(call, columns));
    const Target line(call.output(), row, IndexList::range(0, shape.ncols));
    assign_within(call, verb == Verb::assign ? line : target, mask, target, input);
  });
}

GrB_Info assign_column(const char* function, Verb verb, GrB_Matrix C, GrB_Vector m,
                       GrB_BinaryOp accum, GrB_Vector u, GivenList rows, Index j,
                       GrB_Descriptor desc) {
  return guarded(function, C, [&] {
    Call call(output_of(C), accum, desc);
    const Operand input(u, "u", false);
    const std::optional<Operand> mask = mask_of(m);

    const Shape shape = call.output().shape();
    const IndexList column = checked_line(j, shape.ncols, "the column index");
    const Target target(call.output(), checked_rows(call, rows), column);
    const Target line(call.output(), IndexList::range(0, shape.nrows), column);
    assign_within(call, verb == Verb::assign ? line : target, mask, target, input);
  });
}

}  // namespace

#define DEFINE_PARTS(prefix, verb, suffix, VectorInput, MatrixInput)                               \
  GrB_Info prefix##_Vector_##verb##suffix(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum,          \
                                          VectorInput x, const GrB_Index* indices, GrB_Index n,    \
                                          GrB_Descriptor desc) {                                   \
    return assign_part<InputFor<VectorInput>>(__func__, Verb::verb, w, m, accum, x, {indices, n},  \
                                              GivenList::all(), desc);                             \
  }                                                                                                \
  GrB_Info prefix##_Matrix_##verb##suffix(                                                         \
      GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, MatrixInput x, const GrB_Index* rows,        \
      GrB_Index nrows, const GrB_Index* columns, GrB_Index ncols, GrB_Descriptor desc) {           \
    return assign_part<InputFor<MatrixInput>>(__func__, Verb::verb, C, M, accum, x, {rows, nrows}, \
                                              {columns, ncols}, desc);                             \
  }

#define DEFINE(prefix, T, ctype)                   \
  DEFINE_PARTS(prefix, assign, _##T, ctype, ctype) \
  DEFINE_PARTS(GxB, subassign, _##T, ctype, ctype)
GB_FOR_C_TYPES(DEFINE)
DEFINE(GrB, UDT, void*)
DEFINE(GrB, Scalar, GrB_Scalar)
#undef DEFINE

#define DEFINE(prefix, verb)                                                                 \
  DEFINE_PARTS(prefix, verb, , GrB_Vector, GrB_Matrix)                                       \
  GrB_Info prefix##_Row_##verb(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u, \
                               GrB_Index i, const GrB_Index* columns, GrB_Index ncols,       \
                               GrB_Descriptor desc) {                                        \
    return assign_row(__func__, Verb::verb, C, m, accum, u, i, {columns, ncols}, desc);      \
  }                                                                                          \
  GrB_Info prefix##_Col_##verb(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u, \
                               const GrB_Index* rows, GrB_Index nrows, GrB_Index j,          \
                               GrB_Descriptor desc) {                                        \
    return assign_column(__func__, Verb::verb, C, m, accum, u, {rows, nrows}, j, desc);      \
  }
DEFINE(GrB, assign)
DEFINE(GxB, subassign)
#undef DEFINE
#undef DEFINE_PARTS

#if TESSERA_ABI >= 10
#define DEFINE_PARTS(verb, suffix, VectorInput, MatrixInput)                                       \
  GrB_Info GxB_Vector_##verb##suffix(GrB_Vector w, GrB_Vector m, GrB_BinaryOp accum,               \
                                     VectorInput x, GrB_Vector indices, GrB_Descriptor desc) {     \
    return assign_part<InputFor<VectorInput>>(__func__, Verb::verb, w, m, accum, x, indices,       \
                                              GivenList::all(), desc);                             \
  }                                                                                                \
  GrB_Info GxB_Matrix_##verb##suffix(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum,               \
                                     MatrixInput x, GrB_Vector rows, GrB_Vector columns,           \
                                     GrB_Descriptor desc) {                                        \
    return assign_part<InputFor<MatrixInput>>(__func__, Verb::verb, C, M, accum, x, rows, columns, \
                                              desc);                                               \
  }

#define DEFINE(verb)                                                                             \
  DEFINE_PARTS(verb, _Vector, GrB_Vector, GrB_Matrix)                                            \
  DEFINE_PARTS(verb, _Scalar_Vector, GrB_Scalar, GrB_Scalar)                                     \
  GrB_Info GxB_Row_##verb##_Vector(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u, \
                                   GrB_Index i, GrB_Vector columns, GrB_Descriptor desc) {       \
    return assign_row(__func__, Verb::verb, C, m, accum, u, i, columns, desc);                   \
  }                                                                                              \
  GrB_Info GxB_Col_##verb##_Vector(GrB_Matrix C, GrB_Vector m, GrB_BinaryOp accum, GrB_Vector u, \
                                   GrB_Vector rows, GrB_Index j, GrB_Descriptor desc) {          \
    return assign_column(__func__, Verb::verb, C, m, accum, u, rows, j, desc);                   \
  }
DEFINE(assign)
DEFINE(subassign)
#endif
