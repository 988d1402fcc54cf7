#include "mpi/entries.hpp"

#include <utility>

#include "mpi/agreement.hpp"
#include "mpi/assign.hpp"
#include "mpi/dealer.hpp"
#include "mpi/operators.hpp"
#include "mpi/shipment.hpp"

namespace tessera::mpi {
namespace {

void check_root(int root) {
  note_argument(root);
  if (root < 0 || root >= world().ranks)
    fail(GrB_INVALID_VALUE, "the root is %d, but there are %d ranks", root, world().ranks);
}

// The entries that two lists name, in a matrix of the whole dimensions.
Tile own_entries_among(Distributed& A, const Selection& rows, const Selection& columns,
                       size_t slot) {
  const Frame frame = A.spread().frame_of_slot(slot);
  const LocalList own_rows = rows.within(frame.rows);
  const LocalList own_columns = columns.within(frame.columns);

  const Tile part = new_tile(A.type(), {own_rows.size(), own_columns.size()});
  check(GrB_Matrix_extract(part.get(), nullptr, nullptr, A[slot], own_rows.indices(),
                           own_rows.count(), own_columns.indices(), own_columns.count(), nullptr));

  const Tuples tuples(part.get());
  for (Index k = 0; k < tuples.count; ++k) {
    tuples.rows[k] = frame.rows.global(own_rows[tuples.rows[k]]);
    tuples.columns[k] = frame.columns.global(own_columns[tuples.columns[k]]);
  }

  Tile whole = new_tile(A.type(), A.shape());
  check(build_into(whole.get(), tuples.view()));
  return whole;
}

// Of matrices that have no place in common.
Tile union_of(Tiles parts, GrB_Type type, Shape shape) {
  const Tuples all(type, entries_of(parts));
  const size_t size = size_of(type);

  Index done = 0;
  for (Tile& part : parts) {
    extract_into(all.rows.data() + done, all.columns.data() + done, all.values.data() + done * size,
                 type, part.get());
    done += entries_of(std::exchange(part, nullptr).get());
  }

  Tile whole = new_tile(type, shape);
  check(build_into(whole.get(), all.view()));
  return whole;
}

}  // namespace

void build(Distributed& C, const TupleView& tuples, GrB_BinaryOp dup) {
  if (tuples.count > 0) require(tuples.values, "the array of values");
  if (!C.spread().is_vector() && tuples.count > 0) require(tuples.columns, "the column indices");
  if (is_alone()) return check(build_into(writable(C.tiles()[0]), tuples, dup));

  if (dup != nullptr && dup != GxB_IGNORE_DUP) Operator{dup};
  if (const Index entries = agree({entries_of(C.tiles())})[0]; entries > 0)
    fail(GrB_OUTPUT_NOT_EMPTY, "the output already has %" PRIu64 " entries", entries);

  Dealer dealer(C.spread(), tuples.type);
  dealer.deal(tuples);
  Tiles tiles = dealer.build(C.type(), dup);

  conclude();
  C.replace(std::move(tiles));
}

void extract_own_tuples(Index* rows, Index* columns, void* values, GrB_Type type, Index* n,
                        Distributed& A) {
  require(n, "the place for the count");
  const Index total = entries_of(A.tiles());
  if (*n < total && (rows != nullptr || columns != nullptr || values != nullptr)) {
    fail(GrB_INSUFFICIENT_SPACE,
         "the arrays have room for %" PRIu64 " entries, but this rank has %" PRIu64, *n, total);
  }

  for (size_t slot = 0; slot < A.spread().slots(); ++slot) {
    extract_into(rows, columns, values, type, A[slot]);
    const Index count = entries_of(A[slot]);

    const auto make_global = [count](Index*& indices, const Window& window) {
      if (indices == nullptr) return;
      for (Index k = 0; k < count; ++k, ++indices) *indices = window.global(*indices);
    };
    const Frame frame = A.spread().frame_of_slot(slot);
    make_global(rows, frame.rows);
    make_global(columns, frame.columns);
    if (values != nullptr) values = static_cast<std::byte*>(values) + count * size_of(type);
  }
  *n = total;
}

Tile element_of(Distributed& A, Index row, Index column) {
  check_place(A, row, column);
  const Axis rows = axis_of(A.shape().nrows);
  const Axis::Place i = rows.place_of(row);
  const Axis::Place j = axis_of(A.shape().ncols).place_of(column);

  const bool is_vector = A.spread().is_vector();
  const auto piece = static_cast<int>(i.local / Window::piece_length(rows, grid().pieces()));
  Offer offer{is_vector ? grid().owner_of_piece(i.segment, piece)
                        : grid().owner_of_tile({i.segment, j.segment}),
              nullptr};

  if (offer.root == world().rank) {
    const size_t slot = is_vector ? 0 : grid().slot_of({i.segment, j.segment});
    const Frame frame = A.spread().frame_of_slot(slot);
    offer.tile = new_tile(A.type(), {1, 1});
    check(GrB_Matrix_extractElement_Scalar(as_scalar(offer.tile.get()), A[slot],
                                           *frame.rows.local(row), *frame.columns.local(column)));
  }
  return broadcast(everyone(), A.type(), {offer})[0];
}

Tile gather(Distributed& A, GivenList given_rows, GivenList given_columns, int root) {
  check_root(root);
  const Selection rows(given_rows, A.shape().nrows, "the row indices");
  const Selection columns(given_columns, A.shape().ncols, "the column indices");

  Tile whole = A.tiles()[0];
  if (!is_alone()) {
    Shipment shipment(A.type());
    for (size_t slot = 0; slot < A.spread().slots(); ++slot) {
      shipment.send(own_entries_among(A, rows, columns, slot), {root});
      for (int rank = 0; rank < world().ranks && world().rank == root; ++rank)
        shipment.expect(rank);
    }

    Tiles parts = std::move(shipment).deliver();
    if (world().rank != root) return nullptr;
    whole = union_of(std::move(parts), A.type(), A.shape());
  }

  Tile part = new_tile(A.type(), {rows.size(), columns.size()});
  if (A.spread().is_vector())
    check(GrB_Matrix_set_INT32(part.get(), GrB_COLMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  check(GrB_Matrix_extract(part.get(), nullptr, nullptr, whole.get(), given_rows.indices,
                           given_rows.count, given_columns.indices, given_columns.count, nullptr));
  return part;
}

Distributed scatter(Kind kind, GrB_Type type, GrB_Matrix whole, int root) {
  check_root(root);
  const bool is_root = world().rank == root;
  Shape shape;
  if (is_root) {
    require(whole, "the root's object");
    check_cast(type_of(whole), type, "the root's object", "the type given");
    shape = shape_of(whole);
  }

  const Totals told = agree({shape.nrows, shape.ncols});
  const Spread spread{kind, {told[0], told[1]}};
  if (is_alone()) {
    Distributed A(type, spread);
    assign_all({A[0]}, whole);
    return A;
  }

  Dealer dealer(spread, type);
  dealer.deal((is_root ? Tuples(whole, type) : Tuples(type, 0)).view());
  return {type, spread, dealer.build(type, nullptr)};
}

}  // namespace tessera::mpi
