#pragma once

#include "io/text/entries.hpp"
#include "storage/index_list.hpp"

namespace tessera::io {

// What a file calls the vertices 0, 1, 2, ... They are in order: numbers by value and before words,
// and words by their bytes.
class VertexNames {
 public:
  VertexNames() = default;
  explicit VertexNames(IndexList numbers) : numbers_(std::move(numbers)) {}

  // Each replaces the vertices of the entries by their ordinals.
  static VertexNames of_numbers(Entries& entries);
  static VertexNames of_text(Entries& entries, const Text& text);

  Index count() const { return starts_.empty() ? numbers_.size() : starts_.size() - 1; }

  using Digits = std::array<char, 24>;

  // It ends in a zero byte. That of a number is written in `room`.
  const char* name(Index vertex, Digits& room) const;

  // `absent` if no vertex has this name.
  Index find(std::string_view name) const;

 private:
  std::string_view text_of(Index vertex) const;

  IndexList numbers_;
  List<char> text_;
  List<size_t> starts_;  // empty if the names are numbers
};

}  // namespace tessera::io
