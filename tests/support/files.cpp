#include "support/files.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace support {

Scratch::Scratch() : directory_(std::filesystem::temp_directory_path() / "tessera-XXXXXX") {
  if (mkdtemp(directory_.data()) == nullptr) throw std::runtime_error("cannot make " + directory_);
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(directory_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& text) const {
  std::ofstream(path(name), std::ios::binary) << text;
  return path(name);
}

std::string Scratch::write_gzipped(const std::string& name, const std::string& text) const {
  const std::string command = "gzip -f " + quote(write(name, text));
  if (std::system(command.c_str()) != 0) throw std::runtime_error("failed: " + command);
  return path(name + ".gz");
}

std::string read_file(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::string quote(const std::string& word) {
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

std::string command_name() {
  return "$TESSERA_TEST_EMULATOR " + quote(TESSERA_COMMAND);
}

Outcome run_command(const std::string& arguments, const std::string& environment) {
  const Scratch scratch;
  const std::string command = environment + " " + command_name() + " " + arguments + " >" +
                              quote(scratch.path("out")) + " 2>" + quote(scratch.path("err"));
  const int status = std::system(command.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(scratch.path("out")),
          read_file(scratch.path("err"))};
}

}  // namespace support
