// Reading Matrix Market files and generating graphs.

#include "support/files.hpp"
#include "support/objects.hpp"

namespace support {
namespace {

class Reading : public Library {
 protected:
  std::string file(const std::string& kind, const std::string& body) const {
    return scratch.write("graph.mtx", "%%MatrixMarket matrix " + kind + "\n" + body);
  }

  static void expect_matrix(const std::string& path, GrB_Type_Code code, Type type,
                            const model::Entries& entries) {
    Matrix A;
    int32_t actual = 0;
    must(tessera_read(A.place(), path.c_str()));
    must(GrB_Matrix_get_INT32(A, &actual, GrB_EL_TYPE_CODE));
    EXPECT_EQ(actual, code);
    EXPECT_TRUE(same_entries(extract_tuples(A, type), entries));
  }

  // Gives the cause.
  static std::string refusal(const std::string& path) {
    Matrix A;
    EXPECT_EQ(tessera_read(A.place(), path.c_str()), GrB_INVALID_VALUE) << read_file(path);
    EXPECT_EQ(*A.place(), nullptr);
    EXPECT_TRUE(contains(tessera_last_error(), path));
    return tessera_last_error();
  }

  Scratch scratch;
};

TEST_F(Reading, EachFieldGivesItsType) {
  expect_matrix(file("coordinate pattern general", "2 3 1\n1 3\n"), GrB_BOOL_CODE, Type::boolean,
                {{0, 2, whole(Type::boolean, 1)}});
  expect_matrix(file("coordinate integer general", "2 3 1\n2 1 -9007199254740993\n"),
                GrB_INT64_CODE, Type::int64, {{1, 0, whole(Type::int64, -9007199254740993)}});
  expect_matrix(file("coordinate real general", "2 3 2\n2 2 -1.5e-3\n1 1 0\n"), GrB_FP64_CODE,
                Type::fp64, {{0, 0, whole(Type::fp64, 0)}, {1, 1, number(Type::fp64, -1.5e-3)}});
  expect_matrix(file("coordinate complex general", "2 3 1\n1 2 1.5 -2\n"), GxB_FC64_CODE,
                Type::fc64, {{0, 1, number(Type::fc64, {1.5, -2})}});
}

TEST_F(Reading, TheTriangleThatAFileLeavesOutIsFilledIn) {
  const auto real = [](double x) { return number(Type::fp64, x); };
  expect_matrix(file("coordinate real symmetric", "2 2 2\n1 1 4\n2 1 3\n"), GrB_FP64_CODE,
                Type::fp64, {{0, 0, real(4)}, {0, 1, real(3)}, {1, 0, real(3)}});
  expect_matrix(file("coordinate real skew-symmetric", "2 2 1\n2 1 3\n"), GrB_FP64_CODE, Type::fp64,
                {{0, 1, real(-3)}, {1, 0, real(3)}});
  expect_matrix(file("coordinate complex hermitian", "2 2 1\n2 1 3 4\n"), GxB_FC64_CODE, Type::fc64,
                {{0, 1, number(Type::fc64, {3, -4})}, {1, 0, number(Type::fc64, {3, 4})}});
}

TEST_F(Reading, CommentsBlankLinesAndLineEndingsDoNotMatter) {
  expect_matrix(file("COORDINATE Integer General\r", "% a note\r\n\r\n 2\t2 1 \r\n  2 1   7"),
                GrB_INT64_CODE, Type::int64, {{1, 0, whole(Type::int64, 7)}});
  expect_matrix(file("coordinate real general", "0 0 0\n"), GrB_FP64_CODE, Type::fp64, {});
}

TEST_F(Reading, ALongGzippedFileIsReadWholeOrRefused) {
  const int64_t n = 150'000;
  model::Entries entries;
  std::string text = "%%MatrixMarket matrix coordinate integer general\n150000 7 150000\n";
  for (int64_t i = 0; i < n; ++i) {
    entries.push_back({static_cast<Index>(i), static_cast<Index>(i % 7), whole(Type::int64, -i)});
    text +=
        std::to_string(i + 1) + " " + std::to_string(i % 7 + 1) + " " + std::to_string(-i) + "\n";
  }

  const std::string path = scratch.write_gzipped("long.mtx", text);
  expect_matrix(path, GrB_INT64_CODE, Type::int64, entries);

  const std::string bytes = read_file(path);
  refusal(scratch.write("cut.mtx.gz", bytes.substr(0, bytes.size() / 2)));
}

TEST_F(Reading, AMissingFileIsRefusedWithTheCause) {
  EXPECT_TRUE(contains(refusal(scratch.path("absent.mtx")), "No such file"));
}

TEST_F(Reading, AMalformedHeaderIsRefused) {
  refusal(scratch.write("empty.mtx", ""));
  refusal(scratch.write("edges.txt", "1 2\n2 3\n"));
  refusal(file("coordinate quaternion general", "1 1 0\n"));
  refusal(file("coordinate real lopsided", "1 1 0\n"));
  refusal(file("coordinate real symmetric", "2 3 0\n"));
  for (const char* sizes : {"", "2 2\n", "2 -2 0\n", "2 2 many\n", "99999999999999999999 2 0\n"}) {
    refusal(file("coordinate real general", sizes));
  }
}

TEST_F(Reading, AMalformedEntryIsRefusedWithItsLine) {
  const std::string start = std::string("% a note\n") + "3 3 2\n1 1 1.0\n";
  for (const char* entry : {"0 1 1\n", "1 4 1\n", "-1 1 1\n", "2 2\n", "2 2 one\n", "2.5 2 1\n"}) {
    const std::string path = file("coordinate real general", start + entry);
    EXPECT_TRUE(contains(refusal(path), path + ":5"));
  }
}

TEST_F(Reading, AWrongCountOfEntriesIsRefused) {
  refusal(file("coordinate pattern general", "3 3 2\n1 1\n"));
  refusal(file("coordinate pattern general", "3 3 1\n1 1\n2 2\n"));

  // The count alone must not decide how much is allocated.
  refusal(file("coordinate pattern general", "9999999999 9999999999 999999999999999\n1 1\n"));
}

using Generating = Library;

Matrix generated(const char* recipe, uint64_t seed) {
  Matrix A;
  must(tessera_generate(A.place(), recipe, seed));
  return A;
}

model::Entries entries_of(GrB_Matrix A) {
  return extract_tuples(A, Type::boolean);
}

TEST_F(Generating, EachGraphHasItsSizeAndIsSymmetricWithoutLoops) {
  for (const auto& [recipe, n] : {std::pair{"rmat:8", 256U},
                                  {"uniform:7", 128U},
                                  {"road:12", 144U},
                                  {"mesh:4", 192U},
                                  {"circuit:300", 300U}}) {
    SCOPED_TRACE(recipe);
    const Matrix A = generated(recipe, 1);
    EXPECT_GT(nvals(A), n);

    const Matrix T = empty_matrix(Type::boolean, n, n);
    must(GrB_Matrix_select_INT64(T, nullptr, nullptr, GrB_OFFDIAG, A, 0, GrB_DESC_T0));
    EXPECT_TRUE(same_entries(entries_of(T), entries_of(A)));
  }
}

TEST_F(Generating, TheSeedAloneDecidesTheGraph) {
  for (const char* recipe : {"rmat:8", "uniform:7", "road:12", "circuit:300"}) {
    force({{"parallel", "never"}});
    const auto first = entries_of(generated(recipe, 1));
    force({{"parallel", "always"}, {"threads", "3"}});
    EXPECT_TRUE(same_entries(entries_of(generated(recipe, 1)), first)) << recipe;
    EXPECT_FALSE(same_entries(entries_of(generated(recipe, 2)), first)) << recipe;
  }
}

TEST_F(Generating, AWrongRecipeIsRefusedAndQuoted) {
  for (const char* recipe : {"torus:4", "rmat", "rmat:", "rmat:-3", "rmat:8x", "rmat:200"}) {
    Matrix A;
    EXPECT_EQ(tessera_generate(A.place(), recipe, 1), GrB_INVALID_VALUE) << recipe;
    EXPECT_TRUE(contains(tessera_last_error(), recipe));
  }
}

}  // namespace
}  // namespace support
