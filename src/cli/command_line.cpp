// CLI11 is slow to compile, so no other file includes it.

#include "cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <limits>

#include "cli/help.hpp"
#include "cli/numbers.hpp"
#include "tessera.h"

namespace tessera::cli {
namespace {

std::string version(const Program& program) {
  return std::string(program.name) + " " + std::to_string(TESSERA_VERSION_MAJOR) + "." +
         std::to_string(TESSERA_VERSION_MINOR) + "." + std::to_string(TESSERA_VERSION_PATCH);
}

// CLI11's own conversion would read 010 as octal, and let -1 wrap round.
CLI::Validator whole_number(uint64_t least, uint64_t most) {
  const auto normalise = [least, most](std::string& text) -> std::string {
    const auto value = parsed<uint64_t>(text);
    if (!value || *value < least || *value > most) {
      return "expected a whole number from " + std::to_string(least) + " to " +
             std::to_string(most) + ", not '" + text + "'";
    }
    text = std::to_string(*value);
    return "";
  };
  return {normalise, ""};
}

CLI::Validator one_of(const std::vector<std::string>& words) {
  return CLI::IsMember(words).description("");
}

void add_threads_option(CLI::App& command, LibraryOptions& options) {
  command.add_option("--threads", options.threads, "The most threads to use (default: all cores)")
      ->transform(whole_number(1, std::numeric_limits<int>::max()))
      ->type_name("N");
}

void add_tune_options(CLI::App& command, TuneOptions& options) {
  command.footer(help::tune);
  command.add_option("--output", options.output, "Write the profile here")->type_name("FILE");
  command.add_option("--seconds", options.seconds, "About how long to measure (default: 120)")
      ->transform(whole_number(1, 86400))
      ->type_name("N");
  add_threads_option(command, options);
}

void add_real_option(CLI::App& command, const char* name, std::optional<double>& value,
                     const char* description, const char* range, bool (*is_in_range)(double)) {
  const auto check = [range, is_in_range](const std::string& text) -> std::string {
    const auto number = parsed<double>(text);
    if (number && is_in_range(*number)) return "";
    return "expected a number " + std::string(range) + ", not '" + text + "'";
  };
  command.add_option(name, value, description)->check(check)->type_name("X");
}

// Builds the commands on a graph, which all fill in the same options.
class GraphCommands {
 public:
  GraphCommands(CLI::App& app, const Program& program) : app_(app), program_(program) {
    add_question("triangles", "Count the triangles", help::triangles);
    add_searches();
    add_pagerank();
    add_count(add_question("components", "Find the connected components", help::components));
    add_betweenness();
    add_ktruss();
    add_cluster();
    add_mst();
    add_undirected(
        add_question("info", "Show the shape, the degrees, the pattern and the plans", help::info));
    add_convert();

    for (CLI::App* command : app.get_subcommands(nullptr)) {
      if (!program.commands.contains(command->get_name())) app.remove_subcommand(command);
    }
  }

 private:
  static constexpr uint64_t any_number = std::numeric_limits<uint64_t>::max();

  CLI::App& add_command(const char* name, const char* summary, const char* footer) {
    CLI::App& command = *app_.add_subcommand(name, summary);
    command.footer(footer);
    command.callback([this, name] { program_.commands.at(name)(options_); });

    command.add_option("GRAPH", options_.graph, "A file, - or a recipe")->required()->type_name("");
    command.add_flag("--explain", options_.explain, "Show each plan, its reasons, and the times");
    add_threads_option(command, options_);
    command.add_option("--seed", options_.seed, "The seed of a recipe or a sample (default: 1)")
        ->transform(whole_number(0, any_number))
        ->type_name("N");
    add_edge_list_options(command);
    if (program_.is_distributed) add_relabel(command);
    return command;
  }

  void add_relabel(CLI::App& command) {
    command.add_flag("--relabel", options_.relabel,
                     "Deal the vertices out to the ranks at random, for balance");
  }

  void add_edge_list_options(CLI::App& command) {
    const auto add = [&](const char* name, std::string& value, const char* description) {
      return command.add_option(name, value, description)->group("If an edge list leaves doubt");
    };

    add("--header", options_.header, "Whether a header comes before the edges")
        ->check(one_of({"yes", "no"}))
        ->type_name("yes|no");
    add("--columns", options_.columns, "Those of the two vertices and any weight, from 1")
        ->type_name("A,B[,W]");
    add("--names", options_.names, "Take vertices as names, though they look like numbers")
        ->check(one_of({"text"}))
        ->type_name("text");
    add("--repeats", options_.repeats, "How the weights of a repeated edge combine")
        ->check(one_of({"sum", "min", "max"}))
        ->type_name("sum|min|max");
  }

  CLI::App& add_question(const char* name, const char* summary, const char* footer) {
    CLI::App& command = add_command(name, summary, footer);
    command.add_option("-o,--output", options_.output, "Write the result here")->type_name("FILE");
    command.add_flag("--json", options_.json, "Write the result as JSON");
    return command;
  }

