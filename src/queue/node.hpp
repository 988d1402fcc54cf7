#pragma once

#include <array>
#include <atomic>
#include <memory>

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

// One value of an object: a matrix, or the work that will give it. The queue is the graph of these
// nodes. A value never changes while it is shared, so an operation captures its inputs by holding
// their nodes, and a result that nobody holds any more is dropped by being freed. Any thread may
// use a node.
class Node {
 public:
  explicit Node(Matrix value);
  explicit Node(WorkPtr work);
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
  ~Node();

  bool is_ready() const { return ready_; }
  bool is_pending_product() const { return !ready_ && is_product_; }

  // Runs what it needs. After a failure the node is as it was, and can be asked again.
  const Matrix& value();

  // For a node that was made without a value, before it is shared.
  void set_value(Matrix value) noexcept { value_ = std::move(value); }

  // The entries that it takes room for, or for a pending node its work's weight.
  Index weight() const;

  // What a pending node keeps alive, counting shared inputs each time; nothing once it is ready.
  struct Backlog {
    size_t operations = 0;
    size_t bytes = 0;
  };

  Backlog backlog() const { return ready_ ? Backlog{} : backlog_; }

  // Null once it is ready.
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
  Matrix value_;

  WorkPtr work_;
  std::optional<size_t> lent_as_;
  bool is_product_ = false;
  Index weight_ = 0;
  Backlog backlog_;

  using Readers = std::array<std::weak_ptr<Node>, 4>;
  Lock readers_lock_;
  Readers readers_;
};

}  // namespace tessera
