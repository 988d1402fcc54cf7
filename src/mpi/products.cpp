#include "mpi/products.hpp"

#include <algorithm>
#include <utility>

#include "mpi/agreement.hpp"
#include "mpi/counters.hpp"
#include "mpi/elementwise.hpp"
#include "mpi/stationary.hpp"
#include "mpi/summa.hpp"

namespace tessera::mpi {
namespace {

// A factor with this share of its places filled counts as dense.
constexpr double least_density = 0.25;

// What the choice for A B goes by. All ranks have the same.
struct Facts {
  Facts(const Output& output, const Multiplier& multiply, Factor& A, Factor& B)
      : shape(output.object().shape()),
        inner(static_cast<double>(A.shape().ncols)),
        is_masked(output.mask() != nullptr && !output.how().complement) {
    const Totals entries = agree({entries_of(A.object.tiles()), entries_of(B.object.tiles())});
    left_entries = static_cast<double>(entries[0]);
    right_entries = static_cast<double>(entries[1]);

    is_left_dense = left_entries > least_density * A.shape().places();
    is_right_dense = right_entries > least_density * B.shape().places();
    left_bytes = left_entries * ((is_left_dense ? 0 : sizeof(uint32_t)) + size_of(A.object.type()));
    dense_result_bytes = shape.places() * size_of(multiply.type());
  }

