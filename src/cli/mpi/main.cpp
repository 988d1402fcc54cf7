// tessera-mpi: three of the tessera command's questions, on a graph that is spread over MPI ranks.

#include <cfloat>
#include <iostream>

#include "cli/command_line.hpp"
#include "cli/help.hpp"
#include "cli/mpi/algorithms.hpp"
#include "cli/mpi/rank_command.hpp"

namespace tessera::cli::mpi {
namespace {

// In FP64. An edge of weight 0 is never taken.
Matrix chances(const RankCommand& command, const GraphOptions& options) {
  on_first_rank([&] { command.graph().require_room_for_each_vertex(rank_count()); });
  if (!options.weighted) return ones(command.matrix(), GrB_FP64);

  command.require_weights(0, heaviest_chance, chance_range);
  Matrix W = square_matrix(GrB_FP64, row_count(command.matrix()));
  check(tessera_mpi_Matrix_select_FP64(W.get(), nullptr, nullptr, GrB_VALUEGE_FP64,
                                       command.matrix().get(), DBL_MIN, nullptr));
  return W;
}

void run_triangles(const GraphOptions& options) {
  RankCommand command(options, "counting triangles");
  command.print_number("triangles", spelled(count_triangles(command.matrix())));
}

void run_bfs(const GraphOptions& options) {
  RankCommand command(options, "searching");
  GrB_Index source = 0;
  on_first_rank([&] { source = command.graph().source(options); });
  command.print_values<int64_t>("levels", levels(command.matrix(), told(source)), Digits::all);
}

void run_pagerank(const GraphOptions& options) {
  RankCommand command(options, "ranking", "sum");
  const algorithms::PageRankOptions usual;
  const algorithms::PageRankOptions chosen{options.damping.value_or(usual.damping),
                                           options.tolerance.value_or(usual.tolerance)};
  command.print_values<double>("ranks", pagerank(chances(command, options), chosen), Digits::ten);
}

int run(int argc, char** argv) {
  std::ostream nowhere(nullptr);
  std::ostream& errors = is_first_rank() ? std::cerr : nowhere;

  try {
    const Program program{
        .name = "tessera-mpi",
        .summary = "Graph algorithms on Tessera, over the ranks of an MPI run.",
        .help = help::distributed,
        .commands = {{"triangles", run_triangles}, {"bfs", run_bfs}, {"pagerank", run_pagerank}},
        .is_distributed = true};

    const int status =
        run_command_line(program, argc, argv, is_first_rank() ? std::cout : nowhere, errors);
    on_first_rank(finish_standard_output);
    return status;
  } catch (const SharedFailure& failure) {
    errors << "tessera-mpi: " << failure.what() << '\n';
  } catch (const std::exception& failure) {
    // The others do not know, and would wait for this rank.
    std::cerr << "tessera-mpi: " << failure.what() << '\n';
    MPI_Abort(MPI_COMM_WORLD, exit_failure);
  }
  return exit_failure;
}

}  // namespace
}  // namespace tessera::cli::mpi

int main(int argc, char** argv) {
  int level = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  const int status = tessera::cli::mpi::run(argc, argv);

  // Once any rank has ended with a failure, mpirun kills those that have yet to say why.
  MPI_Barrier(MPI_COMM_WORLD);
  MPI_Finalize();
  return status;
}
