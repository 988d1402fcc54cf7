// Every predefined operator and monoid gives the model's value on the edges of its type.

#include <cfloat>
#include <cmath>

#include "support/objects.hpp"

namespace support {
namespace {

using model::Value;
using Operators = Library;

using UnaryLoops = OnEachIsa;
RUN_ON_EACH_ISA(UnaryLoops);

std::vector<Value> edges(Type type) {
  std::vector<Value> values;
  for (const int64_t n : {0, 1, -1, 2, -3, 7, 64}) values.push_back(whole(type, n));

  // Each of these has a power of two as its norm, so it divides exactly.
  if (is_complex(type)) {
    values = {whole(type, 1), whole(type, -2)};
    for (const auto z : {std::complex(0.0, 1.0), {0, -4}, {1, 1}, {-2, 2}, {0.5, -0.5}}) {
      values.push_back(number(type, z));
    }
    return values;
  }

  values.insert(values.end(), {lowest(type), highest(type)});
  if (is_floating(type)) {
    for (const double x : {-0.0, 0.1, -2.5, double{NAN}, double{FLT_MAX}, double{FLT_TRUE_MIN},
                           DBL_MAX, DBL_TRUE_MIN}) {
      values.push_back(number(type, x));
    }
  } else {
    values.push_back(whole(type, static_cast<int64_t>(lowest(type).bits + 1)));
    values.push_back(whole(type, static_cast<int64_t>(highest(type).bits - 1)));
  }
  return values;
}

// Row i is full of the i-th edge value. So it and its transpose hold every pair.
model::Matrix edge_rows(Type type) {
  const std::vector<Value> values = edges(type);
  model::Matrix A(type, values.size(), values.size());
  for (Index i = 0; i < values.size(); ++i) {
    for (Index j = 0; j < values.size(); ++j) A.set(i, j, values[i]);
  }
  return A;
}

// Also compares the signs of zeros, where they are settled.
testing::AssertionResult holds_exactly(GrB_Matrix C, const model::Matrix& T, bool signs_matter) {
  testing::AssertionResult result = holds(C, T);
  if (!result || !signs_matter || is_complex(T.type())) return result;

  for (const auto& [i, j, x] : extract_tuples(C, T.type())) {
    if (!identical(x, *T.at(i, j))) {
      return testing::AssertionFailure() << "(" << i << "," << j << ") is " << to_string(x);
    }
  }
  return result;
}

Matrix output_for(const model::Matrix& T) {
  return empty_matrix(T.type(), T.nrows(), T.ncols());
}

TEST_P(UnaryLoops, EveryOperatorMatchesTheModelOnEdgeValues) {
  for (const auto& [name, handle, op] : unary_ops()) {
    const model::Matrix a = edge_rows(op.xtype);
    const model::Matrix T = model::apply(op, a);
    const Matrix C = output_for(T);
    must(GrB_Matrix_apply(C, nullptr, nullptr, handle, make_matrix(a), nullptr));
    EXPECT_TRUE(holds_exactly(C, T, true)) << name;
  }
}

TEST_F(Operators, EveryBinaryOneMatchesTheModelOnEveryPairOfEdgeValues) {
  for (const auto& [name, handle, op] : binary_ops()) {
    SCOPED_TRACE(name);
    const bool signs_matter = op.op != Op::min && op.op != Op::max;
    const model::Matrix a = edge_rows(op.xtype);
    const Matrix A = make_matrix(a);
    const model::Matrix T = ewise_mult(op, a, transpose(a));
    const Matrix C = output_for(T);

    must(GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, handle, A, A, GrB_DESC_T1));
    EXPECT_TRUE(holds_exactly(C, T, signs_matter));

    // A bound scalar lets the library simplify, as in x * 1 and x + 0.
    for (const Value& x : edges(op.xtype)) {
      const Scalar s = make_scalar(x);
      must(GrB_Matrix_apply_BinaryOp1st_Scalar(C, nullptr, nullptr, handle, s, A, nullptr));
      EXPECT_TRUE(holds_exactly(C, model::apply(op, x, a), signs_matter)) << "x = " << to_string(x);
      must(GrB_Matrix_apply_BinaryOp2nd_Scalar(C, nullptr, nullptr, handle, A, s, nullptr));
      EXPECT_TRUE(holds_exactly(C, model::apply(op, a, x), signs_matter)) << "y = " << to_string(x);
    }
  }
}

TEST_F(Operators, EveryIndexUnaryOneMatchesTheModelOnEdgeValues) {
  for (const auto& [name, handle, op] : index_unary_ops()) {
    const model::Matrix a = edge_rows(op.xtype);
    const Matrix A = make_matrix(a);
    const Matrix kept = output_for(a);

    for (const Value& y : edges(op.type)) {
      SCOPED_TRACE(std::string(name) + " with " + to_string(y));
      const model::Matrix T = model::apply(op, a, y);
      const Matrix C = output_for(T);
      const Scalar s = make_scalar(y);

      must(GrB_Matrix_apply_IndexOp_Scalar(C, nullptr, nullptr, handle, A, s, nullptr));
      EXPECT_TRUE(holds(C, T));
      must(GrB_Matrix_select_Scalar(kept, nullptr, nullptr, handle, A, s, nullptr));
      EXPECT_TRUE(holds_exactly(kept, model::select(op, a, y), true));
    }
  }
}

TEST_F(Operators, EveryMonoidSumsNoneOneAndTwoEdgeValuesAsTheModelDoes) {
  for (const auto& [name, handle, add] : monoids()) {
    SCOPED_TRACE(name);
    const std::vector<Value> values = edges(add.ztype);
    const Index n = values.size();
    const Value unset = whole(add.ztype, 5);
    EXPECT_TRUE(
        same_value(reduce(unset, nullptr, handle, empty_vector(add.ztype, 3)), identity(add)));

    // One row for each pair. Where the two are the same value, it stands alone.
    model::Matrix pairs(add.ztype, n * n, 2);
    for (Index k = 0; k < n * n; ++k) {
      pairs.set(k, 0, values[k / n]);
      if (k / n != k % n && add.op != Op::any) pairs.set(k, 1, values[k % n]);
    }

    const model::Matrix sums = reduce_rows(add, pairs);
    const Vector w = empty_vector(add.ztype, n * n);
    must(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, handle, make_matrix(pairs), nullptr));
    EXPECT_TRUE(holds(w, sums));

    for (Index k = 0; k < n * n; ++k) {
      const Vector pair = empty_vector(add.ztype, 2);
      for (const model::Entry& x : pairs.row(k)) set_element(pair, x.value, {x.j, 0});
      EXPECT_TRUE(same_value(reduce(unset, nullptr, handle, pair), sums.at(k, 0))) << "pair " << k;
    }
  }
}

}  // namespace
}  // namespace support
