#pragma once

// The part of C<M> = accum(C, T) that every operation shares. C changes on all ranks or on none.

#include "mpi/distributed.hpp"

namespace tessera::mpi {

// A mask's tile, and how it is read. Without a tile it allows all, or if complemented nothing.
struct Mask {
  Tile tile;
  Modifiers how;
};

// The output arguments of a call to the core library.
struct Target {
  GrB_Matrix C;
  GrB_Matrix M = nullptr;
  GrB_BinaryOp accum = nullptr;
  Modifiers how = {};
};

// Each method that writes concludes the call.
class Output {
 public:
  Output(Distributed& C, Distributed* M, GrB_BinaryOp accum, GrB_Descriptor descriptor);

  // With nothing to write back.
  explicit Output(Distributed& C) : Output(C, nullptr, nullptr, nullptr) {}

  Distributed& object() const { return C_; }
  Distributed* mask() const { return M_; }
  GrB_BinaryOp accum() const { return accum_; }
  const Modifiers& how() const { return how_; }

  Mask mask_at(size_t slot) const { return {M_ ? M_->tiles()[slot] : nullptr, how_.of_mask()}; }

  // That T fits. Gives its type; a null one stands for the user-defined type that would fit.
  GrB_Type check(GrB_Type type, Shape shape) const;

  // On a single rank, the core library does all of it. The descriptor's transposes are included.
  Target whole() const;

  // T's tile in each slot is what `step` makes of an empty one. It is given the mask.
  void compute(GrB_Type type, const std::function<void(size_t slot, const Target&)>& step);

  // T has no entry that the mask forbids.
  void write(Tiles T);

  // For a write in place. It must own all that it reads, the accumulator aside.
  void update(Write write);

 private:
  bool reads_old_value() const { return accum_ || ((M_ || how_.complement) && !how_.replace); }

  Distributed& C_;
  Distributed* M_;
  GrB_BinaryOp accum_;
  bool has_user_accum_ = false;
  Modifiers how_;
};

// target = A
void assign_all(const Target& target, GrB_Matrix A);

}  // namespace tessera::mpi
