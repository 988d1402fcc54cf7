#include "io/text/read_options.hpp"

#include "io/common/words.hpp"
#include "io/text/edge_fields.hpp"
#include "runtime/error.hpp"

namespace tessera::io {
namespace {

Columns parse_columns(std::string_view text) {
  const Fields listed = split_fields(text, ',');
  const auto column = [&](size_t k) -> size_t {
    const auto number = parse_count(listed[k]);
    if (listed.count > 3 || !number || *number == 0 || *number > Fields::capacity) {
      fail(GrB_INVALID_VALUE,
           "the option columns is %s, but must be two or three numbers from 1 to %zu, as in 1,2,4",
           Quoted(text).text(), Fields::capacity);
    }
    return *number - 1;
  };
  return {column(0), column(1), listed.count > 2 ? std::optional(column(2)) : std::nullopt};
}

}  // namespace

ReadOptions parse_read_options(std::string_view text) {
  constexpr std::string_view columns = "columns=";

  ReadOptions options;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
    if (word == "header=yes" || word == "header=no") {
      options.has_header = word == "header=yes";
    } else if (word.starts_with(columns)) {
      options.columns = parse_columns(word.substr(columns.size()));
    } else if (word == "names=text") {
      options.names_are_text = true;
    } else if (word == "repeats=sum") {
      options.repeats = Repeats::sum;
    } else if (word == "repeats=min") {
      options.repeats = Repeats::min;
    } else if (word == "repeats=max") {
      options.repeats = Repeats::max;
    } else {
      fail(GrB_INVALID_VALUE,
           "%s is no option: expected header=yes|no, columns=A,B[,W], names=text or "
           "repeats=sum|min|max",
           Quoted(word).text());
    }
  }
  return options;
}

}  // namespace tessera::io
