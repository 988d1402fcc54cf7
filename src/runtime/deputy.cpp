#include "runtime/deputy.hpp"

#include <pthread.h>

#include <atomic>

#include "runtime/os/fork.hpp"

namespace tessera {
namespace {

enum class Turn { caller, deputy };

std::atomic<Turn> turn = Turn::caller;
const FunctionRef<void()>* handed_over = nullptr;

// That of the process which started the deputy. Its children need their own.
uint32_t generation = 0;

void pass_turn_to(Turn next) {
  turn = next;
  turn.notify_all();
}

void* serve(void* /*nothing*/) {
  for (;;) {
    turn.wait(Turn::caller);
    (*handed_over)();
    pass_turn_to(Turn::caller);
  }
}

bool start_deputy() {
  turn = Turn::caller;
  pthread_t deputy{};
  if (pthread_create(&deputy, nullptr, serve, nullptr) != 0) return false;

  pthread_detach(deputy);
  generation = fork_generation;
  return true;
}

}  // namespace

bool run_on_deputy(FunctionRef<void()> work) noexcept {
  if (generation != fork_generation && !start_deputy()) return false;

  handed_over = &work;
  pass_turn_to(Turn::deputy);
  turn.wait(Turn::deputy);
  handed_over = nullptr;
  return true;
}

}  // namespace tessera
