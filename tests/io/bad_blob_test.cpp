// A blob that is truncated or corrupt is refused with the cause, and costs next to no memory.

#include "support/blob_maker.hpp"
#include "support/exchange.hpp"
#include "support/heap.hpp"

namespace support {
namespace {

constexpr uint64_t largest = uint64_t{1} << 60;

// Where the header has these fields.
constexpr size_t line_length_at = 16;
constexpr size_t values_bytes_at = 96;
constexpr size_t values_blocks_at = 152;
constexpr size_t values_method_at = 156;
constexpr size_t header_size = 160;

std::string resized(std::string blob, size_t size) {
  blob.resize(size, '?');
  return size >= sizeof(uint64_t) ? with_field<uint64_t>(blob, 0, size) : blob;
}

std::vector<std::string> good_blobs() {
  std::vector<std::string> blobs;
  for (const int layout : {GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP, GxB_FULL}) {
    for (const int method : {raw, lz4, zstandard}) {
      BlobRecipe recipe = example_in_layout(layout);
      recipe.method = method;
      recipe.blocks = method == raw ? 1 : 2;
      blobs.push_back(make_blob(recipe));
    }
  }
  return blobs;
}

class BadBlob : public Metered {
 protected:
  // A Zstandard decoder takes about a tenth of this.
  void SetUp() override {
    Metered::SetUp();
    heap::refuse_above(1'000'000);
  }

  void TearDown() override {
    EXPECT_FALSE(heap::relent());
    Metered::TearDown();
  }

  static testing::AssertionResult is_invalid(const std::string& blob, const std::string& cause) {
    Matrix A;
    const GrB_Info info = deserialize(A, blob);
    if (*A.place() != nullptr) return testing::AssertionFailure() << "it opened";
    return refused(info, GrB_INVALID_OBJECT, cause);
  }

  static testing::AssertionResult is_invalid(const BlobRecipe& recipe, const std::string& cause) {
    return is_invalid(make_blob(recipe), cause);
  }
};

TEST_F(BadBlob, EveryTruncationIsRefusedEvenIfTheSizeFieldAgrees) {
  for (const std::string& blob : good_blobs()) {
    for (size_t size = 0; size < blob.size(); ++size) {
      EXPECT_TRUE(is_invalid(blob.substr(0, size), "truncated")) << size;
      EXPECT_TRUE(is_invalid(resized(blob, size), "blob")) << size;
    }
    EXPECT_TRUE(is_invalid(blob + '\0', "padded"));
    EXPECT_TRUE(is_invalid(resized(blob, blob.size() + 2), "2 bytes left over"));
  }
}

// There is no checksum, so some changes give another matrix. It has to be a sound one.
TEST_F(BadBlob, AnyChangedByteGivesARefusalOrASoundMatrix) {
  for (const std::string& blob : good_blobs()) {
    for (size_t at = 0; at < blob.size(); ++at) {
      for (const int bits : {0x01, 0x08, 0x80, 0xFF}) {
        Matrix A;
        const GrB_Info info = deserialize(A, with_field<char>(blob, at, blob[at] ^ bits));
        if (info != GrB_SUCCESS) {
          EXPECT_TRUE(info == GrB_INVALID_OBJECT || info == GrB_DOMAIN_MISMATCH) << at;
          continue;
        }

        const std::string again = serialize(A);
        EXPECT_EQ(serialize(deserialized(again)), again) << at;
      }
    }
  }
}

TEST_F(BadBlob, TheHeaderIsChecked) {
  EXPECT_TRUE(is_invalid(BlobRecipe{.type = 0}, "type code 0"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.type = 15}, "type code 15"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.value_size = 3}, "3 bytes each"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.layout = 3}, "layout 3"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.layout = 16}, "layout 16"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.line_length = largest + 1}, "2^60"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.lines = UINT64_MAX}, "2^60"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.stored_lines = 2}, "2 of its 3 lines"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.stored_lines = 4, .layout = 1}, "4 of its 3 lines"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.type = 14, .c_name = std::string(128, 'x')}, "C name"));
}

TEST_F(BadBlob, TheArraysMustHaveTheLengthsThatTheHeaderImplies) {
  EXPECT_TRUE(is_invalid(BlobRecipe{.lines = largest, .stored_lines = largest}, "offsets have 32"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.entries = (largest << 1) + 3}, "indices have 24 bytes"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.iso = true}, "values have 6 bytes"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.layout = GxB_HYPERSPARSE}, "line names have 0 bytes"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.flags = "\1"}, "flags have 1 bytes"));

  // The number of places would be 0, if the product wrapped.
  BlobRecipe full = example_in_layout(GxB_FULL);
  full.lines = full.line_length = largest;
  full.values = "";
  EXPECT_TRUE(is_invalid(full, "values have 0 bytes"));
}

