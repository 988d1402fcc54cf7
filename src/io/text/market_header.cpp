#include "io/text/market_header.hpp"

#include <algorithm>
#include <cinttypes>
#include <optional>

#include "GraphBLAS.h"
#include "io/common/words.hpp"

namespace tessera::io {
namespace {

// Of those that are neither blank nor comments.
constexpr int most_lines_before_banner = 8;

template <class Meaning>
struct Keyword {
  std::string_view word;
  Meaning meaning;
};

constexpr Keyword<Listing> listings[] = {
    {"coordinate", Listing::coordinate},
    {"array", Listing::array},
};

constexpr Keyword<Field> fields[] = {
    {"pattern", Field::pattern}, {"integer", Field::integer},
    {"real", Field::real},       {"double", Field::real},
    {"complex", Field::complex}, {"unsigned-integer", Field::unsigned_integer},
};

constexpr Keyword<Mirror> mirrors[] = {
    {"general", Mirror::general},
    {"symmetric", Mirror::symmetric},
    {"skew-symmetric", Mirror::skew_symmetric},
    {"hermitian", Mirror::hermitian},
};

// In the order of TypeCode, as LAGraph writes them.
constexpr std::array<std::string_view, builtin_type_count> type_names = {
    "bool",    "int8_t",   "uint8_t", "int16_t", "uint16_t",      "int32_t",       "uint32_t",
    "int64_t", "uint64_t", "float",   "double",  "float complex", "double complex"};

// The text after the banner's first word, if the line is one.
std::optional<std::string_view> as_banner(std::string_view line) {
  constexpr std::string_view mark = "matrixmarket";
  line = trimmed(line);
  if (!line.starts_with('%')) return std::nullopt;

  const size_t start = std::min(line.find_first_not_of("% \t"), line.size());
  if (!equal_ignoring_case(line.substr(start, mark.size()), mark)) return std::nullopt;
  return line.substr(start + mark.size());
}

// Before the banner, a comment may start with # too.
bool is_out_of_place(std::string_view line) {
  return has_market_data(line) && !trimmed(line).starts_with('#');
}

class HeaderReader {
 public:
  explicit HeaderReader(const Text& text) : text_(text), unread_(text.all()) {}

  MarketHeader read() {
    read_banner();
    read_comments();
    read_sizes();
    header_.body = unread_;
    return header_;
  }

 private:
  template <class Meaning, size_t count>
  Meaning take_keyword(const Keyword<Meaning> (&keywords)[count], const char* choices) {
    const std::string_view word = take_word(line_);
    for (const auto& keyword : keywords) {
      if (equal_ignoring_case(word, keyword.word)) return keyword.meaning;
    }

    if (word.empty()) text_.reject(word.data(), "the banner ends early: expected %s", choices);
    text_.reject(word.data(), "expected %s in the banner, found %s", choices, Quoted(word).text());
  }

  void find_banner() {
    while (!unread_.empty()) {
      std::string_view line = take_line(unread_);
      if (const auto banner = as_banner(line)) {
        line_ = *banner;
        return;
      }

      if (is_out_of_place(line)) {
        text_.reject(line.data(), "expected the banner %%%%MatrixMarket first, found %s",
                     Quoted(take_word(line)).text());
      }
    }
    reject_file(text_.name(), "the file has no banner %%%%MatrixMarket");
  }

  void read_banner() {
    find_banner();
    constexpr Keyword<bool> objects[] = {{"matrix", true}};
    take_keyword(objects, "matrix");
    header_.listing = take_keyword(listings, "coordinate or array");
    header_.field = take_keyword(fields, "pattern, integer, real or complex");
    header_.mirror = take_keyword(mirrors, "general, symmetric, skew-symmetric or hermitian");
    header_.type = type_of_field(header_.field);
    expect_line_end(text_, line_, "the banner");

    if (header_.field != Field::pattern) return;
    if (header_.listing == Listing::array)
      text_.reject(line_.data(), "an array has values, so its field cannot be pattern");
    if (header_.mirror == Mirror::skew_symmetric)
      text_.reject(line_.data(), "a pattern has no values, so it cannot be skew-symmetric");
  }

