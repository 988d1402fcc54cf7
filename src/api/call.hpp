#pragma once

#include "api/handles.hpp"

namespace tessera {

// An input of an operation, as the operation sees it.
struct Operand {
  Operand(Collection& collection, const char* argument, bool transpose)
      : object(collection), name(argument), transposed(transpose) {}

  Operand(GrB_Matrix handle, const char* argument, bool transpose)
      : Operand(collection_of(handle, argument), argument, transpose) {}

  // A descriptor does not transpose a vector.
  Operand(GrB_Vector handle, const char* argument, bool /*transpose*/)
      : Operand(collection_of(handle, argument), argument, false) {}

  Collection& object;
  const char* name;
  bool transposed;

  Shape shape() const { return transposed ? object.shape().flipped() : object.shape(); }
  const Type* type() const { return object.type(); }
  Operand flipped() const { return {object, name, !transposed}; }
};

// The arguments that every C<M> = accum(C, T) has, checked.
class Call {
 public:
  template <class Handle>
  Call(Handle C, Handle M, GrB_BinaryOp accum, GrB_Descriptor descriptor)
      : Call(output_of(as_matrix(C)), accum, descriptor) {
    if (M != nullptr) use_mask({M, "the mask", false});
  }

  explicit Call(Collection& output, GrB_BinaryOp accum = nullptr,
                GrB_Descriptor descriptor = nullptr);

  const Collection& output() const { return output_; }
  const Descriptor& descriptor() const { return descriptor_; }

  void use_mask(const Operand& mask) { mask_.emplace(mask); }

  // For an assign; WriteBack says what they mean.
  std::optional<Region> region;
  std::optional<Region> scope;

  // What T will be.
  struct Result {
    const Type* type;
    Shape shape;
    bool transposed = false;  // C is to get its transpose
  };

  // That T fits the output and the mask.
  void check(const Result& result) const;

  // Checks, and hands the operation to the queue, folded into C's stored orientation.
  void submit(Computation computation, const Result& result, const Operand* A = nullptr,
              const Operand* B = nullptr);

  // An assign of a scalar to one place needs no operation, unless a mask or a setting has a say.
  bool takes_single_writes() const;
  void write(Index i, Index j, const std::optional<Value>& value);

 private:
  WriteBack write_back() const;
  void drop_uniform_mask();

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

// The operator that a handle stands for in an element-wise operation. A semiring adds for a union,
// and otherwise multiplies.
const BinaryOp& operator_of(GrB_BinaryOp op, Coverage coverage);
const BinaryOp& operator_of(GrB_Monoid monoid, Coverage coverage);
const BinaryOp& operator_of(GrB_Semiring semiring, Coverage coverage);

}  // namespace tessera
