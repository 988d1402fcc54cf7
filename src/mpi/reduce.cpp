#include "mpi/reduce.hpp"

#include <cstring>

#include "mpi/agreement.hpp"
#include "mpi/shipment.hpp"
#include "mpi/stationary.hpp"
#include "mpi/sum.hpp"

namespace tessera::mpi {
namespace {

GrB_BinaryOp add_of(GrB_Monoid monoid) {
  return operator_of(monoid);
}

GrB_BinaryOp add_of(GrB_BinaryOp op) {
  return op;
}

template <class Op>
GrB_Info sum_entries(GrB_Scalar s, GrB_BinaryOp accum, Op op, GrB_Matrix A) {
  if constexpr (std::is_same_v<Op, GrB_Monoid>) {
    return GrB_Matrix_reduce_Monoid_Scalar(s, accum, op, A, nullptr);
  } else {
    return GrB_Matrix_reduce_BinaryOp_Scalar(s, accum, op, A, nullptr);
  }
}

template <class Op>
GrB_Info sum_rows(const Target& target, Op op, GrB_Matrix A) {
  const auto [w, m, accum, how] = target;
  if constexpr (std::is_same_v<Op, GrB_Monoid>) {
    return GrB_Matrix_reduce_Monoid(as_vector(w), as_vector(m), accum, op, A, how.descriptor());
  } else {
    return GrB_Matrix_reduce_BinaryOp(as_vector(w), as_vector(m), accum, op, A, how.descriptor());
  }
}

// A matrix with the same sum as all of A, and the same on every rank, as one rank adds it up.
template <class Op>
Tile summary_of(Distributed& A, Op op) {
  if (is_alone()) return A.tiles()[0];

  GrB_BinaryOp add = add_of(op);
  GrB_Type type = Operator(add).type;
  const Tile own = new_tile(type, {1, 1});
  for (const Tile& tile : A.tiles()) check(sum_entries(as_scalar(own.get()), add, op, tile.get()));

  constexpr int root = 0;
  Shipment shipment(type);
  shipment.send(own, {root});
  for (int rank = 0; rank < world().ranks && world().rank == root; ++rank) shipment.expect(rank);

  Sum sum(add, type, {1, 1});
  for (Tile& term : std::move(shipment).deliver()) sum.add(std::move(term));
  return broadcast(everyone(), type, {{root, sum.total()}})[0];
}

}  // namespace

template <class Op>
void reduce_to_vector(Output& output, Op op, Distributed& A) {
  if (is_alone()) return check(sum_rows(output.whole(), op, A[0]));

  GrB_BinaryOp add = add_of(op);
  GrB_Type type =
      output.check(Operator(add).type, {shape_of(A, output.how().transpose_first).nrows, 1});
  reduce_rows(output, A, add, type, [op](const Target& target, GrB_Matrix tile, GrB_Matrix /*B*/) {
    return sum_rows(target, op, tile);
  });
}

template <class Op>
void reduce_to_scalar(GrB_Scalar s, GrB_BinaryOp accum, Op op, Distributed& A) {
  require(s, "the output");
  const Tile summary = summary_of(A, op);
  if (is_alone()) return check(sum_entries(s, accum, op, summary.get()));

  // The caller's scalar changes only once every rank has the result.
  const Tile result = copy_of(reinterpret_cast<GrB_Matrix>(s));
  check(sum_entries(as_scalar(result.get()), accum, op, summary.get()));
  agree();
  assign_all({reinterpret_cast<GrB_Matrix>(s)}, result.get());
}

void reduce_to_value(void* c, GrB_Type type, GrB_BinaryOp accum, GrB_Monoid monoid,
                     Distributed& A) {
  require(c, "the place for the result");
  type = value_type(type, Operator(add_of(monoid)).type);

  const Bytes result(size_of(type));
  if (accum != nullptr) std::memcpy(result.data(), c, result.size());
  reduce_into(result.data(), type, accum, monoid, summary_of(A, monoid).get());

  conclude();
  std::memcpy(c, result.data(), result.size());
}

template void reduce_to_vector(Output&, GrB_Monoid, Distributed&);
template void reduce_to_vector(Output&, GrB_BinaryOp, Distributed&);
template void reduce_to_scalar(GrB_Scalar, GrB_BinaryOp, GrB_Monoid, Distributed&);
template void reduce_to_scalar(GrB_Scalar, GrB_BinaryOp, GrB_BinaryOp, Distributed&);

}  // namespace tessera::mpi
