// Boruvka's method without rounds. A task is a tree: it finds its lightest edge to another, and the
// two are joined. The priority is the tree's degree, so each is searched only after it has doubled.
//
// The search takes no lock. A tree has a version that each join changes, and what was found counts
// only if that is still the task's stamp.

#include "priority/spanning_forest.hpp"

#include <atomic>
#include <mutex>
#include <tuple>

#include "ops/ewise/results.hpp"
#include "ops/index/assign.hpp"
#include "priority/graph.hpp"
#include "priority/scheduler.hpp"
#include "runtime/spin.hpp"
#include "runtime/threads.hpp"
#include "storage/layouts.hpp"
#include "storage/transpose.hpp"
#include "storage/tuples.hpp"

namespace tessera {
namespace {

constexpr auto relaxed = std::memory_order_relaxed;

struct Link {
  uint32_t tail = 0;
  Index edge = absent;
};

// Disjoint sets, each of which also has its members in a ring.
class Trees {
 public:
  explicit Trees(const Pattern& graph) : parents_(graph.nrows), members_(graph.nrows) {
    parallel_for(graph.nrows, [&](Range range) {
      for (Index v = range.begin; v < range.end; ++v) {
        const auto self = static_cast<uint32_t>(v);
        new (&parents_[v]) std::atomic<uint32_t>(self);
        new (&members_[v]) Member{self, 0, graph.line_entries(v).size(), {}, {}};
      }
    });
  }

  uint32_t root_of(uint32_t v) {
    for (uint32_t parent = parents_[v].load(relaxed); parent != v;) {
      const uint32_t next = parents_[parent].load(relaxed);
      if (next != parent) parents_[v].store(next, relaxed);
      v = std::exchange(parent, next);
    }
    return v;
  }

  uint32_t next(uint32_t v) const { return members_[v].next.load(std::memory_order_acquire); }
  bool is_due(VertexTask task) const { return members_[task.vertex].version == task.stamp; }
  void push(VertexTask task, Bags& bags) const { bags.push(task, members_[task.vertex].degree); }

  // The edge that made a vertex cease to be a root, if one did.
  const Link& link_of(uint32_t v) const { return members_[v].link; }

  // Joins the task's tree with that of `head`, unless the task has been overtaken.
  void join(VertexTask task, Link link, uint32_t head, Bags& bags) {
    for (;;) {
      const uint32_t other = root_of(head);
      if (other == task.vertex) return;

      const std::lock_guard first(members_[std::min(task.vertex, other)].lock);
      const std::lock_guard second(members_[std::max(task.vertex, other)].lock);
      if (!is_due(task)) return;
      if (parents_[other].load(relaxed) == other)
        return push(unite(task.vertex, other, link), bags);
    }
  }

 private:
  struct Member {
    std::atomic<uint32_t> next;
    std::atomic<uint32_t> version;
    std::atomic<Index> degree;
    Link link;
    SpinLock lock;
  };

  VertexTask unite(uint32_t a, uint32_t b, Link link) {
    if (members_[a].degree < members_[b].degree) std::swap(a, b);
    Member& root = members_[a];
    Member& child = members_[b];

    // The versions change first, so that whoever follows a changed ring sees that.
    ++child.version;
    const uint32_t version = ++root.version;
    parents_[b].store(a, relaxed);
    child.next = root.next.exchange(child.next);
    root.degree += child.degree;
    child.link = link;
    return {a, version};
  }

  Buffer<std::atomic<uint32_t>> parents_;
  Buffer<Member> members_;
};

template <class T>
class Boruvka final : public Workload {
 public:
  Boruvka(const Matrix& A, Trees& trees) : edges_(A), trees_(trees), lightest_(A.shape().nrows) {
    std::fill_n(lightest_.data(), lightest_.size(), unknown);
  }

  void seed(Range seeds, Bags& bags) override {
    for (Index v = seeds.begin; v < seeds.end; ++v)
      trees_.push({static_cast<uint32_t>(v), 0}, bags);
  }

  void push_again(std::span<const VertexTask> tasks, Bags& bags) override {
    for (const VertexTask task : tasks) {
      if (trees_.is_due(task)) trees_.push(task, bags);
    }
  }

