// What holds for a file of any format: encodings, gzip, threads, and running out of memory.

#include <map>

#include "support/exchange.hpp"
#include "support/plain.hpp"
#include "support/reading.hpp"
#include "support/shortage.hpp"

namespace support::plain {
namespace {

const std::string banner = "%%MatrixMarket matrix coordinate integer general\n";

const std::pair<std::string, std::string> samples[] = {
    {banner + "% a note\n3 3 2\n1 2 5\n3 1 -1\n", "1>2=5 3>1=-1"},
    {"# SNAP\n10\t20\n20\t5\n", "10>20 20>5"},
    {"source,target,weight\nann,bob,1.5\nbob,cy,2\n", "ann>bob=1.5 bob>cy=2"}};

using Files = Reading;

TEST_F(Files, HowAFileWasSavedDoesNotMatter) {
  for (const auto& [text, edges] : samples) {
    const std::string windows = with_endings(text, "\r\n");
    for (const std::string& saved :
         {text, windows, with_endings(text, "\r"), with_endings(text, " \t\n\n"), "\n\n" + text,
          text.substr(0, text.size() - 1), windows + "\x1A", "\xEF\xBB\xBF" + windows,
          widened(windows, 2, false), widened(text, 2, true), widened(text, 2, false).substr(2),
          widened(text, 2, true).substr(2), widened(text, 4, false), widened(text, 4, true)}) {
      EXPECT_EQ(edges_in(scratch.write("plain", saved)), edges) << saved;
      EXPECT_EQ(edges_in(scratch.write_gzipped("packed", saved)), edges) << saved;
    }
  }
  EXPECT_EQ(edges_in(scratch.write("typeset", "1\u00A02 \u22123\n")), "1>2=-3");
}

TEST_F(Files, LinesAreCountedWhateverEndsThem) {
  for (const char* ending : {"\n", "\r\n", "\r"}) {
    const std::string text = with_endings(banner + "\n2 2 1\n\n1 3 1\n", ending);
    EXPECT_TRUE(contains(cause_of_refusal(scratch.write("a", text)), ":5:"));
    EXPECT_TRUE(contains(cause_of_refusal(scratch.write("a", widened(text, 2, false))), ":5:"));
  }
}

TEST_F(Files, GzipMayComeInPartsButMustBeWhole) {
  const std::string first = read_file(scratch.write_gzipped("first", "1 2\n2 "));
  const std::string second = read_file(scratch.write_gzipped("second", "3\n"));
  EXPECT_EQ(edges_in(scratch.write("both", first + second + std::string(9, '\0'))), "1>2 2>3");

  const std::string roomy = "1 2\n" + std::string(1'000'000, '\n') + "2 3\n";
  EXPECT_EQ(edges_in(scratch.write_gzipped("roomy", roomy)), "1>2 2>3");

  for (size_t size = 2; size < first.size(); ++size)
    EXPECT_TRUE(contains(cause_of_refusal(scratch.write("cut", first.substr(0, size))), "gzip"));
  EXPECT_TRUE(contains(cause_of_refusal(scratch.write_gzipped("twice", first)), "twice"));
}

TEST_F(Files, ABlobIsReadWholeOrRefused) {
  const std::string blob = serialize(matrix_of(GrB_INT8, 3, 3, {{0, 2, 7}}));
  EXPECT_EQ(edges_in(scratch.write("blob", blob)), "0>2=7");
  EXPECT_EQ(edges_in(scratch.write_gzipped("packed", blob)), "0>2=7");

  for (const size_t size : {size_t{20}, size_t{100}, blob.size() - 1})
    EXPECT_NE(cause_of_refusal(scratch.write("cut", blob.substr(0, size))), "");
}

TEST_F(Files, WhatIsNoGraphIsNamed) {
  const auto cause_for = [&](const std::string& bytes) {
    return cause_of_refusal(scratch.write("other", bytes));
  };
  EXPECT_TRUE(contains(cause_for("PK\3\4 and so on"), "save the sheet as CSV"));
  EXPECT_TRUE(contains(cause_for("BZh91AY&SY"), "bzip2"));
  EXPECT_TRUE(contains(cause_for(std::string("\x89PNG\r\n\0\0", 8)), "binary"));
  EXPECT_TRUE(contains(cause_for("\xEF\xBB\xBFx y\ny \xFF\n"), ":2: the text is not valid UTF-8"));
  EXPECT_TRUE(contains(cause_for(widened("1 2\n2 3", 2, false) + "4"), ":2: the text is not"));

  EXPECT_TRUE(contains(cause_of_refusal(scratch.path("absent")), "No such file"));
  EXPECT_TRUE(contains(cause_of_refusal(scratch.path("")), "directory"));
  EXPECT_TRUE(contains(cause_of_refusal("/dev/zero"), "binary"));
}

TEST_F(Files, ThreadsReadWhatOneReadsAndFindTheFirstFault) {
  Random random(1);
  const size_t count = 20'000;
  std::map<std::pair<Index, Index>, Index> weights;
  std::string lines;
  std::string named_lines;
  for (size_t k = 0; k < count; ++k) {
    const std::pair ends(1000 + random.below(500), 1000 + random.below(500));
    const std::string weight = " " + std::to_string(k % 7) + (k % 3 == 0 ? "\r\n" : "\n");
    weights[ends] += k % 7;
    lines += std::to_string(ends.first) + " " + std::to_string(ends.second) + weight;
    named_lines += std::to_string(ends.first) + "v " + std::to_string(ends.second) + "v" + weight;
  }

  const auto expected = [&](const std::string& suffix) {
    std::string edges;
    for (const auto& [ends, weight] : weights) {
      edges += " " + std::to_string(ends.first) + suffix + ">" + std::to_string(ends.second);
      edges += suffix + "=" + std::to_string(weight);
    }
    return edges.substr(1);
  };

  const std::string header = banner + "2000 2000 " + std::to_string(count) + "\n";
  const std::string faulty = lines + "1 2 x\n" + lines + "1 2 y\n";
  for (const char* threads : {"1", "2", "7"}) {
    force({{"parallel", "always"}, {"threads", threads}});
    EXPECT_TRUE(edges_in(scratch.write("a", header + lines)) == expected(""));
    EXPECT_TRUE(edges_in(scratch.write("a", lines), "repeats=sum") == expected(""));
    EXPECT_TRUE(edges_in(scratch.write("a", named_lines), "repeats=sum") == expected("v"));
    EXPECT_TRUE(contains(cause_of_refusal(scratch.write("a", header + faulty)), ":20003:"));
    EXPECT_TRUE(contains(cause_of_refusal(scratch.write("a", faulty)), ":20001:"));
  }
}

using OutOfMemoryInFiles = MeteredInEachMode;
INSTANTIATE_TEST_SUITE_P(, OutOfMemoryInFiles, shortage_modes(), parameter_name);

TEST_P(OutOfMemoryInFiles, ReadAndWrite) {
  const Scratch scratch;
  const std::string copy = scratch.path("copy.mtx.gz");

  for (const auto& sample : samples) {
    const std::string path = scratch.write_gzipped("sample", widened(sample.first, 2, false));
    fail_each_allocation([&](Shortage& shortage) {
      Matrix A;
      Matrix B;
      Owned<tessera_Names, tessera_free_names> names;
      shortage.survive(
          [&] { return tessera_read_graph(A.place(), names.place(), path.c_str(), nullptr); });
      shortage.survive([&] { return tessera_write(A, copy.c_str()); });
      shortage.survive([&] { return tessera_read(B.place(), copy.c_str()); });
      EXPECT_EQ(count_of(B), 2U);
    });
  }
}

}  // namespace
}  // namespace support::plain
