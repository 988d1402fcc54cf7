#pragma once

// The workload that improves labels along edges until none changes. Whoever improves a label pushes
// a task that is stamped with it, so a task whose stamp is out of date can be dropped.
//
// A chunk goes through each step as a whole. That keeps many cache misses in flight, and leaves no
// branch that depends on a label in the loop over the edges.

#include <atomic>

#include "priority/graph.hpp"
#include "priority/path_rings.hpp"
#include "priority/scheduler.hpp"
#include "runtime/flags.hpp"
#include "runtime/prefetch.hpp"

namespace tessera {

template <class T>
struct Labelling {
  T* labels;
  T unreached;
  const IndexArray* seeds;

  Index target = absent;
  const T* heuristic = nullptr;  // for every vertex
};

template <class Ring>
class Relaxation final : public Workload {
 public:
  using T = typename Ring::Label;

  Relaxation(const Ring& ring, const Matrix& A, const Labelling<T>& labelling)
      : ring_(ring), edges_(A), state_(labelling) {}

  void seed(Range seeds, Bags& bags) override {
    for (Index k = seeds.begin; k < seeds.end; ++k) {
      const auto vertex = static_cast<uint32_t>((*state_.seeds)[k]);
      const T label = load(state_.labels[vertex]);
      if (Ring::is_better(label, state_.unreached)) push(vertex, label, bags);
    }
  }

  void push_again(std::span<const VertexTask> tasks, Bags& bags) override {
    Labelled due[TaskChunk::capacity];
    for (const Labelled& task : std::span(due, list_due(tasks, due)))
      push(task.vertex, task.label, bags);
  }

  Effort run(std::span<const VertexTask> tasks, Bags& bags) override {
    const Edges<T> edges = edges_;
    T* const labels = state_.labels;

    Labelled due[TaskChunk::capacity];
    const size_t count = list_due(tasks, due);
    Effort effort{.tasks = count};

    Index begins[TaskChunk::capacity];
    Index ends[TaskChunk::capacity];
    for (size_t k = 0; k < count; ++k) {
      const Range row = edges.from(due[k].vertex);
      begins[k] = row.begin;
      ends[k] = row.end;
      effort.edges += row.size();
      prefetch(&edges.head(row.begin));
      prefetch(&edges.weight(row.begin));
    }

    Offers offers;
    size_t offered = 0;
    for (size_t k = 0; k < count; ++k) {
      const T label = due[k].label;

      for (Index edge = begins[k]; edge < ends[k];) {
        const Index end = std::min(edge + (Offers::capacity - offered), ends[k]);
        for (; edge < end; ++edge, ++offered) {
          const uint32_t head = edges.head(edge);
          offers.items[offered] = {head, Ring::extend(label, edges.weight(edge))};
          prefetch(&labels[head]);
        }
        if (offered == Offers::capacity)
          effort.edges_at_risk += accept(offers, std::exchange(offered, 0), bags);
      }
    }

    effort.edges_at_risk += accept(offers, offered, bags);
    return effort;
  }

 private:
  struct Labelled {
    uint32_t vertex;
    T label;
  };

  struct Offers {
    static constexpr size_t capacity = 512;

    Labelled items[capacity];
  };

  static T load(T& label) { return std::atomic_ref(label).load(std::memory_order_relaxed); }

  // If two labels share a stamp, a vertex is merely visited once more.
  static uint32_t stamp_of(T label) {
    const uint64_t bits = std::bit_cast<BitsOf<T>>(label);
    return static_cast<uint32_t>(bits ^ bits >> 32);
  }

  // The best that a path through the vertex could give the target.
  T promise(uint32_t vertex, T label) const {
    return state_.heuristic != nullptr ? Ring::extend(label, state_.heuristic[vertex]) : label;
  }

  void push(uint32_t vertex, T label, Bags& bags) const {
    bags.push({vertex, stamp_of(label)}, ring_.priority(promise(vertex, label)));
  }

  size_t list_due(std::span<const VertexTask> tasks, Labelled* due) const {
    T* const labels = state_.labels;
    uint8_t are_due[TaskChunk::capacity];
    for (size_t k = 0; k < tasks.size(); ++k) {
      edges_.fetch_row(tasks[k].vertex);
      due[k] = {tasks[k].vertex, load(labels[tasks[k].vertex])};
      are_due[k] = stamp_of(due[k].label) == tasks[k].stamp;
    }

    size_t count = 0;
    for_each_flagged(are_due, 0, tasks.size(), [&](size_t k) { due[count++] = due[k]; });
    if (state_.target == absent) return count;

    const T best = load(labels[state_.target]);
    if (best == state_.unreached) return count;

    const auto is_hopeless = [&](const Labelled& task) {
      return !Ring::is_better(promise(task.vertex, task.label), best);
    };
    return std::remove_if(due, due + count, is_hopeless) - due;
  }

  // Returns the edges at risk.
  uint64_t accept(const Offers& offers, size_t count, Bags& bags) const {
    const Priority end_of_level = bags.present().last();
    uint64_t at_risk = 0;

    T* const labels = state_.labels;
    uint8_t are_better[Offers::capacity];
    for (size_t k = 0; k < count; ++k)
      are_better[k] = Ring::is_better(offers.items[k].label, load(labels[offers.items[k].vertex]));

    for_each_flagged(are_better, 0, count, [&](size_t k) {
      const auto [vertex, label] = offers.items[k];
      const std::atomic_ref stored(state_.labels[vertex]);
      T old = stored.load(std::memory_order_relaxed);
      while (Ring::is_better(label, old)) {
        if (!stored.compare_exchange_weak(old, label, std::memory_order_relaxed)) continue;

        push(vertex, label, bags);
        if (ring_.priority(promise(vertex, old)) <= end_of_level && old != state_.unreached)
          at_risk += edges_.from(vertex).size();
        break;
      }
    });
    return at_risk;
  }

  Ring ring_;
  Edges<T> edges_;
  Labelling<T> state_;
};

}  // namespace tessera
