#include "runtime/os/kernel_cache.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>
#include <optional>
#include <utility>

namespace tessera {
namespace {

namespace fs = std::filesystem;

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  std::optional<struct stat> status() const {
    struct stat found = {};
    return number_ >= 0 && fstat(number_, &found) == 0 ? std::optional(found) : std::nullopt;
  }

  std::string read_all() const {
    const auto file = status();
    if (!file || !S_ISREG(file->st_mode)) return {};

    std::string bytes(file->st_size, '\0');
    return read(number_, bytes.data(), bytes.size()) == file->st_size ? bytes : std::string();
  }

  bool write_all(const std::string& bytes) const {
    return std::cmp_equal(write(number_, bytes.data(), bytes.size()), bytes.size());
  }

 private:
  int number_;
};

// Opening a named pipe would otherwise wait for a writer.
Descriptor open_to_read(const fs::path& file) {
  return Descriptor(open(file.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
}

bool is_private(const std::optional<struct stat>& file) {
  return file && file->st_uid == geteuid() && (file->st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

// A program that runs with another user's rights takes nothing from the environment.
fs::path usual_folder() {
  if (const char* given = secure_getenv("TESSERA_KERNEL_CACHE")) return given;

  const char* cache = secure_getenv("XDG_CACHE_HOME");
  if (cache != nullptr && *cache != '\0') return fs::path(cache) / "tessera/kernels";

  const char* home = secure_getenv("HOME");
  return home != nullptr && *home != '\0' ? fs::path(home) / ".cache/tessera/kernels" : fs::path();
}

void make_folder(const fs::path& folder) {
  std::error_code ignored;
  fs::create_directories(folder.parent_path(), ignored);
  mkdir(folder.c_str(), S_IRWXU);
}

}  // namespace

std::string content_of(const fs::path& file) {
  return open_to_read(file).read_all();
}

std::string digest_of(std::string_view bytes) {
  std::string text = std::to_string(std::hash<std::string_view>()(bytes));
  text.resize(20, '_');
  return text;
}

KernelCache::KernelCache() : folder_(usual_folder()) {}

// A file has the key, the binary's digest, and the binary.
fs::path KernelCache::file_for(const std::string& key) const {
  return folder_ / (digest_of(key) + ".bin");
}

std::string KernelCache::load(const std::string& key) const {
  if (!is_on()) return {};

  const Descriptor file = open_to_read(file_for(key));
  const std::string whole = is_private(file.status()) ? file.read_all() : std::string();
  const size_t start = key.size() + digest_of({}).size();
  if (whole.size() <= start) return {};

  const std::string binary = whole.substr(start);
  return whole.starts_with(key + digest_of(binary)) ? binary : std::string();
}

void KernelCache::save(const std::string& key, const std::string& binary) const {
  if (!is_on()) return;
  make_folder(folder_);

  // Other processes may be reading it, or writing the same.
  const std::string whole = key + digest_of(binary) + binary;
  const std::string file = file_for(key);
  std::string unfinished = file + ".XXXXXX";
  const int number = mkostemp(unfinished.data(), O_CLOEXEC);
  if (number < 0) return;

  const bool is_written = Descriptor(number).write_all(whole);
  if (!is_written || rename(unfinished.c_str(), file.c_str()) != 0) unlink(unfinished.c_str());
}

fs::path KernelCache::private_folder() const {
  if (!is_on()) return {};

  make_folder(folder_);
  return is_private(open_to_read(folder_).status()) ? folder_ : fs::path();
}

}  // namespace tessera
