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

Index weight_of(const std::optional<Input>& input) {
  return input ? input->node->weight() : 0;
}

// Of the entries that the computation reads, with no regard to a mask.
Index weight_of_operands(const Work& work) {
  const Operation& operation = work.operation;
  const Index a = weight_of(work.inputs.A);
  const Index b = weight_of(work.inputs.B);

  const auto* combine = std::get_if<Combine>(&operation.computation);
  if (combine != nullptr && combine->coverage == Coverage::both) return lighter(a, b);

  if (operation.is<Multiply>() && operation.write_back.shape.nrows == 1 && a > 0 && a < b &&
      work.inputs.B->node->is_ready() && !work.inputs.B->transposed) {
    const Index rows = work.inputs.B->node->value().shape().nrows;
    return std::min(a * (b / rows + 1), b);
  }

  const std::optional<Region>& region = operation.write_back.region;
  return operation.is<Fill>() && region ? region->shape().places() : std::max(a, b);
}

}  // namespace

Index Work::weight() const {
  const Index mask = weight_of(inputs.mask);
  const Index operands = weight_of_operands(*this);
  const Index old = weight_of(inputs.old);
  if (!operation.is_elementwise()) return std::max({operands, mask, old});
  if (!operation.write_back.mask.complement) return std::max(lighter(operands, mask), old);

  // A complemented mask is only looked up, unless the operands have an entry everywhere.
  return std::max(operands > 0 ? operands : mask, old);
}

Node::Node(Matrix value) : ready_(true), settled_(true), value_(std::move(value)) {}

Node::Node(WorkPtr work)
    : ready_(false),
      settled_(false),
      type_(work->operation.write_back.type),
      work_(std::move(work)),
      is_product_(work_->operation.is<Multiply>()),
      weight_(work_->weight()),
      backlog_{1, work_->operation.bytes()} {
  work_->inputs.for_each([&](const Input& input) {
    const Backlog earlier = input.node->backlog();
    backlog_.operations += earlier.operations;
    backlog_.bytes += input.node->is_ready() ? input.node->value().bytes() : earlier.bytes;
  });
  count(Counter::deferred);
}

Node::~Node() {
  if (!work_ || lent_as_) return;
  count(Counter::dropped);
  explain("queue: dropped the %s, as its result was never read", work_->operation.name());
}

const Matrix& Node::value() {
  if (ready_) return value_;

  const std::lock_guard guard(lock_);
  if (!settled_) run_locked();
  if (!ready_) {
    value_ = device::downloaded(*offloaded_);
    ready_ = true;
    offloaded_.reset();
  }
  return value_;
}

device::OffloadedPtr Node::settle() {
  if (ready_) return nullptr;

  const std::lock_guard guard(lock_);
  if (!settled_) run_locked();
  return offloaded_;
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

  ready_ = !offloaded_;
  settled_ = true;
}

void Node::run_locked() {
  std::optional<ScopedThreadLimit> limit;
  if (work_->thread_limit) limit.emplace(*work_->thread_limit);

  // A reader that borrowed the work may still be running it, on the same inputs.
  set_outcome(dispatch(*work_, is_held_only(work_) ? Afterwards::released : Afterwards::kept));

  if (lent_as_) {
    note_read_after_fusing(*lent_as_);
    explain("queue: that %s had been fused already, so others like it will not be",
            work_->operation.name());
  }
  work_.reset();
}

Index Node::weight() const {
  if (!ready_) return weight_;
  return value_.is_iso() && value_.pattern->is_full() ? 0 : value_.pattern->positions();
}

WorkPtr Node::work() {
  if (settled_) return nullptr;

  const std::lock_guard guard(lock_);
  return work_;
}

bool Node::lend(Agreement agree) {
  const std::lock_guard guard(lock_);
  const std::optional<size_t> kind = settled_ ? std::nullopt : agree(lent_as_.has_value());
  if (kind) lent_as_ = kind;
  return kind.has_value();
}

void Node::take_back() noexcept {
  const std::lock_guard guard(lock_);
  lent_as_.reset();
}

void Node::add_reader(const NodePtr& reader) noexcept {
  const std::lock_guard guard(readers_lock_);

  // The oldest make room.
  std::shift_right(readers_.begin(), readers_.end(), 1);
  readers_[0] = reader;
}

void Node::run_readers() {
  Readers readers;
  {
    const std::lock_guard guard(readers_lock_);
    readers.swap(readers_);
  }

  for (const auto& remembered : readers) {
    const NodePtr reader = remembered.lock();
    if (!reader) continue;

    const std::lock_guard guard(reader->lock_);
    if (reader->settled_) continue;

    // One that has been fused may never be read, so it runs only if that is no dearer than a copy.
    if (!reader->lent_as_ || reader->work_->operation.is_elementwise()) reader->run_locked();
  }
}

}  // namespace tessera
