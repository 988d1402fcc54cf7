#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace tessera::cli {

// A file, or standard output if the path is empty or "-". Failures throw.
class Output {
 public:
  explicit Output(const std::string& path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  Output& operator<<(std::string_view text);

  // Some failures show only here.
  void close();

  // Says so before any work is done, without touching the file.
  static void require_writable(const std::string& path);

 private:
  void write(std::string_view text);

  std::string path_;
  std::FILE* file_;
  std::string pending_;
};

// Fails if anything that was printed to standard output has been lost.
void finish_standard_output();

// In quotes. The text is UTF-8.
std::string json_string(std::string_view text);

// JSON has no infinity and no NaN.
std::string json_number(const std::string& spelled);

}  // namespace tessera::cli
