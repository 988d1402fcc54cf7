// Masked products on the shapes that graphs have: hubs, symmetry and very many rows.

#include "support/masked_product.hpp"

namespace support {
namespace {

using MaskedGraphs = OnEachIsa;
RUN_ON_EACH_ISA(MaskedGraphs);

const model::Semiring plus_times(Op::plus, Op::times, Type::fp64);
const model::Semiring plus_pair(Op::plus, Op::pair, Type::int64);
const model::Semiring plus_minus(Op::plus, Op::minus, Type::fp64);

const Settings by_symmetry = {{"form", "dot"}, {"iteration", "longer"}, {"symmetry", "always"}};

TEST_P(MaskedGraphs, TheLongerRowIsMarkedBesideHubs) {
  Random random(1);
  const auto M = random.graph(Type::boolean, 320, 6, 280);
  const auto A = random.graph(Type::fp64, 320, 5, 280);
  const auto B = random.graph(Type::fp64, 320, 5, 280);

  for (const auto& semiring : {plus_times, plus_pair, plus_minus}) {
    MaskedProduct(semiring, M, A, B)
        .expect_right_for_all({{"form", {"dot"}},
                               {"iteration", {"longer"}},
                               each_accumulator,
                               {"output", {"aligned", "listed"}},
                               {"threads", {"3"}},
                               {"parallel", {"never", "always"}}},
                              {"swapped_pairs"});
  }
}

TEST_P(MaskedGraphs, ASymmetricPatternIsUsedWhateverTheValues) {
  Random random(2);
  const auto A = random.graph(Type::fp64, 120, 9, 100);
  const model::Semiring semirings[] = {plus_times,
                                       plus_pair,
                                       plus_minus,
                                       {Op::plus, Op::first, Type::fp64},
                                       {Op::min, Op::second, Type::fp64},
                                       {Op::min, Op::plus, Type::fp64},
                                       {Op::lxor, Op::gt, Type::fp64},
                                       {Op::plus, Op::firsti, Type::int64},
                                       {Op::min, Op::secondi, Type::int64},
                                       {Op::plus, Op::secondj1, Type::int32}};

  for (const auto& semiring : semirings) {
    const MaskedProduct problem(semiring, A);
    for (const Settings& rest : combinations({each_accumulator,
                                              {"output", {"aligned", "listed"}},
                                              {"threads", {"3"}},
                                              {"parallel", {"never", "always"}}})) {
      SCOPED_TRACE(describe(rest));
      force(rest);
      problem.expect_right(by_symmetry, {"symmetric_products"});
    }
  }
}

TEST_P(MaskedGraphs, ASymmetricMatrixMatchesTheModelUnderEachTransposeAndVariant) {
  Random random(3);
  const auto A = random.graph(Type::fp64, 70, 8, 60);

  for (const auto& semiring : {plus_times, plus_minus}) {
    for (const Transposes transposes : {Transposes{}, {true, false}, {false, true}, {true, true}}) {
      MaskedProduct(semiring, A, transposes)
          .expect_right_for_all({{"symmetry", {"never", "always"}}, each_form, each_iteration});
    }
  }
}

TEST_P(MaskedGraphs, SymmetricValuesMatchTheModel) {
  Random random(4);
  const auto uneven = random.graph(Type::fp64, 120, 9, 100);
  const auto A = ewise_add({Op::plus, Type::fp64}, uneven, transpose(uneven));

  for (const auto& semiring : {plus_times, plus_minus, {Op::plus, Op::second, Type::fp64}}) {
    MaskedProduct(semiring, A).expect_right(by_symmetry, {"symmetric_products"});
  }
}

// In short rows they are searched for, and in long ones met in turn.
TEST_P(MaskedGraphs, MirrorImagesKeepTheirOwnValuesAroundLoops) {
  force({{"threads", "3"}, {"parallel", "always"}});

  for (const Index degree : {2, 24}) {
    Random random(degree);
    auto A = random.graph(Type::fp64, 150, degree, degree);
    for (const auto& [i, j, old] : A.entries()) A.set(i, j, random.value(Type::fp64));
    for (Index i = 0; i < 150; i += 1 + random.below(3)) A.set(i, i, random.value(Type::fp64));

    MaskedProduct(plus_minus, A).expect_right(by_symmetry, {"symmetric_products"});
  }
}

TEST_P(MaskedGraphs, AnAlmostSymmetricMatrixIsNotTakenForSymmetric) {
  Random random(5);
  const auto symmetric = random.graph(Type::fp64, 60, 10, 50);
  const auto off_diagonal =
      select({model::IndexOp::offdiag, Type::int64}, symmetric, whole(Type::int64, 0)).entries();

  for (const auto& [i, j, value] :
       {off_diagonal.front(), off_diagonal[random.below(off_diagonal.size())],
        off_diagonal.back()}) {
    auto A = symmetric;
    A.remove(i, j);
    MaskedProduct(plus_pair, A).expect_right(by_symmetry);
  }

  // One directed cycle leaves each row as long as its column.
  auto A = symmetric;
  for (const auto& [i, j] : {std::pair{3, 20}, {20, 41}, {41, 3}}) {
    A.set(i, j, whole(Type::fp64, 1));
    A.remove(j, i);
  }
  MaskedProduct(plus_times, A).expect_right(by_symmetry);

  EXPECT_EQ(counter("symmetry_checks"), 4U);
  EXPECT_EQ(counter("symmetric_products"), 0U);
}

TEST_P(MaskedGraphs, KnownSymmetryIsForgottenWhenTheMatrixChanges) {
  Random random(6);
  auto a = random.graph(Type::fp64, 40, 12, 35);
  const Matrix A = make_matrix(a);
  force(by_symmetry);

  for (int round = 0; round < 2; ++round) {
    const Matrix C = empty_matrix(Type::fp64, 40, 40);
    must(GrB_mxm(C, A, nullptr, handle_of(plus_times), A, A, GrB_DESC_S));
    EXPECT_TRUE(holds(C, masked(product(plus_times, a, a), a)));

    a.set(39, 0, whole(Type::fp64, 3));
    a.remove(0, 39);
    set_element(A, whole(Type::fp64, 3), {39, 0});
    remove_element(A, {0, 39});
  }
  EXPECT_EQ(counter("symmetric_products"), 1U);
}

TEST_P(MaskedGraphs, HubsOfOverAThousandNeighboursMatchTheModel) {
  Random random(7);
  const auto A = random.graph(Type::fp64, 1100, 2, 1080);

  for (const auto& semiring : {plus_times, plus_minus}) {
    const MaskedProduct problem(semiring, A);
    problem.expect_right(by_symmetry, {"symmetric_products"});
    problem.expect_right({{"symmetry", "never"}}, {"swapped_pairs"});
    problem.expect_right({{"form", "saxpy"}, {"iteration", "hybrid"}});
  }
}

TEST_P(MaskedGraphs, EightBitMarkersAreResetWhenTheyOverflow) {
  Random random(8);
  const auto M = random.with_row_lengths(Type::boolean, 900, 300, {4, 9});
  const auto A = random.with_row_lengths(Type::fp64, 900, 300, {3, 6, 5});
  const auto B = random.with_row_lengths(Type::fp64, 300, 300, {60});

  for (const auto& semiring : {plus_times, plus_pair, plus_minus}) {
    MaskedProduct(semiring, M, A, B)
        .expect_right_for_all({{"marker_bits", {"8"}},
                               {"parallel", {"never"}},
                               {"iteration", {"scan"}},
                               each_form,
                               each_accumulator},
                              {"marker_resets"});
  }
}

// Index s is marked for the first eight rows only, and every later row looks it up, so a marker
// that came round to an old value would add a term. With i < s:
//
//   A(i,i) = 2      A(i,s) = 3 for i < 8
//   B(i,i) = i + 1  B(i,s) = 7, B(s,i) = 5
//   C(i,i) = 2(i + 1), and 15 more for i < 8;  C(i,s) = 14 for i < 8,  under A as the mask
TEST_P(MaskedGraphs, SixteenBitMarkersAreResetWhenTheyOverflow) {
  const Index s = 70'000;
  const auto entry = [](Index i, Index j, Index x) {
    return model::Entry{i, j, whole(Type::int64, static_cast<int64_t>(x))};
  };

  model::Entries a;
  model::Entries b;
  model::Entries c;
  for (Index i = 0; i < s; ++i) {
    a.push_back(entry(i, i, 2));
    b.insert(b.end(), {entry(i, i, i + 1), entry(i, s, 7), entry(s, i, 5)});
    c.push_back(entry(i, i, 2 * (i + 1) + (i < 8 ? 15 : 0)));
    if (i >= 8) continue;
    a.push_back(entry(i, s, 3));
    c.push_back(entry(i, s, 14));
  }

  const Matrix A = empty_matrix(Type::int64, s + 1, s + 1);
  const Matrix B = empty_matrix(Type::int64, s + 1, s + 1);
  must(build(A, Type::int64, a, nullptr));
  must(build(B, Type::int64, b, nullptr));
  force({{"marker_bits", "16"}, {"parallel", "never"}, {"iteration", "scan"}});

  for (const Settings& settings : combinations({each_form, each_accumulator})) {
    SCOPED_TRACE(describe(settings));
    force(settings);
    const Counters since;
    const Matrix C = empty_matrix(Type::int64, s + 1, s + 1);
    must(GrB_mxm(C, A, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, A, B, GrB_DESC_S));
    EXPECT_TRUE(same_entries(extract_tuples(C, Type::int64), c));
    EXPECT_GT(since["marker_resets"], 0U);
  }
}

}  // namespace
}  // namespace support
