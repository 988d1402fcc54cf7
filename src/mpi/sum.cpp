#include "mpi/sum.hpp"

namespace tessera::mpi {

void Sum::add(Tile term) {
  const Index entries = entries_of(term.get());
  if (entries == 0) return;

  // The last merge is left for total(), which has the mask.
  while (terms_.size() >= 2 && 2 * terms_.back().entries >= terms_.end()[-2].entries) {
    Tile merged = merge_last_two({});
    const auto merged_entries = entries_of(merged.get());
    terms_.push_back({std::move(merged), merged_entries});
  }
  terms_.push_back({std::move(term), entries});
}

Tiles Sum::terms() const {
  Tiles tiles;
  for (const Term& term : terms_) tiles.push_back(term.tile);
  return tiles;
}

Tile Sum::merge_last_two(const Mask& mask) {
  Tile merged = new_tile(type_, shape_);
  check(GrB_Matrix_eWiseAdd_BinaryOp(merged.get(), mask.tile.get(), nullptr, add_,
                                     terms_.end()[-2].tile.get(), terms_.back().tile.get(),
                                     mask.how.descriptor()));
  terms_.resize(terms_.size() - 2);
  return merged;
}

Tile Sum::total(const Mask& mask) {
  while (terms_.size() > 2) terms_.push_back({merge_last_two({}), 0});
  if (terms_.size() == 2) return merge_last_two(mask);
  if (terms_.empty()) return new_tile(type_, shape_);

  Tile only = std::move(terms_[0].tile);
  terms_.clear();
  if (!mask.tile && !mask.how.complement) return only;

  Tile allowed = new_tile(type_, shape_);
  assign_all({allowed.get(), mask.tile.get(), nullptr, mask.how}, only.get());
  return allowed;
}

}  // namespace tessera::mpi
