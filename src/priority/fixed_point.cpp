#include "priority/fixed_point.hpp"

#include <cinttypes>
#include <cmath>

#include "kernels/block/binary.hpp"
#include "ops/index/assign.hpp"
#include "plan/spmv/format_features.hpp"
#include "plan/thresholds/priority.hpp"
#include "priority/path_inputs.hpp"
#include "priority/relaxation.hpp"
#include "runtime/error.hpp"
#include "runtime/flags.hpp"
#include "runtime/threads.hpp"
#include "storage/layouts.hpp"

namespace tessera {
namespace {

constexpr size_t samples = 31;

// The median of a sample, without zeros and infinities.
double typical_weight(const Matrix& A) {
  std::array<double, samples> sample{};
  size_t count = 0;
  for (Index k = 0; k < sample.size() && A.entries() > 0; ++k) {
    cast(&sample[count], type_of<double>(), A.values->at(sampled(k, A.entries())), A.type(), 1);
    count += std::isnormal(sample[count]);
  }
  if (count == 0) return 1;

  std::nth_element(sample.begin(), sample.begin() + count / 2, sample.begin() + count);
  return sample[count / 2];
}

// The mean over a sample of the edges, not of the vertices, since paths tend to run through hubs.
double typical_degree(const Pattern& A) {
  if (A.entries() == 0) return 1;

  Index sum = 0;
  for (Index k = 0; k < samples; ++k)
    sum += A.line_entries(A.line_of_entry(sampled(k, A.entries()))).size();
  return static_cast<double>(sum) / samples;
}

// A value for every place of a compressed vector.
std::shared_ptr<Values> spread(const Matrix& vector, const Value& otherwise) {
  const size_t size = otherwise.type()->size;
  auto all = share<Values>(otherwise.type(), vector.shape().ncols);
  parallel_for(
      vector.shape().ncols,
      [&](Range range) { fill(all->at(range.begin), otherwise.data(), size, range.size()); }, 0.3);

  parallel_for(vector.entries(), [&](Range range) {
    with_item_size(size, [&](auto fixed_size) {
      for (Index k = range.begin; k < range.end; ++k)
        std::memcpy(all->at(vector.pattern->columns[k]), vector.values->at(k), fixed_size);
    });
  });
  return all;
}

template <class T>
T* items_of(Values& values) {
  return reinterpret_cast<T*>(values.data.data());
}

template <class Ring>
class Solver {
 public:
  using T = typename Ring::Label;

  Solver(const PathInputs& inputs, const Type* type)
      : inputs_(inputs),
        type_(type),
        n_(inputs.vertices.size()),
        values_(spread(inputs.start, inputs.unreached)),
        labels_(items_of<T>(*values_)) {
    std::memcpy(&unreached_, inputs.unreached.data(), sizeof unreached_);
  }

  Matrix solve() {
    relax();

    Buffer<uint8_t> flags(n_);
    const Index entries = flag_reached(flags);
    return {bitmap_pattern({1, n_}, std::move(flags), entries), values_};
  }

 private:
  static constexpr bool adds = std::is_same_v<Ring, MinPlus<T>>;

  void relax() {
    Ring ring;
    Outlook outlook{"fixed point", inputs_.start.entries(), inputs_.A.entries()};

    // With a level as wide as a typical weight over the degree, few paths have two edges in one.
    if constexpr (adds) {
      const double typical = typical_weight(inputs_.A);
      if constexpr (std::is_floating_point_v<T>) {
        const double scale =
            std::ldexp(threshold::scheduler::priorities_per_weight, -std::ilogb(typical));
        ring.priorities_per_unit = std::min(scale, std::numeric_limits<double>::max());
      }

      const double width = typical * ring.priorities_per_unit / typical_degree(*inputs_.A.pattern);
      outlook.shift = std::ilogb(1 + width);
    }

    const auto heuristic = inputs_.heuristic ? spread(*inputs_.heuristic, Value::of(T{})) : nullptr;
    const Labelling<T> labelling{labels_, unreached_, &inputs_.start.pattern->columns,
                                 inputs_.target, heuristic ? items_of<T>(*heuristic) : nullptr};
    Relaxation<Ring> relaxation(ring, inputs_.A, labelling);
    run_by_priority(relaxation, outlook);
  }

