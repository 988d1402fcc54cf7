#include "io/market_header.hpp"

#include "io/words.hpp"

namespace tessera::io {
namespace {

template <class Meaning>
struct Keyword {
  std::string_view word;
  Meaning meaning;
};

constexpr Keyword<Format> formats[] = {
    {"coordinate", Format::coordinate},
    {"array", Format::array},
};

constexpr Keyword<Field> fields[] = {
    {"pattern", Field::pattern}, {"integer", Field::integer}, {"real", Field::real},
    {"double", Field::real},     {"complex", Field::complex},
};

constexpr Keyword<Symmetry> symmetries[] = {
    {"general", Symmetry::general},
    {"symmetric", Symmetry::symmetric},
    {"skew-symmetric", Symmetry::skew_symmetric},
    {"hermitian", Symmetry::hermitian},
};

template <class Meaning, size_t count>
Meaning take_keyword(const LineReader& lines, std::string_view& text,
                     const Keyword<Meaning> (&keywords)[count], const char* choices) {
  const std::string_view word = take_word(text);
  for (const auto& keyword : keywords) {
    if (equal_ignoring_case(word, keyword.word)) return keyword.meaning;
  }

  if (word.empty()) lines.reject("the banner ends early: expected %s", choices);
  lines.reject("expected %s in the banner, found %s", choices, Quoted(word).text());
}

bool has_data(std::string_view text) {
  const std::string_view word = take_word(text);
  return !word.empty() && !word.starts_with('%');
}

// The text after the banner's first word.
std::string_view find_banner(LineReader& lines) {
  while (auto line = lines.next()) {
    const std::string_view word = take_word(*line);
    if (word.empty()) continue;

    if (equal_ignoring_case(word, "%%matrixmarket")) return *line;
    if (equal_ignoring_case(word, "%matrixmarket")) return *line;
    lines.reject("not a Matrix Market file: expected the banner %%%%MatrixMarket, found %s",
                 Quoted(word).text());
  }
  lines.reject("the file is empty");
}

void read_banner(LineReader& lines, MarketHeader& header) {
  std::string_view text = find_banner(lines);

  const std::string_view object = take_word(text);
  if (!equal_ignoring_case(object, "matrix")) {
    lines.reject("expected matrix in the banner, found %s", Quoted(object).text());
  }
  header.format = take_keyword(lines, text, formats, "coordinate or array");
  header.field = take_keyword(lines, text, fields, "pattern, integer, real or complex");
  header.symmetry =
      take_keyword(lines, text, symmetries, "general, symmetric, skew-symmetric or hermitian");
  expect_line_end(lines, text, "the banner");

  if (header.format == Format::array && header.field == Field::pattern) {
    lines.reject("an array has values, so its field cannot be pattern");
  }
}

uint64_t take_size(const LineReader& lines, std::string_view& text, const char* what) {
  const std::string_view word = take_word(text);
  if (word.empty()) lines.reject("the size line lacks the number of %s", what);

  const auto size = parse_count(word);
  if (!size || *size > GxB_INDEX_MAX) {
    lines.reject("the number of %s must be a whole number from 0 to 2^60, not %s", what,
                 Quoted(word).text());
  }
  return *size;
}

uint64_t array_entries(const LineReader& lines, const MarketHeader& header) {
  uint64_t all = 0;
  if (__builtin_mul_overflow(header.nrows, header.ncols, &all) || all > GxB_INDEX_MAX) {
    lines.reject("a %" PRIu64 " by %" PRIu64 " array is too large", header.nrows, header.ncols);
  }

  if (header.symmetry == Symmetry::general) return all;
  const uint64_t below_diagonal = (all - header.nrows) / 2;
  if (header.symmetry == Symmetry::skew_symmetric) return below_diagonal;
  return below_diagonal + header.nrows;
}

void read_sizes(LineReader& lines, MarketHeader& header) {
  auto text = next_data_line(lines);
  if (!text) lines.reject("the file ends before the size line");

  header.nrows = take_size(lines, *text, "rows");
  header.ncols = take_size(lines, *text, "columns");
  if (header.symmetry != Symmetry::general && header.nrows != header.ncols) {
    lines.reject("a matrix with a symmetry must be square, not %" PRIu64 " by %" PRIu64,
                 header.nrows, header.ncols);
  }

  header.entries = header.format == Format::array ? array_entries(lines, header)
                                                  : take_size(lines, *text, "entries");
  expect_line_end(lines, *text, "the sizes");
}

}  // namespace

MarketHeader read_market_header(LineReader& lines) {
  MarketHeader header;
  read_banner(lines, header);
  read_sizes(lines, header);
  return header;
}

std::optional<std::string_view> next_data_line(LineReader& lines) {
  auto line = lines.next();
  while (line && !has_data(*line)) line = lines.next();
  return line;
}

void expect_line_end(const LineReader& lines, std::string_view rest, const char* last) {
  if (has_data(rest)) lines.reject("unexpected %s after %s", Quoted(take_word(rest)).text(), last);
}

}  // namespace tessera::io
