#pragma once

// One thread's pending tasks: a bag of chunks for each level of priority, and a map of the bags.

#include <array>

#include "runtime/index.hpp"
#include "runtime/memory.hpp"

namespace tessera {

// The lower, the sooner.
using Priority = uint64_t;

// A vertex to visit. The stamp tells whether a later task has taken its place.
struct VertexTask {
  uint32_t vertex;
  uint32_t stamp;
};

struct TaskChunk {
  static constexpr size_t capacity = 64;

  TaskChunk* next;
  size_t size;
  VertexTask tasks[capacity];
};

// The priorities that differ only in some of their lowest bits.
struct Level {
  Priority first = 0;
  Priority low_bits = 0;

  static Level around(Priority priority, int shift) {
    const Priority low_bits = (Priority{1} << shift) - 1;
    return {priority & ~low_bits, low_bits};
  }

  Priority last() const { return first | low_bits; }
  bool contains(Priority priority) const { return (priority & ~low_bits) == first; }
};

// Levels near the present one have 2^shift priorities each. Those further off are the wider the
// further they are, which bounds the number of bags whatever the priorities.
class Bags {
 public:
  Bags();

  // Applies to the tasks pushed from now on, and to the levels that are taken.
  void set_shift(int shift) { shift_ = shift; }
  int shift() const { return shift_; }

  // The level that the thread is working on.
  const Level& present() const { return present_; }
  void move_to(Priority priority) { present_ = Level::around(priority, shift_); }

  bool empty() const { return order_.empty(); }
  Priority earliest() const { return order_.front().level.first; }

  void push(VertexTask task, Priority priority) {
    Bag* bag = near_[(priority >> shift_) % near_.size()];
    if (!bag->level.contains(priority)) [[unlikely]]
      bag = find_bag(priority);
    if (bag->free == bag->end) [[unlikely]]
      extend(*bag);
    *bag->free++ = task;
  }

  // Moves to the earliest level and lists its chunks, oldest first. It returns false if they are
  // those of a wider level instead, whose tasks have to be pushed again.
  bool take_earliest(List<TaskChunk*>& chunks);

  // The chunk may be another thread's, whose bags must then live as long as these.
  void recycle(TaskChunk* chunk) { chunk->next = std::exchange(spare_chunks_, chunk); }

 private:
  struct Bag {
    Level level;
    VertexTask* free;  // in the last chunk
    VertexTask* end;
    TaskChunk* first_chunk;
    TaskChunk* last_chunk;
    Bag* next_spare;
  };

  struct Listed {
    Level level;
    Bag* bag;
  };

  static constexpr Level no_level = {1, 1};
  static constexpr size_t near_levels = 1024;

  // A far level is about a 2^far_bits-th as wide as it is far.
  static constexpr int far_bits = 4;
  static constexpr size_t far_levels_of_a_width = 2 << far_bits;

  static bool comes_after(const Listed& a, const Listed& b);

  Bag* find_bag(Priority priority);
  Bag* new_bag(Level level);
  void extend(Bag& bag);
  void take_first_bag(List<TaskChunk*>& chunks);

  int shift_ = 0;
  Level present_;

  // A slot may point to any bag, so its level is checked. If a level loses its slot it gets a
  // second bag, and both are taken together.
  std::array<Bag*, near_levels> near_;
  std::array<Bag*, 64 * far_levels_of_a_width> far_;
  Bag no_bag_ = {no_level, nullptr, nullptr, nullptr, nullptr, nullptr};

  List<Listed> order_;  // a heap of the bags that have tasks

  Bag* spare_bags_ = nullptr;
  TaskChunk* spare_chunks_ = nullptr;
  List<Buffer<Bag>> bag_blocks_;
  List<Buffer<TaskChunk>> chunk_blocks_;
  size_t fresh_chunks_ = 0;  // at the end of the last block
};

}  // namespace tessera
