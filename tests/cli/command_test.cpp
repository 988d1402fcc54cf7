// The `tessera` command, run as a user runs it.

#include <cstdlib>
#include <filesystem>
#include <map>
#include <sstream>

#include "support/files.hpp"
#include "support/random.hpp"

namespace support {
namespace {

constexpr int failure = 1;
constexpr int wrong_usage = 2;

void expect_count(const Outcome& outcome, const std::string& count) {
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.out, count + "\n");
}

void expect_refusal(const Outcome& outcome, int status, const std::string& cause) {
  EXPECT_EQ(outcome.status, status);
  EXPECT_EQ(outcome.out, "");
  EXPECT_TRUE(contains(outcome.err, cause));
}

class Command : public testing::Test {
 protected:
  Outcome count(const std::string& body, const std::string& environment = "") const {
    return run_command("triangles " + quote(scratch.write("a graph.mtx", header + body)),
                       environment);
  }

  const std::string header = "%%MatrixMarket matrix coordinate real general\n";

  // Two triangles on the edge 1-2, which is stored both ways; a zero; and a self-loop.
  const std::string two_triangles = "4 4 7\n1 2 1\n2 1 -1\n2 3 0\n3 1 5\n1 4 1\n2 4 1\n3 3 1\n";

  Scratch scratch;
};

TEST_F(Command, EveryStoredEntryOffTheDiagonalIsAnUndirectedEdge) {
  expect_count(count(two_triangles), "2");
  expect_count(count("3 3 0\n"), "0");
  expect_count(
      run_command("triangles " + quote(scratch.write_gzipped("g.mtx", header + two_triangles))),
      "2");
}

TEST_F(Command, TheCountOfARandomGraphMatchesTheModel) {
  Random random(1);
  const auto a = random.graph(Type::boolean, 150, 12, 120);
  const auto l = select({model::IndexOp::tril, Type::int64}, a, whole(Type::int64, -1));
  const model::Semiring plus_pair(Op::plus, Op::pair, Type::int64);
  const auto triangles = reduce(plus_pair.add, masked(product(plus_pair, l, l), l));

  std::ostringstream body;
  body << "150 150 " << a.entries().size() << "\n";
  for (const auto& [i, j, x] : a.entries()) body << i + 1 << " " << j + 1 << " 1\n";
  expect_count(count(body.str()), std::to_string(triangles.bits));
}

// Two by two by two nodes of three unknowns are a complete graph on 24 vertices.
TEST_F(Command, ARecipeStandsForAGeneratedGraph) {
  expect_count(run_command("triangles mesh:2"), "2024");
}

TEST_F(Command, TheExplanationStaysOffStandardOutput) {
  const Outcome outcome = count(two_triangles, "TESSERA_EXPLAIN=1 TESSERA_FORM=saxpy");
  expect_count(outcome, "2");
  EXPECT_TRUE(contains(outcome.err, "saxpy"));
}

TEST_F(Command, ABadInputFailsWithItsCause) {
  expect_refusal(run_command("triangles " + quote(scratch.path("absent.mtx"))), failure,
                 "absent.mtx");
  expect_refusal(count("3 3 1\n1 x 1\n"), failure, "a graph.mtx:3");
  expect_refusal(count("3 4 1\n1 2 1\n"), failure, "square");
  expect_refusal(count(two_triangles, "TESSERA_ISA=mmx"), failure, "TESSERA_ISA");
}

TEST_F(Command, WrongUsageHasItsOwnStatus) {
  expect_refusal(run_command("triangles"), wrong_usage, "GRAPH");
  EXPECT_EQ(run_command("").status, wrong_usage);
  EXPECT_EQ(run_command("squares rmat:4").status, wrong_usage);

  const Outcome help = run_command("--help");
  EXPECT_EQ(help.status, 0);
  EXPECT_TRUE(contains(help.out, "triangles"));
}

// By name, from the table in the folder's README, whose sixth column starts with the count.
std::map<std::string, std::string> published_counts(const std::string& folder) {
  std::map<std::string, std::string> counts;
  std::istringstream readme(read_file(folder + "/README.md"));
  for (std::string line; std::getline(readme, line);) {
    std::vector<std::string> first_words;
    std::istringstream row(line);
    for (std::string cell; std::getline(row, cell, '|');) {
      std::istringstream(cell) >> first_words.emplace_back();
    }

    if (first_words.size() < 7) continue;
    std::erase_if(first_words[6], [](char c) { return c == '*' || c == ','; });
    counts[first_words[1]] = first_words[6];
  }
  return counts;
}

using RealGraphs = OnEachIsa;
RUN_ON_EACH_ISA(RealGraphs);

TEST_P(RealGraphs, TriangleCountsMatchThePublishedFigures) {
  const char* chosen = std::getenv("TESSERA_TEST_DATA");
  const std::string folder = chosen != nullptr ? chosen : TESSERA_DEFAULT_DATA;
  if (!std::filesystem::is_directory(folder)) {
    GTEST_SKIP() << "there is no folder " << folder << "; TESSERA_TEST_DATA names another";
  }

  const auto counts = published_counts(folder);
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    const std::string path = file.path();
    if (!path.ends_with(".mtx.gz")) continue;

    SCOPED_TRACE(path);
    const auto count = counts.find(file.path().stem().stem());
    ASSERT_TRUE(count != counts.end()) << "the README has no figure for this file";
    expect_count(run_command("triangles " + quote(path), "TESSERA_ISA=" + GetParam()),
                 count->second);
    ++files;
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace support
