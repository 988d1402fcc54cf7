// What GxB_fprint writes.

#include <algorithm>

#include "support/plain.hpp"
#include "support/refusals.hpp"

namespace support::plain {
namespace {

using Printing = Library;

template <class Handle, class Object>
std::string printed(GrB_Info (*print)(Handle, const char*, int, FILE*), const Object& object,
                    int level = GxB_SHORT) {
  char* text = nullptr;
  size_t size = 0;
  FILE* file = open_memstream(&text, &size);
  must(print(object, "x", level, file));
  std::fclose(file);

  std::string result(text, size);
  std::free(text);
  return result;
}

TEST_F(Printing, ACollectionShowsItsShapeTypeAndEntries) {
  for (const Storage storage : each_storage()) {
    const std::string text =
        printed(GxB_Matrix_fprint, matrix_of(GrB_INT64, 2, 3, {{1, 2, -42}}, storage));
    EXPECT_TRUE(contains(text, "2x3 GraphBLAS int64_t matrix"));
    EXPECT_TRUE(contains(text, "x, 1 entry"));
    EXPECT_TRUE(contains(text, "(1,2)   -42\n"));
  }

  must(GxB_Global_Option_set(GxB_PRINT_1BASED, true));
  const Scalar third = scalar_of(GxB_FC64, 1.0 / 3);
  EXPECT_TRUE(contains(printed(GxB_Scalar_fprint, third), "(1,1)   0.333333+0i"));
  EXPECT_TRUE(
      contains(printed(GxB_Scalar_fprint, third, GxB_SHORT_VERBOSE), "0.33333333333333331"));
}

TEST_F(Printing, TheLevelSaysHowManyEntries) {
  const Vector v = ramp(50);
  const auto entries_at = [&](int level) {
    return std::ranges::count(printed(GxB_Vector_fprint, v, level), '(');
  };
  EXPECT_EQ(printed(GxB_Vector_fprint, v, GxB_SILENT), "");
  EXPECT_EQ(entries_at(GxB_SUMMARY), 0);
  EXPECT_EQ(entries_at(GxB_SHORT), 30);
  EXPECT_EQ(entries_at(GxB_COMPLETE), 50);

  const Index n = largest_dimension;
  EXPECT_TRUE(contains(printed(GxB_Matrix_fprint, filled_matrix(GrB_UINT8, n, n, 200)),
                       "(0,29)   200\n    ..."));
}

TEST_F(Printing, OtherObjectsShowTheirNamesAndParts) {
  EXPECT_TRUE(contains(printed(GxB_Type_fprint, GrB_INT64), "int64_t, 8 bytes"));
  EXPECT_TRUE(contains(printed(GxB_UnaryOp_fprint, GxB_ISNAN_FP32), "float -> bool"));
  EXPECT_TRUE(
      contains(printed(GxB_BinaryOp_fprint, GxB_BSHIFT_UINT8), "uint8_t, int8_t -> uint8_t"));
  EXPECT_TRUE(contains(printed(GxB_IndexUnaryOp_fprint, GrB_TRIL), "any type, int64_t"));
  EXPECT_TRUE(contains(printed(GxB_SelectOp_fprint, GxB_TRIU), "GxB_TRIU"));
  EXPECT_TRUE(contains(printed(GxB_Monoid_fprint, GrB_MIN_MONOID_INT8),
                       "identity: 127\n    terminal: -128"));
  EXPECT_TRUE(contains(printed(GxB_Semiring_fprint, GrB_MIN_PLUS_SEMIRING_FP32),
                       "multiply: GrB_PLUS_FP32"));
  EXPECT_TRUE(contains(printed(GxB_Descriptor_fprint, GrB_DESC_R), "replace: 1"));
  EXPECT_TRUE(contains(printed(GxB_Context_fprint, GxB_CONTEXT_WORLD), "threads"));
}

TEST_F(Printing, AUserTypeIsPrintedByItsOwnFunction) {
  UserType word;
  must(GxB_Type_new(word.place(), 3, "word", nullptr));
  const Scalar s = scalar_of(word);
  must(GrB_Scalar_setElement_UDT(s, const_cast<char*>("abc")));
  EXPECT_TRUE(contains(printed(GxB_Scalar_fprint, s), "[user-defined value]"));

  const GxB_print_function print = [](char* text, size_t size, const void* value,
                                      int /*verbose*/) -> int64_t {
    return std::snprintf(text, size, "<%.3s>", static_cast<const char*>(value));
  };
  must(GrB_Type_set_VOID(word, reinterpret_cast<void*>(print), GxB_PRINT_FUNCTION, sizeof print));
  EXPECT_TRUE(contains(printed(GxB_Scalar_fprint, s), "(0,0)   <abc>"));
}

int flushes = 0;
int prints = 0;

int count_print(const char* /*format*/, ...) {
  return ++prints;
}

TEST_F(Printing, ItGoesToTheClientsFunctionsAndSaysIfAFileFails) {
  must(GxB_Global_Option_set(GxB_PRINTF, count_print));
  must(GxB_Global_Option_set(
      GxB_FLUSH, +[] { return ++flushes; }));
  must(GxB_Type_fprint(GrB_BOOL, nullptr, GxB_SHORT, nullptr));
  EXPECT_GT(prints, 0);
  EXPECT_EQ(flushes, 1);

  FILE* unwritable = std::fopen("/dev/null", "r");
  expect_refusal(GrB_INVALID_VALUE, GxB_Type_fprint(GrB_BOOL, "", GxB_SHORT, unwritable),
                 {"written"});
  std::fclose(unwritable);
}

}  // namespace
}  // namespace support::plain
