#include "cli/output.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <stdexcept>
#include <utility>

namespace tessera::cli {
namespace {

constexpr size_t bytes_in_write = 1 << 16;

bool is_standard(const std::string& path) {
  return path.empty() || path == "-";
}

[[noreturn]] void reject(const std::string& path) {
  const std::string cause = std::strerror(errno);
  throw std::runtime_error("cannot write to " + (is_standard(path) ? "standard output" : path) +
                           ": " + cause);
}

}  // namespace

Output::Output(const std::string& path)
    : path_(path), file_(is_standard(path) ? stdout : std::fopen(path.c_str(), "wbe")) {
  if (file_ == nullptr) reject(path_);
}

Output::~Output() {
  if (file_ != nullptr && file_ != stdout) std::fclose(file_);
}

Output& Output::operator<<(std::string_view text) {
  if (pending_.size() + text.size() < bytes_in_write) {
    pending_ += text;
  } else {
    write(std::exchange(pending_, ""));
    write(text);
  }
  return *this;
}

void Output::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) reject(path_);
}

void Output::close() {
  write(pending_);
  std::FILE* file = std::exchange(file_, nullptr);
  if ((file == stdout ? std::fflush(file) : std::fclose(file)) != 0) reject(path_);
}

void Output::require_writable(const std::string& path) {
  if (is_standard(path) || access(path.c_str(), W_OK) == 0) return;
  if (errno != ENOENT) reject(path);

  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  if (access(folder.empty() ? "." : folder.c_str(), W_OK) != 0) reject(path);
}

void finish_standard_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) reject("-");
}

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (static_cast<unsigned char>(letter) < ' ') {
      char escape[8];
      std::snprintf(escape, sizeof escape, "\\u%04x", letter);
      quoted += escape;
      continue;
    }

    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter;
  }
  return quoted + '"';
}

std::string json_number(const std::string& spelled) {
  return spelled.find('n') == std::string::npos ? spelled : "null";
}

}  // namespace tessera::cli
