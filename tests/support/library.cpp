#include "support/library.hpp"

#include <sys/auxv.h>

#include <cstdlib>
#include <stdexcept>

namespace support {
namespace {

// The tests count on the default plans, whatever `tessera tune` has found on this machine.
[[maybe_unused]] const int untuned = setenv("TESSERA_PROFILE", "none", 1);

}  // namespace

void must(GrB_Info info, const char* file, int line) {
  if (info == GrB_SUCCESS) return;
  ADD_FAILURE_AT(file, line) << "the call gave " << info << ": " << tessera_last_error();
  throw std::runtime_error("a call failed");
}

std::vector<Settings> combinations(const std::vector<Knob>& knobs) {
  std::vector<Settings> all(1);
  for (const Knob& knob : knobs) {
    std::vector<Settings> longer;
    for (const Settings& settings : all) {
      for (const std::string& value : knob.values) {
        longer.push_back(settings);
        longer.back().emplace_back(knob.name, value);
      }
    }
    all = std::move(longer);
  }
  return all;
}

void force(const Settings& settings) {
  for (const auto& [name, value] : settings) {
    must(name == "threads" ? GrB_Global_set_INT32(GrB_GLOBAL, std::stoi(value), GxB_NTHREADS)
                           : tessera_set(name.c_str(), value.c_str()));
  }
}

std::string describe(const Settings& settings) {
  std::string text;
  for (const auto& [name, value] : settings) text.append(name).append("=").append(value) += ' ';
  return text;
}

uint64_t counter(const char* name) {
  uint64_t count = 0;
  must(tessera_counter(name, &count));
  return count;
}

double machine_fact(const char* name) {
  double value = 0;
  must(tessera_machine(name, &value));
  return value;
}

Variable::Variable(const char* name, const char* value) : name_(name) {
  if (const char* old = std::getenv(name)) before_ = old;
  setenv(name, value, 1);
}

Variable::~Variable() {
  if (before_) {
    setenv(name_, before_->c_str(), 1);
  } else {
    unsetenv(name_);
  }
}

Counters::Counters() {
  for (const char* name : {"deferred",
                           "dropped",
                           "bit_row_products",
                           "strip_products",
                           "intersected_pairs",
                           "fused",
                           "products",
                           "patches",
                           "overwrites",
                           "merges",
                           "forms_dropped",
                           "early_runs",
                           "repeated_calls",
                           "transposes",
                           "symmetry_checks",
                           "renumberings",
                           "renumbered_products",
                           "parallel_regions",
                           "saxpy_products",
                           "dot_products",
                           "symmetric_products",
                           "general_products",
                           "narrowed_products",
                           "compiled_runs",
                           "scanned_pairs",
                           "searched_pairs",
                           "merged_pairs",
                           "swapped_pairs",
                           "marker_resets",
                           "row_products",
                           "dense_rows",
                           "hashed_rows",
                           "probed_rows",
                           "merged_rows",
                           "pushes",
                           "pulls",
                           "dense_pushes",
                           "hashed_pushes",
                           "sorted_pushes",
                           "csr_products",
                           "packed_products",
                           "packs",
                           "vector_terms",
                           "streamed_bytes",
                           "dense_products",
                           "blocked_products",
                           "blockings",
                           "slices",
                           "sampled_products",
                           "fused_samples",
                           "streamed_tiles",
                           "lines_searched",
                           "visited_edges",
                           "priority_levels",
                           "stolen_chunks",
                           "level_merges",
                           "level_unmerges"}) {
    start_.emplace_back(name, counter(name));
  }
}

uint64_t Counters::operator[](const std::string& name) const {
  for (const auto& [known, start] : start_) {
    if (known == name) return counter(name.c_str()) - start;
  }
  throw std::logic_error("no counter is named " + name);
}

bool cpu_has(const std::string& isa) {
#ifdef __x86_64__
  if (isa == "avx2") return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (isa == "vp2intersect") return __builtin_cpu_supports("avx512vp2intersect");
  if (isa == "avx512") {
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
  }
#elif defined(__powerpc64__)
  if (isa == "power10") return (getauxval(AT_HWCAP2) & PPC_FEATURE2_MMA) != 0;
#elif defined(__aarch64__)
  if (isa == "neon") return true;
#endif
  return isa == "generic";
}

testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << '"' << text << "\" lacks \"" << part << '"';
}

void Library::SetUp() {
  must(GrB_init(GrB_NONBLOCKING));
}

void Library::TearDown() {
  GrB_finalize();
}

void Library::restart(GrB_Mode mode) {
  must(GrB_finalize());
  must(GrB_init(mode));
}

void OnEachIsa::SetUp() {
  Library::SetUp();
  if (!cpu_has(GetParam())) GTEST_SKIP() << "this CPU lacks " << GetParam();
  force({{"isa", GetParam()}});
}

void InEachMode::SetUp() {
  must(GrB_init(GetParam().starts_with("blocking") ? GrB_BLOCKING : GrB_NONBLOCKING));
  if (GetParam() != "nonblocking") force({{"defer", "always"}});
  if (GetParam().ends_with("threads")) force({{"parallel", "always"}, {"threads", "3"}});
}

std::string parameter_name(const testing::TestParamInfo<std::string>& info) {
  return info.param;
}

}  // namespace support