TEST_F(BadBlob, TheLinesAreChecked) {
  EXPECT_TRUE(is_invalid(BlobRecipe{.offsets = {1, 2, 2, 3}}, "must start at 0"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.offsets = {0, 2, 1, 3}}, "must never fall"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.offsets = {0, 2, 2, 4}}, "only 3 entries"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.offsets = {0, 2, 2, 2}}, "offsets end at 2"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.indices = {1, 4, 0}}, "the dimension is 4"));
  EXPECT_TRUE(is_invalid(BlobRecipe{.indices = {3, 3, 0}}, "line 0 has index 3 twice"));

  BlobRecipe named = example_in_layout(GxB_HYPERSPARSE);
  named.names = {2, 2};
  EXPECT_TRUE(is_invalid(named, "line names must ascend"));
  named.names = {0, 3};
  EXPECT_TRUE(is_invalid(named, "the dimension is 3"));
}

TEST_F(BadBlob, TheFlagsAreChecked) {
  BlobRecipe recipe = example_in_layout(GxB_BITMAP);
  recipe.flags[0] = 1;
  EXPECT_TRUE(is_invalid(recipe, "4 flags are set"));

  recipe.flags = {0, 2, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0};
  EXPECT_TRUE(is_invalid(recipe, "0 or 1"));
}

TEST_F(BadBlob, TheBlocksAreChecked) {
  BlobRecipe recipe = example_in_layout(GxB_FULL);
  recipe.blocks = 2;
  const std::string blob = make_blob(recipe);

  EXPECT_TRUE(is_invalid(with_field(blob, values_blocks_at, 0), "24 bytes in 0 blocks"));
  EXPECT_TRUE(is_invalid(with_field(blob, values_blocks_at, -1), "in -1 blocks"));
  EXPECT_TRUE(is_invalid(with_field(blob, values_blocks_at, INT32_MAX), "block ends"));
  EXPECT_TRUE(is_invalid(with_field(blob, values_method_at, 4000), "method 4000"));
  EXPECT_TRUE(is_invalid(with_field(blob, values_method_at, lz4), "corrupt LZ4"));
  EXPECT_TRUE(is_invalid(with_field<uint64_t>(blob, header_size, 25), "ends before it starts"));
  EXPECT_TRUE(is_invalid(with_field<uint64_t>(blob, header_size, 11), "cannot give the 12"));

  // The frame's first block gets the type that is reserved.
  recipe.method = zstandard;
  EXPECT_TRUE(is_invalid(with_field<char>(make_blob(recipe), header_size + 16 + 6, 7),
                         "corrupt Zstandard"));
}

TEST_F(BadBlob, ASizeThatItsBytesCannotGiveIsNotAllocated) {
  for (const int method : {raw, lz4, zstandard}) {
    for (const uint64_t length : {uint64_t{1} << 22, uint64_t{1} << 40, largest}) {
      BlobRecipe recipe = example_in_layout(GxB_FULL);
      recipe.method = method;
      std::string blob = with_field(make_blob(recipe), line_length_at, length);
      blob = with_field(blob, values_bytes_at, 3 * length * sizeof(int16_t));
      EXPECT_TRUE(is_invalid(blob, "cannot give"));

      // The same with a Zstandard frame that does not declare its size.
      if (method != zstandard) continue;
      EXPECT_TRUE(is_invalid(with_field<uint16_t>(blob, header_size + 8 + 4, 0), "cannot give"));
    }
  }
}

TEST_F(BadBlob, AControlThatWouldBlowUpTheMatrixIsDropped) {
  for (const uint32_t control : {0, GxB_SPARSE, GxB_BITMAP, GxB_FULL}) {
    BlobRecipe recipe = example_in_layout(GxB_HYPERSPARSE);
    recipe.lines = largest;
    recipe.control = control;

    const Matrix A = deserialized(make_blob(recipe));
    EXPECT_EQ(nvals(A), 3);
    EXPECT_EQ(property(A, GxB_SPARSITY_CONTROL), GxB_ANY_SPARSITY);
  }
}

TEST_F(BadBlob, TheArgumentsAreChecked) {
  std::string blob = make_blob({});
  Matrix A;
  EXPECT_TRUE(refused(deserialize(A, blob, GrB_UINT16), GrB_DOMAIN_MISMATCH, "GrB_INT16"));
  EXPECT_EQ(GrB_Matrix_deserialize(nullptr, nullptr, blob.data(), blob.size()), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_deserialize(A.place(), nullptr, nullptr, blob.size()), GrB_NULL_POINTER);

  must(deserialize(A, blob));
  const Index needed = serialize(A).size();
  Index size = needed - 1;
  EXPECT_TRUE(refused(GrB_Matrix_serialize(blob.data(), &size, A), GrB_INSUFFICIENT_SPACE,
                      std::to_string(needed)));
  EXPECT_EQ(size, needed - 1);
  EXPECT_EQ(blob, make_blob({}));

  EXPECT_EQ(GrB_Matrix_serialize(nullptr, &size, A), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_serialize(blob.data(), nullptr, A), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_serializeSize(nullptr, A), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_serializeSize(&size, nullptr), GrB_NULL_POINTER);
}

}  // namespace
}  // namespace support
