// Which method the planner takes for a product, and what it says about that.

#include <regex>

#include "support/files.hpp"
#include "support/library.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

constexpr Index n = 4000;

class MultiplyPlan : public Library {
 protected:
  // The explanation of a product that is stored, or summed.
  static std::string explained(GrB_Matrix A, GrB_Matrix B, GrB_Matrix mask = nullptr,
                               bool is_summed = false,
                               GrB_Semiring semiring = GrB_PLUS_TIMES_SEMIRING_FP64) {
    Index nrows = 0;
    Index ncols = 0;
    must(GrB_Matrix_nrows(&nrows, A));
    must(GrB_Matrix_ncols(&ncols, B));
    const Matrix C = matrix_of(GrB_FP64, nrows, ncols);

    force({{"explain", "1"}});
    testing::internal::CaptureStderr();
    must(GrB_mxm(C, mask, nullptr, semiring, A, B, nullptr));
    if (is_summed) {
      total_of(C);
    } else {
      finish(C);
    }
    force({{"explain", "0"}});
    return testing::internal::GetCapturedStderr();
  }

  static std::string method_in(const std::string& explanation) {
    const size_t start = explanation.find_first_not_of(' ', explanation.find("  method ") + 8);
    return explanation.substr(start, explanation.find(' ', start) - start);
  }

  static Matrix full(Index nrows, Index ncols) {
    Matrix X = filled_matrix(GrB_FP64, nrows, ncols, 1);
    must(GrB_Matrix_apply_IndexOp_INT64(X, nullptr, nullptr, GrB_DIAGINDEX_INT64, X, 0, nullptr));
    finish(X);
    return X;
  }
};

TEST_F(MultiplyPlan, EachKindOfProductGetsItsMethodWhateverReadsIt) {
  const Matrix A = band(n, 30);
  for (const bool is_summed : {false, true}) {
    const auto method = [&](GrB_Matrix left, GrB_Matrix right, GrB_Matrix mask = nullptr) {
      return method_in(explained(left, right, mask, is_summed));
    };

    EXPECT_EQ(method(A, A), "gustavson");
    EXPECT_EQ(method(A, A, band(n, 2)), "masked");
    EXPECT_EQ(method(A, full(n, 64)), "spmm");
    EXPECT_EQ(method(full(n, 16), full(16, n), A), "sddmm");
    EXPECT_EQ(method(full(1, n), A), "spmv");
    EXPECT_EQ(method(full(n, 64), full(64, 1)), "gemv");
    EXPECT_EQ(method(matrix_of(GrB_FP64, 1, n, {{0, 7, 2}}), A), "hop");
    EXPECT_EQ(method(band(n, 1), A), "gather");
    EXPECT_EQ(
        method_in(explained(full(300, 1), full(1, 300), nullptr, is_summed, GxB_ANY_PLUS_FP64)),
        "outer");
    EXPECT_EQ(method(A, filled_matrix(GrB_FP64, n, 20, 3)), "filled");
  }
}

TEST_F(MultiplyPlan, AMaskIsFollowedOnlyWhereThatIsCheaper) {
  const Matrix A = band(n, 2);
  const Matrix X = full(n, 64);
  EXPECT_EQ(method_in(explained(A, A, band(n, 300))), "gustavson");
  EXPECT_EQ(method_in(explained(A, X, matrix_of(GrB_BOOL, n, 64, {{3, 3, 1}}))), "masked");
  EXPECT_EQ(method_in(explained(A, X, X)), "spmm");
}

TEST_F(MultiplyPlan, TheExplanationListsTheCandidatesWithTheirCosts) {
  const std::string text = explained(band(n, 5), full(n, 8));
  for (const std::string method : {"spmm", "gustavson"}) {
    EXPECT_TRUE(std::regex_search(text, std::regex("candidate +" + method + " +[0-9.]+ ms")))
        << text;
  }
  EXPECT_FALSE(contains(text, "block tier"));
}

TEST_F(MultiplyPlan, AReaderIsFreeOnlyWhereTheValuesAreStreamed) {
  force({{"defer", "always"}});
  const auto cost = [](GrB_Matrix A, bool is_summed) {
    const std::string text = explained(A, A, nullptr, is_summed);
    std::smatch match;
    EXPECT_TRUE(std::regex_search(text, match, std::regex("candidate +gustavson +([0-9.]+) ms")));
    return std::stod(match[1]);
  };

  const Matrix small = band(n, 2);
  const Matrix large = band(50 * n, 2);
  EXPECT_GT(cost(small, true), cost(small, false));
  EXPECT_EQ(cost(large, true), cost(large, false));
}

TEST_F(MultiplyPlan, ASelectMakesNoTrialOfAFewLongRows) {
  constexpr Index entries = 400'000;
  force({{"defer", "always"}, {"method", "gustavson"}});

  for (const Index rows : {4, 400}) {
    const Matrix C = matrix_of(GrB_FP64, rows, entries / rows);
    const Matrix A = full(rows, 2);
    const Matrix B = full(2, entries / rows);

    const Counters counted;
    must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, B, nullptr));
    must(GrB_Matrix_select_FP64(C, nullptr, nullptr, GrB_VALUEEQ_FP64, C, 0.5, nullptr));
    EXPECT_EQ(total_of(C), 0);
    EXPECT_EQ(counted["streamed_tiles"] > 0, rows == 400);
  }
}

TEST_F(MultiplyPlan, TheExplanationSaysWhenTheSlowTierRanAndWhy) {
  const Matrix A = band(n, 5);
  for (const Matrix& B : {band(n, 5), full(n, 8), full(n, 1)}) {
    const std::string operators = explained(A, B, nullptr, false, GxB_TIMES_DIV_FP64);
    EXPECT_TRUE(contains(operators, "block tier"));
    EXPECT_TRUE(contains(operators, "no kernel has these two operators"));
  }

  const Matrix few = matrix_of(GrB_FP64, 2, n, {{0, 7, 2}, {0, 8, 3}, {1, 7, 4}});
  force({{"method", "gustavson"}});
  EXPECT_TRUE(
      contains(explained(few, A, nullptr, false, GrB_PLUS_TIMES_SEMIRING_FP32), "converting"));
}

TEST_F(MultiplyPlan, AMethodIsForcedOnlyWhereItAppliesAndCanFinish) {
  const Matrix A = band(n, 5);
  force({{"method", "gustavson"}});
  EXPECT_EQ(method_in(explained(A, full(n, 8))), "gustavson");

  constexpr Index huge = Index{1} << 40;
  EXPECT_EQ(method_in(explained(filled_matrix(GrB_FP64, 2, huge, 1),
                                filled_matrix(GrB_FP64, huge, 2, 1))),
            "filled");

  force({{"method", "sddmm"}});
  EXPECT_EQ(method_in(explained(A, A)), "gustavson");
}

TEST_F(MultiplyPlan, ACostInTheProfileChangesTheMethod) {
  const Scratch scratch;
  const std::string path = scratch.path("profile.json");
  const char* name = "dense_line";
  const double value = 5000;
  must(tessera_save_profile(path.c_str(), &name, &value, 1));

  const Variable variable("TESSERA_PROFILE", path.c_str());
  restart();
  EXPECT_EQ(method_in(explained(band(n, 5), full(n, 64))), "gustavson");
}

}  // namespace
}  // namespace support::plain
