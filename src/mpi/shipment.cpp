#include "mpi/shipment.hpp"

#include "mpi/agreement.hpp"
#include "mpi/values.hpp"

namespace tessera::mpi {
namespace {

// A layout that is quick to work on may be mostly gaps, and those are not worth sending.
constexpr double most_wasted = 2;

int32_t field_of(GrB_Matrix A, int field) {
  int32_t value = 0;
  check(GrB_Matrix_get_INT32(A, &value, field));
  return value;
}

Index blob_size(GrB_Matrix A) {
  Index size = 0;
  check(GrB_Matrix_serializeSize(&size, A));
  return size;
}

Tile compacted(const Tile& tile) {
  const Shape shape = shape_of(tile.get());
  const int32_t layout = field_of(tile.get(), GxB_SPARSITY_STATUS);
  if (layout != GxB_BITMAP && (layout != GxB_SPARSE || shape.ncols == 1)) return tile;

  bool is_iso = false;
  check(GxB_Matrix_iso(&is_iso, tile.get()));
  const size_t indices = sizeof(uint32_t) * (shape.ncols == 1 ? 1 : 2);
  const size_t each = indices + (is_iso ? 0 : size_of(type_of(tile.get())));
  if (blob_size(tile.get()) <= most_wasted * each * entries_of(tile.get())) return tile;

  Tile copy = copy_of(tile.get());
  check(GrB_Matrix_set_INT32(copy.get(), shape.ncols == 1 ? GxB_SPARSE : GxB_HYPERSPARSE,
                             GxB_SPARSITY_CONTROL));
  return copy;
}

Parcel packed(const Tile& tile) {
  const Tile compact = compacted(tile);
  Index size = blob_size(compact.get());
  Parcel parcel = std::make_shared<Bytes>(size);
  check(GrB_Matrix_serialize(parcel->data(), &size, compact.get()));
  return parcel;
}

// The blob is freed as soon as it has been read.
Tile unpacked(Parcel& parcel, GrB_Type type) {
  GrB_Matrix A = nullptr;
  check(GrB_Matrix_deserialize(&A, type, parcel->data(), parcel->size()));
  parcel.reset();

  Tile tile = adopt(A);
  if (field_of(A, GxB_SPARSITY_CONTROL) != GxB_AUTO_SPARSITY)
    check(GrB_Matrix_set_INT32(A, GxB_AUTO_SPARSITY, GxB_SPARSITY_CONTROL));
  return tile;
}

}  // namespace

void Shipment::send(const Tile& tile, const std::vector<int>& ranks) {
  Parcel parcel;
  for (const int rank : ranks) {
    if (rank == world().rank) {
      kept_.push_back(tile);
      continue;
    }

    if (!parcel) parcel = packed(tile);
    outgoing_.push_back({rank, parcel});
  }
}

Tiles Shipment::deliver(bool is_local) && {
  if (is_local) return std::move(kept_);

  std::vector<int> others = sources_;
  std::erase(others, world().rank);
  std::vector<Parcel> parcels = exchange(outgoing_, others);
  outgoing_.clear();

  Tiles tiles;
  auto kept = kept_.begin();
  auto parcel = parcels.begin();
  for (const int rank : sources_)
    tiles.push_back(rank == world().rank ? std::move(*kept++) : unpacked(*parcel++, type_));
  return tiles;
}

// The groups of one transfer are all of a size, so either all skip it or none does.
Tiles broadcast(const Group& group, GrB_Type type, const std::vector<Offer>& offers) {
  Tiles tiles;
  for (const Offer& offer : offers) tiles.push_back(offer.tile);
  if (group.ranks == 1) return tiles;

  std::vector<Outgoing> parcels;
  parcels.reserve(offers.size());
  for (const auto& [root, tile] : offers)
    parcels.push_back({root, root == group.rank ? packed(tile) : nullptr});
  broadcast(group, parcels);

  for (size_t k = 0; k < offers.size(); ++k) {
    if (offers[k].root != group.rank) tiles[k] = unpacked(parcels[k].parcel, type);
    parcels[k].parcel.reset();
  }
  return tiles;
}

}  // namespace tessera::mpi
