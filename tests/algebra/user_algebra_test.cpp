// User-defined types, operators, monoids and semirings.

#include <algorithm>

#include "support/masked_product.hpp"
#include "support/scenario.hpp"

namespace support {
namespace {

using UserAlgebra = InEachMode;
RUN_IN_EACH_MODE(UserAlgebra);

// z = 10x + y, with z FP32, x INT32 and y FP64.
void shift_and_add(void* z, const void* x, const void* y) {
  *static_cast<float*>(z) =
      static_cast<float>(10.0 * *static_cast<const int32_t*>(x) + *static_cast<const double*>(y));
}

const model::BinaryOp shift_and_add_model(
    [](const model::Value& x, const model::Value& y) {
      return number(Type::fp32, 10.0 * cast(x, Type::fp64).number + y.number);
    },
    Type::fp32, Type::int32, Type::fp64);

BinaryOp make_op(GxB_binary_function function, GrB_Type z, GrB_Type x, GrB_Type y) {
  BinaryOp op;
  must(GrB_BinaryOp_new(op.place(), function, z, x, y));
  return op;
}

Semiring make_semiring(GrB_Monoid add, GrB_BinaryOp multiply) {
  Semiring semiring;
  must(GrB_Semiring_new(semiring.place(), add, multiply));
  return semiring;
}

TEST_P(UserAlgebra, AMultiplyOnThreeTypesGetsEachOperandCastToItsOwn) {
  const BinaryOp multiply = make_op(shift_and_add, GrB_FP32, GrB_INT32, GrB_FP64);
  const Semiring semiring = make_semiring(GrB_PLUS_MONOID_FP32, multiply);
  const model::Semiring meaning({Op::plus, Type::fp32}, shift_and_add_model);

  for (uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const auto a = random.any_matrix(11, 14);
    const auto b = random.any_matrix(14, 9);
    const Transposes transposes = {random.chance(0.5), random.chance(0.5)};
    const Matrix A = make_matrix(stored_form(a, transposes.first), random.layout());
    const Matrix B = make_matrix(stored_form(b, transposes.second), random.layout());

    const Scenario<Matrix> call(random, product(meaning, a, b), 1, transposes);
    must(GrB_mxm(call.C, call.M, call.accum, semiring, A, B, call.desc));
    ASSERT_TRUE(call.output_is_right());
  }
}

TEST_P(UserAlgebra, AnAccumulatorCastsOnlyWhereTwoEntriesMeet) {
  Random random(1);
  const BinaryOp accum = make_op(shift_and_add, GrB_FP32, GrB_INT32, GrB_FP64);
  const model::Semiring semiring(Op::plus, Op::times, Type::fp64);
  const auto a = random.matrix(Type::fp64, 20, 20, 0.2);
  const Matrix A = make_matrix(a);
  const Matrix C = make_matrix(a);

  must(GrB_mxm(C, nullptr, accum, handle_of(semiring), A, A, nullptr));
  EXPECT_TRUE(holds(C, written(a, {.accum = shift_and_add_model}, product(semiring, a, a))));
}

TEST_P(UserAlgebra, PredefinedPartsMakeANewSemiring) {
  Random random(2);
  Monoid add;
  must(GrB_Monoid_new_INT16(add.place(), GrB_BXOR_INT16, 0));
  const Semiring semiring = make_semiring(add, GrB_MINUS_INT16);
  const model::Semiring meaning(Op::bxor, Op::minus, Type::int16);
  const auto a = random.matrix(Type::int16, 20, 20, 0.4, Values::extreme);
  const Matrix A = make_matrix(a);
  const Matrix C = empty_matrix(Type::int16, 20, 20);

  must(GrB_mxm(C, A, nullptr, semiring, A, A, GrB_DESC_S));
  EXPECT_TRUE(holds(C, masked(product(meaning, a, a), a)));
}

// A number, repeated to fill a type of an awkward size: a copy of too few bytes shows.
template <int Size>
struct Repeated {
  static Repeated of(int32_t n) {
    Repeated x;
    std::fill_n(x.copies, Size, n);
    return x;
  }

  static int32_t read(const void* value) {
    const int32_t* copies = static_cast<const Repeated*>(value)->copies;
    return std::count(copies, copies + Size, copies[0]) == Size ? copies[0] : 999'999;
  }

  static void plus(void* z, const void* x, const void* y) {
    *static_cast<Repeated*>(z) = of(read(x) + read(y));
  }

  static void minus(void* z, const void* x, const void* y) {
    *static_cast<Repeated*>(z) = of(read(x) - read(y));
  }

  static void exceeds(void* z, const void* x, GrB_Index i, GrB_Index j, const void* y) {
    *static_cast<bool*>(z) = read(x) > read(y) && j <= i;
  }

