#pragma once

// Parsing the lines of an edge list whose layout is known.

#include "io/text/edge_layout.hpp"

namespace tessera::io {

// Lines of some kind.
struct Sighting {
  Index count = 0;
  std::string_view first;  // the field that shows it

  void note(std::string_view field) {
    if (count++ == 0) first = field;
  }

  void add(const Sighting& later) {
    if (count == 0) first = later.first;
    count += later.count;
  }
};

struct EdgeLines {
  // The weights are integers if all are whole numbers.
  Entries entries;

  // Where vertices were to be numbers: lines with one that is a word, and with one that is digits
  // but no index, as 007 is.
  Sighting words;
  Sighting odd_numbers;
};

// As text, each vertex is where its name stands.
enum class Vertices { numbers, text };

EdgeLines parse_edge_lines(const Text& text, const EdgeLayout& layout, Vertices vertices);

// A name in the text, in one word.
struct NamePlace {
  static constexpr int length_bits = 16;
  static constexpr size_t longest = (size_t{1} << length_bits) - 1;

  static Index of(const Text& text, std::string_view name) {
    return static_cast<Index>(name.data() - text.all().data()) << length_bits | name.size();
  }

  static std::string_view name_at(const Text& text, Index place) {
    return text.all().substr(place >> length_bits, place & longest);
  }
};

}  // namespace tessera::io
