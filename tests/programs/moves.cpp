// Calls that move the arrays out of an object, and then into it or into another. Whatever shares
// those arrays, or has yet to read them, must not notice.

#include "programs/packing.hpp"
#include "programs/steps.hpp"

namespace programs::steps {
namespace {

Object source(Writer& writer) {
  require(!writer.options.for_peer);
  Object A = writer.chance(0.5) ? writer.bystander() : writer.any(writer.likely_kind());
  require(A.kind != Kind::scalar);
  return A;
}

// Of the same type and shape.
Object destination(Writer& writer, const Object& A) {
  if (writer.chance(0.5)) return A;
  Object C = writer.output(A.kind, A.shape(), A.type());
  require(C.type() == A.type());
  return C;
}

// An unloaded object has dimensions of 0.
void note_move(Writer& writer, const Object& A, const Object& C) {
  writer.update(A, {A.type(), 0, A.kind == Kind::vector ? Index{1} : 0});
  if (!C.is(A) && writer.chance(0.7)) writer.free(A);
  writer.update(C, *A.value);
}

// Reads a vector that borrows the array, and frees it.
void read_borrowed(Writer& writer, const Object& v, Variable array, Variable bytes) {
  const Variable borrower = writer.new_variable();
  const Index n = v.shape().nrows;
  writer.call("GrB_Vector_new", {Address{borrower}, writer.handle_of(v.type()), Index{0}});
  writer.call("GxB_Vector_load", {borrower, Address{array}, writer.handle_of(v.type()), n, bytes,
                                  Constant{"GxB_IS_READONLY", GxB_IS_READONLY}, nullptr});

  const Object w = writer.create_empty(Kind::vector, v.type(), v.shape());
  writer.call("GrB_Vector_assign",
              {w.variable, nullptr, nullptr, borrower, Symbol{"GrB_ALL"}, n, nullptr});
  writer.update(w, *v.value);
  writer.call("GrB_Vector_free", {Address{borrower}});
}

}  // namespace

void unpack_and_pack(Writer& writer) {
  const Object A = source(writer);
  const Object C = destination(writer, A);
  const Form form = any_form(writer, A.kind, *A.value);
  const int arrays =
      1 + (form.layout != GxB_FULL) + form.has_offsets() + (form.layout == GxB_HYPERSPARSE);

  Arguments out = {A.variable};
  Arguments in = {C.variable};
  const auto add_output = [&] {
    const Variable x = writer.new_variable();
    out.emplace_back(Address{x});
    in.emplace_back(x);
  };

  // Without a place for `iso` or `jumbled`, the arrays must be neither.
  const auto add_flag = [&] {
    if (writer.chance(0.6)) return add_output();
    out.emplace_back(nullptr);
    in.emplace_back(Index{0});
  };

  for (int k = 0; k < arrays; ++k) {
    out.emplace_back(Address{writer.new_variable()});
    in.push_back(out.back());
  }
  for (int k = 0; k < arrays; ++k) add_output();
  add_flag();
  if (form.has_count()) add_output();
  if (form.is_compressed()) add_flag();
  out.emplace_back(nullptr);
  in.emplace_back(nullptr);

  writer.call(form.function("unpack"), out);
  writer.update(A, {A.type(), A.shape().nrows, A.shape().ncols});
  writer.call(form.function("pack"), in);
  writer.update(C, *A.value);
}

void move_by_container(Writer& writer) {
  const Object A = source(writer);
  const Object C = destination(writer, A);
  const std::string kind = A.kind == Kind::matrix ? "Matrix" : "Vector";

  const Variable container = writer.new_variable();
  writer.call("GxB_Container_new", {Address{container}});
  writer.call("GxB_unload_" + kind + "_into_Container", {A.variable, container, nullptr});
  writer.call("GxB_load_" + kind + "_from_Container", {C.variable, container, nullptr});
  writer.call("GxB_Container_free", {Address{container}});
  note_move(writer, A, C);
}

void unload_and_load(Writer& writer) {
  const Object v = source(writer);
  require(v.kind == Kind::vector && v.is_full());
  const Object w = destination(writer, v);

  const Variable array = writer.new_variable();
  const Variable type = writer.new_variable();
  const Variable n = writer.new_variable();
  const Variable bytes = writer.new_variable();
  const Variable handling = writer.new_variable();
  writer.call("GxB_Vector_unload", {v.variable, Address{array}, Address{type}, Address{n},
                                    Address{bytes}, Address{handling}, nullptr});
  if (writer.chance(0.5)) read_borrowed(writer, v, array, bytes);

  writer.call("GxB_Vector_load", {w.variable, Address{array}, type, n, bytes, handling, nullptr});
  note_move(writer, v, w);
}

}  // namespace programs::steps
