#pragma once

#include "api/handles.hpp"

namespace tessera {

// An input of an operation, as the operation sees it.
struct Operand {
  Operand(GrB_Matrix handle, const char* argument, bool transpose)
      : object(collection_of(handle, argument)), name(argument), transposed(transpose) {}

  Collection& object;
  const char* name;
  bool transposed;

  Shape shape() const { return transposed ? object.shape().flipped() : object.shape(); }
  const Type* type() const { return object.type(); }
};

// The arguments that every C<M> = accum(C, T) has, checked.
class Call {
 public:
  Call(GrB_Matrix C, GrB_Matrix M, GrB_BinaryOp accum, GrB_Descriptor descriptor);

  const Descriptor& descriptor() const { return descriptor_; }

  // What T will be.
  struct Result {
    const Type* type;
    Shape shape;
    bool transposed = false;  // C is to get its transpose
  };

  // Checks that T fits, and hands the operation to the queue, folded into C's stored orientation.
  void submit(Computation computation, const Result& result, const Operand& A,
              const Operand* B = nullptr);

 private:
  void check(const Result& result) const;

  Collection& output_;
  std::optional<Operand> mask_;
  std::optional<BinaryOp> accum_;
  Descriptor descriptor_;
};

// Null is no accumulator.
std::optional<BinaryOp> checked_accum(GrB_BinaryOp accum);

// That values of type `result` can be written, through the accumulator, to an output.
void check_output_type(const Type* output, const std::optional<BinaryOp>& accum,
                       const Type* result);

// That the operator can take the values of A and B, as far as it reads them.
void check_operands(const BinaryOp& op, const Operand& A, const Operand& B);

[[noreturn]] void fail_on_shapes(const char* first, Shape first_shape, const char* second,
                                 Shape second_shape);

}  // namespace tessera
