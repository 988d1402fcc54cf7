// The methods of scalars, vectors and matrices.

#include "programs/steps.hpp"
#include "programs/write_back.hpp"

namespace programs::steps {
namespace {

Object collection(Writer& writer) {
  Object object = writer.bystander();
  require(object.kind != Kind::scalar);
  return object;
}

// Half of the time that of an entry.
model::Position any_position(Writer& writer, const Object& A) {
  if (A.value->nvals() > 0 && writer.chance(0.5)) {
    const model::Entry entry = writer.one_of(A.value->entries());
    return {entry.i, entry.j};
  }
  return {writer.index_below(A.shape().nrows), writer.index_below(A.shape().ncols)};
}

// Adds as many of i and j as an object of that kind has.
Arguments followed_by(Arguments arguments, Kind kind, model::Position at) {
  if (kind != Kind::scalar) arguments.emplace_back(at.i);
  if (kind == Kind::matrix) arguments.emplace_back(at.j);
  return arguments;
}

Result count_of(Index n) {
  return {whole(Type::uint64, -1), whole(Type::uint64, static_cast<int64_t>(n))};
}

}  // namespace

void set_elements(Writer& writer) {
  set_elements_of(writer, writer.bystander());
}

void set_elements_of(Writer& writer, const Object& C) {
  model::Matrix value = *C.value;

  for (int count = writer.random.one_of({1, 1, 2, 6}); count > 0; --count) {
    const model::Position at = any_position(writer, C);
    const ScalarInput x = scalar_input(writer, C.type());
    require(C.kind != Kind::scalar || std::holds_alternative<Value>(x.argument));
    writer.call(x.function(C.kind, "setElement"),
                followed_by({C.variable, x.argument}, C.kind, at));

    if (x.value) {
      value.set(at.i, at.j, *x.value);
    } else {
      value.remove(at.i, at.j);
    }
  }
  writer.update(C, value);
}

// Enough to have the updates merged, with reads in between.
void change_many_elements(Writer& writer) {
  const Object C = collection(writer);
  const model::Entries old = C.value->entries();
  const double removing = writer.random.one_of({0.0, 0.3, 0.9});
  model::Matrix value = *C.value;
  model::Position at = any_position(writer, C);

  for (Index count = writer.random.below(std::min<Index>(writer.most_entries, 10'000)); count > 0;
       --count) {
    if (!old.empty() && writer.chance(0.5)) {
      const model::Entry& entry = writer.one_of(old);
      at = {entry.i, entry.j};
    } else if (writer.chance(0.8)) {
      at = {writer.index_below(value.nrows()), writer.index_below(value.ncols())};
    }

    if (writer.chance(0.1)) {
      const Result result = {writer.value(C.type()), value.at(at.i, at.j)};
      writer.call(function_name(C.kind, "extractElement", C.type()),
                  followed_by({result, C.variable}, C.kind, at));
    } else if (writer.chance(removing)) {
      writer.call(function_name(C.kind, "removeElement"), followed_by({C.variable}, C.kind, at));
      value.remove(at.i, at.j);
    } else {
      const Value x = writer.value(C.type());
      writer.call(function_name(C.kind, "setElement", x.type),
                  followed_by({C.variable, x}, C.kind, at));
      value.set(at.i, at.j, x);
    }
  }
  writer.update(C, value);
}

// Leaves updates unmerged in an object, and adds a far smaller one with entries at those places,
// rows or columns. An operation on the two can then read both layers without merging them.
void change_and_add_probe(Writer& writer) {
  const Kind kind = writer.chance(0.6) ? Kind::matrix : Kind::vector;
  const Type type = writer.type();
  const Object A = writer.create(kind, type, writer.shape(kind));
  require(A.value->nvals() > writer.most_entries / 8);

  const bool is_frontier = kind == Kind::matrix && writer.chance(0.4);
  const bool is_turned = kind == Kind::matrix && writer.chance(0.3);
  const Shape shape = A.shape().turned(is_turned);
  model::Matrix probe(writer.type_like(type), shape.nrows, is_frontier ? 1 : shape.ncols);
  model::Matrix value = *A.value;

  for (int count = writer.random.one_of({1, 3, 8}); count > 0; --count) {
    const model::Position at = any_position(writer, A);
    if (writer.chance(0.5)) {
      const Value x = writer.value(type);
      writer.call(function_name(kind, "setElement", type), followed_by({A.variable, x}, kind, at));
      value.set(at.i, at.j, x);
    } else if (writer.chance(0.6)) {
      writer.call(function_name(kind, "removeElement"), followed_by({A.variable}, kind, at));
      value.remove(at.i, at.j);
    }

    const model::Position place = is_turned ? model::Position{at.j, at.i} : at;
    probe.set(place.i, is_frontier ? 0 : place.j, writer.value(probe.type()));
  }
  writer.update(A, value);

  const Object S =
      writer.create_empty(is_frontier ? Kind::vector : kind, probe.type(), shape_of(probe));
  call_build(writer, S, probe.type(), probe.entries(), nullptr);
  writer.update(S, probe);
}

void remove_element(Writer& writer) {
  remove_element_of(writer, collection(writer));
}

void remove_element_of(Writer& writer, const Object& C) {
  const model::Position at = any_position(writer, C);
  writer.call(function_name(C.kind, "removeElement"), followed_by({C.variable}, C.kind, at));

  model::Matrix value = *C.value;
  value.remove(at.i, at.j);
  writer.update(C, value);
}

void extract_element(Writer& writer) {
  const Object A = writer.any(writer.likely_kind());
  const model::Position at = any_position(writer, A);
  const std::optional<Value>& x = A.value->at(at.i, at.j);

  if (writer.chance(0.5)) {
    const Type type = writer.type_like(A.type());
    const Result result = {writer.value(type), x ? std::optional(cast(*x, type)) : std::nullopt};
    writer.call(function_name(A.kind, "extractElement", type),
                followed_by({result, A.variable}, A.kind, at));
    return;
  }

  const Object s = writer.output(Kind::scalar, {}, A.type());
  writer.call(function_name(A.kind, "extractElement_Scalar"),
              followed_by({s.variable, A.variable}, A.kind, at));
  model::Matrix value(s.type(), 1, 1);
  if (x) value.set(0, 0, *x);
  writer.update(s, value);
}

void build(Writer& writer) {
  const Object C = collection(writer);
  writer.call(function_name(C.kind, "clear"), {C.variable});

  const Type type = writer.type_like(C.type());
  const auto [handle, dup] = binary_op(writer, type, type, Positional::never);
  require(dup.xtype == dup.ztype && dup.ytype == dup.ztype);

  model::Entries tuples = writer.tuples(type, C.shape());
  for (size_t repeats = tuples.size() / 4; repeats > 0; --repeats) {
    const model::Entry entry = writer.one_of(tuples);
    tuples.push_back({entry.i, entry.j, writer.value(type)});
  }

  call_build(writer, C, type, tuples, handle);
  writer.update(C, cast(model::build(C.shape().nrows, C.shape().ncols, tuples, dup), C.type()));
}

void dup(Writer& writer) {
  const Object A = writer.chance(0.5) ? writer.bystander() : writer.any(writer.likely_kind());
  const Variable copy = writer.new_variable();
  writer.call(function_name(A.kind, "dup"), {Address{copy}, A.variable});
  writer.adopt(A.kind, copy, *A.value, A.layouts);
}

void diag(Writer& writer) {
  const Object v = writer.any(Kind::vector);
  const int64_t k = writer.random.one_of({0, 0, 0, 1, -1, 3, -2});
  require(v.shape().nrows + std::abs(k) <= GrB_INDEX_MAX + 1);

  const Variable C = writer.new_variable();
  writer.call("GrB_Matrix_diag", {Address{C}, v.variable, static_cast<Index>(k)});
  writer.adopt(Kind::matrix, C, diagonal(*v.value, k));
}

void resize(Writer& writer) {
  const Object C = collection(writer);
  const auto other = [&](Index n) {
    return writer.random.one_of(
        {writer.dimension(), writer.dimension(), n, n / 2, std::min(n + 1, GrB_INDEX_MAX)});
  };
  const Shape shape = {other(C.shape().nrows), C.kind == Kind::matrix ? other(C.shape().ncols) : 1};

  if (!fits_any_layout(shape) && C.layouts != GxB_AUTO_SPARSITY) writer.allow_any_layout(C);
  writer.call(function_name(C.kind, "resize"),
              followed_by({C.variable}, C.kind, {shape.nrows, shape.ncols}));
  writer.update(C, resized(*C.value, shape.nrows, shape.ncols));
}

void clear(Writer& writer) {
  const Object C = writer.bystander();
  writer.call(function_name(C.kind, "clear"), {C.variable});
  writer.update(C, {C.type(), C.shape().nrows, C.shape().ncols});
}

void change_layout(Writer& writer) {
  writer.choose_layout(collection(writer));
}

void read(Writer& writer) {
  const Object A = writer.chance(0.5) ? writer.bystander() : writer.any(writer.likely_kind());
  if (writer.chance(0.5)) {
    writer.check(A);
  } else if (writer.chance(0.6)) {
    count_entries(writer, A);
  } else {
    writer.call(function_name(A.kind, "wait"),
                {A.variable, writer.random.one_of<Index>({GrB_COMPLETE, GrB_MATERIALIZE})});
  }
}

void count_entries(Writer& writer, const Object& A) {
  writer.call(function_name(A.kind, "nvals"), {count_of(A.value->nvals()), A.variable});
}

void iterate(Writer& writer) {
  require(!writer.options.for_peer);
  const Object A = writer.any(writer.likely_kind());

  // A matrix of 2^60 by 0 is full, and has all of its lines.
  const bool by_lines = A.kind == Kind::matrix && A.shape().cells() > 0 && writer.chance(0.6);
  writer.iterate(A, by_lines ? Reading::line_iterator : Reading::entry_iterator);
}

void free(Writer& writer) {
  writer.free(writer.bystander());
}

}  // namespace programs::steps
