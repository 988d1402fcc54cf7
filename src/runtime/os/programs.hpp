#pragma once

// Running another program, without a shell.

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace tessera {

using Words = std::vector<std::string>;

// Splits a text at blanks, apart from those in quotes or after a backslash. Nothing else in it has
// a meaning.
Words split_words(std::string_view text);

// By its path, or else by its name in the folders of PATH.
std::optional<std::filesystem::path> find_program(const std::string& name);

// Waits for it to end, with all its output in a new file. False if it could not start, or said that
// it failed.
bool run_program(const std::filesystem::path& program, Words words,
                 const std::filesystem::path& output);

// A new folder that only the user can open. It is removed with what it holds.
class TemporaryFolder {
 public:
  explicit TemporaryFolder(const std::filesystem::path& within);
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  // Empty if it could not be made.
  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace tessera
