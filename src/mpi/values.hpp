#pragma once

// The core library's typed calls, chosen at run time.

#include "mpi/buffer.hpp"
#include "mpi/tile.hpp"

namespace tessera::mpi {

bool is_builtin(GrB_Type type);
size_t size_of(GrB_Type type);

// Makes it part of what the ranks agree on.
void note_type(GrB_Type type);

// Fails with GrB_DOMAIN_MISMATCH unless values of one can be cast to the other.
void check_cast(GrB_Type from, GrB_Type to, const char* source, const char* user);

// The type of a typed function's values. That of a _UDT function is null, and stands for `object`.
GrB_Type value_type(GrB_Type given, GrB_Type object);

// A scalar with a copy of the value.
Tile scalar_with(GrB_Type type, const void* value);

// Of a 1x1 matrix. Gives GrB_NO_VALUE if it has no entry.
GrB_Info read_scalar(void* value, GrB_Type type, GrB_Matrix scalar);

// As GrB_Matrix_reduce_T.
void reduce_into(void* value, GrB_Type type, GrB_BinaryOp accum, GrB_Monoid monoid, GrB_Matrix A);

// Entries in arrays that belong to someone else. Without columns, all are in column 0.
struct TupleView {
  const Index* rows;
  const Index* columns;
  const void* values;
  GrB_Type type;
  Index count;
};

struct Tuples {
  Tuples(GrB_Type value_type, Index room);

  // The entries of A, with their values cast.
  Tuples(GrB_Matrix A, GrB_Type value_type);
  explicit Tuples(GrB_Matrix A) : Tuples(A, type_of(A)) {}

  Buffer<Index> rows;
  Buffer<Index> columns;
  Bytes values;
  GrB_Type type;
  Index count;

  TupleView view() const { return {rows.data(), columns.data(), values.data(), type, count}; }
};

// As GrB_Matrix_build_T and GrB_Matrix_extractTuples_T.
GrB_Info build_into(GrB_Matrix C, const TupleView& tuples, GrB_BinaryOp dup = nullptr);
void extract_into(Index* rows, Index* columns, void* values, GrB_Type type, GrB_Matrix A);

}  // namespace tessera::mpi
