// The lagraph group's algorithms from LAGraph's experimental folder.

#include <utility>

#include "lagraph.hpp"

namespace bench {
namespace {

class VectorAlgorithm : public LagraphCase {
 public:
  using Call = void (*)(GrB_Vector* result, const LagraphGraph& graph);

  VectorAlgorithm(Matrix A, const Edges& edges, Call call)
      : LagraphCase(std::move(A), edges), call_(call) {}

  void run() override {
    GrB_Vector result = nullptr;
    call_(&result, graph_);
    finish(result);
  }

 private:
  Call call_;
};

class Truss : public LagraphCase {
 public:
  using LagraphCase::LagraphCase;

  void run() override {
    GrB_Matrix C = nullptr;
    lagraph("LAGraph_KTruss", &C, graph_.handle, uint32_t{5});
    BENCH_CALL(GrB_Matrix_wait, C, GrB_MATERIALIZE);
    truss_.reset(C);
  }

  void free_result() override { truss_.reset(); }
  Checksum checksum() const override { return {checksum_of(truss_)}; }

 private:
  Matrix truss_;
};

void cores(GrB_Vector* result, const LagraphGraph& graph) {
  lagraph("LAGraph_KCore", result, graph.handle, uint64_t{4});
}

void independent_set(GrB_Vector* result, const LagraphGraph& graph) {
  lagraph("LAGraph_Random_Init");
  lagraph("LAGraph_MaximalIndependentSet", result, graph.handle, uint64_t{1}, GrB_Vector{});
}

void triangle_centrality(GrB_Vector* result, const LagraphGraph& graph) {
  constexpr int fastest_method = 3;
  uint64_t triangles = 0;
  lagraph("LAGraph_VertexCentrality_Triangle", result, &triangles, fastest_method, graph.handle);
}

void clustering(GrB_Vector* result, const LagraphGraph& graph) {
  double seconds[2] = {};
  lagraph("LAGraph_lcc", result, graph.A, true, false, seconds);
}

void strong_components(GrB_Vector* result, const LagraphGraph& graph) {
  lagraph("LAGraph_scc", result, graph.A);
}

void hooked_components(GrB_Vector* result, const LagraphGraph& graph) {
  lagraph("LAGraph_cc_lacc", result, graph.A, false);
}

}  // namespace

std::unique_ptr<Case> make_experimental_case(std::string_view name, const Edges& edges) {
  if (name == "ktruss") return std::make_unique<Truss>(pattern_matrix(edges), edges);
  if (name == "lcc") {
    return std::make_unique<VectorAlgorithm>(weighted_matrix(edges, Weights::ones), edges,
                                             clustering);
  }

  const std::pair<std::string_view, VectorAlgorithm::Call> calls[] = {
      {"kcore", cores},
      {"mis", independent_set},
      {"centrality", triangle_centrality},
      {"scc", strong_components},
      {"lacc", hooked_components}};
  for (const auto& [known, call] : calls) {
    if (name == known) return std::make_unique<VectorAlgorithm>(pattern_matrix(edges), edges, call);
  }
  return nullptr;
}

}  // namespace bench
