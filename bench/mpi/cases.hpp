#pragma once

#include <optional>

#include "objects.hpp"

namespace bench {

// A case with its inputs built.
class DistributedCase {
 public:
  // With the plain library there is just one rank.
  DistributedCase(Library library, const std::string& name, const Edges& edges);

  void run();

  // Frees the result.
  Outcome take_outcome();

 private:
  Object square(GrB_Type type) const { return {library_, type, n_, n_}; }
  Object dense(GrB_IndexUnaryOp index) const;

  void build();
  void transpose();
  void add();
  void multiply();
  void multiply_under_mask();
  void multiply_by_vector();
  void multiply_by_dense();
  void sample();
  void fuse();
  void find_levels();
  void find_parents();
  void rank_pages();

  Library library_;
  void (DistributedCase::*work_)();
  GrB_Index n_;
  GrB_Index source_;
  Edges own_;
  std::vector<double> weights_;

  Object A_;
  Object X_;
  Object Y_;
  Object result_;
  std::optional<double> sum_of_levels_;
};

}  // namespace bench
