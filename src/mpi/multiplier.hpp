#pragma once

#include "mpi/operators.hpp"
#include "mpi/positions.hpp"

namespace tessera::mpi {

// An operand of a product.
struct Factor {
  Distributed object;
  bool is_transposed;

  Shape shape() const { return is_transposed ? object.shape().flipped() : object.shape(); }

  // With the transpose carried out, or that of the transpose. Every rank must call these.
  Distributed by_rows() { return operand(object, is_transposed); }
  Distributed by_columns() { return operand(object, !is_transposed); }
};

// Multiplies tiles over a semiring.
class Multiplier {
 public:
  explicit Multiplier(GrB_Semiring semiring);

  GrB_Type type() const { return add_.type; }
  GrB_BinaryOp add() const { return add_handle_; }
  bool reads_position() const { return multiply_.reads_position; }

  // A predefined multiply that gives an index becomes `first` or `second`, on a factor whose values
  // are those indices. It is the vector, where there is a choice.
  void replace_indices(Factor& left, Factor& right);

  enum class Form {
    plain,
    left_transposed,
    right_transposed,
    vector_first,
    vector_first_transposed
  };

  // The frames matter only if the multiply reads positions.
  Tile operator()(const Frame& frame, const Mask& mask, const Framed& A, const Framed& B,
                  Form form = Form::plain) const;

 private:
  struct Free {
    void operator()(GrB_Semiring semiring) const { GrB_Semiring_free(&semiring); }
  };

  GrB_Semiring semiring_;
  GrB_BinaryOp add_handle_;
  Operator add_;
  Operator multiply_;
  std::unique_ptr<GB_Semiring_opaque, Free> replacement_;
};

}  // namespace tessera::mpi
