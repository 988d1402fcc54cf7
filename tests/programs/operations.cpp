// The operations that take no lists of indices.

#include "model/extensions.hpp"
#include "programs/peer_faults.hpp"
#include "programs/steps.hpp"
#include "programs/write_back.hpp"

namespace programs::steps {
namespace {

// It bounds the model's time for a product.
constexpr Index terms_per_entry = 20;

struct Input {
  Object object;
  bool is_transposed = false;

  Type type() const { return object.type(); }
  Shape shape() const { return object.shape().turned(is_transposed); }
  model::Matrix value() const { return seen(object, is_transposed); }
  Variable variable() const { return object.variable; }

  // A vector is never transposed, whatever the descriptor says.
  std::optional<bool> flag(Kind kind) const {
    return kind == Kind::matrix ? std::optional(is_transposed) : std::nullopt;
  }
};

Input any_input(Writer& writer, Kind kind) {
  return {writer.any(kind), kind == Kind::matrix && writer.chance(0.25)};
}

Input fitting_input(Writer& writer, Kind kind, Shape shape, Type like) {
  const bool is_transposed = kind == Kind::matrix && writer.chance(0.3);
  return {writer.fitting(kind, shape.turned(is_transposed), like), is_transposed};
}

model::Matrix product(Writer& writer, const model::Semiring& semiring, const model::Matrix& A,
                      const model::Matrix& B) {
  require(count_terms(A, B) <= terms_per_entry * writer.most_entries);
  return model::product(semiring, A, B);
}

// The matrix and the vector of mxv or vxm. Either may be the one that continues a chain.
std::pair<Input, Input> matrix_and_vector(Writer& writer, bool vector_is_first) {
  if (writer.likely_kind() == Kind::matrix) {
    const Input A = any_input(writer, Kind::matrix);
    const Index size = A.shape().turned(vector_is_first).ncols;
    return {A, fitting_input(writer, Kind::vector, {size, 1}, A.type())};
  }

  const Input u = any_input(writer, Kind::vector);
  const Shape shape = Shape{writer.dimension(), u.shape().nrows}.turned(vector_is_first);
  return {fitting_input(writer, Kind::matrix, shape, u.type()), u};
}

// A binary operator, or a monoid or a semiring that stands for one. `name` ends the function's.
struct Combiner {
  const char* name;
  Argument handle;
  model::BinaryOp op;
};

Combiner any_combiner(Writer& writer, Type x, Type y, bool uses_addition) {
  if (writer.chance(0.75)) {
    const auto [handle, op] = binary_op(writer, x, y, Positional::sometimes);
    return {"BinaryOp", handle, op};
  }

  if (writer.chance(0.5)) {
    const auto [handle, op] = monoid(writer, x);
    return {"Monoid", handle, op};
  }

  const auto [handle, both] = semiring(writer, x, y);
  return {"Semiring", handle, uses_addition ? both.add : both.multiply};
}

Combiner combiner(Writer& writer, Type x, Type y, bool uses_addition) {
  Combiner chosen = any_combiner(writer, x, y, uses_addition);
  require(!writer.options.for_peer || !peer_may_differ(chosen.op));
  return chosen;
}

// The scalar of an index-unary operator. For a position it is near an entry's, in either sign.
ScalarInput threshold(Writer& writer, const model::IndexUnaryOp& op, Shape shape) {
  if (op.is_positional() && shape.cells() > 0 && writer.chance(0.5)) {
    const Index i = writer.index_below(shape.nrows);
    const Index j = writer.index_below(shape.ncols);
    const Value y = whole(Type::int64, static_cast<int64_t>(writer.random.one_of({i, j, j - i})));
    return {y, y.type, y};
  }

  ScalarInput y = scalar_input(writer, op.type);
  require(y.value.has_value());
  return y;
}

Chosen<model::BinaryOp> addition(Writer& writer, const Object& A, bool as_operator) {
  require(!writer.options.for_peer || !peer_sums_wrongly(A));
  return as_operator ? operator_of_monoid(writer, A.type()) : monoid(writer, A.type());
}

}  // namespace

void mxm(Writer& writer) {
  Input A = any_input(writer, Kind::matrix);
  const bool comes_first = writer.chance(0.5);
  const Shape other = {A.shape().turned(!comes_first).ncols, writer.dimension()};
  Input B = fitting_input(writer, Kind::matrix, other.turned(!comes_first), A.type());
  if (!comes_first) std::swap(A, B);

  const auto [handle, meaning] = semiring(writer, A.type(), B.type());
  operate(writer, "GrB_mxm", Kind::matrix, product(writer, meaning, A.value(), B.value()),
          {handle, A.variable(), B.variable()}, {A.is_transposed, B.is_transposed});
}

void mxv(Writer& writer) {
  const auto [A, u] = matrix_and_vector(writer, false);
  const auto [handle, meaning] = semiring(writer, A.type(), u.type());
  operate(writer, "GrB_mxv", Kind::vector, product(writer, meaning, A.value(), u.value()),
          {handle, A.variable(), u.variable()}, {.first = A.is_transposed});
}

void vxm(Writer& writer) {
  const auto [A, u] = matrix_and_vector(writer, true);
  const auto [handle, meaning] = semiring(writer, u.type(), A.type());
  const model::Matrix row = product(writer, meaning, model::transpose(u.value()), A.value());
  operate(writer, "GrB_vxm", Kind::vector, model::transpose(row),
          {handle, u.variable(), A.variable()}, {.second = A.is_transposed});
}

void ewise(Writer& writer) {
  const Kind kind = writer.likely_kind();
  Input A = any_input(writer, kind);
  Input B = fitting_input(writer, kind, A.shape(), A.type());
  if (writer.chance(0.5)) std::swap(A, B);

  const bool is_union = writer.chance(0.55);
  const auto [name, handle, op] = combiner(writer, A.type(), B.type(), is_union);
  if (is_union) require(can_cast(A.type(), op.ztype) && can_cast(A.type(), op.xtype));

  const model::Matrix T =
      (is_union ? model::ewise_add : model::ewise_mult)(op, A.value(), B.value());
  operate(writer, function_name(kind, is_union ? "eWiseAdd_" : "eWiseMult_") + name, kind, T,
          {handle, A.variable(), B.variable()}, {A.flag(kind), B.flag(kind)});
}

void ewise_union(Writer& writer) {
  const Kind kind = writer.likely_kind();
  Input A = any_input(writer, kind);
  Input B = fitting_input(writer, kind, A.shape(), A.type());
  if (writer.chance(0.5)) std::swap(A, B);

  const Object alpha = writer.fitting(Kind::scalar, {}, A.type());
  const Object beta = writer.fitting(Kind::scalar, {}, B.type());
  require(alpha.value->nvals() > 0 && beta.value->nvals() > 0);

  const auto [handle, op] = binary_op(writer, A.type(), B.type(), Positional::sometimes);
  const model::Matrix T =
      model::ewise_union(op, A.value(), *alpha.value->at(0, 0), B.value(), *beta.value->at(0, 0));
  operate(writer, as_extension(function_name(kind, "eWiseUnion")), kind, T,
          {handle, A.variable(), alpha.variable, B.variable(), beta.variable},
          {A.flag(kind), B.flag(kind)});
}

void kronecker(Writer& writer) {
  Input A = any_input(writer, Kind::matrix);
  const Shape little = {1 + writer.random.below(3), 1 + writer.random.below(3)};
  const Shape other = writer.chance(0.5) ? little : writer.shape(Kind::matrix);
  Input B = fitting_input(writer, Kind::matrix, other, A.type());

  const auto fits = [](Index m, Index n) { return n == 0 || m <= (GrB_INDEX_MAX + 1) / n; };
  require(fits(A.shape().nrows, other.nrows) && fits(A.shape().ncols, other.ncols));
  require(A.object.value->nvals() * B.object.value->nvals() <= 3 * writer.most_entries);
  if (writer.chance(0.5)) std::swap(A, B);

  const auto [name, handle, op] = combiner(writer, A.type(), B.type(), false);
  operate(writer, std::string("GrB_Matrix_kronecker_") + name, Kind::matrix,
          model::kronecker(op, A.value(), B.value()), {handle, A.variable(), B.variable()},
          {A.is_transposed, B.is_transposed});
}

void apply_unary(Writer& writer) {
  const Kind kind = writer.likely_kind();
  const Input A = any_input(writer, kind);
  const auto [handle, op] = unary_op(writer, A.type());
  operate(writer, function_name(kind, "apply"), kind, model::apply(op, A.value()),
          {handle, A.variable()}, {.first = A.flag(kind)});
}

void apply_binary(Writer& writer) {
  const Kind kind = writer.likely_kind();
  const Input A = any_input(writer, kind);
  const ScalarInput s = scalar_input(writer, writer.chance(0.8) ? A.type() : Type::int32);
  require(s.value.has_value());

  if (writer.chance(0.5)) {
    const auto [handle, op] = binary_op(writer, s.type, A.type(), Positional::sometimes);
    operate(writer, s.function(kind, "apply_BinaryOp1st"), kind,
            model::apply(op, *s.value, A.value()), {handle, s.argument, A.variable()},
            {.second = A.flag(kind)});
  } else {
    const auto [handle, op] = binary_op(writer, A.type(), s.type, Positional::sometimes);
    operate(writer, s.function(kind, "apply_BinaryOp2nd"), kind,
            model::apply(op, A.value(), *s.value), {handle, A.variable(), s.argument},
            {.first = A.flag(kind)});
  }
}

void apply_indexed(Writer& writer) {
  const Kind kind = writer.likely_kind();
  const Input A = any_input(writer, kind);
  const auto [handle, op] = index_unary_op(writer, A.type());
  const ScalarInput y = threshold(writer, op, A.shape());
  operate(writer, y.function(kind, "apply_IndexOp"), kind, model::apply(op, A.value(), *y.value),
          {handle, A.variable(), y.argument}, {.first = A.flag(kind)});
}

void select(Writer& writer) {
  const Kind kind = writer.likely_kind();
  const Input A = any_input(writer, kind);
  const auto [handle, op] = index_unary_op(writer, A.type());
  require(!is_user(op.ztype));

  const ScalarInput y = threshold(writer, op, A.shape());
  operate(writer, y.function(kind, "select"), kind, model::select(op, A.value(), *y.value),
          {handle, A.variable(), y.argument}, {.first = A.flag(kind)});
}

void transpose(Writer& writer) {
  const Input A = any_input(writer, Kind::matrix);
  operate(writer, "GrB_transpose", Kind::matrix, model::transpose(A.value()), {A.variable()},
          {.first = A.is_transposed});
}

void reduce_to_vector(Writer& writer) {
  const Input A = {writer.any(Kind::matrix), writer.chance(0.5)};
  const bool as_operator = writer.chance(0.2);
  const auto [handle, add] = addition(writer, A.object, as_operator);
  operate(writer, as_operator ? "GrB_Matrix_reduce_BinaryOp" : "GrB_Matrix_reduce_Monoid",
          Kind::vector, reduce_rows(add, A.value()), {handle, A.variable()},
          {.first = A.is_transposed});
}

void reduce_to_scalar(Writer& writer) {
  const Object A = writer.any(writer.likely_kind());
  const bool as_operator = writer.chance(0.2);
  const auto [handle, add] = addition(writer, A, as_operator);

  model::Matrix T(add.ztype, 1, 1);
  if (A.value->nvals() > 0) T.set(0, 0, reduce(add, *A.value));

  const Object s = writer.output(Kind::scalar, {}, add.ztype);
  const WriteBack write = accumulation(writer, s.type(), add.ztype);
  writer.call(
      function_name(A.kind, as_operator ? "reduce_BinaryOp_Scalar" : "reduce_Monoid_Scalar"),
      {s.variable, write.accum, handle, A.variable, nullptr});
  writer.update(s, written(*s.value, write.how, T));
}

void reduce_to_value(Writer& writer) {
  const Object A = writer.any(writer.likely_kind());
  const auto [handle, add] = addition(writer, A, false);
  const Value t = reduce(add, *A.value);

  const Value c = writer.value(writer.type_like(t.type));
  const WriteBack write = accumulation(writer, c.type, t.type);
  const Result result = {c, cast(write.how.accum ? (*write.how.accum)(c, t) : t, c.type)};
  writer.call(function_name(A.kind, "reduce", c.type),
              {result, write.accum, handle, A.variable, nullptr});
}

}  // namespace programs::steps
