// The compiled tier's dealings with the compiler and its cache, and the GxB_JIT_ fields.

#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include "support/files.hpp"
#include "support/properties.hpp"
#include "support/random.hpp"

namespace support {
namespace {

namespace fs = std::filesystem;

using UnaryOp = Owned<GrB_UnaryOp, GrB_UnaryOp_free>;

constexpr const char* triple_text = "void triple(double* z, const double* x) { *z = 3 * *x; }";

void triple(void* z, const void* x) {
  *static_cast<double*>(z) = 3 * *static_cast<const double*>(x);
}

GrB_Info new_op(UnaryOp& op, GxB_unary_function function, const std::string& text,
                const char* name = "triple") {
  op.reset();
  return GxB_UnaryOp_new(op.place(), function, GrB_FP64, GrB_FP64, name, text.c_str());
}

// What the operator makes of the 7 in a vector of that length.
double image_of_seven(GrB_UnaryOp op, Index length = 2) {
  const Vector v = empty_vector(Type::fp64, length);
  must(GrB_Vector_assign_FP64(v, nullptr, nullptr, 1, GrB_ALL, length, nullptr));
  must(GrB_Vector_setElement_FP64(v, 7, 1));
  must(GrB_Vector_apply(v, nullptr, nullptr, op, v, nullptr));

  double image = 0;
  must(GrB_Vector_extractElement_FP64(&image, v, 1));
  return image;
}

class Compiler : public Library {
 protected:
  void SetUp() override {
    Library::SetUp();
    set(GxB_JIT_CACHE_PATH, scratch.path("cache"));
  }

  template <class T>
  static void set(int field, T value) {
    must(Fields(GrB_GLOBAL).set(field, std::move(value)));
  }

  // As a new process would find things.
  void start_again() {
    restart();
    set(GxB_JIT_CACHE_PATH, scratch.path("cache"));
  }

  static void expect_triples(GxB_unary_function function, const std::string& text = triple_text) {
    UnaryOp op;
    must(new_op(op, function, text));
    EXPECT_EQ(image_of_seven(op), 21);
  }

  static void expect_refused(GrB_Info code, const char* cause,
                             const std::string& text = triple_text, const char* name = "triple") {
    UnaryOp op;
    EXPECT_EQ(new_op(op, nullptr, text, name), code);
    EXPECT_TRUE(contains(tessera_last_error(), cause));
    EXPECT_EQ(GrB_UnaryOp{op}, nullptr);
  }

  std::vector<fs::path> cached() const {
    return {fs::directory_iterator(scratch.path("cache/tessera")), fs::directory_iterator()};
  }

