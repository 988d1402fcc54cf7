#pragma once

#include <functional>

#include "operands.hpp"

namespace bench {

// One operation, with one way of writing its result.
class Cell : public Case {
 public:
  struct Options {
    std::string operation;
    std::string mask;  // none; structure, with replace; values; or complement, with replace
    bool accumulates;
    bool transposes;  // the first matrix
  };

  Cell(Operands& operands, const Options& options);

  // Gives the output its old entries, in arrays of its own.
  void free_result() override;
  void run() override;
  Checksum checksum() const override;

 private:
  void choose_for_matrix(const std::string& operation, GrB_Matrix A);
  void choose_for_vector(const std::string& operation, GrB_Matrix A);
  void choose_plain(const std::string& operation, GrB_Matrix A);
  void expect_matrix(GrB_Index side);

  Operands& operands_;
  Options options_;
  std::function<void()> call_;

  GrB_Descriptor descriptor_ = nullptr;
  GrB_BinaryOp accum_ = nullptr;

  GrB_Index side_ = 0;  // of a matrix result
  Matrix C_;
  GrB_Matrix M_ = nullptr;

  bool gives_vector_ = false;
  Vector w_;
  GrB_Vector m_ = nullptr;

  double number_ = 0;
  std::vector<GrB_Index> list_;
  Operands::Tuples tuples_;
};

}  // namespace bench
