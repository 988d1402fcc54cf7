// The command line. CLI11 is slow to compile, so no other file includes it.

#include <CLI/CLI.hpp>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <iostream>
#include <limits>

#include "cli/commands.hpp"
#include "tessera.h"

namespace tessera::cli {
namespace {

constexpr int exit_success = 0;
constexpr int exit_failure = 1;
constexpr int exit_usage = 2;

constexpr const char* graph_help = R"(GRAPH is a Matrix Market file, plain or gzipped, or a recipe:
  rmat:S      2^S vertices, about 16 entries a row, Graph500 skew
  uniform:S   the same without skew
  road:N      an N by N street grid with gaps and a few diagonals
  mesh:N      N^3 nodes, a 27-point stencil, three unknowns a node
  circuit:N   N nodes with short links, and four rails
Every stored entry off the diagonal is an undirected edge. The result goes to
standard output, and everything else to standard error.

Examples:
  tessera triangles web.mtx.gz
  tessera triangles --explain --threads 4 rmat:18
  tessera tune)";

constexpr const char* tune_help =
    R"(Run it while the machine is otherwise idle. The profile goes where the library
looks for it: $TESSERA_PROFILE, or else tessera/profile.json in
$XDG_CONFIG_HOME or ~/.config. Delete it to go back to the defaults.)";

std::string version() {
  return "tessera " + std::to_string(TESSERA_VERSION_MAJOR) + "." +
         std::to_string(TESSERA_VERSION_MINOR) + "." + std::to_string(TESSERA_VERSION_PATCH);
}

// CLI11's own conversion would read 010 as octal, and let -1 wrap round.
CLI::Validator whole_number(uint64_t least, uint64_t most) {
  const auto normalise = [least, most](std::string& text) -> std::string {
    uint64_t value = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end || value < least || value > most) {
      return "expected a whole number from " + std::to_string(least) + " to " +
             std::to_string(most) + ", not '" + text + "'";
    }
    text = std::to_string(value);
    return "";
  };
  return {normalise, ""};
}

void add_threads_option(CLI::App& command, LibraryOptions& options) {
  command.add_option("--threads", options.threads, "The most threads to use (default: all cores)")
      ->transform(whole_number(1, std::numeric_limits<int>::max()))
      ->type_name("N");
}

void add_tune_options(CLI::App& command, TuneOptions& options) {
  command.footer(tune_help);
  command.add_option("--output", options.output, "Write the profile here")->type_name("FILE");
  command.add_option("--seconds", options.seconds, "About how long to measure (default: 120)")
      ->transform(whole_number(1, 86400))
      ->type_name("N");
  add_threads_option(command, options);
}

void add_graph_options(CLI::App& command, GraphOptions& options) {
  command.add_option("GRAPH", options.graph, "A file or a recipe")->required()->type_name("");
  command.add_flag("--explain", options.explain, "Show each plan and the reasons for it");
  add_threads_option(command, options);
  command.add_option("--seed", options.seed, "The seed of a recipe (default: 1)")
      ->transform(whole_number(0, std::numeric_limits<uint64_t>::max()))
      ->type_name("N");
}

int run(int argc, char** argv) {
  CLI::App app("Graph algorithms on Tessera, a GraphBLAS library.", "tessera");
  app.set_version_flag("--version", version());
  app.footer(graph_help);
  app.require_subcommand(0, 1);  // so that a misspelt command is named in the error

  GraphOptions options;
  CLI::App* triangles = app.add_subcommand("triangles", "Count the triangles of a graph");
  add_graph_options(*triangles, options);
  triangles->callback([&] { run_triangles(options); });

  TuneOptions tune_options;
  CLI::App* tune = app.add_subcommand("tune", "Measure this machine for the library's planner");
  add_tune_options(*tune, tune_options);
  tune->callback([&] { run_tune(tune_options); });

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    std::cerr << "tessera: " << error.what() << "\nTry 'tessera --help'.\n";
    return exit_usage;
  }

  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return exit_usage;
  }
  return exit_success;
}

void finish_output() {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return;
  throw std::runtime_error(std::string("cannot write to standard output: ") + std::strerror(errno));
}

}  // namespace
}  // namespace tessera::cli

int main(int argc, char** argv) {
  try {
    const int status = tessera::cli::run(argc, argv);
    tessera::cli::finish_output();
    return status;
  } catch (const std::exception& error) {
    std::cerr << "tessera: " << error.what() << '\n';
    return tessera::cli::exit_failure;
  }
}
