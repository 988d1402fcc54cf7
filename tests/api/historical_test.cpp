// The older names do what the calls that they stand for do.

#include "support/plain.hpp"
#include "support/refusals.hpp"

namespace support::plain {
namespace {

using OlderNames = Library;

TEST_F(OlderNames, AScalarLivesItsLifeThroughThem) {
  Scalar s;
  Scalar copy;
  int8_t x = 0;
  Index count = 9;
  must(GxB_Scalar_new(s.place(), GrB_FP32));
  must(GxB_Scalar_setElement_FP64(s, -2.5));
  must(GxB_Scalar_wait(s.place()));
  must(GxB_Scalar_dup(copy.place(), s));
  must(GxB_Scalar_clear(s));

  must(GxB_Scalar_nvals(&count, s));
  must(GxB_Scalar_extractElement_INT8(&x, copy));
  EXPECT_EQ(std::pair(count, x), (std::pair<Index, int8_t>(0, -2)));

  const char* text = nullptr;
  EXPECT_EQ(GxB_Scalar_setElement_UDT(s, &x), GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GxB_Scalar_extractElement_UDT(&x, s), GrB_DOMAIN_MISMATCH);
  must(GxB_Scalar_error(&text, s));
  EXPECT_TRUE(contains(text, "GrB_FP32"));

  expect_null(GxB_Scalar_wait(nullptr));
  must(GxB_Scalar_free(s.place()));
  EXPECT_EQ(GrB_Scalar{s}, nullptr);
}

TEST_F(OlderNames, OperationsGiveTheSameAnswers) {
  const Scalar ten = scalar_of(GrB_FP64, 10);
  const Vector v = vector_of(GrB_FP64, 3, {{0, 1}, {2, 4}});
  must(GxB_Vector_apply_BinaryOp1st(v, nullptr, nullptr, GrB_MINUS_FP64, ten, v, nullptr));
  must(GxB_Vector_apply_BinaryOp2nd(v, nullptr, nullptr, GrB_MINUS_FP64, v, ten, nullptr));
  must(GxB_Vector_resize(v, 2));
  EXPECT_TRUE(has(v, {{0, -1}}));
  EXPECT_EQ(GxB_Vector_isStoredElement(v, 1), GrB_NO_VALUE);

  const Matrix A = matrix_of(GrB_FP64, 1, 2, {{0, 1, 3}});
  const Matrix C = matrix_of(GrB_FP64, 1, 1);
  must(GxB_Matrix_resize(C, 1, 4));
  must(GxB_kron(C, nullptr, nullptr, GrB_TIMES_FP64, A, A, nullptr));
  must(GxB_Matrix_apply_BinaryOp1st(C, nullptr, nullptr, GrB_MINUS_FP64, ten, C, nullptr));
  must(GxB_Matrix_apply_BinaryOp2nd(C, nullptr, nullptr, GrB_DIV_FP64, C, ten, nullptr));
  EXPECT_TRUE(has(C, {{0, 3, 0.1}}));
}

TEST_F(OlderNames, TypesAreGivenAsHandlesOrAsNames) {
  const auto name_by = [](auto call, const auto& object) {
    char name[GxB_MAX_NAME_LEN];
    must(call(name, object));
    return std::string(name);
  };
  EXPECT_EQ(name_by(GxB_Type_name, GxB_FC32), "GxB_FC32_t");
  EXPECT_EQ(name_by(GxB_UnaryOp_xtype_name, GxB_ISNAN_FP32), "float");
  EXPECT_EQ(name_by(GxB_BinaryOp_ytype_name, GxB_BSHIFT_INT64), "int8_t");
  EXPECT_EQ(name_by(GxB_BinaryOp_ztype_name, GrB_LT_FP64), "bool");
  EXPECT_EQ(name_by(GxB_IndexUnaryOp_xtype_name, GrB_TRIL), "");
  EXPECT_EQ(name_by(GxB_IndexUnaryOp_ytype_name, GrB_TRIL), "int64_t");
  EXPECT_EQ(name_by(GxB_IndexUnaryOp_ztype_name, GrB_TRIL), "bool");
  EXPECT_EQ(name_by(GxB_Scalar_type_name, scalar_of(GrB_UINT8)), "uint8_t");
  EXPECT_EQ(name_by(GxB_Vector_type_name, ramp(2)), "double");
  EXPECT_EQ(name_by(GxB_Matrix_type_name, path(2)), "int64_t");

  const auto type_by = [](auto call, auto object) {
    GrB_Type type = GrB_UINT16;
    must(call(&type, object));
    return type;
  };
  EXPECT_EQ(type_by(GxB_UnaryOp_xtype, GxB_CARG_FC32), GxB_FC32);
  EXPECT_EQ(type_by(GxB_UnaryOp_ztype, GxB_CARG_FC32), GrB_FP32);
  EXPECT_EQ(type_by(GxB_BinaryOp_ytype, GxB_CMPLX_FP64), GrB_FP64);
  EXPECT_EQ(type_by(GxB_BinaryOp_ztype, GxB_CMPLX_FP64), GxB_FC64);
  EXPECT_EQ(type_by(GxB_SelectOp_xtype, GxB_TRIL), nullptr);
  EXPECT_EQ(type_by(GxB_SelectOp_ttype, GxB_TRIL), nullptr);
}

TEST_F(OlderNames, OtherPropertiesAreGivenToo) {
  size_t size = 0;
  int16_t identity = 0;
  int mask = 0;
  GrB_BinaryOp multiply = nullptr;
  must(GxB_Type_size(&size, GxB_FC64));
  must(GxB_Monoid_identity(&identity, GrB_MAX_MONOID_INT16));
  must(GxB_Descriptor_get(&mask, GrB_DESC_SC, GrB_MASK));
  must(GxB_Semiring_multiply(&multiply, GxB_ANY_PAIR_BOOL));

  EXPECT_EQ(size, 16);
  EXPECT_EQ(identity, INT16_MIN);
  EXPECT_EQ(mask, GrB_COMP_STRUCTURE);
  EXPECT_EQ(multiply, GrB_ONEB_BOOL);
  expect_null(GxB_Type_size(nullptr, GrB_BOOL));
}

}  // namespace
}  // namespace support::plain