  Index flag_reached(Buffer<uint8_t>& flags) const {
    const auto flag = [labels = labels_, unreached = unreached_,
                       flags = flags.data()](Range range) {
      for (Index v = range.begin; v < range.end; ++v) flags[v] = labels[v] != unreached;
    };
    parallel_for(n_, flag, 0.3);

    if (inputs_.has_identity) {
      const IndexArray& given = inputs_.start.pattern->columns;
      for (Index k = 0; k < given.size(); ++k) flags[given[k]] = 1;
    }

    const Index entries = count_flags(flags);
    const bool has_arrived = inputs_.target != absent && labels_[inputs_.target] != unreached_;
    if (has_arrived) return entries;

    if (may_have_overflowed()) refuse_overflow();
    return inputs_.has_identity && entries < n_ ? entries + pass_identity_on(flags) : entries;
  }

  bool may_have_overflowed() const {
    if constexpr (adds) {
      // No best path has as many edges as there are vertices. The margin is for round-off.
      const auto is_risky = [&](double distance) {
        const auto limit = static_cast<double>(std::min(unreached_, std::numeric_limits<T>::max()));
        return distance + inputs_.heaviest >= limit * 0.999;
      };
      const double start = std::max(extremes_of(inputs_.start).greatest, 0.0);
      return is_risky(start + 2 * inputs_.heaviest * static_cast<double>(n_)) &&
             is_risky(longest_distance());
    }
    return false;
  }

  double longest_distance() const {
    const Chunks chunks(n_, 0.3);
    List<T> longest(chunks.count());
    chunks.run([&](size_t chunk, Range range) {
      T found = 0;
      for (Index v = range.begin; v < range.end; ++v)
        found = std::max(found, labels_[v] != unreached_ ? labels_[v] : 0);
      longest[chunk] = found;
    });
    return static_cast<double>(std::ranges::max(longest));
  }

  // A sum that overflowed matters only if the vertex got nothing better.
  void refuse_overflow() const {
    const Edges<T> edges(inputs_.A);
    for (uint32_t v = 0; v < n_; ++v) {
      if (labels_[v] == unreached_) continue;

      const Range row = edges.from(v);
      for (Index edge = row.begin; edge < row.end; ++edge) {
        if (labels_[edges.head(edge)] != unreached_ || edges.weight(edge) == unreached_) continue;
        fail(GrB_INVALID_VALUE, "the distance to vertex %" PRIu64 " overflows %s: use a wider type",
             inputs_.vertices[edges.head(edge)], type_->name);
      }
    }
  }

  // A term that equals the identity improves nothing, but still makes an entry. Returns how many.
  Index pass_identity_on(Buffer<uint8_t>& flags) const {
    List<uint32_t> pending;
    for_each_flagged(flags.data(), 0, n_, [&](size_t v) { pending.push_back(v); });

    const Edges<T> edges(inputs_.A);
    Index added = 0;
    while (!pending.empty()) {
      const Range row = edges.from(pending.back());
      pending.pop_back();

      for (Index edge = row.begin; edge < row.end; ++edge) {
        if (std::exchange(flags[edges.head(edge)], 1) != 0) continue;
        pending.push_back(edges.head(edge));
        ++added;
      }
    }
    return added;
  }

  const PathInputs& inputs_;
  const Type* type_;
  Index n_;
  std::shared_ptr<Values> values_;
  T* labels_;
  T unreached_{};
};

}  // namespace

Matrix fixed_point(const PathProblem& problem) {
  const PathInputs inputs = checked_inputs(problem);
  if (inputs.start.entries() == 0) return problem.start;

  const Type* type = problem.start.type();
  const Matrix labels = visit_working_type(inputs.start.type(), [&]<class T>(T) {
    switch (inputs.kind) {
      case PathKind::shortest: return Solver<MinPlus<T>>(inputs, type).solve();
      case PathKind::widest: return Solver<MaxMin<T>>(inputs, type).solve();
      default: return Solver<MinFirst<T>>(inputs, type).solve();
    }
  });

  const Shape shape = problem.start.shape();
  if (inputs.vertices.is_all(shape.ncols)) return cast(labels, type);
  return relabel(cast(compressed(labels), type), {IndexList::range(0, 1), inputs.vertices}, shape);
}

}  // namespace tessera
