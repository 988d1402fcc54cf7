// The same programs run on SuiteSparse:GraphBLAS 7.4, loaded as a black box. Where it and Tessera
// both give the model's answers they agree with each other, and the model is no private opinion.
//
// peer_faults.cpp keeps out its faults that the usual seeds meet. About one further program in a
// thousand meets a rarer one, so judge a failure "on SuiteSparse:GraphBLAS" by the specification.

#include <dlfcn.h>

#include "programs/faults.hpp"
#include "programs/generator.hpp"
#include "programs/runner.hpp"
#include "support/library.hpp"

namespace programs {
namespace {

// The sanitizers end a process that asks for RTLD_DEEPBIND.
bool is_sanitized() {
  return dlsym(RTLD_DEFAULT, "__asan_init") != nullptr ||
         dlsym(RTLD_DEFAULT, "__tsan_init") != nullptr;
}

// It can be started only once in a process. RTLD_DEEPBIND keeps its own calls away from Tessera,
// whose functions have the same names. Its blocking mode has fewer faults.
Implementation* load_peer() {
  void* library = dlopen("libgraphblas.so.7", RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
  if (library == nullptr) return nullptr;

  static Implementation peer(library, {{"GxB_FORMAT", 1}, {"GxB_SPARSITY_CONTROL", 32}});
  EXPECT_EQ(peer.call("GrB_init", {{GrB_BLOCKING}}), GrB_SUCCESS);
  return &peer;
}

class Peer : public support::Library {
 protected:
  void SetUp() override {
    Library::SetUp();
    if (is_sanitized()) GTEST_SKIP() << "RTLD_DEEPBIND does not work under a sanitizer";

    static Implementation* const loaded = load_peer();
    if (loaded == nullptr) GTEST_SKIP() << "libgraphblas.so.7 cannot be loaded";
    peer_ = loaded;
    ASSERT_NE(peer_->value_of(Symbol{"GrB_BOOL"}), tessera().value_of(Symbol{"GrB_BOOL"}));
  }

  void expect_agreement(Scale scale, uint64_t count, bool extensions = false) {
    support::force({{"defer", "always"}});
    Faults faults;
    for (const uint64_t seed : seeds(count)) {
      const Program program =
          generate(seed, {.scale = scale, .for_peer = true, .extensions = extensions});
      trace(seed, "on both libraries");
      faults.add(seed, "on SuiteSparse:GraphBLAS", first_fault(program, *peer_));
      faults.add(seed, "on Tessera", first_fault(program, tessera()));
    }
  }

  Implementation* peer_ = nullptr;
};

TEST_F(Peer, AgreesOnTinyPrograms) {
  expect_agreement(Scale::tiny, 400);
}

TEST_F(Peer, AgreesOnSmallPrograms) {
  expect_agreement(Scale::small, 100);
}

TEST_F(Peer, AgreesOnLargePrograms) {
  expect_agreement(Scale::medium, 30);
  expect_agreement(Scale::large, 4);
}

TEST_F(Peer, AgreesOnHugeDimensions) {
  expect_agreement(Scale::huge, 80);
}

TEST_F(Peer, AgreesOnTheExtensions) {
  expect_agreement(Scale::tiny, 300, true);
  expect_agreement(Scale::small, 40, true);
}

}  // namespace
}  // namespace programs
