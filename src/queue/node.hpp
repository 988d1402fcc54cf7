#pragma once

#include <array>
#include <atomic>
#include <memory>

#include "device/transfer.hpp"
#include "ops/task.hpp"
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
};

using WorkPtr = std::shared_ptr<const Work>;

// What some work gave: a matrix, unless that is on the devices.
struct Outcome {
  Matrix matrix = {};
  device::OffloadedPtr offloaded = {};
};

// One value of an object: a matrix, here or on the devices, or the work that will give it. The
// queue is the graph of these nodes. A value never changes while it is shared, so an operation
// captures its inputs by holding their nodes, and a result that nobody holds any more is dropped by
// being freed. Any thread may use a node.
class Node {
 public:
  explicit Node(Matrix value);
  explicit Node(WorkPtr work);
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
  ~Node();

  // A settled node has no work left. A ready one also has its matrix on the host.
  bool is_ready() const { return ready_; }
  bool is_settled() const { return settled_; }
  bool is_pending_product() const { return !settled_ && is_product_; }

  const Type* type() const { return ready_ ? value_.type() : type_; }

  // Runs what it needs. After a failure the node is as it was, and can be asked again.
  const Matrix& value();

  // The same, but what a device gives stays there. That is returned, or else null.
  device::OffloadedPtr settle();
  Index entries();

  // For a node that was made without a value, before it is shared.
  void set_outcome(Outcome outcome) noexcept;

  // The entries that it takes room for, or for a pending node its work's weight.
  Index weight() const;

  // What a pending node keeps alive, counting shared inputs each time; nothing once it is settled.
  struct Backlog {
    size_t operations = 0;
    size_t bytes = 0;
  };

  Backlog backlog() const { return settled_ ? Backlog{} : backlog_; }

  // Null once it is settled.
  WorkPtr work();

  // Lends its work to a reader that will run it as part of its own, if `agree` gives the kind of
  // that pair. It is told whether the work has been lent before. The node stays pending.
  using Agreement = FunctionRef<std::optional<size_t>(bool was_lent)>;
  bool lend(Agreement agree);

  // For a reader that failed.
  void take_back() noexcept;

  // Remembers a few of the pending nodes that read this one, and runs those that are still wanted,
  // so that they let go of it.
  void add_reader(const NodePtr& reader) noexcept;
  void run_readers();

 private:
  void run_locked();

  Lock lock_;
  std::atomic<bool> ready_;
  std::atomic<bool> settled_;
  Matrix value_;
  device::OffloadedPtr offloaded_;
  const Type* type_ = nullptr;

  WorkPtr work_;
  std::optional<size_t> lent_as_;
  bool is_product_ = false;
  std::atomic<Index> weight_ = 0;
  Backlog backlog_;

  using Readers = std::array<std::weak_ptr<Node>, 4>;
  Lock readers_lock_;
  Readers readers_;
};

}  // namespace tessera
