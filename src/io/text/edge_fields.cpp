#include "io/text/edge_fields.hpp"

#include <algorithm>

#include "io/common/words.hpp"

namespace tessera::io {
namespace {

constexpr size_t nowhere = std::string_view::npos;

bool is_remark(std::string_view rest) {
  const std::string_view word = take_word(rest);
  return word == "#" || word == "%";
}

// The place of the quote that closes the one at the start. Two together stand for one in the text.
size_t closing_quote(std::string_view text) {
  size_t quote = text.find('"', 1);
  while (quote != nowhere && text.substr(quote).starts_with("\"\""))
    quote = text.find('"', quote + 2);
  return quote;
}

class Splitter {
 public:
  Splitter(std::string_view line, char separator) : rest_(line), separator_(separator) {}

  Fields split() {
    Fields fields;
    for (size_t k = 0;; ++k) {
      skip_padding();
      if (rest_.empty() || (separator_ == blanks && k >= 2 && is_remark(rest_))) return fields;

      const std::string_view field = rest_.starts_with('"') ? take_quoted(fields) : take_bare();
      if (k < Fields::capacity) fields.places[k] = {field.data(), field.data() + field.size()};
      if (!field.empty()) fields.count = k + 1;
      if (!rest_.empty()) rest_.remove_prefix(1);
    }
  }

 private:
  bool separates(char letter) const {
    return separator_ == blanks ? is_blank(letter) : letter == separator_;
  }

  void skip_padding() {
    while (!rest_.empty() && is_blank(rest_[0]) && (separator_ == blanks || rest_[0] != separator_))
      rest_.remove_prefix(1);
  }

  std::string_view take_bare() {
    size_t size = 0;
    while (size < rest_.size() && !separates(rest_[size])) ++size;

    const std::string_view field = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return trimmed(field);
  }

  std::string_view take_quoted(Fields& fields) {
    const size_t quote = closing_quote(rest_);
    if (quote == nowhere) {
      fields.has_bad_quote = true;
      return take_bare();
    }

    const std::string_view field = rest_.substr(1, quote - 1);
    rest_.remove_prefix(quote + 1);
    fields.has_bad_quote |= !take_bare().empty();
    return trimmed(field);
  }

  std::string_view rest_;
  char separator_;
};

bool splits_cleanly(std::string_view line, char separator) {
  const Fields fields = split_fields(line, separator);
  return fields.count >= 2 && !fields.has_bad_quote;
}

}  // namespace

Fields split_fields(std::string_view line, char separator) {
  return Splitter(line, separator).split();
}

bool is_comment(std::string_view line) {
  line = trimmed(line);
  if (!line.starts_with('#')) return line.starts_with('%') || line.starts_with("//");

  // A spreadsheet's faulty cell must not hide its row.
  constexpr std::string_view faults[] = {"#N/A",   "#DIV/0!", "#REF!", "#VALUE!",
                                         "#NAME?", "#NUM!",   "#NULL!"};
  return std::ranges::none_of(faults,
                              [line](std::string_view fault) { return line.starts_with(fault); });
}

bool has_fields(std::string_view line) {
  return trimmed(line).find_first_not_of(" \t,;\"") != nowhere && !is_comment(line);
}

char likely_separator(std::string_view line) {
  // Between numbers, spaces and tabs may be mixed.
  const Fields words = split_fields(line, blanks);
  if (parse_real(words[0]) && parse_real(words[1]) && (words.count == 2 || parse_weight(words[2])))
    return blanks;

  // A tab beside another separator is only padding.
  const Fields cells = split_fields(line, '\t');
  const bool is_padding = cells[0].ends_with(',') || cells[0].ends_with(';') ||
                          cells[1].starts_with(',') || cells[1].starts_with(';');
  if (splits_cleanly(line, '\t') && !is_padding) return '\t';
  if (splits_cleanly(line, ';')) return ';';

  const bool has_decimal_comma =
      words.count == 3 && static_cast<size_t>(words[2].data() - line.data()) < line.find(',') &&
      parse_weight(words[2]);
  return splits_cleanly(line, ',') && !has_decimal_comma ? ',' : blanks;
}

std::optional<double> parse_weight(std::string_view field) {
  std::array<char, 128> respelled{};
  const size_t comma = field.find(',');
  if (comma == nowhere || field.size() > respelled.size()) return parse_real(field);

  field.copy(respelled.data(), field.size());
  respelled[comma] = '.';
  return parse_real({respelled.data(), field.size()});
}

}  // namespace tessera::io
