// Generating graphs.

#include "support/objects.hpp"

namespace support {
namespace {

using Generating = Library;

Matrix generated(const char* recipe, uint64_t seed) {
  Matrix A;
  must(tessera_generate(A.place(), recipe, seed));
  return A;
}

model::Entries entries_of(GrB_Matrix A) {
  return extract_tuples(A, Type::boolean);
}

TEST_F(Generating, EachGraphHasItsSizeAndIsSymmetricWithoutLoops) {
  for (const auto& [recipe, n] : {std::pair{"rmat:8", 256U},
                                  {"uniform:7", 128U},
                                  {"road:12", 144U},
                                  {"mesh:4", 192U},
                                  {"circuit:300", 300U}}) {
    SCOPED_TRACE(recipe);
    const Matrix A = generated(recipe, 1);
    EXPECT_GT(nvals(A), n);

    const Matrix T = empty_matrix(Type::boolean, n, n);
    must(GrB_Matrix_select_INT64(T, nullptr, nullptr, GrB_OFFDIAG, A, 0, GrB_DESC_T0));
    EXPECT_TRUE(same_entries(entries_of(T), entries_of(A)));
  }
}

TEST_F(Generating, TheSeedAloneDecidesTheGraph) {
  for (const char* recipe : {"rmat:8", "uniform:7", "road:12", "circuit:300"}) {
    force({{"parallel", "never"}});
    const auto first = entries_of(generated(recipe, 1));
    force({{"parallel", "always"}, {"threads", "3"}});
    EXPECT_TRUE(same_entries(entries_of(generated(recipe, 1)), first)) << recipe;
    EXPECT_FALSE(same_entries(entries_of(generated(recipe, 2)), first)) << recipe;
  }
}

TEST_F(Generating, AWrongRecipeIsRefusedAndQuoted) {
  for (const char* recipe : {"torus:4", "rmat", "rmat:", "rmat:-3", "rmat:8x", "rmat:200"}) {
    Matrix A;
    EXPECT_EQ(tessera_generate(A.place(), recipe, 1), GrB_INVALID_VALUE) << recipe;
    EXPECT_TRUE(contains(tessera_last_error(), recipe));
  }
}

}  // namespace
}  // namespace support
