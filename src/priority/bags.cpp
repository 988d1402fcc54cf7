#include "priority/bags.hpp"

#include <algorithm>
#include <bit>

namespace tessera {
namespace {

constexpr size_t bags_in_block = 64;

// Each block is twice the one before, until it is large enough for huge pages.
size_t chunks_in_block(size_t block) {
  return size_t{16} << std::min<size_t>(block, 9);
}

}  // namespace

Bags::Bags() {
  near_.fill(&no_bag_);
  far_.fill(&no_bag_);
}

// Of levels that start together the widest comes first, as it has to be split.
bool Bags::comes_after(const Listed& a, const Listed& b) {
  if (a.level.first != b.level.first) return a.level.first > b.level.first;
  return a.level.low_bits < b.level.low_bits;
}

Bags::Bag* Bags::find_bag(Priority priority) {
  const Priority distance = std::max(priority, present_.first) - std::min(priority, present_.first);
  if ((distance >> shift_) < near_levels / 2)
    return near_[(priority >> shift_) % near_levels] = new_bag(Level::around(priority, shift_));

  const int shift = static_cast<int>(std::bit_width(distance)) - far_bits;
  Bag*& slot = far_[shift * far_levels_of_a_width + (priority >> shift) % far_levels_of_a_width];
  if (!slot->level.contains(priority)) slot = new_bag(Level::around(priority, shift));
  return slot;
}

Bags::Bag* Bags::new_bag(Level level) {
  if (spare_bags_ == nullptr) {
    Buffer<Bag>& block = bag_blocks_.emplace_back(bags_in_block);
    for (size_t k = 0; k < block.size(); ++k)
      block[k].next_spare = std::exchange(spare_bags_, &block[k]);
  }

  Bag* bag = std::exchange(spare_bags_, spare_bags_->next_spare);
  *bag = no_bag_;
  bag->level = level;

  order_.push_back({level, bag});
  std::push_heap(order_.begin(), order_.end(), comes_after);
  return bag;
}

void Bags::extend(Bag& bag) {
  TaskChunk* chunk = spare_chunks_;
  if (chunk != nullptr) {
    spare_chunks_ = chunk->next;
  } else {
    if (fresh_chunks_ == 0)
      fresh_chunks_ = chunk_blocks_.emplace_back(chunks_in_block(chunk_blocks_.size())).size();
    Buffer<TaskChunk>& block = chunk_blocks_.back();
    chunk = &block[block.size() - fresh_chunks_--];
  }

  chunk->next = nullptr;
  chunk->size = TaskChunk::capacity;
  (bag.last_chunk != nullptr ? bag.last_chunk->next : bag.first_chunk) = chunk;
  bag.last_chunk = chunk;
  bag.free = chunk->tasks;
  bag.end = chunk->tasks + TaskChunk::capacity;
}

void Bags::take_first_bag(List<TaskChunk*>& chunks) {
  std::pop_heap(order_.begin(), order_.end(), comes_after);
  Bag* bag = order_.back().bag;
  order_.pop_back();

  bag->last_chunk->size = bag->free - bag->last_chunk->tasks;
  for (TaskChunk* chunk = bag->first_chunk; chunk != nullptr; chunk = chunk->next)
    chunks.push_back(chunk);

  bag->level = no_level;
  bag->next_spare = std::exchange(spare_bags_, bag);
}

bool Bags::take_earliest(List<TaskChunk*>& chunks) {
  const Level level = order_.front().level;
  move_to(level.first);
  chunks.clear();

  // The bags of a level that has been merged are joined here. A wider one and its twins go alone.
  const bool is_wider = level.low_bits > present_.low_bits;
  const auto belongs = [&](const Level& other) {
    if (is_wider) return other.first == level.first && other.low_bits == level.low_bits;
    return present_.contains(other.first);
  };
  while (!empty() && belongs(order_.front().level)) take_first_bag(chunks);
  return !is_wider;
}

}  // namespace tessera
