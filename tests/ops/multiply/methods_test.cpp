// Each method gives the model's answer, forced and as the planner reaches it, on operands with the
// structures that it looks for, and whatever reads the result.

#include <algorithm>
#include <array>

#include "support/dense_product.hpp"
#include "support/scenario.hpp"

namespace support {
namespace {

using Methods = InEachMode;
RUN_IN_EACH_MODE(Methods);

const std::vector<std::string> methods = {"auto",   "hop",    "filled",   "diagonal", "outer",
                                          "gather", "spmv",   "gemv",     "batch",    "spmm",
                                          "sddmm",  "masked", "gustavson"};

const std::vector<model::Semiring> semirings = {
    {Op::plus, Op::times, Type::fp64},  {Op::plus, Op::times, Type::fp32},
    {Op::min, Op::plus, Type::int32},   {Op::max, Op::minus, Type::int16},
    {Op::plus, Op::first, Type::int64}, {Op::plus, Op::second, Type::fp64},
    {Op::plus, Op::pair, Type::uint8},  {Op::lor, Op::land, Type::boolean},
    {Op::min, Op::secondi, Type::int64}};

enum class Kind { sparse, full, whole_rows, filled, diagonal, part_of_diagonal, picks };

model::Matrix operand(Random& random, Kind kind, Type type, Index nrows, Index ncols) {
  const Values values = kind == Kind::filled || random.chance(0.15) ? Values::iso : Values::exact;
  if (kind == Kind::sparse)
    return random.matrix(type, nrows, ncols, random.one_of({0.03, 0.15, 0.6}), values);
  if (kind == Kind::picks) return random.with_row_lengths(type, nrows, ncols, {1, 1, 0, 1}, values);

  model::Matrix all = random.matrix(type, nrows, ncols, 1.0, values);
  if (kind == Kind::full || kind == Kind::filled) return all;
  if (kind == Kind::whole_rows) return without_rows(all, 3);

  model::Matrix diagonal = select({model::IndexOp::diag, Type::int64}, all, whole(Type::int64, 0));
  return kind == Kind::diagonal ? diagonal : without_rows(diagonal, 2);
}

struct Example {
  explicit Example(uint64_t seed)
      : random(seed), semiring(semirings[seed % semirings.size()]), type(semiring.add.ztype) {
    const auto any_kind = [&] {
      return random.one_of({Kind::sparse, Kind::sparse, Kind::full, Kind::full, Kind::whole_rows,
                            Kind::filled, Kind::diagonal, Kind::part_of_diagonal, Kind::picks});
    };
    const auto is_square = [](Kind kind) {
      return kind == Kind::diagonal || kind == Kind::part_of_diagonal;
    };
    const auto any_size = [&] { return random.one_of<Index>({1, 3, 9, 18, 35}); };
    const auto any_type = [&] { return random.chance(0.75) ? type : Type::uint8; };

    const Kind left = any_kind();
    const Kind right = any_kind();
    const Index inner = random.one_of<Index>({1, 6, 11});
    A = operand(random, left, any_type(), is_square(left) ? inner : any_size(), inner);
    B = operand(random, right, any_type(), inner, is_square(right) ? inner : any_size());
    T = product(semiring, A, B);
    transposes = {random.chance(0.3), random.chance(0.3)};
  }

  void multiply(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Descriptor desc) {
    must(GrB_mxm(C, M, accum, handle_of(semiring),
                 make_matrix(stored_form(A, transposes.first), random.layout()),
                 make_matrix(stored_form(B, transposes.second), random.layout()), desc));
  }

  // The product in an object of some type, perhaps under a mask, and the same in the model.
  std::pair<Matrix, model::Matrix> pending() {
    const Type stored_as = random.chance(0.8) || type == Type::boolean ? type : Type::int32;
    Matrix C = empty_matrix(stored_as, T.nrows(), T.ncols(), random.layout());
    if (random.chance(0.7)) {
      multiply(C, nullptr, nullptr, descriptor_of({}, transposes));
      return {std::move(C), cast(T, stored_as)};
    }

    const model::Matrix M = random.matrix(Type::boolean, T.nrows(), T.ncols(), 0.2);
    multiply(C, make_matrix(M, random.layout()), nullptr,
             descriptor_of({.structural = true}, transposes));
    return {std::move(C), cast(masked(T, M), stored_as)};
  }

