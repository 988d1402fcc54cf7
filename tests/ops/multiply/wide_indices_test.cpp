// Products with huge dimensions run renumbered, and those with 64-bit offsets in slabs. Both give
// the model's answer, forced and as the planner reaches them, whatever reads the result.

#include <algorithm>

#include "support/catalogue.hpp"
#include "support/scenario.hpp"
#include "support/shortage.hpp"

namespace support {
namespace {

using WideIndices = InEachMode;
RUN_IN_EACH_MODE(WideIndices);

constexpr Index huge = Index{1} << 60;

const model::Semiring plus_times(Op::plus, Op::times, Type::fp64);

const std::vector<model::Semiring> semirings = {plus_times,
                                                {Op::min, Op::plus, Type::int32},
                                                {Op::max, Op::minus, Type::int16},
                                                {Op::plus, Op::first, Type::int64},
                                                {Op::plus, Op::pair, Type::uint8},
                                                {Op::lor, Op::land, Type::boolean},
                                                {Op::min, Op::secondi, Type::int64},
                                                {Op::max, Op::firsti1, Type::int64},
                                                {Op::min, Op::secondj1, Type::int64},
                                                {Op::max, Op::firstj, Type::int32},
                                                {Op::plus, Op::secondi, Type::int64}};

// Spreads a dimension's indices over 2^60, evenly or in clusters within clusters; or leaves them.
enum class Spread { none, even, clustered };

Index name_of(Index k, Spread spread) {
  if (spread == Spread::none) return k;
  if (spread == Spread::even) return k * ((huge >> 13) - 0x61c88647);
  return (k / 1000) << 56 | (k / 200 % 5) << 44 | (k / 40 % 5) << 30 | (k / 10 % 4) << 12 | k % 10;
}

model::Matrix spread_out(const model::Matrix& A, Spread rows, Spread columns) {
  model::Entries entries = A.entries();
  for (model::Entry& entry : entries)
    entry = {name_of(entry.i, rows), name_of(entry.j, columns), entry.value};
  return {A.type(), rows == Spread::none ? A.nrows() : huge,
          columns == Spread::none ? A.ncols() : huge, entries};
}

// A product of two matrices, or of one with itself, under any mask and with any transposes.
struct Example {
  Example(uint64_t seed, bool is_huge)
      : random(seed), semiring(semirings[seed % semirings.size()]), type(semiring.add.ztype) {
    const auto any_size = [&] { return random.one_of<Index>({1, 4, 18, 35}); };
    const auto any_spread = [&](Index size) {
      if (!is_huge || size == 1) return Spread::none;
      return random.one_of({Spread::none, Spread::even, Spread::even, Spread::clustered});
    };
    const auto operand = [&](Index nrows, Index ncols) {
      return random.matrix(random.chance(0.8) ? type : Type::uint8, nrows, ncols,
                           random.one_of({0.04, 0.15, 0.15, 0.5, 1.0}),
                           random.chance(0.2) ? Values::iso : Values::exact);
    };

    is_one_object = random.chance(0.25);
    const Index k = random.one_of<Index>({6, 25});
    const Index m = is_one_object ? k : any_size();
    const Index n = is_one_object ? k : any_size();
    const Spread inner = any_spread(k);
    const Spread rows = is_one_object ? inner : any_spread(m);
    const Spread columns = is_one_object ? inner : any_spread(n);

    transposes = {random.chance(0.3), random.chance(0.3)};
    A = spread_out(operand(m, k), rows, inner);
    B = is_one_object ? stored_form(A, transposes.first != transposes.second)
                      : spread_out(operand(k, n), inner, columns);
    old = spread_out(random.matrix(type, m, n, random.one_of({0.0, 0.2, 1.0})), rows, columns);

    how = random.write(m, n);
    if (how.mask) how.mask = spread_out(*how.mask, rows, columns);
    is_own_mask = is_one_object && how.mask && random.chance(0.6);
    if (is_own_mask) how.mask = stored_form(A, transposes.first);

    const Layout layout = random.layout();
    left = make_matrix(stored_form(A, transposes.first), layout);
    if (!is_one_object) right = make_matrix(stored_form(B, transposes.second), random.layout());
    if (how.mask && !is_own_mask) mask = make_matrix(*how.mask, random.layout());
  }

