#pragma once

#include "matrix.hpp"

namespace bench {

// A relation as graph databases hold it: a settled matrix that readers share, with the latest
// additions and deletions beside it until there are enough of them to flush.
class DeltaMatrix {
 public:
  explicit DeltaMatrix(const Edges& edges);

  void grow_to(GrB_Index vertices);
  void add(GrB_Index i, GrB_Index j);
  void remove(GrB_Index i, GrB_Index j);
  void remove_all(GrB_Matrix doomed);

  // Readies it for readers, at the end of a transaction.
  void commit();
  void flush();

  // The sum of the columns in row i, by an iterator of the caller's.
  uint64_t walk_row(GxB_Iterator iterator, GrB_Index i) const;

  // Replaces each row of a frontier with its neighbours.
  void expand(GrB_Matrix frontier, GrB_Index nrows) const;

  // Serialises its parts. Says whether that worked.
  bool save() const;

  uint64_t checksum() const;

 private:
  void flush_deletions();
  void flush_additions();

  GrB_Index vertices_;
  Matrix settled_;
  Matrix added_;
  Matrix deleted_;

  GrB_Type type_;
  const GrB_Index* all_;
  GrB_Descriptor structure_;
  GrB_Descriptor outside_;  // of the mask's structure, with replace
  GrB_Descriptor outside_transposed_;
  GrB_BinaryOp pair_;
  GrB_Semiring any_pair_;
};

}  // namespace bench