  Scratch scratch;
};

TEST_F(Compiler, GivesTheSizeOfATypeAndTheFunctionOfEachKindOfOperator) {
  UserType type;
  size_t size = 0;
  must(GxB_Type_new(type.place(), 0, "pair", "typedef struct { char tag; double x[2]; } pair;"));
  must(GxB_Type_size(&size, type));
  EXPECT_EQ(size, 24);
  expect_triples(nullptr);

  BinaryOp binary;
  IndexUnaryOp indexed;
  IndexBinaryOp unbound;
  BinaryOp bound;
  must(GxB_BinaryOp_new(binary.place(), nullptr, GrB_FP64, GrB_FP64, GrB_FP64, "gap",
                        "void gap(double* z, double* x, double* y) { *z = fabs(*x - 2 * *y); }"));
  must(GxB_IndexUnaryOp_new(indexed.place(), nullptr, GrB_FP64, GrB_FP64, GrB_FP64, "shift",
                            "void shift(double* z, double* x, GrB_Index I, GrB_Index j, double* y)"
                            "{ *z = *x + I * *y; }"));
  must(GxB_IndexBinaryOp_new(
      unbound.place(), nullptr, GrB_FP64, GrB_FP64, GrB_FP64, GrB_FP64, "far",
      "void far(double* z, double* x, GrB_Index i, GrB_Index j, double* y,"
      "GrB_Index k, GrB_Index l, double* theta) { *z = *x + *y + i * *theta; }"));
  must(GxB_BinaryOp_new_IndexOp(bound.place(), unbound, make_scalar(whole(Type::fp64, 100))));

  const Vector v = empty_vector(Type::fp64, 5);
  must(GrB_Vector_setElement_FP64(v, 7, 3));
  must(GrB_Vector_apply_BinaryOp2nd_FP64(v, nullptr, nullptr, binary, v, 4, nullptr));
  must(GrB_Vector_apply_IndexOp_FP64(v, nullptr, nullptr, indexed, v, 10, nullptr));
  must(GrB_Vector_eWiseMult_BinaryOp(v, nullptr, nullptr, bound, v, v, nullptr));

  double result = 0;
  must(GrB_Vector_extractElement_FP64(&result, v, 3));
  EXPECT_EQ(result, 2 * (1 + 30) + 300);
}

TEST_F(Compiler, RunsOnlyOnceTheWorkHasPaidAndLaterRunsLoadSooner) {
  constexpr Index length = 1 << 20;
  {
    UnaryOp op;
    must(new_op(op, triple, triple_text));
    for (int call = 0; call < 5; ++call) EXPECT_EQ(image_of_seven(op, length), 21);
    EXPECT_EQ(counter("kernels_compiled"), 0);

    for (int call = 0; call < 25; ++call) EXPECT_EQ(image_of_seven(op, length), 21);
    EXPECT_EQ(counter("kernels_compiled"), 1);
    EXPECT_GT(counter("compiled_runs"), 0);
  }

  start_again();
  UnaryOp op;
  must(new_op(op, triple, triple_text));
  EXPECT_EQ(image_of_seven(op, length), 21);
  EXPECT_EQ(counter("kernels_loaded"), 1);
  EXPECT_EQ(counter("compiled_runs"), 1);
}

TEST_F(Compiler, ShortRunsPayTogether) {
  int runs = 0;
  for (; counter("kernels_compiled") == 0 && runs < 30; ++runs) {
    start_again();
    UnaryOp op;
    must(new_op(op, triple, triple_text));
    EXPECT_EQ(image_of_seven(op, 1 << 21), 21);
  }
  EXPECT_GT(runs, 3);
  EXPECT_EQ(counter("compiled_runs"), 1);
}

TEST_F(Compiler, FollowsTheControl) {
  EXPECT_EQ(Fields(GrB_GLOBAL).number(GxB_JIT_C_CONTROL), GxB_JIT_ON);
  force({{"compile", "always"}});
  const auto runs_compiled = [](int control) {
    set(GxB_JIT_C_CONTROL, control);
    const Counters counters;
    expect_triples(triple);
    return counters["compiled_runs"] > 0;
  };

  for (const int control : {GxB_JIT_OFF, GxB_JIT_PAUSE, GxB_JIT_RUN, GxB_JIT_LOAD}) {
    EXPECT_FALSE(runs_compiled(control));
    expect_refused(GrB_NULL_POINTER, "GxB_JIT_C_CONTROL");
    UserType type;
    EXPECT_EQ(GxB_Type_new(type.place(), 0, "word", "typedef int word;"), GrB_INVALID_VALUE);
  }

  EXPECT_TRUE(runs_compiled(GxB_JIT_ON));
  EXPECT_FALSE(runs_compiled(GxB_JIT_PAUSE));
  EXPECT_TRUE(runs_compiled(GxB_JIT_RUN));
  EXPECT_FALSE(runs_compiled(GxB_JIT_OFF));
  EXPECT_FALSE(runs_compiled(GxB_JIT_RUN));
  EXPECT_TRUE(runs_compiled(GxB_JIT_LOAD));
  EXPECT_EQ(counter("kernels_compiled"), 1);
}

TEST_F(Compiler, AnOperatorOutlivesTheControl) {
  UnaryOp op;
  must(new_op(op, nullptr, triple_text));
  set(GxB_JIT_C_CONTROL, GxB_JIT_OFF);
  fs::remove_all(scratch.path("cache"));
  EXPECT_EQ(image_of_seven(op), 21);
}

TEST_F(Compiler, WithoutOneAFunctionStillRunsAndTheRestSayWhy) {
  force({{"compile", "always"}});
  for (const std::string& name :
       {std::string("no-such-compiler"), scratch.write("plain", "text")}) {
    set(GxB_JIT_C_COMPILER_NAME, name);
    expect_triples(triple);
    expect_refused(GxB_JIT_ERROR, "there is no C compiler");
  }

  // These give no library, though the second says that all went well.
  for (const char* name : {"false", "true"}) {
    set(GxB_JIT_C_COMPILER_NAME, name);
    expect_triples(triple);
    expect_refused(GxB_JIT_ERROR, "could not compile");
  }
  EXPECT_EQ(counter("compiled_runs"), 0);
}

TEST_F(Compiler, BadTextIsTriedOnceAndItsErrorIsGiven) {
  force({{"compile", "always"}});
  set(GxB_JIT_ERROR_LOG, scratch.path("log"));
  const std::string bad = "void triple(double* z, const double* x) { *z = three * *x; }";
  expect_triples(triple, bad);
  const std::string log = read_file(scratch.path("log"));
  EXPECT_TRUE(contains(log, "three"));

  expect_triples(triple, bad);
  EXPECT_EQ(read_file(scratch.path("log")), log);
  expect_refused(GxB_JIT_ERROR, "three", bad);

  const std::string unlinked =
      "double hidden(double); void triple(double* z, double* x) { *z = hidden(*x); }";
  expect_triples(triple, unlinked);
  expect_refused(GxB_JIT_ERROR, "hidden", unlinked);
  expect_refused(GrB_NULL_POINTER, "no C text", "");
}

TEST_F(Compiler, TextThatDisagreesWithTheSizeOfItsTypeIsNotRun) {
  UserType type;
  UnaryOp op;
  must(GxB_Type_new(type.place(), 8, "word", "typedef int word;"));
  EXPECT_EQ(GxB_UnaryOp_new(op.place(), nullptr, type, type, "same",
                            "void same(word* z, word* x) { *z = *x; }"),
            GxB_JIT_ERROR);
  EXPECT_TRUE(contains(tessera_last_error(), "size_differs"));
}

TEST_F(Compiler, NamesAndFlagsStayText) {
  const std::string mark = scratch.path("mark");
  expect_refused(GrB_NULL_POINTER, "plain C names", triple_text, "triple; int more = 1");

  set(GxB_JIT_C_COMPILER_FLAGS, "-O1 ; touch " + mark + " $(touch " + mark + ")");
  expect_refused(GxB_JIT_ERROR, "could not compile");

  set(GxB_JIT_C_COMPILER_FLAGS, "'-DFACTOR=(1 + 2)'");
  set(GxB_JIT_CACHE_PATH, scratch.path("a b; touch mark `touch mark` '"));
  expect_triples(nullptr, "void triple(double* z, const double* x) { *z = FACTOR * *x; }");
  EXPECT_FALSE(fs::exists(mark) || fs::exists("mark"));
}

TEST_F(Compiler, TheCacheIsKeyedByAllThatDecidesTheCode) {
  const auto image = [&](const std::string& preface, const std::string& flags) {
    start_again();
    set(GxB_JIT_C_PREFACE, preface);
    set(GxB_JIT_C_COMPILER_FLAGS, flags);
    UnaryOp op;
    must(new_op(op, nullptr, "void triple(double* z, const double* x) { *z = FACTOR * *x; }"));
    return image_of_seven(op);
  };

  EXPECT_EQ(image("", "-DFACTOR=1"), 7);
  EXPECT_EQ(image("", "-DFACTOR=2"), 14);
  EXPECT_EQ(image("#define FACTOR 3", ""), 21);

  const std::string include =
      "#include \"" + scratch.write("own header.h", "#define FACTOR 4") + '"';
  EXPECT_EQ(image(include, ""), 28);
  EXPECT_EQ(image(include, ""), 28);
  EXPECT_EQ(counter("kernels_loaded"), 1);

  scratch.write("own header.h", "#define FACTOR 5");
  EXPECT_EQ(image(include, ""), 35);
}

TEST_F(Compiler, TheCacheIsPrivateAndOnlyWholeFilesAreLoaded) {
  expect_triples(nullptr);
  ASSERT_EQ(cached().size(), 1);
  const fs::path file = cached()[0];
  const std::string whole = read_file(file);
  EXPECT_EQ(fs::status(file).permissions() & ~fs::perms::owner_all, fs::perms::none);
  EXPECT_EQ(fs::status(file.parent_path()).permissions(), fs::perms::owner_all);

  const auto expect_rebuilt = [&] {
    start_again();
    expect_triples(nullptr);
    EXPECT_EQ(counter("kernels_loaded"), 0);
  };
  std::string changed = whole;
  changed[changed.size() - 5000] ^= 1;
  for (const std::string& damaged : {std::string(), whole.substr(0, whole.size() - 1), changed}) {
    std::ofstream(file, std::ios::binary) << damaged;
    expect_rebuilt();
  }

  fs::permissions(file, fs::perms::others_write, fs::perm_options::add);
  expect_rebuilt();

  fs::remove(file);
  ASSERT_EQ(mkfifo(file.c_str(), 0600), 0);
  expect_rebuilt();

  start_again();
  expect_triples(nullptr);
  EXPECT_EQ(counter("kernels_loaded"), 1);
  EXPECT_EQ(cached().size(), 1);
}

TEST_F(Compiler, NeedsNoCacheThatItCanWrite) {
  set(GxB_JIT_CACHE_PATH, scratch.write("file", "") + "/below");
  expect_triples(nullptr);

  const Variable nowhere("TMPDIR", scratch.path("missing").c_str());
  force({{"compile", "always"}});
  expect_triples(triple);
  expect_refused(GxB_JIT_ERROR, "no folder", std::string(triple_text) + " ");
}

TEST_F(Compiler, WorksInAHostThatIgnoresItsChildren) {
  const auto before = std::signal(SIGCHLD, SIG_IGN);
  expect_triples(nullptr);
  expect_refused(GxB_JIT_ERROR, "could not compile", "not C");
  std::signal(SIGCHLD, before);
}

TEST_F(Compiler, ProcessesAndThreadsShareTheCache) {
  force({{"compile", "always"}});
  std::vector<pid_t> children;
  for (int child = 0; child < 2; ++child) {
    if (children.emplace_back(fork()) != 0) continue;

    expect_triples(nullptr);
    _exit(HasFailure() ? 1 : 0);
  }

  std::thread other([] { expect_triples(nullptr); });
  expect_triples(nullptr);
  other.join();
  for (const pid_t child : children) {
    int status = -1;
    waitpid(child, &status, 0);
    EXPECT_EQ(status, 0);
  }

  // One is the function, and one its loop.
  EXPECT_EQ(cached().size(), 2);
}

}  // namespace
}  // namespace support