  // The output, and the same in the model.
  std::pair<Matrix, model::Matrix> multiply() {
    Matrix C = make_matrix(old, random.layout());
    must(GrB_mxm(C, is_own_mask ? left : mask, how.accum ? handle_of(*how.accum) : nullptr,
                 handle_of(semiring), left, is_one_object ? left : right,
                 descriptor_of(how, transposes)));
    return {std::move(C), written(old, how, product(semiring, A, B))};
  }

  // A reader is fused only with a product that makes all of its output.
  void start_empty() {
    old = model::Matrix(type, old.nrows(), old.ncols());
    how.accum.reset();
  }

  Random random;
  model::Semiring semiring;
  Type type;
  bool is_one_object = false;
  bool is_own_mask = false;
  model::Matrix A{Type::boolean, 0, 0};
  model::Matrix B = A;
  model::Matrix old = A;
  model::Write how;
  Transposes transposes;
  Matrix left;
  Matrix right;
  Matrix mask;
};

// Each example runs twice, and the second time finds the forms of the first.
template <class Check>
void for_each_example(const Check& check) {
  const Settings ways[] = {{{"renumber", "always"}, {"slab_entries", "auto"}},
                           {{"renumber", "never"}, {"slab_entries", "9"}},
                           {{"renumber", "always"}, {"slab_entries", "30"}}};

  for (uint64_t seed = 0; seed < 6 * std::size(ways) * semirings.size(); ++seed) {
    const Settings& way = ways[seed % std::size(ways)];
    SCOPED_TRACE(describe(way));
    force(way);
    force({{"fuse", "always"}, {"keep", seed % 5 == 0 ? "never" : "auto"}});

    Example example(seed, way[0].second == "always");
    for (int run = 0; run < 2 && !testing::Test::HasFailure(); ++run) check(example);
  }
  EXPECT_GT(counter("renumbered_products"), 50U);
  EXPECT_GT(counter("slab_products"), 50U);
}

TEST_P(WideIndices, StoredAndAccumulatedProductsMatchTheModel) {
  for_each_example([](Example& example) {
    const auto [C, expected] = example.multiply();
    EXPECT_TRUE(holds(C, expected));
  });
}

TEST_P(WideIndices, ReducedProductsMatchTheModel) {
  for_each_example([](Example& example) {
    example.start_empty();
    const model::BinaryOp add(example.random.one_of({Op::plus, Op::max}), Type::int64);
    const auto [C, expected] = example.multiply();
    EXPECT_TRUE(reduces_right(example.random, C, expected, add));
  });
}

TEST_P(WideIndices, SelectedProductsMatchTheModel) {
  for_each_example([](Example& example) {
    using enum model::IndexOp;
    const model::IndexUnaryOp test(
        example.random.one_of({valuegt, valuene, tril, tril, triu, triu, diag, offdiag, colle}),
        Type::int64);
    const auto y = example.random.one_of<int64_t>({0, 0, 1, -1, 3});
    const auto& known = *std::ranges::find_if(index_unary_ops(), [&](const auto& named) {
      return named.meaning.op == test.op && named.meaning.type == test.type;
    });

    example.start_empty();
    const auto [C, expected] = example.multiply();
    must(GrB_Matrix_select_INT64(C, nullptr, nullptr, known.handle, C, y, nullptr));
    EXPECT_TRUE(holds(C, select(test, expected, whole(Type::int64, y))));
  });
}

Matrix product_of(GrB_Matrix M, GrB_Semiring semiring, GrB_Matrix A, GrB_Matrix B) {
  Index nrows = 0;
  Index ncols = 0;
  must(GrB_Matrix_nrows(&nrows, A));
  must(GrB_Matrix_ncols(&ncols, B));

  Matrix C = empty_matrix(Type::fp64, nrows, ncols);
  must(GrB_mxm(C, M, nullptr, semiring, A, B, M != nullptr ? GrB_DESC_S : nullptr));
  must(GrB_Matrix_wait(C, GrB_MATERIALIZE));
  return C;
}

TEST_P(WideIndices, UsersOperatorsRunOnBoth) {
  Random random(1);
  const plain::UserOperators user(GrB_FP64);
  const model::Matrix small = random.matrix(Type::fp64, 30, 30, 0.2);
  force({{"renumber", "always"}, {"slab_entries", "40"}});

  const model::Matrix A = spread_out(small, Spread::clustered, Spread::clustered);
  const Matrix own = make_matrix(A);
  EXPECT_TRUE(holds(product_of(nullptr, user.handles(), own, own), product(plus_times, A, A)));
  EXPECT_EQ(counter("renumbered_products"), 1U);
  EXPECT_EQ(counter("slab_products"), 1U);
}

// The values of a slab and of a renumbered matrix are the matrix's own, which change in place.
TEST_P(WideIndices, WritesReachTheNextProduct) {
  for (const Spread spread : {Spread::none, Spread::even}) {
    Random random(2);
    force({{"renumber", spread == Spread::none ? "never" : "always"}, {"slab_entries", "50"}});
    model::Matrix A = spread_out(random.matrix(Type::fp64, 40, 40, 0.1), spread, spread);
    const Matrix own = make_matrix(A);

    for (int step = 0; step < 6; ++step) {
      ASSERT_TRUE(
          holds(product_of(nullptr, handle_of(plus_times), own, own), product(plus_times, A, A)));

      model::Entry entry = A.entries()[random.below(A.nvals())];
      if (step % 2 == 1) entry.j = name_of(random.below(40), spread);
      A.set(entry.i, entry.j, whole(Type::fp64, 16 + step));
      must(GrB_Matrix_setElement_FP64(own, 16 + step, entry.i, entry.j));
    }
  }
}

TEST_P(WideIndices, AResultOutlivesTheMatrixWhoseSlabsItCameFrom) {
  Random random(3);
  const model::Matrix A = random.with_row_lengths(Type::fp64, 30, 30, {4, 2});
  const model::Matrix D = diagonal(random.matrix(Type::fp64, 30, 1, 1.0), 0);
  force({{"slab_entries", "40"}, {"method", "diagonal"}});

  const Matrix C = product_of(nullptr, handle_of(plus_times), make_matrix(A), make_matrix(D));
  const Matrix overwriting = make_matrix(random.with_row_lengths(Type::fp64, 30, 30, {4, 2}));
  EXPECT_TRUE(holds(C, product(plus_times, A, D)));
  EXPECT_EQ(counter("slab_products"), 1U);
}

using Renumbering = Library;

model::Matrix huge_graph(Random& random, Spread spread) {
  return spread_out(random.with_row_lengths(Type::fp64, 4000, 4000, {9, 0, 3, 14}), spread, spread);
}

TEST_F(Renumbering, PaysInOneLargeProductAndIsKept) {
  for (const Spread spread : {Spread::even, Spread::clustered}) {
    Random random(1);
    const model::Matrix A = huge_graph(random, spread);
    const model::Matrix T = product(plus_times, A, A);
    const Matrix own = make_matrix(A);

    const Counters since;
    EXPECT_TRUE(holds(product_of(nullptr, handle_of(plus_times), own, own), T));
    EXPECT_TRUE(holds(product_of(own, handle_of(plus_times), own, own), masked(T, A)));
    EXPECT_EQ(since["renumbered_products"], 2U);
    EXPECT_EQ(since["renumberings"], 1U);
  }
}

TEST_F(Renumbering, IsNotForASmallQueryWhateverItsMask) {
  Random random(2);
  const model::Matrix A = huge_graph(random, Spread::clustered);
  const auto row = [&](Index entries) {
    return spread_out(random.with_row_lengths(Type::fp64, 1, 4000, {entries}), Spread::none,
                      Spread::clustered);
  };
  const model::Matrix few = row(3);
  const model::Matrix some = row(100);
  const model::Matrix most = row(3500);
  const Matrix own = make_matrix(A);

  for (int query = 0; query < 100; ++query) {
    EXPECT_TRUE(holds(product_of(nullptr, handle_of(plus_times), make_matrix(few), own),
                      product(plus_times, few, A)));
  }
  EXPECT_EQ(counter("renumberings"), 0U);

  EXPECT_TRUE(holds(product_of(nullptr, handle_of(plus_times), make_matrix(most), own),
                    product(plus_times, most, A)));
  EXPECT_EQ(counter("renumbered_products"), 1U);

  EXPECT_TRUE(holds(product_of(make_matrix(most), handle_of(plus_times), make_matrix(some), own),
                    masked(product(plus_times, some, A), most)));
  EXPECT_TRUE(holds(product_of(make_matrix(few), handle_of(plus_times), make_matrix(most), own),
                    masked(product(plus_times, most, A), few)));
  EXPECT_EQ(counter("renumbered_products"), 1U);
}

TEST_F(Renumbering, IsBuiltOnceSmallerProductsHaveLostItsPrice) {
  Random random(3);
  const model::Matrix A = huge_graph(random, Spread::even);
  const model::Matrix x =
      spread_out(random.with_row_lengths(Type::fp64, 1, 4000, {250}), Spread::none, Spread::even);
  const model::Matrix expected = product(plus_times, x, A);
  const Matrix own = make_matrix(A);

  for (int step = 0; step < 40; ++step) {
    EXPECT_TRUE(holds(product_of(nullptr, handle_of(plus_times), make_matrix(x), own), expected));
    if (step == 0) {
      EXPECT_EQ(counter("renumberings"), 0U);
    }
  }
  EXPECT_EQ(counter("renumberings"), 1U);
  EXPECT_GT(counter("renumbered_products"), 10U);
}

// The first is symmetric in its pattern alone, and the second has columns that are not rows.
TEST_F(Renumbering, TransposesALargeGraph) {
  Random random(4);
  const model::Matrix graph = random.graph(Type::fp64, 1500, 6, 40);
  std::vector<Index> lengths(100, 5);
  lengths[7] = 0;
  const model::Matrix directed = random.with_row_lengths(Type::fp64, 1500, 1500, lengths);

  for (const model::Matrix& A : {spread_out(graph, Spread::clustered, Spread::clustered),
                                 spread_out(directed, Spread::clustered, Spread::clustered)}) {
    const Matrix own = make_matrix(A);
    const model::Matrix x = spread_out(random.with_row_lengths(Type::fp64, 1, 1500, {3}),
                                       Spread::none, Spread::clustered);
    const Counters since;

    const Matrix C = empty_matrix(Type::fp64, huge, huge);
    must(GrB_transpose(C, nullptr, nullptr, own, nullptr));
    EXPECT_TRUE(holds(C, transpose(A)));
    EXPECT_EQ(since["renumberings"], 1U);

    // Small steps against the grain pay for one more, which stays.
    for (int step = 0; step < 20; ++step) {
      const Matrix w = empty_matrix(Type::fp64, 1, huge);
      must(GrB_mxm(w, nullptr, nullptr, handle_of(plus_times), make_matrix(x), own, GrB_DESC_T1));
      EXPECT_TRUE(holds(w, product(plus_times, x, transpose(A))));
    }
    EXPECT_EQ(since["transposes"], 2U);
  }
}

using Slabs = OnEachIsa;
RUN_ON_EACH_ISA(Slabs);

TEST_P(Slabs, RunOnTheKernelsAndKeepTheirForms) {
  Random random(1);
  const model::Matrix A = random.with_row_lengths(Type::fp64, 300, 300, {9, 0, 3, 14});
  const model::Matrix x = random.matrix(Type::fp64, 300, 1, 1.0);
  const model::Matrix X = random.matrix(Type::fp64, 300, 16, 1.0);
  const Matrix own = make_matrix(A);
  const Vector u = make_vector(x);
  force({{"slab_entries", "700"}, {"format", "sell_r"}, {"pack", "always"}});

  for (int run = 0; run < 2; ++run) {
    const Vector w = empty_vector(Type::fp64, 300);
    must(GrB_mxv(w, nullptr, nullptr, handle_of(plus_times), own, u, nullptr));
    EXPECT_TRUE(holds(w, product(plus_times, A, x)));
  }
  EXPECT_EQ(counter("packs"), 3U);
  EXPECT_EQ(counter("packed_products"), 6U);

  force({{"format", "auto"}, {"pack", "auto"}});
  EXPECT_TRUE(holds(product_of(nullptr, handle_of(plus_times), own, make_matrix(X)),
                    product(plus_times, A, X)));
  EXPECT_EQ(counter("dense_products"), 3U);
  EXPECT_EQ(counter("slab_cuts"), 1U);
}

TEST_P(Slabs, AClientsWideOffsetsAreConvertedOnce) {
  Random random(2);
  const model::Matrix A = random.with_row_lengths(Type::fp64, 200, 200, {9, 0, 3, 14});
  const model::Matrix X = random.matrix(Type::fp64, 200, 16, 1.0);

  std::vector<uint64_t> offsets(201);
  for (Index i = 0; i < 200; ++i) offsets[i + 1] = offsets[i] + A.row(i).size();

  const Matrix own = make_matrix(A);
  Container container;
  must(GxB_Container_new(container.place()));
  must(GxB_unload_Matrix_into_Container(own, container, nullptr));
  void* array = offsets.data();
  must(GxB_Vector_load(container->p, &array, GrB_UINT64, 201, 201 * sizeof(uint64_t),
                       GxB_IS_READONLY, nullptr));
  must(GxB_load_Matrix_from_Container(own, container, nullptr));

  EXPECT_TRUE(holds(product_of(nullptr, handle_of(plus_times), own, make_matrix(X)),
                    product(plus_times, A, X)));
  EXPECT_TRUE(holds(product_of(own, handle_of(plus_times), own, own),
                    masked(product(plus_times, A, A), A)));
  EXPECT_EQ(counter("slab_products"), 2U);
  EXPECT_EQ(counter("slab_cuts"), 1U);
}

using WideIndicesOutOfMemory = MeteredInEachMode;
INSTANTIATE_TEST_SUITE_P(, WideIndicesOutOfMemory, testing::Values("blocking", "deferred"),
                         parameter_name);

TEST_P(WideIndicesOutOfMemory, AProductCanBeRepeated) {
  Random random(1);
  const auto any_matrix = [&] {
    return spread_out(random.matrix(Type::fp64, 8, 8, 0.25), Spread::even, Spread::even);
  };
  const model::Matrix A = any_matrix();
  const model::Matrix B = any_matrix();
  const model::Matrix expected = masked(product(plus_times, A, B), A);
  force({{"renumber", "always"}, {"slab_entries", "10"}});

  fail_each_allocation([&](Shortage& shortage) {
    const Matrix left = make_matrix(A);
    const Matrix right = make_matrix(B);
    const Matrix C = empty_matrix(Type::fp64, huge, huge);
    shortage.survive(
        [&] { return GrB_mxm(C, left, nullptr, handle_of(plus_times), left, right, GrB_DESC_S); });
    shortage.survive([&] { return GrB_Matrix_wait(C, GrB_MATERIALIZE); });
    EXPECT_TRUE(holds(C, expected));
  });
  EXPECT_GT(counter("renumbered_products"), 0U);
  EXPECT_GT(counter("slab_products"), 0U);
}

}  // namespace
}  // namespace support
