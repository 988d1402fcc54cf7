#include "runtime/os/programs.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>

namespace tessera {

namespace fs = std::filesystem;

Words split_words(std::string_view text) {
  Words words;
  bool is_in_word = false;
  char quote = '\0';

  for (size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    if (quote == '\0' && (c == ' ' || c == '\t' || c == '\n')) {
      is_in_word = false;
      continue;
    }

    if (!is_in_word) words.emplace_back();
    is_in_word = true;
    if (c == '\\' && quote != '\'' && k + 1 < text.size()) {
      words.back() += text[++k];
    } else if (quote == '\0' ? c == '"' || c == '\'' : c == quote) {
      quote = quote == '\0' ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  return words;
}

// A folder of PATH that is relative would let the working folder give the program.
std::optional<fs::path> find_program(const std::string& name) {
  const auto can_run = [](const fs::path& file) {
    std::error_code ignored;
    return access(file.c_str(), X_OK) == 0 && fs::is_regular_file(file, ignored);
  };
  if (name.find('/') != std::string::npos)
    return can_run(name) ? std::optional<fs::path>(name) : std::nullopt;

  const char* given = secure_getenv("PATH");
  for (std::string_view rest = given != nullptr ? given : "/usr/bin:/bin"; !rest.empty();) {
    const size_t length = std::min(rest.find(':'), rest.size());
    const fs::path folder = rest.substr(0, length);
    if (folder.is_absolute() && can_run(folder / name)) return folder / name;
    rest.remove_prefix(std::min(length + 1, rest.size()));
  }
  return std::nullopt;
}

bool run_program(const fs::path& program, Words words, const fs::path& output) {
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);

  // A compiler waits for its own children, which it cannot if the host ignores their signal.
  sigset_t none;
  sigset_t children;
  sigemptyset(&none);
  sigemptyset(&children);
  sigaddset(&children, SIGCHLD);
  posix_spawnattr_t signals;
  posix_spawnattr_init(&signals);
  posix_spawnattr_setsigmask(&signals, &none);
  posix_spawnattr_setsigdefault(&signals, &children);
  posix_spawnattr_setflags(&signals, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

  pid_t child = 0;
  const int failure =
      posix_spawn(&child, program.c_str(), &files, &signals, arguments.data(), environ);
  posix_spawnattr_destroy(&signals);
  posix_spawn_file_actions_destroy(&files);
  if (failure != 0) return false;

  // If the host takes the status itself, only the program's output can tell.
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status == 0;
}

TemporaryFolder::TemporaryFolder(const fs::path& within) {
  if (within.empty()) return;

  std::error_code ignored;
  std::string name = fs::absolute(within, ignored) / "tessera-XXXXXX";
  if (mkdtemp(name.data()) != nullptr) path_ = std::move(name);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  if (!path_.empty()) fs::remove_all(path_, ignored);
}

}  // namespace tessera
