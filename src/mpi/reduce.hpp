#pragma once

#include "mpi/output.hpp"

namespace tessera::mpi {

// `Op` is GrB_Monoid or GrB_BinaryOp.

template <class Op>
void reduce_to_vector(Output& output, Op op, Distributed& A);

template <class Op>
void reduce_to_scalar(GrB_Scalar s, GrB_BinaryOp accum, Op op, Distributed& A);

// A null type stands for that of the monoid, which is user-defined.
void reduce_to_value(void* c, GrB_Type type, GrB_BinaryOp accum, GrB_Monoid monoid, Distributed& A);

}  // namespace tessera::mpi
