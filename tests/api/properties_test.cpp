// GrB_get and GrB_set on the objects that a program makes.

#include <cstdlib>

#include "support/library.hpp"
#include "support/properties.hpp"

namespace support {
namespace {

using Properties = Library;

void unused_unary(void* /*z*/, const void* /*x*/) {}
void unused_binary(void* /*z*/, const void* /*x*/, const void* /*y*/) {}
void unused_index(void* /*z*/, const void* /*x*/, GrB_Index /*i*/, GrB_Index /*j*/,
                  const void* /*y*/) {}

// One object of each kind, around one user-defined type.
struct Objects {
  static constexpr size_t type_size = 24;

  Objects() {
    char identity[type_size] = {};
    must(GrB_Type_new(&type, type_size));
    must(GrB_UnaryOp_new(&unary, unused_unary, GrB_FP32, type));
    must(GrB_BinaryOp_new(&add, unused_binary, type, type, type));
    must(GrB_BinaryOp_new(&multiply, unused_binary, type, GrB_INT8, GxB_FC64));
    must(GrB_IndexUnaryOp_new(&index, unused_index, GrB_BOOL, type, GrB_UINT16));
    must(GrB_Monoid_new_UDT(&monoid, add, identity));
    must(GrB_Semiring_new(&semiring, monoid, multiply));
    must(GrB_Descriptor_new(&descriptor));
    must(GrB_Scalar_new(&s, GrB_INT64));
    must(GrB_Vector_new(&v, GxB_FC32, 100));
    must(GrB_Matrix_new(&A, type, 100, 100));
  }

  Objects(const Objects&) = delete;
  Objects& operator=(const Objects&) = delete;

  ~Objects() {
    GrB_Matrix_free(&A);
    GrB_Vector_free(&v);
    GrB_Scalar_free(&s);
    GrB_Descriptor_free(&descriptor);
    GrB_Semiring_free(&semiring);
    GrB_Monoid_free(&monoid);
    GrB_IndexUnaryOp_free(&index);
    GrB_BinaryOp_free(&multiply);
    GrB_BinaryOp_free(&add);
    GrB_UnaryOp_free(&unary);
    GrB_Type_free(&type);
  }

  std::vector<Fields> named_once() const { return {type, unary, add, index, monoid, semiring}; }
  std::vector<Fields> named_at_will() const { return {descriptor, s, v, A}; }

  std::vector<Fields> all() const {
    std::vector<Fields> objects = named_once();
    for (const Fields& object : named_at_will()) objects.push_back(object);
    return objects;
  }

