// Importing and exporting a matrix as three arrays.

#include "support/exchange.hpp"

#include <numeric>

#include "support/blob_maker.hpp"
#include "support/shortage.hpp"

namespace support {
namespace {

using Indices = std::vector<Index>;

constexpr GrB_Format formats[] = {GrB_CSR_FORMAT, GrB_CSC_FORMAT, GrB_COO_FORMAT};
constexpr Index largest = Index{1} << 60;

struct Arrays {
  Indices indptr;
  Indices indices;
  std::string values;

  bool operator==(const Arrays&) const = default;
};

struct TypedCalls {
  size_t value_size;
  GrB_Info (*import_from)(GrB_Matrix*, GrB_Type, Index, Index, const Arrays&, int format);
  GrB_Info (*export_to)(Arrays&, Index* lengths, int format, GrB_Matrix);
};

#define TYPED_CALLS(prefix, T, ctype)                                                              \
  {sizeof(ctype),                                                                                  \
   [](GrB_Matrix* A, GrB_Type type, Index nrows, Index ncols, const Arrays& x, int format) {       \
     return prefix##_Matrix_import_##T(A, type, nrows, ncols, x.indptr.data(), x.indices.data(),   \
                                       reinterpret_cast<const ctype*>(x.values.data()),            \
                                       x.indptr.size(), x.indices.size(),                          \
                                       x.values.size() / sizeof(ctype), format);                   \
   },                                                                                              \
   [](Arrays& x, Index* n, int format, GrB_Matrix A) {                                             \
     return prefix##_Matrix_export_##T(x.indptr.data(), x.indices.data(),                          \
                                       reinterpret_cast<ctype*>(x.values.data()), n, n + 1, n + 2, \
                                       format, A);                                                 \
   }},

const TypedCalls typed_calls[] = {GB_FOR_C_TYPES(TYPED_CALLS)};

const TypedCalls& calls(Type type) {
  return typed_calls[static_cast<int>(type)];
}

// The entries go in the order given, as far as the format allows.
Arrays arrays_of(model::Entries entries, Index lines, GrB_Format format) {
  Arrays arrays;
  if (format != GrB_COO_FORMAT) {
    if (format == GrB_CSC_FORMAT) {
      for (model::Entry& entry : entries) std::swap(entry.i, entry.j);
    }
    std::stable_sort(entries.begin(), entries.end(), [](auto& a, auto& b) { return a.i < b.i; });

    arrays.indptr.resize(lines + 1);
    for (const model::Entry& entry : entries) ++arrays.indptr[entry.i + 1];
    std::partial_sum(arrays.indptr.begin(), arrays.indptr.end(), arrays.indptr.begin());
  }

  for (const model::Entry& entry : entries) {
    if (format == GrB_COO_FORMAT) arrays.indptr.push_back(entry.i);
    arrays.indices.push_back(entry.j);
    arrays.values += c_bytes(entry.value);
  }
  return arrays;
}

Index line_count(const model::Matrix& a, GrB_Format format) {
  return format == GrB_CSC_FORMAT ? a.ncols() : a.nrows();
}

Arrays shuffled_arrays(const model::Matrix& a, GrB_Format format, Random& random) {
  model::Entries entries = a.entries();
  for (size_t k = 1; k < entries.size(); ++k) std::swap(entries[k], entries[random.below(k + 1)]);
  return arrays_of(entries, line_count(a, format), format);
}

// COO comes in the order in which the matrix is stored.
Arrays expected_export(const model::Matrix& a, GrB_Matrix A, GrB_Format format) {
  model::Entries entries = a.entries();
  if (property(A, GrB_STORAGE_ORIENTATION_HINT) == GrB_COLMAJOR) {
    std::stable_sort(entries.begin(), entries.end(), [](auto& x, auto& y) { return x.j < y.j; });
  }
  return arrays_of(entries, line_count(a, format), format);
}

