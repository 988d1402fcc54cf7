// Users' types of several sizes and alignments, in every family, called and compiled.

#include <cstring>
#include <map>

#include "support/files.hpp"
#include "support/properties.hpp"
#include "support/random.hpp"

namespace support {
namespace {

using UnaryOp = Owned<GrB_UnaryOp, GrB_UnaryOp_free>;

// N numbers, which are added each to each. The multiply does not commute.
template <class Number, size_t count, size_t alignment = alignof(Number)>
struct alignas(alignment) Numbers {
  Number at[count];

  static void add(Numbers* z, const Numbers* x, const Numbers* y) {
    EXPECT_TRUE(z != x && z != y);
    for (size_t k = 0; k < count; ++k) z->at[k] = x->at[k] + y->at[k];
  }

  static void multiply(Numbers* z, const Numbers* x, const Numbers* y) {
    Numbers t;
    for (size_t k = 0; k < count; ++k) t.at[k] = 3 * x->at[k] + y->at[(k + 1) % count];
    *z = t;
  }

  static void mix(Numbers* z, const Numbers* x) { multiply(z, x, x); }

  static void is_kept(bool* z, const Numbers* x, Index i, Index j, const Numbers* y) {
    *z = (static_cast<Index>(x->at[0]) + static_cast<Index>(y->at[0]) + 2 * i + j) % 3 == 0;
  }

  static std::string type_text() {
    const std::string number = std::is_floating_point_v<Number>
                                   ? "double"
                                   : "uint" + std::to_string(8 * sizeof(Number)) + "_t";
    return "typedef struct { _Alignas(" + std::to_string(alignment) + ") " + number + " at[" +
           std::to_string(count) + "]; } numbers; enum { N = " + std::to_string(count) + " };";
  }
};

// The names are some that the library's own loops could have had.
constexpr const char* add_text =
    "void first(numbers* z, const numbers* x, const numbers* y) {"
    "  for (int k = 0; k < N; ++k) z->at[k] = x->at[k] + y->at[k]; }";
constexpr const char* multiply_text =
    "void scatter(numbers* z, const numbers* x, const numbers* y) { numbers t;"
    "  for (int k = 0; k < N; ++k) t.at[k] = 3 * x->at[k] + y->at[(k + 1) % N]; *z = t; }";
constexpr const char* mix_text =
    "void size(numbers* z, const numbers* x) { numbers t;"
    "  for (int k = 0; k < N; ++k) t.at[k] = 3 * x->at[k] + x->at[(k + 1) % N]; *z = t; }";
constexpr const char* is_kept_text =
    "void block(bool* z, const numbers* x, GrB_Index i, GrB_Index j, const numbers* y) {"
    "  *z = ((GrB_Index)x->at[0] + (GrB_Index)y->at[0] + 2 * i + j) % 3 == 0; }";

// The plain reference: each entry's bytes, by its place.
using Grid = std::map<std::pair<Index, Index>, std::string>;

template <class T>
class Algebra {
 public:
  Algebra() {
    const auto binary = [](auto* f) { return reinterpret_cast<GxB_binary_function>(f); };
    must(GxB_Type_new(type.place(), sizeof(T), "numbers", T::type_text().c_str()));
    must(GxB_BinaryOp_new(add.place(), binary(T::add), type, type, type, "first", add_text));
    must(GxB_BinaryOp_new(multiply.place(), binary(T::multiply), type, type, type, "scatter",
                          multiply_text));
    must(GxB_UnaryOp_new(mix.place(), reinterpret_cast<GxB_unary_function>(T::mix), type, type,
                         "size", mix_text));
    must(GxB_IndexUnaryOp_new(is_kept.place(),
                              reinterpret_cast<GxB_index_unary_function>(T::is_kept), GrB_BOOL,
                              type, type, "block", is_kept_text));

    T zero{};
    must(GrB_Monoid_new_UDT(monoid.place(), add, &zero));
    must(GrB_Semiring_new(semiring.place(), monoid, multiply));
  }

  static std::string bytes_of(const T& value) {
    return {reinterpret_cast<const char*>(&value), sizeof value};
  }

  static T value_of(const std::string& bytes) {
    T value;
    std::memcpy(&value, bytes.data(), sizeof value);
    return value;
  }

