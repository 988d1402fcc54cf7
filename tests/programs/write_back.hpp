// Chooses what all operations share: the mask, the accumulator and the descriptor.

#pragma once

#include "programs/algebra.hpp"

namespace programs {

// What a descriptor says about each input. One that says nothing to this call may be either way.
struct Transposes {
  std::optional<bool> first = {};
  std::optional<bool> second = {};
};

struct WriteBack {
  model::Write how;
  Argument mask = nullptr;
  Argument accum = nullptr;
  Argument descriptor = nullptr;
};

// Of a mask that covers a line or a region of the output.
struct MaskShape {
  Kind kind;
  Shape shape;
};

// For writing a result of that type to C. The mask is shaped like C, unless `part` is given.
WriteBack write_back(Writer& writer, const Object& C, Type result, Transposes transposes,
                     std::optional<MaskShape> part = {});

// The predefined one that says this.
Argument descriptor_for(const model::Write& how, Transposes transposes);

// Only the accumulator, for an output that is one value.
WriteBack accumulation(Writer& writer, Type output, Type result);

// Chooses an output for T, and writes function(C, mask, accum, inputs..., descriptor).
void operate(Writer& writer, const std::string& function, Kind kind, const model::Matrix& T,
             const Arguments& inputs, Transposes transposes = {});

// Writes function(C, mask, accum, inputs..., descriptor).
void call_operation(Writer& writer, const std::string& function, const Object& C,
                    const WriteBack& write, const Arguments& inputs);

// The value of A as a call sees it.
model::Matrix seen(const Object& A, bool transposed);

// A C value or a GrB_Scalar, which may be empty.
struct ScalarInput {
  Argument argument;
  Type type;
  std::optional<Value> value;

  std::string function(Kind kind, const std::string& method) const;
};

ScalarInput scalar_input(Writer& writer, Type like);

}  // namespace programs
