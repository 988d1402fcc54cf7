// A wrong call gives the right code and a text with the facts, and changes nothing.

#include <cstring>

#include "support/random.hpp"

namespace support {
namespace {

std::string error_of(GrB_Matrix A) {
  const char* text = nullptr;
  must(GrB_Matrix_error(&text, A));
  return text;
}

void copy_first(void* z, const void* x, const void* /*y*/) {
  std::memcpy(z, x, 8);
}

// Every test also checks, at its end, that the 3x4 output C still has its entries.
class Errors : public InEachMode {
 protected:
  void SetUp() override {
    InEachMode::SetUp();
    C = make_matrix(c);
    square = empty_matrix(Type::fp64, 4, 4);
  }

  void TearDown() override {
    EXPECT_TRUE(holds(C, c));
    C.reset();
    square.reset();
    InEachMode::TearDown();
  }

  const model::Matrix c = Random(1).matrix(Type::fp64, 3, 4, 0.8);
  const GrB_Semiring semiring = GrB_PLUS_TIMES_SEMIRING_FP64;
  Matrix C;
  Matrix square;
};

INSTANTIATE_TEST_SUITE_P(, Errors, testing::Values("blocking", "deferred"), parameter_name);

TEST_P(Errors, ANullHandleIsRefusedAndNamed) {
  EXPECT_EQ(error_of(C), "");
  EXPECT_EQ(GrB_mxm(C, nullptr, nullptr, nullptr, C, square, nullptr), GrB_NULL_POINTER);
  EXPECT_TRUE(contains(error_of(C), "GrB_mxm"));
  EXPECT_TRUE(contains(error_of(C), "semiring"));
  EXPECT_TRUE(contains(error_of(C), "NULL"));

  EXPECT_EQ(GrB_mxm(nullptr, nullptr, nullptr, semiring, C, square, nullptr), GrB_NULL_POINTER);
  EXPECT_TRUE(contains(tessera_last_error(), "NULL"));
  EXPECT_EQ(GrB_mxm(C, nullptr, nullptr, semiring, nullptr, square, nullptr), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_mxm(C, nullptr, nullptr, semiring, C, nullptr, nullptr), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_transpose(C, nullptr, nullptr, nullptr, nullptr), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, nullptr, C, C, nullptr),
            GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_select_INT64(C, nullptr, nullptr, nullptr, C, 0, nullptr), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_setElement_FP64(nullptr, 1, 0, 0), GrB_NULL_POINTER);
}

TEST_P(Errors, ANullPlaceForAResultIsRefused) {
  const Index index = 0;
  EXPECT_EQ(GrB_Matrix_new(nullptr, GrB_FP64, 1, 1), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_dup(nullptr, C), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_nvals(nullptr, C), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_extractElement_FP64(nullptr, C, 0, 0), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_extractTuples_FP64(nullptr, nullptr, nullptr, nullptr, C), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_reduce_FP64(nullptr, nullptr, GrB_PLUS_MONOID_FP64, C, nullptr),
            GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_build_FP64(square, &index, &index, nullptr, 1, nullptr), GrB_NULL_POINTER);
}

TEST_P(Errors, MismatchedDimensionsNameBothShapes) {
  const Matrix other = empty_matrix(Type::fp64, 5, 6);
  const auto names_both = [&](GrB_Info info, const char* shape) {
    return info == GrB_DIMENSION_MISMATCH && error_of(C) == tessera_last_error() &&
                   contains(error_of(C), "3x4")
               ? contains(error_of(C), shape)
               : testing::AssertionFailure() << info << ": " << error_of(C);
  };

  EXPECT_TRUE(names_both(GrB_mxm(C, nullptr, nullptr, semiring, C, other, nullptr), "5x6"));
  EXPECT_TRUE(names_both(GrB_mxm(C, nullptr, nullptr, semiring, square, square, nullptr), "4x4"));
  EXPECT_TRUE(names_both(GrB_mxm(C, other, nullptr, semiring, C, square, nullptr), "5x6"));
  EXPECT_TRUE(names_both(GrB_transpose(C, nullptr, nullptr, C, nullptr), "4x3"));
  EXPECT_TRUE(names_both(
      GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, GrB_PLUS_FP64, C, other, nullptr), "5x6"));
  EXPECT_TRUE(
      names_both(GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_TRIL, other, 0, nullptr), "5x6"));
  EXPECT_EQ(GrB_mxm(C, nullptr, nullptr, semiring, C, square, GrB_DESC_T0), GrB_DIMENSION_MISMATCH);

  const Vector three = empty_vector(Type::fp64, 3);
  const Vector four = empty_vector(Type::fp64, 4);
  EXPECT_EQ(GrB_mxv(four, nullptr, nullptr, semiring, C, three, nullptr), GrB_DIMENSION_MISMATCH);
  EXPECT_EQ(GrB_vxm(three, nullptr, nullptr, semiring, four, C, nullptr), GrB_DIMENSION_MISMATCH);
}

