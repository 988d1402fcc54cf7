// Containers, loading and unloading vectors, and arrays that are only borrowed.

#include <algorithm>
#include <cstring>

#include "support/exchange.hpp"
#include "support/heap.hpp"
#include "support/packed.hpp"
#include "support/plain.hpp"
#include "support/refusals.hpp"

namespace support {
namespace {

class Containers : public MeteredInEachMode {
 protected:
  static Container container() {
    Container made;
    must(GxB_Container_new(made.place()));
    return made;
  }

  template <class T>
  static void lend(GrB_Vector v, std::vector<T>& items, GrB_Type type) {
    void* array = items.data();
    must(GxB_Vector_load(v, &array, type, items.size(), items.size() * sizeof(T), GxB_IS_READONLY,
                         nullptr));
    EXPECT_EQ(array, items.data());
  }

  static Index length_of(GrB_Vector v) {
    Index length = 0;
    must(GrB_Vector_size(&length, v));
    return length;
  }
};
RUN_IN_EACH_MODE(Containers);

TEST_P(Containers, EveryStoredFormGoesThroughUnchanged) {
  Random random(1);
  const Container c = container();
  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& a) {
    const Matrix twin = random.chance(0.5) ? dup(A) : Matrix();
    const auto form = [](GrB_Matrix X) {
      return std::tuple(property(X, GxB_SPARSITY_STATUS), property(X, GxB_FORMAT),
                        property(X, GxB_ISO) != 0);
    };
    const auto before = form(A);

    must(GxB_unload_Matrix_into_Container(A, c, nullptr));
    EXPECT_EQ(std::tuple(c->format, c->orientation, c->iso), before);
    EXPECT_EQ(std::tuple(c->nrows, c->ncols, c->nvals),
              std::tuple(a.nrows(), a.ncols(), a.nvals()));
    EXPECT_EQ(nvals(A), 0);

    const Matrix B = empty_matrix(Type::fc32, 1, 2);
    must(GxB_load_Matrix_from_Container(B, c, nullptr));
    EXPECT_EQ(form(B), before);
    EXPECT_TRUE(holds(B, a));
    EXPECT_EQ(length_of(c->x) + length_of(c->p) + length_of(c->i), 0);
    EXPECT_TRUE(GrB_Matrix{twin} == nullptr || holds(twin, a));
  });
}

TEST_P(Containers, ARoundTripCopiesNothingAndLeavesTheArraysFitForProducts) {
  const Container c = container();
  const Matrix A = plain::band(20000, 5);
  const Vector v = plain::ramp(20000);
  plain::finish(A);
  plain::finish(v);

  const heap::Meter meter;
  must(GxB_unload_Matrix_into_Container(A, c, nullptr));
  EXPECT_EQ(plain::element_of(c->p, 3), 15);
  must(GxB_load_Matrix_from_Container(A, c, nullptr));
  must(GxB_unload_Vector_into_Container(v, c, nullptr));
  EXPECT_EQ(length_of(v), 0);
  must(GxB_load_Vector_from_Container(v, c, nullptr));
  EXPECT_LT(meter.allocated(), 40000);

  must(GrB_vxm(v, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64,
               plain::vector_of(GrB_FP64, 20000, {{7, 1}}), A, nullptr));
  EXPECT_EQ(plain::total_of(v), 15);
  EXPECT_LT(meter.held(), 100000);
}

// A client may keep a container's bytes in a file, and read them into memory of its own.
TEST_P(Containers, OneIsPlainBytesWhoseHandlesMayBeNull) {
  Container c;
  *c.place() = static_cast<GxB_Container>(std::memset(client_malloc(608), 0, 608));
  const Matrix A = plain::path(40);
  must(GxB_unload_Matrix_into_Container(A, c, nullptr));

  must(GrB_Vector_free(&c->b));
  must(GrB_Vector_free(&c->h));
  must(GrB_Matrix_new(&c->Y, GrB_UINT64, 4, 4));
  must(GxB_load_Matrix_from_Container(A, c, nullptr));
  EXPECT_EQ(plain::tuples_of(A), plain::tuples_of(plain::path(40)));
  EXPECT_EQ(c->Y, nullptr);
}

TEST_P(Containers, InconsistentContentIsRefusedAndStaysThere) {
  const Container c = container();
  const Matrix A = plain::path(40);
  must(GxB_unload_Matrix_into_Container(A, c, nullptr));

  const auto expect_refusal_with = [&](auto& field, auto value, const char* cause) {
    const auto kept = std::exchange(field, value);
    expect_refusal(GrB_INVALID_VALUE, GxB_load_Matrix_from_Container(A, c, nullptr), {cause});
    field = kept;
  };
  const Vector reals = plain::ramp(41);
  expect_refusal_with(c->nrows, 41, "array p");
  expect_refusal_with(c->format, 3, "format 3");
  expect_refusal_with(c->p, GrB_Vector{reals}, "GrB_FP64");
  expect_refusal_with(c->i, c->p, "another");
  expect_refusal(GrB_INVALID_VALUE, GxB_load_Vector_from_Container(reals, c, nullptr),
                 {"one column"});

  must(GxB_load_Matrix_from_Container(A, c, nullptr));
  EXPECT_EQ(nvals(A), 39);
}

