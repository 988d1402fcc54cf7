#pragma once

// The pending nodes of the whole process, in the order in which they were asked for. Some are run
// before anybody reads them, so that deferring never costs a program its memory:
//
// - What they alone keep alive stays in proportion to what the program holds.
// - Where an allocation can be refused, they run before the program has grown by much, since there
//   may be no room for them afterwards.
// - In a shortage, all run that would free something.
//
// Any thread may run any of them. One that fails stays pending, and reports that when it is read.

#include <cstddef>
#include <cstdint>
#include <memory>

namespace tessera {

class Node;
struct Work;

// A pending node's place in the backlog, whose lock guards it. The serial number never changes.
struct Ticket {
  Node* node = nullptr;  // null unless it is in the backlog
  std::weak_ptr<Node> reference = {};
  const Work* work = nullptr;
  Ticket* older = nullptr;
  Ticket* newer = nullptr;
  uint64_t serial = 0;

  int64_t in_use = 0;  // the bytes that it would have found, had all work run at once
  size_t frees = 0;    // what running it lets go of, as last surveyed
  int grace_used = 0;

  bool is_urgent = false;    // a call has failed for its sake
  bool is_given_up = false;  // it has failed by itself, and is tried again only in a shortage
};

void join_backlog(const std::shared_ptr<Node>& node, const Work& work) noexcept;

// When it has run, or is dropped. The work must still exist.
void leave_backlog(Node& node) noexcept;

// Runs the nodes that are pending on one, where that is worth it, so that they let go of it.
void run_readers_of(const Node& input);

// Must come before a new value is put in its place, which will leave `growth` more bytes in use.
// Only nodes before `serial` are run. If there is no room for one, this fails, so that the call
// frees the value and starts again after relieve_shortage().
void make_way_for(int64_t growth, uint64_t serial = UINT64_MAX);

// For the end of each call.
void bound_backlog() noexcept;

void relieve_shortage() noexcept;

bool has_backlog() noexcept;

// For GrB_finalize. The objects that are left may never be freed, and their memory may vanish.
void disown_backlog() noexcept;

}  // namespace tessera
