#include "queue/backlog.hpp"

#include "plan/backlog_plan.hpp"
#include "queue/node.hpp"
#include "runtime/counters.hpp"
#include "runtime/error.hpp"
#include "runtime/explain.hpp"
#include "runtime/os/process_mutex.hpp"

namespace tessera {
namespace {

// The lock guards the list and its tickets. No node is run or freed under it.
Ticket* oldest = nullptr;
Ticket* newest = nullptr;
uint64_t last_serial = 0;
std::atomic<size_t> pending = 0;

// Nodes that are run to make way do not make way in turn, which could recurse without a bound.
class MakingWay {
 public:
  MakingWay() { is_on = true; }
  MakingWay(const MakingWay&) = delete;
  MakingWay& operator=(const MakingWay&) = delete;
  ~MakingWay() { is_on = false; }

  static inline thread_local bool is_on = false;
};

std::mutex& backlog_lock() {
  return process_mutex<Ticket>();
}

int64_t bytes_in_use() {
  return static_cast<int64_t>(bytes_of(Holder::program) + bytes_of(Holder::pending_work));
}

int64_t own_bytes(const Work& work) {
  return static_cast<int64_t>(sizeof(Node) + sizeof(Work) + work.operation.bytes());
}

void unlink(Ticket& ticket) {
  (ticket.older != nullptr ? ticket.older->newer : oldest) = ticket.newer;
  (ticket.newer != nullptr ? ticket.newer->older : newest) = ticket.older;
  ticket.node = nullptr;
  ticket.reference.reset();
  ticket.newer = nullptr;
  --pending;
}

// Works out what each would free, with the pending inputs that only pending work reads.
void survey() {
  for (Ticket* ticket = oldest; ticket != nullptr; ticket = ticket->newer) {
    ticket->frees = ticket->work->operation.bytes();
    ticket->work->inputs.for_each([&](const Input& input) {
      const Node& node = *input.node;
      if (node.footprint.is_held()) return;
      ticket->frees += node.ticket.node != nullptr ? node.ticket.frees : node.footprint.bytes();
    });
  }
}

// The oldest after `serial` that passes a test. Null if there is none.
template <class Test>
NodePtr next_locked(uint64_t serial, const Test& test) {
  for (Ticket* ticket = oldest; ticket != nullptr; ticket = ticket->newer) {
    if (ticket->serial <= serial || !test(*ticket)) continue;

    // It may be about to leave, as its last reference has gone.
    if (NodePtr node = ticket->reference.lock()) return node;
  }
  return nullptr;
}

// Calls visit(node) for each in turn that passes the test when its turn comes.
template <class Test, class Visitor>
void for_each_pending(const Test& test, const Visitor& visit) {
  for (uint64_t serial = 0;;) {
    std::unique_lock guard(backlog_lock());
    const NodePtr node = next_locked(serial, test);
    guard.unlock();
    if (!node) return;

    serial = node->ticket.serial;
    visit(*node);
  }
}

void run_early(Node& node, const char* reason) {
  if (!node.run_unasked(Node::Cause::memory)) return;

  count(Counter::early_runs);
  explain("queue: that ran before it was read, as %s", reason);
}

void try_to_run_early(Node& node, const char* reason) noexcept {
  try {
    run_early(node, reason);
  } catch (...) {
    const std::lock_guard guard(backlog_lock());
    node.ticket.is_given_up = true;
  }
}

// A node that has been fused may never be read, so it is run only to let go of inputs.
bool is_overdue(const Ticket& ticket, int64_t growth) {
  const int64_t tolerated = tolerated_growth(ticket.in_use);
  if (ticket.is_given_up || bytes_in_use() + growth <= ticket.in_use + tolerated) return false;
  if (!ticket.node->was_fused()) return true;

  const auto kept = static_cast<int64_t>(bytes_of(Holder::pending_work));
  return ticket.node->footprint.is_held() && kept > tolerated;
}

// A call that is being repeated goes on without it, since that has been tried.
void run_before_growth(Node& node) {
  constexpr const char* reason = "the program is growing, and may leave no room for it";
  if (thrift() != Thrift::none) return try_to_run_early(node, reason);

  try {
    run_early(node, reason);
  } catch (const Error& error) {
    const bool is_short = error.code == GrB_OUT_OF_MEMORY;
    const std::lock_guard guard(backlog_lock());
    (is_short ? node.ticket.is_urgent : node.ticket.is_given_up) = true;
    if (is_short) throw;
  }
}

// Of the results that the program holds, and that have been pending for only a few calls.
size_t largest_fresh_result() {
  size_t largest = 0;
  for (Ticket* ticket = oldest; ticket != nullptr; ticket = ticket->newer) {
    if (ticket->grace_used >= calls_of_grace) continue;
    ++ticket->grace_used;
    if (!ticket->node->footprint.is_held()) continue;

    const WriteBack& how = ticket->work->operation.write_back;
    const Index entries = std::min(ticket->node->weight(), how.shape.places());
    largest = std::max<size_t>(largest, Shape{entries, how.type->size + sizeof(uint32_t)}.places());
  }
  return std::min(largest, budget_bytes());
}

// Those that the program holds are run, so that the others are fused into them.
void bound_kept_bytes() {
  size_t fresh = 0;
  {
    const std::lock_guard guard(backlog_lock());
    fresh = largest_fresh_result();
    survey();
  }

  const auto frees_excess = [&](const Ticket& ticket) {
    return ticket.frees > 0 && !ticket.is_given_up && ticket.node->footprint.is_held() &&
           bytes_of(Holder::pending_work) > most_kept(bytes_of(Holder::program) + fresh);
  };
  for_each_pending(frees_excess, [](Node& node) {
    try_to_run_early(node, "it kept alive much that the program has freed");
  });
}

}  // namespace

void join_backlog(const NodePtr& node, const Work& work) noexcept {
  Ticket& ticket = node->ticket;
  charge(Holder::pending_work, own_bytes(work));
  work.inputs.for_each([](const Input& input) { input.node->footprint.add_reader(); });

  const std::lock_guard guard(backlog_lock());
  ticket = {node.get(), node, &work, newest, nullptr, ++last_serial, bytes_in_use()};
  (newest != nullptr ? newest->newer : oldest) = &ticket;
  newest = &ticket;
  ++pending;
}

void leave_backlog(Node& node) noexcept {
  Ticket& ticket = node.ticket;
  const Work& work = *ticket.work;
  charge(Holder::pending_work, -own_bytes(work));

  int64_t growth = static_cast<int64_t>(node.footprint.bytes()) - own_bytes(work);
  work.inputs.for_each([&](const Input& input) {
    growth -= static_cast<int64_t>(input.node->footprint.remove_reader());
  });

  // In blocking mode this would have happened before the later ones were asked for.
  const std::lock_guard guard(backlog_lock());
  for (Ticket* later = ticket.newer; later != nullptr; later = later->newer)
    later->in_use += growth;

  if (ticket.node != nullptr) unlink(ticket);
}

void run_readers_of(const Node& input) {
  if (!input.footprint.has_readers()) return;

  // One that has been fused may never be read, so it runs only if that is no dearer than a copy.
  const auto is_worth_running = [&](const Ticket& ticket) {
    bool reads = false;
    ticket.work->inputs.for_each([&](const Input& own) { reads |= own.node.get() == &input; });
    return reads && (!ticket.node->was_fused() || ticket.work->operation.is_elementwise());
  };
  for_each_pending(is_worth_running, [](Node& reader) { reader.run_unasked(Node::Cause::write); });
}

void make_way_for(int64_t growth, uint64_t serial) {
  if (growth < static_cast<int64_t>(Footprint::least_counted)) return;
  if (bytes_of(Holder::forms) > 0) FormCache::trim();
  if (pending == 0 || MakingWay::is_on || !allocator_may_refuse(growth)) return;

  const auto is_in_the_way = [=](const Ticket& ticket) {
    return ticket.serial < serial && is_overdue(ticket, growth);
  };
  const MakingWay making_way;
  for_each_pending(is_in_the_way, run_before_growth);
}

void bound_backlog() noexcept {
  if (pending > most_pending) {
    for_each_pending(
        [](const Ticket& ticket) { return pending > most_pending && !ticket.is_given_up; },
        [](Node& node) { try_to_run_early(node, "too many others are pending"); });
  }

  const size_t kept = bytes_of(Holder::pending_work);
  if (kept > kept_in_any_case && kept > most_kept(bytes_of(Holder::program))) bound_kept_bytes();
}

void relieve_shortage() noexcept {
  if (pending == 0) return;
  {
    const std::lock_guard guard(backlog_lock());
    survey();
  }

  // Running one may leave its result to be kept alive by the next.
  const auto helps = [](const Ticket& ticket) {
    bool keeps_input = false;
    ticket.work->inputs.for_each([&](const Input& input) {
      keeps_input |= !input.node->footprint.is_held() && input.node->footprint.bytes() > 0;
    });
    return keeps_input || ticket.frees > 0 || ticket.is_urgent;
  };
  for_each_pending(helps, [](Node& node) { try_to_run_early(node, "memory is short"); });
}

bool has_backlog() noexcept {
  return pending > 0;
}

void disown_backlog() noexcept {
  const std::lock_guard guard(backlog_lock());
  while (oldest != nullptr) unlink(*oldest);
}

}  // namespace tessera
