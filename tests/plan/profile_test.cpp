// Tuning profiles: where they are looked for, what they change, and what `tessera tune` writes.

#include <sys/stat.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <regex>

#include "support/files.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

GrB_Info save(const std::string& path, const char* name, double value) {
  return tessera_save_profile(path.c_str(), &name, &value, 1);
}

std::string usual_path() {
  char path[512];
  must(tessera_profile_path(path, sizeof path));
  return path;
}

class Profiles : public Library {
 protected:
  // Gives what the library printed as it started.
  static std::string restart_with(const std::string& file) {
    const Variable variable("TESSERA_PROFILE", file.c_str());
    testing::internal::CaptureStderr();
    restart();
    return testing::internal::GetCapturedStderr();
  }

  // A profile of this machine with a kappa of 3, and one change to its text.
  std::string edited(const std::string& pattern, const std::string& replacement) const {
    const char* names[] = {"kappa", "cache_miss"};
    const double values[] = {3, 7};
    must(tessera_save_profile(path.c_str(), names, values, 2));
    return std::regex_replace(read_file(path), std::regex(pattern), replacement);
  }

  static void expect_one_warning(const std::string& file, const std::string& cause) {
    const double usual = machine_fact("kappa");
    const std::string message = restart_with(file);
    EXPECT_TRUE(contains(message, file));
    EXPECT_TRUE(contains(message, cause));
    EXPECT_EQ(std::ranges::count(message, '\n'), 1);
    EXPECT_EQ(machine_fact("kappa"), usual);
  }

  Scratch scratch;
  std::string path = scratch.path("new folder/profile.json");
};

TEST_F(Profiles, ASavedConstantHoldsFromTheNextInitAndTheOthersKeepTheirDefaults) {
  const double kappa = machine_fact("kappa");
  const double pair = machine_fact("pair");
  must(save(path, "kappa", 3));
  EXPECT_EQ(machine_fact("kappa"), kappa);

  EXPECT_EQ(restart_with(path), "");
  EXPECT_EQ(machine_fact("kappa"), 3);
  EXPECT_EQ(machine_fact("pair"), pair);

  EXPECT_EQ(restart_with("none"), "");
  EXPECT_EQ(machine_fact("kappa"), kappa);
}

