// Each vertex starts with a residual of 1. A visit adds the residual to its rank and passes the
// damped part on along its links. Scaled to a sum of 1, the ranks are then those in which a vertex
// without links gives to all.
//
// The priority is the residual for each link that passing it on would cost, the largest first.

#include "priority/pagerank.hpp"

#include <atomic>
#include <bit>
#include <cmath>

#include "priority/graph.hpp"
#include "priority/path_rings.hpp"
#include "priority/scheduler.hpp"
#include "runtime/prefetch.hpp"
#include "runtime/threads.hpp"

namespace tessera {
namespace {

// A vertex that waits is pushed again, with a higher priority, once its residual has grown so much.
constexpr float growth = 4;

// Below this the residuals would be lost in round-off.
constexpr double finest_tolerance = 1e-16;

class Residuals final : public Workload {
 public:
  // What the residuals would still add to the ranks is their sum over 1 - damping, of a total that
  // is at least the number of vertices. Scaling may double that error.
  Residuals(const Matrix& A, double damping, double tolerance)
      : edges_(A),
        n_(A.shape().nrows),
        damping_(damping),
        least_per_cost_(static_cast<float>(tolerance * (1 - damping) / 2 * static_cast<double>(n_) /
                                           static_cast<double>(n_ + A.entries()))),
        vertices_(n_),
        ranks_(share<Values>(type_of<double>(), n_)) {
    parallel_for(n_, [&](Range range) {
      for (Index v = range.begin; v < range.end; ++v) {
        vertices_[v] = {1, growth, static_cast<float>(edges_.from(v).size() + 1)};
        rank(v) = 0;
      }
    });
  }

  void seed(Range seeds, Bags& bags) override {
    for (Index v = seeds.begin; v < seeds.end; ++v) push(v, growth, bags);
  }

  void push_again(std::span<const VertexTask> tasks, Bags& bags) override {
    for (const VertexTask task : tasks) {
      if (is_due(task)) push(task.vertex, std::bit_cast<float>(task.stamp), bags);
    }
  }

  Effort run(std::span<const VertexTask> tasks, Bags& bags) override {
    for (const VertexTask task : tasks) {
      prefetch(&vertices_[task.vertex]);
      prefetch(&edges_.head(edges_.from(task.vertex).begin));
    }

    Effort effort;
    for (const VertexTask task : tasks) {
      if (!is_due(task)) continue;
      effort.edges += visit(task.vertex, bags);
      ++effort.tasks;
    }
    return effort;
  }

  ValuesPtr finish() {
    double total = 0;
    for (Index v = 0; v < n_; ++v) total += rank(v) += vertices_[v].residual;
    for (Index v = 0; v < n_; ++v) rank(v) /= total;
    return ranks_;
  }

 private:
  // Whoever raises the alarm pushes a task that is stamped with it. So a vertex has a task that is
  // due, or a residual under its lowest alarm.
  struct Vertex {
    double residual;
    float alarm;
    float cost;
  };

  double& rank(Index v) { return *reinterpret_cast<double*>(ranks_->at(v)); }

  bool is_due(VertexTask task) {
    return std::atomic_ref(vertices_[task.vertex].alarm).load() == std::bit_cast<float>(task.stamp);
  }

  // By the exponent alone, so that there are few levels and each has many tasks.
  void push(uint32_t v, float alarm, Bags& bags) {
    constexpr int fraction_bits = std::numeric_limits<float>::digits - 1;
    bags.push({v, std::bit_cast<uint32_t>(alarm)},
              ~(rank_of(alarm / vertices_[v].cost) >> fraction_bits));
  }

  Index visit(uint32_t v, Bags& bags) {
    Vertex& vertex = vertices_[v];
    std::atomic_ref(vertex.alarm).store(least_per_cost_ * vertex.cost);
    const double residual = std::atomic_ref(vertex.residual).exchange(0);
    std::atomic_ref(rank(v)).fetch_add(residual, std::memory_order_relaxed);

    const Range links = edges_.from(v);
    if (links.size() == 0) return 0;

    const double share = damping_ * residual / static_cast<double>(links.size());
    for (Index link = links.begin; link < links.end; ++link)
      prefetch(&vertices_[edges_.head(link)]);
    for (Index link = links.begin; link < links.end; ++link) give(edges_.head(link), share, bags);
    return links.size();
  }

  void give(uint32_t v, double share, Bags& bags) {
    Vertex& vertex = vertices_[v];
    const double residual = std::atomic_ref(vertex.residual).fetch_add(share) + share;
    if (residual < std::atomic_ref(vertex.alarm).load()) return;

    const float alarm = growth * static_cast<float>(residual);
    std::atomic_ref(vertex.alarm).store(alarm);
    push(v, alarm, bags);
  }

  Edges<bool> edges_;
  Index n_;
  double damping_;
  float least_per_cost_;
  Buffer<Vertex> vertices_;
  std::shared_ptr<Values> ranks_;
};

}  // namespace

Matrix residual_pagerank(const PatternPtr& links, double damping, double tolerance) {
  const Index n = links->nrows;
  if (n == 0) return empty_matrix(type_of<double>(), 1, 0);

  const Matrix A = walkable(structure_of(links));
  Residuals residuals(A, damping, std::clamp(tolerance, finest_tolerance, 1.0));
  run_by_priority(residuals, {"residual PageRank", n, A.entries()});
  return {full_pattern({1, n}), residuals.finish()};
}

}  // namespace tessera
