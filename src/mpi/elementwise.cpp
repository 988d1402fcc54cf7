#include "mpi/elementwise.hpp"

#include <algorithm>

#include "mpi/operators.hpp"
#include "mpi/positions.hpp"
#include "tessera.h"

namespace tessera::mpi {
namespace {

struct Input {
  Distributed& object;
  bool is_transposed;
};

Target without_transposes(Target target) {
  target.how = target.how.of_write();
  return target;
}

// On a single rank the core library transposes, unless the inputs are vectors.
Target whole_target(const Output& output) {
  const Target target = output.whole();
  return output.object().spread().is_vector() ? without_transposes(target) : target;
}

void run(Output& output, GrB_Type type, bool reads_position, const Kernel& kernel, Input first,
         std::optional<Input> second = std::nullopt) {
  const Shape shape = shape_of(first.object, first.is_transposed);
  if (second && shape_of(second->object, second->is_transposed) != shape)
    fail_on_shapes("A", shape, "B", shape_of(second->object, second->is_transposed));
  type = output.check(type, shape);

  if (is_alone()) {
    const Target target = whole_target(output);
    return check(kernel(target, first.object[0], second ? second->object[0] : nullptr));
  }

  Distributed A = operand(first.object, first.is_transposed);
  std::optional<Distributed> B;
  if (second) B = operand(second->object, second->is_transposed);

  output.compute(type, [&](size_t slot, const Target& target) {
    GrB_Matrix right = B ? (*B)[slot] : nullptr;
    if (!reads_position) return check(kernel(target, A[slot], right));

    const Frame frame = A.spread().frame_of_slot(slot);
    const Framed framed{right, frame};
    run_at_true_places(kernel, target, frame, {A[slot], frame}, &framed);
  });
}

bool subtracts_scalar(std::string_view word) {
  char compatibility[32] = {};
  if (word == "diagindex") check(tessera_get("compatibility", compatibility, sizeof compatibility));
  return std::string_view(compatibility) == "suitesparse";
}

// The scalar with which a predefined operator gives for local indices what it gives with `y` for
// those of the program. The tile starts at row i and column j.
int64_t shifted(std::string_view word, int64_t y, Index i, Index j) {
  const bool reads_both = !word.starts_with("row") && !word.starts_with("col");
  const Index shift = reads_both ? j - i : word.starts_with("row") ? i : j;
  if (subtracts_scalar(word)) return static_cast<int64_t>(static_cast<Index>(y) - shift);
  if (word.ends_with("index")) return static_cast<int64_t>(static_cast<Index>(y) + shift);

  constexpr int64_t beyond_any_index = int64_t{1} << 62;
  return std::clamp(y, -beyond_any_index, beyond_any_index) - static_cast<int64_t>(shift);
}

Tile shifted_scalar(const Operator& op, GrB_Scalar y, Index i, Index j) {
  int32_t narrow = 0;
  int64_t wide = 0;
  const GrB_Info info = op.type == GrB_INT32 ? GrB_Scalar_extractElement_INT32(&narrow, y)
                                             : GrB_Scalar_extractElement_INT64(&wide, y);
  check(info);
  if (info == GrB_NO_VALUE) fail(GrB_EMPTY_OBJECT, "the scalar has no value");

  wide = shifted(op.word, op.type == GrB_INT32 ? narrow : wide, i, j);
  return scalar_with(GrB_INT64, &wide);
}

struct IndexedCall {
  Use use;
  GrB_IndexUnaryOp op;
  GrB_Scalar y;

  GrB_Info operator()(const Target& target, GrB_Matrix A, GrB_Matrix /*B*/) const {
    const auto call =
        use == Use::select ? GrB_Matrix_select_Scalar : GrB_Matrix_apply_IndexOp_Scalar;
    return call(target.C, target.M, target.accum, op, A, y, target.how.descriptor());
  }

