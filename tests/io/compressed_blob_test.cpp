// The blobs of GxB_Matrix_serialize, and reading their fields.

#include "support/exchange.hpp"
#include "support/heap.hpp"
#include "support/packed.hpp"
#include "support/plain.hpp"
#include "support/refusals.hpp"

namespace support {
namespace {

class CompressedBlobs : public MeteredInEachMode {
 protected:
  static std::string compressed(GrB_Matrix A, int method) {
    Descriptor desc;
    must(GrB_Descriptor_new(desc.place()));
    must(GxB_Desc_set_INT32(desc, GxB_COMPRESSION, method));

    void* blob = nullptr;
    Index size = 0;
    must(GxB_Matrix_serialize(&blob, &size, A, desc));
    std::string bytes(static_cast<char*>(blob), size);
    client_free(blob);
    return bytes;
  }
};
RUN_IN_EACH_MODE(CompressedBlobs);

TEST_P(CompressedBlobs, EveryStoredFormComesBackUnderEachMethod) {
  Random random(1);
  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& a) {
    const int method = random.one_of({0, 1000, 2000, 2003, 3019, 3999, 77});
    EXPECT_TRUE(holds(deserialized(compressed(A, method)), a)) << "method " << method;
    EXPECT_EQ(compressed(A, GxB_COMPRESSION_NONE), serialize(A));
  });
}

TEST_P(CompressedBlobs, ALargeMatrixShrinksInSeveralBlocks) {
  const Matrix A = plain::band(70000, 4);
  const std::string raw = serialize(A);

  for (const int method :
       {GxB_COMPRESSION_DEFAULT, GxB_COMPRESSION_LZ4, GxB_COMPRESSION_LZ4HC + 1}) {
    const std::string blob = compressed(A, method);
    EXPECT_LT(blob.size(), raw.size() / 2);
    EXPECT_EQ(blob[152], 4) << "blocks of values";
    EXPECT_TRUE(serialize(deserialized(blob)) == raw);
  }
}

TEST_P(CompressedBlobs, OnlyOneColumnMakesAVector) {
  void* blob = nullptr;
  Index size = 0;
  must(GxB_Vector_serialize(&blob, &size, plain::ramp(300), nullptr));

  Vector v;
  must(GxB_Vector_deserialize(v.place(), nullptr, blob, size, nullptr));
  EXPECT_EQ(plain::total_of(v), 299 * 150);
  client_free(blob);

  v.reset();
  const std::string square = serialize(plain::path(3));
  expect_refusal(GrB_DIMENSION_MISMATCH,
                 GxB_Vector_deserialize(v.place(), nullptr, square.data(), square.size(), nullptr),
                 {"3 columns"});
}

TEST_P(CompressedBlobs, TheirFieldsAreThoseOfTheMatrix) {
  Random random(2);
  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& /*a*/) {
    must(GrB_Matrix_set_String(A, const_cast<char*>("roads"), GrB_NAME));
    const std::string blob = compressed(A, GxB_COMPRESSION_LZ4);

    for (const int field :
         {GrB_EL_TYPE_CODE, GxB_FORMAT, GxB_SPARSITY_CONTROL, GxB_SPARSITY_STATUS, GxB_ISO}) {
      int32_t value = -1;
      must(GxB_Serialized_get_INT32(blob.data(), &value, field, blob.size()));
      EXPECT_EQ(value, property(A, field)) << "field " << field;
    }

    for (const int field : {GrB_NAME, GrB_EL_TYPE_STRING, GxB_JIT_C_NAME}) {
      char stored[GxB_MAX_NAME_LEN];
      char own[GxB_MAX_NAME_LEN];
      must(GxB_Serialized_get_String(blob.data(), stored, field, blob.size()));
      must(GrB_Matrix_get_String(A, own, field));
      EXPECT_STREQ(stored, own);
    }
  });

  std::string blob = serialize(plain::path(40));
  const Scalar s = plain::scalar_of(GrB_FP64);
  double bits = 0;
  must(GxB_Serialized_get_Scalar(blob.data(), s, GxB_COLINDEX_INTEGER_BITS, blob.size()));
  must(GxB_Scalar_extractElement_FP64(&bits, s));
  EXPECT_EQ(bits, 32);

  char name[GxB_MAX_NAME_LEN];
  expect_refusal(GrB_INVALID_OBJECT, GxB_deserialize_type_name(name, blob.data(), blob.size() - 1),
                 {"truncated"});
  blob[8] |= 15;
  expect_refusal(GrB_INVALID_OBJECT, GxB_deserialize_type_name(name, blob.data(), blob.size()),
                 {"type code 15"});
}

}  // namespace
}  // namespace support
