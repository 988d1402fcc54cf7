// Edge lists, as programs and spreadsheets write them.

#include "support/plain.hpp"
#include "support/reading.hpp"
#include "support/refusals.hpp"

namespace support::plain {
namespace {

struct Case {
  std::string text;
  std::string outcome;
  const char* options = nullptr;
};

class EdgeLists : public Reading {
 protected:
  std::string file(const std::string& text) const { return scratch.write("edges", text); }

  void expect_edges(const std::vector<Case>& cases) const {
    for (const auto& [text, edges, options] : cases)
      EXPECT_EQ(edges_in(file(text), options), edges) << text;
  }

  void expect_causes(const std::vector<Case>& cases) const {
    for (const auto& [text, cause, options] : cases)
      EXPECT_TRUE(contains(cause_of_refusal(file(text), options), cause)) << text;
  }
};

TEST_F(EdgeLists, AnySeparatorAndHeaderGiveTheSameEdges) {
  for (const char* text :
       {"10 2 1.5\n2 30 4\n", "10\t2\t1.5\n2 \t 30   4\n", "10,2,1.5\n2, 30 ,4\n",
        "10;2;1,5\n2;30;4\n", "\"10\",\"2\",\"1,5\"\n\"2\",\"30\",\"4\"\n",
        "10,2,1.5,,\n,,,,\n2,30,4,,\n", "sep=|\n10|2|1.5\n2|30|4\n",
        "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n10\t2\t1.5\n% more\n2\t30\t4 # last\n",
        "a,b,c\n10,2,1.5\n2,30,4\n", "Roads of 2020\n\nfrom;to;km\n10;2;1.5\n2;30;4\n",
        "Weight,Target,Source\n1.5,2,10\n4,30,2\n", "# w dst src\n1.5 2 10\n4 30 2\n",
        ",source,target,weight\n0,10,2,1.5\n1,2,30,4\n",
        "Source,Target,Type,Id,Weight\n10,2,Directed,0,1.5\n2,30,Directed,1,4\n",
        "from,to,note,Length (km)\n10,2,\"old, narrow\",1.5\n2,30,,4\n"}) {
    EXPECT_EQ(edges_in(file(text)), "2>30=4 10>2=1.5") << text;
  }
}

TEST_F(EdgeLists, WeightsMayBeLeftOut) {
  expect_edges({{"1 2\n2 3\n1 2\n", "1>2 2>3"},
                {"1 2 {}\n2 3 {}\n", "1>2 2>3"},
                {"source,target,timestamp\n1,2,1700000000\n", "1>2"},
                {"1,2,x\n", "1>2", "columns=1,2"}});
}

TEST_F(EdgeLists, VerticesMayHaveAnyNames) {
  expect_edges({
      {"bob alice\nalice carol\n", "alice>carol bob>alice"},
      {"from,to\nNew York,\"Washington, D.C.\"\n", "New York>Washington, D.C."},
      {"New York\tOslo\t3\nOslo\tRome\t2\n", "New York>Oslo=3 Oslo>Rome=2"},
      {"source,target\n\"5\"\" disk\",\"#1\"\n", "5\" disk>#1"},
      {"source,target\nZ\xFCrich,K\xF6ln\n", "Zürich>Köln"},
      {"source,target\nb,10\n9,a\nB,9\n", "9>a B>9 b>10"},
      {"007 7\n7 8\n", "7>8 007>7"},
      {"1 99999999999999999999\n", "1>99999999999999999999"},
      {"1 2\n2 x\n", "1>2 2>x", "names=text"},
      {"My friends\nann,bob,1\nbob,cy,2\n", "ann>bob=1 bob>cy=2"},
  });
}

TEST_F(EdgeLists, OptionsSettleWhatIsInDoubt) {
  expect_edges({{"who,whom\nann,bob\n", "ann>bob", "header=yes"},
                {"who,whom\nann,bob\n", "ann>bob who>whom", "header=no"},
                {"1 2 3 4\n", "2>1=4", "columns=2,1,4"},
                {"1 2 3\n1 2 4\n", "1>2=7", "repeats=sum"},
                {"1 2 3\n1 2 4\n", "1>2=3", "repeats=min"},
                {"1 2 3\n1 2 4\n", "1>2=4", " header=no  repeats=max"},
                {"1 2 3\n1 2 3\n", "1>2=3"}});

  for (const char* options : {"header", "columns=1", "columns=0,1", "columns=1,2,3,4", "fast"}) {
    Matrix A;
    expect_refusal(GrB_INVALID_VALUE,
                   tessera_read_graph(A.place(), nullptr, file("1 2\n").c_str(), options),
                   {"option"});
  }
}

TEST_F(EdgeLists, WhatIsInDoubtIsRefused) {
  expect_causes({
      {"who,whom\nann,bob\n", ":1: 'who,whom' may be a header or an edge"},
      {"1 2 3 4\n", ":1: a line has more than three fields"},
      {"from,to,cost,length\n1,2,3,4\n", ":2: several columns could be the weight"},
      {"1 2 3\n2 3 1\n1 2 4\n", ":3: this edge has another weight on line 1"},
      {"1;2;1,500\n", ":1: the comma in '1,500' may mark the decimals or the thousands"},
      {"1;2;1,5\n2;3;1.5\n", ":1: the weight '1,5' has a decimal comma"},
      {"1 2\n2 3\n3 4O\n", ":3: the vertex '4O' is not a whole number"},
      {"1 2\n2 3\n-3 4\n", ":3: the vertex '-3'"},
      {"1,2\n#N/A,3\n3,4\n", ":2: the vertex '#N/A'"},
      {"from to\nann bob\n#news ann\n", ":3: this may be a comment or an edge"},
      {"3 3 2\n1 2 5\n2 3 5\n", ":1: this may be an edge, or the sizes"},
  });
}

TEST_F(EdgeLists, WhatIsMalformedOrCutShortIsRefused) {
  expect_causes({
      {"", "empty"},
      {"# nothing\n", "only comments"},
      {"source,target\n", ":1: no edge follows"},
      {"1\n2\n", ":1: expected two vertices"},
      {"1 2\n2 3\n3", ":3: the edge lacks its second vertex"},
      {"1,2,5\n2,3,5\n3,4,", ":3: the edge lacks its weight"},
      {"1 2\n2 3\n3 4 5\n", ":3: the line has 3 fields"},
      {"1 2 5\n2 3 five\n3 4 5\n", ":2: the weight must be a number"},
      {"1 2 1e999\n", ":1: the weight must be a number"},
      {"from,to\na,b\n\"b,c\n", ":3: a quote is not closed"},
      {"from,to\na,b\nfrom,to\nb,c\n", ":3: the header is repeated"},
      {"# Nodes: 4 Edges: 3\n1 2\n2 3\n", ":3: the file ends after 2 of the 3 edges"},
  });
}

TEST_F(EdgeLists, WholeWeightsStayExact) {
  Matrix A;
  must(tessera_read(A.place(), file("0 1 9007199254740993\n").c_str()));
  EXPECT_TRUE(
      same_entries(extract_tuples(A, Type::int64), {{0, 1, whole(Type::int64, 9007199254740993)}}));
}

TEST_F(EdgeLists, WithoutNamesTheNumbersAreTheIndices) {
  Matrix A;
  Index n = 0;
  must(tessera_read(A.place(), file("0 1000000000000\n5 0\n").c_str()));
  must(GrB_Matrix_nrows(&n, A));
  EXPECT_EQ(n, 1'000'000'000'001U);
  EXPECT_TRUE(has(A, {{0, 1'000'000'000'000, 1}, {5, 0, 1}}));

  Matrix B;
  expect_refusal(GrB_INVALID_VALUE, tessera_read(B.place(), file("a b\nb c\n").c_str()),
                 {":1:", "tessera_read_graph"});
}

TEST_F(EdgeLists, AVertexIsFoundByItsName) {
  for (const auto& [text, last] : {std::pair("5 70\n70 900000000000\n", "900000000000"),
                                   {"x y\ny z\n", "z"},
                                   {"%%MatrixMarket matrix coordinate real general\n3 3 0", "3"}}) {
    Matrix A;
    Owned<tessera_Names, tessera_free_names> names;
    must(tessera_read_graph(A.place(), names.place(), file(text).c_str(), nullptr));

    Index vertex = 0;
    must(tessera_find_vertex(&vertex, names, last));
    EXPECT_EQ(vertex, 2U);
    for (const char* stranger : {"", "0", "6", "w", "-1"})
      EXPECT_EQ(tessera_find_vertex(&vertex, names, stranger), GrB_NO_VALUE) << stranger;

    const char* name = nullptr;
    expect_refusal(GrB_INVALID_INDEX, tessera_vertex_name(&name, names, 3), {"no vertex 3"});
    expect_null(tessera_vertex_name(&name, nullptr, 0));
    expect_null(tessera_find_vertex(&vertex, names, nullptr));
  }
}

}  // namespace
}  // namespace support::plain
