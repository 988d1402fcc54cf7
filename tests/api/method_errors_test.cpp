// Every method refuses every kind of wrong argument, with the facts, and changes nothing.

#include "support/catalogue.hpp"
#include "support/heap.hpp"
#include "support/refusals.hpp"

namespace support::plain {
namespace {

// Each test ends by checking that the objects are as they were, and that no other was made.
class MethodErrors : public Metered {
 protected:
  void SetUp() override {
    Metered::SetUp();
    must(GrB_Type_new(type.place(), sizeof(double)));
    A = matrix_of(GrB_FP64, 13, 14, {{1, 2, 3}, {4, 5, 6}});
    v = vector_of(GrB_FP64, 15, {{1, 2}, {3, 4}});
    s = scalar_of(GrB_FP64, 7);
    E = matrix_of(GrB_FP64, 13, 14);
    e = vector_of(GrB_FP64, 15);
  }

  void TearDown() override {
    EXPECT_TRUE(has(A, {{1, 2, 3}, {4, 5, 6}}));
    EXPECT_TRUE(has(v, {{1, 2}, {3, 4}}));
    EXPECT_TRUE(has(reinterpret_cast<GrB_Vector>(GrB_Scalar{s}), {{0, 7}}));
    EXPECT_TRUE(has(E, {}));
    EXPECT_TRUE(has(e, {}));
    EXPECT_EQ(x, -1);

    A = {};
    v = {};
    s = {};
    E = {};
    e = {};
    type = {};
    Metered::TearDown();
  }

  UserType type;
  Matrix A;
  Vector v;
  Scalar s;
  Matrix E;
  Vector e;

