#pragma once

#include <atomic>
#include <memory>

#include "device/transfer.hpp"
#include "queue/backlog.hpp"
#include "queue/footprint.hpp"
#include "queue/fusion_rules.hpp"
#include "runtime/function_ref.hpp"
#include "runtime/lock.hpp"
#include "runtime/threads.hpp"

namespace tessera {

class Node;
using NodePtr = std::shared_ptr<Node>;

struct Input {
  NodePtr node;
  bool transposed = false;
};

// The entries that a matrix takes room for.
inline Index weight_of(const Matrix& A) {
  return A.is_iso() && A.pattern->is_full() ? 0 : A.pattern->positions();
}

// An operation with its inputs.
struct Work {
  Operation operation;
  Arguments<Input> inputs;
  std::optional<int> thread_limit = own_thread_limit();  // of the thread that asked for it

  Producer as_producer() const {
    return {operation, inputs.mask.has_value(), inputs.old.has_value()};
  }

  // About the most entries that it reads from one input, or writes.
  Index weight() const;

  // Whether nothing else refers to the node of an input, unless it is a reference that is
  // `leaving`.
  bool is_last_reader(const Input& input, const NodePtr& leaving) const;
};

using WorkPtr = std::shared_ptr<const Work>;

// What some work gave: a matrix, unless that is on the devices.
struct Outcome {
  Matrix matrix = {};
  device::OffloadedPtr offloaded = {};

  // The bytes of the matrix, less those of the inputs that die. It is 0 if the matrix took over an
  // input's array, since nothing may fail after that.
  int64_t growth = 0;

  // If it is not null, the work has not run, as this pending node has to be built first. The caller
  // does that, so a chain of any length takes no more of the stack than one link.
  NodePtr needed = {};
};

// One value of an object: a matrix, here or on the devices, or the work that will give it. The
// queue is the graph of these nodes. A value never changes while it is shared, so an operation
// captures its inputs by holding their nodes, and a result that nobody holds any more is dropped by
// being freed. Any thread may use a node.
class Node {
 public:
  explicit Node(Matrix value);
  explicit Node(WorkPtr work);  // for pending() alone
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
  ~Node();

  // One that is in the backlog.
  static NodePtr pending(WorkPtr work);

  // A settled node has no work left. A ready one also has its matrix on the host.
  bool is_ready() const { return ready_; }
  bool is_settled() const { return settled_; }
  bool is_pending_product() const { return !settled_ && is_product_; }

  const Type* type() const { return ready_ ? value_.type() : type_; }

  // Runs what it needs. After a failure the node is as it was, and can be asked again.
  const Matrix& value() { return ready_ ? value_ : brought_to_host(); }
  const Matrix& ready_value() const noexcept { return value_; }

  // The same, but what a device gives stays there. That is returned, or else null.
  device::OffloadedPtr settle();
  Index entries();

  // For a node that was made without a value, before it is shared.
  void set_outcome(Outcome outcome) noexcept;

  // Gives a ready node another value. Only one object refers to it.
  void reuse_for(Matrix value) noexcept;

  // The entries that it takes room for, or for a pending node its work's weight.
  Index weight() const;

  // It and the pending operations behind it, counting shared ones each time; 0 once it is settled.
  size_t depth() const { return settled_ ? 0 : depth_; }

  // Null once it is settled.
  WorkPtr work();

  struct Loan {
    WorkPtr work;  // null if it was not lent
    bool is_only_borrower = false;
  };

  // Lends its work to a reader that will run it as part of its own, if `agree` does. That is told
  // whether the work has been lent before. The node stays pending.
  Loan lend(FunctionRef<bool(const Work& work, bool was_lent)> agree);

  // With the kind of the pair, if the reader ran.
  void end_loan(std::optional<size_t> fused_as) noexcept;
  bool was_fused() const { return was_fused_; }

  // Why it runs: for its result, so that an input can be written in place, or to save memory.
  enum class Cause { read, write, memory };

  // Settles it for one of the last two, and returns whether it did. It does not while it is on
  // loan, as the reader may be overwriting its inputs.
  bool run_unasked(Cause cause);

  Footprint footprint;
  Ticket ticket;

 private:
  const Matrix& brought_to_host();
  bool run_with_inputs(Cause cause);
  NodePtr try_to_run(Cause cause);

  Lock lock_;
  std::atomic<bool> ready_;
  std::atomic<bool> settled_;
  Matrix value_;
  device::OffloadedPtr offloaded_;
  const Type* type_ = nullptr;

  WorkPtr work_;
  bool is_product_ = false;
  std::atomic<Index> weight_ = 0;
  size_t depth_ = 0;

  int borrowers_ = 0;
  std::atomic<bool> was_fused_ = false;
  size_t fused_as_ = 0;
};

// Calls attempt() until it has run, and builds what it needs in between.
template <class Attempt>
Outcome with_needed_inputs(const Attempt& attempt) {
  while (true) {
    Outcome outcome = attempt();
    if (!outcome.needed) return outcome;
    outcome.needed->settle();
  }
}

}  // namespace tessera
