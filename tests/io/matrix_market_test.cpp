// Reading and writing Matrix Market.

#include <cmath>

#include "support/exchange.hpp"
#include "support/heap.hpp"
#include "support/plain.hpp"
#include "support/reading.hpp"
#include "support/refusals.hpp"

namespace support {
namespace {

class MatrixMarket : public Reading {
 protected:
  std::string file(const std::string& kind, const std::string& body) const {
    return scratch.write("graph.mtx", "%%MatrixMarket matrix " + kind + "\n" + body);
  }

  static void expect_matrix(const std::string& path, Type type, const model::Entries& entries) {
    Matrix A;
    GrB_Type actual = nullptr;
    must(tessera_read(A.place(), path.c_str()));
    must(GxB_Matrix_type(&actual, A));
    EXPECT_EQ(actual, handle_of(type));
    EXPECT_TRUE(same_entries(extract_tuples(A, type), entries));
  }
};

TEST_F(MatrixMarket, EachFieldGivesItsType) {
  expect_matrix(file("coordinate pattern general", "2 3 1\n1 3\n"), Type::boolean,
                {{0, 2, whole(Type::boolean, 1)}});
  expect_matrix(file("coordinate integer general", "2 3 1\n2 1 -9007199254740993\n"), Type::int64,
                {{1, 0, whole(Type::int64, -9007199254740993)}});
  expect_matrix(file("coordinate real general", "2 3 2\n2 2 -1.5e-3\n1 1 0\n"), Type::fp64,
                {{0, 0, whole(Type::fp64, 0)}, {1, 1, number(Type::fp64, -1.5e-3)}});
  expect_matrix(file("coordinate complex general", "2 3 1\n1 2 1.5 -2\n"), Type::fc64,
                {{0, 1, number(Type::fc64, {1.5, -2})}});
  expect_matrix(file("coordinate real general", "0 0 0\n"), Type::fp64, {});
}

TEST_F(MatrixMarket, TheTriangleThatAFileLeavesOutIsFilledIn) {
  EXPECT_EQ(edges_in(file("coordinate real symmetric", "2 2 2\n1 1 4\n2 1 3\n")),
            "1>1=4 1>2=3 2>1=3");
  EXPECT_EQ(edges_in(file("coordinate pattern symmetric", "2 2 1\n1 2\n")), "1>2 2>1");
  EXPECT_EQ(edges_in(file("coordinate integer skew-symmetric", "2 2 1\n2 1 3\n")), "1>2=-3 2>1=3");
  expect_matrix(file("coordinate complex hermitian", "2 2 1\n2 1 3 4\n"), Type::fc64,
                {{0, 1, number(Type::fc64, {3, -4})}, {1, 0, number(Type::fc64, {3, 4})}});
}

TEST_F(MatrixMarket, AnArrayIsListedByColumn) {
  EXPECT_EQ(edges_in(file("array integer general", "2 3\n1\n2\n3\n4\n5\n0\n")),
            "1>1=1 1>2=3 1>3=5 2>1=2 2>2=4 2>3=0");
  EXPECT_EQ(edges_in(file("array real symmetric", "2 2\n1\n2\n3\n")), "1>1=1 1>2=2 2>1=2 2>2=3");
  EXPECT_EQ(edges_in(file("array real skew-symmetric", "3 3\n1\n2\n3\n")),
            "1>2=-1 1>3=-2 2>1=1 2>3=-3 3>1=2 3>2=3");

  const auto complex = [](double x, double y) { return number(Type::fc64, {x, y}); };
  expect_matrix(file("array complex hermitian", "2 2\n1 0\n2 3\n4 0\n"), Type::fc64,
                {{0, 0, complex(1, 0)},
                 {0, 1, complex(2, -3)},
                 {1, 0, complex(2, 3)},
                 {1, 1, complex(4, 0)}});
}

TEST_F(MatrixMarket, NumbersMayBeSpelledInManyWays) {
  for (const auto& [spelling, value] :
       std::vector<std::pair<std::string, double>>{{"1.0D+00", 1},
                                                   {"-2.5d-1", -0.25},
                                                   {"+.5E1", 5},
                                                   {"7.", 7},
                                                   {"inf", HUGE_VAL},
                                                   {"-Infinity", -HUGE_VAL},
                                                   {"NaN", NAN},
                                                   {"4.9e-324", 4.9e-324},
                                                   {"0.1000000000000000055511151231257827", 0.1}}) {
    SCOPED_TRACE(spelling);
    expect_matrix(file("coordinate real general", "1 1 1\n1 1 " + spelling), Type::fp64,
                  {{0, 0, number(Type::fp64, value)}});
  }
  EXPECT_EQ(edges_in(file("COORDINATE Integer General", "% a note\n\n 2\t2 1 \n  +2 1.0   7e1")),
            "2>1=70");
}

TEST_F(MatrixMarket, ValuesAtOnePlaceAreSummed) {
  EXPECT_EQ(edges_in(file("coordinate integer general", "2 2 3\n2 1 3\n1 1 1\n2 1 4\n")),
            "1>1=1 2>1=7");
  EXPECT_TRUE(contains(
      cause_of_refusal(file("coordinate integer general", "1 1 2\n1 1 9223372036854775807\n1 1 1")),
      ":4: the values at this place add up to more"));
}

TEST_F(MatrixMarket, WhatIsMalformedIsRefusedWithItsLineAndCause) {
  struct Fault {
    const char* kind;
    const char* body;
    const char* cause;
  };
  const char* real = "coordinate real general";

  for (const Fault& fault : std::vector<Fault>{
           {"coordinate quaternion general", "1 1 0\n", ":1: expected pattern, integer"},
           {"coordinate real lopsided", "1 1 0\n", ":1: expected general"},
           {"coordinate real", "1 1 0\n", ":1: the banner ends early"},
           {"array pattern general", "1 1\n", ":1: an array has values"},
           {"coordinate pattern skew-symmetric", "1 1 0\n", ":1: a pattern has no values"},
           {"coordinate real symmetric", "2 3 0\n", ":2: a matrix with a symmetry must be square"},
           {real, "% a note\n", ":2: the file ends before the size line"},
           {real, "2 2\n", ":2: the size line lacks the number of entries"},
           {real, "2 -2 0\n", ":2: the number of columns"},
           {real, "99999999999999999999 2 0\n", ":2: the number of rows"},
           {real, "%%GraphBLAS type int8_t\n1 1 0\n", ":2: the type"},
           {real, "3 3 1\n% a note\n0 1 1\n", ":4: the row index"},
           {real, "3 3 1\n1 4 1\n", ":3: the column index"},
           {real, "3 3 1\n2.5 2 1\n", ":3: the row index"},
           {real, "3 3 1\n2 2\n", ":3: the entry lacks its value"},
           {real, "3 3 1\n2 2 1,5\n", ":3: the value must be a number"},
           {real, "3 3 1\n2 2 1e999\n", ":3: the value must be a number"},
           {real, "3 3 1\n2 2 1 0\n", ":3: unexpected"},
           {real, "3 3 2\n1 1 1\n", ":3: the file ends after 1 of its 2 entries"},
           {real, "3 3 1\n1 1 1\n2 2 1\n", ":4: more entries"},
           {"array real general", "2 2\n1\n2\n3\n", "ends after 3 of its 4"},
           {"coordinate integer general", "1 1 1\n1 1 1.5\n", ":3: the value must be a whole"},
           {"coordinate integer general", "1 1 1\n1 1 9223372036854775808\n", ":3: the value"},
           {"coordinate integer general", "%%GraphBLAS type int8_t\n1 1 1\n1 1 128\n", ":4:"},
           {"coordinate real symmetric", "2 2 2\n2 1 1\n1 2 1\n", ":4: entries on both sides"},
           {"coordinate real skew-symmetric", "2 2 1\n1 1 1\n", ":3: the diagonal"},
           {"coordinate complex hermitian", "2 2 1\n1 1 1 1\n", ":3: the diagonal"}}) {
    EXPECT_TRUE(contains(cause_of_refusal(file(fault.kind, fault.body)), fault.cause));
  }

  EXPECT_TRUE(contains(cause_of_refusal(scratch.write("a.mtx", "2 2 1\n1 2 5\n")), "banner"));
}

TEST_F(MatrixMarket, EveryStoredFormIsWrittenSoThatItReadsBack) {
  Random random(1);
  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& expected) {
    const std::string path = scratch.path(random.chance(0.2) ? "out.mtx.gz" : "out.mtx");
    must(tessera_write(A, path.c_str()));
    expect_matrix(path, expected.type(), expected.entries());
    EXPECT_EQ(read_file(path).starts_with("%%MatrixMarket"), path.ends_with(".mtx"));
  });
}