TEST_P(Errors, AUserTypeIsNeverCast) {
  UserType type;
  BinaryOp op;
  Matrix U;
  must(GrB_Type_new(type.place(), 8));
  must(GrB_BinaryOp_new(op.place(), copy_first, type, type, type));
  must(GrB_Matrix_new(U.place(), type, 3, 4));

  EXPECT_EQ(GrB_mxm(C, nullptr, nullptr, semiring, U, square, nullptr), GrB_DOMAIN_MISMATCH);
  EXPECT_TRUE(contains(error_of(C), "FP64"));
  EXPECT_EQ(GrB_mxm(U, nullptr, nullptr, semiring, C, square, nullptr), GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_mxm(C, nullptr, op, semiring, C, square, nullptr), GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_mxm(C, U, nullptr, semiring, C, square, nullptr), GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, op, C, C, nullptr),
            GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_Matrix_setElement_FP64(U, 1, 0, 0), GrB_DOMAIN_MISMATCH);

  double sum = 0;
  EXPECT_EQ(GrB_Matrix_reduce_FP64(&sum, nullptr, GrB_PLUS_MONOID_FP64, U, nullptr),
            GrB_DOMAIN_MISMATCH);
}

TEST_P(Errors, OperatorsThatDoNotFitAreRefused) {
  Monoid monoid;
  Semiring mixed;
  EXPECT_EQ(GrB_Monoid_new_INT32(monoid.place(), GrB_PLUS_FP64, 0), GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_Monoid_new_FP64(monoid.place(), GrB_LT_FP64, 0), GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_Monoid_new_INT64(monoid.place(), GxB_FIRSTI_INT64, 0), GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_Semiring_new(mixed.place(), GrB_PLUS_MONOID_FP64, GrB_TIMES_FP32),
            GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_mxm(C, nullptr, GxB_FIRSTI_INT64, semiring, C, square, nullptr),
            GrB_DOMAIN_MISMATCH);
}

TEST_P(Errors, AnIndexOutsideTheObjectIsRefusedAndNamed) {
  double x = 0;
  EXPECT_EQ(GrB_Matrix_setElement_FP64(C, 1, 77, 0), GrB_INVALID_INDEX);
  EXPECT_TRUE(contains(error_of(C), "77"));
  EXPECT_EQ(GrB_Matrix_setElement_FP64(C, 1, 3, 0), GrB_INVALID_INDEX);
  EXPECT_EQ(GrB_Matrix_removeElement(C, 0, 4), GrB_INVALID_INDEX);
  EXPECT_EQ(GrB_Matrix_extractElement_FP64(&x, C, 0, UINT64_MAX), GrB_INVALID_INDEX);
  EXPECT_EQ(GrB_Vector_setElement_FP64(empty_vector(Type::fp64, 0), 1, 0), GrB_INVALID_INDEX);
}

TEST_P(Errors, AFailedBuildLeavesTheMatrixAsItWas) {
  const auto one = whole(Type::fp64, 1);
  EXPECT_EQ(build(C, Type::fp64, {{0, 0, one}}, nullptr), GrB_OUTPUT_NOT_EMPTY);
  EXPECT_EQ(build(square, Type::fp64, {{0, 0, one}, {1, 1, one}, {0, 0, one}}, nullptr),
            GrB_INVALID_VALUE);
  EXPECT_EQ(build(square, Type::fp64, {{0, 0, one}, {1, 4, one}}, nullptr),
            GrB_INDEX_OUT_OF_BOUNDS);
  EXPECT_EQ(build(square, Type::fp64, {{0, 0, one}, {Index{1} << 32, 1, one}}, nullptr),
            GrB_INDEX_OUT_OF_BOUNDS);
  EXPECT_TRUE(contains(error_of(square), "4294967296"));
  EXPECT_EQ(nvals(square), 0U);
}

TEST_P(Errors, ValuesOutOfRangeAreRefused) {
  Matrix A;
  Descriptor desc;
  must(GrB_Descriptor_new(desc.place()));
  double value = 0;
  Index room = 1;

  EXPECT_EQ(GrB_Matrix_new(A.place(), GrB_FP64, GrB_INDEX_MAX + 2, 1), GrB_INVALID_VALUE);
  EXPECT_EQ(GrB_Matrix_extractTuples_FP64(nullptr, nullptr, &value, &room, C),
            GrB_INSUFFICIENT_SPACE);
  EXPECT_EQ(GrB_Matrix_select_Scalar(C, nullptr, nullptr, GrB_TRIL, C, empty_scalar(Type::int64),
                                     nullptr),
            GrB_EMPTY_OBJECT);
  EXPECT_EQ(GrB_Matrix_wait(C, 99), GrB_INVALID_VALUE);
  EXPECT_EQ(GrB_Descriptor_set(desc, GrB_OUTP, GrB_TRAN), GrB_INVALID_VALUE);
  EXPECT_EQ(GrB_Descriptor_set(GrB_DESC_R, GrB_INP0, GrB_TRAN), GrB_INVALID_VALUE);
}

TEST_P(Errors, FreeingNullOrAPredefinedObjectDoesNothing) {
  GrB_Matrix none = nullptr;
  GrB_Semiring predefined = semiring;
  EXPECT_EQ(GrB_Matrix_free(&none), GrB_SUCCESS);
  EXPECT_EQ(GrB_Semiring_free(&predefined), GrB_SUCCESS);
  EXPECT_EQ(predefined, semiring);

  must(GrB_Matrix_free(square.place()));
  EXPECT_EQ(*square.place(), nullptr);
}

}  // namespace
}  // namespace support
