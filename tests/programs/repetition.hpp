// A product that is made again and again, as in an iteration, so that the planner builds derived
// forms of its operands; and writes to those operands in between, which must end the forms.

#pragma once

#include "programs/write_back.hpp"

namespace programs {

struct Product {
  std::string function;  // GrB_mxm, GrB_mxv or GrB_vxm
  Object left;
  Object right;
  Transposes transposes;
  Chosen<model::Semiring> semiring;
  Object C;
  WriteBack write;

  // Times the most entries of an operand, it bounds the model's time.
  Index terms_per_entry = 4;
};

// Writes the call once.
void multiply(Writer& writer, const Product& product);

// Writes one to three rounds. The first has `repeats` calls whose results are read and dropped, and
// so may the others. Each ends with a call into C, which is left unread in the last round.
void multiply_repeatedly(Writer& writer, const Product& product, Index repeats);

}  // namespace programs
