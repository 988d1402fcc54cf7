// The fields that show and steer how a vector or matrix is stored.

#include "support/objects.hpp"
#include "support/properties.hpp"

namespace support {
namespace {

using StorageProperties = InEachMode;

constexpr Index n = 100;

Matrix diagonal() {
  Matrix A;
  must(GrB_Matrix_new(A.place(), GrB_INT32, n, n));
  for (Index i = 0; i < n; ++i) must(GrB_Matrix_setElement_UINT64(A, i + 1, i, i));
  return A;
}

int64_t total(GrB_Matrix A) {
  int64_t sum = 0;
  must(GrB_Matrix_reduce_INT64(&sum, nullptr, GrB_PLUS_MONOID_INT64, A, nullptr));
  return sum;
}

TEST_P(StorageProperties, TheAllowedLayoutAppliesAtOnceAndIsKept) {
  for (const int layout : {GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP}) {
    const Matrix A = diagonal();
    const Fields fields = GrB_Matrix{A};
    must(fields.set(GxB_SPARSITY_CONTROL, layout));
    EXPECT_EQ(fields.number(GxB_SPARSITY_CONTROL), layout);
    EXPECT_EQ(fields.number(GxB_SPARSITY_STATUS), layout);
    EXPECT_EQ(total(A), 5050);

    must(GrB_Matrix_assign_INT32(A, nullptr, GrB_PLUS_INT32, 1, GrB_ALL, n, GrB_ALL, n, nullptr));
    EXPECT_EQ(fields.number(GxB_SPARSITY_STATUS), layout);
    EXPECT_EQ(total(A), 15050);

    must(GrB_Matrix_clear(A));
    EXPECT_EQ(fields.number(GxB_SPARSITY_STATUS), layout);
  }
}

TEST_P(StorageProperties, FullFallsBackToABitmap) {
  Vector v;
  must(GrB_Vector_new(v.place(), GrB_INT32, n));
  const Fields fields = GrB_Vector{v};
  must(fields.set(GxB_SPARSITY_CONTROL, GxB_FULL));

  must(GrB_Vector_assign_INT32(v, nullptr, nullptr, 4, GrB_ALL, n, nullptr));
  EXPECT_EQ(fields.number(GxB_SPARSITY_STATUS), GxB_FULL);
  must(GrB_Vector_removeElement(v, 3));
  EXPECT_EQ(fields.number(GxB_SPARSITY_STATUS), GxB_BITMAP);
}

TEST_P(StorageProperties, NoLayoutAtAllStandsForAny) {
  const Matrix A = diagonal();
  const Fields fields = GrB_Matrix{A};
  EXPECT_EQ(fields.number(GxB_SPARSITY_CONTROL), GxB_AUTO_SPARSITY);

  must(fields.set(GxB_SPARSITY_CONTROL, 16 + GxB_SPARSE));
  EXPECT_EQ(fields.number(GxB_SPARSITY_CONTROL), GxB_SPARSE);
  must(fields.set(GxB_SPARSITY_CONTROL, GxB_DEFAULT));
  EXPECT_EQ(fields.number(GxB_SPARSITY_CONTROL), GxB_AUTO_SPARSITY);
}

TEST_P(StorageProperties, AFilledMatrixIsIsoUntilAnEntryDiffers) {
  const Matrix A = diagonal();
  const Fields fields = GrB_Matrix{A};
  EXPECT_EQ(fields.number(GxB_ISO), 0);

  must(GrB_Matrix_assign_INT32(A, nullptr, nullptr, 4, GrB_ALL, n, GrB_ALL, n, nullptr));
  EXPECT_EQ(fields.number(GxB_ISO), 1);
  must(GrB_Matrix_setElement_INT32(A, 5, 1, 2));
  EXPECT_EQ(fields.number(GxB_ISO), 0);
  must(fields.set(GxB_ISO, 1));
  EXPECT_EQ(fields.number(GxB_ISO), 0);
}

TEST_P(StorageProperties, AMatrixFollowsTheOrientationHint) {
  const Matrix A = diagonal();
  const Fields fields = GrB_Matrix{A};

  for (const int hint : {GrB_COLMAJOR, GrB_BOTH, GrB_COLMAJOR, GrB_UNKNOWN, GrB_ROWMAJOR}) {
    must(fields.set(GrB_STORAGE_ORIENTATION_HINT, hint));
    EXPECT_EQ(fields.number(GxB_FORMAT), hint == GrB_COLMAJOR ? GxB_BY_COL : GxB_BY_ROW);
  }
  EXPECT_EQ(fields.set(GrB_STORAGE_ORIENTATION_HINT, 4), GrB_INVALID_VALUE);
  EXPECT_EQ(fields.set(GxB_FORMAT, GrB_BOTH), GrB_INVALID_VALUE);
  EXPECT_EQ(total(A), 5050);
}

TEST_P(StorageProperties, VectorsAndScalarsTakeTheHintAndStayColumns) {
  const Vector v = empty_vector(Type::int32, n);
  const Scalar s = empty_scalar(Type::int32);

  for (const Fields& fields : {Fields(GrB_Vector{v}), Fields(GrB_Scalar{s})}) {
    must(fields.set(GrB_STORAGE_ORIENTATION_HINT, GrB_ROWMAJOR));
    EXPECT_EQ(fields.number(GrB_STORAGE_ORIENTATION_HINT), GrB_COLMAJOR);
  }
}

RUN_IN_EACH_MODE(StorageProperties);

}  // namespace
}  // namespace support
