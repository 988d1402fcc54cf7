// The forms in which arrays are packed into a vector or matrix, and unpacked from it.

#pragma once

#include "programs/writer.hpp"

namespace programs {

struct Form {
  Kind kind;
  int layout;  // GxB_SPARSE and so on
  bool by_column;

  // "GxB_Matrix_pack_CSR" for "pack".
  std::string function(const std::string& method) const;

  bool is_compressed() const { return layout == GxB_SPARSE || layout == GxB_HYPERSPARSE; }
  bool has_offsets() const { return is_compressed() && kind == Kind::matrix; }

  // Of lines or of entries. A full form needs none, and a sparse matrix has its offsets.
  bool has_count() const { return layout == GxB_SPARSE ? !has_offsets() : layout != GxB_FULL; }
};

// One that can hold A in little memory.
Form any_form(Writer& writer, Kind kind, const model::Matrix& A);

// Whether there are entries, and they all have one value.
bool is_iso(const model::Entries& entries);

// Lays A out in the arrays of any form, and writes the call that packs them into C.
void call_pack(Writer& writer, const Object& C, const model::Matrix& A);

}  // namespace programs