  Effort run(std::span<const VertexTask> tasks, Bags& bags) override {
    Effort effort;
    for (const VertexTask task : tasks) {
      const Link link = lightest_of_tree(task, effort);
      if (link.edge != absent) trees_.join(task, link, edges_.head(link.edge), bags);
    }
    return effort;
  }

 private:
  static constexpr uint32_t unknown = UINT32_MAX;

  // One order for both directions of an edge, so that the forest does not depend on the schedule.
  auto place_in_order(Link link) const {
    const uint32_t head = edges_.head(link.edge);
    return std::tuple(edges_.weight(link.edge), std::min(link.tail, head),
                      std::max(link.tail, head));
  }

  Link lightest_of_tree(VertexTask task, Effort& effort) {
    Link best;
    for (uint32_t v = task.vertex; trees_.is_due(task);) {
      const Link own{v, lightest_of_vertex(v, task.vertex, effort)};
      if (own.edge != absent && (best.edge == absent || place_in_order(own) < place_in_order(best)))
        best = own;

      ++effort.tasks;
      v = trees_.next(v);
      if (v == task.vertex) return best;
    }
    return {};
  }

  // The edge found last time still holds, unless it now ends within the tree.
  Index lightest_of_vertex(uint32_t v, uint32_t root, Effort& effort) {
    const std::atomic_ref known(lightest_[v]);
    const uint32_t ordinal = known.load(relaxed);
    const Range row = edges_.from(v);
    const auto leaves = [&](Index edge) { return trees_.root_of(edges_.head(edge)) != root; };

    if (ordinal == row.size()) return absent;
    if (ordinal != unknown && leaves(row.begin + ordinal)) return row.begin + ordinal;

    Index best = row.end;
    for (Index edge = row.begin; edge < row.end; ++edge) {
      if ((best == row.end || edges_.weight(edge) < edges_.weight(best)) && leaves(edge))
        best = edge;
    }

    effort.edges += row.size();
    known.store(static_cast<uint32_t>(best - row.begin), relaxed);
    return best == row.end ? absent : best;
  }

  Edges<T> edges_;
  Trees& trees_;

  // Which of its edges is each vertex's lightest to another tree. One past the last if it has none.
  Buffer<uint32_t> lightest_;
};

Matrix undirected(const Matrix& A) {
  Formula both(A.shape());
  const Term forth = both.leaf(A);
  const Term back = both.leaf(transpose(A, Keep::no));
  return walkable(
      build(both, both.add(builtin_op(Opcode::min, A.type()->code), forth, back, A.type())));
}

Matrix links_of(const Trees& trees, const Matrix& A) {
  const Index n = A.shape().nrows;
  Buffer<Index> rows(n);
  Buffer<Index> columns(n);
  Values weights(A.type(), n);

  Index count = 0;
  for (uint32_t v = 0; v < n; ++v) {
    const Link link = trees.link_of(v);
    if (link.edge == absent) continue;

    const Index head = A.pattern->columns[link.edge];
    rows[count] = std::max<Index>(link.tail, head);
    columns[count] = std::min<Index>(link.tail, head);
    std::memcpy(weights.at(count++), A.values->at(link.edge), A.type()->size);
  }
  return build(n, n, {rows.data(), columns.data(), weights.at(0), A.type(), count}, std::nullopt);
}

}  // namespace

Matrix spanning_forest(const Matrix& A) {
  Matrix given = compressed(A);
  checked_extremes(given, "the weights");
  if (given.entries() == 0) return given;

  const IndexList vertices = vertices_in_use(given);
  const Matrix graph = undirected(cast(subgraph(given, vertices), working_type(A.type())));

  Trees trees(*graph.pattern);
  visit_working_type(graph.type(), [&]<class T>(T) {
    Boruvka<T> boruvka(graph, trees);
    run_by_priority(boruvka, {"spanning forest", vertices.size(), graph.entries()});
  });

  const Matrix forest = cast(links_of(trees, graph), A.type());
  return vertices.is_all(A.shape().nrows) ? forest
                                          : relabel(forest, {vertices, vertices}, A.shape());
}

}  // namespace tessera