  static std::string apply(void (*f)(T*, const T*, const T*), const std::string& x,
                           const std::string& y) {
    const T operands[] = {value_of(x), value_of(y)};
    T z;
    f(&z, &operands[0], &operands[1]);
    return bytes_of(z);
  }

  static void add_to(Grid& sums, Grid::key_type place, const std::string& term) {
    const auto [sum, is_new] = sums.emplace(place, term);
    if (!is_new) sum->second = apply(T::add, sum->second, term);
  }

  static Grid product(const Grid& A, const Grid& B) {
    Grid C;
    for (const auto& [ik, a] : A) {
      for (auto b = B.lower_bound({ik.second, 0}); b != B.lower_bound({ik.second + 1, 0}); ++b)
        add_to(C, {ik.first, b->first.second}, apply(T::multiply, a, b->second));
    }
    return C;
  }

  // Doubles get values whose sums are rounded.
  static Grid random_grid(Random& random, Index nrows, Index ncols, double density) {
    Grid grid;
    for (Index place = 0; place < nrows * ncols; ++place) {
      T value;
      for (auto& number : value.at)
        number = static_cast<std::decay_t<decltype(number)>>(random.below(250)) / 7;
      if (random.chance(density)) grid[{place / ncols, place % ncols}] = bytes_of(value);
    }
    return grid;
  }

  Matrix matrix(const Grid& grid, Index nrows, Index ncols, int layouts = GxB_ANY_SPARSITY) const {
    Matrix A;
    must(GrB_Matrix_new(A.place(), type, nrows, ncols));
    must(GrB_Matrix_set_INT32(A, layouts, GxB_SPARSITY_CONTROL));
    for (const auto& [place, bytes] : grid) {
      T value = value_of(bytes);
      must(GrB_Matrix_setElement_UDT(A, &value, place.first, place.second));
    }
    must(GrB_Matrix_wait(A, GrB_MATERIALIZE));
    return A;
  }

  static Grid grid_of(GrB_Matrix A) {
    Index n = 0;
    must(GrB_Matrix_nvals(&n, A));
    std::vector<Index> rows(n + 1);
    std::vector<Index> columns(n + 1);
    std::vector<T> values(n + 1);
    must(GrB_Matrix_extractTuples_UDT(rows.data(), columns.data(), values.data(), &n, A));

    Grid grid;
    for (Index k = 0; k < n; ++k) grid[{rows[k], columns[k]}] = bytes_of(values[k]);
    return grid;
  }