TEST_F(Profiles, ACostInTheProfileChangesThePlan) {
  const auto packs_built = [] {
    const Matrix A = band(100'000, 5);
    const Vector x = ramp(100'000);
    const Vector y = vector_of(GrB_FP64, 100'000);
    for (int round = 0; round < 10; ++round) {
      must(GrB_vxm(y, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, x, A, nullptr));
      finish(y);
    }
    return counter("packs");
  };

  for (const auto& [cost, packs] : {std::pair{0.01, 1U}, {5000, 0U}}) {
    must(save(path, "pack_entry", cost));
    restart_with(path);
    EXPECT_EQ(packs_built(), packs) << cost;
  }
}

// The kernels then read columns far ahead, and must not do so past the matrix's end.
TEST_F(Profiles, ProductsAreRightWhereTheCacheIsTooSmallForTheVector) {
  must(save(path, "shared_cache_bytes", 1 << 14));
  restart_with(path);
  force({{"pack", "never"}});

  for (const char* recipe : {"uniform:13", "rmat:13"}) {
    Matrix pattern;
    must(tessera_generate(pattern.place(), recipe, 1));
    constexpr Index size = 1 << 13;
    const Matrix A = matrix_of(GrB_FP64, size, size);
    must(GrB_Matrix_apply_IndexOp_INT64(A, nullptr, nullptr, GrB_ROWINDEX_INT64, pattern, 0,
                                        nullptr));
    finish(A);

    // An entry's value is its row, and that of x its index.
    double expected = 0;
    for (const Tuple& entry : tuples_of(A)) expected += static_cast<double>(entry.i * entry.j);

    const Vector x = ramp(size);
    const Vector y = vector_of(GrB_FP64, size);
    must(GrB_mxv(y, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, x, nullptr));
    EXPECT_EQ(total_of(y), expected) << recipe;

    double pushed = 0;
    for (const Tuple& entry : tuples_of(A)) pushed += static_cast<double>(entry.i * entry.i);
    must(GrB_vxm(y, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, x, A, nullptr));
    EXPECT_EQ(total_of(y), pushed) << recipe;
  }
}

TEST_F(Profiles, ThePlaceFollowsTheEnvironment) {
  const Variable unset("TESSERA_PROFILE", "");
  const Variable home("HOME", "/home/someone");
  {
    const Variable folder("XDG_CONFIG_HOME", "not/absolute");
    EXPECT_EQ(usual_path(), "/home/someone/.config/tessera/profile.json");
  }

  const Variable folder("XDG_CONFIG_HOME", scratch.path("config").c_str());
  EXPECT_EQ(usual_path(), scratch.path("config/tessera/profile.json"));
  EXPECT_EQ(restart_with(""), "");

  must(save(usual_path(), "kappa", 5));
  EXPECT_EQ(restart_with(""), "");
  EXPECT_EQ(machine_fact("kappa"), 5);

  char tiny[4];
  EXPECT_EQ(tessera_profile_path(tiny, sizeof tiny), GrB_INSUFFICIENT_SPACE);
}

TEST_F(Profiles, ADamagedOneGetsOneWarningAndTheDefaults) {
  const std::pair<std::string, std::string> texts[] = {
      {"", "not a JSON object"},
      {"[1, 2]", "not a JSON object"},
      {edited("\\}\\s*$", ""), "not a JSON object"},
      {edited("\\}\\s*$", "} {}"), "not a JSON object"},
      {std::string(60'000, '['), "not a JSON object"},
      {std::string(100'000, ' '), "too large"},
      {edited("\"format\":\\s*1", "\"format\": 2"), "later version"},
      {edited("\"format\"", "\"form\""), "\"format\""},
      {edited("\"cpu\":\\s*\"", "\"cpu\": \"An abacus "), "another CPU (An abacus"},
      {edited("\"isa\":\\s*\"", "\"isa\": \"x"), "\"isa\""},
      {edited("\"constants\"", "\"numbers\""), "\"constants\""},
      {edited("\t7", "-7"), "\"cache_miss\" must be a number"},
      {edited("\t7", "1e999"), "\"cache_miss\" must be a number"},
      {edited("\t7", "\"7\""), "\"cache_miss\" must be a number"}};

  for (const auto& [text, cause] : texts) expect_one_warning(scratch.write("bad", text), cause);
}

TEST_F(Profiles, APlaceThatHoldsNoFileGetsOneWarning) {
  expect_one_warning(scratch.path("missing"), "No such file");
  expect_one_warning(scratch.path(""), "not a file");
  ASSERT_EQ(mkfifo(scratch.path("pipe").c_str(), 0600), 0);
  expect_one_warning(scratch.path("pipe"), "not a file");
}

TEST_F(Profiles, AnEditorsMarksAndAConstantOfALaterVersionAreAccepted) {
  for (const std::string& text :
       {"\xEF\xBB\xBF" + edited("\n", "\r\n"), edited("cache_miss", "x")}) {
    EXPECT_EQ(restart_with(scratch.write("edited", text)), "");
    EXPECT_EQ(machine_fact("kappa"), 3);
  }
}

TEST_F(Profiles, ASaveThatIsRefusedLeavesTheOldFile) {
  must(save(path, "kappa", 3));
  const std::string before = read_file(path);

  EXPECT_EQ(save(path, "colour", 1), GrB_INVALID_VALUE);
  EXPECT_TRUE(contains(tessera_last_error(), "colour"));
  EXPECT_EQ(save(path, "kappa", NAN), GrB_INVALID_VALUE);
  EXPECT_EQ(save(path, nullptr, 1), GrB_NULL_POINTER);
  EXPECT_EQ(save(path + "/below", "kappa", 1), GrB_INVALID_VALUE);
  EXPECT_TRUE(contains(tessera_last_error(), "cannot write"));
  EXPECT_EQ(read_file(path), before);

  double value = 0;
  EXPECT_EQ(tessera_machine("colour", &value), GrB_INVALID_VALUE);
}

// Only its CPU's name is changed, to that of this one.
TEST_F(Profiles, TheFixtureOfFormatOneLoadsWhole) {
  const std::string fixture = read_file(TESSERA_FIXTURES "/profiles/format_1.json");
  std::smatch own;
  const std::string saved = edited("^$", "");
  const std::regex cpu("\"cpu\":.*");
  ASSERT_TRUE(std::regex_search(saved, own, cpu));

  EXPECT_EQ(restart_with(scratch.write("old", std::regex_replace(fixture, cpu, own.str()))), "");
  force({{"isa", "generic"}});

  int constants = 0;
  const std::regex constant("\t\t\"(\\w+)\":\t([^,\n]+)");
  for (std::sregex_iterator at(fixture.begin(), fixture.end(), constant), end; at != end; ++at) {
    EXPECT_EQ(machine_fact(at->str(1).c_str()), std::stod(at->str(2))) << at->str(1);
    ++constants;
  }
  EXPECT_EQ(constants, 19);
}

TEST_F(Profiles, TuneWritesOneThatTheLibraryLoads) {
  const Outcome tuned = run_command("tune --seconds 1", "TESSERA_PROFILE=" + quote(path));
  ASSERT_EQ(tuned.status, 0) << tuned.err;
  EXPECT_EQ(tuned.err, "wrote " + path + "\n");

  EXPECT_EQ(restart_with(path), "");
  for (const std::string name : {"bandwidth", "shared_cache_bytes", "kappa", "tiles_per_thread",
                                 "transpose_entry", "lav", "ddb_hyb"}) {
    std::smatch row;
    ASSERT_TRUE(std::regex_search(tuned.out, row, std::regex("\n" + name + " +(\\S+)"))) << name;
    EXPECT_EQ(machine_fact(name.c_str()), std::stod(row.str(1))) << name;
  }
}

TEST_F(Profiles, TuneRefusesAPlaceThatItCannotWriteBeforeItMeasures) {
  const Outcome nowhere = run_command("tune", "TESSERA_PROFILE=none");
  EXPECT_EQ(nowhere.status, 1);
  EXPECT_TRUE(contains(nowhere.err, "--output"));

  const Outcome blocked = run_command("tune --output " + quote(scratch.write("file", "") + "/x"));
  EXPECT_EQ(blocked.status, 1);
  EXPECT_TRUE(contains(blocked.err, "cannot write"));
  EXPECT_EQ(blocked.out, "");
}

}  // namespace
}  // namespace support::plain