TEST_F(MatrixMarket, EveryValueIsWrittenExactly) {
  Random random(2);
  for (int code = 0; code < model::type_count; ++code) {
    const auto type = static_cast<Type>(code);
    model::Matrix expected = random.matrix(type, 40, 30, 0.3, Values::extreme);
    for (Index j = 0; j < 30; ++j) {
      const auto digits = static_cast<double>(random.below(Index{1} << 53));
      const int exponent = static_cast<int>(random.below(type == Type::fp64 ? 2000 : 200));
      expected.set(7, j, number(type, std::ldexp(digits, 50 - exponent)));
    }

    const Layout layout = random.layout(random.one_of({Index{1}, huge_stride}));
    const std::string path = scratch.path("out.mtx");
    must(tessera_write(make_matrix(expected, layout), path.c_str()));

    Matrix A;
    must(tessera_read(A.place(), path.c_str()));
    ASSERT_TRUE(holds(A, expected, layout)) << model::name_of(type);
    for (const auto& [i, j, x] : extract_tuples(A, type))
      ASSERT_TRUE(identical(x, *expected.at(i / layout.stride, j / layout.stride)));
  }
}

TEST_F(MatrixMarket, WhatCannotBeWrittenIsRefused) {
  const Matrix A = empty_matrix(Type::fp64, 2, 2);
  expect_refusal(GrB_INVALID_VALUE, tessera_write(A, scratch.path("no/such.mtx").c_str()),
                 {"such.mtx", "No such file"});
  expect_refusal(GrB_INVALID_VALUE, tessera_write(A, "/dev/full"), {"No space"});
  expect_null(tessera_write(A, nullptr));
  expect_null(tessera_write(nullptr, "-"));

  UserType type;
  Matrix U;
  must(GrB_Type_new(type.place(), 3));
  must(GrB_Matrix_new(U.place(), type, 2, 2));
  expect_refusal(GrB_DOMAIN_MISMATCH, tessera_write(U, "-"), {"user-defined"});
}

