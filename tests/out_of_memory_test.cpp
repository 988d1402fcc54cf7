// Any allocation may fail: the call says so, nothing is lost or leaked, and a retry succeeds.

#include <atomic>
#include <cstdlib>
#include <functional>

#include "support/masked_product.hpp"

namespace support {
namespace {

// The allocator given to GxB_init. When armed, it fails from a chosen request on.
namespace heap {

constexpr int64_t unlimited = INT64_MAX;

std::atomic<int64_t> live_blocks;
std::atomic<int64_t> requests_left = unlimited;

void* allocate(size_t bytes) {
  if (--requests_left < 0) return nullptr;
  ++live_blocks;
  return std::malloc(bytes);
}

void* reallocate(void* block, size_t bytes) {
  if (block == nullptr) return allocate(bytes);
  return --requests_left < 0 ? nullptr : std::realloc(block, bytes);
}

void release(void* block) {
  if (block != nullptr) --live_blocks;
  std::free(block);
}

}  // namespace heap

constexpr Index n = 14;
const model::Semiring plus_times(Op::plus, Op::times, Type::fp64);
const model::BinaryOp minus(Op::minus, Type::int32);

struct Operands {
  Matrix C;
  Matrix A;
  Matrix B;
};

class OutOfMemory : public testing::TestWithParam<std::string> {
 protected:
  using Call = std::function<GrB_Info(Operands&)>;

  void SetUp() override {
    const GrB_Mode mode = GetParam().starts_with("blocking") ? GrB_BLOCKING : GrB_NONBLOCKING;
    heap::live_blocks = 0;
    must(GxB_init(mode, heap::allocate, nullptr, heap::reallocate, heap::release));
    force({{"defer", "always"}, {"fuse", "always"}});
    if (GetParam().ends_with("threads")) force({{"parallel", "always"}, {"threads", "3"}});
  }

  void TearDown() override {
    heap::requests_left = heap::unlimited;
    must(GrB_finalize());
    EXPECT_EQ(heap::live_blocks, 0);
  }

  // A has an update that is not yet merged, and B is held the other way round.
  Operands fresh_operands() const {
    auto unfinished = a;
    const model::Entry last = a.entries().back();
    unfinished.remove(last.i, last.j);

    Operands x = {make_matrix(c, layout), make_matrix(unfinished, layout),
                  make_matrix(b, {true, layout.stride})};
    set_element(x.A, last.value, {last.i * layout.stride, last.j * layout.stride});
    return x;
  }

  // Lets the call, and the wait after it, make 0, 1, 2, ... requests until they need no more.
  void fail_each_allocation(const Call& call, const model::Matrix& expected) const {
    for (int64_t allowed = 0; !HasFailure(); ++allowed) {
      SCOPED_TRACE("after " + std::to_string(allowed) + " allocations");
      ASSERT_LT(allowed, 2000);
      Operands x = fresh_operands();

      heap::requests_left = allowed;
      const GrB_Info called = call(x);
      const GrB_Info waited =
          called == GrB_SUCCESS ? GrB_Matrix_wait(x.C, GrB_MATERIALIZE) : called;
      const bool refused = heap::requests_left.exchange(heap::unlimited) < 0;

      if (waited != GrB_SUCCESS) {
        ASSERT_EQ(waited, GrB_OUT_OF_MEMORY) << tessera_last_error();
        EXPECT_TRUE(contains(tessera_last_error(), "memory"));
      }
      if (called != GrB_SUCCESS) {
        EXPECT_TRUE(holds(x.C, c, layout));
        must(call(x));
      }
      EXPECT_TRUE(holds(x.C, expected, layout));
      EXPECT_TRUE(holds(x.A, a, layout));
      EXPECT_TRUE(holds(x.B, b, layout));

      if (!refused) {
        EXPECT_GT(allowed, 0) << "the call never used the allocator";
        return;
      }
    }
  }

  static GrB_Info masked_mxm(Operands& x) {
    return GrB_mxm(x.C, x.A, nullptr, handle_of(plus_times), x.A, x.B, GrB_DESC_RS);
  }

