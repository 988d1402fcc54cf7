// Objects in several arenas: where their memory comes from, and where it goes back to.

#include <map>
#include <mutex>

#include "support/exchange.hpp"
#include "support/heap.hpp"
#include "support/packed.hpp"
#include "support/plain.hpp"
#include "support/properties.hpp"
#include "support/refusals.hpp"

namespace support {
namespace {

using namespace plain;

// An allocator that knows its own blocks.
struct Ledger {
  void* allocate(size_t bytes) {
    const std::lock_guard guard(lock);
    if (requests_left-- == 0) return nullptr;

    void* block = std::malloc(bytes);
    blocks[block] = bytes;
    return block;
  }

  void release(void* block) {
    const std::lock_guard guard(lock);
    ASSERT_EQ(blocks.erase(block), 1U) << "a block went back to an arena that it is not from";
    std::free(block);
  }

  bool has(const void* block) const { return blocks.contains(block); }

  size_t bytes() const {
    size_t total = 0;
    for (const auto& [block, size] : blocks) total += size;
    return total;
  }

  std::map<const void*, size_t> blocks;
  int64_t requests_left = -1;
  std::mutex lock;
};

Ledger ledgers[GxB_NARENAS];

template <int arena>
void* malloc_in(size_t bytes) {
  return ledgers[arena].allocate(bytes);
}

template <int arena>
void free_in(void* block) {
  ledgers[arena].release(block);
}

constexpr Index n = 3000;

class Arenas : public MeteredInEachMode {
 protected:
  void SetUp() override {
    MeteredInEachMode::SetUp();
    must(GxB_arena_init(2, malloc_in<2>, nullptr, nullptr, free_in<2>));
    must(GxB_arena_init(3, malloc_in<3>, nullptr, nullptr, free_in<3>));
  }

  void TearDown() override {
    MeteredInEachMode::TearDown();
    for (Ledger& ledger : ledgers) EXPECT_EQ(std::exchange(ledger.blocks, {}).size(), 0U);
  }

  static Matrix copy_in(GrB_Matrix A, int header, int data) {
    Matrix copy;
    must(GxB_Matrix_dup_arena(copy.place(), A, header, data));
    return copy;
  }

  static void make_default(int data) {
    must(GrB_Global_set_INT32(GrB_GLOBAL, data, GxB_ARENA_DATA));
  }

