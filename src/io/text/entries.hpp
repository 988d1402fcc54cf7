#pragma once

// The entries of a file, in the order of its lines.

#include "io/text/text.hpp"
#include "storage/matrix.hpp"

namespace tessera::io {

// What becomes of the values at a place that is listed more than once.
enum class Repeats { must_agree, sum, min, max };

struct Entries {
  // With room for an entry on each line. A pattern has no type.
  Entries(const Pieces& pieces, const Type* value_type);

  Buffer<Index> rows;
  Buffer<Index> columns;
  const Type* type;
  Bytes values;
  Index count = 0;

  template <class T>
  T* values_as() {
    return reinterpret_cast<T*>(values.data());
  }

  // One more than the largest row or column.
  Index index_bound() const;

  // Each piece has put so many at the start of its room.
  void close_gaps(const Pieces& pieces, const List<Index>& counts);
};

// Where entries came from, for a refusal.
struct Origin {
  const Text& text;
  std::string_view lines;
  FunctionRef<bool(std::string_view line)> has_entry;

  const char* place_of(Index entry) const;
};

// The values become `type`, which holds each of them. A sum that it cannot hold is refused.
View matrix_of(const Entries& entries, Shape shape, const Type* type, Repeats repeats,
               const Origin& origin);

}  // namespace tessera::io
