// The steps of Scale::graph: the products that graph algorithms make with one sparse matrix.

#include <algorithm>

#include "model/indexing.hpp"
#include "programs/filling.hpp"
#include "programs/patterns.hpp"
#include "programs/repetition.hpp"
#include "programs/steps.hpp"

namespace programs::steps {
namespace {

using model::Op;

Object create_with(Writer& writer, Kind kind, Type type, Shape shape, const Pattern& pattern) {
  return writer.create(kind, {type, shape.nrows, shape.ncols, with_values(writer, type, pattern)});
}

Object create_dense(Writer& writer, Kind kind, Type type, Shape shape) {
  require(shape.cells() <= static_cast<double>(3 * writer.most_entries));
  return create_with(writer, kind, type, shape, dense_pattern(writer, shape));
}

// Two rows that take all of a matrix's, among too many others for a batch of products with a
// vector.
Object create_panel(Writer& writer, Type type, Index ncols) {
  Pattern pattern;
  for (Index j = 0; j < 2 * ncols; ++j) pattern.push_back({j % 2, j / 2});
  return create_with(writer, Kind::matrix, type, {writer.random.one_of<Index>({2, 9}), ncols},
                     pattern);
}

// A small graph, which is as dense around each vertex as a large one can never be here.
Object create_cliques(Writer& writer, Type type) {
  const Index size = writer.random.one_of({16, 16, 24});
  const Index n = 6 * size + writer.random.below(4);
  const double density = writer.random.one_of({1.0, 1.0, 0.99, 0.99, 0.7});

  Pattern pattern;
  for (Index i = 0; i < n; ++i) {
    const Index first = i / size * size;
    for (Index j = first; j < std::min(first + size, n); ++j) {
      if (writer.chance(density)) pattern.push_back({i, j});
    }
  }
  return create_with(writer, Kind::matrix, type, {n, n}, pattern);
}

// Half of the time one that has kernels of its own, if the type has any.
Chosen<model::Semiring> likely_semiring(Writer& writer, Type type) {
  if (type < Type::int32 || type > Type::fp64 || writer.chance(0.5))
    return semiring(writer, type, type);

  return predefined_semiring(writer,
                             writer.random.one_of<model::Semiring>({{Op::plus, Op::times, type},
                                                                    {Op::plus, Op::times, type},
                                                                    {Op::min, Op::plus, type},
                                                                    {Op::max, Op::min, type}}));
}

// Either side of the few rows of a batch of searches, and of one and two vector registers.
Index panel_width(Writer& writer, Index most) {
  std::vector<Index> widths = {2, 3, 4, 7, 8, 9, 12, 16, 17, 32, 33, 64};
  std::erase_if(widths, [&](Index width) { return width > std::max<Index>(most, 2); });
  return writer.chance(0.3) ? widths.back() : writer.one_of(widths);
}

// Adds an output, a mask and an accumulator. Clients often accumulate by the semiring's own monoid,
// into a full output.
Product completed(Writer& writer, const std::string& function, const Object& left,
                  const Object& right, Transposes transposes,
                  const Chosen<model::Semiring>& semiring) {
  const model::BinaryOp& add = semiring.meaning.add;
  const Kind kind = function == "GrB_mxm" ? Kind::matrix : Kind::vector;
  const Index nrows = left.shape().turned(*transposes.first).nrows;
  const Index ncols = right.shape().turned(*transposes.second).ncols;
  const Shape shape = function == "GrB_vxm" ? Shape{ncols, 1} : Shape{nrows, ncols};

  const bool adds_on = add.op != Op::user && add.op != Op::any && writer.chance(0.2);
  const bool is_full = adds_on && kind == Kind::vector && writer.chance(0.7);
  const Object C = is_full ? create_dense(writer, kind, add.ztype, shape)
                           : writer.output(kind, shape, add.ztype);

  WriteBack write = write_back(writer, C, add.ztype, transposes);
  if (adds_on) {
    const auto [handle, accum] = predefined_operator(writer, add);
    write.accum = handle;
    write.how.accum = accum;
  }
  return {function, left, right, transposes, semiring, C, write};
}

// C<M, structure, replace> = left right, into a new matrix.
Product sampled_at(Writer& writer, const Object& M, const Object& left, const Object& right,
                   Transposes transposes, const Chosen<model::Semiring>& semiring) {
  WriteBack write = {.how = {*M.value, true, false, writer.chance(0.5)}, .mask = M.variable};
  write.descriptor = descriptor_for(write.how, transposes);
  const Object C = writer.create_empty(Kind::matrix, semiring.meaning.add.ztype, M.shape());
  return {"GrB_mxm", left, right, transposes, semiring, C, write};
}

}  // namespace

void create_graph(Writer& writer) {
  Index n = 0;
  while (n < fewest_vertices) n = writer.dimension();
  const Index other = writer.random.one_of<Index>({65, 200, n + 1, n / 2, 70'000});
  const Shape shape =
      writer.chance(0.75) ? Shape{n, n} : Shape{n, other}.turned(writer.chance(0.5));

  const Type type = writer.type();
  const Index count = writer.most_entries - writer.random.below(writer.most_entries * 3 / 4);
  const Pattern pattern =
      writer.chance(0.3) ? any_pattern(writer, shape) : structured_pattern(writer, shape, count);
  model::Entries entries = with_values(writer, type, pattern);

  // Many graphs have no weights.
  if (!entries.empty() && writer.chance(0.25)) {
    for (model::Entry& entry : entries) entry.value = entries[0].value;
  }
  writer.create(Kind::matrix, {type, shape.nrows, shape.ncols, std::move(entries)});
}

void graph_times_vector(Writer& writer) {
  const Object A = writer.graph();
  const bool is_vxm = writer.chance(0.5);
  const bool is_transposed = writer.chance(0.25);
  const Shape shape = {A.shape().turned(is_transposed != is_vxm).ncols, 1};
  const auto chosen = likely_semiring(writer, A.type());
  const Object u = writer.chance(0.15)  ? create_dense(writer, Kind::vector, A.type(), shape)
                   : writer.chance(0.6) ? writer.create(Kind::vector, A.type(), shape)
                                        : writer.fitting(Kind::vector, shape, A.type());

  multiply_repeatedly(writer,
                      is_vxm ? completed(writer, "GrB_vxm", u, A, {false, is_transposed}, chosen)
                             : completed(writer, "GrB_mxv", A, u, {is_transposed, false}, chosen),
                      writer.random.one_of({0, 0, 0, 1, 6, 12, 24}));
}

// One plain call, with a new vector of any density, and nothing is kept. These are cheap enough to
// try many semirings and densities on each graph.
void graph_times_frontier(Writer& writer) {
  const Object A = writer.graph();
  const bool is_vxm = writer.chance(0.5);
  const Index size = A.shape().turned(is_vxm).ncols;
  const auto chosen = likely_semiring(writer, A.type());

  Pattern pattern(1 + (std::min(size, writer.most_entries) >> writer.random.below(10)));
  for (model::Position& at : pattern) at = {writer.random.below(size), 0};
  const Object u = create_with(writer, Kind::vector, A.type(), {size, 1}, pattern);
  const Object w = writer.create_empty(Kind::vector, chosen.meaning.add.ztype,
                                       {A.shape().turned(is_vxm).nrows, 1});

  multiply_repeatedly(writer,
                      is_vxm ? Product{"GrB_vxm", u, A, {}, chosen, w, {}}
                             : Product{"GrB_mxv", A, u, {}, chosen, w, {}},
                      0);
  writer.free(u);
  writer.check(*writer.find(w.variable));
  writer.free(w);
}

// A panel is a matrix of a few columns or rows: features of the vertices, or a batch of frontiers.
void graph_times_panel(Writer& writer) {
  const Object A = writer.graph();
  const bool is_on_left = writer.chance(0.4);
  const bool turns_graph = writer.chance(0.25);
  const bool turns_panel = writer.chance(0.2);
  const bool is_dense = writer.chance(is_on_left ? 0.3 : 0.8);
  const auto chosen = likely_semiring(writer, A.type());

  const auto [outer, inner] = A.shape().turned(turns_graph != is_on_left);
  const Index most = 2 * writer.most_entries;
  const Index entries = A.value->nvals();
  const Index widest =
      std::min(most / std::max(inner, std::min(outer, entries)), 2 * most / entries);
  const Shape shape =
      Shape{inner, panel_width(writer, is_dense ? widest : 17)}.turned(turns_panel != is_on_left);
  const Object X = is_dense ? create_dense(writer, Kind::matrix, writer.type_like(A.type()), shape)
                            : writer.fitting(Kind::matrix, shape, A.type());

  multiply_repeatedly(writer,
                      is_on_left
                          ? completed(writer, "GrB_mxm", X, A, {turns_panel, turns_graph}, chosen)
                          : completed(writer, "GrB_mxm", A, X, {turns_graph, turns_panel}, chosen),
                      writer.random.one_of({0, 0, 0, 1, 8}));
}

// Often under the graph itself as the mask, as when triangles are counted.
void graph_times_graph(Writer& writer) {
  const Object A = writer.graph();
  const auto chosen = likely_semiring(writer, A.type());
  const bool is_square = A.shape().nrows == A.shape().ncols;
  const bool first = writer.chance(0.2);
  const bool second = is_square ? writer.chance(0.4) : !first;
  const Object B = writer.chance(0.6) ? A : writer.fitting(Kind::matrix, A.shape(), A.type());

  multiply_repeatedly(writer,
                      is_square && writer.chance(0.5)
                          ? sampled_at(writer, A, A, B, {first, second}, chosen)
                          : completed(writer, "GrB_mxm", A, B, {first, second}, chosen),
                      writer.random.one_of({0, 0, 0, 1, 6}));
}

// The layers of a network. Blocks take hundreds of such products to pay.
void convolve(Writer& writer) {
  const Type type = writer.random.one_of({Type::fp32, Type::fp64});
  const Object A = create_cliques(writer, type);
  const Shape shape = {A.shape().nrows, writer.random.one_of<Index>({16, 23, 32, 33})};
  const Object X = create_dense(writer, Kind::matrix, type, shape);
  const Object C = writer.create_empty(Kind::matrix, type, shape);
  const auto chosen = predefined_semiring(writer, {Op::plus, Op::times, type});
  multiply_repeatedly(writer, {"GrB_mxm", A, X, {}, chosen, C, {}, 50}, 500);
}

// Each value is read so often that narrowing pays.
void close_triangles(Writer& writer) {
  const Object A = create_cliques(writer, writer.type());
  Product product =
      sampled_at(writer, A, A, A, {false, writer.chance(0.5)}, likely_semiring(writer, A.type()));
  product.terms_per_entry = 6;
  multiply_repeatedly(writer, product, writer.random.one_of({0, 1}));
}

// A few long rows of a wide matrix are added up. Only then are the terms hashed.
void add_long_rows(Writer& writer) {
  const Type type = writer.type();
  const Shape shape = {writer.random.one_of<Index>({12, 40}),
                       writer.random.one_of<Index>({300'000, 1'000'000})};
  const Index distinct = writer.random.one_of<Index>({700, 5'000, shape.ncols});

  Pattern pattern(writer.random.one_of({600, 2'000, 2'100, 4'000}));
  for (model::Position& at : pattern) {
    at = {writer.random.below(shape.nrows), writer.random.below(distinct) * 7'919 % shape.ncols};
  }

  const Object A = create_with(writer, Kind::matrix, type, shape, pattern);
  const auto chosen = likely_semiring(writer, type);
  const bool is_vector = writer.chance(0.4);
  const Object X = is_vector ? create_dense(writer, Kind::vector, type, {shape.nrows, 1})
                             : create_panel(writer, type, shape.nrows);
  multiply_repeatedly(
      writer, completed(writer, is_vector ? "GrB_vxm" : "GrB_mxm", X, A, {false, false}, chosen),
      0);
}

// SDDMM, and then SpMM with its result, which the queue may fuse.
void sample_and_multiply(Writer& writer) {
  const Object A = writer.graph();
  const Type type = writer.random.one_of({Type::fp32, Type::fp64});
  const auto chosen = predefined_semiring(writer, {Op::plus, Op::times, type});
  const auto [nrows, ncols] = A.shape();
  const Index width =
      panel_width(writer, 2 * writer.most_entries / std::max({nrows, ncols, A.value->nvals()}));

  const Object X = create_dense(writer, Kind::matrix, type, {nrows, width});
  const Object Y = nrows == ncols ? X : create_dense(writer, Kind::matrix, type, {ncols, width});
  const Product sampling = sampled_at(writer, A, X, Y, {false, true}, chosen);
  multiply(writer, sampling);

  multiply(writer, completed(writer, "GrB_mxm", sampling.C, Y, {false, false}, chosen));
  if (writer.chance(0.7)) writer.free(sampling.C);
}

// Breadth first. The frontier grows and the mask fills, so that the direction may change.
void search(Writer& writer) {
  const Object A = writer.graph();
  require(A.shape().nrows == A.shape().ncols);
  const Shape shape = {A.shape().nrows, 1};
  const auto chosen = predefined_semiring(
      writer, writer.random.one_of<model::Semiring>({{Op::any, Op::pair, Type::boolean},
                                                     {Op::lor, Op::land, Type::boolean},
                                                     {Op::min, Op::secondi, Type::int32},
                                                     {Op::plus, Op::first, Type::int64}}));
  require(!is_user(A.type()));

  model::Matrix sources(chosen.meaning.add.ztype, shape.nrows, 1);
  for (int count = writer.random.one_of({1, 5, 40}); count > 0; --count)
    sources.set(writer.index_below(shape.nrows), 0, whole(sources.type(), 1));
  const Object q = writer.create(Kind::vector, sources);
  const Object levels = writer.create_empty(Kind::vector, Type::int32, shape);

  WriteBack write = {.how = {*levels.value, true, true, true}, .mask = levels.variable};
  write.descriptor = descriptor_for(write.how, {});
  const Product step = writer.chance(0.7) ? Product{"GrB_vxm", q, A, {}, chosen, q, write}
                                          : Product{"GrB_mxv", A, q, {}, chosen, q, write};

  for (int level = 0; level < 7 && writer.find(q.variable)->value->nvals() > 0; ++level) {
    const Value x = whole(Type::int32, level);
    const model::Write reached = {*writer.find(q.variable)->value, true};
    call_masked_fill(writer, levels, q.variable, x);
    writer.update(levels, filled(*writer.find(levels.variable)->value, reached, x,
                                 model::Indices::all(shape.nrows), model::Indices::one(0)));
    multiply(writer, step);
    count_entries(writer, *writer.find(q.variable));
  }
}

}  // namespace programs::steps
