// Each rank writes its own copy of a file, so all read the same.

#include <sstream>

#include "mpi/twin.hpp"
#include "support/files.hpp"

namespace twin {
namespace {

class Reading : public Distributed {
 protected:
  static void expect_same_matrix(const std::string& path) {
    GrB_Matrix whole = nullptr;
    tessera_mpi_Matrix spread = nullptr;
    support::must(tessera_read(&whole, path.c_str()));
    must(tessera_mpi_read(&spread, path.c_str()));
    const Twin A(whole, spread);
    EXPECT_TRUE(A.agrees());

    GrB_Type expected = nullptr;
    GrB_Type actual = nullptr;
    support::must(GxB_Matrix_type(&expected, A));
    must(tessera_mpi_Matrix_type(&actual, A));
    EXPECT_EQ(actual, expected);
  }

  // The line and the cause.
  void expect_same_refusal(const std::string& text) const {
    const std::string path = scratch_.write("bad.mtx", text);
    GrB_Matrix whole = nullptr;
    EXPECT_EQ(tessera_read(&whole, path.c_str()), GrB_INVALID_VALUE);

    const std::string expected = tessera_last_error();
    expect_refusal(path, GrB_INVALID_VALUE, expected.substr(expected.find("bad.mtx")));
  }

  static void expect_refusal(const std::string& path, GrB_Info code, const std::string& cause) {
    tessera_mpi_Matrix spread = nullptr;
    EXPECT_EQ(tessera_mpi_read(&spread, path.c_str()), code);
    EXPECT_TRUE(support::contains(tessera_mpi_last_error(), cause));
    EXPECT_EQ(spread, nullptr);
  }

  support::Scratch scratch_;
};

std::string random_file(Draw& draw) {
  const std::string field = draw.one_of({"pattern", "integer", "real", "complex"});
  const bool is_array = field != "pattern" && draw.chance(0.3);
  std::string symmetry =
      draw.one_of({"general", "general", "symmetric", "skew-symmetric", "hermitian"});
  if (field == "pattern" && symmetry != "general") symmetry = "symmetric";

  const bool is_general = symmetry == "general";
  const Index n = draw.dimension();
  const Index m = is_general ? draw.dimension() : n;
  const std::string end = draw.one_of({"\n", "\n", "\r\n", "\r"});

  std::ostringstream body;
  Index count = 0;
  const auto list = [&](Index i, Index j) {
    if (!is_general && (i < j || (i == j && symmetry == "skew-symmetric"))) return;

    if (!is_array) body << i + 1 << " " << j + 1 << " ";
    if (field != "pattern") body << draw.below(1000);
    if (field == "complex") body << " " << (i == j ? 0 : draw.below(9));
    body << end;
    if (draw.chance(0.05)) body << "% " << std::string(draw.below(300), 'x') << end << end;
    ++count;
  };

  // A list repeats places, in parts of the file that are far apart.
  for (Index k = 0; k < m * n; ++k) {
    const Index place = is_array ? k : draw.below(m * n);
    list(place % m, place / m);
  }

  std::ostringstream file;
  file << (draw.chance(0.2) ? "\xEF\xBB\xBF" : "") << "%%MatrixMarket matrix "
       << (is_array ? "array " : "coordinate ") << field << " " << symmetry << end;
  if (field == "pattern" && draw.chance(0.5)) file << "%%GraphBLAS type int32_t" << end;
  file << "% a comment" << end << end << m << " " << n;
  if (!is_array) file << " " << count;
  file << end << body.str();

  const std::string text = file.str();
  return draw.chance(0.3) ? text.substr(0, text.size() - end.size()) : text;
}

TEST_F(Reading, EveryKindOfFileGivesWhatOneProcessReads) {
  for_each_round(120, [&](Draw& draw) {
    const std::string text = random_file(draw);
    expect_same_matrix(draw.chance(0.2) ? scratch_.write_gzipped("a.mtx.gz", text)
                                        : scratch_.write("a.mtx", text));
  });
}

TEST_F(Reading, AFaultInAnyRanksShareIsNamedWithItsLine) {
  const std::string banner = "%%MatrixMarket matrix coordinate integer symmetric\n% comment\n";
  const auto lines = [](int count) {
    std::string text;
    for (int k = 0; k < count; ++k) text += "9 " + std::to_string(1 + k % 9) + " 5\n";
    return text;
  };

  for (const int before : {0, 17, 39}) {
    const std::string start = banner + "9 9 40\n" + lines(before);
    expect_same_refusal(start + "1 10 5\n" + lines(39 - before));
    expect_same_refusal(start + "2 1 five\n" + lines(39 - before));
    expect_same_refusal(start + "1 2 5\n" + lines(39 - before));
    expect_same_refusal(start);
    expect_same_refusal(start + lines(50));
  }
  expect_same_refusal(banner);
  expect_same_refusal(banner + "9 8 40\n" + lines(40));
}

TEST_F(Reading, ValuesFromSeveralRanksMustNotOverflow) {
  std::string text =
      "%%MatrixMarket matrix coordinate integer general\n%%GraphBLAS type int8_t\n2 2 128\n";
  for (int k = 0; k < 128; ++k) text += "2 1 1\n";
  expect_refusal(scratch_.write("a.mtx", text), GrB_INVALID_VALUE, "add up to more than");
}

TEST_F(Reading, FilesThatCannotBeSharedAreRefused) {
  expect_refusal(scratch_.path("none.mtx"), GrB_INVALID_VALUE, "none.mtx: cannot open the file");
  expect_refusal(scratch_.write("a.csv", "1,2\n"), GrB_NOT_IMPLEMENTED,
                 "only a Matrix Market file");
  expect_refusal("-", GrB_NOT_IMPLEMENTED, "not from a pipe");

  std::string text = "%%MatrixMarket matrix coordinate pattern general\n999 999 999\n";
  for (int k = 1; k <= 999; ++k) text += std::to_string(k) + " 1\n";
  const std::string packed = support::read_file(scratch_.write_gzipped("a.mtx.gz", text));
  for (const size_t lost : {size_t{3}, packed.size() / 2}) {
    expect_refusal(scratch_.write("b.mtx.gz", packed.substr(0, packed.size() - lost)),
                   GrB_INVALID_VALUE, "truncated or corrupt");
  }

  if (rank_count() == 1) return;
  const std::string path = scratch_.write("c.mtx", text);
  expect_refusal(own_rank() == 1 ? path + "x" : path, GrB_INVALID_VALUE, "on rank 1: ");
}

}  // namespace
}  // namespace twin