  Random random;
  model::Semiring semiring;
  Type type;
  model::Matrix A{Type::boolean, 0, 0};
  model::Matrix B = A;
  model::Matrix T = A;
  Transposes transposes;
};

// The seeds take the methods in turn, and each meets every semiring.
template <class Check>
void for_each_example(const Check& check) {
  for (uint64_t seed = 0; seed < 4 * methods.size() * semirings.size(); ++seed) {
    const std::string& method = methods[seed % methods.size()];
    SCOPED_TRACE(method);
    force({{"method", method}, {"fuse", seed % 2 == 0 ? "always" : "auto"}});

    Example example(seed);
    check(example);
  }

  for (const char* name : {"filled_products", "diagonal_products", "outer_products",
                           "gathered_products", "dense_products", "row_products", "pushes"}) {
    EXPECT_GT(counter(name), 0U) << name;
  }
}

TEST_P(Methods, StoredAndAccumulatedProductsMatchTheModel) {
  for_each_example([](Example& example) {
    const Scenario<Matrix> s(example.random, example.T, 1, example.transposes);
    example.multiply(s.C, s.M, s.accum, s.desc);
    ASSERT_TRUE(s.output_is_right());
  });
}

TEST_P(Methods, ReducedProductsMatchTheModel) {
  for_each_example([](Example& example) {
    const model::BinaryOp add(example.random.one_of({Op::plus, Op::max}),
                              example.random.one_of({Type::fp64, Type::int64}));
    const auto [C, expected] = example.pending();
    ASSERT_TRUE(reduces_right(example.random, C, expected, add));
  });
}

void expect_selects_right(Random& random, const Matrix& C, const model::Matrix& expected) {
  using enum model::IndexOp;
  const model::IndexUnaryOp test(random.one_of({valuegt, valuegt, valuene, tril, triu, diag, diag,
                                                offdiag, colle, colgt, rowle, rowgt}),
                                 Type::int64);
  const auto y = random.one_of<int64_t>({0, 0, 1, -2, 7, 30, -30, INT64_MAX, INT64_MIN});

  const auto& known = *std::ranges::find_if(index_unary_ops(), [&](const auto& named) {
    return named.meaning.op == test.op && named.meaning.type == test.type;
  });
  must(GrB_Matrix_select_INT64(C, nullptr, nullptr, known.handle, C, y, nullptr));
  ASSERT_TRUE(holds(C, select(test, expected, whole(Type::int64, y))));
}

TEST_P(Methods, SelectedProductsMatchTheModel) {
  for_each_example([](Example& example) {
    const auto [C, expected] = example.pending();
    expect_selects_right(example.random, C, expected);
  });
}

TEST_P(Methods, SelectedAndMaskedKroneckerProductsMatchTheModel) {
  for (uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const auto factor = [&] {
      const Kind kind =
          random.one_of({Kind::sparse, Kind::sparse, Kind::full, Kind::filled, Kind::picks});
      return operand(random, kind, Type::int32, random.one_of<Index>({1, 4, 7}),
                     random.one_of<Index>({4, 7, 33}));
    };

    const model::BinaryOp op(
        random.one_of({Op::minus, Op::times, Op::pair, Op::secondj, Op::firsti1}), Type::int32);
    const model::Matrix A = factor();
    const model::Matrix B = factor();
    const model::Matrix T = kronecker(op, A, B);
    const model::Matrix M =
        random.with_row_lengths(Type::boolean, T.nrows(), T.ncols(), {2, 0, 0, 1});
    const bool is_masked = seed % 3 == 0;

    const Matrix C = empty_matrix(Type::int32, T.nrows(), T.ncols(), random.layout());
    const Matrix mask = is_masked ? make_matrix(M, random.layout()) : Matrix();
    must(GrB_Matrix_kronecker_BinaryOp(
        C, mask, nullptr, handle_of(op), make_matrix(A, random.layout()),
        make_matrix(B, random.layout()), is_masked ? GrB_DESC_S : nullptr));

    if (is_masked) {
      ASSERT_TRUE(holds(C, masked(T, M)));
    } else {
      expect_selects_right(random, C, T);
    }
  }
}

using StreamedSpmm = OnEachIsa;
RUN_ON_EACH_ISA(StreamedSpmm);

// Several tiles for each task, with empty rows among them.
TEST_P(StreamedSpmm, EachModeSliceAndReaderMatchesTheModel) {
  Random random(1);
  const model::Semiring semiring(Op::plus, Op::times, Type::fp64);
  const model::BinaryOp add(Op::plus, Type::fp64);
  const model::IndexUnaryOp test(model::IndexOp::valuegt, Type::fp64);
  const model::Matrix X = random.matrix(Type::fp64, 12, 150, 1.0);
  force({{"defer", "always"}});

  // In the second, most rows are empty and are left out.
  for (const std::vector<Index>& lengths :
       {std::vector<Index>{2, 0, 1, 3, 0}, {0, 0, 2, 0, 0, 0, 0}}) {
    const model::Matrix A = random.with_row_lengths(Type::fp64, 70, 12, lengths);
    const model::Matrix T = product(semiring, A, X);
    const model::Matrix kept = select(test, T, whole(Type::fp64, 0));
    const std::array sums = {reduce_rows(add, T), reduce_rows(add, transpose(T))};
    const Matrix left = make_matrix(A);
    const Matrix right = make_matrix(X);

    const auto pending = [&] {
      Matrix C = empty_matrix(Type::fp64, 70, 150);
      must(GrB_mxm(C, nullptr, nullptr, handle_of(semiring), left, right, nullptr));
      return C;
    };

    for (const Settings& settings : combinations({{"blocks", {"csr", "ddb_mm", "ddb_hyb"}},
                                                  {"slice", {"0", "64"}},
                                                  {"parallel", {"never", "always"}}})) {
      SCOPED_TRACE(describe(settings));
      force(settings);
      const Counters since;
      EXPECT_TRUE(same_value(sum_of(pending(), add), reduce(add, T)));

      for (const bool of_columns : {false, true}) {
        const Vector w = empty_vector(Type::fp64, of_columns ? 150 : 70);
        must(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, GrB_PLUS_MONOID_FP64, pending(),
                                      of_columns ? GrB_DESC_T0 : nullptr));
        EXPECT_TRUE(holds(w, sums[of_columns]));
      }

      const Matrix C = pending();
      must(GrB_Matrix_select_FP64(C, nullptr, nullptr, GrB_VALUEGT_FP64, C, 0, nullptr));
      EXPECT_TRUE(holds(C, kept));
      EXPECT_EQ(since["products"], 0U);
      EXPECT_GE(since["streamed_tiles"], 4U);
    }
  }
}

}  // namespace
}  // namespace support
