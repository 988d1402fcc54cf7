// The peer of bench_mpi. It prints a line of JSON for each of CombBLAS's ways to do a case:
//
//   bench_combblas time square|parents EDGES RUNS

#include <CombBLAS/CombBLAS.h>

#include <algorithm>
#include <stdexcept>

#include "ranks.hpp"

// CombBLAS leaves it to the program to define these.
int cblas_splits = 1;

namespace bench {
namespace {

using namespace combblas;
using Vertices = FullyDistVec<int64_t, int64_t>;
using Frontier = FullyDistSpVec<int64_t, int64_t>;

// With 32-bit indices within a block, as Tessera has. Its products need the same width for the
// whole.
using Weighted = SpParMat<int32_t, double, SpDCCols<int32_t, double>>;
using Adjacency = SpParMat<int64_t, bool, SpDCCols<int32_t, bool>>;

// A level with more than this share of the edges is searched from the bottom up.
constexpr double bottom_up_share = 0.02;

template <class Matrix>
Matrix matrix_of(const Edges& edges) {
  using Index = typename Matrix::GlobalIT;
  using Numbers = FullyDistVec<Index, Index>;

  // Its vectors go wrong unless all ranks give as many items, and a repeated edge counts once.
  Edges own = own_share(edges);
  if (own.size() * rank_count() <= edges.size()) own.add(edges.rows.at(0), edges.columns.at(0));

  const std::vector<double> weights = weights_of(own, Weights::whole);
  const auto grid = std::make_shared<CommGrid>(MPI_COMM_WORLD, 0, 0);
  const auto spread = [&](const auto& items) {
    return Numbers(std::vector<Index>(items.begin(), items.end()), grid);
  };

  const auto n = static_cast<Index>(edges.vertices);
  return SpParMat<Index, Index, SpDCCols<Index, Index>>(n, n, spread(own.rows), spread(own.columns),
                                                        spread(weights));
}

// `work` gives the seconds of one run.
void measure(const char* variant, int runs, const std::function<double(Outcome&)>& work) {
  Outcome outcome;
  std::vector<double> seconds;
  while (needs_more_runs(seconds, runs)) seconds.push_back(work(outcome));
  report(variant, outcome,
         {{"first", seconds.at(0)}, {"best", *std::min_element(seconds.begin(), seconds.end())}});
}

void measure_square(const Edges& edges, int runs) {
  using Ring = PlusTimesSRing<double, double>;
  using Block = SpDCCols<int32_t, double>;

  // It does not take one object for both factors.
  Weighted A = matrix_of<Weighted>(edges);
  Weighted B = A;

  const auto time = [&](Outcome& outcome, const auto& multiply) {
    std::unique_ptr<Weighted> C;
    // NOLINTNEXTLINE(modernize-make-unique): that would copy the product
    const double seconds = seconds_of([&] { C.reset(new Weighted(multiply())); });

    auto sums = C->Reduce(Column, std::plus<double>(), 0.0);
    outcome = {static_cast<double>(C->getnnz()), sums.Reduce(std::plus<double>(), 0.0)};
    return seconds;
  };

  measure("synchronous", runs, [&](Outcome& outcome) {
    return time(outcome, [&] { return Mult_AnXBn_Synch<Ring, double, Block>(A, B); });
  });
  measure("double-buffered", runs, [&](Outcome& outcome) {
    return time(outcome, [&] { return Mult_AnXBn_DoubleBuff<Ring, double, Block>(A, B); });
  });
}

// The graph is symmetric.
class Search {
 public:
  explicit Search(const Edges& edges)
      : n_(static_cast<int64_t>(edges.vertices)),
        source_(static_cast<int64_t>(source_of(edges))),
        A_(matrix_of<Adjacency>(edges)),
        turned_(A_),
        heavy_levels_(find_heavy_levels(edges)) {
    // Its bottom-up step reads each block transposed in place.
    turned_.seq().Transpose();
    A_.OptimizeForGraph500(buffers_);
    if (cblas_splits > 1) A_.ActivateThreading(cblas_splits);
  }

