#include "programs/filling.hpp"

#include <algorithm>

#include "programs/packing.hpp"

namespace programs {
namespace {

constexpr size_t most_set_singly = 300;

void shuffle(Writer& writer, model::Entries& entries) {
  for (size_t k = entries.size(); k > 1; --k)
    std::swap(entries[k - 1], entries[writer.random.below(k)]);
}

void call_fill(Writer& writer, const Object& C, const Argument& mask, const Value& x,
               const Argument& descriptor) {
  Arguments arguments = {C.variable, mask, nullptr, x, Symbol{"GrB_ALL"}, C.shape().nrows};
  if (C.kind == Kind::matrix)
    arguments.insert(arguments.end(), {Symbol{"GrB_ALL"}, C.shape().ncols});
  arguments.push_back(descriptor);
  writer.call(function_name(C.kind, "assign", x.type), arguments);
}

void set_singly(Writer& writer, const Object& C, const model::Entries& entries) {
  for (const auto& [i, j, x] : entries) {
    Arguments arguments = {C.variable, x, i};
    if (C.kind == Kind::matrix) arguments.emplace_back(j);
    writer.call(function_name(C.kind, "setElement", x.type), arguments);
  }
}

// Gives C that pattern, with values that differ.
void build_pattern(Writer& writer, const Object& C, model::Entries entries) {
  for (size_t k = 0; k < entries.size(); ++k)
    entries[k].value = whole(C.type(), static_cast<int64_t>(k % 3));
  call_build(writer, C, C.type(), entries, nullptr);
}

void assign_under_itself(Writer& writer, const Object& C, const model::Entries& entries) {
  build_pattern(writer, C, entries);
  call_masked_fill(writer, C, C.variable, entries[0].value);
}

void assign_under_other(Writer& writer, const Object& C, const model::Entries& entries) {
  Object M = C;
  M.variable = writer.new_variable();
  writer.call(function_name(C.kind, "dup"), {Address{M.variable}, C.variable});
  build_pattern(writer, M, entries);
  call_masked_fill(writer, C, M.variable, entries[0].value);
  writer.call(function_name(C.kind, "free"), {Address{M.variable}});
}

void apply_constant(Writer& writer, const Object& C, const model::Entries& entries) {
  const Value& x = entries[0].value;
  if (is_user(x.type)) return assign_under_itself(writer, C, entries);

  const bool is_one = identical(x, whole(x.type, 1));
  const std::string name = (is_one ? "GrB_ONEB_" : "GrB_SECOND_") + name_of(x.type);
  const Symbol op = {is_complex(x.type) ? as_extension(name) : name};
  build_pattern(writer, C, entries);
  writer.call(function_name(C.kind, "apply_BinaryOp2nd", x.type),
              {C.variable, nullptr, nullptr, op, C.variable, x, nullptr});
}

void build_and_ask_for_iso(Writer& writer, const Object& C, const model::Entries& entries) {
  const Symbol any_order = {"GxB_IGNORE_DUP"};
  call_build(writer, C, C.type(), entries, any_order);
  if (writer.options.for_peer) return;
  writer.call(function_name(C.kind, "set_INT32"),
              {C.variable, Index{1}, Constant{"GxB_ISO", GxB_ISO}});
}

}  // namespace

void fill(Writer& writer, const Object& C, const model::Matrix& A) {
  model::Entries entries = A.entries();
  if (!writer.options.extensions) return call_build(writer, C, A.type(), entries, nullptr);
  if (!writer.options.for_peer && writer.chance(0.15)) return call_pack(writer, C, A);

  if (is_iso(entries) && writer.chance(0.7)) {
    const bool is_full = static_cast<double>(A.nvals()) == C.shape().cells();
    if (is_full && writer.chance(0.7))
      return call_fill(writer, C, nullptr, entries[0].value, nullptr);

    return writer.random.one_of({assign_under_itself, assign_under_other, apply_constant,
                                 build_and_ask_for_iso})(writer, C, entries);
  }

  if (writer.chance(0.25)) shuffle(writer, entries);
  if (entries.size() <= most_set_singly && writer.chance(0.15))
    return set_singly(writer, C, entries);
  call_build(writer, C, A.type(), entries, nullptr);
}

void call_masked_fill(Writer& writer, const Object& C, Variable M, const Value& x) {
  call_fill(writer, C, M, x, Symbol{"GrB_DESC_S"});
}

}  // namespace programs
