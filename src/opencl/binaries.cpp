#include "opencl/binaries.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace tessera::opencl {
namespace {

namespace fs = std::filesystem;

// Empty if there is none.
fs::path folder() {
  if (const char* given = std::getenv("TESSERA_KERNEL_CACHE")) return given;

  const char* cache = std::getenv("XDG_CACHE_HOME");
  if (cache != nullptr && *cache != '\0') return fs::path(cache) / "tessera/kernels";

  const char* home = std::getenv("HOME");
  return home != nullptr && *home != '\0' ? fs::path(home) / ".cache/tessera/kernels" : fs::path();
}

std::string digest(std::string_view bytes) {
  std::string text = std::to_string(std::hash<std::string_view>()(bytes));
  text.resize(20, '_');
  return text;
}

// A driver may crash on a damaged binary. So a file has the key, the binary's digest, and the
// binary.
fs::path file_for(const std::string& key) {
  return folder() / (digest(key) + ".bin");
}

}  // namespace

bool keeps_binaries() {
  return !folder().empty();
}

std::string load_binary(const std::string& key) {
  if (!keeps_binaries()) return {};

  std::ostringstream read;
  read << std::ifstream(file_for(key), std::ios::binary).rdbuf();
  const std::string whole = read.str();

  const size_t start = key.size() + digest({}).size();
  if (whole.size() <= start) return {};

  const std::string binary = whole.substr(start);
  return whole.starts_with(key + digest(binary)) ? binary : std::string();
}

void save_binary(const std::string& key, const std::string& binary) {
  std::error_code ignored;
  fs::create_directories(folder(), ignored);

  // Other processes may be reading it, or writing the same.
  const fs::path file = file_for(key);
  const fs::path unfinished = file.string() + "." + std::to_string(gettid());
  std::ofstream out(unfinished, std::ios::binary);
  out << key << digest(binary) << binary;
  out.close();

  if (out) fs::rename(unfinished, file, ignored);
  fs::remove(unfinished, ignored);
}

}  // namespace tessera::opencl
