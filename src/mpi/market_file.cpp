#include "mpi/market_file.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <locale>

namespace tessera::mpi {
namespace {

constexpr unsigned buffer_bytes = 1 << 17;

bool ends_line(int letter) {
  return letter == '\n' || letter == '\r' || letter == EOF;
}

// A byte-order mark or a no-break space is no more than a blank.
bool is_blank(char letter) {
  return letter == ' ' || letter == '\t' || letter == '\v' || letter == '\f' ||
         (letter & 0x80) != 0;
}

bool has_banner(std::string text) {
  std::ranges::transform(text, text.begin(),
                         [](char letter) { return std::tolower(letter, std::locale::classic()); });
  return text.find("matrixmarket") != std::string::npos;
}

}  // namespace

MarketFile::MarketFile(const char* path) : path_(path) {
  if (std::strcmp(path, "-") == 0) refuse_kind();

  struct stat status = {};
  if (stat(path, &status) == 0) {
    if (!S_ISREG(status.st_mode)) refuse_kind();
    file_.reset(gzopen(path, "rbe"));
  }
  if (!file_) fail(GrB_INVALID_VALUE, "%s: cannot open the file: %s", path, std::strerror(errno));

  stored_bytes_ = status.st_size;
  gzbuffer(file_.get(), buffer_bytes);
  read_header();
}

void MarketFile::refuse_kind() const {
  fail(GrB_NOT_IMPLEMENTED,
       "%s: only a Matrix Market file is read in parallel, and not from a pipe or in UTF-16 or "
       "UTF-32",
       path_);
}

// The header ends with the first line that is no comment. The core library says what is wrong in
// it.
void MarketFile::read_header() {
  for (int letter = next_letter(); letter != EOF; letter = next_letter()) {
    if (letter == '\0') refuse_kind();
    text_ += static_cast<char>(letter);
    if (is_blank(static_cast<char>(letter)) || ends_line(letter)) continue;

    const bool is_comment = letter == '%' || letter == '#';
    if (!is_comment && !has_banner(text_)) refuse_kind();

    text_ += finish_line(letter);
    if (!is_comment) break;
  }

  if (!has_banner(text_)) refuse_kind();
  header_bytes_ = text_.size();
}

void MarketFile::check_stream() const {
  int code = Z_OK;
  gzerror(file_.get(), &code);
  if (code == Z_MEM_ERROR) throw std::bad_alloc();
  if (code == Z_ERRNO)
    fail(GrB_INVALID_VALUE, "%s: cannot read the file: %s", path_, std::strerror(errno));
  if (code != Z_OK) fail(GrB_INVALID_VALUE, "%s: the gzip data is truncated or corrupt", path_);
}

int MarketFile::next_letter() {
  gzFile file = file_.get();
  const int letter = gzgetc(file);
  if (letter != EOF) return letter;

  check_stream();
  has_ended_ = true;
  return EOF;
}

std::string MarketFile::finish_line(int last) {
  std::string rest;
  while (!ends_line(last)) {
    last = next_letter();
    if (last != EOF) rest += static_cast<char>(last);
  }
  if (last != '\r') return rest;

  const int next = next_letter();
  if (next == '\n') return rest + '\n';
  if (next != EOF) gzungetc(next, file_.get());
  return rest;
}

const std::string& MarketFile::header_and_lines(uint64_t first, uint64_t count) {
  text_.resize(header_bytes_);
  const auto begin = static_cast<z_off_t>(header_bytes_ + first);

  // The file stands at the start of a line, which may lie beyond `begin` after a long one.
  if (!has_ended_ && gztell(file_.get()) < begin) {
    if (gzseek(file_.get(), begin - 1, SEEK_SET) < 0) check_stream();
    finish_line(next_letter());
  }

  const z_off_t wanted = begin + static_cast<z_off_t>(count) - gztell(file_.get());
  if (has_ended_ || wanted <= 0) return text_;

  text_.resize(header_bytes_ + wanted);
  const int got = gzread(file_.get(), &text_[header_bytes_], static_cast<unsigned>(wanted));
  check_stream();

  text_.resize(header_bytes_ + got);
  has_ended_ = got < wanted;
  if (!has_ended_) text_ += finish_line(text_.back());
  return text_;
}

}  // namespace tessera::mpi
