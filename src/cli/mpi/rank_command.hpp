#pragma once

#include <optional>

#include "cli/graph.hpp"
#include "cli/mpi/ranks.hpp"
#include "cli/results.hpp"
#include "cli/stopwatch.hpp"

namespace tessera::cli::mpi {

// One command on one square matrix that is spread over the ranks. The first rank has the vertices'
// names, and prints.
class RankCommand {
 public:
  RankCommand(const GraphOptions& options, const char* activity,
              const std::string& repeats = "min");

  const Matrix& matrix() const { return A_; }

  // On the first rank. Its matrix has no entries.
  const Graph& graph() const { return *graph_; }

  void require_weights(double least, double greatest, const char* need) const;

  // The values are int64_t or double.
  void print_number(const char* key, const std::string& number);
  template <class T>
  void print_values(const char* key, const Vector& values, Digits digits);

 private:
  bool read_in_parallel();
  void load_on_first_rank(const std::string& repeats);
  void finish() const;

  const GraphOptions& options_;
  const char* activity_;
  Stopwatch clock_;
  Ranks ranks_;
  std::optional<Graph> graph_;
  Matrix A_;
};

}  // namespace tessera::cli::mpi
