// Calls on a few entries of one type, which take short cuts, against the model.

#include <algorithm>

#include "model/indexing.hpp"
#include "support/random.hpp"

namespace support {
namespace {

using SmallCalls = Library;

// An output and two inputs that stay compressed. One of the inputs may be the output.
class Operands {
 public:
  explicit Operands(Random& random)
      : random_(random),
        type_(random.type()),
        nrows_(random.one_of({1, 1, 5, 300})),
        ncols_(random.one_of({7, 60, 60})),
        layout_(random.layout()),
        c_(some_matrix(type_)),
        C_(stored(c_)) {}

  Type type() const { return type_; }

  // Makes call(C, M, accum, A, B, desc) with a random write-back, and expects T = result(a, b).
  template <class Result, class Call>
  testing::AssertionResult agree(const Result& result, const Call& call) {
    const bool reads_output = random_.chance(0.3);
    const model::Matrix a = reads_output ? c_ : some_matrix(type_);
    const model::Matrix b = some_matrix(type_);

    model::Write how = random_.write(nrows_, ncols_);
    if (how.mask) how.mask = some_matrix(random_.type());
    if (how.accum) how.accum = model::BinaryOp(how.accum->op, type_);

    const Matrix A = stored(a);
    const Matrix M = how.mask ? stored(*how.mask) : Matrix();
    must(call(C_, M, how.accum ? handle_of(*how.accum) : nullptr, reads_output ? C_ : A, stored(b),
              descriptor_of(how, {})));

    c_ = written(c_, how, result(a, b));
    return holds(C_, c_);
  }

 private:
  model::Matrix some_matrix(Type type) {
    const double entries = random_.one_of({0, 3, 20, 20, 100});
    const double density = std::min(entries / static_cast<double>(nrows_ * ncols_), 0.7);
    return random_.matrix(type, nrows_, ncols_, density,
                          random_.chance(0.4) ? Values::iso : Values::exact);
  }

  Matrix stored(const model::Matrix& a) {
    Matrix A = make_matrix(a, layout_);
    must(GrB_Matrix_set_INT32(A, random_.one_of<int>({GxB_SPARSE, GxB_HYPERSPARSE}),
                              GxB_SPARSITY_CONTROL));
    return A;
  }

  Random& random_;
  Type type_;
  Index nrows_;
  Index ncols_;
  Layout layout_;
  model::Matrix c_;
  Matrix C_;
};

TEST_F(SmallCalls, UnionsAndIntersectionsMatchTheModel) {
  for (uint64_t seed = 0; seed < 600; ++seed) {
    Random random(seed);
    Operands operands(random);

    for (int round = 0; round < 4; ++round) {
      const model::BinaryOp op(
          random.one_of({Op::plus, Op::minus, Op::first, Op::second, Op::pair, Op::eq}),
          operands.type());
      const bool adds = random.chance(0.5);

      ASSERT_TRUE(operands.agree(
          [&](const auto& a, const auto& b) {
            return adds ? ewise_add(op, a, b) : ewise_mult(op, a, b);
          },
          [&](GrB_Matrix C, GrB_Matrix M, auto accum, GrB_Matrix A, GrB_Matrix B, auto desc) {
            const auto call = adds ? GrB_Matrix_eWiseAdd_BinaryOp : GrB_Matrix_eWiseMult_BinaryOp;
            return call(C, M, accum, handle_of(op), A, B, desc);
          }));
    }
  }
}

TEST_F(SmallCalls, SelectsMatchTheModel) {
  uint64_t seed = 0;
  for (const NamedIndexUnaryOp& test : index_unary_ops()) {
    for (int round = 0; round < 20; ++round) {
      Random random(++seed);
      Operands operands(random);
      const model::Value y = random.value(test.meaning.type);

      ASSERT_TRUE(operands.agree(
          [&](const auto& a, const auto& /*b*/) { return select(test.meaning, a, y); },
          [&](GrB_Matrix C, GrB_Matrix M, auto accum, GrB_Matrix A, GrB_Matrix /*B*/, auto desc) {
            return select(C, M, accum, test.handle, A, y, desc);
          }))
          << test.name;
    }
  }
}

TEST_F(SmallCalls, AppliesAndCopiesMatchTheModel) {
  for (uint64_t seed = 0; seed < 600; ++seed) {
    Random random(seed);
    Operands operands(random);
    const auto kind = random.one_of({model::Unary::identity, model::Unary::ainv});
    const NamedUnaryOp& unary = *std::ranges::find_if(unary_ops(), [&](const NamedUnaryOp& one) {
      return one.meaning.op == kind && one.meaning.xtype == operands.type();
    });

    ASSERT_TRUE(operands.agree(
        [&](const auto& a, const auto& /*b*/) { return apply(unary.meaning, a); },
        [&](GrB_Matrix C, GrB_Matrix M, auto accum, GrB_Matrix A, GrB_Matrix /*B*/, auto desc) {
          return GrB_Matrix_apply(C, M, accum, unary.handle, A, desc);
        }));
  }
}

TEST_F(SmallCalls, AssignsToOnePlaceMatchTheModel) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Index nrows = random.one_of({1, 1, 4, 30});
    const Index ncols = random.one_of({1, 5, 30});
    model::Matrix c = random.any_matrix(nrows, ncols);
    const Matrix C = make_matrix(c, random.layout());

    for (int round = 0; round < 30; ++round) {
      model::Write how = random.write(nrows, ncols);
      how.mask.reset();
      if (how.accum && random.chance(0.7)) how.accum = model::BinaryOp(how.accum->op, c.type());

      const Index i = random.below(nrows);
      const Index j = random.below(ncols);
      std::optional<model::Value> x;
      if (random.chance(0.8)) x = random.value(random.chance(0.5) ? c.type() : random.type());

      must(GrB_Matrix_assign_Scalar(C, nullptr, how.accum ? handle_of(*how.accum) : nullptr,
                                    x ? make_scalar(*x) : empty_scalar(c.type()), &i, 1, &j, 1,
                                    descriptor_of(how, {})));
      c = filled(c, how, x, model::Indices::one(i), model::Indices::one(j));
    }
    ASSERT_TRUE(holds(C, c));
  }
}

}  // namespace
}  // namespace support