  Outcome run(bool may_go_bottom_up) {
    Vertices parents(A_.getcommgrid(), n_, -1);
    Frontier frontier(A_.getcommgrid(), n_);
    parents.SetElement(source_, source_);
    frontier.SetElement(source_, source_);

    outcome_ = {};
    level_ = 0;
    while (note_level(frontier.getnnz())) {
      if (may_go_bottom_up && is_heavy()) {
        go_bottom_up(frontier, parents);
        continue;
      }

      frontier.setNumToInd();
      frontier = EWiseMult(SpMV(A_, frontier, buffers_), parents, true, int64_t{-1});
      parents.Set(frontier);
      ++level_;
    }
    return outcome_;
  }

 private:
  // It is told beforehand, which spares it the counting.
  static std::vector<bool> find_heavy_levels(const Edges& edges) {
    std::vector<bool> is_reached(edges.vertices);
    std::vector<uint64_t> frontier = {source_of(edges)};
    is_reached[frontier[0]] = true;

    std::vector<bool> heavy;
    while (!frontier.empty()) {
      std::vector<uint64_t> next;
      double visited = 0;
      for (const uint64_t vertex : frontier) {
        const auto [first, last] = std::equal_range(edges.rows.begin(), edges.rows.end(), vertex);
        for (auto edge = first; edge != last; ++edge, ++visited) {
          const uint64_t head = edges.columns[edge - edges.rows.begin()];
          if (!is_reached[head]) next.push_back(head);
          is_reached[head] = true;
        }
      }
      heavy.push_back(visited > bottom_up_share * static_cast<double>(edges.size()));
      frontier.swap(next);
    }
    return heavy;
  }

  bool is_heavy() const { return level_ < heavy_levels_.size() && heavy_levels_[level_]; }

  bool note_level(int64_t size) {
    outcome_.entries += static_cast<double>(size);
    outcome_.sum += static_cast<double>(size) * static_cast<double>(level_);
    return size > 0;
  }

  void go_bottom_up(Frontier& frontier, Vertices& parents) {
    BitMapFringe<int64_t, int64_t> flags(frontier.getcommgrid(), frontier);
    BitMapCarousel<int64_t, int64_t> done(A_.getcommgrid(), n_, flags.GetSubWordDisp());
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): it comes from new[]
    const std::unique_ptr<SpDCCols<int, bool>::SpColIter[]> starts(
        CalcSubStarts(turned_, frontier, done));
    done.LoadVec(parents);
    flags.LoadFromSpVec(frontier);

    do {
      BottomUpStep(turned_, frontier, flags, parents, done, starts.get());
      ++level_;
    } while (is_heavy() && note_level(flags.GetNumSet()));
    flags.UpdateSpVec(frontier);
  }

  int64_t n_;
  int64_t source_;
  Adjacency A_;
  Adjacency turned_;
  std::vector<bool> heavy_levels_;
  OptBuf<int32_t, int64_t> buffers_;

  Outcome outcome_;
  size_t level_ = 0;
};

void measure_search(const Edges& edges, int runs) {
  Search search(edges);
  for (const bool may_go_bottom_up : {false, true}) {
    measure(may_go_bottom_up ? "direction-optimising" : "top-down", runs, [&](Outcome& outcome) {
      return seconds_of([&] { outcome = search.run(may_go_bottom_up); });
    });
  }
}

void run(const std::vector<std::string>& arguments) {
  if (arguments.size() != 4 || (arguments[1] != "square" && arguments[1] != "parents"))
    throw std::runtime_error("expected time square|parents EDGES RUNS");

  cblas_splits = omp_get_max_threads();
  const auto measure_case = arguments[1] == "square" ? measure_square : measure_search;
  measure_case(load_edges(arguments[2]), std::stoi(arguments[3]));
}

}  // namespace
}  // namespace bench

int main(int argc, char** argv) {
  return bench::run_on_ranks(argc, argv, bench::run);
}
