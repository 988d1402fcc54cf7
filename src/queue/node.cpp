#include "queue/node.hpp"

#include <mutex>

#include "queue/dispatch.hpp"
#include "queue/history.hpp"
#include "runtime/counters.hpp"
#include "runtime/explain.hpp"

namespace tessera {
namespace {

// A weight of 0 may be that of one value at every place, which limits nothing.
Index lighter(Index weight, Index other) {
  return weight == 0 || other == 0 ? weight + other : std::min(weight, other);
}

Index weight_of_input(const std::optional<Input>& input) {
  return input ? input->node->weight() : 0;
}

// Of the entries that the computation reads, with no regard to a mask.
Index weight_of_operands(const Work& work) {
  const Operation& operation = work.operation;
  const Index a = weight_of_input(work.inputs.A);
  const Index b = weight_of_input(work.inputs.B);

  const auto* combine = std::get_if<Combine>(&operation.computation);
  if (combine != nullptr && combine->coverage == Coverage::both) return lighter(a, b);

  if (operation.is<Multiply>() && operation.write_back.shape.nrows == 1 && a > 0 && a < b &&
      work.inputs.B->node->is_ready() && !work.inputs.B->transposed) {
    const Index rows = work.inputs.B->node->value().shape().nrows;
    return std::min(a * (b / rows + 1), b);
  }

  if (operation.is<Kronecker>()) return Shape{a, b}.places();

  const std::optional<Region>& region = operation.write_back.region;
  return operation.is<Fill>() && region ? region->shape().places() : std::max(a, b);
}

}  // namespace

Index Work::weight() const {
  const Index mask = weight_of_input(inputs.mask);
  const Index operands = weight_of_operands(*this);
  const Index old = weight_of_input(inputs.old);
  if (!operation.is_elementwise()) return std::max({operands, mask, old});
  if (!operation.write_back.mask.complement) return std::max(lighter(operands, mask), old);

  // A complemented mask is only looked up, unless the operands have an entry everywhere.
  return std::max(operands > 0 ? operands : mask, old);
}

bool Work::is_last_reader(const Input& input, const NodePtr& leaving) const {
  const auto own = [](const std::optional<Input>& role) { return role ? &role->node : nullptr; };
  return is_held_only_by(
      input.node, {own(inputs.A), own(inputs.B), own(inputs.mask), own(inputs.old), &leaving});
}

Node::Node(Matrix value) : ready_(true), settled_(true), value_(std::move(value)) {
  if (value_.pattern) footprint.set_bytes(value_.bytes());
}

Node::Node(WorkPtr work)
    : ready_(false),
      settled_(false),
      type_(work->operation.write_back.type),
      work_(std::move(work)),
      is_product_(work_->operation.is<Multiply>()),
      weight_(work_->weight()),
      depth_(1) {
  work_->inputs.for_each([&](const Input& input) { depth_ += input.node->depth(); });
  count(Counter::deferred);
}

NodePtr Node::pending(WorkPtr work) {
  NodePtr node = share<Node>(std::move(work));
  join_backlog(node, *node->work_);
  return node;
}

Node::~Node() {
  if (!work_) return;
  leave_backlog(*this);
  if (was_fused_) return;

  count(Counter::dropped);
  explain("queue: dropped the %s, as its result was never read", work_->operation.name());
}

const Matrix& Node::brought_to_host() {
  run_with_inputs(Cause::read);

  const std::lock_guard guard(lock_);
  if (!ready_) {
    value_ = device::downloaded(*offloaded_);
    footprint.set_bytes(value_.bytes());
    ready_ = true;
    offloaded_.reset();
  }
  return value_;
}

device::OffloadedPtr Node::settle() {
  if (ready_) return nullptr;
  run_with_inputs(Cause::read);

  const std::lock_guard guard(lock_);
  return offloaded_;
}

bool Node::run_unasked(Cause cause) {
  return !settled_ && run_with_inputs(cause);
}

Index Node::entries() {
  const device::OffloadedPtr offloaded = settle();
  const std::optional<Index> counted = offloaded ? device::entries_of(*offloaded) : std::nullopt;
  return counted ? *counted : value().entries();
}

void Node::set_outcome(Outcome outcome) noexcept {
  value_ = std::move(outcome.matrix);
  offloaded_ = std::move(outcome.offloaded);
  if (offloaded_) weight_ = offloaded_->resident.positions;
  if (offloaded_ && type_ == nullptr) type_ = offloaded_->resident.type;

  if (!offloaded_) footprint.set_bytes(value_.bytes());
  ready_ = !offloaded_;
  settled_ = true;
}

void Node::reuse_for(Matrix value) noexcept {
  value_ = std::move(value);
  footprint.resize(value_.bytes());
}

// Each pass goes down to a node that has all that it needs, and runs that.
bool Node::run_with_inputs(Cause cause) {
  while (!settled_) {
    NodePtr needed = try_to_run(cause);
    if (!needed) break;
    while (needed) needed = needed->try_to_run(Cause::read);
  }
  return settled_;
}

// Gives the node that has to be built first, if there is one.
NodePtr Node::try_to_run(Cause cause) {
  const std::lock_guard guard(lock_);
  if (settled_ || (cause != Cause::read && borrowers_ > 0)) return nullptr;

  std::optional<ScopedThreadLimit> limit;
  if (work_->thread_limit) limit.emplace(*work_->thread_limit);

  // A reader that borrowed the work may still be running it, on the same inputs.
  Outcome outcome = dispatch(*work_, is_unshared(work_) ? Afterwards::released : Afterwards::kept);
  if (outcome.needed) return std::move(outcome.needed);

  make_way_for(outcome.growth, ticket.serial);
  set_outcome(std::move(outcome));

  // An element-wise pass that is run for memory costs no more than the growth that led to it.
  if (was_fused_ && (cause != Cause::memory || !work_->operation.is_elementwise())) {
    note_read_after_fusing(fused_as_);
    explain("queue: that %s had been fused already, so others like it will not be",
            work_->operation.name());
  }
  leave_backlog(*this);
  work_.reset();
  return nullptr;
}

Index Node::weight() const {
  return ready_ ? weight_of(value_) : weight_.load();
}

WorkPtr Node::work() {
  if (settled_) return nullptr;

  const std::lock_guard guard(lock_);
  return work_;
}

Node::Loan Node::lend(FunctionRef<bool(const Work& work, bool was_lent)> agree) {
  if (settled_) return {};

  const std::lock_guard guard(lock_);
  if (settled_ || !agree(*work_, was_fused_ || borrowers_ > 0)) return {};

  ++borrowers_;
  const bool is_only_borrower = is_unshared(work_);
  return {work_, is_only_borrower};
}

void Node::end_loan(std::optional<size_t> fused_as) noexcept {
  const std::lock_guard guard(lock_);
  --borrowers_;
  if (!fused_as) return;

  fused_as_ = *fused_as;
  was_fused_ = true;
}

}  // namespace tessera
