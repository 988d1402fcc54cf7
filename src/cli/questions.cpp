// The commands that run an algorithm: what each needs of the graph, and how its result is printed.

#include <algorithm>
#include <cfloat>
#include <numeric>
#include <random>

#include "algorithms/algorithms.hpp"
#include "cli/graph_command.hpp"
#include "cli/numbers.hpp"

namespace tessera::cli {
namespace {

using namespace algorithms;

const Matrix& square(const GraphCommand& run) {
  run.graph().require_square();
  return run.graph().matrix();
}

// For a result that has every vertex.
const Matrix& square_of_bounded_size(const GraphCommand& run) {
  run.graph().require_room_for_each_vertex();
  return square(run);
}

// In FP64. An edge of weight 0 is never taken.
Matrix chances(const GraphCommand& run, const GraphOptions& options) {
  const Matrix& A = square_of_bounded_size(run);
  if (!options.weighted) return ones(A, GrB_FP64);

  run.graph().require_weights(0, heaviest_chance, chance_range);
  Matrix W = square_matrix(GrB_FP64, row_count(A));
  check(GrB_Matrix_select_FP64(W.get(), nullptr, nullptr, GrB_VALUEGE_FP64, A.get(), DBL_MIN,
                               nullptr));
  return W;
}

std::vector<GrB_Index> betweenness_sources(const GraphCommand& run, const GraphOptions& options) {
  std::vector<GrB_Index> sources;
  sources.reserve(options.sources.size());
  for (const std::string& name : options.sources) sources.push_back(run.graph().vertex_named(name));
  if (!sources.empty()) {
    std::ranges::sort(sources);
    sources.erase(std::unique(sources.begin(), sources.end()), sources.end());
    return sources;
  }

  sources.resize(run.graph().vertices());
  std::iota(sources.begin(), sources.end(), 0);
  if (options.samples == 0 || options.samples >= sources.size()) return sources;

  // The start of a shuffle. The standard's own would differ from one library to the next.
  std::mt19937_64 random(options.seed);
  for (size_t k = 0; k < options.samples; ++k)
    std::swap(sources[k], sources[k + random() % (sources.size() - k)]);
  sources.resize(options.samples);
  return sources;
}

// A long double holds the sum of integers exactly as far as 64 bits do.
template <class T>
std::string total_of(const std::vector<T>& weights) {
  const long double total = std::accumulate(weights.begin(), weights.end(), 0.0L);
  if (std::is_floating_point_v<T> || std::abs(total) >= 0x1p63L)
    return spelled(static_cast<double>(total));
  return spelled(static_cast<int64_t>(total));
}

}  // namespace

void run_triangles(const GraphOptions& options) {
  GraphCommand run(options, "counting triangles");
  run.print_number("triangles", spelled(count_triangles(square(run))));
}

void run_bfs(const GraphOptions& options) {
  GraphCommand run(options, "searching");
  const Matrix& A = square(run);
  run.print_values("levels", levels(A, run.graph().source(options)));
}

void run_sssp(const GraphOptions& options) {
  GraphCommand run(options, "finding shortest paths");
  const Matrix& A = square(run);
  const GrB_Index source = run.graph().source(options);
  run.graph().require_weights(0, HUGE_VAL, "numbers from 0 up");

  std::optional<GrB_Index> target;
  if (!options.target.empty()) target = run.graph().vertex_named(options.target);
  run.print_values("distances", distances(A, source, target));
}

void run_pagerank(const GraphOptions& options) {
  GraphCommand run(options, "ranking", "sum");
  const PageRankOptions usual;
  const PageRankOptions chosen{options.damping.value_or(usual.damping),
                               options.tolerance.value_or(usual.tolerance)};
  run.print_values("ranks", pagerank(chances(run, options), chosen, run.report()), Digits::ten);
}

void run_components(const GraphOptions& options) {
  GraphCommand run(options, "finding components");
  run.print_labels("components", components(square_of_bounded_size(run)));
}

void run_betweenness(const GraphOptions& options) {
  GraphCommand run(options, "following shortest paths");
  const Matrix& A = square_of_bounded_size(run);
  const std::vector<GrB_Index> sources = betweenness_sources(run, options);
  const Vector scores = betweenness(A, sources, run.report());

  // An undirected graph has had each path from both ends, and a sample stands for all sources.
  const auto n = static_cast<double>(row_count(A));
  double scale = options.normalize          ? 1 / std::max((n - 1) * (n - 2), 1.0)
                 : has_symmetric_pattern(A) ? 0.5
                                            : 1;
  if (options.samples > 0 && n > 0) scale *= n / static_cast<double>(sources.size());

  check(GrB_Vector_apply_BinaryOp2nd_FP64(scores.get(), nullptr, nullptr, GrB_TIMES_FP64,
                                          scores.get(), scale, nullptr));
  run.print_values("betweenness", scores, Digits::ten);
}

void run_ktruss(const GraphOptions& options) {
  GraphCommand run(options, "peeling edges");
  run.print_edges(k_truss(square(run), options.k));
}

void run_cluster(const GraphOptions& options) {
  GraphCommand run(options, "clustering", "sum");
  const Matrix W = chances(run, options);
  check(GrB_Matrix_eWiseAdd_BinaryOp(W.get(), nullptr, nullptr, GrB_MAX_FP64, W.get(), W.get(),
                                     GrB_DESC_T1));
  check(GrB_Matrix_select_INT64(W.get(), nullptr, nullptr, GrB_OFFDIAG, W.get(), 0, nullptr));

  const ClusterOptions usual;
  const ClusterOptions chosen{options.inflation.value_or(usual.inflation),
                              options.prune.value_or(usual.prune)};
  run.print_labels("clusters", markov_clusters(W, chosen, run.report()));
}

void run_mst(const GraphOptions& options) {
  GraphCommand run(options, "growing the forest");
  const Matrix& A = square(run);
  run.graph().require_weights(-HUGE_VAL, HUGE_VAL, "real numbers");

  const Matrix F = spanning_forest(A);
  if (!options.total) return run.print_edges(F);
  visit_entries(F, [&](const auto& edges) { run.print_number("weight", total_of(edges.values)); });
}

}  // namespace tessera::cli
