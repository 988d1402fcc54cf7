#include "runtime/os/fork.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#endif

#include <atomic>
#include <cstdlib>
#include <cstring>

namespace tessera {
namespace {

std::atomic<bool> parent_had_threads = false;
std::atomic<bool> had_threads_at_fork = false;

bool has_started_threads() {
#if __has_include(<sys/single_threaded.h>)
  return __libc_single_threaded == 0;
#else
  return true;
#endif
}

// Linux flags a process that has not called exec since its fork. The flags are the seventh field
// after the program's name, as proc(5) says.
bool is_forked_without_exec() {
  constexpr unsigned fork_no_exec = 0x40;

  char status[256] = {};
  const int file = open("/proc/self/stat", O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  const bool is_read = read(file, status, sizeof status - 1) > 0;
  close(file);

  const char* field = is_read ? std::strrchr(status, ')') : nullptr;
  for (int k = 0; k < 7 && field != nullptr; ++k) field = std::strchr(field + 1, ' ');
  return field != nullptr && (std::strtoul(field, nullptr, 10) & fork_no_exec) != 0;
}

void before_fork() {
  if (has_started_threads()) had_threads_at_fork = true;
}

void in_child() {
  ++fork_generation;
  if (had_threads_at_fork) parent_had_threads = true;
}

// The priority puts this before the constructors of a program that links the library statically.
// A child may also be the first to load it.
[[gnu::constructor(101)]] void watch_for_forks() {
  parent_had_threads = has_started_threads() && is_forked_without_exec();
  pthread_atfork(before_fork, nullptr, in_child);
}

}  // namespace

bool may_have_lost_its_pool() noexcept {
  return parent_had_threads && gettid() == getpid();
}

}  // namespace tessera
