#pragma once

#include "ops/multiply/spgemm/general_terms.hpp"
#include "ops/multiply/spgemm/sinks.hpp"
#include "ops/multiply/spgemm/strip_adder.hpp"
#include "plan/spgemm/masked_plan.hpp"

namespace tessera {

// What the threads of one masked product share.
template <class Ix>
struct SharedInputs {
  const MaskedPlan& plan;
  const Arithmetic& arithmetic;
  const SpgemmInputs<Ix>& inputs;
  const Values& a;
  const Values& b;  // in the order of the visited rows
  const KernelSet<Ix>& kernels;
  Sink<Ix>& sink;
};

// One thread of a masked product: it turns the matches of its tiles into entries for the sink.
template <class Ix>
class Worker {
 public:
  explicit Worker(const SharedInputs<Ix>& shared);

  void run(Shift shift, Range tile);

 private:
  // The dot form: each run of matches is a whole entry.
  void sum_runs(const Matches<Ix>& matches, Target target);
  void put_mirror_images(const Matches<Ix>& matches);

  // The saxpy form: the tile's rows of the mask have a slot for each entry.
  void run_saxpy(Range tile);
  Slots<Ix> own_slots(Range entries, size_t sum_size);
  void add_to_slots(const Matches<Ix>& matches, const Slots<Ix>& slots);
  void add_strips(Range lines, const Slots<Ix>& slots);
  void put_slots(const Slots<Ix>& slots, size_t count);

  const SharedInputs<Ix>& shared_;
  MaskedWalker<Ix> walker_;
  FusedFactors factors_;
  SemiringKernels<Ix> fused_{};
  std::optional<GeneralTerms<Ix>> general_;
  std::optional<StripAdder> strip_adder_;

  Shift shift_{};
  Room<batch_size> sums_;
  Bytes slot_sums_;
  Buffer<uint8_t> slot_flags_;
};

}  // namespace tessera
