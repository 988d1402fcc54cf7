// Files written by a test, and the `tessera` command run on them.

#pragma once

#include <string>

namespace support {

// A new directory, removed with all in it at the end.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name) const { return directory_ + "/" + name; }

  // These give the file's path.
  std::string write(const std::string& name, const std::string& text) const;
  std::string write_gzipped(const std::string& name, const std::string& text) const;

 private:
  std::string directory_;
};

std::string read_file(const std::string& path);

// For the shell.
std::string quote(const std::string& word);

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

// The words that start the command in a shell.
std::string command_name();

// Runs `ENVIRONMENT tessera ARGUMENTS` in a shell, under TESSERA_TEST_EMULATOR if that is set.
Outcome run_command(const std::string& arguments, const std::string& environment = "");

}  // namespace support