  int32_t copies[Size];
};

// Runs each operation on a user type that mimics INT32, beside the model on INT32.
template <class Number>
class Mimic {
 public:
  Mimic() {
    must(GrB_Type_new(type_.place(), sizeof(Number)));
    plus_ = make_op(Number::plus, type_, type_, type_);
    minus_ = make_op(Number::minus, type_, type_, type_);
    Number zero = Number::of(0);
    must(GrB_Monoid_new_UDT(monoid_.place(), plus_, &zero));
    semiring_ = make_semiring(monoid_, minus_);
  }

  void expect_products_right() {
    const auto T = product({Op::plus, Op::minus, Type::int32}, a_, b_);
    const Matrix A = store(a_);
    const Matrix B = store(b_);

    for (const Settings& settings : combinations({each_form, each_iteration, each_accumulator})) {
      SCOPED_TRACE(describe(settings));
      force(settings);
      const Matrix C = store(b_);
      must(GrB_mxm(C, A, minus_, semiring_, A, B, GrB_DESC_S));
      const model::Write how = {a_, true, false, false, model::BinaryOp(Op::minus, Type::int32)};
      ASSERT_TRUE(same_entries(load(C), written(b_, how, T).entries()));
    }

    must(GrB_mxm(A, nullptr, nullptr, semiring_, A, B, nullptr));
    EXPECT_TRUE(same_entries(load(A), T.entries()));
  }

  void expect_the_rest_right() {
    const Matrix A = store(a_);
    const Matrix C = store(b_);

    must(GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, minus_, A, C, GrB_DESC_T0));
    auto c = ewise_add({Op::minus, Type::int32}, transpose(a_), b_);
    EXPECT_TRUE(same_entries(load(C), c.entries()));

    IndexUnaryOp exceeds;
    must(GrB_IndexUnaryOp_new(exceeds.place(), Number::exceeds, GrB_BOOL, type_, type_));
    Number x = Number::of(1);
    must(GrB_Matrix_select_UDT(C, nullptr, nullptr, exceeds, C, &x, nullptr));
    c = select({model::IndexOp::valuegt, Type::int32}, c, whole(Type::int32, 1));
    c = select({model::IndexOp::tril, Type::int64}, c, whole(Type::int64, 0));

    must(GrB_Matrix_setElement_UDT(C, &x, 2, 9));
    c.set(2, 9, whole(Type::int32, 1));
    EXPECT_TRUE(same_entries(load(C), c.entries()));

    must(GrB_Matrix_reduce_UDT(&x, nullptr, monoid_, C, nullptr));
    EXPECT_TRUE(
        same_value(whole(Type::int32, Number::read(&x)), reduce({Op::plus, Type::int32}, c)));
  }

 private:
  Matrix store(const model::Matrix& a) const {
    std::vector<Index> rows;
    std::vector<Index> columns;
    std::vector<Number> values;
    for (const auto& [i, j, x] : a.entries()) {
      rows.push_back(i);
      columns.push_back(j);
      values.push_back(Number::of(static_cast<int32_t>(x.bits)));
    }

    Matrix A;
    must(GrB_Matrix_new(A.place(), type_, a.nrows(), a.ncols()));
    must(GrB_Matrix_build_UDT(A, rows.data(), columns.data(), values.data(), rows.size(), plus_));
    return A;
  }

  static model::Entries load(GrB_Matrix A) {
    Index n = nvals(A);
    std::vector<Index> rows(n);
    std::vector<Index> columns(n);
    std::vector<Number> values(n);
    must(GrB_Matrix_extractTuples_UDT(rows.data(), columns.data(), values.data(), &n, A));

    model::Entries entries;
    for (Index k = 0; k < n; ++k) {
      entries.push_back({rows[k], columns[k], whole(Type::int32, Number::read(&values[k]))});
    }
    return entries;
  }

  Random random_{3};
  model::Matrix a_ = random_.matrix(Type::int32, 24, 24, 0.4);
  model::Matrix b_ = random_.matrix(Type::int32, 24, 24, 0.4);

  UserType type_;
  BinaryOp plus_;
  BinaryOp minus_;
  Monoid monoid_;
  Semiring semiring_;
};

TEST_P(UserAlgebra, ProductsOnUserTypesMatchTheModel) {
  Mimic<Repeated<3>>().expect_products_right();
  Mimic<Repeated<301>>().expect_products_right();
}

TEST_P(UserAlgebra, OtherOperationsOnUserTypesMatchTheModel) {
  Mimic<Repeated<3>>().expect_the_rest_right();
  Mimic<Repeated<301>>().expect_the_rest_right();
}

}  // namespace
}  // namespace support
