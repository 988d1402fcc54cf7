#pragma once

#include "mpi/distributed.hpp"
#include "mpi/transport.hpp"
#include "mpi/values.hpp"

namespace tessera::mpi {

// Brings tuples to the tiles that they belong in: one radix pass, and one all-to-all.
class Dealer {
 public:
  Dealer(Spread spread, GrB_Type type);

  // Every rank must call it, with tuples of that type. It checks their indices.
  void deal(const TupleView& tuples);

  // As GrB_Matrix_build does, from all that came, in the order of the deals and then of the ranks.
  // This uses that up. `inspect` may be null, or is shown each tile with its tuples.
  Tiles build(GrB_Type type, GrB_BinaryOp dup,
              const std::function<void(const Tuples&, const Tile&)>& inspect = nullptr);

 private:
  template <class Item>
  std::vector<Outgoing> sorted_by_tile(const TupleView& tuples) const;

  template <class Item>
  Tuples unpacked(size_t slot) const;

  Spread spread_;
  GrB_Type type_;
  size_t value_size_;
  bool is_narrow_;
  std::vector<Parcel> received_;
};

// Fails unless every index is below the bound.
void check_bounds(const Index* indices, Index count, Index bound, const char* name);

}  // namespace tessera::mpi
