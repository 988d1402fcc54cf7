#include "queue/fusion.hpp"

#include "plan/thresholds/queue.hpp"
#include "queue/fusedmm_chain.hpp"
#include "queue/history.hpp"
#include "runtime/budget.hpp"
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
    for (const Loan& loan : loans_)
      loan.node->end_loan(succeeded_ ? std::optional(loan.kind) : std::nullopt);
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
    for_each_role(work,
                  [&](const Input& input, std::optional<Argument> Arguments<Argument>::*role) {
                    const bool input_dies = dies && work.is_last_reader(input, replaced_);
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

    if (!node->is_settled()) {
      if (needed_ == nullptr || node->ticket.serial < (*needed_)->ticket.serial) needed_ = &node;
      return {};
    }

    if (dies) note_dying(*node);
    return {node->value(), nullptr};
  }

  void note_dying(Node& node) {
    const Matrix& value = node.value();
    dying_bytes_ += node.footprint.bytes();
    if (value.is_iso()) return;

    if (auto values = Sole<Values>::claim(value.values))
      spare.push_back({*std::move(values), value.pattern->positions()});
  }

  // The oldest of the inputs that have to be built. Until there is none, the task lacks them.
  NodePtr needed() const { return needed_ != nullptr ? *needed_ : nullptr; }

  int64_t growth_by(const Matrix& result) const {
    const bool overwrote = std::ranges::any_of(
        spare, [&](const SpareValues& own) { return &*own.values == result.values.get(); });
    return overwrote ? 0
                     : static_cast<int64_t>(result.bytes()) - static_cast<int64_t>(dying_bytes_);
  }

  void succeed() {
    succeeded_ = true;
    count(Counter::fused, loans_.size());

    for (const Loan& loan : loans_) {
      explain("queue: the %s ran fused into the %s that reads it", loan.work->operation.name(),
              loan.reader);
    }
  }

  Spares spare;
  List<const void*> chained;  // the nodes of a FusedMM, by address

 private:
  struct Loan {
    Node* node;
    WorkPtr work;
    const char* reader;
    size_t kind;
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

  std::shared_ptr<const Task> fuse(Node& node, const Operation* reader, bool dies) {
    for (const Loan& loan : loans_) {
      if (loan.node == &node) return loan.task;
    }

    if (node.is_settled() || loans_.size() + 1 >= threshold::queue::most_fused ||
        thrift() == Thrift::no_fusion)
      return nullptr;

    size_t kind = 0;
    const auto agree = [&](const Work& work, bool was_lent) {
      if (reader == nullptr && !can_fuse_with_sum(work.as_producer())) return false;

      kind = pair_kind(work.as_producer(), reader);
      const bool may_pay = dies || (!was_lent && !was_read_after_fusing(kind));
      return forced<When>(Setting::fuse).value_or(may_pay ? When::always : When::never) ==
             When::always;
    };

    loans_.reserve(threshold::queue::most_fused);
    auto [work, is_only_borrower] = node.lend(agree);
    if (!work) return nullptr;

    Loan& loan = loans_.emplace_back(
        Loan{&node, std::move(work), reader ? reader->name() : Reduce::name, kind, nullptr});
    loan.task = share_scratch<Task>(task_of(*loan.work, dies && is_only_borrower));
    return loan.task;
  }

  const NodePtr& replaced_;
  ScratchList<const void*> must_build_;  // the nodes, by address
  ScratchList<Loan> loans_;
  const NodePtr* needed_ = nullptr;
  size_t dying_bytes_ = 0;
  bool succeeded_ = false;
};

}  // namespace

Outcome try_to_run(const Work& work, Afterwards afterwards, const NodePtr& replaced) {
  FusedmmChain chain = fusedmm_chain(work);
  if (chain.needed) return {.needed = std::move(chain.needed)};

  Fuser fuser(replaced);
  if (replaced && is_unshared(replaced) && replaced->is_ready()) fuser.note_dying(*replaced);

  fuser.chained = std::move(chain.nodes);
  const Task task = fuser.task_of(work, afterwards == Afterwards::released);
  if (NodePtr needed = fuser.needed()) return {.needed = std::move(needed)};

  Outcome outcome{execute(task, fuser.spare)};
  outcome.growth = fuser.growth_by(outcome.matrix);
  fuser.succeed();
  return outcome;
}

Matrix run(const Work& work, Afterwards afterwards, const NodePtr& replaced) {
  return with_needed_inputs([&] { return try_to_run(work, afterwards, replaced); }).matrix;
}

Sum sum_of(const NodePtr& node, const BinaryOp& add) {
  const NodePtr none;
  std::optional<Sum> total;

  with_needed_inputs([&]() -> Outcome {
    Fuser fuser(none);
    const Argument argument = fuser.argument_of(node, nullptr, false);
    if (NodePtr needed = fuser.needed()) return {.needed = std::move(needed)};

    total.emplace(sum_of(argument, add));
    fuser.succeed();
    return {};
  });
  return *std::move(total);
}

}  // namespace tessera
