// Each tier of arithmetic, in each family of products, over every predefined semiring.

#include <cstdlib>

#include "support/dense_product.hpp"
#include "support/files.hpp"
#include "support/properties.hpp"
#include "support/scenario.hpp"

namespace support {
namespace {

struct Family {
  const char* name;
  Settings settings;
  Index width;  // of B
  double density;
  bool is_masked = false;
};

const Family families[] = {
    {"pull", {{"method", "spmv"}, {"direction", "pull"}, {"pack", "never"}}, 1, 1},
    {"pull with flags", {{"method", "spmv"}, {"direction", "pull"}}, 1, 0.7},
    {"pack",
     {{"method", "spmv"}, {"direction", "pull"}, {"format", "lav"}, {"segment", "8"}},
     1,
     1},
    {"push", {{"method", "spmv"}, {"direction", "push"}, {"push", "dense"}}, 1, 0.7},
    {"Gustavson", {{"method", "gustavson"}}, 7, 0.3},
    {"wide offsets", {{"method", "gustavson"}, {"offset_bits", "64"}}, 7, 0.3},
    {"wide offsets, hashed",
     {{"method", "gustavson"}, {"offset_bits", "64"}, {"row_accumulator", "hash"}},
     7,
     0.3},
    {"saxpy", {{"method", "masked"}, {"form", "saxpy"}}, 7, 0.3, true},
    {"dot", {{"method", "masked"}, {"form", "dot"}}, 7, 0.3, true},
    {"SpMM", {{"method", "spmm"}}, 11, 1},
};

// Under ANY, each entry must be one of its terms.
testing::AssertionResult is_product(const model::Entries& actual, const model::Matrix& T,
                                    const model::Semiring& semiring, const model::Matrix& A,
                                    const model::Matrix& B) {
  model::Entries expected = T.entries();
  for (size_t k = 0; semiring.add.op == Op::any && k < std::min(actual.size(), expected.size());
       ++k) {
    for (const auto& term : terms(semiring.multiply, A, B, {expected[k].i, expected[k].j})) {
      if (same(term, actual[k].value)) expected[k].value = term;
    }
  }
  return same_entries(actual, expected);
}

struct Stored {
  Type type;
  Values values = Values::extreme;
};

// Rows of either side of a vector's length, unless the product of so many terms would be rounded.
void expect_right(Random& random, const Family& family, const NamedSemiring& named, Stored a_is,
                  Stored b_is) {
  const auto& [name, handle, semiring] = named;
  SCOPED_TRACE(std::string(name) + " by " + family.name);
  const Index longest = semiring.add.op == Op::times ? 6 : 19;
  const auto a =
      random.with_row_lengths(a_is.type, 11, 20, {3, 0, longest, 1, longest / 2}, a_is.values);
  const auto b = random.matrix(b_is.type, 20, family.width, family.density, b_is.values);
  const auto m = random.matrix(Type::boolean, 11, family.width, 0.7);
  const auto T = product(semiring, a, b);

  const Matrix A = make_matrix(a);
  const Matrix B = make_matrix(b);
  const Matrix M = family.is_masked ? make_matrix(m) : Matrix();
  const Matrix C = empty_matrix(T.type(), 11, family.width);
  must(GrB_Matrix_set_INT32(A, GxB_SPARSE, GxB_SPARSITY_CONTROL));

  force(family.settings);
  must(GrB_mxm(C, M, nullptr, handle, A, B, GrB_DESC_S));
  EXPECT_TRUE(
      is_product(extract_tuples(C, T.type()), family.is_masked ? masked(T, m) : T, semiring, a, b));
  for (const auto& [setting, value] : family.settings) force({{setting, "auto"}});
}

void expect_right(Random& random, const Family& family, const NamedSemiring& named) {
  const model::BinaryOp& multiply = named.meaning.multiply;
  expect_right(random, family, named, {multiply.xtype}, {multiply.ytype});
}

// Those of the specification, and the bitwise ones that are fused too.
std::vector<NamedSemiring> standard_semirings() {
  std::vector<NamedSemiring> standard = semirings();
  const auto is_bitwise = [](Op op) { return op == Op::bor || op == Op::band; };
  std::erase_if(standard, [&](const NamedSemiring& one) {
    return !std::string(one.name).starts_with("GrB_") &&
           !(is_bitwise(one.meaning.add.op) && is_bitwise(one.meaning.multiply.op));
  });
  return standard;
}

using FusedTier = OnEachIsa;
RUN_ON_EACH_ISA(FusedTier);

TEST_P(FusedTier, RunsEveryStandardSemiringInEachFamily) {
  Random random(1);
  for (const NamedSemiring& named : standard_semirings()) {
    const Type type = named.meaning.add.ztype;
    for (const Family& family : families) {
      const Counters counters;
      expect_right(random, family, named);

      // Bools stop a pull early.
      if (family.width == 1 && type != Type::boolean) {
        EXPECT_EQ(counters["csr_products"] + counters["packed_products"], 1) << named.name;
      } else {
        EXPECT_EQ(counters["general_products"], 0) << named.name << " by " << family.name;
      }
    }
  }
}

TEST_P(FusedTier, ConvertsOperandsOfAnyRealType) {
  const std::vector<Type> types = {Type::boolean, Type::int8,  Type::uint8,  Type::int16,
                                   Type::uint16,  Type::int32, Type::uint32, Type::int64,
                                   Type::uint64,  Type::fp32,  Type::fp64};
  Random random(2);
  size_t turn = 0;
  for (const NamedSemiring& named : standard_semirings()) {
    for (const Family& family : families) {
      // The ends of an integer's range would be rounded in a sum of floats.
      const bool is_real =
          named.meaning.add.ztype == Type::fp32 || named.meaning.add.ztype == Type::fp64;
      const Type type = types[turn++ % types.size()];
      const bool has_large = type != Type::boolean && type != Type::fp32 && type != Type::fp64;
      if (is_real && has_large && named.meaning.add.op == Op::plus && type > Type::int16) continue;
      expect_right(random, family, named, {type, is_real ? Values::exact : Values::extreme},
                   {named.meaning.add.ztype});
    }
  }
}

TEST_P(FusedTier, TakesAnIsoOperandOfAnyValue) {
  Random random(3);
  for (const NamedSemiring& named : standard_semirings()) {
    const Type type = named.meaning.add.ztype;
    for (const Family& family : families) {
      const Counters counters;
      const bool is_left = random.chance(0.5);
      expect_right(random, family, named, {type, is_left ? Values::iso : Values::extreme},
                   {type, is_left ? Values::extreme : Values::iso});
      if (family.width > 1 && family.density < 1) {
        EXPECT_EQ(counters["general_products"], 0) << named.name << " by " << family.name;
      }
    }
  }
}

TEST_P(FusedTier, AddsOntoAFullVectorByEveryStandardMonoid) {
  Random random(4);
  for (const auto& [name, handle, semiring] : standard_semirings()) {
    const Type type = semiring.add.ztype;
    const auto a = random.with_row_lengths(type, 19, 20, {3, 0, 17, 1}, Values::extreme);
    const auto u = random.matrix(type, 20, 1, 1, Values::extreme);
    const auto old = random.matrix(type, 19, 1, 1, Values::extreme);
    model::Write how;
    how.accum = semiring.add;

    const Matrix A = make_matrix(a);
    must(GrB_Matrix_set_INT32(A, GxB_SPARSE, GxB_SPARSITY_CONTROL));
    for (const Settings& settings : combinations(
             {{"direction", {"push", "pull"}}, {"format", {"csr", "lav"}}, {"segment", {"8"}}})) {
      force(settings);
      const Vector w = make_vector(old);
      must(GrB_mxv(w, nullptr, handle_of(semiring.add), handle, A, make_vector(u), nullptr));
      ASSERT_TRUE(holds(w, written(old, how, product(semiring, a, u))))
          << name << describe(settings);
    }
  }
}

class Tiers : public Library {};

TEST_F(Tiers, ConvertsALargeMatrixInTilesAndIntoItsPack) {
  Random random(5);
  const Index n = 2500;
  for (const auto& [stored, type] :
       {std::pair{Type::fp32, Type::fp64}, {Type::int8, Type::int8}, {Type::int16, Type::int64}}) {
    const model::Semiring semiring(Op::max, Op::plus, type);
    const auto a = random.with_row_lengths(stored, 90, n, {3, 0, 170, n - 9, 40}, Values::extreme);
    const auto u = random.matrix(type, n, 1, 1, Values::extreme);
    const auto expected = product(semiring, a, u);

    const Matrix A = make_matrix(a);
    must(GrB_Matrix_set_INT32(A, GxB_SPARSE, GxB_SPARSITY_CONTROL));
    for (const Settings& settings : combinations({{"direction", {"push", "pull"}},
                                                  {"push", {"dense"}},
                                                  {"pack", {"never", "always"}},
                                                  {"parallel", {"never", "always"}}})) {
      force(settings);
      const Counters counters;
      const Vector w = empty_vector(type, 90);
      must(GrB_mxv(w, nullptr, nullptr, handle_of(semiring), A, make_vector(u), nullptr));
      ASSERT_TRUE(holds(w, expected)) << describe(settings);
      EXPECT_EQ(counters["csr_products"] + counters["packed_products"], 1) << describe(settings);
    }
  }
}

TEST_F(Tiers, NarrowRowsAreSummedAsTheyWrapAndCompare) {
  Random random(8);
  for (const Type type : {Type::boolean, Type::int8, Type::uint8, Type::int16, Type::uint16}) {
    const auto a =
        random.with_row_lengths(type, 70, 2200, {3, 0, 700, 9, 1, 2100, 40}, Values::extreme);
    const auto ones = revalued(random.matrix(type, 2200, 1, 1), [](Index, Index) { return 1; });
    const Matrix A = make_matrix(a);
    must(GrB_Matrix_set_INT32(A, GxB_SPARSE, GxB_SPARSITY_CONTROL));

    const bool is_bool = type == Type::boolean;
    for (const Op add : {is_bool ? Op::lxor : Op::plus, is_bool ? Op::land : Op::min,
                         is_bool ? Op::eq : Op::max}) {
      const model::Semiring semiring(add, Op::first, type);
      const Vector w = empty_vector(type, 70);
      must(GrB_Matrix_reduce_BinaryOp(w, nullptr, nullptr, handle_of(semiring.add), A, nullptr));
      EXPECT_TRUE(holds(w, product(semiring, a, ones))) << name_of(type);
    }
  }
}

TEST_F(Tiers, APackIsForTheTypeThatReadIt) {
  Random random(6);
  const auto a = random.with_row_lengths(Type::fp32, 40, 40, {3, 9});
  const Matrix A = make_matrix(a);

  force({{"format", "sellpack"}});
  for (const Type type : {Type::fp64, Type::int8, Type::fp32, Type::uint64, Type::fp64}) {
    const model::Semiring semiring(Op::min, Op::plus, type);
    const auto u = random.matrix(type, 40, 1, 1);
    const Vector w = empty_vector(type, 40);
    must(GrB_mxv(w, nullptr, nullptr, handle_of(semiring), A, make_vector(u), nullptr));
    EXPECT_TRUE(holds(w, product(semiring, a, u))) << name_of(type);
  }
  EXPECT_EQ(counter("packed_products"), 5);
}

TEST_F(Tiers, AFewTermsDoNotConvertALargeOperand) {
  Random random(7);
  const model::Semiring semiring(Op::plus, Op::times, Type::fp64);
  const auto a = random.with_row_lengths(Type::fp64, 2, 300, {2});
  const auto b = random.with_row_lengths(Type::int32, 300, 300, {5});

  force({{"method", "gustavson"}});
  const Matrix C = empty_matrix(Type::fp64, 2, 300);
  must(GrB_mxm(C, nullptr, nullptr, handle_of(semiring), make_matrix(a), make_matrix(b), nullptr));
  EXPECT_TRUE(holds(C, product(semiring, a, b)));
  EXPECT_EQ(counter("general_products"), 1);
}

// Each semiring takes some of the families, unless the test is thorough.
void expect_all_right(size_t family_step, size_t semiring_step = 1) {
  const bool is_thorough = std::getenv("TESSERA_TEST_THOROUGH") != nullptr;
  for (size_t k = 0; k < semirings().size(); k += is_thorough ? 1 : semiring_step) {
    Random random(k);
    for (size_t f = 0; f < std::size(families); ++f) {
      if (is_thorough || (k + f) % family_step == 0)
        expect_right(random, families[f], semirings()[k]);
    }
  }
}

TEST_F(Tiers, EveryPredefinedSemiringIsRightOnTheTierThatItGets) {
  expect_all_right(1);
}

TEST_F(Tiers, EveryPredefinedSemiringIsRightOnTheBlockTier) {
  force({{"arithmetic", "general"}});
  expect_all_right(1);
  EXPECT_EQ(counter("csr_products") + counter("packed_products"), 0);
}

TEST_F(Tiers, EveryPredefinedSemiringIsRightInLoopsThatCallItsOperators) {
  must(Fields(GrB_GLOBAL).set(GxB_JIT_C_CONTROL, GxB_JIT_OFF));
  force({{"arithmetic", "general"}, {"compile", "always"}});
  expect_all_right(3);
}

TEST_F(Tiers, PredefinedSemiringsAreRightOnTheCompiledTier) {
  const Scratch scratch;
  must(Fields(GrB_GLOBAL).set(GxB_JIT_CACHE_PATH, scratch.path("")));
  force({{"arithmetic", "general"}, {"compile", "always"}});
  expect_all_right(1, 211);
  EXPECT_GT(counter("compiled_runs"), 0);
}

}  // namespace
}  // namespace support
