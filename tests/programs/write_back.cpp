#include "programs/write_back.hpp"

#include "programs/peer_faults.hpp"

namespace programs {
namespace {

Argument predefined_descriptor(const model::Write& how, bool first, bool second) {
  std::string letters;
  if (how.replace) letters += "R";
  if (how.structural) letters += "S";
  if (how.complement) letters += "C";
  if (first) letters += "T0";
  if (second) letters += "T1";

  if (letters.empty()) return nullptr;
  return Symbol{"GrB_DESC_" + letters};
}

// It is changed to say something else, and then freed, as soon as the call returns.
Argument own_descriptor(Writer& writer, const model::Write& how, bool first, bool second) {
  const Variable descriptor = writer.new_variable();
  writer.call("GrB_Descriptor_new", {Address{descriptor}});
  writer.call_afterwards("GrB_Descriptor_free", {Address{descriptor}});

  const auto set = [&](bool is_on, Constant field, Constant value) {
    if (is_on) {
      writer.call("GrB_Descriptor_set", {descriptor, field, value});
    } else if (writer.chance(0.5)) {
      writer.call_afterwards("GrB_Descriptor_set", {descriptor, field, value});
    }
  };
  set(how.replace, {"GrB_OUTP", GrB_OUTP}, {"GrB_REPLACE", GrB_REPLACE});
  set(how.structural, {"GrB_MASK", GrB_MASK}, {"GrB_STRUCTURE", GrB_STRUCTURE});
  set(how.complement, {"GrB_MASK", GrB_MASK}, {"GrB_COMP", GrB_COMP});
  set(first, {"GrB_INP0", GrB_INP0}, {"GrB_TRAN", GrB_TRAN});
  set(second, {"GrB_INP1", GrB_INP1}, {"GrB_TRAN", GrB_TRAN});
  return descriptor;
}

}  // namespace

WriteBack accumulation(Writer& writer, Type output, Type result) {
  WriteBack write;
  if (writer.chance(0.35)) {
    const auto [handle, op] = binary_op(writer, output, result, Positional::never);
    require(can_cast(op.ztype, output));
    write.accum = handle;
    write.how.accum = op;
  }
  return write;
}

WriteBack write_back(Writer& writer, const Object& C, Type result, Transposes transposes,
                     std::optional<MaskShape> part) {
  WriteBack write = accumulation(writer, C.type(), result);
  model::Write& how = write.how;
  how.structural = writer.chance(0.4);
  how.replace = writer.chance(0.4);

  if (writer.chance(0.5)) {
    const Object M = part                 ? writer.fitting(part->kind, part->shape, {})
                     : writer.chance(0.1) ? C
                                          : writer.fitting(C.kind, C.shape(), {});
    write.mask = M.variable;
    how.mask = *M.value;
    how.structural = how.structural || is_user(M.type());
  }
  how.complement = writer.chance(how.mask ? 0.35 : 0.03);

  const bool first = transposes.first.value_or(writer.chance(0.1));
  const bool second = transposes.second.value_or(writer.chance(0.1));
  write.descriptor = writer.chance(0.1) ? own_descriptor(writer, how, first, second)
                                        : predefined_descriptor(how, first, second);
  return write;
}

Argument descriptor_for(const model::Write& how, Transposes transposes) {
  return predefined_descriptor(how, transposes.first.value_or(false),
                               transposes.second.value_or(false));
}

void call_operation(Writer& writer, const std::string& function, const Object& C,
                    const WriteBack& write, const Arguments& inputs) {
  require(!writer.options.for_peer || !peer_gets_wrong({writer, function, C, write, inputs}));

  Arguments arguments = {C.variable, write.mask, write.accum};
  arguments.insert(arguments.end(), inputs.begin(), inputs.end());
  arguments.push_back(write.descriptor);
  writer.call(function, arguments);
}

void operate(Writer& writer, const std::string& function, Kind kind, const model::Matrix& T,
             const Arguments& inputs, Transposes transposes) {
  const Object C = writer.output(kind, shape_of(T), T.type());
  const WriteBack write = write_back(writer, C, T.type(), transposes);
  call_operation(writer, function, C, write, inputs);

  // Left to chance, most chains would soon run dry.
  model::Matrix result = written(*C.value, write.how, T);
  require((T.nvals() > 0 && result.nvals() > 0) || writer.chance(0.3));
  writer.update(C, std::move(result));
}

model::Matrix seen(const Object& A, bool transposed) {
  return transposed ? transpose(*A.value) : *A.value;
}

std::string ScalarInput::function(Kind kind, const std::string& method) const {
  const bool is_object = std::holds_alternative<Variable>(argument);
  return is_object ? function_name(kind, method + "_Scalar") : function_name(kind, method, type);
}

ScalarInput scalar_input(Writer& writer, Type like) {
  if (writer.chance(0.3)) {
    const Object s = writer.fitting(Kind::scalar, {}, like);
    return {s.variable, s.type(), s.value->at(0, 0)};
  }

  const Value x = writer.value(writer.type_like(like));
  return {x, x.type, x};
}

}  // namespace programs
