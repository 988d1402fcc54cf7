// What the library no longer uses goes back to the system, as it was before.

#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "memory/inputs.hpp"
#include "support/library.hpp"

namespace support::plain {
namespace {

int64_t resident_bytes() {
  int64_t size = 0;
  int64_t resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * sysconf(_SC_PAGESIZE);
}

class SpareBlocks : public Library {
 protected:
  void SetUp() override {
    Library::SetUp();
#ifdef TESSERA_SANITIZED
    GTEST_SKIP() << "the sanitizer keeps freed blocks itself";
#endif
  }

  static constexpr Index size = 3'000'000;

  static void make_and_free_vectors(int rounds) {
    for (int round = 0; round < rounds; ++round) {
      std::vector<Vector> vectors(4);
      for (Vector& v : vectors) v = ones(size);
    }
  }
};

TEST_F(SpareBlocks, GoBackWithTheLastOfTheProgramsObjects) {
  const int64_t before = resident_bytes();
  make_and_free_vectors(3);
  EXPECT_LT(resident_bytes() - before, 10 * MiB);
}

TEST_F(SpareBlocks, GoBackWhenTheIterationThatUsedThemHasEnded) {
  const Vector held = ones(4 * size);
  const int64_t before = resident_bytes();
  make_and_free_vectors(3);
  EXPECT_GT(resident_bytes() - before, 40 * MiB) << "they are kept while it may go on";

  for (int call = 0; call < 400; ++call) count_of(held);
  EXPECT_LT(resident_bytes() - before, 10 * MiB);
}

TEST_F(SpareBlocks, ServeArraysThatGrowALittle) {
  const Vector held = ones(4 * size);
  const auto faults_of_growing_from = [](Index first) {
    rusage before{};
    rusage after{};
    getrusage(RUSAGE_SELF, &before);
    for (Index round = 0; round < 10; ++round) ones(first + 30 * round);
    getrusage(RUSAGE_SELF, &after);
    return after.ru_minflt - before.ru_minflt;
  };

  const int64_t at_first = faults_of_growing_from(200'000);
  EXPECT_LT(faults_of_growing_from(200'300), at_first / 2);
}

// An allocator that keeps its memory mapped, as most do.
class Arena {
 public:
  static constexpr size_t capacity = size_t{1} << 30;

  static void* allocate(size_t bytes) {
    const size_t at = used += bytes + 16 - bytes % 16;
    return at <= capacity ? start + at - (bytes + 16 - bytes % 16) : nullptr;
  }

  static void release(void* /*block*/) {}

  // Of the mappings that overlap it and have the flag `hg`.
  static int64_t advised_bytes() {
    const auto first = reinterpret_cast<uintptr_t>(start);
    std::ifstream mappings("/proc/self/smaps");
    int64_t total = 0;
    int64_t overlap = 0;

    for (std::string line; std::getline(mappings, line);) {
      if (line.starts_with("VmFlags:")) {
        total += line.find(" hg") != std::string::npos ? overlap : 0;
      } else if (line.find('-') < line.find(' ')) {
        const uintptr_t begin = std::stoull(line, nullptr, 16);
        const uintptr_t end = std::stoull(line.substr(line.find('-') + 1), nullptr, 16);
        overlap = begin < first + capacity && end > first ? static_cast<int64_t>(end - begin) : 0;
      }
    }
    return total;
  }

  static inline char* start = nullptr;
  static inline std::atomic<size_t> used = 0;
};

class HugePageAdvice : public testing::Test {
 protected:
  void SetUp() override {
    std::string modes;
    std::getline(std::ifstream("/sys/kernel/mm/transparent_hugepage/enabled"), modes);
    if (modes.find("[madvise]") == std::string::npos)
      GTEST_SKIP() << "huge pages need no advice here";

    Arena::used = 0;
    Arena::start = static_cast<char*>(mmap(nullptr, Arena::capacity, PROT_READ | PROT_WRITE,
                                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
    must(GxB_init(GrB_NONBLOCKING, Arena::allocate, nullptr, nullptr, Arena::release));
  }

  void TearDown() override {
    GrB_finalize();
    if (Arena::start != nullptr) munmap(std::exchange(Arena::start, nullptr), Arena::capacity);
  }

  static constexpr Index size = Index{1} << 20;
};

TEST_F(HugePageAdvice, IsWithdrawnFromAClientsBlockThatIsFreed) {
  Vector v = ones(size);
  EXPECT_GT(Arena::advised_bytes(), 4 * MiB);
  v.reset();
  EXPECT_EQ(Arena::advised_bytes(), 0);
}

TEST_F(HugePageAdvice, AndFromWorkspacesAndArraysThatShrink) {
  {
    const Matrix A = scattered(size / 8, size / 8, 8);
    const Matrix C = matrix_of(GrB_FP64, size / 8, size / 8);
    must(GrB_Matrix_apply(C, nullptr, nullptr, GrB_AINV_FP64, A, GrB_DESC_T0));
    must(GrB_Matrix_apply(C, nullptr, nullptr, GrB_ABS_FP64, C, nullptr));
    must(GrB_Matrix_select_FP64(C, nullptr, nullptr, GrB_VALUEGT_FP64, C, 2, nullptr));
    for (Index k = 0; k < size / 8; ++k) must(GrB_Matrix_setElement_FP64(C, 1, k, 0));
    must(GxB_Matrix_sort(C, nullptr, GrB_GT_FP64, C, nullptr));
  }
  EXPECT_EQ(Arena::advised_bytes(), 0);
}

TEST_F(HugePageAdvice, AndFromArraysThatTheClientIsGiven) {
  {
    const Vector v = ones(size);
    void* array = nullptr;
    GrB_Index bytes = 0;
    must(GxB_Vector_serialize(&array, &bytes, v, nullptr));
    must(GxB_Vector_unpack_Full(v, &array, &bytes, nullptr, nullptr));
  }
  EXPECT_EQ(Arena::advised_bytes(), 0);
}

}  // namespace
}  // namespace support::plain
