// Where SuiteSparse:GraphBLAS 7.4, seen as a black box, departs from the specification. Programs
// that are to run on it leave these cases out.

#pragma once

#include "programs/write_back.hpp"

namespace programs {

// function(C, mask, accum, inputs..., descriptor)
struct Operation {
  const Writer& writer;
  const std::string& function;
  const Object& C;
  const WriteBack& write;
  const Arguments& inputs;
};

bool peer_gets_wrong(const Operation& operation);
bool peer_sums_wrongly(const Object& A);
bool peer_may_differ(const model::BinaryOp& op);

}  // namespace programs
