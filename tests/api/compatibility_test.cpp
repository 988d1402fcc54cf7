// Where the library follows SuiteSparse:GraphBLAS: always, or under the setting `compatibility`.

#include "support/exchange.hpp"
#include "support/plain.hpp"
#include "support/properties.hpp"
#include "support/refusals.hpp"

namespace support {
namespace {

using namespace plain;

class Compatibility : public Library {};

std::string setting(const char* name) {
  char value[32] = {};
  must(tessera_get(name, value, sizeof value));
  return value;
}

TEST_F(Compatibility, TheSettingChangesTheLibrarysName) {
  const Fields library = GrB_GLOBAL;
  EXPECT_EQ(library.text(GxB_LIBRARY_NAME), GxB_IMPLEMENTATION_NAME);

  force({{"compatibility", "suitesparse"}});
  EXPECT_EQ(library.text(GxB_LIBRARY_NAME), "SuiteSparse:GraphBLAS");
  EXPECT_EQ(library.text(GrB_NAME), "SuiteSparse:GraphBLAS");
  EXPECT_TRUE(contains(library.text(GxB_LIBRARY_ABOUT), "Tessera"));
}

TEST_F(Compatibility, TheSettingSubtractsTheScalarOfDiagindexFromThenOn) {
  force({{"defer", "always"}});
  for (GrB_IndexUnaryOp op : {GrB_DIAGINDEX_INT32, GrB_DIAGINDEX_INT64}) {
    for (const Storage storage : each_storage()) {
      const Matrix A = matrix_of(GrB_FP64, 9, 9, {{1, 5, 7}, {5, 1, 8}}, storage);
      const auto applied = [&](const char* compatibility) {
        force({{"compatibility", compatibility}});
        Matrix C = matrix_of(GrB_INT64, 9, 9, {}, storage);
        must(GrB_Matrix_apply_IndexOp_INT64(C, nullptr, nullptr, op, A, 100, nullptr));
        return C;
      };
      const Matrix specified = applied("auto");
      EXPECT_TRUE(has(applied("suitesparse"), {{1, 5, -96}, {5, 1, -104}}));
      EXPECT_TRUE(has(specified, {{1, 5, 104}, {5, 1, 96}}));

      must(GrB_Matrix_select_INT64(A, nullptr, nullptr, op, A, 4, nullptr));
      EXPECT_TRUE(has(A, {{5, 1, 8}}));
    }
  }
}

TEST_F(Compatibility, SettingsReadBackAsTheyWereSet) {
  EXPECT_EQ(setting("compatibility"), "auto");
  const Settings settings = {{"compatibility", "suitesparse"},
                             {"marker_bits", "16"},
                             {"kappa", "0.1"},
                             {"keep_bytes", "1000000000"}};
  force(settings);
  for (const auto& [name, value] : settings) EXPECT_EQ(setting(name.c_str()), value);

  char small[4];
  expect_refusal(GrB_INSUFFICIENT_SPACE, tessera_get("fuse", small, sizeof small), {"4 bytes"});
  expect_refusal(GrB_INVALID_VALUE, tessera_get("speed", small, sizeof small), {"speed"});
  expect_null(tessera_get("fuse", nullptr, 0));
}

TEST_F(Compatibility, ASortedMatrixIsHeldByTheLinesThatWereSorted) {
  for (const Storage storage : each_storage()) {
    for (const bool by_column : {false, true}) {
      const Matrix A = matrix_of(GrB_FP64, 3, 3, {{1, 1, 9}, {1, 2, 4}, {2, 1, 5}}, storage);
      const Matrix P = matrix_of(GrB_INT64, 3, 3, {}, storage);
      must(GxB_Matrix_sort(A, P, GrB_LT_FP64, A, by_column ? GrB_DESC_T0 : nullptr));

      EXPECT_EQ(property(A, GxB_FORMAT), by_column ? GxB_BY_COL : GxB_BY_ROW);
      EXPECT_EQ(property(P, GxB_FORMAT), property(A, GxB_FORMAT));
      EXPECT_EQ(property(A, GxB_SPARSITY_CONTROL), storage.sparsity);
      const Tuples by_rows = {{1, 0, 4}, {1, 1, 9}, {2, 0, 5}};
      const Tuples by_columns = {{0, 1, 5}, {0, 2, 4}, {1, 1, 9}};
      EXPECT_TRUE(has(A, by_column ? by_columns : by_rows));
    }
  }
}

TEST_F(Compatibility, ContainersGetSignedIndicesThatAreWideEnough) {
  Container c;
  must(GxB_Container_new(c.place()));
  const auto code = [](GrB_Vector v) { return Fields(v).number(GrB_EL_TYPE_CODE); };

  for (const int bits : {10, 31, 32, 40}) {
    const Index last = (Index{1} << bits) - 1;
    const Matrix A = matrix_of(GrB_FP64, last + 1, last + 1, {{last, last, 1}}, {GxB_HYPERSPARSE});
    must(GxB_unload_Matrix_into_Container(A, c, nullptr));

    EXPECT_TRUE(code(c->p) == GrB_UINT32_CODE || code(c->p) == GrB_UINT64_CODE);
    for (GrB_Vector indices : {c->h, c->i}) {
      EXPECT_EQ(code(indices), bits <= 31 ? GrB_INT32_CODE : GrB_INT64_CODE);
      EXPECT_EQ(element_of(indices, 0), static_cast<double>(last));
    }

    must(GxB_load_Matrix_from_Container(A, c, nullptr));
    EXPECT_TRUE(has(A, {{last, last, 1}}));
  }
}

}  // namespace
}  // namespace support
