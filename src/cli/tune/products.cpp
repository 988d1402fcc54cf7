// The library's own variants, each forced in turn.

#include <algorithm>
#include <cmath>

#include "cli/tune/inputs.hpp"

namespace tessera::cli {
namespace {

using algorithms::check;

// A smaller gain over the default would not be there in the next run.
constexpr double least_gain = 0.03;

constexpr GrB_Index dense_width = 32;
constexpr double lines_per_dense_row = dense_width * sizeof(double) / 64.0;

struct Recipes {
  const char* usual;
  const char* brief;
};

// Trials for one input, which they may refer to.
using TrialMaker = std::function<std::vector<Trial>(const Matrix& A)>;

// The time of each trial over that of the first: the geometric mean over some inputs.
std::vector<double> relative_times(Session& session, const std::vector<Recipes>& inputs,
                                   const TrialMaker& trials_for) {
  std::vector<double> means;
  auto left = static_cast<double>(inputs.size());
  for (const auto& [usual, brief] : inputs) {
    const Matrix A = weighted_graph(session, usual, brief);
    const auto times = session.race(trials_for(A), 1 / left--);

    means.resize(times.size(), 1);
    for (size_t k = 0; k < times.size(); ++k) {
      means[k] *= std::pow(times[k] / times[0], 1 / static_cast<double>(inputs.size()));
    }
  }
  return means;
}

// Finds the best value of a constant for the masked product: its default, times one of some
// factors.
void sweep(Session& session, const char* name, const std::vector<Recipes>& inputs,
           const std::function<Settings(double value)>& settings_for) {
  const double factors[] = {1, 0.125, 0.25, 0.5, 2, 4, 8};

  const auto times = relative_times(session, inputs, [&](const Matrix& A) {
    std::vector<Trial> trials;
    for (const double factor : factors) {
      trials.push_back(
          {settings_for(factor * default_of(name)), [&A] { multiply(A, A, A.get()); }});
    }
    return trials;
  });

  const size_t best = std::ranges::min_element(times) - times.begin();
  session.find(name, default_of(name) * factors[times[best] < 1 - least_gain ? best : 0]);
}

// Times the product with a dense matrix under each value of a setting, the first being CSR.
void compare_forms(Session& session, const char* setting, const std::vector<const char*>& forms,
                   const std::vector<Recipes>& inputs, GrB_Index width) {
  Matrix dense;
  std::vector<Matrix> copies;  // a matrix keeps only one form of a kind

  const auto times = relative_times(session, inputs, [&](const Matrix& A) {
    dense = dense_matrix(algorithms::column_count(A), width);
    copies.clear();

    std::vector<Trial> trials;
    for (const char* form : forms) {
      const auto run = [&, k = copies.size()] { multiply(copies[k], dense); };
      copies.push_back(fresh_copy(A));
      trials.push_back({{{setting, form}}, run, run});
    }
    return trials;
  });

  for (size_t k = 1; k < forms.size(); ++k) session.find(forms[k], times[k]);
}

}  // namespace

void measure_kappa(Session& session) {
  sweep(session, "kappa", {{"rmat:14", "rmat:8"}, {"circuit:50000", "circuit:1000"}},
        [](double kappa) {
          return Settings{
              {"iteration", "hybrid"}, {"symmetry", "never"}, {"kappa", std::to_string(kappa)}};
        });
}

void measure_tiles(Session& session) {
  sweep(session, "tiles_per_thread", {{"rmat:14", "rmat:8"}, {"road:300", "road:30"}},
        [&](double tiles) {
          return Settings{{"tiling", "uniform"},
                          {"tiles", std::to_string(std::lround(tiles) * session.threads())}};
        });
}

// Each form is timed beside the product that it serves, as the planner weighs one against the
// other.
void measure_conversions(Session& session) {
  const Matrix graph = weighted_graph(session, "rmat:17", "rmat:10");
  const GrB_Index size = algorithms::row_count(graph);
  const Matrix vector = dense_matrix(size, 1);
  const Matrix dense = dense_matrix(size, dense_width);

  Matrix A;
  const auto first_use = [&](Settings settings, std::function<void()> run) {
    return Trial{std::move(settings), std::move(run), [&] { A = fresh_copy(graph); }, 1};
  };
  const auto later_use = [](Trial first) {
    first.prepare = first.run;
    return first;
  };

  const auto transpose = [&] {
    check(GrB_transpose(A.get(), nullptr, nullptr, A.get(), nullptr));
    check(GrB_Matrix_wait(A.get(), GrB_MATERIALIZE));
  };
  const auto spmv = [&] { multiply(A, vector); };
  const auto spmm = [&] { multiply(A, dense); };
  const Trial packing = first_use({{"format", "sell_sigma"}}, spmv);
  const Trial blocking = first_use({{"blocks", "ddb_hyb"}}, spmm);

  auto times = session.race({first_use({}, transpose), packing, later_use(packing),
                             later_use(first_use({{"format", "csr"}}, spmv)), blocking,
                             later_use(blocking), later_use(first_use({{"blocks", "csr"}}, spmm))});
  for (double& time : times) time /= static_cast<double>(algorithms::entry_count(graph));

  session.find("transpose_entry", times[0]);
  session.find("pack_entry", times[1] - times[2]);
  session.find("kernel_term", times[3]);
  session.find("block_entry", times[4] - times[5]);
  session.find("dense_line", times[6] / lines_per_dense_row);
}

// The passes that the methods of a product are weighed against each other by.
void measure_passes(Session& session) {
  const Matrix graph = weighted_graph(session, "rmat:17", "rmat:10");
  const GrB_Index size = algorithms::row_count(graph);
  const Matrix dense = dense_matrix(size, dense_width);
  const Matrix result = dense_matrix(size, dense_width);
  const Matrix turned = dense_matrix(dense_width, size);

  const auto add = [&] {
    check(GrB_Matrix_eWiseMult_BinaryOp(result.get(), nullptr, nullptr, GrB_PLUS_FP64, dense.get(),
                                        dense.get(), nullptr));
    check(GrB_Matrix_wait(result.get(), GrB_MATERIALIZE));
  };
  const auto turn = [&] {
    check(GrB_transpose(turned.get(), nullptr, nullptr, dense.get(), nullptr));
    check(GrB_Matrix_wait(turned.get(), GrB_MATERIALIZE));
  };

  const auto times = session.race({{{}, add, [] {}, 1}, {{}, turn, [] {}, 1}});
  const auto places = static_cast<double>(size * dense_width);
  session.find("pass_place", times[0] / places);
  session.find("turn_place", times[1] / places);
}

void measure_spmv(Session& session) {
  compare_forms(session, "format", {"csr", "sellpack", "sell_sigma", "sell_r", "lav_1seg", "lav"},
                {{"rmat:19", "rmat:10"}, {"road:1000", "road:50"}, {"mesh:26", "mesh:4"}}, 1);
}

void measure_spmm(Session& session) {
  compare_forms(session, "blocks", {"csr", "ddb_mm", "ddb_hyb"},
                {{"rmat:17", "rmat:9"}, {"road:500", "road:30"}, {"mesh:24", "mesh:4"}},
                dense_width);
}

}  // namespace tessera::cli