  Random random{1};
  Layout layout;
  const model::Matrix a = random.graph(Type::fp64, n, 5, 12);
  const model::Matrix b = random.matrix(Type::fp32, n, n, 0.3);
  model::Matrix c = random.matrix(Type::fp64, n, n, 0.3);
  const model::Matrix ab = product(plus_times, a, b);
};

RUN_IN_EACH_MODE(OutOfMemory);

TEST_P(OutOfMemory, InEachVariantOfTheMaskedProduct) {
  for (const Settings& settings : combinations({each_form,
                                                {"iteration", {"hybrid", "longer"}},
                                                each_accumulator,
                                                {"output", {"aligned", "listed"}}})) {
    SCOPED_TRACE(describe(settings));
    force(settings);
    fail_each_allocation(masked_mxm, masked(ab, a));
  }
}

TEST_P(OutOfMemory, InASymmetricProduct) {
  force({{"form", "dot"}, {"iteration", "longer"}, {"symmetry", "always"}});
  fail_each_allocation(
      [](Operands& x) {
        return GrB_mxm(x.C, x.A, nullptr, handle_of(plus_times), x.A, x.A, GrB_DESC_RS);
      },
      masked(product(plus_times, a, a), a));
  EXPECT_GT(counter("symmetric_products"), 0U);
}

TEST_P(OutOfMemory, InAProductWithAComplementedMaskAndAnAccumulator) {
  for (const Index stride : {Index{1}, huge_stride}) {
    layout.stride = stride;
    fail_each_allocation(
        [](Operands& x) {
          return GrB_mxm(x.C, x.B, handle_of(minus), handle_of(plus_times), x.A, x.C, GrB_DESC_CT0);
        },
        written(c, {.mask = b, .complement = true, .accum = minus},
                product(plus_times, transpose(a), c)));
  }
}

TEST_P(OutOfMemory, InTheReductionOfAProduct) {
  double sum = 0;
  fail_each_allocation(
      [&](Operands& x) {
        Operands temporary;
        GrB_Info info = GrB_Matrix_new(temporary.C.place(), GrB_FP64, n, n);
        if (info != GrB_SUCCESS) return info;
        info = GrB_mxm(temporary.C, x.A, nullptr, handle_of(plus_times), x.A, x.B, GrB_DESC_S);
        if (info != GrB_SUCCESS) return info;

        sum = 0;
        info = GrB_Matrix_reduce_FP64(&sum, nullptr, GrB_PLUS_MONOID_FP64, temporary.C, nullptr);
        const auto expected = reduce(plus_times.add, masked(ab, a));
        EXPECT_EQ(sum, info == GrB_SUCCESS ? expected.number.real() : 0);
        return info;
      },
      c);
}

TEST_P(OutOfMemory, InEwiseSelectAndTranspose) {
  fail_each_allocation(
      [](Operands& x) {
        return GrB_Matrix_eWiseAdd_BinaryOp(x.C, x.B, nullptr, handle_of(minus), x.A, x.B, nullptr);
      },
      written(c, {.mask = b}, ewise_add(minus, a, b)));
  fail_each_allocation(
      [](Operands& x) {
        return GrB_Matrix_eWiseMult_BinaryOp(x.C, nullptr, nullptr, handle_of(minus), x.C, x.A,
                                             nullptr);
      },
      written(c, {}, ewise_mult(minus, c, a)));
  fail_each_allocation(
      [](Operands& x) {
        return GrB_Matrix_select_INT64(x.C, nullptr, nullptr, GrB_TRIL, x.A, 0, GrB_DESC_T0);
      },
      select({model::IndexOp::tril, Type::int64}, transpose(a), whole(Type::int64, 0)));
  fail_each_allocation(
      [](Operands& x) { return GrB_transpose(x.C, nullptr, handle_of(minus), x.A, nullptr); },
      written(c, {.accum = minus}, transpose(a)));
}

TEST_P(OutOfMemory, InUpdatesCopiesAndChangesOfOrientation) {
  const model::Entry old = c.entries().front();
  auto without = c;
  without.remove(old.i, old.j);
  fail_each_allocation([&](Operands& x) { return GrB_Matrix_removeElement(x.C, old.i, old.j); },
                       without);

  const auto with = std::exchange(c, without);
  fail_each_allocation(
      [&](Operands& x) {
        return GrB_Matrix_setElement_FP64(x.C, old.value.number.real(), old.i, old.j);
      },
      with);

  fail_each_allocation(
      [](Operands& x) {
        Matrix copy;
        const GrB_Info info = GrB_Matrix_dup(copy.place(), x.A);
        if (info == GrB_SUCCESS) x.C = std::move(copy);
        return info;
      },
      a);
  fail_each_allocation(
      [](Operands& x) { return GxB_Matrix_Option_set(x.C, GxB_FORMAT, GxB_BY_COL); }, c);
}

TEST_P(OutOfMemory, InBuild) {
  model::Entries tuples = b.entries();
  for (const auto& [i, j, x] : a.entries()) tuples.push_back({j, i, x});

  c = model::Matrix(Type::fp64, n, n);
  fail_each_allocation([&](Operands& x) { return build(x.C, Type::fp64, tuples, GrB_PLUS_FP64); },
                       model::build(n, n, tuples, plus_times.add));
}

TEST_P(OutOfMemory, InMakingObjects) {
  fail_each_allocation(
      [](Operands& /*x*/) {
        UserType type;
        Monoid monoid;
        Semiring semiring;
        Descriptor desc;
        Matrix graph;
        GrB_Info info = GrB_Type_new(type.place(), 24);
        if (info == GrB_SUCCESS) info = GrB_Monoid_new_INT8(monoid.place(), GrB_MAX_INT8, -128);
        if (info == GrB_SUCCESS) info = GrB_Semiring_new(semiring.place(), monoid, GrB_DIV_INT8);
        if (info == GrB_SUCCESS) info = GrB_Descriptor_new(desc.place());
        if (info == GrB_SUCCESS) info = tessera_generate(graph.place(), "rmat:4", 1);
        return info;
      },
      c);
}

}  // namespace
}  // namespace support