  // That its struct and its values really are where it says that they are.
  static void expect_in(GrB_Matrix A, int header, int data) {
    EXPECT_EQ(property(A, GxB_ARENA_HEADER), header);
    EXPECT_EQ(property(A, GxB_ARENA_DATA), data);

    GB_Iterator_opaque it;
    must(GxB_Matrix_Iterator_attach(&it, A, nullptr));
    const void* indices = it.Ai32 != nullptr ? static_cast<const void*>(it.Ai32) : it.Ai64;
    for (const int arena : {2, 3}) {
      EXPECT_EQ(ledgers[arena].has(A), arena == header);
      EXPECT_EQ(ledgers[arena].has(it.Ax), arena == data);
      EXPECT_EQ(ledgers[arena].has(indices), arena == data && indices != nullptr);
    }
  }
};
RUN_IN_EACH_MODE(Arenas);

TEST_P(Arenas, AreAddedOnceAndLastUntilTheEnd) {
  const auto is_there = [](int arena) {
    int flag = -1;
    must(GxB_arena_initialized(&flag, arena));
    return flag;
  };
  EXPECT_EQ(std::tuple(is_there(0), is_there(1), is_there(2), is_there(7)), std::tuple(1, 0, 1, 0));

  for (const int arena : {-1, 0, 2, GxB_NARENAS})
    expect_refusal(GrB_INVALID_VALUE, GxB_arena_init(arena, malloc, nullptr, nullptr, free),
                   {"arena"});
  expect_null(GxB_arena_init(4, nullptr, nullptr, nullptr, free));
  expect_null(GxB_arena_init(4, malloc, nullptr, nullptr, nullptr));
  expect_null(GxB_arena_initialized(nullptr, 0));

  int flag = 0;
  expect_refusal(GrB_INVALID_VALUE, GxB_arena_initialized(&flag, GxB_NARENAS), {"from 0 to 7"});

  void (*release)(void*) = nullptr;
  must(GrB_Global_get_VOID(GrB_GLOBAL, static_cast<void*>(&release), GxB_ARENA_FREE + 3));
  EXPECT_EQ(release, free_in<3>);
  expect_refusal(GrB_INVALID_VALUE,
                 GrB_Global_get_VOID(GrB_GLOBAL, static_cast<void*>(&release), GxB_ARENA_FREE + 4),
                 {"arena 4"});

  make_default(2);
  must(GrB_finalize());
  must(heap::init(GrB_NONBLOCKING));
  EXPECT_EQ(is_there(2), 0);
  EXPECT_EQ(Fields(GrB_GLOBAL).number(GxB_ARENA_DATA), 0);
}

TEST_P(Arenas, OneThatWasNotAddedIsRefusedEverywhere) {
  Matrix A = band(10, 2);
  Matrix made;
  double value = 1;
  void* array = &value;

  for (const int arena : {-1, 5, GxB_NARENAS}) {
    const auto expect = [](GrB_Info info) { expect_refusal(GrB_INVALID_VALUE, info, {"arena"}); };
    expect(GxB_Matrix_new_arena(made.place(), GrB_FP64, 1, 1, arena, 0));
    expect(GxB_Matrix_dup_arena(made.place(), A, 0, arena));
    expect(GxB_Matrix_set_arenas(A.place(), arena, 2));
    expect(GrB_Matrix_set_INT32(A, arena, GxB_ARENA_DATA));
    expect(GrB_Global_set_INT32(GrB_GLOBAL, arena, GxB_ARENA_HEADER));
    expect(GxB_Vector_load(ramp(1), &array, GrB_FP64, 1, sizeof value, arena, nullptr));
  }
  expect_refusal(GrB_INVALID_VALUE, GrB_Matrix_set_INT32(A, 2, GxB_ARENA_HEADER), {"read-only"});
  expect_in(A, 0, 0);
}

TEST_P(Arenas, EveryKindOfObjectIsMadeInItsHeaderArena) {
  const auto check = [](auto handle) {
    EXPECT_TRUE(ledgers[2].has(handle));
    EXPECT_EQ(Fields(handle).number(GxB_ARENA_HEADER), 2);
  };
  const auto nothing = [](auto... /*arguments*/) {};

  UserType type;
  UnaryOp unary;
  BinaryOp binary;
  BinaryOp bound;
  IndexUnaryOp indexed;
  IndexBinaryOp indexed_pair;
  Monoid monoid;
  Monoid with_terminal;
  Semiring semiring;
  Descriptor descriptor;
  Scalar scalar;
  Vector vector;
  GrB_Type T = GrB_INT8;

  must(GxB_Type_new_arena(type.place(), 4, "quad", nullptr, 2));
  must(GxB_UnaryOp_new_arena(unary.place(), nothing, T, T, nullptr, nullptr, 2));
  must(GxB_BinaryOp_new_arena(binary.place(), nothing, T, T, T, nullptr, nullptr, 2));
  must(GxB_IndexUnaryOp_new_arena(indexed.place(), nothing, T, T, T, nullptr, nullptr, 2));
  must(GxB_IndexBinaryOp_new_arena(indexed_pair.place(), nothing, T, T, T, T, nullptr, nullptr, 2));
  must(GxB_BinaryOp_new_IndexOp_arena(bound.place(), indexed_pair, scalar_of(T, 1), 2));
  must(GxB_Monoid_new_arena_INT8(monoid.place(), GrB_PLUS_INT8, 0, 2));
  must(GxB_Monoid_terminal_new_arena_INT8(with_terminal.place(), GrB_TIMES_INT8, 1, 0, 2));
  must(GxB_Semiring_new_arena(semiring.place(), monoid, binary, 2));
  must(GxB_Descriptor_new_arena(descriptor.place(), 2));
  must(GxB_Scalar_new_arena(scalar.place(), T, 2, 3));
  must(GxB_Vector_new_arena(vector.place(), T, 5, 2, 3));

  check(GrB_Type{type});
  check(GrB_UnaryOp{unary});
  check(GrB_BinaryOp{binary});
  check(GrB_BinaryOp{bound});
  check(GrB_IndexUnaryOp{indexed});
  check(GxB_IndexBinaryOp{indexed_pair});
  check(GrB_Monoid{monoid});
  check(GrB_Monoid{with_terminal});
  check(GrB_Semiring{semiring});
  check(GrB_Descriptor{descriptor});
  check(GrB_Scalar{scalar});
  check(GrB_Vector{vector});

  Context context;
  Container container;
  Owned<GxB_Iterator, GxB_Iterator_free> iterator;
  must(GxB_Context_new_arena(context.place(), 2));
  must(GxB_Container_new_arena(container.place(), 2, 3));
  must(GxB_Iterator_new_arena(iterator.place(), 2));
  must(GxB_Vector_Iterator_attach(iterator, vector, nullptr));

  EXPECT_TRUE(ledgers[2].has(GxB_Context{context}));
  EXPECT_TRUE(ledgers[2].has(GxB_Container{container}));
  EXPECT_TRUE(ledgers[2].has(GxB_Iterator{iterator}));
  EXPECT_EQ(container->header_arena, 2);
  EXPECT_EQ(Fields(container->x).number(GxB_ARENA_DATA), 3);
}

TEST_P(Arenas, MatricesThatAreMadeOfOthersHaveTheirOwnArrays) {
  const Matrix A = copy_in(band(n, 3), 3, 2);
  Matrix C;

  must(GxB_Matrix_reshapeDup_arena(C.place(), A, false, n / 2, 2 * n, 2, 3, nullptr));
  expect_in(C, 2, 3);
  must(GxB_Matrix_reshape(C, false, n, n, nullptr));
  expect_in(C, 2, 3);
  EXPECT_EQ(tuples_of(C), tuples_of(A));

  C.reset();
  must(GxB_Matrix_split_arena(C.place(), 1, 1, &n, &n, A, 0, 3, nullptr));
  expect_in(C, 0, 3);

  C.reset();
  must(GxB_Matrix_diag_arena(C.place(), ramp(n), 0, 3, 3));
  expect_in(C, 3, 3);
  expect_in(dup(A), 0, 0);
}

TEST_P(Arenas, ResultsLandInTheArenaOfTheirOutput) {
  const Matrix plain_a = band(n, 3);
  const Matrix expected = dup(plain_a);
  const std::function<GrB_Info(GrB_Matrix, GrB_Matrix)> steps[] = {
      [](auto C, auto A) {
        return GrB_mxm(C, nullptr, GrB_PLUS_FP64, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, nullptr);
      },
      [](auto C, auto /*A*/) { return GrB_Matrix_setElement_FP64(C, 9, n - 1, n / 2); },
      [](auto C, auto A) {
        return GrB_Matrix_apply(C, nullptr, nullptr, GrB_IDENTITY_FP64, A, nullptr);
      },
      [](auto C, auto /*A*/) {
        return GrB_Matrix_apply(C, nullptr, nullptr, GrB_AINV_FP64, C, nullptr);
      },
      [](auto C, auto A) { return GrB_transpose(C, nullptr, nullptr, A, nullptr); },
      [](auto C, auto A) { return GxB_Matrix_sort(C, nullptr, GrB_GT_FP64, A, nullptr); },
      [](auto C, auto A) { return GxB_Matrix_concat(C, &A, 1, 1, nullptr); },
      [](auto C, auto /*A*/) {
        return GrB_Matrix_set_INT32(C, GxB_HYPERSPARSE, GxB_SPARSITY_CONTROL);
      },
  };

  for (const auto& [from, to] : {std::pair(0, 3), {2, 3}, {2, 0}, {2, 2}}) {
    const Matrix A = copy_in(plain_a, 0, from);
    const Matrix C = copy_in(expected, 0, to);
    for (const auto& step : steps) {
      must(step(C, A));
      must(step(expected, plain_a));
      expect_in(C, 0, to);
      EXPECT_EQ(tuples_of(C), tuples_of(expected));
    }
  }
}

TEST_P(Arenas, EveryStoredFormMovesAndKeepsItsOptions) {
  Random random(1);
  for_each_stored_form(random, [&](GrB_Matrix original, const model::Matrix& a) {
    Matrix A = dup(original);
    must(GrB_Matrix_set_String(A, std::string("roads").data(), GrB_NAME));

    for (const auto& [header, data] : {std::pair(2, 3), {2, 2}, {3, 0}, {0, 0}}) {
      must(GxB_Matrix_set_arenas(A.place(), header, data));
      expect_in(A, header, data);
      EXPECT_TRUE(holds(A, a));
      EXPECT_EQ(Fields(GrB_Matrix{A}).text(GrB_NAME), "roads");
      for (const int field : {GxB_FORMAT, GxB_SPARSITY_CONTROL, GxB_SPARSITY_STATUS, GxB_ISO})
        EXPECT_EQ(property(A, field), property(original, field));
    }
  });
}

TEST_P(Arenas, AFullArenaFailsTheCallAndLosesNothing) {
  const Matrix original = band(n, 3);
  for (int64_t granted = 0;; ++granted) {
    Matrix A = copy_in(original, 2, 2);
    ledgers[3].requests_left = granted;
    const GrB_Info info = GxB_Matrix_set_arenas(A.place(), 3, 3);
    const bool was_refused = std::exchange(ledgers[3].requests_left, -1) < 0;

    // A call that is refused once tries again, if it found anything to free.
    const int arena = info == GrB_SUCCESS ? 3 : 2;
    if (info != GrB_SUCCESS) expect_refusal(GrB_OUT_OF_MEMORY, info, {"arena 3"});
    expect_in(A, arena, arena);
    EXPECT_EQ(tuples_of(A), tuples_of(original));
    if (!was_refused) break;
  }
}

TEST_P(Arenas, AContextChoosesForItsThreadAndTheLibraryForTheRest) {
  Context context;
  must(GxB_Context_new(context.place()));
  must(GxB_Context_set_INT(context, 3, GxB_ARENA_HEADER));
  make_default(2);
  expect_in(band(10, 2), 0, 2);

  must(GxB_Context_engage(context));
  expect_in(band(10, 2), 3, 0);
  must(GxB_Context_disengage(context));
  expect_in(band(10, 2), 0, 2);

  must(GxB_Context_engage(context));
  context.reset();
  expect_in(band(10, 2), 0, 2);
}

TEST_P(Arenas, BlobsComeFromTheArenaAskedFor) {
  const Matrix A = band(n, 3);
  void* blob = nullptr;
  Index size = 0;
  must(GxB_Matrix_serialize_arena(&blob, &size, A, 2, nullptr));

  Matrix B;
  must(GxB_Matrix_deserialize_arena(B.place(), nullptr, blob, size, 2, 3, nullptr));
  free_in<2>(blob);
  expect_in(B, 2, 3);
  EXPECT_EQ(tuples_of(B), tuples_of(A));

  make_default(2);
  must(GxB_Matrix_serialize(&blob, &size, B, nullptr));
  free_in<2>(blob);
}

TEST_P(Arenas, PackedArraysAreThoseOfTheDefaultArena) {
  const Matrix original = band(50, 3);
  for (const int layout : {GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP}) {
    const Matrix A = copy_in(original, 0, 3);
    const Matrix B = copy_in(original, 0, 3);
    make_default(2);

    Packed arrays(layout, false);
    must(arrays.unpack(A));
    void* const values = arrays.x;
    for (const void* array :
         {values, layout == GxB_BITMAP ? arrays.b : static_cast<void*>(arrays.i)})
      EXPECT_TRUE(ledgers[2].has(array));

    must(arrays.pack(A));
    expect_in(A, 0, 2);
    must(arrays.unpack(A));
    EXPECT_EQ(arrays.x, values);

    must(arrays.pack(B));
    expect_in(B, 0, 3);
    EXPECT_EQ(tuples_of(B), tuples_of(original));
    make_default(0);
  }
}

TEST_P(Arenas, ALoadedArrayIsCopiedOnlyIfItIsFromAnotherArena) {
  for (const int from : {2, 3}) {
    for (const int readonly : {int{GrB_DEFAULT}, int{GxB_IS_READONLY}}) {
      Vector v;
      must(GxB_Vector_new_arena(v.place(), GrB_FP64, 0, 0, 3));

      auto* const given = static_cast<int32_t*>(ledgers[from].allocate(8));
      given[0] = 5;
      given[1] = 6;
      void* array = given;
      must(GxB_Vector_load(v, &array, GrB_INT32, 2, 8, readonly + from, nullptr));
      EXPECT_EQ(total_of(v), 11);

      GrB_Type type = nullptr;
      Index length = 0;
      Index bytes = 0;
      int handling = -1;
      must(GxB_Vector_unload(v, &array, &type, &length, &bytes, &handling, nullptr));

      const int arena = readonly != 0 ? from : 3;
      EXPECT_EQ(handling, readonly + arena);
      EXPECT_EQ(array == given, arena == from);
      ledgers[arena].release(array);
    }
  }
}

TEST_P(Arenas, ContainersCarryArraysBetweenArenas) {
  Random random(2);
  Container c;
  must(GxB_Container_new_arena(c.place(), 0, 2));

  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& a) {
    const Matrix B = copy_in(A, 0, 3);
    must(GxB_unload_Matrix_into_Container(A, c, nullptr));
    if (a.nvals() > 0) expect_in(as_matrix(c->x), 0, 2);

    must(GxB_load_Matrix_from_Container(B, c, nullptr));
    expect_in(B, 0, 3);
    EXPECT_TRUE(holds(B, a));
    EXPECT_EQ(ledgers[2].bytes(), 0U);
  });
}

}  // namespace
}  // namespace support
