#pragma once

#include <iosfwd>
#include <map>

#include "cli/commands.hpp"

namespace tessera::cli {

inline constexpr int exit_success = 0;
inline constexpr int exit_failure = 1;
inline constexpr int exit_usage = 2;

struct Program {
  const char* name;
  const char* summary;
  const char* help;

  // Those that it has, of the commands on a graph.
  std::map<std::string, void (*)(const GraphOptions&)> commands;
  void (*tune)(const TuneOptions&) = nullptr;
  void (*devices)() = nullptr;
  bool is_distributed = false;
};

// Runs the command that the arguments name, and gives the exit status. It lets the command's own
// failures through.
int run_command_line(const Program& program, int argc, char** argv, std::ostream& out,
                     std::ostream& errors);

}  // namespace tessera::cli
