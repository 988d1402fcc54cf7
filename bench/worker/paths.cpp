// The paths group: shortest paths from one vertex, by tessera_fixed_point or else by LAGraph. A
// case is named for its heaviest weight. It has these requests of its own:
//
//   delta WIDTH   of LAGraph's buckets
//   export FILE   writes the graph as the GAP suite reads it; gives the source
//   reached       the number of vertices that the latest run reached

#include <algorithm>
#include <cmath>
#include <fstream>
#include <istream>
#include <limits>
#include <numeric>

#include "case.hpp"
#include "hash.hpp"
#include "lagraph.hpp"
#include "library.hpp"
#include "matrix.hpp"
#include "vector.hpp"

namespace bench {
namespace {

constexpr uint64_t weight_salt = 3;

// From the middle of a road network, no distance is beyond the GAP suite's 2^30. The vertex there
// with the most edges is likely to be in the largest component.
uint64_t central_vertex(const Edges& edges) {
  constexpr uint64_t candidates = 64;
  const auto degree = [&](uint64_t v) {
    return std::ranges::upper_bound(edges.rows, v) - std::ranges::lower_bound(edges.rows, v);
  };

  uint64_t best = edges.vertices / 2;
  const uint64_t first = best + static_cast<uint64_t>(std::sqrt(edges.vertices)) / 2;
  for (uint64_t v = first; v < std::min(first + candidates, edges.vertices); ++v) {
    if (degree(v) > degree(best)) best = v;
  }
  return best;
}

template <class T>
void write_items(std::ostream& file, const std::vector<T>& items) {
  file.write(reinterpret_cast<const char*>(items.data()),
             static_cast<std::streamsize>(items.size() * sizeof(T)));
}

class Paths : public Case {
 public:
  Paths(Edges edges, uint64_t heaviest)
      : edges_(std::move(edges)),
        source_(central_vertex(edges_)),
        A_(empty_matrix(BENCH_SYMBOL(GrB_INT32), edges_.vertices)) {
    for (size_t k = 0; k < edges_.size(); ++k) {
      const uint64_t bits = hash_position(edges_.rows[k], edges_.columns[k], weight_salt);
      weights_.push_back(static_cast<int32_t>(1 + bits % heaviest));
    }
    BENCH_CALL(GrB_Matrix_build_INT32, A_.get(), edges_.rows.data(), edges_.columns.data(),
               weights_.data(), edges_.size(), BENCH_SYMBOL(GrB_PLUS_INT32));
    BENCH_CALL(GrB_Matrix_wait, A_.get(), GrB_MATERIALIZE);

    if (has_lagraph()) {
      constexpr int directed = 1;
      GrB_Matrix given = A_.release();
      lagraph("LAGraph_New", &graph_, &given, directed);
      lagraph("LAGraph_Cached_EMin", graph_);
      BENCH_CALL(GrB_Scalar_new, &delta_, BENCH_SYMBOL(GrB_INT32));
      BENCH_CALL(GrB_Scalar_setElement_INT32, delta_, static_cast<int32_t>(heaviest));
    }
  }

  void run() override {
    if (graph_ != nullptr) {
      GrB_Vector lengths = nullptr;
      lagraph("LAGr_SingleSourceShortestPath", &lengths, graph_, source_, delta_);
      lengths_.reset(lengths);
    } else {
      lengths_ = empty_vector(BENCH_SYMBOL(GrB_INT32), edges_.vertices);
      BENCH_CALL(GrB_Vector_setElement_INT32, lengths_.get(), 0, source_);
      BENCH_CALL(tessera_fixed_point, lengths_.get(), BENCH_SYMBOL(GrB_MIN_PLUS_SEMIRING_INT32),
                 A_.get(), TESSERA_NO_TARGET, nullptr, nullptr);
    }
    BENCH_CALL(GrB_Vector_wait, lengths_.get(), GrB_MATERIALIZE);
  }

  void free_result() override { lengths_.reset(); }

  Checksum checksum() const override {
    GrB_Vector v = lengths_.get();
    BENCH_CALL(GrB_Vector_select_INT32, v, nullptr, nullptr, BENCH_SYMBOL(GrB_VALUELT_INT32), v,
               std::numeric_limits<int32_t>::max(), nullptr);
    return checksum_of(lengths_);
  }

  std::optional<std::string> answer(const std::string& command, std::istream& words) override {
    if (command == "reached") return std::to_string(entries_of(lengths_));

    if (int32_t width = 0; command == "delta" && words >> width) {
      BENCH_CALL(GrB_Scalar_setElement_INT32, delta_, width);
      return "ok";
    }
    if (std::string path; command == "export" && std::getline(words >> std::ws, path)) {
      write_for_gap(path);
      return std::to_string(source_);
    }
    return std::nullopt;
  }

 private:
  // Called undirected, so that no transpose has to follow; its search reads only the out-edges.
  void write_for_gap(const std::string& path) const {
    std::vector<uint64_t> offsets(edges_.vertices + 1);
    std::vector<int32_t> neighbours;
    for (size_t k = 0; k < edges_.size(); ++k) {
      ++offsets[edges_.rows[k] + 1];
      neighbours.push_back(static_cast<int32_t>(edges_.columns[k]));
      neighbours.push_back(weights_[k]);
    }
    std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());

    std::ofstream file(path, std::ios::binary);
    file.put(0);
    write_items<uint64_t>(file, {edges_.size(), edges_.vertices});
    write_items(file, offsets);
    write_items(file, neighbours);
    if (!file.flush()) throw std::runtime_error("cannot write " + path);
  }

  Edges edges_;  // by row
  std::vector<int32_t> weights_;
  GrB_Index source_;
  Matrix A_;
  Vector lengths_;
  void* graph_ = nullptr;  // LAGraph's, which lasts as long as the process
  GrB_Scalar delta_ = nullptr;
};

}  // namespace

std::unique_ptr<Case> make_paths_case(const std::string& name, Edges edges) {
  return std::make_unique<Paths>(std::move(edges), std::stoull(name));
}

}  // namespace bench
