#pragma once

// Built kernels on disk, for the compiled tier and for devices. The key is all that one was built
// from. Any number of processes may share a folder, and whatever goes wrong here only means that
// the kernel is built again.
//
// What is loaded will run, so only the user's own files are trusted, and only while they are whole.

#include <filesystem>
#include <string>

namespace tessera {

class KernelCache {
 public:
  // In the folder that the environment names.
  KernelCache();
  explicit KernelCache(std::filesystem::path folder) : folder_(std::move(folder)) {}

  bool is_on() const { return !folder_.empty(); }

  // Empty if there is none.
  std::string load(const std::string& key) const;

  void save(const std::string& key, const std::string& binary) const;

  // The folder, made if need be; or an empty path, if it cannot be or others could write to it.
  std::filesystem::path private_folder() const;

 private:
  std::filesystem::path file_for(const std::string& key) const;

  std::filesystem::path folder_;
};

// Empty if it cannot be read.
std::string content_of(const std::filesystem::path& file);

// A few characters that stand for any number of bytes.
std::string digest_of(std::string_view bytes);

}  // namespace tessera
