#include <iostream>

#include "cli/command_line.hpp"
#include "cli/help.hpp"
#include "cli/output.hpp"

using namespace tessera::cli;

int main(int argc, char** argv) {
  try {
    const Program program{.name = "tessera",
                          .summary = "Graph algorithms on Tessera, a GraphBLAS library.",
                          .help = help::examples,
                          .commands = {{"triangles", run_triangles},
                                       {"bfs", run_bfs},
                                       {"sssp", run_sssp},
                                       {"pagerank", run_pagerank},
                                       {"components", run_components},
                                       {"betweenness", run_betweenness},
                                       {"ktruss", run_ktruss},
                                       {"cluster", run_cluster},
                                       {"mst", run_mst},
                                       {"info", run_info},
                                       {"convert", run_convert}},
                          .tune = run_tune,
                          .devices = run_devices};

    const int status = run_command_line(program, argc, argv, std::cout, std::cerr);
    finish_standard_output();
    return status;
  } catch (const std::bad_alloc&) {
    std::cerr << "tessera: out of memory\n";
    return exit_failure;
  } catch (const std::exception& error) {
    std::cerr << "tessera: " << error.what() << '\n';
    return exit_failure;
  }
}