  UserType type;
  BinaryOp add;
  BinaryOp multiply;
  UnaryOp mix;
  IndexUnaryOp is_kept;
  Monoid monoid;
  Semiring semiring;
};

constexpr Index n = 34;

struct Way {
  Settings settings;
  Index width;
  double density;
  bool is_masked = false;
  bool is_full = false;    // A is
  bool is_turned = false;  // A is held by column
};

const Way ways[] = {
    {{{"direction", "pull"}}, 1, 1},
    {{{"direction", "pull"}}, 1, 0.6, true},
    {{{"direction", "pull"}, {"index_bits", "64"}}, 1, 0.6},
    {{{"direction", "push"}, {"push", "dense"}}, 1, 0.6},
    {{{"direction", "push"}, {"push", "hash"}}, 1, 0.6, true},
    {{{"direction", "push"}, {"push", "sort"}}, 1, 0.6},
    {{{"method", "gustavson"}, {"row_accumulator", "dense"}}, n, 0.3},
    {{{"method", "gustavson"}, {"row_accumulator", "dense"}}, n, 0.3, true},
    {{{"method", "gustavson"}, {"row_accumulator", "hash"}}, n, 0.3},
    {{{"method", "gustavson"}, {"index_bits", "64"}}, n, 0.3},
    {{{"method", "gustavson"}, {"offset_bits", "64"}}, n, 0.3},
    {{{"method", "masked"}, {"form", "saxpy"}}, n, 0.3, true},
    {{{"method", "masked"}, {"form", "dot"}}, n, 0.3, true},
    {{{"method", "masked"}, {"form", "dot"}, {"index_bits", "64"}}, n, 0.3, true},
    {{{"method", "spmm"}}, 5, 1},
    {{{"method", "gemv"}}, 1, 1, false, true},
    {{{"method", "gemv"}}, 1, 0.6, true, true, true},
};

// What the library gave, and what it should have.
struct Results {
  std::vector<Grid> actual;
  std::vector<Grid> expected;
};

template <class T>
void run_products(const Algebra<T>& algebra, Results& results) {
  Random random(1);
  for (const Way& way : ways) {
    const Grid a = algebra.random_grid(random, n, n, way.is_full ? 1 : 0.3);
    const Grid b = algebra.random_grid(random, n, way.width, way.density);
    const Grid m = algebra.random_grid(random, n, way.width, 0.6);
    const Matrix M = way.is_masked ? algebra.matrix(m, n, way.width) : Matrix();
    const Matrix C = algebra.matrix({}, n, way.width);
    const Matrix A = algebra.matrix(a, n, n, way.is_full ? GxB_FULL : GxB_SPARSE);
    if (way.is_turned) must(GrB_Matrix_set_INT32(A, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));

    force(way.settings);
    must(GrB_mxm(C, M, nullptr, algebra.semiring, A, algebra.matrix(b, n, way.width), GrB_DESC_S));
    for (const auto& [setting, value] : way.settings) force({{setting, "auto"}});

    results.actual.push_back(algebra.grid_of(C));
    Grid& expected = results.expected.emplace_back(algebra.product(a, b));
    std::erase_if(expected,
                  [&](const auto& entry) { return way.is_masked && !m.contains(entry.first); });
  }
}

template <class T>
void run_the_rest(const Algebra<T>& algebra, int layouts, Results& results) {
  Random random(2);
  const Grid a = algebra.random_grid(random, n, n, 0.5);
  const Grid b = algebra.random_grid(random, n, n, 0.5);
  const Matrix A = algebra.matrix(a, n, n, layouts);
  const Matrix B = algebra.matrix(b, n, n, layouts);
  T scalar = algebra.value_of(a.begin()->second);

  Grid either = b;
  Grid both;
  Grid mixed;
  Grid kept;
  Grid sums[3];
  for (const auto& [place, x] : a) {
    either[place] =
        b.contains(place) ? both[place] = algebra.apply(T::multiply, x, b.at(place)) : x;
    mixed[place] = algebra.apply(T::multiply, x, x);
    algebra.add_to(sums[0], {place.first, 0}, x);
    algebra.add_to(sums[1], {place.second, 0}, x);
    algebra.add_to(sums[2], {0, 0}, x);

    bool is_kept = false;
    const T value = algebra.value_of(x);
    T::is_kept(&is_kept, &value, place.first, place.second, &scalar);
    if (is_kept) kept[place] = x;
  }

  const auto note = [&](const Grid& expected, Index nrows, Index ncols, const auto& call) {
    const Matrix C = algebra.matrix({}, nrows, ncols);
    must(call(GrB_Matrix{C}));
    results.actual.push_back(algebra.grid_of(C));
    results.expected.push_back(expected);
  };
  note(either, n, n, [&](auto C) {
    return GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, algebra.multiply, A, B, nullptr);
  });
  note(both, n, n, [&](auto C) {
    return GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, algebra.multiply, A, B, nullptr);
  });
  note(mixed, n, n,
       [&](auto C) { return GrB_Matrix_apply(C, nullptr, nullptr, algebra.mix, A, nullptr); });
  note(kept, n, n, [&](auto C) {
    return GrB_Matrix_select_UDT(C, nullptr, nullptr, algebra.is_kept, A, &scalar, nullptr);
  });
  for (const int k : {0, 1}) {
    note(sums[k], n, 1, [&](auto w) {
      return GrB_Matrix_reduce_Monoid(reinterpret_cast<GrB_Vector>(w), nullptr, nullptr,
                                      algebra.monoid, A, k == 0 ? nullptr : GrB_DESC_T0);
    });
  }
  note(sums[2], 1, 1, [&](auto s) {
    return GrB_Matrix_reduce_Monoid_Scalar(reinterpret_cast<GrB_Scalar>(s), nullptr, algebra.monoid,
                                           A, nullptr);
  });
}

template <class T>
Results run_all(const char* compile) {
  force({{"compile", compile}});
  const Algebra<T> algebra;
  Results results;
  run_products(algebra, results);
  for (const int layouts : {GxB_SPARSE, GxB_BITMAP}) run_the_rest(algebra, layouts, results);
  return results;
}

