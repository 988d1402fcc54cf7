// Starting the library for a test, forcing its choices and reading its counters.

#pragma once

#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tessera.h"

namespace support {

// Ends the test, with the library's own explanation, unless the call succeeded.
void must(GrB_Info info, const char* file = __builtin_FILE(), int line = __builtin_LINE());

// The names and values of tessera_set, and "threads" for GxB_NTHREADS.
using Settings = std::vector<std::pair<std::string, std::string>>;

struct Knob {
  std::string name;
  std::vector<std::string> values;
};

// Every way of giving each knob one of its values.
std::vector<Settings> combinations(const std::vector<Knob>& knobs);

void force(const Settings& settings);
std::string describe(const Settings& settings);

uint64_t counter(const char* name);

// Of tessera_machine.
double machine_fact(const char* name);

// Sets an environment variable while it lives.
class Variable {
 public:
  Variable(const char* name, const char* value);
  Variable(const Variable&) = delete;
  Variable& operator=(const Variable&) = delete;
  ~Variable();

 private:
  const char* name_;
  std::optional<std::string> before_;
};

// Counts from the moment that it is made.
class Counters {
 public:
  Counters();
  uint64_t operator[](const std::string& name) const;

 private:
  std::vector<std::pair<std::string, uint64_t>> start_;
};

// Those that are built for this kind of processor, from the most widely available.
#if defined(__powerpc64__)
inline const std::vector<std::string> isa_names = {"generic", "power10"};
#elif defined(__aarch64__)
inline const std::vector<std::string> isa_names = {"generic", "neon"};
#else
inline const std::vector<std::string> isa_names = {"generic", "avx2", "avx512"};
#endif

// Asks the CPU, not the library. It knows "vp2intersect" too.
bool cpu_has(const std::string& isa);

testing::AssertionResult contains(const std::string& text, const std::string& part);

// Runs a test between GrB_init, in non-blocking mode, and GrB_finalize.
class Library : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  // Resets the settings and the counters. No object may be alive.
  static void restart(GrB_Mode mode = GrB_NONBLOCKING);
};

// Runs a test once for each instruction set, and skips those that this CPU lacks.
class OnEachIsa : public Library, public testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override;
};

// Runs a test in blocking mode, and in non-blocking mode with every operation deferred; and each of
// those again with threads, however small the work.
class InEachMode : public Library, public testing::WithParamInterface<std::string> {
 protected:
  void SetUp() override;
};

std::string parameter_name(const testing::TestParamInfo<std::string>& info);

}  // namespace support

#define RUN_ON_EACH_ISA(Suite) \
  INSTANTIATE_TEST_SUITE_P(, Suite, testing::ValuesIn(support::isa_names), support::parameter_name)

#define RUN_IN_EACH_MODE(Suite)                                                                 \
  INSTANTIATE_TEST_SUITE_P(                                                                     \
      , Suite, testing::Values("blocking", "deferred", "blocking_threads", "deferred_threads"), \
      support::parameter_name)
