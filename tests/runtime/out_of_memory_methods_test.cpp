// Any allocation of any method may fail: the call says so, nothing is lost or leaked, and a retry
// succeeds.

#include "support/operands.hpp"
#include "support/shortage.hpp"

namespace support::plain {
namespace {

const Tuples start = {{0, 1, 1}, {0, 2, 2}, {2, 0, 3}};

enum class State { finished, unmerged, pending };

// A 3x3 matrix with those entries.
Matrix subject(Storage storage, State state) {
  Matrix A = matrix_of(GrB_FP64, 3, 3, {}, storage);
  build_from(A, {{0, 1, 1}, {0, 2, 2}, {1, 1, 9}});
  must(GrB_Matrix_removeElement(A, 1, 1));
  must(GrB_Matrix_setElement_FP64(A, 3, 2, 0));

  if (state == State::finished) finish(A);
  if (state == State::pending)
    must(GrB_Matrix_apply(A, nullptr, nullptr, GrB_ABS_FP64, A, nullptr));
  return A;
}

class OutOfMemoryInMethods : public MeteredInEachMode {
 protected:
  using Program = std::function<void(Shortage&, GrB_Matrix)>;

  // Runs the program on such a matrix in each layout and state.
  static void on_each_subject(const Program& program) {
    size_t ordinal = 0;
    for (const Storage storage : each_storage()) {
      for (const State state : {State::finished, State::unmerged, State::pending}) {
        if (++ordinal % (has_threads() ? 7 : 1) != 0) continue;
        SCOPED_TRACE(name_of(storage) + ", state " + std::to_string(static_cast<int>(state)));

        const auto refusal = ordinal % 2 == 0 ? heap::Refusal::once : heap::Refusal::for_good;
        fail_each_allocation(refusal, [&](Shortage& shortage) {
          program(shortage, subject(storage, state));

          // Some methods need no memory in some layouts.
          Descriptor desc;
          shortage.survive([&] { return GrB_Descriptor_new(desc.place()); });
        });
      }
    }
  }

  static void expect_change(const std::function<GrB_Info(GrB_Matrix)>& call, const Tuples& after) {
    on_each_subject([&](Shortage& shortage, GrB_Matrix A) {
      shortage.survive([&] { return call(A); }, [&] { EXPECT_TRUE(has(A, start)); });
      shortage.survive([&] { return GrB_Matrix_wait(A, GrB_MATERIALIZE); });
      EXPECT_TRUE(has(A, after));
    });
  }

