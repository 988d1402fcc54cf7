#pragma once

// The operands of the sweep's cells: random, but the same for every library.

#include <map>
#include <string>
#include <tuple>

#include "../worker/matrix.hpp"
#include "../worker/vector.hpp"

namespace bench {

// What a family of operands has in common.
struct Family {
  int layout;        // a GxB_SPARSITY_CONTROL
  double per_row;    // entries, in a row that has any; or 0, and then
  double density;    // the share of the places that have one
  uint64_t entries;  // about, in a square matrix
  bool by_column;

  bool operator==(const Family&) const = default;
};

// Makes each operand once. They are GrB_FP64, with whole values from 0 to 7.
class Operands {
 public:
  explicit Operands(const Family& family);

  const Family& family() const { return family_; }

  // Of a square matrix.
  GrB_Index side() const { return side_; }

  // The salt tells apart those of one shape.
  GrB_Matrix matrix(GrB_Index nrows, GrB_Index ncols, uint64_t salt);

  // It has entries at this share of the rows that a square matrix uses.
  GrB_Vector vector(double share, uint64_t salt);

  Matrix empty(GrB_Index nrows, GrB_Index ncols) const;

  struct Tuples {
    std::vector<GrB_Index> rows;
    std::vector<GrB_Index> columns;
    std::vector<double> values;
  };

  // In no order, and with some places repeated.
  Tuples tuples(GrB_Index nrows, GrB_Index ncols, uint64_t salt) const;

 private:
  Family family_;
  GrB_Index stride_;  // only every so many rows and columns are used
  GrB_Index side_;
  std::map<std::tuple<GrB_Index, GrB_Index, uint64_t>, Matrix> matrices_;
  std::map<std::pair<double, uint64_t>, Vector> vectors_;
};

}  // namespace bench
