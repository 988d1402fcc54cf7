// The options and fields that the extensions add, contexts, and the older calls for them.

#include "support/heap.hpp"
#include "support/plain.hpp"
#include "support/properties.hpp"
#include "support/random.hpp"
#include "support/refusals.hpp"

namespace support::plain {
namespace {

class ExtensionFields : public Metered {};

TEST_F(ExtensionFields, HintsReadBackWhatWasSetInEitherWay) {
  double real = 0;
  must(GxB_Global_Option_set(GxB_HYPER_SWITCH, 0.25));
  must(GxB_Global_Option_set_FP64(GxB_CHUNK, 500));
  must(GxB_Context_get_FP64(GxB_CONTEXT_WORLD, GxB_CHUNK, &real));
  EXPECT_EQ(real, 500);

  double switches[GxB_NBITMAP_SWITCH] = {0, 0, 0.5};
  must(GxB_Global_Option_set_FP64_ARRAY(GxB_BITMAP_SWITCH, switches));
  const Matrix A = matrix_of(GrB_FP64, 3, 100);
  must(GxB_Matrix_Option_get(A, GxB_BITMAP_SWITCH, &real));
  EXPECT_EQ(real, 0.5);
  must(GxB_Matrix_Option_get_FP64(copy_of(A), GxB_HYPER_SWITCH, &real));
  EXPECT_EQ(real, 0.25);
  must(GrB_Matrix_set_Scalar(A, scalar_of(GrB_FP32, 0.75), GxB_HYPER_SWITCH));
  must(GxB_Matrix_Option_get(A, GxB_HYPER_SWITCH, &real));
  EXPECT_EQ(real, 0.75);

  must(GxB_Global_Option_set(GxB_BITMAP_SWITCH, nullptr));
  must(GxB_Global_Option_get_FP64(GxB_BITMAP_SWITCH, switches));
  EXPECT_EQ(switches[7], 0.4);

  int64_t threshold = 0;
  must(GxB_Global_Option_set(GxB_HYPER_HASH, int64_t{1} << 40));
  must(GxB_Global_Option_get_INT64(GxB_HYPER_HASH, &threshold));
  EXPECT_EQ(threshold, int64_t{1} << 40);

  must(Fields(GrB_Matrix{A}).set(GxB_ROWINDEX_INTEGER_HINT, 64));
  EXPECT_EQ(Fields(GrB_Matrix{A}).number(GxB_ROWINDEX_INTEGER_HINT), 64);
  expect_refusal(GrB_INVALID_VALUE, Fields(GrB_GLOBAL).set(GxB_OFFSET_INTEGER_HINT, 16), {"16"});
  expect_refusal(GrB_INVALID_VALUE, GxB_Global_Option_set_FUNCTION(GxB_BITMAP_SWITCH, &real),
                 {"type"});
}

TEST_F(ExtensionFields, TheCompilersOptionsAreKeptButItStaysOff) {
  const Fields global = GrB_GLOBAL;
  EXPECT_EQ(global.text(GxB_JIT_CACHE_PATH), "");
  must(GxB_Global_Option_set(GxB_JIT_CACHE_PATH, "somewhere"));
  EXPECT_EQ(global.text(GxB_JIT_CACHE_PATH), "somewhere");
  must(global.set(GxB_JIT_C_CONTROL, GxB_JIT_LOAD));
  EXPECT_EQ(global.number(GxB_JIT_C_CONTROL), GxB_JIT_LOAD);

  UnaryOp op;
  expect_refusal(GrB_NULL_POINTER,
                 GxB_UnaryOp_new(op.place(), nullptr, GrB_BOOL, GrB_BOOL, "f", "void f();"),
                 {"compiled"});

  GB_Global_GrB_init_called_set(false);
  EXPECT_EQ(heap::live_blocks(), 0);
  must(heap::init(GxB_BLOCKING_GPU));
  EXPECT_EQ(global.number(GxB_MODE), GxB_BLOCKING_GPU);
}

TEST_F(ExtensionFields, TheLibraryDescribesItselfAsItsHeaderDoes) {
  const char* text = nullptr;
  must(GxB_Global_Option_get_CHAR(GxB_LIBRARY_DATE, &text));
  EXPECT_STREQ(text, GxB_IMPLEMENTATION_DATE);
  for (int field = GxB_LIBRARY_DATE; field <= GxB_COMPILER_NAME; ++field) {
    const bool is_version = field == GxB_API_VERSION || field == GxB_COMPILER_VERSION;
    EXPECT_EQ(GxB_Global_Option_get_CHAR(field, &text),
              is_version ? GrB_INVALID_VALUE : GrB_SUCCESS);
  }

  int32_t version[3] = {};
  must(GxB_Global_Option_get_INT32(GxB_API_VERSION, version));
  EXPECT_EQ(GxB_VERSION(version[0], version[1], version[2]), GxB_SPEC_VERSION);

  bool flags[2] = {false, true};
  must(GxB_Global_Option_get(GxB_LIBRARY_OPENMP, flags));
  EXPECT_TRUE(flags[0] && flags[1]);

  int running = 0;
  int ended = 1;
  must(GxB_initialized(&running));
  must(GxB_finalized(&ended));
  EXPECT_EQ(std::pair(running, ended), std::pair(1, 0));
}

TEST_F(ExtensionFields, IsoAndWillWaitTellTheTruth) {
  const Matrix A = matrix_of(GrB_FP64, 100, 100, {{1, 2, 5}, {3, 4, 5}});
  const Fields fields = GrB_Matrix{A};
  EXPECT_EQ(fields.number(GxB_WILL_WAIT), 1);
  finish(A);
  EXPECT_EQ(fields.number(GxB_WILL_WAIT), 0);

  for (const int iso : {0, 1, 0}) {
    must(fields.set(GxB_ISO, iso));
    EXPECT_EQ(fields.number(GxB_ISO), iso);
    EXPECT_TRUE(has(A, {{1, 2, 5}, {3, 4, 5}}));
  }

  bool iso = true;
  must(GrB_Matrix_setElement_FP64(A, 6, 3, 4));
  must(fields.set(GxB_ISO, 1));
  must(GxB_Matrix_iso(&iso, A));
  EXPECT_FALSE(iso);
  EXPECT_EQ(GxB_Matrix_isStoredElement(A, 3, 4), GrB_SUCCESS);
  EXPECT_EQ(GxB_Matrix_isStoredElement(A, 4, 3), GrB_NO_VALUE);

  size_t bytes = 0;
  must(GxB_Vector_memoryUsage(&bytes, ramp(1000)));
  EXPECT_NEAR(bytes, 8500, 500);
}

TEST_F(ExtensionFields, SemiringsAndMonoidsGiveTheirParts) {
  for (const auto& [name, semiring, meaning] : semirings()) {
    GrB_Monoid add = nullptr;
    GrB_BinaryOp multiply = nullptr;
    GrB_BinaryOp sum = nullptr;
    must(GxB_Semiring_add(&add, semiring));
    must(GrB_Semiring_get_VOID(semiring, &multiply, GxB_SEMIRING_MULTIPLY));
    must(GxB_Monoid_operator(&sum, add));
    ASSERT_EQ(
        std::tuple(add, sum, multiply),
        std::tuple(monoid_of(meaning.add), handle_of(meaning.add), handle_of(meaning.multiply)))
        << name;
  }

  // A terminal is a value that no term changes.
  Random random(1);
  for (const auto& [name, monoid, add] : monoids()) {
    const Scalar s = empty_scalar(add.ztype);
    must(GrB_Monoid_get_Scalar(monoid, s, GxB_MONOID_IDENTITY));
    EXPECT_TRUE(same_value(extract_element(s, add.ztype), identity(add))) << name;

    must(GrB_Monoid_get_Scalar(monoid, s, GxB_MONOID_TERMINAL));
    const auto terminal = extract_element(s, add.ztype);
    EXPECT_TRUE(terminal || (add.op != Op::min && add.op != Op::lor && add.op != Op::band)) << name;
    if (terminal && add.op != Op::any) {
      EXPECT_TRUE(same_value(add(*terminal, random.value(add.ztype, Values::extreme)), terminal))
          << name;
    }
  }
}

TEST_F(ExtensionFields, UserObjectsKeepTheirNamesSourcesAndTypes) {
  UserType pair;
  must(GxB_Type_new(pair.place(), 8, "pair", "typedef int pair[2];"));
  EXPECT_EQ(Fields(GrB_Type{pair}).text(GxB_JIT_C_DEFINITION), "typedef int pair[2];");
  EXPECT_EQ(Fields(GrB_Type{pair}).set(GxB_JIT_C_DEFINITION, "other"), GrB_ALREADY_SET);

  IndexBinaryOp unbound;
  BinaryOp op;
  const auto function = [](void*, const void*, Index, Index, const void*, Index, Index,
                           const void*) {};
  must(GxB_IndexBinaryOp_new(unbound.place(), function, GrB_BOOL, pair, GrB_INT8, GrB_INT16, "f",
                             nullptr));
  expect_refusal(GrB_EMPTY_OBJECT,
                 GxB_BinaryOp_new_IndexOp(op.place(), unbound, scalar_of(GrB_INT8)), {"theta"});
  must(GxB_BinaryOp_new_IndexOp(op.place(), unbound, scalar_of(GrB_FP64, -3)));

  int16_t theta = 0;
  must(GrB_BinaryOp_get_VOID(op, &theta, GxB_THETA));
  EXPECT_EQ(theta, -3);
  EXPECT_EQ(Fields(GrB_BinaryOp{op}).text(GxB_THETA_TYPE_STRING), "GrB_INT16");
  EXPECT_EQ(GrB_BinaryOp_get_VOID(GrB_LOR, &theta, GxB_THETA), GrB_NO_VALUE);

  char name[GxB_MAX_NAME_LEN];
  GrB_Type type = nullptr;
  must(GxB_BinaryOp_xtype(&type, op));
  EXPECT_EQ(type, pair);
  must(GxB_BinaryOp_xtype_name(name, op));
  EXPECT_STREQ(name, "pair");
  must(GxB_Type_from_name(&type, name));
  EXPECT_EQ(type, nullptr);

  must(GxB_UnaryOp_ztype_name(name, GxB_CREAL_FC64));
  must(GxB_Type_from_name(&type, name));
  EXPECT_EQ(type, GrB_FP64);
}

Context context_of(int threads) {
  Context context;
  must(GxB_Context_new(context.place()));
  must(GxB_Context_set(context, GxB_NTHREADS, threads));
  return context;
}

TEST_F(ExtensionFields, AContextLimitsTheThreadsOfWorkThatIsAskedForWhileItIsEngaged) {
  force({{"threads", "2"}, {"parallel", "always"}, {"defer", "always"}});
  const Vector v = ramp(5000);
  const auto ask = [&] { must(GrB_Vector_apply(v, nullptr, nullptr, GrB_AINV_FP64, v, nullptr)); };
  const auto runs_in_parallel = [&] {
    const Counters counters;
    finish(v);
    return counters["parallel_regions"] > 0;
  };
  finish(v);

  Context one = context_of(1);
  must(GxB_Context_engage(one));
  ask();
  expect_refusal(GrB_INVALID_VALUE, GxB_Context_disengage(context_of(2)), {"another"});
  must(GxB_Context_disengage(one));
  EXPECT_FALSE(runs_in_parallel());

  ask();
  EXPECT_TRUE(runs_in_parallel());

  must(GxB_Context_engage(one));
  one.reset();
  ask();
  EXPECT_TRUE(runs_in_parallel());
  EXPECT_EQ(Fields(GxB_CONTEXT_WORLD).number(GxB_NTHREADS), 2);
}

}  // namespace
}  // namespace support::plain
