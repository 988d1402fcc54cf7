#include "io/matrix_market.hpp"

#include <limits>
#include <utility>

#include "io/market_header.hpp"
#include "io/words.hpp"

namespace tessera::io {
namespace {

struct Position {
  GrB_Index i = 0;
  GrB_Index j = 0;
};

// Reads the lines after the header. The lists grow with the entries that are really there.
class EntryReader {
 public:
  EntryReader(LineReader& lines, const MarketHeader& header) : lines_(lines), header_(header) {
    tuples_.nrows = header.nrows;
    tuples_.ncols = header.ncols;
    tuples_.field = header.field;
    next_in_array_ = top_of_column(0);
  }

  Tuples read() && {
    for (uint64_t count = 0; count < header_.entries; ++count) {
      const auto line = next_data_line(lines_);
      if (!line) {
        lines_.reject("the file ends after %" PRIu64 " of its %" PRIu64 " entries", count,
                      header_.entries);
      }
      rest_ = *line;
      read_entry();
    }

    // Reading on to the end also verifies the checksum of a gzipped file.
    if (next_data_line(lines_)) {
      lines_.reject("more entries than the %" PRIu64 " that the size line gives", header_.entries);
    }
    return std::move(tuples_);
  }

 private:
  void read_entry() {
    const Position at = header_.format == Format::array ? advance_in_array() : take_position();

    tuples_.add_position(at.i, at.j);
    if (is_mirrored(at)) tuples_.add_position(at.j, at.i);

    switch (header_.field) {
      case Field::pattern: expect_line_end(lines_, rest_, "the indices of a pattern entry"); return;
      case Field::integer: add_value(tuples_.integers, at, take_integer()); break;
      case Field::real: add_value(tuples_.reals, at, take_real("value")); break;
      case Field::complex: add_value(tuples_.complexes, at, take_complex()); break;
    }
    expect_line_end(lines_, rest_, "the value");
  }

  bool is_mirrored(Position at) const {
    return header_.symmetry != Symmetry::general && at.i != at.j;
  }

  // An array lists its columns in turn; with a symmetry, only their part in the lower triangle.
  Position top_of_column(GrB_Index j) const {
    if (header_.symmetry == Symmetry::general) return {0, j};
    return {header_.symmetry == Symmetry::skew_symmetric ? j + 1 : j, j};
  }

  Position advance_in_array() {
    const Position at = next_in_array_;
    if (++next_in_array_.i == header_.nrows) next_in_array_ = top_of_column(at.j + 1);
    return at;
  }

  std::string_view take(const char* what) {
    const std::string_view word = take_word(rest_);
    if (word.empty()) lines_.reject("the entry lacks its %s", what);
    return word;
  }

  GrB_Index take_index(const char* what, GrB_Index dimension) {
    const std::string_view word = take(what);
    const auto index = parse_count(word);
    if (!index || *index == 0 || *index > dimension) {
      lines_.reject("the %s must be a whole number from 1 to %" PRIu64 ", not %s", what, dimension,
                    Quoted(word).text());
    }
    return *index - 1;
  }

  Position take_position() {
    const GrB_Index i = take_index("row index", header_.nrows);
    return {i, take_index("column index", header_.ncols)};
  }

  int64_t take_integer() {
    const std::string_view word = take("value");
    const auto value = parse_integer(word);
    if (!value) lines_.reject("the value must be a 64-bit integer, not %s", Quoted(word).text());
    return *value;
  }

  double take_real(const char* what) {
    const std::string_view word = take(what);
    const auto value = parse_real(word);
    if (!value) {
      lines_.reject("the %s must be a number such as -1.5e3 that fits a double, not %s", what,
                    Quoted(word).text());
    }
    return *value;
  }

  GxB_FC64_t take_complex() {
    const double real = take_real("real part");
    return {real, take_real("imaginary part")};
  }

  template <class T>
  void add_value(List<T>& values, Position at, T value) {
    values.push_back(value);

    if (is_mirrored(at)) {
      require_one_triangle(at);
      values.push_back(mirror_image(value));
    } else if (header_.symmetry == Symmetry::skew_symmetric && value != T{}) {
      lines_.reject("the diagonal of a skew-symmetric matrix must be zero");
    }
  }

  // Either triangle will do. A file that lists both would silently have its values doubled.
  void require_one_triangle(Position at) {
    (at.i > at.j ? has_lower_ : has_upper_) = true;
    if (has_lower_ && has_upper_) {
      lines_.reject(
          "entries on both sides of the diagonal: list one triangle, or make the symmetry general");
    }
  }

  int64_t mirror_image(int64_t value) const {
    if (header_.symmetry != Symmetry::skew_symmetric) return value;
    if (value == std::numeric_limits<int64_t>::min()) {
      lines_.reject("the negative of %" PRId64 " is not a 64-bit integer", value);
    }
    return -value;
  }

  double mirror_image(double value) const {
    return header_.symmetry == Symmetry::skew_symmetric ? -value : value;
  }

  GxB_FC64_t mirror_image(GxB_FC64_t value) const {
    if (header_.symmetry == Symmetry::hermitian) return std::conj(value);
    return header_.symmetry == Symmetry::skew_symmetric ? -value : value;
  }

  LineReader& lines_;
  MarketHeader header_;
  Tuples tuples_;
  std::string_view rest_;  // of the current line
  Position next_in_array_;
  bool has_lower_ = false;
  bool has_upper_ = false;
};

}  // namespace

Tuples read_matrix_market(const char* path) {
  LineReader lines(path);
  const MarketHeader header = read_market_header(lines);
  return EntryReader(lines, header).read();
}

}  // namespace tessera::io