  // The call makes a new matrix from the subject.
  static void expect_new(const std::function<GrB_Info(GrB_Matrix*, GrB_Matrix)>& call) {
    on_each_subject([&](Shortage& shortage, GrB_Matrix A) {
      Matrix made;
      shortage.survive([&] { return call(made.place(), A); },
                       [&] { EXPECT_EQ(*made.place(), nullptr); });
      EXPECT_TRUE(has(made, start));
      EXPECT_TRUE(has(A, start));
    });
  }
};

INSTANTIATE_TEST_SUITE_P(, OutOfMemoryInMethods, shortage_modes(), parameter_name);

TEST_P(OutOfMemoryInMethods, ThatChangeEntries) {
  const Scalar seven = scalar_of(GrB_INT8, 7);
  const Scalar none = scalar_of(GrB_INT8);

  expect_change([](GrB_Matrix A) { return GrB_Matrix_setElement_INT32(A, 7, 1, 2); },
                {{0, 1, 1}, {0, 2, 2}, {1, 2, 7}, {2, 0, 3}});
  expect_change([&](GrB_Matrix A) { return GrB_Matrix_setElement_Scalar(A, seven, 0, 1); },
                {{0, 1, 7}, {0, 2, 2}, {2, 0, 3}});
  expect_change([&](GrB_Matrix A) { return GrB_Matrix_setElement_Scalar(A, none, 0, 1); },
                {{0, 2, 2}, {2, 0, 3}});
  expect_change([](GrB_Matrix A) { return GrB_Matrix_removeElement(A, 0, 2); },
                {{0, 1, 1}, {2, 0, 3}});
  expect_change(GrB_Matrix_clear, {});
}

TEST_P(OutOfMemoryInMethods, ThatChangeTheShapeOrTheStorage) {
  expect_change([](GrB_Matrix A) { return GrB_Matrix_resize(A, 5, 2); }, {{0, 1, 1}, {2, 0, 3}});
  expect_change([](GrB_Matrix A) { return GrB_Matrix_resize(A, 40, 30); }, start);
  expect_change([](GrB_Matrix A) { return GxB_Matrix_Option_set(A, GxB_FORMAT, GxB_BY_COL); },
                start);
  for (const int sparsity : {GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP}) {
    expect_change(
        [&](GrB_Matrix A) { return GrB_Matrix_set_INT32(A, sparsity, GxB_SPARSITY_CONTROL); },
        start);
  }
}

TEST_P(OutOfMemoryInMethods, ThatRead) {
  on_each_subject([](Shortage& shortage, GrB_Matrix A) {
    const Scalar s = scalar_of(GrB_INT32, 50);
    double x = 0;
    shortage.survive([&] { return GrB_Matrix_extractElement_Scalar(s, A, 2, 0); });
    shortage.survive([&] { return GrB_Scalar_extractElement_FP64(&x, s); });
    EXPECT_EQ(x, 3);

    Index count = 0;
    float values[3] = {};
    shortage.survive([&] { return GrB_Matrix_nvals(&count, A); });
    shortage.survive(
        [&] { return GrB_Matrix_extractTuples_FP32(nullptr, nullptr, values, &count, A); });
    EXPECT_EQ(values[0] + values[1] + values[2], 6);

    shortage.survive([&] {
      return GrB_Matrix_reduce_FP64(&x, GrB_PLUS_FP64, GrB_PLUS_MONOID_INT8, A, nullptr);
    });
    EXPECT_EQ(x, 9);
    EXPECT_TRUE(has(A, start));
  });
}

TEST_P(OutOfMemoryInMethods, ThatCopy) {
  expect_new(GrB_Matrix_dup);

  for (const Storage storage : each_storage()) {
    if (storage.by_column) continue;

    fail_each_allocation(heap::Refusal::for_good, [&](Shortage& shortage) {
      const Vector v = vector_of(GrB_FP64, 3, {{2, 5}, {0, 4}}, storage);
      Vector copy;
      Matrix D;
      shortage.survive([&] { return GrB_Matrix_diag(D.place(), v, -1); });
      shortage.survive([&] { return GrB_Vector_dup(copy.place(), v); });
      shortage.survive([&] { return GrB_Vector_resize(copy, 2); });

      EXPECT_TRUE(has(D, {{1, 0, 4}, {3, 2, 5}}));
      EXPECT_TRUE(has(copy, {{0, 4}}));
      EXPECT_TRUE(has(v, {{0, 4}, {2, 5}}));
    });
  }
}

TEST_P(OutOfMemoryInMethods, ThatBuild) {
  const Index rows[] = {2, 0, 0, 2};
  const Index columns[] = {0, 2, 1, 0};
  const float values[] = {5, 2, 1, 2};
  const Scalar four = scalar_of(GrB_INT8, 4);

  for (const Look& look : each_look()) {
    SCOPED_TRACE(name_of(look));
    const Index n = length_of('n', look.scale);

    fail_each_allocation(heap::Refusal::for_good, [&](Shortage& shortage) {
      const Matrix A = matrix_of(GrB_FP64, n, n, {}, look.storage);
      const Vector v = vector_of(GrB_FP64, n, {}, look.storage);
      shortage.survive(
          [&] { return GrB_Matrix_build_FP32(A, rows, columns, values, 4, GrB_MINUS_INT32); });
      shortage.survive([&] { return GxB_Vector_build_Scalar(v, rows, four, 4); });
      EXPECT_TRUE(has(A, start));
      EXPECT_TRUE(has(v, {{0, 4}, {2, 4}}));
    });
  }
}

TEST_P(OutOfMemoryInMethods, ThatMakeObjects) {
  fail_each_allocation([](Shortage& shortage) {
    UserType type;
    UnaryOp unary;
    BinaryOp binary;
    IndexUnaryOp indexed;
    Monoid monoid;
    Semiring semiring;
    Descriptor desc;
    Scalar s;
    Vector v;
    Matrix A;
    Matrix graph;

    shortage.survive([&] { return GrB_Type_new(type.place(), 24); });
    shortage.survive([&] {
      return GrB_UnaryOp_new(
          unary.place(), [](auto...) {}, type, type);
    });
    shortage.survive([&] {
      return GrB_BinaryOp_new(
          binary.place(), [](auto...) {}, type, type, type);
    });
    shortage.survive([&] {
      return GrB_IndexUnaryOp_new(
          indexed.place(), [](auto...) {}, type, type, type);
    });
    shortage.survive([&] { return GrB_Monoid_new_INT8(monoid.place(), GrB_MAX_INT8, -128); });
    shortage.survive([&] { return GrB_Semiring_new(semiring.place(), monoid, GrB_DIV_INT8); });
    shortage.survive([&] { return GrB_Descriptor_new(desc.place()); });
    shortage.survive([&] { return GrB_Scalar_new(s.place(), type); });
    shortage.survive([&] { return GrB_Vector_new(v.place(), type, 3); });
    shortage.survive([&] { return GrB_Matrix_new(A.place(), type, 3, 3); });
    shortage.survive([&] { return tessera_generate(graph.place(), "mesh:2", 1); });
    EXPECT_EQ(count_of(graph), 24U * 23U);
  });
}

TEST_P(OutOfMemoryInMethods, ThatNameAnObjectOrGiveAPropertyInAScalar) {
  fail_each_allocation([](Shortage& shortage) {
    const Matrix A = matrix_of(GrB_INT8, 2, 2);
    const Scalar s = scalar_of(GrB_INT32);
    char first[] = "first";
    char second[] = "second";
    const auto name = [](GrB_Matrix named) {
      char text[16] = {};
      must(GrB_Matrix_get_String(named, text, GrB_NAME));
      return std::string(text);
    };

    Matrix copy;
    shortage.survive([&] { return GrB_Matrix_set_String(A, first, GrB_NAME); });
    shortage.survive([&] { return GrB_Matrix_set_String(A, second, GrB_NAME); },
                     [&] { EXPECT_EQ(name(A), first); });
    shortage.survive([&] { return GrB_Matrix_dup(copy.place(), A); });
    EXPECT_EQ(name(copy), second);

    // It can be set only once, and a failure must not count.
    UserType type;
    must(GrB_Type_new(type.place(), 3));
    shortage.survive([&] { return GrB_Type_set_String(type, first, GrB_NAME); });

    Index size = 0;
    shortage.survive([&] { return GrB_Type_get_Scalar(type, s, GrB_SIZE); });
    must(GrB_Scalar_extractElement_UINT64(&size, s));
    EXPECT_EQ(size, 3U);
  });
}

// A value this large needs an allocation wherever it is held.
struct Wide {
  std::array<int64_t, 40> numbers;
};

void add_wide(void* z, const void* x, const void* y) {
  Wide sum = *static_cast<const Wide*>(x);
  sum.numbers.back() += static_cast<const Wide*>(y)->numbers.back();
  *static_cast<Wide*>(z) = sum;
}

TEST_P(OutOfMemoryInMethods, OnALargeUserType) {
  UserType type;
  BinaryOp plus;
  must(GrB_Type_new(type.place(), sizeof(Wide)));
  must(GrB_BinaryOp_new(plus.place(), add_wide, type, type, type));

  fail_each_allocation([&](Shortage& shortage) {
    const Vector v = vector_of(type, 3);
    Monoid monoid;
    Wide x = {};
    shortage.survive([&] { return GrB_Monoid_new_UDT(monoid.place(), plus, &x); });

    x.numbers.back() = 5;
    shortage.survive([&] { return GrB_Vector_setElement_UDT(v, &x, 1); });
    shortage.survive(
        [&] { return GrB_Vector_assign_UDT(v, nullptr, plus, &x, GrB_ALL, 3, nullptr); });
    shortage.survive([&] { return GrB_Vector_reduce_UDT(&x, plus, monoid, v, nullptr); });
    EXPECT_EQ(x.numbers.back(), 25);
  });
}

}  // namespace
}  // namespace support::plain
