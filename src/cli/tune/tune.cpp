#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "algorithms/matrix.hpp"
#include "cli/commands.hpp"
#include "cli/library.hpp"
#include "cli/tune/session.hpp"
#include "tessera.h"

namespace tessera::cli {
namespace {

using algorithms::check;

struct Stage {
  const char* activity;
  double until;
  void (*measure)(Session&);
};

constexpr Stage stages[] = {
    {"memory bandwidth", 0.04, measure_bandwidth},
    {"cache sizes", 0.14, measure_caches},
    {"masked products: kappa", 0.30, measure_kappa},
    {"masked products: tiles", 0.42, measure_tiles},
    {"conversion costs", 0.53, measure_conversions},
    {"passes over dense matrices", 0.56, measure_passes},
    {"SpMV formats", 0.80, measure_spmv},
    {"SpMM modes", 1, measure_spmm},
};

std::string usual_path() {
  char path[PATH_MAX];
  check(tessera_profile_path(path, sizeof path));
  if (*path == '\0')
    throw std::runtime_error("there is no place for a profile: name one with --output");
  return path;
}

// So that a wrong place is reported now, and not after minutes.
void check_writable(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::path folder = fs::absolute(path, error).parent_path();
  if (!error) fs::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) error = {errno, std::generic_category()};
  if (!error && fs::is_directory(path)) error = std::make_error_code(std::errc::is_a_directory);
  if (error) throw std::runtime_error("cannot write " + path + ": " + error.message());
}

std::map<std::string, double> measure(int seconds) {
  Session session(seconds);
  for (const Stage& stage : stages) {
    session.begin(stage.activity, stage.until);
    stage.measure(session);
  }
  return session.findings();
}

}  // namespace

void run_tune(const TuneOptions& options) {
  const std::string path = options.output.empty() ? usual_path() : options.output;
  check_writable(path);

  // The findings are weighed against the defaults, whatever an earlier run left.
  setenv("TESSERA_PROFILE", "none", 1);
  const Library library(options);
  const auto findings = measure(options.seconds);

  std::vector<const char*> names;
  std::vector<double> values;
  std::printf("%-22s%12s%12s\n", "constant", "measured", "default");
  for (const auto& [name, value] : findings) {
    names.push_back(name.c_str());
    values.push_back(value);
    std::printf("%-22s%12.10g%12.10g\n", name.c_str(), value, default_of(name.c_str()));
  }

  check(tessera_save_profile(path.c_str(), names.data(), values.data(), names.size()));
  std::fflush(stdout);
  std::fprintf(stderr, "wrote %s\n", path.c_str());
}

}  // namespace tessera::cli