GrB_Info export_as(Arrays& arrays, GrB_Matrix A, Type type, GrB_Format format) {
  Index n[3] = {};
  const GrB_Info info = GrB_Matrix_exportSize(n, n + 1, n + 2, format, A);
  if (info != GrB_SUCCESS) return info;

  arrays = {Indices(n[0], 99), Indices(n[1], 99), std::string(n[2] * calls(type).value_size, '?')};
  return calls(type).export_to(arrays, n, format, A);
}

Arrays exported(GrB_Matrix A, Type type, GrB_Format format) {
  Arrays arrays;
  must(export_as(arrays, A, type, format));
  return arrays;
}

// Of INT8 values.
GrB_Info try_import(Index nrows, Index ncols, const Arrays& arrays, int format) {
  Matrix A;
  const GrB_Info info =
      calls(Type::int8).import_from(A.place(), GrB_INT8, nrows, ncols, arrays, format);
  EXPECT_EQ(*A.place() != nullptr, info == GrB_SUCCESS);
  return info;
}

class Exchange : public MeteredInEachMode {};
RUN_IN_EACH_MODE(Exchange);

class ExchangeArguments : public Metered {};

TEST_P(Exchange, EveryStoredFormExportsInEveryFormat) {
  Random random(1);
  for_each_stored_form(random, [](GrB_Matrix A, const model::Matrix& a) {
    for (const GrB_Format format : formats) {
      EXPECT_TRUE(exported(A, a.type(), format) == expected_export(a, A, format)) << format;
    }
    EXPECT_TRUE(holds(A, a));
  });
}

TEST_P(Exchange, ArraysInAnyOrderImport) {
  Random random(2);
  for (int round = 0; round < 10 * model::type_count; ++round) {
    const auto type = Type(round % model::type_count);
    const Index nrows = random.below(40);
    const Index ncols = random.below(40);
    const auto a = random.matrix(type, nrows, ncols, random.one_of({0.002, 0.05, 0.5, 1.0}));

    for (const GrB_Format format : formats) {
      const Arrays arrays = shuffled_arrays(a, format, random);
      Matrix A;
      must(calls(type).import_from(A.place(), handle_of(type), nrows, ncols, arrays, format));
      EXPECT_TRUE(holds(A, a)) << format;
      EXPECT_TRUE(exported(A, type, format) == expected_export(a, A, format)) << format;
    }
  }
}

TEST_P(Exchange, OfTuplesAtOnePlaceTheLastIsKept) {
  Matrix A;
  const Arrays tuples = {{1, 0, 1, 0, 1}, {2, 0, 2, 0, 2}, "abcde"};
  must(calls(Type::int8).import_from(A.place(), GrB_INT8, 2, 3, tuples, GrB_COO_FORMAT));
  EXPECT_TRUE((exported(A, Type::int8, GrB_COO_FORMAT) == Arrays{{0, 1}, {0, 2}, "de"}));
}

TEST_P(Exchange, AnyAllocationMayFail) {
  Random random(4);
  for (const double density : {0.005, 0.1, 0.8}) {
    const auto a = random.matrix(Type::fp32, 33, 20, density);
    for (const GrB_Format format : formats) {
      const Arrays arrays = shuffled_arrays(a, format, random);
      fail_each_allocation([&](Shortage& shortage) {
        Matrix A;
        shortage.survive([&] {
          return calls(a.type()).import_from(A.place(), GrB_FP32, 33, 20, arrays, format);
        });

        for (const GrB_Format other : formats) {
          Arrays result;
          shortage.survive([&] { return export_as(result, A, a.type(), other); });
          EXPECT_TRUE(result == expected_export(a, A, other));
        }
      });
    }
  }
}

