// Operands large enough to be cut in buckets, blocks and parts, on one thread, three and
// sixty-four.

#include <algorithm>

#include "model/indexing.hpp"
#include "support/scenario.hpp"

namespace support {
namespace {

using model::IndexOp;

class LargeOperands : public Library, public testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override {
    Library::SetUp();
    force({{"parallel", "always"}, {"threads", GetParam()}});
  }

  // No two numbers of threads get the same inputs.
  static uint64_t seed_of(size_t round) { return 1000 * std::stoul(GetParam()) + round; }
};

INSTANTIATE_TEST_SUITE_P(, LargeOperands, testing::Values("1", "3", "64"), parameter_name);

struct Family {
  Index nrows;
  Index ncols;
  Index draws;  // 0 for every place
  int layout;
  Index band = 0;  // how far a row's entries reach from the diagonal, if that is limited
};

const Family families[] = {{5000, 4000, 12'000, GxB_SPARSE},
                           {300, 700, 9000, GxB_SPARSE},
                           {6000, 6000, 18'000, GxB_SPARSE, 9},
                           {200'000, 300'000, 9000, GxB_HYPERSPARSE},
                           {3, 90'000, 6000, GxB_SPARSE},
                           {200, 530, 3000, GxB_BITMAP},
                           {40, 300, 9000, GxB_BITMAP},
                           {1100, 14, 6000, GxB_BITMAP},
                           {30, 290, 0, GxB_FULL},
                           {80'000, 90'000, 20'000, GxB_SPARSE}};

// With repeats.
model::Entries draw_tuples(Random& random, const Family& family, Type type) {
  const auto [nrows, ncols, draws, layout, band] = family;
  model::Entries tuples;
  for (Index k = 0; k < (draws > 0 ? draws : nrows * ncols); ++k) {
    const Index i = draws > 0 ? random.below(nrows) : k / ncols;
    const Index j = draws == 0 ? k : band > 0 ? i + random.below(band) : random.below(ncols);
    tuples.push_back({i, j % ncols, random.value(type)});
  }
  return tuples;
}

// A matrix in the model and in the library.
struct Operand {
  Operand(Random& random, const Family& family, Type type)
      : model(build(family.nrows, family.ncols, draw_tuples(random, family, type),
                    {Op::second, type})),
        object(make_matrix(model, random.layout())) {
    must(GrB_Matrix_set_INT32(object, family.layout, GxB_SPARSITY_CONTROL));
  }

  model::Matrix model;
  Matrix object;
};

// The same family in another shape, at about the same density.
Family reshaped(Family family, Index nrows, Index ncols) {
  const double share = static_cast<double>(nrows * ncols) / (family.nrows * family.ncols);
  if (family.draws > 0) family.draws = std::max<Index>(family.draws * std::min(share, 2.0), 1);
  family.nrows = nrows;
  family.ncols = ncols;
  return family;
}

// An output with old entries of its own family, and any way of writing to it.
struct Output {
  Output(Random& random, const Family& family, Type type) : old(random, family, type) {
    if (random.chance(0.5)) how.accum.emplace(Op::plus, type);
    if (random.chance(0.3)) return;

    Family masks = family;
    if (family.layout >= GxB_BITMAP) {
      masks.draws = family.nrows * family.ncols / random.one_of({2, 40});
      masks.layout = random.one_of({GxB_SPARSE, GxB_BITMAP});
    }
    Operand mask(random, masks, Type::int8);
    how.mask = std::move(mask.model);
    M = std::move(mask.object);
    how.structural = random.chance(0.5);
    how.complement = random.chance(0.3);
    how.replace = random.chance(0.3);
  }

  GrB_Matrix C() const { return old.object; }
  GrB_BinaryOp accum() const { return how.accum ? handle_of(*how.accum) : nullptr; }
  GrB_Descriptor desc() const { return descriptor_of(how); }

  testing::AssertionResult took(const model::Matrix& T) const {
    return holds(C(), written(old.model, how, T));
  }

  Operand old;
  model::Write how;
  Matrix M;
};

Type any_width(Random& random) {
  return random.one_of({Type::int8, Type::int32, Type::fp64, Type::fp64, Type::fc64});
}

// A part of the indices below n: ascending, shuffled, or with repeats if those are allowed.
std::vector<Index> some_indices(Random& random, Index n, bool may_repeat) {
  std::vector<Index> list = {0};
  for (Index k = 1; k < n; ++k) {
    if (random.chance(0.6)) list.push_back(k);
  }

  const Index kind = random.below(may_repeat ? 3 : 2);
  for (Index k = 1; kind > 0 && k < list.size(); ++k) std::swap(list[k], list[random.below(k + 1)]);
  for (Index k = 0; kind > 1 && k < list.size(); k += 3) list[k] = list[random.below(k + 1)];
  return list;
}

TEST_P(LargeOperands, BuildAddsRepeatsInTheOrderGiven) {
  const Family spread[] = {{Index{1} << 33, Index{1} << 20, 20'000, GxB_HYPERSPARSE},
                           {Index{1} << 60, Index{1} << 60, 20'000, GxB_HYPERSPARSE},
                           {50, 60, 40'000, GxB_BITMAP}};
  std::vector<Family> all(std::begin(families), std::end(families));
  all.insert(all.end(), std::begin(spread), std::end(spread));

  for (size_t round = 0; round < all.size(); ++round) {
    Random random(seed_of(round));
    const Family& family = all[round];
    const Type type = any_width(random);
    const model::BinaryOp dup(random.one_of({Op::minus, Op::second, Op::first}), type);
    const model::Entries tuples = draw_tuples(random, family, type);

    const Matrix A = empty_matrix(type, family.nrows, family.ncols, random.layout());
    must(build(A, type, tuples, handle_of(dup)));
    ASSERT_TRUE(holds(A, build(family.nrows, family.ncols, tuples, dup)));
  }
}

TEST_P(LargeOperands, BuildTakesTuplesThatAreInOrderOrNearlySo) {
  for (size_t round = 0; round < std::size(families); ++round) {
    Random random(seed_of(round));
    const Family& family = families[round];
    const model::BinaryOp minus(Op::minus, Type::int32);
    model::Entries tuples = Operand(random, family, Type::fp64).model.entries();
    if (round % 3 == 1) tuples.push_back(tuples.back());
    if (round % 3 == 2) std::swap(tuples[tuples.size() / 2], tuples[tuples.size() / 2 + 1]);

    const Matrix A = empty_matrix(Type::fp32, family.nrows, family.ncols);
    must(build(A, Type::fp64, tuples, handle_of(minus)));
    ASSERT_TRUE(holds(A, cast(build(family.nrows, family.ncols, tuples, minus), Type::fp32)));
  }
}

TEST_P(LargeOperands, TransposesAndElementwiseOperationsMatchTheModel) {
  for (size_t round = 0; round < std::size(families); ++round) {
    Random random(seed_of(round));
    const Family& family = families[round];
    const Type type = any_width(random);
    const model::BinaryOp minus(Op::minus, type);
    const Operand A(random, family, type);
    const Operand B(random, family, type);

    const Output turned(random, reshaped(family, family.ncols, family.nrows), type);
    must(GrB_transpose(turned.C(), turned.M, turned.accum(), A.object, turned.desc()));
    ASSERT_TRUE(turned.took(transpose(A.model)));

    const Output add(random, family, type);
    must(GrB_Matrix_eWiseAdd_BinaryOp(add.C(), add.M, add.accum(), handle_of(minus), A.object,
                                      B.object, add.desc()));
    ASSERT_TRUE(add.took(ewise_add(minus, A.model, B.model)));

    const Output mult(random, family, type);
    must(GrB_Matrix_eWiseMult_BinaryOp(mult.C(), mult.M, mult.accum(), handle_of(minus), A.object,
                                       B.object, mult.desc()));
    ASSERT_TRUE(mult.took(ewise_mult(minus, A.model, B.model)));
  }
}

TEST_P(LargeOperands, AChainOnAlignedOperandsMatchesTheModel) {
  for (size_t round = 0; round < std::size(families); ++round) {
    Random random(seed_of(round));
    const Family& family = families[round];
    const Type type = any_width(random);
    const model::BinaryOp times(Op::times, type);
    const model::BinaryOp minus(Op::minus, type);
    const Operand A(random, family, type);

    const Matrix T = empty_matrix(type, family.nrows, family.ncols);
    const Output output(random, family, type);
    must(GrB_Matrix_eWiseMult_BinaryOp(T, nullptr, nullptr, handle_of(times), A.object, A.object,
                                       nullptr));
    must(GrB_Matrix_eWiseMult_BinaryOp(output.C(), output.M, output.accum(), handle_of(minus), T,
                                       A.object, output.desc()));
    ASSERT_TRUE(output.took(ewise_mult(minus, ewise_mult(times, A.model, A.model), A.model)));
  }
}

TEST_P(LargeOperands, SelectsByPositionAndByValueMatchTheModel) {
  size_t round = 0;
  for (const auto& [name, handle, op] : index_unary_ops()) {
    const bool by_position = op.op <= IndexOp::rowgt;
    if (!by_position && (op.op < IndexOp::valueeq || op.type != Type::fp64)) continue;

    SCOPED_TRACE(name);
    for (const Family& family : {families[1], families[round % std::size(families)]}) {
      Random random(seed_of(++round));
      const Operand A(random, family, Type::fp64);
      const auto y = whole(op.type, by_position ? random.one_of({-40, -1, 0, 3, 150}) : 1);

      const Output call(random, family, Type::fp64);
      must(select(call.C(), call.M, call.accum(), handle, A.object, y, call.desc()));
      ASSERT_TRUE(call.took(select(op, A.model, y)));
    }
  }
}

TEST_P(LargeOperands, ExtractsAndAssignsMatchTheModel) {
  for (size_t round = 0; round < std::size(families); ++round) {
    Random random(seed_of(round));
    const Family& family = families[round];
    const Type type = any_width(random);

    auto rows = some_indices(random, family.nrows, true);
    auto columns = some_indices(random, family.ncols, true);
    const Operand A(random, family, type);
    const Output part(random, reshaped(family, rows.size(), columns.size()), type);
    must(GrB_Matrix_extract(part.C(), part.M, part.accum(), A.object, rows.data(), rows.size(),
                            columns.data(), columns.size(), part.desc()));
    ASSERT_TRUE(part.took(extract(A.model, model::Indices(rows), model::Indices(columns))));

    rows = some_indices(random, family.nrows, false);
    columns = some_indices(random, family.ncols, false);
    const Operand B(random, reshaped(family, rows.size(), columns.size()), type);
    const Output all(random, family, type);
    must(GrB_Matrix_assign(all.C(), all.M, all.accum(), B.object, rows.data(), rows.size(),
                           columns.data(), columns.size(), all.desc()));
    ASSERT_TRUE(holds(all.C(), assigned(all.old.model, all.how, B.model, model::Indices(rows),
                                        model::Indices(columns))));
  }
}

TEST_P(LargeOperands, AssignsOfAScalarMatchTheModel) {
  for (size_t round = 0; round < 3 * std::size(families); ++round) {
    Random random(seed_of(round));
    const Family& family = families[round % std::size(families)];
    const Output call(random, family, Type::fp64);

    const bool is_bounded = call.how.mask && !call.how.complement;
    const auto rows = some_indices(random, std::min<Index>(family.nrows, 90), false);
    const auto columns = some_indices(random, std::min<Index>(family.ncols, 120), false);
    if (is_bounded) {
      must(GrB_Matrix_assign_FP64(call.C(), call.M, call.accum(), 3, GrB_ALL, family.nrows, GrB_ALL,
                                  family.ncols, call.desc()));
    } else {
      must(GrB_Matrix_assign_FP64(call.C(), call.M, call.accum(), 3, rows.data(), rows.size(),
                                  columns.data(), columns.size(), call.desc()));
    }

    const auto listed = [&](const std::vector<Index>& list, Index n) {
      return is_bounded ? model::Indices::all(n) : model::Indices(list);
    };
    ASSERT_TRUE(holds(call.C(), filled(call.old.model, call.how, whole(Type::fp64, 3),
                                       listed(rows, family.nrows), listed(columns, family.ncols))));
  }
}

TEST_P(LargeOperands, SumsAndProductsWithAVectorMatchTheModel) {
  const model::Semiring semirings[] = {{Op::plus, Op::times, Type::fp64},
                                       {Op::min, Op::second, Type::uint64},
                                       {Op::max, Op::first, Type::uint32},
                                       {Op::plus, Op::minus, Type::int16}};

  for (size_t round = 0; round < 2 * std::size(families); ++round) {
    Random random(seed_of(round));
    const Family& family = families[round / 2];
    if (family.ncols > 10'000) continue;

    const model::Semiring& semiring = semirings[random.below(std::size(semirings))];
    const Type type = semiring.add.ztype;
    const Operand A(random, family, type);
    const bool transposed = round % 2 == 1;
    const auto a = stored_form(A.model, transposed);
    EXPECT_TRUE(same_value(sum_of(A.object, semiring.add), reduce(semiring.add, a)));

    const Scenario<Vector> sums(random, reduce_rows(semiring.add, a), 1, {transposed});
    must(GrB_Matrix_reduce_Monoid(sums.C, sums.M, sums.accum, monoid_of(semiring.add), A.object,
                                  sums.desc));
    ASSERT_TRUE(sums.output_is_right());

    for (const double density : {0.01, 0.5, 1.0}) {
      const auto u = random.matrix(type, a.ncols(), 1, density);
      const Scenario<Vector> mxv(random, product(semiring, a, u), 1, {transposed});
      must(GrB_mxv(mxv.C, mxv.M, mxv.accum, handle_of(semiring), A.object, make_vector(u),
                   mxv.desc));
      ASSERT_TRUE(mxv.output_is_right());
    }
  }
}

TEST_P(LargeOperands, ManyDenseRowsTimesAFewEntriesMatchTheModel) {
  Random random(seed_of(0));
  const model::Semiring semiring = {Op::plus, Op::minus, Type::int32};

  for (const Family& family : {Family{560, 96, 0, GxB_FULL}, Family{560, 96, 9000, GxB_BITMAP}}) {
    const Operand A(random, family, Type::int32);
    model::Matrix u(Type::int32, family.ncols, 1);
    for (const Index column : {0, 95, 17, 40, 41}) {
      u.set(column, 0, random.value(Type::int32));
      const Scenario<Vector> mxv(random, product(semiring, A.model, u), 1, {});
      must(GrB_mxv(mxv.C, mxv.M, mxv.accum, handle_of(semiring), A.object, make_vector(u),
                   mxv.desc));
      ASSERT_TRUE(mxv.output_is_right());
    }
  }
}

// Too many entries to take a column at a time, and too few for flags.
TEST_P(LargeOperands, LongDenseRowsTimesAListOfEntriesMatchTheModel) {
  Random random(seed_of(0));
  const model::Semiring semiring = {Op::plus, Op::minus, Type::int32};

  model::Matrix u(Type::int32, 6000, 1);
  for (Index k = 0; k < 6000; k += 20) u.set(k, 0, random.value(Type::int32));

  for (const Family& family : {Family{5, 6000, 0, GxB_FULL}, Family{5, 6000, 9000, GxB_BITMAP}}) {
    const Operand A(random, family, Type::int32);
    const Scenario<Vector> mxv(random, product(semiring, A.model, u), 1, {});
    must(GrB_mxv(mxv.C, mxv.M, mxv.accum, handle_of(semiring), A.object, make_vector(u), mxv.desc));
    ASSERT_TRUE(mxv.output_is_right());
  }
}

TEST_P(LargeOperands, ProductsOfManyRowsAndOfFewMatchTheModel) {
  const Family graph = {1500, 1500, 5000, GxB_SPARSE};
  const model::Semiring semirings[] = {{Op::plus, Op::times, Type::fp64},
                                       {Op::max, Op::minus, Type::int32}};

  for (size_t round = 0; round < 8; ++round) {
    Random random(seed_of(round));
    const model::Semiring& semiring = semirings[round / 4];
    const Type type = semiring.add.ztype;
    const Family left = round % 4 == 0 ? graph : Family{4, 1500, 2000, GxB_BITMAP};
    const Operand A(random, left, type);
    const Operand B(random, graph, type);

    const Output call(random, left, type);
    must(GrB_mxm(call.C(), call.M, call.accum(), handle_of(semiring), A.object, B.object,
                 call.desc()));
    ASSERT_TRUE(call.took(product(semiring, A.model, B.model)));
  }
}

TEST_P(LargeOperands, KroneckerProductsMatchTheModel) {
  const model::BinaryOp minus(Op::minus, Type::int32);
  for (const size_t round : {0, 3, 6}) {
    Random random(seed_of(round));
    const Operand large(random, families[round], Type::int32);
    const Operand small(random, {2, 3, 4, GxB_SPARSE}, Type::int32);

    for (const auto& [A, B] : {std::pair{&large, &small}, {&small, &large}}) {
      const auto T = kronecker(minus, A->model, B->model);
      const Matrix C = empty_matrix(T.type(), T.nrows(), T.ncols(), random.layout());
      must(GrB_Matrix_kronecker_BinaryOp(C, nullptr, nullptr, handle_of(minus), A->object,
                                         B->object, nullptr));
      ASSERT_TRUE(holds(C, T));
    }
  }
}

// The right operand has few entries, short rows, long rows or every place, and ends within a block.
TEST_P(LargeOperands, KroneckerProductsOfSeveralTilesMatchTheModel) {
  const Family pairs[][2] = {{{90, 80, 300, GxB_SPARSE}, {4, 5, 9, GxB_HYPERSPARSE}},
                             {{9, 12, 50, GxB_SPARSE}, {150, 90, 290, GxB_SPARSE}},
                             {{900, 7, 40, GxB_HYPERSPARSE}, {7, 200, 400, GxB_BITMAP}},
                             {{5, 8, 0, GxB_FULL}, {13, 21, 0, GxB_FULL}},
                             {{19, 17, 0, GxB_FULL}, {3, 2, 0, GxB_FULL}}};
  const model::BinaryOp operators[] = {
      {Op::minus, Type::int64}, {Op::firsti, Type::int64}, {Op::secondj, Type::int64}};

  Random random(seed_of(0));
  for (const auto& [left, right] : pairs) {
    const Operand A(random, left, Type::int16);
    const Operand B(random, right, Type::int64);

    for (const model::BinaryOp& op : operators) {
      const auto T = kronecker(op, A.model, B.model);
      const Matrix C = empty_matrix(T.type(), T.nrows(), T.ncols(), random.layout());
      must(GrB_Matrix_kronecker_BinaryOp(C, nullptr, nullptr, handle_of(op), A.object, B.object,
                                         nullptr));
      ASSERT_TRUE(holds(C, T));
    }
  }
}

}  // namespace
}  // namespace support
