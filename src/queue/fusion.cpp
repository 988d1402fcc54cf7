#include "queue/fusion.hpp"

#include "queue/history.hpp"
#include "queue/sample_chain.hpp"
#include "runtime/counters.hpp"
#include "runtime/explain.hpp"
#include "runtime/settings.hpp"

namespace tessera {
namespace {

// Turns work into a task. A node "dies" with the task if nothing else can ever ask for its value:
// then fusing it cannot double any work, and its values may be overwritten.
class Fuser {
 public:
  explicit Fuser(const NodePtr& replaced) : replaced_(replaced) {}
  Fuser(const Fuser&) = delete;
  Fuser& operator=(const Fuser&) = delete;

  ~Fuser() {
    for (const Loan& loan : loans_) {
      if (!succeeded_) loan.node->take_back();
    }
  }

  Task task_of(const Work& work, bool dies) {
    // What one role needs built must not be fused for another.
    for_each_role(work,
                  [&](const Input& input, std::optional<Argument> Arguments<Argument>::* /*role*/) {
                    const WorkPtr producer = input.node->work();
                    if (producer && !can_fuse(*producer, work, input))
                      must_build_.push_back(input.node.get());
                  });

    Task task{work.operation, {}};
    for_each_role(
        work, [&](const Input& input, std::optional<Argument> Arguments<Argument>::*role) {
          const bool input_dies = dies && is_held_only(input.node, references_to(input.node, work));
          task.arguments.*role = argument_of(input.node, &work.operation, input_dies);
          (task.arguments.*role)->transposed = input.transposed;
        });
    return task;
  }

  // A null reader is a reduce to a scalar.
  Argument argument_of(const NodePtr& node, const Operation* reader, bool dies) {
    if (std::ranges::find(must_build_, node.get()) == must_build_.end()) {
      if (auto task = fuse(*node, reader, dies)) return {{}, std::move(task)};
    }

    const Matrix& value = node->value();
    if (dies) offer(value);
    return {value, nullptr};
  }

  void offer(const Matrix& value) {
    if (!value.is_iso() && is_held_only(value.values)) spare.push_back(value);
  }

  void succeed() {
    succeeded_ = true;
    count(Counter::fused, loans_.size());

    for (const Loan& loan : loans_) {
      explain("queue: the %s ran fused into the %s that reads it", loan.work->operation.name(),
              loan.reader);
    }
  }

  List<Matrix> spare;
  List<const void*> chained;  // the nodes of a FusedMM, by address

 private:
  struct Loan {
    Node* node;
    WorkPtr work;
    const char* reader;
    std::shared_ptr<const Task> task;
  };

  template <class Visitor>
  static void for_each_role(const Work& work, const Visitor& visit) {
    if (work.inputs.A) visit(*work.inputs.A, &Arguments<Argument>::A);
    if (work.inputs.B) visit(*work.inputs.B, &Arguments<Argument>::B);
    if (work.inputs.mask) visit(*work.inputs.mask, &Arguments<Argument>::mask);
    if (work.inputs.old) visit(*work.inputs.old, &Arguments<Argument>::old);
  }

  bool can_fuse(const Work& producer, const Work& reader, const Input& input) const {
    const bool is_first = reader.inputs.A && &input == &*reader.inputs.A;
    if (std::ranges::find(chained, input.node.get()) != chained.end())
      return is_first || !reader.operation.is<Multiply>();

    const auto rule = is_first ? can_fuse_as_input : can_fuse_as_other;
    return rule(producer.as_producer(), reader.operation, input.transposed);
  }

  long references_to(const NodePtr& node, const Work& reader) const {
    long references = node == replaced_;
    reader.inputs.for_each([&](const Input& input) { references += input.node == node; });
    return references;
  }

  std::shared_ptr<const Task> fuse(Node& node, const Operation* reader, bool dies) {
    for (const Loan& loan : loans_) {
      if (loan.node == &node) return loan.task;
    }

    WorkPtr work = node.work();
    if (!work || loans_.size() + 1 >= most_fused) return nullptr;
    if (reader == nullptr && !can_fuse_with_sum(work->as_producer())) return nullptr;

    const size_t kind = pair_kind(work->as_producer(), reader);
    const auto agree = [&](bool was_lent) -> std::optional<size_t> {
      const bool may_pay = dies || (!was_lent && !was_read_after_fusing(kind));
      const When when = forced<When>(Setting::fuse).value_or(may_pay ? When::always : When::never);
      return when == When::always ? std::optional(kind) : std::nullopt;
    };

    loans_.reserve(most_fused);
    if (!node.lend(agree)) return nullptr;

    // Its own reference and this one, or another thread is running it too.
    const bool inputs_die = dies && is_held_only(work, 2);
    Loan& loan = loans_.emplace_back(
        Loan{&node, std::move(work), reader ? reader->name() : Reduce::name, nullptr});
    loan.task = share<Task>(task_of(*loan.work, inputs_die));
    return loan.task;
  }

  const NodePtr& replaced_;
  List<const void*> must_build_;  // the nodes, by address
  List<Loan> loans_;
  bool succeeded_ = false;
};

}  // namespace

Matrix run(const Work& work, Afterwards afterwards, const NodePtr& replaced) {
  Fuser fuser(replaced);
  if (replaced && is_held_only(replaced) && replaced->is_ready()) fuser.offer(replaced->value());

  fuser.chained = sample_chain(work);
  const Task task = fuser.task_of(work, afterwards == Afterwards::released);
  Matrix result = execute(task, fuser.spare);
  fuser.succeed();
  return result;
}

Sum sum_of(const NodePtr& node, const BinaryOp& add) {
  const NodePtr none;
  Fuser fuser(none);
  Sum total = sum_of(fuser.argument_of(node, nullptr, false), add);
  fuser.succeed();
  return total;
}

}  // namespace tessera