TEST_F(MatrixMarket, AnExcerptHasItsOwnEntriesAndTheFilesLineNumbers) {
  const auto excerpt_of = [](const std::string& text) {
    return tessera_Excerpt{"a.mtx", text.data(), text.size(), 100, 2, false, 0, 0, 0, 0, 0};
  };

  // The third and the fourth entry of the lower triangle, by column.
  const std::string header = "%%MatrixMarket matrix array integer symmetric\n3 3\n";
  const std::string good = header + "7\n% none\n8\n";
  tessera_Excerpt excerpt = excerpt_of(good);
  must(tessera_read_excerpt(nullptr, &excerpt));
  EXPECT_EQ(std::tuple(excerpt.lines, excerpt.entries, excerpt.entries_promised),
            std::tuple(3U, 2U, 6U));

  Matrix A;
  must(tessera_read_excerpt(A.place(), &excerpt));
  EXPECT_TRUE(plain::has(A, {{0, 2, 7}, {1, 1, 8}, {2, 0, 7}}));
  A.reset();

  const std::string bad = header + "7\neight\n";
  excerpt = excerpt_of(bad);
  expect_refusal(GrB_INVALID_VALUE, tessera_read_excerpt(A.place(), &excerpt),
                 {"a.mtx:104:", "eight"});

  excerpt = excerpt_of(good);
  excerpt.entries_before = 5;
  expect_refusal(GrB_INVALID_VALUE, tessera_read_excerpt(A.place(), &excerpt),
                 {"a.mtx:105:", "more entries"});
  expect_null(tessera_read_excerpt(A.place(), nullptr));
}

using AbsurdSizes = Metered;

TEST_F(AbsurdSizes, AreNotAllocated) {
  const Scratch scratch;
  const auto read = [&](const std::string& text) {
    Matrix A;
    return tessera_read(A.place(), scratch.write("a", "%%MatrixMarket matrix " + text).c_str());
  };

  const heap::Meter meter;
  expect_refusal(GrB_INVALID_VALUE, read("coordinate pattern general\n9 9 999999999999\n1 1\n"),
                 {"ends after 1"});
  expect_refusal(GrB_INVALID_VALUE, read("array real general\n999999 999999\n1\n"), {"ends after"});
  expect_refusal(GrB_INVALID_VALUE, read("array real general\n9999999999 9999999999\n1\n"),
                 {"too large"});
  EXPECT_EQ(read("coordinate real symmetric\n999999999999 999999999999 1\n7 1 1\n"), GrB_SUCCESS);
  EXPECT_LT(meter.peak(), 200'000);
}

}  // namespace
}  // namespace support
