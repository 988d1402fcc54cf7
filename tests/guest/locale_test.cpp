// The host's locale changes nothing that the library reads or writes, and is left as it was.

#include <clocale>
#include <filesystem>

#include "guest/new_process.hpp"
#include "support/files.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

void check_profile(const Scratch& scratch) {
  const std::string path = scratch.path("profile.json");
  const char* name = "hashed_index";
  const double value = 2.625;
  must(tessera_save_profile(path.c_str(), &name, &value, 1));
  EXPECT_TRUE(contains(read_file(path), "2.625"));

  const Variable profile("TESSERA_PROFILE", path.c_str());
  must(GrB_finalize());
  must(GrB_init(GrB_BLOCKING));
  EXPECT_EQ(machine_fact(name), value);
}

void check_texts(const Scratch& scratch) {
  must(tessera_set("DIRECTION", "PUSH"));
  must(tessera_set("ITERATION", "HYBRID"));
  must(tessera_set("kappa", "0.5"));

  const Matrix A = matrix_of(GrB_FP64, 2, 2, {{0, 1, 1234.5}});
  must(tessera_write(A, scratch.path("A.mtx").c_str()));
  EXPECT_TRUE(contains(read_file(scratch.path("A.mtx")), "1 2 1234.5\n"));

  FILE* file = std::fopen(scratch.path("A.txt").c_str(), "w");
  must(GxB_Matrix_fprint(A, "A", GxB_COMPLETE, file));
  std::fclose(file);
  EXPECT_TRUE(contains(read_file(scratch.path("A.txt")), "1234.5\n"));
}

// These read the trained models.
void check_products() {
  constexpr Index n = 4000;
  const Matrix A = band(n, 20);
  const Vector u = ramp(n);
  const Vector w = vector_of(GrB_FP64, n);
  force({{"direction", "auto"}, {"pack", "always"}});
  for (int round = 0; round < 8; ++round)
    must(GrB_mxv(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, u, nullptr));
  EXPECT_GT(counter("packed_products"), 0U);
}

class Locale : public testing::TestWithParam<std::string> {};

TEST_P(Locale, ChangesNothingAndIsKept) {
  const std::string name = GetParam() + ".UTF-8";
  if (!std::filesystem::exists("/usr/share/i18n/locales/" + GetParam()))
    GTEST_SKIP() << "there is no source for the locale " << name;

  expect_in_new_process([&] {
    const Scratch scratch;
    const std::string command =
        "localedef -f UTF-8 -i " + GetParam() + " " + quote(scratch.path(name));
    ASSERT_EQ(std::system(command.c_str()), 0);

    const Variable place("LOCPATH", scratch.path("").c_str());
    std::locale::global(std::locale(name));
    const std::string point = std::localeconv()->decimal_point;
    ASSERT_NE(point, ".");

    std::filesystem::create_directories(scratch.path("proc/self"));
    std::filesystem::create_directories(scratch.path("sys/fs/cgroup"));
    scratch.write("proc/self/cgroup", "0::/\n");
    scratch.write("sys/fs/cgroup/cpu.max", "100000 100000\n");
    const Variable root("HWLOC_FSROOT", scratch.path("").c_str());
    must(GrB_init(GrB_BLOCKING));

    int32_t threads = 0;
    must(GrB_Global_get_INT32(GrB_GLOBAL, &threads, GxB_NTHREADS));
    EXPECT_EQ(threads, 1);

    check_profile(scratch);
    check_texts(scratch);
    check_products();
    EXPECT_EQ(std::localeconv()->decimal_point, point);
  });
}

// A point of two bytes; a blank between thousands; and an I without a dot.
INSTANTIATE_TEST_SUITE_P(, Locale, testing::Values("ps_AF", "fr_FR", "tr_TR"), parameter_name);

}  // namespace
}  // namespace support::plain
