#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "ops/operation.hpp"

namespace tessera {

class Node;
using NodePtr = std::shared_ptr<Node>;

struct Input {
  NodePtr node;
  bool transposed = false;
};

// One value of an object: a matrix, or the operation that will give it. The queue is the graph of
// these nodes. A value never changes, so an operation captures its inputs by holding their nodes,
// and a result that nobody holds any more is dropped by being freed. Any thread may use a node.
class Node {
 public:
  explicit Node(Matrix value);
  Node(Operation operation, Arguments<Input> inputs);
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
  ~Node();

  bool is_ready() const { return ready_; }

  // Runs what it needs. After a failure the node is as it was, and can be asked again.
  const Matrix& value();

  // The sum of its entries. A pending product stays pending, and is summed without being built.
  Sum reduce(const BinaryOp& add);

  // What a pending node keeps alive, counting shared inputs each time; nothing once it is ready.
  struct Backlog {
    size_t operations = 0;
    size_t bytes = 0;
  };

  Backlog backlog() const { return ready_ ? Backlog{} : backlog_; }

 private:
  struct Pending {
    Operation operation;
    Arguments<Input> inputs;
    bool was_fused = false;
  };

  std::mutex lock_;
  std::atomic<bool> ready_;
  Matrix value_;
  std::optional<Pending> pending_;
  Backlog backlog_;
};

// Runs the inputs that are pending.
Arguments<View> values_of(const Arguments<Input>& inputs);

}  // namespace tessera
