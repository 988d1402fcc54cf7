#include "io/text/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "io/text/file_kind.hpp"
#include "io/text/gzip.hpp"
#include "runtime/threads.hpp"

namespace tessera::io {
namespace {

constexpr size_t first_read = size_t{1} << 16;

bool is_standard(const char* path) {
  return std::strcmp(path, "-") == 0;
}

class InputFile {
 public:
  explicit InputFile(const char* path)
      : name_(input_name(path)),
        is_own_(!is_standard(path)),
        file_(is_own_ ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO) {
    if (file_ < 0) reject_file(name_, "cannot open the file: %s", std::strerror(errno));
  }

  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  ~InputFile() {
    if (is_own_) close(file_);
  }

  // The start is looked at first, so that a large or endless file of another kind is not read.
  Content read_all() const {
    Content content(first_read);
    bool has_ended = fill(content);
    kind_of_file(name_, content.view());

    struct stat status = {};
    if (!has_ended && is_own_ && fstat(file_, &status) == 0 && S_ISREG(status.st_mode))
      read_in_parallel(content, std::max<size_t>(status.st_size, content.size));

    while (!has_ended) {
      if (content.room() == 0) content.reserve(content.size);
      has_ended = fill(content);
    }
    return content;
  }

 private:
  // Reads until there is no room, or returns true at the end of the file.
  bool fill(Content& content) const {
    while (content.room() > 0) {
      const size_t added = checked([&] { return read(file_, content.end(), content.room()); });
      if (added == 0) return true;
      content.size += added;
    }
    return false;
  }

  // One byte more of room lets the end of the file show.
  void read_in_parallel(Content& content, size_t size) const {
    const size_t known = content.size;
    content.reserve(size - known + 1);

    const auto read_range = [&](Range range) {
      for (size_t place = known + range.begin, end = known + range.end; place < end;) {
        const size_t added =
            checked([&] { return pread(file_, &content.buffer[place], end - place, place); });
        if (added == 0) reject_file(name_, "the file shrank while it was being read");
        place += added;
      }
    };
    parallel_for(size - known, read_range, 0.3);

    content.size = size;
    checked([&] { return lseek(file_, size, SEEK_SET); });
  }

  template <class SystemCall>
  size_t checked(const SystemCall& call) const {
    for (;;) {
      if (const auto result = call(); result >= 0) return result;
      if (errno != EINTR) reject_file(name_, "cannot read the file: %s", std::strerror(errno));
    }
  }

  const char* name_;
  bool is_own_;
  int file_;
};

}  // namespace

const char* input_name(const char* path) {
  return is_standard(path) ? "standard input" : path;
}

Content read_file(const char* path) {
  const char* name = input_name(path);
  Content content = InputFile(path).read_all();
  if (kind_of_file(name, content.view()) != FileKind::gzip) return content;

  content = gunzip(name, content.view());
  if (kind_of_file(name, content.view()) == FileKind::gzip)
    reject_file(name, "the file was gzipped twice: unpack it once");
  return content;
}

OutputFile::OutputFile(const char* path)
    : name_(is_standard(path) ? "standard output" : path),
      is_own_(!is_standard(path)),
      file_(is_own_ ? std::fopen(path, "wbe") : stdout) {
  if (file_ == nullptr) reject();
}

OutputFile::~OutputFile() {
  if (is_own_ && file_ != nullptr) std::fclose(file_);
}

void OutputFile::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) reject();
}

void OutputFile::close() {
  std::FILE* file = std::exchange(file_, nullptr);
  if ((is_own_ ? std::fclose(file) : std::fflush(file)) != 0) reject();
}

void OutputFile::reject() const {
  reject_file(name_, "cannot write the file: %s", std::strerror(errno));
}

}  // namespace tessera::io