  void read_comments() {
    while (!unread_.empty()) {
      line_ = take_line(unread_);
      if (has_market_data(line_)) return;

      if (equal_ignoring_case(take_word(line_), "%%graphblas") &&
          equal_ignoring_case(take_word(line_), "type"))
        declare_type(trimmed(line_));
    }
    text_.reject(&text_.all().back(), "the file ends before the size line");
  }

  void declare_type(std::string_view name) {
    const auto is_named = [&](std::string_view known) { return equal_ignoring_case(name, known); };
    const size_t code = std::ranges::find_if(type_names, is_named) - type_names.begin();
    if (code == builtin_type_count) return;

    const Type* type = &builtin_types[code];
    const Field needed = type->code >= TypeCode::fc32   ? Field::complex
                         : type->code >= TypeCode::fp32 ? Field::real
                                                        : Field::integer;
    const Field given = header_.field == Field::unsigned_integer ? Field::integer : header_.field;
    if (given != Field::pattern && given != needed)
      text_.reject(name.data(), "the type %s does not suit the banner's field",
                   Quoted(name).text());

    header_.type = type;
    if (given == Field::integer)
      header_.field = type->code == TypeCode::uint64 ? Field::unsigned_integer : Field::integer;
  }

  uint64_t take_size(const char* what) {
    const std::string_view word = take_word(line_);
    if (word.empty()) text_.reject(word.data(), "the size line lacks the number of %s", what);

    const auto size = parse_whole<uint64_t>(word);
    if (!size || *size > GxB_INDEX_MAX) {
      text_.reject(word.data(), "the number of %s must be a whole number from 0 to 2^60, not %s",
                   what, Quoted(word).text());
    }
    return *size;
  }

  uint64_t array_entries() const {
    const auto [nrows, ncols] = header_.shape;
    const Index all = header_.shape.places();
    if (all > GxB_INDEX_MAX)
      text_.reject(line_.data(), "a %" PRIu64 " by %" PRIu64 " array is too large", nrows, ncols);

    if (header_.mirror == Mirror::general) return all;
    const uint64_t below_diagonal = (all - nrows) / 2;
    return header_.mirror == Mirror::skew_symmetric ? below_diagonal : below_diagonal + nrows;
  }

  void read_sizes() {
    const Index nrows = take_size("rows");
    const Index ncols = take_size("columns");
    if (header_.mirror != Mirror::general && nrows != ncols) {
      text_.reject(line_.data(),
                   "a matrix with a symmetry must be square, not %" PRIu64 " by %" PRIu64, nrows,
                   ncols);
    }

    header_.shape = {nrows, ncols};
    header_.entries = header_.listing == Listing::array ? array_entries() : take_size("entries");
    expect_line_end(text_, line_, "the sizes");
  }

  const Text& text_;
  std::string_view unread_;
  std::string_view line_;  // what is left of the current one
  MarketHeader header_;
};

}  // namespace

bool has_market_banner(const Text& text) {
  std::string_view unread = text.all();
  for (int others = 0; others <= most_lines_before_banner && !unread.empty();) {
    const std::string_view line = take_line(unread);
    if (as_banner(line)) return true;
    others += is_out_of_place(line);
  }
  return false;
}

MarketHeader read_market_header(const Text& text) {
  return HeaderReader(text).read();
}

const Type* type_of_field(Field field) {
  switch (field) {
    case Field::integer: return type_of<int64_t>();
    case Field::unsigned_integer: return type_of<uint64_t>();
    case Field::real: return type_of<double>();
    case Field::complex: return type_of<std::complex<double>>();
    default: return type_of<bool>();
  }
}

std::string_view market_name_of(const Type* type) {
  return type_names[static_cast<size_t>(type->code)];
}

bool has_market_data(std::string_view line) {
  const std::string_view word = take_word(line);
  return !word.empty() && !word.starts_with('%');
}

void expect_line_end(const Text& text, std::string_view rest, const char* last) {
  if (has_market_data(rest))
    text.reject(rest.data(), "unexpected %s after %s", Quoted(take_word(rest)).text(), last);
}

}  // namespace tessera::io
