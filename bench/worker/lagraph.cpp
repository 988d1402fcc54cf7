// The lagraph group: LAGraph's own algorithms, from a build of it that the user names.

#include "lagraph.hpp"

#include <utility>

#include "case.hpp"
#include "hash.hpp"
#include "library.hpp"
#include "matrix.hpp"
#include "vector.hpp"

namespace bench {
namespace {

// Levels and parents. Any parent is right, so only the levels are compared.
class Search : public LagraphCase {
 public:
  using LagraphCase::LagraphCase;

  void run() override {
    GrB_Vector levels = nullptr;
    GrB_Vector parents = nullptr;
    lagraph("LAGr_BreadthFirstSearch", &levels, &parents, graph_.handle, sources_[0]);
    finish(parents);
    finish(levels);
  }
};

class PageRank : public LagraphCase {
 public:
  using LagraphCase::LagraphCase;

  void run() override {
    GrB_Vector ranks = nullptr;
    int steps = 0;
    lagraph("LAGr_PageRankGAP", &ranks, &steps, graph_.handle, 0.85F, 1e-4F, 100);
    finish(ranks);
  }

  Checksum checksum() const override {
    Checksum sum = LagraphCase::checksum();
    sum.tolerance = 1e-4;  // LAGraph ranks in FP32
    return sum;
  }
};

class Components : public LagraphCase {
 public:
  using LagraphCase::LagraphCase;

  void run() override {
    GrB_Vector labels = nullptr;
    lagraph("LAGr_ConnectedComponents", &labels, graph_.handle);
    finish(labels);
  }
};

// Delta-stepping, with half of the edges light.
class ShortestPaths : public LagraphCase {
 public:
  ShortestPaths(Matrix A, const Edges& edges) : LagraphCase(std::move(A), edges) {
    BENCH_CALL(GrB_Scalar_new, &delta_, BENCH_SYMBOL(GrB_FP64));
    BENCH_CALL(GrB_Scalar_setElement_FP64, delta_, 4.0);
  }

  void run() override {
    GrB_Vector lengths = nullptr;
    lagraph("LAGr_SingleSourceShortestPath", &lengths, graph_.handle, sources_[0], delta_);
    finish(lengths);
  }

  // An infinite length would hide all the others.
  Checksum checksum() const override {
    GrB_Vector v = result_.get();
    BENCH_CALL(GrB_Vector_select_FP64, v, nullptr, nullptr, BENCH_SYMBOL(GrB_VALUELT_FP64), v,
               1e300, nullptr);
    return LagraphCase::checksum();
  }

 private:
  GrB_Scalar delta_ = nullptr;
};

class Triangles : public LagraphCase {
 public:
  using LagraphCase::LagraphCase;

  void run() override { lagraph("LAGraph_TriangleCount", &count_, graph_.handle); }
  Checksum checksum() const override { return {count_}; }

 private:
  uint64_t count_ = 0;
};

class Betweenness : public LagraphCase {
 public:
  using LagraphCase::LagraphCase;

  void run() override {
    GrB_Vector scores = nullptr;
    lagraph("LAGr_Betweenness", &scores, graph_.handle, sources_.data(),
            static_cast<int32_t>(sources_.size()));
    finish(scores);
  }
};

}  // namespace

LagraphCase::LagraphCase(Matrix A, const Edges& edges) : graph_{.A = A.release()} {
  // They have edges, and are likely to be in the largest component.
  for (size_t k = 0; k < sources_.size(); ++k) sources_[k] = edges.rows.at(mix(k) % edges.size());

  constexpr int undirected = 0;
  GrB_Matrix given = graph_.A;
  lagraph("LAGraph_New", &graph_.handle, &given, undirected);
  for (const char* property :
       {"LAGraph_Cached_OutDegree", "LAGraph_Cached_NSelfEdges", "LAGraph_Cached_EMin"}) {
    lagraph(property, graph_.handle);
  }
}

void LagraphCase::finish(GrB_Vector result) {
  result_.reset(result);
  BENCH_CALL(GrB_Vector_wait, result, GrB_MATERIALIZE);
}

std::unique_ptr<Case> make_lagraph_case(std::string_view name, const Edges& edges) {
  if (auto experimental = make_experimental_case(name, edges)) return experimental;
  if (name == "sssp") return std::make_unique<ShortestPaths>(weighted_matrix(edges), edges);

  Matrix A = pattern_matrix(edges);
  if (name == "bfs") return std::make_unique<Search>(std::move(A), edges);
  if (name == "pagerank") return std::make_unique<PageRank>(std::move(A), edges);
  if (name == "components") return std::make_unique<Components>(std::move(A), edges);
  if (name == "triangles") return std::make_unique<Triangles>(std::move(A), edges);
  if (name == "between") return std::make_unique<Betweenness>(std::move(A), edges);
  return nullptr;
}

}  // namespace bench