  // For an operator that reads the place.
  void run_in(const Frame& frame, const Operator& known, const Target& target, GrB_Matrix A) const {
    const std::optional<Index> i = frame.rows.offset();
    const std::optional<Index> j = frame.columns.offset();
    if (!known.is_predefined() || !i || !j)
      return run_at_true_places(*this, target, frame, {A, frame});

    const Tile local_y = shifted_scalar(known, y, *i, *j);
    check(IndexedCall{use, op, as_scalar(local_y.get())}(target, A, nullptr));
  }
};

}  // namespace

void combine(Output& output, GrB_BinaryOp op, Coverage coverage, Distributed& A, Distributed& B) {
  const Operator known(op);
  const auto call =
      coverage == Coverage::either ? GrB_Matrix_eWiseAdd_BinaryOp : GrB_Matrix_eWiseMult_BinaryOp;
  const auto kernel = [op, call](const Target& target, GrB_Matrix left, GrB_Matrix right) {
    return call(target.C, target.M, target.accum, op, left, right, target.how.descriptor());
  };

  run(output, known.type, known.reads_position, kernel, {A, output.how().transpose_first},
      Input{B, output.how().transpose_second});
}

void apply(Output& output, GrB_UnaryOp op, Distributed& A) {
  const Operator known(op);
  const auto kernel = [op](const Target& target, GrB_Matrix input, GrB_Matrix /*B*/) {
    return GrB_Matrix_apply(target.C, target.M, target.accum, op, input, target.how.descriptor());
  };
  run(output, known.type, known.reads_position, kernel, {A, output.how().transpose_first});
}

void apply_bound(Output& output, GrB_BinaryOp op, Side side, GrB_Scalar scalar, Distributed& A) {
  const Operator known(op);
  const auto kernel = [&](const Target& target, GrB_Matrix input, GrB_Matrix /*B*/) {
    const auto [C, M, accum, how] = target;
    return side == Side::first ? GrB_Matrix_apply_BinaryOp1st_Scalar(C, M, accum, op, scalar, input,
                                                                     how.descriptor())
                               : GrB_Matrix_apply_BinaryOp2nd_Scalar(C, M, accum, op, input, scalar,
                                                                     how.descriptor());
  };

  const Modifiers& how = output.how();
  run(output, known.type, known.reads_position, kernel,
      {A, side == Side::first ? how.transpose_second : how.transpose_first});
}

void apply_indexed(Output& output, Use use, GrB_IndexUnaryOp op, Distributed& A, GrB_Scalar y) {
  const Operator known(op);
  const IndexedCall call{use, op, y};
  const bool transposes = output.how().transpose_first;

  GrB_Type type = use == Use::select ? A.type() : known.type;
  if (is_alone() || !known.reads_position) return run(output, type, false, call, {A, transposes});

  type = output.check(type, shape_of(A, transposes));
  Distributed input = operand(A, transposes);
  output.compute(type, [&](size_t slot, const Target& target) {
    call.run_in(input.spread().frame_of_slot(slot), known, target, input[slot]);
  });
}

void transpose(Output& output, Distributed& A) {
  const auto kernel = [](Target target, GrB_Matrix input, GrB_Matrix /*B*/) {
    // With more than one rank the input has been transposed already.
    if (!is_alone()) target.how.transpose_first = true;
    return GrB_transpose(target.C, target.M, target.accum, input, target.how.descriptor());
  };
  run(output, A.type(), false, kernel, {A, !output.how().transpose_first});
}

Distributed with_indices(Distributed& A, GrB_IndexUnaryOp op, int64_t offset) {
  const Operator known(op);
  const Tile y = scalar_with(GrB_INT64, &offset);
  const IndexedCall call{Use::apply, op, as_scalar(y.get())};

  Distributed indices(known.type, A.spread());
  for (size_t slot = 0; slot < A.spread().slots(); ++slot)
    call.run_in(A.spread().frame_of_slot(slot), known, {indices[slot]}, A[slot]);
  return indices;
}

}  // namespace tessera::mpi
