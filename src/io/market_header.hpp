#pragma once

#include "io/line_reader.hpp"
#include "io/tuples.hpp"

namespace tessera::io {

enum class Format { coordinate, array };
enum class Symmetry { general, symmetric, skew_symmetric, hermitian };

// What the banner and the size line of a Matrix Market file say.
struct MarketHeader {
  Format format = Format::coordinate;
  Field field = Field::real;
  Symmetry symmetry = Symmetry::general;
  GrB_Index nrows = 0;
  GrB_Index ncols = 0;
  uint64_t entries = 0;  // a claim: nothing may be allocated on the strength of it
};

MarketHeader read_market_header(LineReader& lines);

// The next line that is neither blank nor a comment.
std::optional<std::string_view> next_data_line(LineReader& lines);

// Rejects the line unless `rest` is blank or a comment. `last` names what came before it.
void expect_line_end(const LineReader& lines, std::string_view rest, const char* last);

}  // namespace tessera::io