TEST_P(Exchange, BadLinesAreRefusedWithTheCause) {
  const struct {
    Arrays arrays;
    GrB_Info code;
    const char* cause;
  } cases[] = {
      {{{}, {}, ""}, GrB_INVALID_VALUE, "n_indptr is 0"},
      {{{0, 1, 2}, {0, 1}, "ab"}, GrB_INVALID_VALUE, "n_indptr is 3"},
      {{{1, 1, 2, 2}, {0, 1}, "ab"}, GrB_INVALID_VALUE, "indptr must start at 0"},
      {{{0, 2, 1, 2}, {0, 1}, "ab"}, GrB_INVALID_VALUE, "item 2 is 1 after 2"},
      {{{0, 1, 2, 3}, {0, 1}, "abc"}, GrB_INVALID_VALUE, "only 2 entries"},
      {{{0, 1, 2, 3}, {0, 1, 2}, "a"}, GrB_INVALID_VALUE, "only 1 entries"},
      {{{0, UINT64_MAX, 2, 2}, {0, 1}, "ab"}, GrB_INVALID_VALUE, "item 1 of indptr"},
      {{{0, 1, 2, 2}, {0, 3}, "ab"}, GrB_INVALID_OBJECT, "item 1 of indices is 3"},
      {{{0, 1, 2, 2}, {Index{1} << 32, 1}, "ab"}, GrB_INVALID_OBJECT, "item 0 of indices"},
      {{{0, 0, 2, 2}, {1, 1}, "ab"}, GrB_INVALID_VALUE, "line 1 has index 1 twice"},
      {{{0, 0, 0, 3}, {2, 0, 2}, "abc"}, GrB_INVALID_VALUE, "line 2 has index 2 twice"},
  };

  for (const auto& [arrays, code, cause] : cases) {
    EXPECT_TRUE(refused(try_import(3, 3, arrays, GrB_CSR_FORMAT), code, cause));
    EXPECT_TRUE(refused(try_import(3, 3, arrays, GrB_CSC_FORMAT), code, cause));
  }
}

TEST_P(Exchange, BadTuplesAreRefusedWithTheCause) {
  const auto as_tuples = [](const Arrays& x) { return try_import(2, 3, x, GrB_COO_FORMAT); };

  EXPECT_TRUE(refused(as_tuples({{0}, {0, 1}, "ab"}), GrB_INVALID_VALUE, "one length"));
  EXPECT_TRUE(refused(as_tuples({{0, 1}, {0, 1}, "a"}), GrB_INVALID_VALUE, "one length"));
  EXPECT_TRUE(refused(as_tuples({{0, 2}, {0, 1}, "ab"}), GrB_INDEX_OUT_OF_BOUNDS, "rows) is 2"));
  EXPECT_TRUE(refused(as_tuples({{0, 1}, {3, 1}, "ab"}), GrB_INDEX_OUT_OF_BOUNDS, "columns) is 3"));
}

TEST_F(ExchangeArguments, LinesMayComeInArraysLongerThanTheyNeed) {
  Matrix A;
  const Arrays roomy = {{0, 1, 2, 77}, {1, 0, 77}, "ab??"};
  must(calls(Type::int8).import_from(A.place(), GrB_INT8, 2, 2, roomy, GrB_CSR_FORMAT));

  Arrays result = {Indices(4, 77), Indices(3, 77), "????"};
  Indices lengths = {4, 3, 4};
  must(calls(Type::int8).export_to(result, lengths.data(), GrB_CSR_FORMAT, A));
  EXPECT_TRUE(result == roomy);
  EXPECT_EQ(lengths, (Indices{3, 2, 2}));
}

