#include "programs/crash_note.hpp"

#include <unistd.h>

#include <array>
#include <csignal>

namespace programs {
namespace {

constexpr std::array fatal_signals = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

std::array<struct sigaction, fatal_signals.size()> earlier_actions;
std::string note;

void restore_actions() {
  for (size_t k = 0; k < fatal_signals.size(); ++k)
    sigaction(fatal_signals[k], &earlier_actions[k], nullptr);
}

// On return the fault recurs, or abort goes on, and meets the earlier action.
void print_note(int /*signal*/) {
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, note.data(), note.size());
  restore_actions();
}

}  // namespace

CrashNote::CrashNote(const std::string& text) {
  note = "crashed in " + text + "\n";

  struct sigaction action = {};
  action.sa_handler = print_note;
  for (size_t k = 0; k < fatal_signals.size(); ++k)
    sigaction(fatal_signals[k], &action, &earlier_actions[k]);
}

CrashNote::~CrashNote() {
  restore_actions();
}

}  // namespace programs