  GrB_Type type = nullptr;
  GrB_UnaryOp unary = nullptr;
  GrB_BinaryOp add = nullptr;
  GrB_BinaryOp multiply = nullptr;
  GrB_IndexUnaryOp index = nullptr;
  GrB_Monoid monoid = nullptr;
  GrB_Semiring semiring = nullptr;
  GrB_Descriptor descriptor = nullptr;
  GrB_Scalar s = nullptr;
  GrB_Vector v = nullptr;
  GrB_Matrix A = nullptr;
};

TEST_F(Properties, TypesAndAlgebraicObjectsAreNamedOnce) {
  const Objects x;
  for (const Fields& object : x.named_once()) {
    EXPECT_EQ(object.text(GrB_NAME), "");
    must(object.set(GrB_NAME, ""));

    const std::string long_name(1000, 'n');
    must(object.set(GrB_NAME, long_name));
    EXPECT_EQ(object.set(GrB_NAME, "other"), GrB_ALREADY_SET);
    EXPECT_EQ(object.set(GrB_NAME, ""), GrB_ALREADY_SET);
    EXPECT_EQ(object.text(GrB_NAME), long_name);
  }
}

TEST_F(Properties, CollectionsAndDescriptorsAreRenamedAtWill) {
  const Objects x;
  for (const Fields& object : x.named_at_will()) {
    EXPECT_EQ(object.text(GrB_NAME), "");
    for (const char* name : {"first", "a longer one", "", "last"}) {
      must(object.set(GrB_NAME, name));
      EXPECT_EQ(object.text(GrB_NAME), name);
    }
  }
}

TEST_F(Properties, ACopyStartsWithTheNameOfItsOriginal) {
  const Objects x;
  must(Fields(x.A).set(GrB_NAME, "roads"));

  GrB_Matrix copy = nullptr;
  must(GrB_Matrix_dup(&copy, x.A));
  must(Fields(x.A).set(GrB_NAME, "rails"));
  EXPECT_EQ(Fields(copy).text(GrB_NAME), "roads");
  GrB_Matrix_free(&copy);
}

TEST_F(Properties, ObjectsTellTheirTypes) {
  const Objects x;
  EXPECT_EQ(Fields(x.A).text(GrB_EL_TYPE_STRING), "");
  must(Fields(x.type).set(GrB_NAME, "point"));

  const auto expect = [](const Fields& object, int field, int code, const char* name) {
    EXPECT_EQ(object.number(field), code) << name;
    EXPECT_EQ(object.text(field + GrB_EL_TYPE_STRING - GrB_EL_TYPE_CODE), name);
  };
  expect(x.type, GrB_EL_TYPE_CODE, GrB_UDT_CODE, "point");
  expect(x.s, GrB_EL_TYPE_CODE, GrB_INT64_CODE, "GrB_INT64");
  expect(x.v, GrB_EL_TYPE_CODE, GxB_FC32_CODE, "GxB_FC32");
  expect(x.A, GrB_EL_TYPE_CODE, GrB_UDT_CODE, "point");
  expect(x.unary, GrB_INP0_TYPE_CODE, GrB_UDT_CODE, "point");
  expect(x.unary, GrB_OUTP_TYPE_CODE, GrB_FP32_CODE, "GrB_FP32");
  expect(x.index, GrB_INP0_TYPE_CODE, GrB_UDT_CODE, "point");
  expect(x.index, GrB_INP1_TYPE_CODE, GrB_UINT16_CODE, "GrB_UINT16");
  expect(x.index, GrB_OUTP_TYPE_CODE, GrB_BOOL_CODE, "GrB_BOOL");
  expect(x.monoid, GrB_INP1_TYPE_CODE, GrB_UDT_CODE, "point");
  for (const Fields& object : {Fields(x.multiply), Fields(x.semiring)}) {
    expect(object, GrB_INP0_TYPE_CODE, GrB_INT8_CODE, "GrB_INT8");
    expect(object, GrB_INP1_TYPE_CODE, GxB_FC64_CODE, "GxB_FC64");
    expect(object, GrB_OUTP_TYPE_CODE, GrB_UDT_CODE, "point");
  }

  size_t size = 0;
  int64_t in_scalar = 0;
  must(GrB_Type_get_SIZE(x.type, &size, GrB_SIZE));
  must(GrB_Type_get_Scalar(x.type, x.s, GrB_SIZE));
  must(GrB_Scalar_extractElement_INT64(&in_scalar, x.s));
  EXPECT_EQ(size, Objects::type_size);
  EXPECT_EQ(in_scalar, int64_t{Objects::type_size});
}

TEST_F(Properties, AnInputThatAnOperatorLacksHasNoValue) {
  const Objects x;
  const auto expect_none = [&](const Fields& op, int code_field, int text_field) {
    int32_t code = 0;
    size_t size = 0;
    char text[] = "x";
    GrB_Index entries = 1;
    must(GrB_Scalar_setElement_INT64(x.s, 5));

    EXPECT_EQ(op.get_INT32(&code, code_field), GrB_NO_VALUE);
    EXPECT_EQ(op.get_Scalar(x.s, code_field), GrB_NO_VALUE);
    EXPECT_EQ(op.get_SIZE(&size, text_field), GrB_NO_VALUE);
    EXPECT_EQ(op.get_String(text, text_field), GrB_NO_VALUE);
    must(GrB_Scalar_nvals(&entries, x.s));
    EXPECT_EQ(code, -1);
    EXPECT_EQ(entries, 0U);
    EXPECT_EQ(size, 1U);
    EXPECT_STREQ(text, "");
  };
  expect_none(x.unary, GrB_INP1_TYPE_CODE, GrB_INP1_TYPE_STRING);
  expect_none(GrB_TRIL, GrB_INP0_TYPE_CODE, GrB_INP0_TYPE_STRING);
}

TEST_F(Properties, ErrorTextsCallATypeByItsName) {
  const Objects x;
  EXPECT_EQ(GrB_Matrix_setElement_FP64(x.A, 1, 0, 0), GrB_DOMAIN_MISMATCH);
  EXPECT_TRUE(contains(tessera_last_error(), "a user-defined type"));

  must(Fields(x.type).set(GrB_NAME, "point"));
  EXPECT_EQ(GrB_Matrix_setElement_FP64(x.A, 1, 0, 0), GrB_DOMAIN_MISMATCH);
  EXPECT_TRUE(contains(tessera_last_error(), "point"));
}

TEST_F(Properties, ACNameIsSetOnceAndMustFitABlob) {
  const Objects x;
  const std::string longest(GxB_MAX_NAME_LEN - 1, 'c');

  for (const Fields& object : {Fields(x.type), Fields(x.unary), Fields(x.add), Fields(x.index)}) {
    EXPECT_EQ(object.text(GxB_JIT_C_NAME), "");
    EXPECT_EQ(object.set(GxB_JIT_C_NAME, ""), GrB_INVALID_VALUE);
    EXPECT_EQ(object.set(GxB_JIT_C_NAME, longest + "c"), GrB_INVALID_VALUE);
    must(object.set(GxB_JIT_C_NAME, longest));
    EXPECT_EQ(object.set(GxB_JIT_C_NAME, "other"), GrB_ALREADY_SET);
    EXPECT_EQ(object.text(GxB_JIT_C_NAME), longest);
    EXPECT_EQ(object.text(GrB_NAME), "");
  }
  EXPECT_EQ(Fields(x.A).text(GxB_JIT_C_NAME), longest);
  EXPECT_EQ(Fields(x.v).text(GxB_JIT_C_NAME), "GxB_FC32_t");
}

TEST_F(Properties, ADescriptorReadsBackWhatWasSet) {
  const Objects x;
  const Fields descriptor = x.descriptor;
  const std::pair<int, int> settings[] = {{GrB_OUTP_FIELD, GrB_REPLACE},
                                          {GrB_MASK_FIELD, GrB_COMP},
                                          {GrB_MASK_FIELD, GrB_STRUCTURE},
                                          {GrB_INP0_FIELD, GrB_TRAN},
                                          {GrB_INP1_FIELD, GrB_TRAN},
                                          {GxB_AxB_METHOD, GxB_AxB_DOT},
                                          {GxB_SORT, 1}};

  for (const auto& [field, value] : settings) {
    must(descriptor.set(field, value));
    for (const auto& other : settings) {
      EXPECT_EQ(descriptor.number(other.first), other.first == field ? value : GrB_DEFAULT);
    }
    must(descriptor.set(field, GrB_DEFAULT));
  }

  must(descriptor.set(GrB_MASK_FIELD, GrB_COMP));
  must(descriptor.set(GrB_MASK_FIELD, GrB_STRUCTURE));
  EXPECT_EQ(descriptor.set(GrB_MASK_FIELD, GrB_REPLACE), GrB_INVALID_VALUE);
  EXPECT_EQ(descriptor.set(GxB_AxB_METHOD, 5), GrB_INVALID_VALUE);
  EXPECT_EQ(descriptor.number(GrB_MASK_FIELD), GrB_COMP_STRUCTURE);
}

TEST_F(Properties, AScalarSetsANumberIfItHoldsOne) {
  const Objects x;
  EXPECT_EQ(GrB_Descriptor_set_Scalar(x.descriptor, x.s, GrB_INP0_FIELD), GrB_EMPTY_OBJECT);
  must(GrB_Scalar_setElement_INT64(x.s, GrB_TRAN));
  must(GrB_Descriptor_set_Scalar(x.descriptor, x.s, GrB_INP0_FIELD));
  EXPECT_EQ(Fields(x.descriptor).number(GrB_INP0_FIELD), GrB_TRAN);

  char point[Objects::type_size] = {};
  GrB_Scalar other = nullptr;
  must(GrB_Scalar_new(&other, x.type));
  must(GrB_Scalar_setElement_UDT(other, point));
  EXPECT_EQ(GrB_Descriptor_set_Scalar(x.descriptor, other, GrB_INP0_FIELD), GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_Descriptor_get_Scalar(x.descriptor, other, GrB_INP0_FIELD), GrB_DOMAIN_MISMATCH);
  GrB_Scalar_free(&other);
}

TEST_F(Properties, WrongFieldsAndArgumentsAreRefusedWithTheCause) {
  const Objects x;
  std::vector<Fields> objects = x.all();
  objects.emplace_back(GrB_GLOBAL);

  int32_t number = 7;
  size_t size = 7;
  char text[] = "kept";
  for (const Fields& object : objects) {
    for (const GrB_Info info :
         {object.get_INT32(&number, GrB_NAME), object.get_Scalar(x.s, GrB_NAME),
          object.get_VOID(text, GrB_NAME), object.get_SIZE(&size, GrB_EL_TYPE_CODE),
          object.get_String(text, GrB_EL_TYPE_CODE), object.set(GrB_NAME, 1),
          object.set_Scalar(x.s, GrB_NAME), object.set_VOID(text, GrB_NAME, sizeof text),
          object.set(GrB_EL_TYPE_CODE, 1), object.set(GrB_OUTP_TYPE_STRING, "x"),
          object.set(GrB_BLOCKING_MODE, 1), object.get_INT32(&number, 999)}) {
      EXPECT_EQ(info, GrB_INVALID_VALUE);
    }
    EXPECT_TRUE(contains(tessera_last_error(), "no field 999"));
    EXPECT_EQ(object.get_String(nullptr, GrB_NAME), GrB_NULL_POINTER);
  }
  EXPECT_EQ(number, 7);
  EXPECT_EQ(size, 7U);
  EXPECT_STREQ(text, "kept");

  const char* cause = "";
  EXPECT_EQ(Fields(x.A).set(GrB_EL_TYPE_CODE, GrB_BOOL_CODE), GrB_INVALID_VALUE);
  must(GrB_Matrix_error(&cause, x.A));
  EXPECT_TRUE(contains(cause, "read-only"));

  EXPECT_EQ(GrB_Matrix_set_String(x.A, nullptr, GrB_NAME), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_get_SIZE(nullptr, &size, GrB_NAME), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_get_SIZE(reinterpret_cast<GrB_Matrix>(x.add), &size, GrB_NAME),
            GrB_UNINITIALIZED_OBJECT);
}

// An allocator that can be switched off.
bool has_memory = true;
int live_blocks = 0;

void* allocate(size_t bytes) {
  if (!has_memory) return nullptr;
  ++live_blocks;
  return std::malloc(bytes);
}

void release(void* block) {
  if (block != nullptr) --live_blocks;
  std::free(block);
}

TEST(PropertiesWithoutMemory, ANameStaysAsItWasAndCanBeSetLater) {
  must(GxB_init(GrB_NONBLOCKING, allocate, nullptr, nullptr, release));
  {
    const Objects x;
    for (const Fields& object : x.named_at_will()) must(object.set(GrB_NAME, "old"));

    const auto set_twice = [](const Fields& object, int field) {
      const std::string before = object.text(field);
      has_memory = false;
      EXPECT_EQ(object.set(field, "new"), GrB_OUT_OF_MEMORY);
      EXPECT_EQ(object.text(field), before);

      has_memory = true;
      must(object.set(field, "new"));
      EXPECT_EQ(object.text(field), "new");
    };
    for (const Fields& object : x.all()) set_twice(object, GrB_NAME);
    set_twice(x.type, GxB_JIT_C_NAME);
    set_twice(x.add, GxB_JIT_C_NAME);

    has_memory = false;
    EXPECT_EQ(GrB_Type_get_Scalar(x.type, x.s, GrB_SIZE), GrB_SUCCESS);
    has_memory = true;
  }
  must(GrB_finalize());
  EXPECT_EQ(live_blocks, 0);
}

}  // namespace
}  // namespace support