  GrB_Matrix new_matrix = nullptr;
  GrB_Vector new_vector = nullptr;
  GrB_Scalar new_scalar = nullptr;
  double x = -1;
  Index count = 1;
  const Index indices[2] = {0, 1};
  const double values[2] = {8, 9};
};

// Passes each method a NULL object, and then one that no call has made.
TEST_F(MethodErrors, AnObjectThatIsNotThere) {
  uint64_t zeros[128] = {};
  for (void* pointer : {static_cast<void*>(nullptr), static_cast<void*>(zeros)}) {
    const Handle none = {static_cast<GrB_Matrix>(pointer)};
    const auto no_type = static_cast<GrB_Type>(pointer);
    const auto no_monoid = static_cast<GrB_Monoid>(pointer);
    const char* text = nullptr;

    const GrB_Info results[] = {
        GrB_Scalar_new(&new_scalar, no_type),
        GrB_Vector_new(&new_vector, no_type, 1),
        GrB_Matrix_new(&new_matrix, no_type, 1, 1),
        GrB_Scalar_dup(&new_scalar, none),
        GrB_Vector_dup(&new_vector, none),
        GrB_Matrix_dup(&new_matrix, none),
        GrB_Matrix_diag(&new_matrix, none, 0),
        GrB_Scalar_clear(none),
        GrB_Vector_clear(none),
        GrB_Matrix_clear(none),
        GrB_Scalar_nvals(&count, none),
        GrB_Vector_nvals(&count, none),
        GrB_Matrix_nvals(&count, none),
        GrB_Vector_size(&count, none),
        GrB_Matrix_nrows(&count, none),
        GrB_Matrix_ncols(&count, none),
        GrB_Vector_resize(none, 1),
        GrB_Matrix_resize(none, 1, 1),
        GrB_Vector_build_FP64(none, indices, values, 2, nullptr),
        GrB_Matrix_build_FP64(none, indices, indices, values, 2, nullptr),
        GxB_Vector_build_Scalar(e, indices, none, 2),
        GxB_Matrix_build_Scalar(E, indices, indices, none, 2),
        GrB_Scalar_setElement_FP64(none, 1),
        GrB_Vector_setElement_FP64(none, 1, 0),
        GrB_Matrix_setElement_FP64(none, 1, 0, 0),
        GrB_Vector_setElement_Scalar(v, none, 1),
        GrB_Matrix_setElement_Scalar(A, none, 1, 2),
        GrB_Vector_removeElement(none, 0),
        GrB_Matrix_removeElement(none, 0, 0),
        GrB_Scalar_extractElement_FP64(&x, none),
        GrB_Vector_extractElement_FP64(&x, none, 0),
        GrB_Matrix_extractElement_FP64(&x, none, 0, 0),
        GrB_Vector_extractElement_Scalar(s, none, 0),
        GrB_Matrix_extractElement_Scalar(none, A, 0, 0),
        GrB_Vector_extractTuples_FP64(nullptr, &x, &count, none),
        GrB_Matrix_extractTuples_FP64(nullptr, nullptr, &x, &count, none),
        GrB_Vector_reduce_FP64(&x, nullptr, GrB_PLUS_MONOID_FP64, none, nullptr),
        GrB_Matrix_reduce_FP64(&x, nullptr, no_monoid, A, nullptr),
        GrB_Matrix_wait(none, GrB_COMPLETE),
        GrB_Monoid_wait(no_monoid, GrB_COMPLETE),
        GrB_Matrix_error(&text, none),
        GrB_Descriptor_set(static_cast<GrB_Descriptor>(pointer), GrB_OUTP, GrB_REPLACE),
    };

    const GrB_Info code = pointer == nullptr ? GrB_NULL_POINTER : GrB_UNINITIALIZED_OBJECT;
    for (const GrB_Info& info : results) EXPECT_EQ(info, code) << "call " << &info - results;
  }
}

TEST_F(MethodErrors, ANullPlaceOrArray) {
  expect_null(GrB_Scalar_new(nullptr, GrB_FP64));
  expect_null(GrB_Vector_new(nullptr, GrB_FP64, 1));
  expect_null(GrB_Matrix_new(nullptr, GrB_FP64, 1, 1));
  expect_null(GrB_Scalar_dup(nullptr, s));
  expect_null(GrB_Vector_dup(nullptr, v));
  expect_null(GrB_Matrix_dup(nullptr, A));
  expect_null(GrB_Matrix_diag(nullptr, v, 0));
  expect_null(GrB_Descriptor_new(nullptr));

  expect_null(GrB_Scalar_nvals(nullptr, s));
  expect_null(GrB_Vector_nvals(nullptr, v));
  expect_null(GrB_Matrix_nvals(nullptr, A));
  expect_null(GrB_Vector_size(nullptr, v));
  expect_null(GrB_Matrix_nrows(nullptr, A));
  expect_null(GrB_Matrix_ncols(nullptr, A));
  expect_null(GrB_Matrix_error(nullptr, A));

  expect_null(GrB_Vector_build_FP64(e, nullptr, values, 2, nullptr));
  expect_null(GrB_Vector_build_FP64(e, indices, nullptr, 2, nullptr));
  expect_null(GrB_Matrix_build_FP64(E, nullptr, indices, values, 2, nullptr));
  expect_null(GrB_Matrix_build_FP64(E, indices, nullptr, values, 2, nullptr));
  expect_null(GrB_Matrix_build_FP64(E, indices, indices, nullptr, 2, nullptr));

  expect_null(GrB_Scalar_extractElement_FP64(nullptr, s));
  expect_null(GrB_Vector_extractElement_FP64(nullptr, v, 1));
  expect_null(GrB_Matrix_extractElement_FP64(nullptr, A, 1, 2));
  expect_null(GrB_Vector_extractTuples_FP64(&count, &x, nullptr, v));
  expect_null(GrB_Matrix_extractTuples_FP64(&count, &count, &x, nullptr, A));
  expect_null(GrB_Vector_reduce_FP64(nullptr, nullptr, GrB_PLUS_MONOID_FP64, v, nullptr));
  expect_null(GrB_Matrix_reduce_FP64(nullptr, nullptr, GrB_PLUS_MONOID_FP64, A, nullptr));

  const Vector user = vector_of(type, 3);
  expect_null(GrB_Vector_setElement_UDT(user, nullptr, 0));
  expect_null(GrB_Vector_assign_UDT(user, nullptr, nullptr, nullptr, GrB_ALL, 3, nullptr));
}

TEST_F(MethodErrors, AnIndexOutsideTheObject) {
  for (const Index i : {Index{15}, Index{1} << 32, Index{UINT64_MAX}}) {
    const std::string index = std::to_string(i);
    expect_refusal(GrB_INVALID_INDEX, GrB_Vector_setElement_FP64(v, 1, i), {index, "15"});
    expect_refusal(GrB_INVALID_INDEX, GrB_Vector_setElement_Scalar(v, s, i), {index, "15"});
    expect_refusal(GrB_INVALID_INDEX, GrB_Vector_removeElement(v, i), {index, "15"});
    expect_refusal(GrB_INVALID_INDEX, GrB_Vector_extractElement_FP64(&x, v, i), {index, "15"});
    expect_refusal(GrB_INVALID_INDEX, GrB_Vector_extractElement_Scalar(s, v, i), {index, "15"});
  }

  for (const auto& [i, j] : {std::pair<Index, Index>{13, 0}, {0, 14}, {77, 88}}) {
    const std::vector<std::string> facts = {std::to_string(i), std::to_string(j), "13x14"};
    expect_refusal(GrB_INVALID_INDEX, GrB_Matrix_setElement_FP64(A, 1, i, j), facts);
    expect_refusal(GrB_INVALID_INDEX, GrB_Matrix_setElement_Scalar(A, s, i, j), facts);
    expect_refusal(GrB_INVALID_INDEX, GrB_Matrix_removeElement(A, i, j), facts);
    expect_refusal(GrB_INVALID_INDEX, GrB_Matrix_extractElement_FP64(&x, A, i, j), facts);
    expect_refusal(GrB_INVALID_INDEX, GrB_Matrix_extractElement_Scalar(s, A, i, j), facts);
  }
  expect_refusal(GrB_INVALID_INDEX, GrB_Vector_setElement_FP64(vector_of(GrB_FP64, 0), 1, 0), {});
}

TEST_F(MethodErrors, TuplesThatCannotBeBuilt) {
  const Index repeated[] = {11, 11};
  const Index outside[] = {0, Index{1} << 32};

  expect_refusal(GrB_OUTPUT_NOT_EMPTY, GrB_Vector_build_FP64(v, indices, values, 2, nullptr),
                 {"2 entries"});
  expect_refusal(GrB_OUTPUT_NOT_EMPTY, GxB_Matrix_build_Scalar(A, indices, indices, s, 2),
                 {"2 entries"});
  expect_refusal(GrB_INVALID_VALUE, GrB_Vector_build_FP64(e, repeated, values, 2, nullptr),
                 {"dup"});
  expect_refusal(GrB_INVALID_VALUE,
                 GrB_Matrix_build_FP64(E, repeated, repeated, values, 2, nullptr), {"dup"});
  expect_refusal(GrB_INVALID_VALUE, GrB_Vector_build_FP64(e, indices, values, UINT64_MAX, nullptr),
                 {"2^60"});
  expect_refusal(GrB_EMPTY_OBJECT, GxB_Vector_build_Scalar(e, indices, scalar_of(GrB_FP64), 2),
                 {"no value"});

  expect_refusal(GrB_INDEX_OUT_OF_BOUNDS, GrB_Vector_build_FP64(e, outside, values, 2, nullptr),
                 {"4294967296", "15"});
  expect_refusal(GrB_INDEX_OUT_OF_BOUNDS,
                 GrB_Matrix_build_FP64(E, outside, indices, values, 2, nullptr),
                 {"row", "4294967296", "13"});
  expect_refusal(GrB_INDEX_OUT_OF_BOUNDS, GxB_Matrix_build_Scalar(E, indices, outside, s, 2),
                 {"column", "4294967296", "14"});
  expect_refusal(GrB_DOMAIN_MISMATCH,
                 GrB_Vector_build_FP64(e, indices, values, 2, GxB_FIRSTI_INT64), {"positional"});
}

TEST_F(MethodErrors, AValueOutOfRange) {
  constexpr Index too_large = largest_dimension + 1;
  const std::vector<std::string> facts = {std::to_string(too_large), "2^60"};
  expect_refusal(GrB_INVALID_VALUE, GrB_Vector_new(&new_vector, GrB_FP64, too_large), facts);
  expect_refusal(GrB_INVALID_VALUE, GrB_Matrix_new(&new_matrix, GrB_FP64, too_large, 1), facts);
  expect_refusal(GrB_INVALID_VALUE, GrB_Matrix_new(&new_matrix, GrB_FP64, 1, too_large), facts);
  expect_refusal(GrB_INVALID_VALUE, GrB_Vector_resize(v, too_large), facts);
  expect_refusal(GrB_INVALID_VALUE, GrB_Matrix_resize(A, 1, too_large), facts);
  for (const int64_t k : {INT64_MIN, INT64_MAX, int64_t{largest_dimension - 14}}) {
    expect_refusal(GrB_INVALID_VALUE, GrB_Matrix_diag(&new_matrix, v, k), {"2^60"});
  }

  expect_refusal(GrB_INVALID_VALUE, GrB_Matrix_wait(A, 99), {"99"});
  expect_refusal(GrB_INVALID_VALUE, GrB_Type_wait(type, -5), {"-5"});
  expect_refusal(GrB_INSUFFICIENT_SPACE, GrB_Vector_extractTuples_FP64(nullptr, &x, &count, v),
                 {"1", "2"});
  expect_refusal(GrB_INSUFFICIENT_SPACE,
                 GrB_Matrix_extractTuples_FP64(nullptr, nullptr, &x, &count, A), {"1", "2"});
  EXPECT_EQ(count, 1U);

  Descriptor desc;
  must(GrB_Descriptor_new(desc.place()));
  for (const int field : {GrB_OUTP, GrB_MASK, GrB_INP0, GrB_INP1}) {
    expect_refusal(GrB_INVALID_VALUE, GrB_Descriptor_set(desc, field, 77), {"77"});
  }
  expect_refusal(GrB_INVALID_VALUE, GrB_Descriptor_set(desc, 88, GrB_DEFAULT), {"88"});
  expect_refusal(GrB_INVALID_VALUE, GrB_Descriptor_set(GrB_DESC_R, GrB_INP0, GrB_TRAN),
                 {"predefined"});
}

TEST_F(MethodErrors, AUserTypeAmongBuiltInOnes) {
  const UserOperators user(type);
  const Vector u = vector_of(type, 15);
  const Scalar t = scalar_of(type);
  must(GrB_Scalar_setElement_UDT(t, &x));

  const auto expect_mismatch = [](GrB_Info info, int line = __builtin_LINE()) {
    expect_refusal(GrB_DOMAIN_MISMATCH, info, {"user-defined", "GrB_FP64"}, __FILE__, line);
  };
  expect_mismatch(GrB_Scalar_setElement_FP64(t, 1));
  expect_mismatch(GrB_Scalar_setElement_UDT(s, &x));
  expect_mismatch(GrB_Vector_setElement_FP64(u, 1, 0));
  expect_mismatch(GrB_Matrix_setElement_UDT(A, &x, 0, 0));
  expect_mismatch(GrB_Vector_setElement_Scalar(u, s, 0));
  expect_mismatch(GrB_Matrix_setElement_Scalar(A, t, 0, 0));

  expect_mismatch(GrB_Scalar_extractElement_FP64(&x, t));
  expect_mismatch(GrB_Vector_extractElement_FP64(&x, u, 0));
  expect_mismatch(GrB_Matrix_extractElement_UDT(&x, A, 1, 2));
  expect_mismatch(GrB_Vector_extractElement_Scalar(s, u, 0));
  expect_mismatch(GrB_Vector_extractTuples_FP64(nullptr, &x, &count, u));

  expect_mismatch(GrB_Vector_build_FP64(u, indices, values, 2, nullptr));
  expect_mismatch(GrB_Vector_build_UDT(e, indices, values, 2, nullptr));
  expect_mismatch(GrB_Vector_build_FP64(e, indices, values, 2, user.handles()));
  expect_mismatch(GxB_Vector_build_Scalar(u, indices, s, 2));

  expect_mismatch(GrB_Vector_reduce_FP64(&x, nullptr, GrB_PLUS_MONOID_FP64, u, nullptr));
  expect_mismatch(GrB_Vector_reduce_FP64(&x, nullptr, user.handles(), u, nullptr));
  expect_mismatch(GrB_Matrix_reduce_UDT(&x, nullptr, GrB_PLUS_MONOID_FP64, A, nullptr));
  expect_mismatch(GrB_Matrix_reduce_FP64(&x, user.handles(), GrB_PLUS_MONOID_FP64, A, nullptr));
  expect_mismatch(GrB_Vector_assign_UDT(v, nullptr, nullptr, &x, GrB_ALL, 15, nullptr));
}

TEST_F(MethodErrors, AnObjectKeepsTheTextOfItsOwnLatestFailure) {
  const auto error_of = [](Collection object) {
    const char* text = nullptr;
    must(GrB_Matrix_error(&text, as_matrix(object)));
    return std::string(text);
  };
  EXPECT_EQ(error_of(A), "");

  GrB_Matrix_removeElement(A, 77, 0);
  GrB_Matrix_removeElement(A, 88, 0);
  GrB_Vector_removeElement(v, 99);
  EXPECT_TRUE(contains(error_of(A), "GrB_Matrix_removeElement: (88, 0)"));
  EXPECT_TRUE(contains(error_of(v), "99"));
}

TEST_F(MethodErrors, FreeingNullOrAPredefinedObjectDoesNothing) {
  GrB_Semiring predefined = GrB_PLUS_TIMES_SEMIRING_FP64;
  EXPECT_EQ(GrB_Matrix_free(&new_matrix), GrB_SUCCESS);
  EXPECT_EQ(GrB_Semiring_free(&predefined), GrB_SUCCESS);
  EXPECT_EQ(predefined, GrB_PLUS_TIMES_SEMIRING_FP64);

  must(GrB_Matrix_dup(&new_matrix, A));
  must(GrB_Matrix_free(&new_matrix));
  EXPECT_EQ(new_matrix, nullptr);
}

}  // namespace
}  // namespace support::plain
