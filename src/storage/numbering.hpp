#pragma once

// Numbering the indices that are in use from 0, so that a hypersparse matrix with huge dimensions
// can be read as an ordinary one. Numbers ascend with the names that they stand for, so entries
// keep their order and their positions, and values are shared.

#include "storage/matrix.hpp"

namespace tessera {

struct Numbering {
  // There is at least one, and they ascend.
  explicit Numbering(IndexArray given) : names(std::move(given)), directory(names) {}

  Index size() const { return names.size(); }
  size_t bytes() const { return names.bytes() + directory.bytes(); }

  IndexArray names;
  LineDirectory directory;
};

// Null for a dimension that keeps its indices.
using NumberingPtr = std::shared_ptr<const Numbering>;

// What becomes of a matrix's rows, or of its columns.
struct NewIndices {
  // If it is numbered and `grows`, it gets `numbering`, if any, together with the names that this
  // lacks. If it does not grow, the entries with such names are dropped.
  bool is_numbered = false;
  bool grows = false;
  NumberingPtr numbering = nullptr;

  static NewIndices within(const NumberingPtr& numbering) {
    return {numbering != nullptr, false, numbering};
  }
};

// A pattern in new indices. One that has all the entries of the original is a derived form of it.
struct Renumbered {
  Renumbered(NumberingPtr own_rows, NumberingPtr own_columns, PatternPtr own_pattern)
      : rows(std::move(own_rows)),
        columns(std::move(own_columns)),
        pattern(std::move(own_pattern)),
        forms(pattern->forms) {}

  size_t bytes() const;

  NumberingPtr rows;
  NumberingPtr columns;
  PatternPtr pattern;
  const Forms& forms;
};

using RenumberedPtr = std::shared_ptr<const Renumbered>;

struct RenumberedMatrix {
  RenumberedPtr form;
  ValuesPtr values;

  Matrix matrix() const { return {form->pattern, values}; }
};

// These take a compressed matrix with entries. Each costs a look-up for each entry, and a sort of
// the names that are new.
RenumberedMatrix renumbered(const Matrix& A, const NewIndices& rows, const NewIndices& columns);

// With one numbering for rows and columns, which keeps symmetry and the diagonal.
RenumberedMatrix renumbered_alike(const Matrix& A);

// Null if the form is not at hand.
RenumberedPtr known_renumbering(const Pattern& pattern);

// A compressed pattern with names in place of its numbers, in the shape that those have.
PatternPtr with_names(const Pattern& pattern, const Numbering* rows, const Numbering* columns,
                      Shape shape);

}  // namespace tessera
