#include "queue/dispatch.hpp"

#include <stdexcept>

#include "device/job.hpp"
#include "device/module.hpp"
#include "device/transfer.hpp"
#include "plan/thresholds/queue.hpp"
#include "runtime/explain.hpp"

namespace tessera {
namespace {

using device::Job;
using device::Resident;

// Holds what a job reads, on the devices.
class Operands {
 public:
  Job::Operand add(const Input& input, bool is_read) {
    const device::OffloadedPtr& offloaded = offloaded_[count_] = input.node->settle();
    Resident& own = own_[count_++];
    if (offloaded && is_read) return {&offloaded->resident, input.transposed};

    own = offloaded ? offloaded->resident : device::uploaded(input.node->value(), is_read);
    if (!is_read) own.values.reset();
    return {&own, input.transposed};
  }

 private:
  std::array<device::OffloadedPtr, 4> offloaded_;
  std::array<Resident, 4> own_;
  size_t count_ = 0;
};

// Checks that the job is one for a device, for which its inputs must be settled.
void require_suitable(const Job& job, const Arguments<Input>& inputs) {
  std::vector<const Type*> types = {job.type};
  inputs.for_each([&](const Input& input) { types.push_back(input.node->type()); });
  device::backend().check(job, types);

  bool is_worth_it = is_forced(Setting::offload, When::always);
  inputs.for_each([&](const Input& input) {
    is_worth_it |=
        input.node->settle() || input.node->weight() >= threshold::queue::smallest_offloaded;
  });
  if (!is_worth_it) throw std::runtime_error("it is small, and its inputs are on the host");
}

bool reads_values(const Job& job, bool of_first) {
  if (job.unary) return job.unary->reads_x();
  if (job.kind != Job::Kind::multiply && job.kind != Job::Kind::intersect) return true;
  return of_first ? job.binary->reads_x() : job.binary->reads_y();
}

// Gives nothing if the CPU must do it after all.
template <class Attempt>
auto unless_refused(const char* name, const Attempt& attempt)
    -> std::optional<decltype(attempt())> {
  try {
    auto result = attempt();
    count(Counter::device_operations);
    explain("device: the %s ran there", name);
    return result;
  } catch (const std::runtime_error& refusal) {
    count(Counter::device_fallbacks);
    explain("device: the %s runs on the CPU: %s", name, refusal.what());
    return std::nullopt;
  }
}

device::OffloadedPtr run_on_device(const Work& work, Afterwards afterwards,
                                   const NodePtr& replaced) {
  Job job = device::job_for(work.operation);
  const auto& [A, B, mask, old] = work.inputs;
  require_suitable(job, work.inputs);

  Operands operands;
  if (A) job.A = operands.add(*A, reads_values(job, true));
  if (B) job.B = operands.add(*B, reads_values(job, false));
  if (mask) job.mask = operands.add(*mask, !job.is_structural);
  if (old) {
    job.old = operands.add(*old, true);
    job.may_overwrite = afterwards == Afterwards::released && !old->node->is_ready() &&
                        is_held_only_by(old->node, {&old->node, &replaced});
  }

  // It is made first, as nothing may fail once the old value has been overwritten.
  auto result = share<device::Offloaded>();
  result->layouts = work.operation.write_back.layouts;
  result->resident = device::backend().run(job);
  return result;
}

Sum sum_on_device(const NodePtr& node, const BinaryOp& add) {
  Job job{.kind = Job::Kind::sum, .monoid = add, .type = add.z};
  const Arguments<Input> inputs{Input{node}, {}, {}, {}};
  require_suitable(job, inputs);

  Operands operands;
  job.A = operands.add(*inputs.A, true);

  Value total(add.z);
  Sum sum(add);
  if (device::backend().sum(job, total.data())) sum.add(total.data(), add.z, 1);
  return sum;
}

}  // namespace

Outcome dispatch(const Work& work, Afterwards afterwards, const NodePtr& replaced) {
  if (!device::is_on()) return try_to_run(work, afterwards, replaced);

  auto offloaded = unless_refused(work.operation.name(),
                                  [&] { return run_on_device(work, afterwards, replaced); });
  if (offloaded) return {.offloaded = *std::move(offloaded)};
  return {.matrix = run(work, afterwards, replaced)};
}

Sum dispatch_sum(const NodePtr& node, const BinaryOp& add) {
  if (!device::is_on()) return sum_of(node, add);

  auto sum = unless_refused(Reduce::name, [&] { return sum_on_device(node, add); });
  return sum ? *std::move(sum) : sum_of(node, add);
}

bool belongs_on_device(const Work& work, const NodePtr& output) {
  if (!device::is_on()) return false;

  bool has_left_host = is_forced(Setting::offload, When::always) || (output && !output->is_ready());
  work.inputs.for_each([&](const Input& input) { has_left_host |= !input.node->is_ready(); });
  if (!has_left_host) return false;

  try {
    const Job job = device::job_for(work.operation);
    device::backend().check(job, {job.type});
    return true;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace tessera
