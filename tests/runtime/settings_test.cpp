// Starting the library, its options, and the settings that force its choices.

#include <cstdlib>

#include "support/random.hpp"

namespace support {
namespace {

int32_t global_option(int field) {
  int32_t value = -1;
  must(GrB_Global_get_INT32(GrB_GLOBAL, &value, field));
  return value;
}

// Gives what the product wrote to standard error.
std::string run_masked_product() {
  Random random(1);
  const Matrix A = make_matrix(random.matrix(Type::fp64, 20, 20, 0.4));
  const Matrix C = empty_matrix(Type::fp64, 20, 20);

  testing::internal::CaptureStderr();
  GrB_mxm(C, A, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, GrB_DESC_S);
  GrB_Matrix_wait(C, GrB_MATERIALIZE);
  return testing::internal::GetCapturedStderr();
}

TEST(Lifetime, CallsBeforeInitPanic) {
  Matrix A;
  int32_t mode = 0;
  EXPECT_EQ(GrB_Matrix_new(A.place(), GrB_BOOL, 1, 1), GrB_PANIC);
  EXPECT_TRUE(contains(tessera_last_error(), "GrB_init"));
  EXPECT_EQ(GxB_Global_Option_get(GxB_MODE, &mode), GrB_PANIC);

  unsigned version = 0;
  unsigned subversion = 0;
  must(GrB_getVersion(&version, &subversion));
  EXPECT_EQ(version, 2U);
  EXPECT_EQ(subversion, 1U);
}

TEST(Lifetime, InitRefusesWrongArgumentsAndASecondCall) {
  EXPECT_EQ(GrB_init(7), GrB_INVALID_VALUE);
  EXPECT_EQ(GxB_init(GrB_BLOCKING, nullptr, nullptr, nullptr, std::free), GrB_NULL_POINTER);
  EXPECT_EQ(GxB_init(GrB_BLOCKING, std::malloc, nullptr, nullptr, nullptr), GrB_NULL_POINTER);

  must(GrB_init(GrB_BLOCKING));
  EXPECT_EQ(GrB_init(GrB_NONBLOCKING), GrB_INVALID_VALUE);
  EXPECT_EQ(global_option(GrB_BLOCKING_MODE), GrB_BLOCKING);
  must(GrB_finalize());
}

using Options = Library;

TEST_F(Options, AWrongNameOrValueIsRefusedAndQuoted) {
  const Settings wrong = {{"form", "outer"}, {"marker_bits", "12"}, {"tiles", "0"},
                          {"tiles", "3x"},   {"kappa", "-1"},       {"kappa", "nan"},
                          {"isa", "mmx"},    {"merge_limit", "-2"}};
  for (const auto& [name, value] : wrong) {
    EXPECT_EQ(tessera_set(name.c_str(), value.c_str()), GrB_INVALID_VALUE) << name << "=" << value;
    EXPECT_TRUE(contains(tessera_last_error(), name));
    EXPECT_TRUE(contains(tessera_last_error(), value));
  }

  uint64_t count = 0;
  EXPECT_EQ(tessera_set("colour", "auto"), GrB_INVALID_VALUE);
  EXPECT_TRUE(contains(tessera_last_error(), "colour"));
  EXPECT_EQ(tessera_counter("sheep", &count), GrB_INVALID_VALUE);
  EXPECT_TRUE(contains(tessera_last_error(), "sheep"));
  EXPECT_EQ(tessera_set(nullptr, "auto"), GrB_NULL_POINTER);
  EXPECT_EQ(tessera_set("form", nullptr), GrB_NULL_POINTER);
}

TEST_F(Options, AnInstructionSetThatTheCpuLacksIsRefused) {
  for (const char* isa : {"avx2", "avx512", "power10", "neon"}) {
    if (cpu_has(isa)) continue;
    EXPECT_EQ(tessera_set("isa", isa), GrB_INVALID_VALUE);
    EXPECT_TRUE(contains(tessera_last_error(), isa));
  }
}

TEST_F(Options, TheEnvironmentForcesAChoiceFromInitOn) {
  for (const char* form : {"saxpy", "dot"}) {
    const Variable variable("TESSERA_FORM", form);
    restart();
    run_masked_product();
    EXPECT_EQ(counter((form + std::string("_products")).c_str()), 1U);
    EXPECT_EQ(counter("products"), 1U);
  }
}

TEST_F(Options, AWrongEnvironmentValueStopsInitWithAMessage) {
  must(GrB_finalize());
  {
    const Variable variable("TESSERA_TILING", "diagonal");
    testing::internal::CaptureStderr();
    EXPECT_EQ(GrB_init(GrB_NONBLOCKING), GrB_INVALID_VALUE);
    const std::string message = testing::internal::GetCapturedStderr();
    EXPECT_TRUE(contains(message, "TESSERA_TILING"));
    EXPECT_TRUE(contains(message, "diagonal"));
  }
  EXPECT_EQ(GrB_init(GrB_NONBLOCKING), GrB_SUCCESS);
}

TEST_F(Options, AutoAndInitHandAChoiceBack) {
  force({{"arithmetic", "general"}, {"arithmetic", "auto"}});
  run_masked_product();
  EXPECT_EQ(counter("general_products"), 0U);

  force({{"arithmetic", "general"}});
  restart();
  run_masked_product();
  EXPECT_EQ(counter("general_products"), 0U);
}

TEST_F(Options, ThePlanIsExplainedOnlyOnRequest) {
  force({{"form", "dot"}, {"iteration", "scan"}, {"accumulator", "hash"}});
  EXPECT_EQ(run_masked_product(), "");

  force({{"explain", "1"}});
  const std::string explanation = run_masked_product();
  for (const char* choice : {"dot", "scan", "hash"}) EXPECT_TRUE(contains(explanation, choice));

  force({{"explain", "0"}});
  EXPECT_EQ(run_masked_product(), "");
  must(GxB_Global_Option_set(GxB_BURBLE, true));
  EXPECT_TRUE(contains(run_masked_product(), "dot"));
}

TEST_F(Options, TheWidestInstructionSetIsUsedUnlessOneIsForced) {
  force({{"explain", "1"}});
  const std::string& widest = *std::find_if(isa_names.rbegin(), isa_names.rend(), cpu_has);
  EXPECT_TRUE(contains(run_masked_product(), widest));

  for (const std::string& isa : isa_names) {
    if (!cpu_has(isa)) continue;
    force({{"isa", isa}});
    EXPECT_TRUE(contains(run_masked_product(), isa));
  }
}

TEST_F(Options, NewMatricesFollowTheGlobalOrientationUnlessTheyAreOneLine) {
  const auto orientation = [](Index nrows, Index ncols) {
    Matrix A;
    int32_t value = -1;
    must(GrB_Matrix_new(A.place(), GrB_BOOL, nrows, ncols));
    must(GrB_Matrix_get_INT32(A, &value, GrB_STORAGE_ORIENTATION_HINT));
    return value;
  };

  EXPECT_EQ(orientation(5, 5), GrB_ROWMAJOR);
  EXPECT_EQ(orientation(5, 1), GrB_COLMAJOR);
  must(GxB_Global_Option_set(GxB_FORMAT, GxB_BY_COL));
  EXPECT_EQ(orientation(5, 5), GrB_COLMAJOR);
  EXPECT_EQ(orientation(1, 5), GrB_ROWMAJOR);
}

TEST_F(Options, TheLibraryReportsTheVersionInItsHeader) {
  const char* name = nullptr;
  must(GxB_Global_Option_get(GxB_LIBRARY_NAME, &name));
  EXPECT_STREQ(name, GxB_IMPLEMENTATION_NAME);
  EXPECT_EQ(global_option(GrB_LIBRARY_VER_MAJOR), GxB_IMPLEMENTATION_MAJOR);
  EXPECT_EQ(global_option(GrB_LIBRARY_VER_MINOR), GxB_IMPLEMENTATION_MINOR);
  EXPECT_EQ(global_option(GrB_API_VER_MAJOR), GRB_VERSION);
}

}  // namespace
}  // namespace support
