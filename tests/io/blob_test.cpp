// Serializing, and opening good blobs: ours of today, ours of every earlier release, and others'.

#include "support/blob_maker.hpp"
#include "support/exchange.hpp"
#include "support/files.hpp"
#include "support/shortage.hpp"

namespace support {
namespace {

constexpr Index largest = Index{1} << 60;
constexpr int layouts[] = {GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP, GxB_FULL};

// The matrix of example_in_layout().
model::Matrix example(int layout) {
  const int values[] = {0, 5, 0, 6, 0, 0, 0, 0, 7, 0, 0, 0};
  model::Matrix a(Type::int16, 3, 4);
  for (Index p = 0; p < 12; ++p) {
    if (values[p] != 0 || layout == GxB_FULL) a.set(p / 4, p % 4, whole(Type::int16, values[p]));
  }
  return a;
}

std::pair<Index, Index> shape_of(GrB_Matrix A) {
  std::pair<Index, Index> shape;
  must(GrB_Matrix_nrows(&shape.first, A));
  must(GrB_Matrix_ncols(&shape.second, A));
  return shape;
}

std::string name_of(GrB_Matrix A) {
  char name[256] = {};
  must(GrB_Matrix_get_String(A, name, GrB_NAME));
  return name;
}

UserType user_type(size_t size, std::string c_name) {
  UserType type;
  must(GrB_Type_new(type.place(), size));
  if (!c_name.empty()) must(GrB_Type_set_String(type, c_name.data(), GxB_JIT_C_NAME));
  return type;
}

// Of a matrix whose values are three letters.
std::string word_at(GrB_Matrix A, Index i, Index j) {
  std::string word = "???";
  must(GrB_Matrix_extractElement_UDT(word.data(), A, i, j));
  return word;
}

BlobRecipe words_recipe(const std::string& c_name) {
  return {.type = 14, .value_size = 3, .values = "onetwosix", .c_name = c_name, .type_name = ""};
}

std::string fixture(const std::string& name) {
  return read_file(TESSERA_FIXTURES "/blobs/" + name + ".blob");
}

class Blobs : public MeteredInEachMode {};
RUN_IN_EACH_MODE(Blobs);

class Blob : public Metered {};

TEST_P(Blobs, EveryStoredFormComesBackAsItWas) {
  Random random(1);
  for_each_stored_form(random, [](GrB_Matrix A, const model::Matrix& a) {
    const std::string blob = serialize(A);
    const Matrix B = deserialized(blob, handle_of(a.type()));

    EXPECT_TRUE(holds(B, a));
    EXPECT_EQ(shape_of(B), shape_of(A));
    for (const int field : std::initializer_list<int>{GxB_SPARSITY_STATUS, GxB_SPARSITY_CONTROL,
                                                      GxB_FORMAT, GrB_EL_TYPE_CODE}) {
      EXPECT_EQ(property(B, field), property(A, field)) << "field " << field;
    }
    EXPECT_EQ(serialize(deserialized(blob)), blob);
  });
}

TEST_P(Blobs, DimensionsMayBeHuge) {
  Random random(2);
  for (int round = 0; round < 20; ++round) {
    const auto a = random.any_matrix(12, 17);
    const Layout layout = random.layout(huge_stride);
    const Matrix B = deserialized(serialize(make_matrix(a, layout)));
    EXPECT_TRUE(holds(B, a, layout));
    EXPECT_EQ(shape_of(B), std::pair(largest, largest));
  }
}

TEST_P(Blobs, PendingWorkIsIncluded) {
  auto a = Random(3).matrix(Type::int32, 9, 9, 0.2);
  const Matrix A = empty_matrix(Type::int32, 9, 9);
  must(GrB_transpose(A, nullptr, nullptr, make_matrix(transpose(a)), nullptr));
  a.set(4, 5, whole(Type::int32, 45));
  set_element(A, *a.at(4, 5), {4, 5});

  EXPECT_TRUE(holds(deserialized(serialize(A)), a));
}

TEST_P(Blobs, OtherWritersMayUseAnyCompressionBlocksAndWidths) {
  for (const int layout : layouts) {
    for (const int method : {raw, lz4, lz4_high, zstandard}) {
      for (const int blocks : {1, 2, 5, 40}) {
        for (const uint32_t narrow : {0U, 0x10U, 0x100U, 0x1000U, all_narrow}) {
          BlobRecipe recipe = example_in_layout(layout);
          recipe.method = method;
          recipe.blocks = blocks;
          recipe.narrow = narrow;
          recipe.by_column = blocks == 2;

          const auto expected = recipe.by_column ? transpose(example(layout)) : example(layout);
          EXPECT_TRUE(holds(deserialized(make_blob(recipe)), expected))
              << layout << ' ' << method << ' ' << blocks << ' ' << narrow;
        }
      }
    }
  }
}

TEST_P(Blobs, AnyAllocationMayFail) {
  for (const int layout : layouts) {
    for (const int method : {raw, lz4, zstandard}) {
      BlobRecipe recipe = example_in_layout(layout);
      recipe.method = method;
      recipe.blocks = 2;
      recipe.name = "kept";

      auto changed = example(layout);
      changed.remove(0, 1);

      fail_each_allocation([&](Shortage& shortage) {
        Matrix A;
        shortage.survive([&] { return deserialize(A, make_blob(recipe)); });
        EXPECT_TRUE(holds(A, example(layout)));
        EXPECT_EQ(name_of(A), "kept");
        remove_element(A, {0, 1});

        std::string blob(1000, '?');
        Index size = blob.size();
        shortage.survive([&] { return GrB_Matrix_serialize(blob.data(), &size, A); });
        EXPECT_TRUE(holds(deserialized(blob.substr(0, size)), changed));
      });
    }
  }
}

TEST_F(Blob, IsWrittenAsDocumented) {
  for (const int layout : layouts) {
    const Matrix A = make_matrix(example(layout));
    std::string name = "roads";
    must(GrB_Matrix_set_INT32(A, layout, GxB_SPARSITY_CONTROL));
    must(GrB_Matrix_set_String(A, name.data(), GrB_NAME));

    BlobRecipe recipe = example_in_layout(layout);
    recipe.narrow = layout < GxB_BITMAP ? all_narrow : 0;
    recipe.name = name;
    EXPECT_EQ(serialize(A), make_blob(recipe)) << layout;
  }
}

TEST_F(Blob, DimensionsMayBeZero) {
  for (const auto& shape : {std::pair<Index, Index>{0, 0}, {0, largest}, {largest, 0}}) {
    Matrix A;
    must(GrB_Matrix_new(A.place(), GrB_FP32, shape.first, shape.second));
    EXPECT_EQ(shape_of(deserialized(serialize(A))), shape);

    for (const int layout : {GxB_BITMAP, GxB_FULL}) {
      BlobRecipe dense = example_in_layout(layout);
      std::tie(dense.lines, dense.line_length) = shape;
      dense.flags = dense.values = "";
      dense.entries = 0;
      dense.control |= GxB_SPARSE;
      EXPECT_EQ(shape_of(deserialized(make_blob(dense))), shape);
    }
  }
}

TEST_F(Blob, OfOneValueEverywhereIsSmall) {
  const Matrix A = empty_matrix(Type::int8, 1, 1, {false, huge_stride});
  must(GrB_Matrix_assign_INT8(A, nullptr, nullptr, 4, GrB_ALL, 0, GrB_ALL, 0, nullptr));
  const std::string blob = serialize(A);
  EXPECT_LT(blob.size(), 200);

  const Matrix B = deserialized(blob);
  EXPECT_EQ(nvals(B), INT64_MAX);
  EXPECT_TRUE(same_value(extract_element(B, Type::int8, {largest - 1, 7}), whole(Type::int8, 4)));
}

TEST_F(Blob, MayBeCompressedAsFarAsTheMethodsGo) {
  for (const int method : {lz4_high, zstandard}) {
    BlobRecipe recipe = example_in_layout(GxB_FULL);
    recipe.lines = recipe.line_length = 2000;
    recipe.values.assign(8'000'000, '\1');
    recipe.method = method;

    const Matrix A = deserialized(make_blob(recipe));
    EXPECT_EQ(sum_of(A, {Op::plus, Type::int64}).bits, 257 * 4'000'000);
  }
}

TEST_F(Blob, MayHaveJumbledAndEmptyLines) {
  BlobRecipe recipe = example_in_layout(GxB_HYPERSPARSE);
  recipe.stored_lines = 3;
  recipe.names = {0, 1, 2};
  recipe.offsets = {0, 2, 2, 3};
  recipe.indices = {3, 1, 0};
  recipe.values = {6, 0, 5, 0, 7, 0};

  const std::string tidy = make_blob(example_in_layout(GxB_HYPERSPARSE));
  EXPECT_EQ(serialize(deserialized(make_blob(recipe))), serialize(deserialized(tidy)));
}

TEST_F(Blob, OfAnOldVersionHasNoNamesAndPerhapsNoCount) {
  EXPECT_TRUE(holds(deserialized(make_blob({.version = 7'004'000})), example(GxB_SPARSE)));
  EXPECT_TRUE(
      holds(deserialized(make_blob({.version = 7'002'000, .entries = 0})), example(GxB_SPARSE)));
}

TEST_F(Blob, AnyByteButZeroIsTrue) {
  BlobRecipe recipe = example_in_layout(GxB_BITMAP);
  recipe.type = recipe.value_size = 1;
  recipe.values = {9, 2, 9, 0, 9, 9, 9, 9, -1, 9, 9, 9};
  const Matrix A = deserialized(make_blob(recipe));
  EXPECT_EQ(sum_of(A, {Op::plus, Type::int32}).bits, 2);

  recipe.values = {0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0};
  recipe.type_name = "GrB_BOOL";
  EXPECT_EQ(serialize(A), make_blob(recipe));
}

TEST_F(Blob, KeepsNoTraceOfARemovedValue) {
  const Matrix A = deserialized(make_blob(example_in_layout(GxB_BITMAP)));
  const std::string before = serialize(A);
  set_element(A, whole(Type::int16, 1234), {1, 1});
  must(GrB_Matrix_wait(A, GrB_MATERIALIZE));
  remove_element(A, {1, 1});
  EXPECT_EQ(serialize(A), before);
}

TEST_F(Blob, OfAUserTypeNeedsATypeOfThatSizeAndCName) {
  const UserType word = user_type(3, "word");
  const UserType unnamed = user_type(3, "");
  const std::string blob = serialize(deserialized(make_blob(words_recipe("word")), word));
  EXPECT_EQ(word_at(deserialized(blob, word), 0, 3), "two");

  Matrix A;
  EXPECT_TRUE(refused(deserialize(A, blob), GrB_DOMAIN_MISMATCH, "NULL"));
  EXPECT_TRUE(refused(deserialize(A, blob, GrB_INT8), GrB_DOMAIN_MISMATCH, "GrB_INT8"));
  EXPECT_TRUE(refused(deserialize(A, blob, user_type(4, "word")), GrB_DOMAIN_MISMATCH, "3 bytes"));
  EXPECT_TRUE(refused(deserialize(A, blob, unnamed), GrB_DOMAIN_MISMATCH, "C name 'word'"));

  for (const char* no_name : {"", "user_type_of_size_3"}) {
    EXPECT_EQ(word_at(deserialized(make_blob(words_recipe(no_name)), unnamed), 2, 0), "six");
    EXPECT_EQ(deserialize(A, make_blob(words_recipe(no_name)), word), GrB_DOMAIN_MISMATCH);
  }
}

TEST_F(Blob, StoredByAnEarlierReleaseOpensInEveryForm) {
  const char* names[] = {"hypersparse", "sparse", "bitmap", "full"};
  for (size_t k = 0; k < 16; ++k) {
    const int layout = layouts[k / 4];
    const bool by_column = k % 2 == 1;
    const bool iso = k % 4 >= 2;
    const auto name =
        std::string(names[k / 4]) + (by_column ? "_by_column" : "") + (iso ? "_iso" : "");
    SCOPED_TRACE(name);

    auto expected = example(layout);
    for (const auto& [i, j, x] : expected.entries()) expected.set(i, j, iso ? whole(x.type, 9) : x);

    const Matrix A = deserialized(fixture(name), GrB_INT16);
    EXPECT_TRUE(holds(A, expected));
    EXPECT_EQ(shape_of(A), (std::pair<Index, Index>(3, 4)));
    EXPECT_EQ(property(A, GxB_SPARSITY_STATUS), layout);
    EXPECT_EQ(property(A, GxB_FORMAT), by_column ? GxB_BY_COL : GxB_BY_ROW);
  }
}

TEST_F(Blob, StoredByAnEarlierReleaseOpensWithWideIndicesOrAUserType) {
  const Matrix A = deserialized(fixture("wide"));
  EXPECT_EQ(shape_of(A), std::pair(largest, largest));
  EXPECT_TRUE(same_entries(
      extract_tuples(A, Type::fp64),
      {{1, largest - 1, number(Type::fp64, 0.5)}, {largest - 1, 2, number(Type::fp64, -8)}}));

  const UserType word = user_type(3, "word");
  const Matrix B = deserialized(fixture("user_type"), word);
  EXPECT_EQ(nvals(B), 3);
  EXPECT_EQ(word_at(B, 0, 1) + word_at(B, 0, 3) + word_at(B, 2, 0), "onetwosix");
  EXPECT_EQ(name_of(B), "words");
}

// Each has A(i, 7 i mod 100) = i mod 4 for i below 100.
TEST_F(Blob, StoredByAnEarlierReleaseOpensCompressedOrFromVersionNine) {
  model::Matrix expected(Type::fp64, 100, 100);
  for (Index i = 0; i < 100; ++i) expected.set(i, 7 * i % 100, whole(Type::fp64, i % 4));

  for (const char* name : {"zstandard", "lz4", "version_9", "version_9_zstandard"}) {
    EXPECT_TRUE(holds(deserialized(fixture(name)), expected)) << name;
  }
}

}  // namespace
}  // namespace support
