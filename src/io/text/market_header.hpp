#pragma once

#include "algebra/type.hpp"
#include "io/text/text.hpp"

namespace tessera::io {

enum class Listing { coordinate, array };
enum class Field { pattern, integer, unsigned_integer, real, complex };
enum class Mirror { general, symmetric, skew_symmetric, hermitian };

// What the banner and the size line of a Matrix Market file say.
struct MarketHeader {
  Listing listing = Listing::coordinate;
  Field field = Field::real;
  Mirror mirror = Mirror::general;
  const Type* type = nullptr;  // of the matrix: the field's own, unless a comment names another
  Shape shape{};
  uint64_t entries = 0;  // a claim: nothing may be allocated on the strength of it

  std::string_view body;  // the lines after the sizes
};

// Whether one of the first lines is a banner, or is meant as one.
bool has_market_banner(const Text& text);

MarketHeader read_market_header(const Text& text);

// The type that a field gives, and how the comment `%%GraphBLAS type` spells a built-in one.
const Type* type_of_field(Field field);
std::string_view market_name_of(const Type* type);

// Whether there is more than blanks and a comment.
bool has_market_data(std::string_view line);

// Rejects the line if `rest` has data. `last` names what came before it.
void expect_line_end(const Text& text, std::string_view rest, const char* last);

}  // namespace tessera::io
