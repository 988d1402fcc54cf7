// Every call works on a thread with 32 KiB of stack, and on OpenMP's with as little.

#include <pthread.h>
#include <unistd.h>

#include <filesystem>

#include "guest/new_process.hpp"
#include "programs/generator.hpp"
#include "programs/runner.hpp"
#include "support/files.hpp"
#include "support/heap.hpp"
#include "support/plain.hpp"
#include "support/random.hpp"

namespace support::plain {
namespace {

using Work = std::function<void()>;

// No frame can leap over the guard.
void run_on_small_stack(const Work& work) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  ASSERT_EQ(pthread_attr_setstacksize(&attributes, size_t{32} << 10), 0);
  ASSERT_EQ(pthread_attr_setguardsize(&attributes, size_t{1} << 20), 0);

  const auto run = [](void* given) -> void* {
    EXPECT_NO_THROW((*static_cast<const Work*>(given))());
    return nullptr;
  };
  pthread_t thread{};
  ASSERT_EQ(pthread_create(&thread, &attributes, run, const_cast<Work*>(&work)), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

class SmallStack : public testing::Test {
 protected:
  void SetUp() override {
    if (!TESSERA_IS_OPTIMISED) GTEST_SKIP() << "this build has larger frames";
    if (sysconf(_SC_THREAD_STACK_MIN) > 32 << 10) GTEST_SKIP() << "no stack is that small here";
  }

  // With the library's start, and the first call of every function that it imports.
  static void expect_to_work(const Work& work) {
    const Variable workers("OMP_STACKSIZE", "32K");
    expect_in_new_process([&] {
      run_on_small_stack([&] {
        must(GrB_init(GrB_NONBLOCKING));
        work();
      });
    });
  }
};

Settings random_settings(uint64_t seed, programs::Scale scale) {
  // A dense accumulator that is forced on 2^31 columns takes gigabytes.
  const char* const table = scale == programs::Scale::huge ? "hash" : "dense";
  const std::vector<Knob> knobs = {{"defer", {"always"}},
                                   {"fuse", {"always"}},
                                   {"patch", {"always"}},
                                   {"keep", {"always"}},
                                   {"symmetry", {"always"}},
                                   {"parallel", {"always"}},
                                   {"index_bits", {"64"}},
                                   {"form", {"saxpy", "dot"}},
                                   {"arithmetic", {"general"}},
                                   {"output", {"aligned", "listed"}},
                                   {"iteration", {"scan", "merge", "longer"}},
                                   {"row_accumulator", {"hash", "probe", "merge"}},
                                   {"direction", {"push", "pull"}},
                                   {"push", {table, "hash", "sort"}},
                                   {"format", {"sellpack", "sell_sigma", "lav"}},
                                   {"blocks", {"ddb_mm", "ddb_hyb"}},
                                   {"renumber", {"always"}},
                                   {"slab_entries", {"500"}}};

  Random random(seed);
  Settings settings = {{"threads", "2"}};
  for (const auto& [name, values] : knobs) {
    if (random.chance(0.4)) settings.emplace_back(name, values[random.below(values.size())]);
  }

  const std::string& isa = isa_names[random.below(isa_names.size())];
  if (cpu_has(isa)) settings.emplace_back("isa", isa);
  return settings;
}

void run_programs(programs::Scale scale, uint64_t count) {
  for (const uint64_t seed : programs::seeds(count)) {
    const programs::Program program = programs::generate(seed, {.scale = scale});
    run_on_small_stack([&] {
      must(GrB_init(GrB_NONBLOCKING));
      force(random_settings(seed, scale));
      EXPECT_EQ(programs::first_fault(program, programs::tessera()), "") << "seed " << seed;
      must(GrB_finalize());
    });
  }
}

TEST_F(SmallStack, RunsRandomPrograms) {
  const Variable workers("OMP_STACKSIZE", "32K");
  expect_in_new_process([] {
    run_programs(programs::Scale::small, 200);
    run_programs(programs::Scale::medium, 50);
    run_programs(programs::Scale::huge, 50);
    run_programs(programs::Scale::large, 4);
  });
}

// The deepest calls hand a product's entries on as they are finished.
void consume_masked_products(GrB_Matrix A, GrB_Semiring semiring) {
  Index n = 0;
  must(GrB_Matrix_nrows(&n, A));
  const auto product = [&] {
    Matrix C = matrix_of(GrB_FP64, n, n);
    must(GrB_mxm(C, A, nullptr, semiring, A, A, GrB_DESC_ST1));
    return C;
  };

  finish(product());
  EXPECT_GT(total_of(product()), 0);

  const Matrix C = product();
  must(GrB_Matrix_select_FP32(C, nullptr, nullptr, GrB_VALUEGT_FP32, C, 1, nullptr));
  EXPECT_GT(count_of(C), 0U);
}

TEST_F(SmallStack, RunsFusedMaskedProducts) {
  expect_to_work([] {
    const Matrix A = band(300, 40);
    must(GrB_transpose(A, nullptr, GrB_PLUS_FP64, A, nullptr));
    force({{"defer", "always"}, {"fuse", "always"}, {"symmetry", "always"}, {"threads", "2"}});

    for (const Settings& settings : combinations({{"form", {"saxpy", "dot"}},
                                                  {"output", {"aligned", "listed"}},
                                                  {"index_bits", {"auto", "64"}},
                                                  {"parallel", {"never", "always"}}})) {
      force(settings);
      for (GrB_Semiring semiring :
           {GxB_PLUS_PAIR_INT64, GrB_PLUS_TIMES_SEMIRING_FP64, GxB_PLUS_SECONDI_INT32})
        consume_masked_products(A, semiring);
    }
  });
}

// Each digit of these indices parts few of them from the rest.
TEST_F(SmallStack, SortsIndicesThatShareTheirLeadingBits) {
  expect_to_work([] {
    Tuples tuples;
    for (int bit = 59; bit >= 0; --bit) {
      tuples.push_back({Index{1} << bit, 0, 1});
      tuples.push_back({0, Index{1} << bit, 2});
    }
    const Matrix A = matrix_of(GrB_FP64, largest_dimension, largest_dimension);
    build_from(A, tuples);
    EXPECT_EQ(total_of(A), 180);
  });
}

TEST_F(SmallStack, RunsLongChainsOfPendingOperations) {
  expect_to_work([] {
    constexpr Index n = 5000;
    const Matrix A = band(n, 1);
    const Vector v = filled_vector(GrB_FP64, n, 0);
    force({{"defer", "always"}});

    for (int step = 0; step < 200; ++step) {
      must(GrB_Vector_apply_BinaryOp2nd_FP64(v, nullptr, nullptr, GrB_PLUS_FP64, v, 1, nullptr));
      if (step >= 100)
        must(GrB_mxv(v, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, v, nullptr));
    }
    EXPECT_EQ(total_of(v), 200 * n);
  });
}

TEST_F(SmallStack, CompilesAndLoadsAnOperator) {
  const Scratch scratch;
  const Variable cache("TESSERA_KERNEL_CACHE", scratch.path("").c_str());
  expect_to_work([] {
    GrB_UnaryOp op = nullptr;
    force({{"compile", "always"}});
    must(GxB_UnaryOp_new(&op, nullptr, GrB_FP64, GrB_FP64, "two",
                         "void two(double* z, double* x) { *z = 2; }"));

    const Matrix A = band(100, 3);
    must(GrB_Matrix_apply(A, nullptr, nullptr, op, A, nullptr));
    EXPECT_EQ(total_of(A), 2 * count_of(A));
    GrB_UnaryOp_free(&op);
  });
}

TEST_F(SmallStack, WritesAndReadsBlobs) {
  expect_to_work([] {
    const Matrix A = band(5000, 10);
    for (const int method :
         {GxB_COMPRESSION_LZ4 + 0, GxB_COMPRESSION_LZ4HC + 9, GxB_COMPRESSION_ZSTD + 1,
          GxB_COMPRESSION_ZSTD + 9, GxB_COMPRESSION_ZSTD + 19}) {
      GrB_Descriptor descriptor = nullptr;
      must(GrB_Descriptor_new(&descriptor));
      must(GrB_Descriptor_set_INT32(descriptor, method, GxB_COMPRESSION));

      void* blob = nullptr;
      Index size = 0;
      GrB_Matrix B = nullptr;
      must(GxB_Matrix_serialize(&blob, &size, A, descriptor));
      must(GxB_Matrix_deserialize(&B, nullptr, blob, size, nullptr));
      EXPECT_EQ(total_of(B), total_of(A));

      std::free(blob);
      GrB_Matrix_free(&B);
      GrB_Descriptor_free(&descriptor);
    }
  });
}

TEST_F(SmallStack, WritesAndReadsFiles) {
  const Scratch scratch;
  const std::string edges = scratch.write_gzipped("edges.csv", "from,to,weight\nb,a,1.5\na,c,2\n");
  const std::string wide = scratch.write("wide.txt", std::string("\xFF\xFE"
                                                                 "1\0 \0"
                                                                 "2\0\n\0",
                                                                 10));
  const std::string broken =
      scratch.write("broken.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 x\n");

  expect_to_work([&] {
    const Matrix A = band(20'000, 3);
    GrB_Matrix B = nullptr;
    for (const char* name : {"A.mtx", "A.mtx.gz"}) {
      must(tessera_write(A, scratch.path(name).c_str()));
      must(tessera_read(&B, scratch.path(name).c_str()));
      EXPECT_EQ(total_of(B), total_of(A));
      GrB_Matrix_free(&B);
    }

    tessera_Names names = nullptr;
    must(tessera_read_graph(&B, &names, edges.c_str(), nullptr));
    must(tessera_read(&B, wide.c_str()));
    EXPECT_EQ(tessera_read(&B, broken.c_str()), GrB_INVALID_VALUE);

    FILE* file = std::fopen(scratch.path("A.txt").c_str(), "w");
    must(GxB_Matrix_fprint(A, "A", GxB_SHORT_VERBOSE, file));
    std::fclose(file);

    const std::string profile = scratch.path("profile.json");
    const char* name = "kappa";
    const double value = 1.5;
    must(tessera_save_profile(profile.c_str(), &name, &value, 1));
    for (const std::string& path : {profile, broken}) {
      const Variable given("TESSERA_PROFILE", path.c_str());
      must(GrB_finalize());
      must(GrB_init(GrB_BLOCKING));
    }
    std::filesystem::remove_all(scratch.path(""));
  });
}

TEST_F(SmallStack, RunsTheWorkloadsAndPlansOfGeneratedGraphs) {
  expect_to_work([] {
    force({{"explain", "1"}, {"threads", "2"}, {"parallel", "always"}});
    for (const char* recipe : {"rmat:11", "uniform:9", "road:30", "mesh:5", "circuit:500"}) {
      GrB_Matrix A = nullptr;
      Index n = 0;
      must(tessera_generate(&A, recipe, 1));
      must(GrB_Matrix_nrows(&n, A));

      must(tessera_plans(
          A, [](const char* /*line*/, void* /*context*/) {}, nullptr));
      must(tessera_pagerank(vector_of(GrB_FP64, n), A, 0.85, 1e-3, nullptr));
      must(tessera_spanning_forest(matrix_of(GrB_FP64, n, n), A));
      must(tessera_fixed_point(vector_of(GrB_FP64, n, {{0, 0}}), GrB_MIN_PLUS_SEMIRING_FP64, A,
                               TESSERA_NO_TARGET, nullptr, nullptr));
      GrB_Matrix_free(&A);
    }
  });
}

// The first exception in a process takes the most stack, so each refusal has a process of its own.
TEST_F(SmallStack, UnwindsFromAnyAllocationOfAProduct) {
  for (int64_t granted = 0; granted < 60; granted += 3) {
    expect_to_work([=] {
      must(GrB_finalize());
      must(heap::init(GrB_BLOCKING));
      const Matrix A = band(300, 20);
      const Matrix C = matrix_of(GrB_FP32, 300, 300);
      force({{"output", "listed"}});

      heap::refuse_after(granted, heap::Refusal::for_good);
      const GrB_Info info = GrB_mxm(C, A, nullptr, GxB_PLUS_SECONDI_INT32, A, A, GrB_DESC_T1);
      EXPECT_EQ(info, heap::relent() ? GrB_OUT_OF_MEMORY : GrB_SUCCESS);
    });
  }
}

}  // namespace
}  // namespace support::plain