TEST_P(Containers, AVectorTakesAnArrayAndGivesItBack) {
  const Vector v = plain::vector_of(GrB_BOOL, 9, {{1, 1}});
  void* x = nullptr;
  GrB_Type type = nullptr;
  uint64_t n = 0;
  uint64_t bytes = 0;
  int handling = -1;
  const auto unload = [&] {
    return GxB_Vector_unload(v, &x, &type, &n, &bytes, &handling, nullptr);
  };
  expect_refusal(GrB_INVALID_OBJECT, unload(), {"all of its 9"});

  void* const given = x = client_copy<float>({4, 5, 6});
  expect_refusal(GrB_INVALID_VALUE, GxB_Vector_load(v, &x, GrB_FP32, 4, 12, GrB_DEFAULT, nullptr),
                 {"needs 4"});
  must(GxB_Vector_load(v, &x, GrB_FP32, 2, 12, GrB_DEFAULT, nullptr));
  EXPECT_EQ(x, nullptr);
  EXPECT_TRUE(plain::has(v, {{0, 4}, {1, 5}}));

  must(unload());
  EXPECT_EQ(std::tuple(x, type, n, bytes, handling),
            std::tuple(given, GrB_FP32, 2, 12, GrB_DEFAULT));
  EXPECT_EQ(length_of(v), 0);
  client_free(x);

  must(GrB_Vector_resize(v, 3));
  must(GrB_Vector_assign_FP32(v, nullptr, nullptr, 7, GrB_ALL, 3, nullptr));
  must(unload());
  EXPECT_EQ(static_cast<float*>(x)[2], 7);
  client_free(x);
}

TEST_P(Containers, NothingThatIsMadeFromBorrowedArraysRefersToThem) {
  auto p = std::make_unique<std::vector<int32_t>>(std::vector<int32_t>{0, 1, 3});
  std::vector<int64_t> i = {1, 0, 1};
  std::vector<double> x = {2, 3, 4};
  const plain::Tuples tuples = {{0, 1, 2}, {1, 0, 3}, {1, 1, 4}};

  const Container c = container();
  lend(c->p, *p, GrB_INT32);
  lend(c->i, i, GrB_INT64);
  lend(c->x, x, GrB_FP64);
  c->nrows = c->ncols = 2;
  c->format = GxB_SPARSE;

  Matrix A = plain::matrix_of(GrB_BOOL, 0, 0);
  must(GxB_load_Matrix_from_Container(A, c, nullptr));
  EXPECT_EQ(property(A, GxB_IS_READONLY), 1);
  EXPECT_EQ(property(A, GxB_OFFSET_INTEGER_BITS) + property(A, GxB_COLINDEX_INTEGER_BITS), 32 + 64);
  expect_refusal(GxB_OUTPUT_IS_READONLY, GrB_Matrix_setElement_FP64(A, 9, 0, 1), {"read-only"});
  expect_refusal(GxB_OUTPUT_IS_READONLY, GrB_transpose(A, nullptr, nullptr, A, nullptr),
                 {"read-only"});

  const Matrix copy = dup(A);
  const Matrix applied = plain::matrix_of(GrB_FP64, 2, 2, {}, {GxB_SPARSE});
  const Matrix square = plain::matrix_of(GrB_FP64, 2, 2, {}, {GxB_SPARSE});
  must(GrB_Matrix_apply(applied, nullptr, nullptr, GrB_IDENTITY_FP64, A, nullptr));
  must(GrB_mxm(square, A, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, GrB_DESC_S));

  must(GxB_unload_Matrix_into_Container(A, c, nullptr));
  EXPECT_EQ(property(plain::as_matrix(c->x), GxB_IS_READONLY), 1);
  must(GxB_load_Matrix_from_Container(A, c, nullptr));
  Packed arrays(GxB_SPARSE, false);
  must(arrays.unpack(A));
  EXPECT_NE(arrays.x, x.data());

  p.reset();
  std::ranges::fill(i, 0);
  std::ranges::fill(x, 0);
  EXPECT_TRUE(plain::has(copy, tuples));
  EXPECT_TRUE(plain::has(applied, tuples));
  EXPECT_TRUE(plain::has(square, {{0, 1, 8}, {1, 0, 12}, {1, 1, 22}}));
  EXPECT_EQ(property(copy, GxB_IS_READONLY), 0);
}

}  // namespace
}  // namespace support