template <class T>
void expect_right(const char* compile) {
  const Results results = run_all<T>(compile);
  for (size_t k = 0; k < results.actual.size(); ++k)
    EXPECT_TRUE(results.actual[k] == results.expected[k]) << sizeof(T) << " bytes, operation " << k;
}

class UserTypes : public Library {
 protected:
  void SetUp() override {
    Library::SetUp();
    must(Fields(GrB_GLOBAL).set(GxB_JIT_CACHE_PATH, scratch_.path("")));
  }

 private:
  Scratch scratch_;
};

TEST_F(UserTypes, OfEachSizeAreRightWhenTheirFunctionsAreCalled) {
  for (const char* parallel : {"never", "always"}) {
    force({{"parallel", parallel}});
    expect_right<Numbers<uint8_t, 1>>("never");
    expect_right<Numbers<uint8_t, 3>>("never");
    expect_right<Numbers<uint16_t, 3>>("never");
    expect_right<Numbers<uint32_t, 3>>("never");
    expect_right<Numbers<uint64_t, 2, 16>>("never");
    expect_right<Numbers<uint8_t, 33>>("never");
    expect_right<Numbers<uint64_t, 9>>("never");
    expect_right<Numbers<uint64_t, 40, 16>>("never");
  }
  EXPECT_EQ(counter("compiled_runs"), 0);
  EXPECT_GT(counter("dense_products"), 0);
}

TEST_F(UserTypes, OfEachSizeAreRightWhenCompiled) {
  expect_right<Numbers<uint8_t, 3>>("always");
  const uint64_t for_one_type = counter("kernels_compiled");
  EXPECT_GE(for_one_type, 5);

  expect_right<Numbers<uint32_t, 8, 16>>("always");
  expect_right<Numbers<uint64_t, 17>>("always");
  EXPECT_EQ(counter("kernels_compiled"), 3 * for_one_type);
}

TEST_F(UserTypes, RoundedSumsHaveTheSameBitsCalledAndCompiled) {
  using T = Numbers<double, 2>;
  const Results called = run_all<T>("never");
  const Results compiled = run_all<T>("always");
  EXPECT_TRUE(called.actual == compiled.actual);
  EXPECT_GE(counter("compiled_runs"), called.actual.size());
}

uint64_t additions = 0;

void counted_min(void* z, const void* x, const void* y) {
  ++additions;
  *static_cast<int64_t*>(z) =
      std::min(*static_cast<const int64_t*>(x), *static_cast<const int64_t*>(y));
}

TEST_F(UserTypes, ASumStopsAtItsMonoidsTerminalValue) {
  constexpr Index length = 200;
  BinaryOp min;
  Monoid monoid;
  Semiring semiring;
  must(GrB_BinaryOp_new(min.place(), counted_min, GrB_INT64, GrB_INT64, GrB_INT64));
  must(GxB_Monoid_terminal_new_INT64(monoid.place(), min, INT64_MAX, 0));
  must(GrB_Semiring_new(semiring.place(), monoid, GrB_TIMES_INT64));

  // Only the third term is 0.
  model::Matrix a(Type::int64, 1, length);
  model::Matrix ones(Type::int64, length, 1);
  for (Index k = 0; k < length; ++k) {
    a.set(0, k, whole(Type::int64, k == 2 ? 0 : 5 + static_cast<int64_t>(k)));
    ones.set(k, 0, whole(Type::int64, 1));
  }
  const Matrix A = make_matrix(a);
  must(GrB_Matrix_set_INT32(A, GxB_SPARSE, GxB_SPARSITY_CONTROL));
  const Vector w = empty_vector(Type::int64, 1);

  const auto expect_stops = [&](GrB_Info info) {
    must(info);
    int64_t sum = -1;
    must(GrB_Vector_extractElement_INT64(&sum, w, 0));
    EXPECT_EQ(sum, 0);
    EXPECT_EQ(std::exchange(additions, 0), 2);
  };
  expect_stops(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, monoid, A, nullptr));

  int64_t total = -1;
  must(GrB_Matrix_reduce_INT64(&total, nullptr, monoid, A, nullptr));
  expect_stops(GrB_Vector_setElement_INT64(w, total, 0));

  monoid.reset();
  force({{"method", "spmv"}, {"direction", "pull"}});
  expect_stops(GrB_mxv(w, nullptr, nullptr, semiring, A, make_vector(ones), nullptr));
}

}  // namespace
}  // namespace support
