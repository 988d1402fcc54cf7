// GrB_get and GrB_set on the predefined objects and on the library.

#include <map>
#include <set>

#include "support/library.hpp"
#include "support/properties.hpp"

namespace support {
namespace {

using PredefinedProperties = Library;

template <class Handle>
struct Named {
  const char* name;
  const Handle* handle;
};

// Each object must answer with one of its identifiers, and a GrB_ one if it has any.
template <class Handle, size_t count>
void expect_identifiers(const Named<Handle> (&table)[count]) {
  std::map<Handle, std::set<std::string>> aliases;
  for (const auto& row : table) aliases[*row.handle].insert(row.name);

  for (const auto& [handle, names] : aliases) {
    const Fields object = handle;
    EXPECT_EQ(object.set(GrB_NAME, "mine"), GrB_INVALID_VALUE);

    const std::string name = object.text(GrB_NAME);
    EXPECT_TRUE(names.contains(name)) << *names.begin() << " is called " << name;
    EXPECT_EQ(name.substr(0, 4), names.begin()->substr(0, 4)) << name;
  }
}

TEST_F(PredefinedProperties, EachObjectIsNamedByItsIdentifier) {
#define ROW(name, ...) {#name, &name},
  static constexpr Named<GrB_Type> types[] = {GB_PREDEFINED_TYPES(ROW)};
  static constexpr Named<GrB_UnaryOp> unary_ops[] = {GB_PREDEFINED_UNARY_OPS(ROW)};
  static constexpr Named<GrB_BinaryOp> binary_ops[] = {GB_PREDEFINED_BINARY_OPS(ROW)};
  static constexpr Named<GrB_IndexUnaryOp> index_ops[] = {GB_PREDEFINED_INDEX_UNARY_OPS(ROW)};
  static constexpr Named<GrB_Monoid> monoids[] = {GB_PREDEFINED_MONOIDS(ROW)};
  static constexpr Named<GrB_Semiring> semirings[] = {GB_PREDEFINED_SEMIRINGS(ROW)};
  static constexpr Named<GrB_Descriptor> descriptors[] = {GB_PREDEFINED_DESCRIPTORS(ROW)};
#undef ROW

  expect_identifiers(types);
  expect_identifiers(unary_ops);
  expect_identifiers(binary_ops);
  expect_identifiers(index_ops);
  expect_identifiers(monoids);
  expect_identifiers(semirings);
  expect_identifiers(descriptors);
  EXPECT_EQ(Fields(GrB_EQ_BOOL).text(GrB_NAME), "GrB_LXNOR");
  EXPECT_EQ(Fields(GxB_IGNORE_DUP).text(GrB_NAME), "GxB_IGNORE_DUP");
}

TEST_F(PredefinedProperties, EachTypeTellsItsCodeSizeAndCName) {
  const auto expect = [](GrB_Type type, int code, size_t size, const char* name, const char* c) {
    size_t actual_size = 0;
    must(GrB_Type_get_SIZE(type, &actual_size, GrB_SIZE));
    EXPECT_EQ(actual_size, size) << name;
    EXPECT_EQ(Fields(type).number(GrB_EL_TYPE_CODE), code) << name;
    EXPECT_EQ(Fields(type).text(GrB_EL_TYPE_STRING), name);
    EXPECT_EQ(Fields(type).text(GxB_JIT_C_NAME), c);
  };
#define EXPECT_TYPE(prefix, T, ctype) \
  expect(prefix##_##T, prefix##_##T##_CODE, sizeof(ctype), #prefix "_" #T, #ctype);
  GB_FOR_C_TYPES(EXPECT_TYPE)
}

TEST_F(PredefinedProperties, OperatorsTellTheTypesOfTheirInputsAndOutput) {
  EXPECT_EQ(Fields(GxB_ABS_FC32).text(GrB_INP0_TYPE_STRING), "GxB_FC32");
  EXPECT_EQ(Fields(GxB_ABS_FC32).text(GrB_OUTP_TYPE_STRING), "GrB_FP32");
  EXPECT_EQ(Fields(GrB_LT_UINT8).number(GrB_INP1_TYPE_CODE), GrB_UINT8_CODE);
  EXPECT_EQ(Fields(GrB_LT_UINT8).number(GrB_OUTP_TYPE_CODE), GrB_BOOL_CODE);
  EXPECT_EQ(Fields(GrB_TRIL).number(GrB_INP1_TYPE_CODE), GrB_INT64_CODE);
  EXPECT_EQ(Fields(GrB_VALUEEQ_FP32).number(GrB_INP0_TYPE_CODE), GrB_FP32_CODE);
  EXPECT_EQ(Fields(GrB_MIN_MONOID_INT16).number(GrB_OUTP_TYPE_CODE), GrB_INT16_CODE);
  EXPECT_EQ(Fields(GxB_LOR_EQ_INT8).number(GrB_INP0_TYPE_CODE), GrB_INT8_CODE);
  EXPECT_EQ(Fields(GxB_LOR_EQ_INT8).number(GrB_OUTP_TYPE_CODE), GrB_BOOL_CODE);
}

TEST_F(PredefinedProperties, DescriptorsTellTheirFieldsAndKeepThem) {
  const Fields descriptor = GrB_DESC_RSCT0;
  EXPECT_EQ(descriptor.set(GrB_OUTP_FIELD, GrB_DEFAULT), GrB_INVALID_VALUE);
  EXPECT_TRUE(contains(tessera_last_error(), "GrB_DESC_RSCT0"));

  EXPECT_EQ(descriptor.number(GrB_OUTP_FIELD), GrB_REPLACE);
  EXPECT_EQ(descriptor.number(GrB_MASK_FIELD), GrB_COMP_STRUCTURE);
  EXPECT_EQ(descriptor.number(GrB_INP0_FIELD), GrB_TRAN);
  EXPECT_EQ(descriptor.number(GrB_INP1_FIELD), GrB_DEFAULT);

  const Fields none = GrB_Descriptor{};
  EXPECT_EQ(none.number(GrB_MASK_FIELD), GrB_DEFAULT);
  EXPECT_EQ(none.text(GrB_NAME), "GrB_NULL");
  EXPECT_EQ(none.set(GrB_MASK_FIELD, GrB_COMP), GrB_NULL_POINTER);
}

TEST_F(PredefinedProperties, TheLibraryTellsItsNameVersionsAndMode) {
  const Fields global = GrB_GLOBAL;
  EXPECT_EQ(global.set(GrB_NAME, "mine"), GrB_INVALID_VALUE);
  EXPECT_EQ(global.text(GrB_NAME), GxB_IMPLEMENTATION_NAME);
  EXPECT_EQ(global.text(GxB_LIBRARY_NAME), GxB_IMPLEMENTATION_NAME);

  const auto version_from = [&](int major) {
    return GxB_VERSION(global.number(major), global.number(major + 1), global.number(major + 2));
  };
  EXPECT_EQ(version_from(GrB_LIBRARY_VER_MAJOR), GxB_IMPLEMENTATION);
  EXPECT_EQ(version_from(GrB_API_VER_MAJOR), GxB_VERSION(2, 1, 0));

  for (const GrB_Mode mode : {GrB_BLOCKING, GrB_NONBLOCKING}) {
    restart(mode);
    EXPECT_EQ(global.number(GrB_BLOCKING_MODE), mode);
    EXPECT_EQ(global.number(GxB_MODE), mode);
  }
}

TEST_F(PredefinedProperties, TheLibraryReadsBackItsOptions) {
  const Fields global = GrB_GLOBAL;
  for (const int field : {int{GxB_BURBLE}, int{GxB_FORMAT}, int{GrB_STORAGE_ORIENTATION_HINT}}) {
    for (const int value : {1, 0}) {
      must(global.set(field, value));
      EXPECT_EQ(global.number(field), value) << "field " << field;
    }
  }

  must(global.set(GxB_NTHREADS, 7));
  EXPECT_EQ(global.number(GxB_NTHREADS), 7);
}

}  // namespace
}  // namespace support
