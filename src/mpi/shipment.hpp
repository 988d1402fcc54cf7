#pragma once

// Moving tiles, as blobs. One that stays on its rank is shared instead, with its derived forms.

#include "mpi/tile.hpp"
#include "mpi/transport.hpp"

namespace tessera::mpi {

class Shipment {
 public:
  explicit Shipment(GrB_Type type) : type_(type) {}

  void send(const Tile& tile, const std::vector<int>& ranks);
  void expect(int rank) { sources_.push_back(rank); }

  // Gives the tiles in the order in which they were expected, which for each rank is the order in
  // which it sent them. All ranks may skip the transfer, if they know that no tile leaves any.
  Tiles deliver(bool is_local = false) &&;

 private:
  GrB_Type type_;
  std::vector<Outgoing> outgoing_;
  Tiles kept_;
  std::vector<int> sources_;
};

struct Offer {
  int root;   // in the group
  Tile tile;  // on that rank
};

Tiles broadcast(const Group& group, GrB_Type type, const std::vector<Offer>& offers);

}  // namespace tessera::mpi
