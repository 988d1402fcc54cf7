#pragma once

#include <memory>

#include "GraphBLAS.h"
#include "case.hpp"
#include "edges.hpp"

namespace bench {

struct FreeMatrix {
  void operator()(GrB_Matrix A) const;
};

using Matrix = std::unique_ptr<GB_Matrix_opaque, FreeMatrix>;

Matrix empty_matrix(GrB_Type type, GrB_Index vertices);

// GxB_FORMAT or GxB_SPARSITY_CONTROL.
void set_option(GrB_Matrix A, int field, int value);

// GrB_BOOL, with one stored value for all entries. No work is left pending.
Matrix pattern_matrix(const Edges& edges);

// GrB_FP64. No work is left pending.
Matrix weighted_matrix(const Edges& edges, Weights kind = Weights::whole);

uint64_t hash_entry(uint64_t i, uint64_t j, double value);

// A hash of the positions and the exact values, whatever order the library keeps them in.
uint64_t checksum_of(const Matrix& A);

// A case whose result is a new square matrix.
class MatrixCase : public Case {
 public:
  MatrixCase(GrB_Type type, GrB_Index vertices) : type_(type), vertices_(vertices) {}

  void run() final;
  void free_result() final { C_.reset(); }
  Checksum checksum() const final { return {checksum_of(C_)}; }

 private:
  virtual void compute(GrB_Matrix C) = 0;

  GrB_Type type_;
  GrB_Index vertices_;
  Matrix C_;
};

}  // namespace bench
