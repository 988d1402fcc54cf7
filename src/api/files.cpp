// Matrices from files and from generators, and to files.

#include <cinttypes>

#include "api/blobs.hpp"
#include "api/collections.hpp"
#include "api/guard.hpp"
#include "api/options.hpp"
#include "io/common/words.hpp"
#include "io/generate/recipe.hpp"
#include "io/text/edge_list.hpp"
#include "io/text/encoding.hpp"
#include "io/text/file.hpp"
#include "io/text/market_writer.hpp"
#include "io/text/matrix_market.hpp"
#include "ops/ewise/results.hpp"
#include "storage/transpose.hpp"
#include "storage/tuples.hpp"
#include "tessera.h"

struct tessera_Names_opaque {
  tessera::io::VertexNames names;
};

namespace tessera {
namespace {

using Handle = Owned<GB_Matrix_opaque>;

// It is held as a new matrix of its shape would be.
Handle handle_with(const View& A) {
  const bool by_column = starts_by_column(A.shape());
  return Handle(new_matrix(by_rows(by_column ? A.flipped() : A), by_column));
}

// Adds the triangle that a file has left out. The diagonal comes from the one that it has.
View mirrored(const View& listed, io::Mirror mirror) {
  if (mirror == io::Mirror::general) return listed;

  const Matrix& T = listed.matrix;
  const TypeCode code = T.type()->code;
  Formula whole(T.shape());
  const Term given = whole.leaf(T);
  Term image = whole.leaf(transpose(T, Keep::no));

  const bool conjugates = mirror == io::Mirror::hermitian && code >= TypeCode::fc32;
  if (mirror == io::Mirror::skew_symmetric)
    image = whole.apply(builtin_unary_op(UnaryOpcode::ainv, code), image);
  if (conjugates) image = whole.apply(builtin_unary_op(UnaryOpcode::conj, code), image);

  const Matrix A = build(whole, whole.add(builtin_op(Opcode::first, code), given, image, T.type()));
  if (!A.pattern->is_dense()) A.pattern->symmetry = Symmetry::yes;

  const bool is_own_transpose = mirror != io::Mirror::skew_symmetric && !conjugates;
  return {A, listed.transposed && !is_own_transpose};
}

Handle read_blob_file(const char* name, const io::Content& content) {
  try {
    return matrix_with(io::read_blob(content.buffer.data(), content.size, {}));
  } catch (const Error& error) {
    if (error.code == GrB_OUT_OF_MEMORY) throw;
    io::reject_file(name, "%s", error.text);
  }
}

io::VertexNames counting_from(Index first, Shape shape) {
  return io::VertexNames(IndexList::range(first, std::max(shape.nrows, shape.ncols)));
}

struct Listed {
  View entries;
  io::Mirror mirror = io::Mirror::general;
};

// A file that is named as Matrix Market must be that, or its size line would be read as an edge.
Listed read_text(const io::Text& text, const io::ReadOptions& options, io::VertexNames* names) {
  const bool is_named_so =
      io::ends_ignoring_case(text.name(), ".mtx") || io::ends_ignoring_case(text.name(), ".mtx.gz");
  if (!is_named_so && !io::has_market_banner(text))
    return {io::read_edge_list(text, options, names)};

  const io::MarketHeader header = io::read_market_header(text);
  if (names != nullptr) *names = counting_from(1, header.shape);
  return {io::read_market_entries(text, header), header.mirror};
}

Handle read_matrix(const char* path, const io::ReadOptions& options, io::VertexNames* names) {
  const char* name = io::input_name(path);
  io::Content content = io::read_file(path);
  const io::FileKind kind = io::kind_of_file(name, content.view());

  if (kind == io::FileKind::blob) {
    Handle A = read_blob_file(name, content);
    if (names != nullptr) *names = counting_from(0, A->collection.shape());
    return A;
  }

  const Listed listed =
      read_text({name, io::as_utf8(name, kind, std::move(content))}, options, names);
  return handle_with(mirrored(listed.entries, listed.mirror));
}

io::Content content_of(const tessera_Excerpt& excerpt) {
  require(excerpt.name, "the excerpt's name");
  require(excerpt.text, "the excerpt's text");

  io::Content content(excerpt.size);
  copy_bytes(content.end(), excerpt.text, excerpt.size);
  content.size = excerpt.size;
  return io::as_utf8(excerpt.name, io::FileKind::text, std::move(content));
}

const io::VertexNames& checked_names(tessera_Names names) {
  require(names, "names");
  return names->names;
}

}  // namespace
}  // namespace tessera