TEST_F(ExchangeArguments, CostFollowsTheArraysAndNotTheDimensions) {
  heap::refuse_above(20'000);
  const Arrays tuples = {{3, largest - 1}, {largest - 1, 0}, "ab"};
  const Arrays lines = {{0, 2, 2}, {5, largest - 1}, "ab"};

  Matrix A, B, C;
  must(
      calls(Type::int8).import_from(A.place(), GrB_INT8, largest, largest, tuples, GrB_COO_FORMAT));
  must(calls(Type::int8).import_from(B.place(), GrB_INT8, 2, largest, lines, GrB_CSR_FORMAT));
  must(calls(Type::int8).import_from(C.place(), GrB_INT8, largest, 2, lines, GrB_CSC_FORMAT));
  EXPECT_TRUE(exported(A, Type::int8, GrB_COO_FORMAT) == tuples);
  EXPECT_TRUE(exported(C, Type::int8, GrB_CSC_FORMAT) == lines);

  must(GrB_Matrix_set_INT32(B, GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  EXPECT_TRUE(exported(B, Type::int8, GrB_CSR_FORMAT) == lines);

  Index n[3] = {};
  must(GrB_Matrix_exportSize(n, n + 1, n + 2, GrB_CSR_FORMAT, A));
  EXPECT_EQ(n[0], largest + 1);
  EXPECT_TRUE(
      refused(try_import(largest, 2, lines, GrB_CSR_FORMAT), GrB_INVALID_VALUE, "n_indptr"));
  heap::relent();
}

TEST_F(ExchangeArguments, DimensionsMayBeZero) {
  for (const auto& [nrows, ncols] : {std::pair<Index, Index>{0, 0}, {0, 3}, {3, 0}}) {
    for (const GrB_Format format : formats) {
      const Arrays arrays = arrays_of({}, format == GrB_CSC_FORMAT ? ncols : nrows, format);
      Matrix A;
      must(calls(Type::int8).import_from(A.place(), GrB_INT8, nrows, ncols, arrays, format));
      EXPECT_TRUE(exported(A, Type::int8, GrB_CSR_FORMAT).indptr == Indices(nrows + 1));
      EXPECT_TRUE(exported(A, Type::int8, GrB_CSC_FORMAT).indptr == Indices(ncols + 1));
    }
  }
}

TEST_F(ExchangeArguments, UserTypesPassUnchanged) {
  UserType type;
  must(GrB_Type_new(type.place(), 3));
  const Index indptr[] = {0, 2, 3};
  const Index indices[] = {1, 0, 1};

  Matrix A;
  must(GrB_Matrix_import_UDT(A.place(), type, 2, 2, indptr, indices, "onetwosix", 3, 3, 3,
                             GrB_CSR_FORMAT));

  Arrays x = {Indices(3), Indices(3), std::string(9, '?')};
  Index n[] = {3, 3, 3};
  must(GrB_Matrix_export_UDT(x.indptr.data(), x.indices.data(), x.values.data(), n, n + 1, n + 2,
                             GrB_CSC_FORMAT, A));
  EXPECT_TRUE((x == Arrays{{0, 1, 3}, {0, 0, 1}, "twoonesix"}));

  Matrix B;
  EXPECT_EQ(calls(Type::int8).export_to(x, n, GrB_CSR_FORMAT, A), GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(calls(Type::int8).import_from(B.place(), type, 2, 2, x, GrB_CSR_FORMAT),
            GrB_DOMAIN_MISMATCH);
  EXPECT_EQ(GrB_Matrix_import_UDT(B.place(), GrB_INT8, 2, 2, indptr, indices, "abc", 3, 3, 3,
                                  GrB_CSR_FORMAT),
            GrB_DOMAIN_MISMATCH);
}

TEST_F(ExchangeArguments, ValuesAreNotCast) {
  Arrays x = {{0}, {0}, "a"};
  Matrix A;
  EXPECT_TRUE(refused(calls(Type::int8).import_from(A.place(), GrB_UINT8, 1, 1, x, GrB_COO_FORMAT),
                      GrB_DOMAIN_MISMATCH, "GrB_INT8, but the matrix is GrB_UINT8"));
  EXPECT_TRUE(refused(export_as(x, empty_matrix(Type::fp64, 1, 1), Type::fp32, GrB_CSR_FORMAT),
                      GrB_DOMAIN_MISMATCH, "GrB_FP32, but the matrix is GrB_FP64"));
}

TEST_F(ExchangeArguments, TheHintFollowsTheStorage) {
  const auto hint = [](Layout layout) {
    int format = -1;
    must(GrB_Matrix_exportHint(&format,
                               make_matrix(Random(5).matrix(Type::fp64, 9, 9, 0.3), layout)));
    return format;
  };

  EXPECT_EQ(hint({false}), GrB_CSR_FORMAT);
  EXPECT_EQ(hint({true}), GrB_CSC_FORMAT);
  EXPECT_EQ(hint({false, huge_stride}), GrB_COO_FORMAT);
}

TEST_F(ExchangeArguments, ImportChecksThem) {
  const Index zero[] = {0, 1};
  const int8_t one[] = {1};
  Matrix A;
  const auto import_with = [&](const Index* indptr, const Index* indices, const int8_t* values,
                               Index n, int format) {
    return GrB_Matrix_import_INT8(A.place(), GrB_INT8, 1, 1, indptr, indices, values, n, n, n,
                                  format);
  };

  EXPECT_TRUE(
      refused(import_with(nullptr, zero, one, 1, GrB_COO_FORMAT), GrB_NULL_POINTER, "indptr"));
  EXPECT_TRUE(
      refused(import_with(zero, nullptr, one, 1, GrB_COO_FORMAT), GrB_NULL_POINTER, "indices"));
  EXPECT_TRUE(
      refused(import_with(zero, zero, nullptr, 1, GrB_COO_FORMAT), GrB_NULL_POINTER, "values"));
  EXPECT_TRUE(refused(import_with(zero, zero, one, 1, 3), GrB_INVALID_VALUE, "the format is 3"));
  for (const GrB_Format format : formats) {
    EXPECT_TRUE(
        refused(import_with(zero, zero, one, UINT64_MAX, format), GrB_INVALID_VALUE, "2^60"));
  }

  EXPECT_TRUE(refused(try_import(largest + 1, 1, {}, GrB_COO_FORMAT), GrB_INVALID_VALUE, "2^60"));
  EXPECT_EQ(calls(Type::int8).import_from(nullptr, GrB_INT8, 1, 1, {}, GrB_COO_FORMAT),
            GrB_NULL_POINTER);
  EXPECT_EQ(calls(Type::int8).import_from(A.place(), nullptr, 1, 1, {}, GrB_COO_FORMAT),
            GrB_NULL_POINTER);
}

TEST_F(ExchangeArguments, ExportChecksThemAndThenWritesNothing) {
  const Matrix A = make_matrix(Random(6).matrix(Type::int8, 2, 2, 1));
  const Arrays untouched = {Indices(3, 77), Indices(4, 77), "????"};
  const auto export_to = calls(Type::int8).export_to;

  Arrays x = untouched;
  for (const Indices& room : {Indices{2, 4, 4}, Indices{3, 3, 4}, Indices{3, 4, 3}}) {
    Indices n = room;
    EXPECT_TRUE(refused(export_to(x, n.data(), GrB_CSR_FORMAT, A), GrB_INSUFFICIENT_SPACE, "room"));
    EXPECT_EQ(n, room);
  }

  Index n[] = {3, 4, 4};
  Arrays no_indices = {Indices(3), {}, "????"};
  EXPECT_TRUE(refused(export_to(no_indices, n, GrB_CSR_FORMAT, A), GrB_NULL_POINTER, "indices"));
  EXPECT_TRUE(refused(export_to(x, n, -1, A), GrB_INVALID_VALUE, "the format is -1"));
  EXPECT_EQ(export_to(x, n, GrB_CSR_FORMAT, nullptr), GrB_NULL_POINTER);
  EXPECT_TRUE(x == untouched);

  EXPECT_EQ(GrB_Matrix_exportSize(n, nullptr, n, GrB_CSR_FORMAT, A), GrB_NULL_POINTER);
  EXPECT_EQ(GrB_Matrix_exportSize(n, n, n, 3, A), GrB_INVALID_VALUE);
  EXPECT_EQ(GrB_Matrix_exportHint(nullptr, A), GrB_NULL_POINTER);
}

}  // namespace
}  // namespace support