  CLI::App& add_undirected(CLI::App& command) {
    command.add_flag("--undirected", options_.undirected, "Let every edge go both ways");
    return command;
  }

  CLI::Option* add_count(CLI::App& command) {
    return command.add_flag("--count", options_.count_only, "Print only how many there are");
  }

  void add_weighted(CLI::App& command) {
    command.add_flag("--weighted", options_.weighted,
                     "Follow edges in proportion to their weights");
  }

  void add_searches() {
    CLI::App& bfs = add_question("bfs", "Search breadth first", help::bfs);
    CLI::App& sssp = add_question("sssp", "Find the shortest paths from a vertex", help::sssp);

    for (CLI::App* command : {&bfs, &sssp}) {
      const auto take = [this](const std::string& name) { options_.sources = {name}; };
      add_undirected(*command)
          .add_option_function<std::string>("-s,--source", take,
                                            "Where to start (default: the first vertex)")
          ->type_name("VERTEX");
    }
    sssp.add_option("--target", options_.target, "Stop at this vertex, and print only it")
        ->type_name("VERTEX");
  }

  void add_pagerank() {
    CLI::App& command =
        add_undirected(add_question("pagerank", "Rank the vertices", help::pagerank));
    add_weighted(command);
    add_real_option(command, "--damping", options_.damping,
                    "The chance of following a link (default: 0.85)", "from 0 up to below 1",
                    [](double x) { return x >= 0 && x < 1; });
    add_real_option(command, "--tolerance", options_.tolerance,
                    "The most that the errors add up to (default: 1e-10)", "between 0 and 1",
                    [](double x) { return x > 0 && x < 1; });
  }

  void add_betweenness() {
    CLI::App& command = add_undirected(add_question(
        "betweenness", "Count the shortest paths through each vertex", help::betweenness));
    command.add_flag("--normalize", options_.normalize, "Divide by the number of pairs of others");

    CLI::Option* source = command
                              .add_option("-s,--source", options_.sources,
                                          "Count only paths from here; may be repeated")
                              ->allow_extra_args(false)
                              ->type_name("VERTEX");
    command.add_option("--samples", options_.samples, "Estimate from so many random sources")
        ->transform(whole_number(1, any_number))
        ->type_name("N")
        ->excludes(source);
  }

  void add_ktruss() {
    CLI::App& command = add_question("ktruss", "Find the k-truss", help::ktruss);
    command.add_option("-k,--k", options_.k, "From 3 up (default: 3)")
        ->transform(whole_number(3, std::numeric_limits<int64_t>::max()))
        ->type_name("K");
    add_count(command);
  }

  void add_cluster() {
    CLI::App& command =
        add_question("cluster", "Find clusters by Markov clustering", help::cluster);
    add_weighted(command);
    add_real_option(command, "--inflation", options_.inflation,
                    "The higher, the smaller the clusters (default: 2)", "above 1, up to 100",
                    [](double x) { return x > 1 && x <= 100; });
    add_real_option(command, "--prune", options_.prune,
                    "Drop steps with a lower chance (default: 0.001)", "from 1e-100 up to below 1",
                    [](double x) { return x >= 1e-100 && x < 1; });
    add_count(command);
  }

  void add_mst() {
    CLI::App& command = add_question("mst", "Find the minimum spanning forest", help::mst);
    command.add_flag("--total", options_.total, "Print only its weight")
        ->excludes(add_count(command));
  }

  void add_convert() {
    CLI::App& command =
        add_undirected(add_command("convert", "Write a graph in another format", help::convert));
    command
        .add_option("OUTPUT,-o,--output", options_.output, "Where to (default: standard output)")
        ->type_name("");
    command.add_option("--to", options_.format, "The format, whatever the name")
        ->check(one_of({"mtx", "blob", "csv", "tsv"}))
        ->type_name("mtx|blob|csv|tsv");
    command.add_option("--vertices", options_.vertices, "List each new number and its name here")
        ->type_name("FILE");
  }

  CLI::App& app_;
  const Program& program_;
  GraphOptions options_;
};

}  // namespace

int run_command_line(const Program& program, int argc, char** argv, std::ostream& out,
                     std::ostream& errors) {
  CLI::App app(program.summary, program.name);
  app.set_version_flag("--version", version(program));
  app.footer(std::string(help::graphs) + program.help);
  app.require_subcommand(0, 1);  // so that a misspelt command is named in the error

  GraphCommands commands(app, program);

  TuneOptions tune_options;
  if (program.tune != nullptr) {
    CLI::App* tune = app.add_subcommand("tune", "Measure this machine for the library's planner");
    add_tune_options(*tune, tune_options);
    tune->callback([&] { program.tune(tune_options); });
  }
  if (program.devices != nullptr)
    app.add_subcommand("devices", "List the OpenCL devices")->callback(program.devices);

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request, out, errors);
  } catch (const CLI::ParseError& error) {
    errors << program.name << ": " << error.what() << "\nTry '" << program.name << " --help'.\n";
    return exit_usage;
  }

  if (app.get_subcommands().empty()) {
    errors << app.help();
    return exit_usage;
  }
  return exit_success;
}

}  // namespace tessera::cli