using namespace tessera;

GrB_Info tessera_read(GrB_Matrix* A, const char* path) {
  return guarded(
      __func__, nullptr,
      [&] {
        expect_new(A);
        require(path, "path");
        *A = read_matrix(path, {}, nullptr).release();
      },
      Repeat::never);
}

GrB_Info tessera_read_graph(GrB_Matrix* A, tessera_Names* names, const char* path,
                            const char* options) {
  return guarded(
      __func__, nullptr,
      [&] {
        if (names != nullptr) *names = nullptr;
        expect_new(A);
        require(path, "path");

        io::VertexNames found;
        Handle matrix = read_matrix(path, io::parse_read_options(options != nullptr ? options : ""),
                                    names != nullptr ? &found : nullptr);
        if (names != nullptr)
          *names = new (allocate(1, sizeof(tessera_Names_opaque)))
              tessera_Names_opaque{std::move(found)};
        *A = matrix.release();
      },
      Repeat::never);
}

GrB_Info tessera_read_excerpt(GrB_Matrix* A, tessera_Excerpt* excerpt) {
  return guarded(__func__, nullptr, [&] {
    if (A != nullptr) expect_new(A);
    require(excerpt, "the excerpt");

    io::Text text(excerpt->name, content_of(*excerpt));
    const io::MarketHeader header = io::read_market_header(text);
    text.note_gap(header.body.data(), excerpt->lines_before);

    excerpt->is_pattern = header.field == io::Field::pattern;
    excerpt->lines = io::count_line_ends(header.body);
    excerpt->entries_promised = header.entries;
    excerpt->line_below = excerpt->line_above = 0;
    if (A == nullptr) {
      excerpt->entries = io::count_market_entries(header.body);
      return;
    }

    const io::Excerpt found = io::read_market_excerpt(text, header, excerpt->entries_before);
    excerpt->entries = found.count;
    if (found.sides.lower != nullptr) excerpt->line_below = text.line_at(found.sides.lower);
    if (found.sides.upper != nullptr) excerpt->line_above = text.line_at(found.sides.upper);
    *A = handle_with(mirrored(found.entries, header.mirror)).release();
  });
}

GrB_Info tessera_vertex_name(const char** name, tessera_Names names, GrB_Index vertex) {
  return guarded(__func__, nullptr, [&] {
    require(name, "the place for the name");
    const io::VertexNames& known = checked_names(names);
    if (vertex >= known.count())
      fail(GrB_INVALID_INDEX, "there is no vertex %" PRIu64 " among %" PRIu64, vertex,
           known.count());

    thread_local io::VertexNames::Digits room;
    *name = known.name(vertex, room);
  });
}

GrB_Info tessera_find_vertex(GrB_Index* vertex, tessera_Names names, const char* name) {
  Index found = absent;
  const GrB_Info info = guarded(__func__, nullptr, [&] {
    require(vertex, "the place for the vertex");
    require(name, "the name");
    found = checked_names(names).find(name);
    if (found != absent) *vertex = found;
  });
  return info == GrB_SUCCESS && found == absent ? GrB_NO_VALUE : info;
}

GrB_Info tessera_free_names(tessera_Names* names) {
  if (names == nullptr || *names == nullptr) return GrB_SUCCESS;

  std::destroy_at(*names);
  release(std::exchange(*names, nullptr));
  return GrB_SUCCESS;
}

GrB_Info tessera_write(GrB_Matrix A, const char* path) {
  return guarded_read(
      __func__, A,
      [&] {
        Collection& object = collection_of(A, "A");
        require(path, "path");
        io::write_matrix_market(by_rows({object.value(), object.by_column()}), path);
      },
      Repeat::never);
}

GrB_Info tessera_generate(GrB_Matrix* A, const char* recipe, uint64_t seed) {
  return guarded(__func__, nullptr, [&] {
    expect_new(A);
    require(recipe, "recipe");

    const io::Places graph = io::generate_graph(recipe, seed);
    const bool present = true;
    const Tuples tuples{graph.rows.data(), graph.columns.data(), &present,
                        type_of<bool>(),   graph.rows.size(),    true};
    *A = handle_with({build(graph.nrows, graph.ncols, tuples, std::nullopt)}).release();
  });
}