  Shape shape;
  double inner;
  bool is_masked;
  double left_entries;
  double right_entries;
  bool is_left_dense;
  bool is_right_dense;
  double left_bytes;
  double dense_result_bytes;
};

// B goes down the grid's columns either way. Along its rows goes A in the 2D form, or the result in
// the 1.5D one, which also multiplies by all of B's columns at once.
Method method_for(const Facts& facts) {
  if (settings().mxm) return *settings().mxm;
  if (facts.is_masked && facts.is_left_dense && facts.is_right_dense) return Method::sampled;

  const bool moves_less = grid().columns() == 1 || facts.dense_result_bytes <= facts.left_bytes;
  return facts.is_right_dense && moves_less ? Method::stationary : Method::summa;
}

// Each stage's results have to be merged, so a stage is as wide as memory allows: its panels may be
// as large as a rank's share of the factors, or as its share of the result is likely to be.
int stage_for(const Facts& facts) {
  const Grid& ranks = grid();
  if (settings().stage)
    return static_cast<int>(std::min<uint64_t>(*settings().stage, ranks.segments()));

  const double terms = facts.left_entries * facts.right_entries / std::max(facts.inner, 1.0);
  const double result = facts.is_masked ? 0 : std::min(terms, facts.shape.places());
  const double room = std::max(facts.left_entries + facts.right_entries, result);

  const double segments = ranks.segments();
  const double each = facts.left_entries / (layers().rows() * segments) +
                      facts.right_entries / (segments * segments);
  return static_cast<int>(std::clamp((room + 1) / ranks.ranks() / each, 1.0, segments));
}

void run_summa(Output& output, const Multiplier& multiply, Factor& A, Factor& B, int stage) {
  const int layer_count = layers().count();
  count(layer_count > 1 ? Counter::layered_products : Counter::summa_products);
  explain("mxm = 2d: SUMMA on %d layer(s) of %dx%d ranks, with %d of %d inner tiles at a time",
          layer_count, layers().rows(), layers().columns(), stage, grid().segments());

  // The two are transfers, so their order must be the same on every rank.
  Distributed left = A.by_rows();
  multiply_by_summa(output, multiply, std::move(left), B.by_rows(), stage);
}

void check_shapes(const Output& output, const Multiplier& multiply, Shape left, Shape right) {
  if (left.ncols != right.nrows) fail_on_shapes("A", left, "B", right);
  output.check(multiply.type(), {left.nrows, right.ncols});
}

void multiply_by_vector(Output& output, GrB_Semiring semiring, Factor A, Factor u, Order order) {
  Multiplier multiply(semiring);
  const bool is_first = order == Order::matrix_first;
  const Shape shape = is_first ? A.shape() : A.shape().flipped();
  if (shape.ncols != u.object.shape().nrows) fail_on_shapes("A", A.shape(), "u", u.shape());
  output.check(multiply.type(), {shape.nrows, 1});

  multiply.replace_indices(is_first ? A : u, is_first ? u : A);
  multiply_in_place(output, multiply, A, u.object, order);
}

// One step at a time, for operators that read positions.
void multiply_unfused(Output& output, const FusedOperands& operands) {
  const Spread& spread = operands.S.spread();
  Distributed W(Multiplier(operands.dot).type(), spread);
  Output samples(W, &operands.S, nullptr, GrB_DESC_RST1);
  mxm(samples, operands.dot, operands.X, operands.Y);

  if (operands.weigh != nullptr) {
    Distributed dots = std::exchange(W, Distributed(Operator(operands.weigh).type, spread));
    Output weighed(W);
    combine(weighed, operands.weigh, Coverage::both, operands.S, dots);
  }

  if (operands.f != nullptr) {
    Distributed plain = std::exchange(W, Distributed(Operator(operands.f).type, spread));
    Output mapped(W);
    apply(mapped, operands.f, plain);
  }
  mxm(output, operands.semiring, W, operands.Z);
}

}  // namespace

void mxm(Output& output, GrB_Semiring semiring, Distributed& left, Distributed& right) {
  if (is_alone()) {
    const auto [C, M, accum, how] = output.whole();
    return check(GrB_mxm(C, M, accum, semiring, left[0], right[0], how.descriptor()));
  }

  Factor A{left.snapshot(), output.how().transpose_first};
  Factor B{right.snapshot(), output.how().transpose_second};
  Multiplier multiply(semiring);
  check_shapes(output, multiply, A.shape(), B.shape());

  // A user's operator finds its indices only if each tile is multiplied on its own.
  multiply.replace_indices(A, B);
  if (multiply.reads_position()) return run_summa(output, multiply, A, B, 1);

  const Facts facts(output, multiply, A, B);
  const Method method = method_for(facts);
  if (method == Method::summa) return run_summa(output, multiply, A, B, stage_for(facts));

  if (method == Method::stationary) {
    count(Counter::stationary_products);
    explain("mxm = 1.5d: A stays in place, and strips of B and of the result move");
    Distributed X = B.by_rows();
    return multiply_in_place(output, multiply, A, X, Order::matrix_first);
  }

  count(Counter::sampled_products);
  explain("mxm = sampled: the mask stays in place, and strips of A and B move");
  Distributed X = A.by_rows();
  multiply_sampled(output, multiply, std::move(X), B.by_columns());
}

void mxv(Output& output, GrB_Semiring semiring, Distributed& A, Distributed& u) {
  if (is_alone()) {
    const auto [w, m, accum, how] = output.whole();
    return check(GrB_mxv(as_vector(w), as_vector(m), accum, semiring, A[0], as_vector(u[0]),
                         how.descriptor()));
  }
  multiply_by_vector(output, semiring, {A.snapshot(), output.how().transpose_first},
                     {u.snapshot(), false}, Order::matrix_first);
}

void vxm(Output& output, GrB_Semiring semiring, Distributed& u, Distributed& A) {
  if (is_alone()) {
    const auto [w, m, accum, how] = output.whole();
    return check(GrB_vxm(as_vector(w), as_vector(m), accum, semiring, as_vector(u[0]), A[0],
                         how.descriptor()));
  }
  multiply_by_vector(output, semiring, {A.snapshot(), output.how().transpose_second},
                     {u.snapshot(), true}, Order::vector_first);
}

void fusedmm(Output& output, const FusedOperands& operands) {
  if (output.how().transpose_first || output.how().transpose_second)
    fail(GrB_INVALID_VALUE, "the descriptor must not transpose anything");

  const Shape S = operands.S.shape();
  const Shape X = operands.X.shape();
  const Shape Y = operands.Y.shape();
  if (X.ncols != Y.ncols) fail_on_shapes("X", X, "Y", Y.flipped());
  if (S != Shape{X.nrows, Y.nrows}) fail_on_shapes("S", S, "X Y'", {X.nrows, Y.nrows});
  if (S.ncols != operands.Z.shape().nrows) fail_on_shapes("S", S, "Z", operands.Z.shape());

  const Multiplier multiply(operands.semiring);
  output.check(multiply.type(), {S.nrows, operands.Z.shape().ncols});

  bool reads_position = multiply.reads_position() || Multiplier(operands.dot).reads_position();
  if (operands.weigh != nullptr) reads_position |= Operator(operands.weigh).reads_position;
  if (operands.f != nullptr) reads_position |= Operator(operands.f).reads_position;
  if (reads_position) return multiply_unfused(output, operands);

  count(Counter::fused_products);
  multiply_fused(output, operands);
}

}  // namespace tessera::mpi
