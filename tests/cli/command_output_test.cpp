// What the command's questions print, and where. tests/cli checks the answers at length.

#include <cstdlib>

#include "support/files.hpp"
#include "support/library.hpp"

namespace support {
namespace {

class Questions : public testing::Test {
 protected:
  // On a file with that text.
  Outcome run(const std::string& command, const std::string& text) const {
    return run_command(command + " " + quote(scratch.write("graph", text)));
  }

  std::string answer(const std::string& command, const std::string& text) const {
    const Outcome outcome = run(command, text);
    EXPECT_EQ(outcome.status, 0) << command;
    EXPECT_EQ(outcome.err, "") << command;
    return outcome.out;
  }

  void expect_failure(const std::string& command, const std::string& text, const char* cause,
                      int status = 1) const {
    const Outcome outcome = run(command, text);
    EXPECT_EQ(outcome.status, status) << command;
    EXPECT_EQ(outcome.out, "") << command;
    EXPECT_TRUE(contains(outcome.err, cause));
  }

  const std::string banner = "%%MatrixMarket matrix coordinate integer general\n";
  const std::string roads = "10,200,5\n200,3000,1\n10,3000,7\n7,10,1\n";

  Scratch scratch;
};

TEST_F(Questions, VerticesKeepTheFilesNamesAndUnreachedOnesAreLeftOut) {
  EXPECT_EQ(answer("sssp --source 10", roads), "10\t0\n200\t5\n3000\t6\n");
  EXPECT_EQ(answer("sssp --source 10 --target 7", roads), "");
  EXPECT_EQ(answer("bfs -s 2", banner + "4 4 2\n2 4 9\n1 2 9\n"), "2\t0\n4\t1\n");
  EXPECT_EQ(answer("components", banner + "3 3 1\n3 1 9\n"), "1\t1\n2\t2\n3\t1\n");
  EXPECT_EQ(answer("bfs -s 'New York'", "from,to\nNew York,Oslo\n"), "New York\t0\nOslo\t1\n");
}

TEST_F(Questions, RepeatedEdgesCombineAsTheQuestionNeeds) {
  const std::string parallel = "1 2 5\n1 2 3\n";
  EXPECT_EQ(answer("sssp", parallel), "1\t0\n2\t3\n");
  EXPECT_EQ(answer("sssp --repeats sum", parallel), "1\t0\n2\t8\n");
  expect_failure("convert", parallel, "graph:2: this edge has another weight");
}

TEST_F(Questions, AHugeDimensionCostsNothingUnlessEveryVertexIsPrinted) {
  const std::string huge = banner + "1000000000000 1000000000000 1\n1 1000000000000 4\n";
  EXPECT_EQ(answer("bfs", huge), "1\t0\n1000000000000\t1\n");
  EXPECT_EQ(answer("sssp", huge), "1\t0\n1000000000000\t4\n");
  EXPECT_EQ(answer("mst --total", huge), "4\n");
  EXPECT_EQ(answer("triangles", huge), "0\n");
  EXPECT_EQ(answer("ktruss --count", huge), "0\n");
  EXPECT_TRUE(contains(answer("info", huge), "1000000000000"));

  for (const char* command : {"pagerank", "components", "betweenness", "cluster"})
    expect_failure(command, huge, "would not fit in memory");
}

TEST_F(Questions, AGraphWithoutVerticesHasEmptyAnswers) {
  for (const char* command : {"pagerank", "components", "betweenness", "ktruss", "cluster", "mst"})
    EXPECT_EQ(answer(command, banner + "0 0 0\n"), "");
  expect_failure("bfs", banner + "0 0 0\n", "no vertices");
}

TEST_F(Questions, JsonEscapesNamesAndHasNoInfinity) {
  EXPECT_EQ(answer("bfs --json", "from,to\n\"a\"\"\",b\\\n"),
            "{\"levels\": {\n  \"a\\\"\": 0,\n  \"b\\\\\": 1\n}}\n");
  EXPECT_EQ(answer("mst --total --json", "1 2 inf\n"), "{\"weight\": null}\n");
}

TEST_F(Questions, InputAndOutputMayBeRedirected) {
  EXPECT_EQ(run_command("triangles - <" + quote(scratch.write_gzipped("in", roads))).out, "1\n");

  const std::string path = scratch.path("result");
  EXPECT_EQ(answer("mst --threads 1 --total --output " + quote(path), roads), "");
  EXPECT_EQ(read_file(path), "7\n");

  expect_failure("sssp -s 11 -o " + quote(path), roads, "no vertex '11'");
  EXPECT_EQ(read_file(path), "7\n");
  expect_failure("bfs -o /dev/full", roads, "No space");
  expect_failure("bfs -o " + quote(scratch.path("no/folder")), roads, "no/folder");
}

TEST_F(Questions, ProgressShowsOnlyOnATerminal) {
  const std::string screen = scratch.path("screen");
  const auto after = [&](const std::string& wait) {
    return "(" + wait + "; echo 1 2) | " + command_name() + " bfs /dev/stdin >/dev/null";
  };

  // The graph is held back until the progress has shown.
  const std::string look = "grep -q loading " + quote(screen) + " && break; sleep 0.1";
  const std::string on_terminal =
      "script -qefc " + quote(after("for k in $(seq 600); do " + look + "; done")) + " /dev/null";
  ASSERT_EQ(std::system((on_terminal + " </dev/null >" + quote(screen)).c_str()), 0);
  EXPECT_TRUE(contains(read_file(screen), "loading"));

  ASSERT_EQ(std::system((after("sleep 1") + " 2>" + quote(screen)).c_str()), 0);
  EXPECT_EQ(read_file(screen), "");
}

TEST_F(Questions, WeightsThatDoNotSuitAreNamed) {
  expect_failure("sssp", "ann bob 1\nbob cy -2\n", "from bob to cy has the weight -2");
  expect_failure("mst", "1 2 nan\n", "weight nan");
  expect_failure("pagerank --weighted", "1 2 -1\n", "weight -1");
  expect_failure("sssp", "1 2 9000000000000000000\n2 3 9000000000000000000\n", "overflows");
}

TEST_F(Questions, OptionsOutOfRangeAreWrongUsage) {
  for (const char* command :
       {"pagerank --damping 1", "pagerank --tolerance nan", "ktruss -k 2", "cluster --inflation 1",
        "bfs --threads 0", "betweenness --samples -1", "mst --count --total", "bfs --header maybe",
        "convert --to pdf", "triangles --source 1"}) {
    expect_failure(command, roads, "--help", 2);
  }
}

TEST_F(Questions, EachHasHelpWithAnExample) {
  for (const std::string command : {"triangles", "bfs", "sssp", "pagerank", "components", "info",
                                    "betweenness", "ktruss", "cluster", "mst", "convert"})
    EXPECT_TRUE(contains(run_command(command + " --help").out, "\n  tessera " + command + " "));
  EXPECT_TRUE(run_command("--version").out.starts_with("tessera 0."));
}

TEST_F(Questions, InfoDrawsThePatternAndShowsThePlans) {
  EXPECT_TRUE(contains(answer("info", banner + "2 3 2\n1 1 9\n2 3 9\n"), "|#  |\n|  #|\n"));

  const std::string plans = run_command("info rmat:10", "TESSERA_FORMAT=lav").out;
  for (const char* part : {"C<A> = A A", "iteration", "y = A x", " lav ", "C = A B", "blocks"})
    EXPECT_TRUE(contains(plans, part));
}

TEST_F(Questions, ConvertKeepsTheGraphAndListsNewNumbers) {
  const std::string towns = "source,target,weight\n\"#1\",\"Oslo, N\",0.1\n\"Oslo, N\",Rome,2\n";
  EXPECT_EQ(answer("convert --to csv", answer("convert --to tsv", towns)), towns);

  const std::string names = scratch.path("names");
  const std::string matrix = answer("convert --vertices " + quote(names), towns);
  EXPECT_TRUE(matrix.ends_with("\n3 3 2\n1 2 0.1\n2 3 2\n")) << matrix;
  EXPECT_EQ(read_file(names), "1\t#1\n2\tOslo, N\n3\tRome\n");
  EXPECT_EQ(answer("convert", answer("convert --to blob", matrix)), matrix);
  EXPECT_TRUE(contains(run("convert", towns).err, "numbered anew"));
}

}  // namespace
}  // namespace support
