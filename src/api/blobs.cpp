// Serializing a matrix, and making one from a blob.

#include "api/collections.hpp"
#include "api/guard.hpp"
#include "api/names.hpp"
#include "io/blob.hpp"

using namespace tessera;

namespace {

io::BlobType blob_type(const Type* type) {
  return {type, name_of(type), c_name_of(type)};
}

io::BlobContent content_of(GrB_Matrix handle) {
  Collection& A = collection_of(handle, "the matrix");
  return {{A.snapshot()->value(), A.by_column()}, A.layouts(), name_of(handle->header)};
}

// The value goes in together with its own control, so that it is not converted there and back.
GrB_Matrix matrix_with(const io::BlobContent& content) {
  const auto& [stored, by_column] = content.view;
  const auto [nrows, ncols] = stored.shape();
  GrB_Matrix A = new_matrix(empty_matrix(stored.type(), nrows, ncols), by_column);

  try {
    A->collection.replace(share<Node>(stored));
    A->collection.allow_layouts(content.layouts);
    set_name(A->header, content.name);
  } catch (...) {
    GrB_Matrix_free(&A);
    throw;
  }
  return A;
}

}  // namespace

GrB_Info GrB_Matrix_serializeSize(GrB_Index* size, GrB_Matrix A) {
  return guarded(__func__, A, [&] {
    require(size, "the place for the size");
    const io::BlobContent content = content_of(A);
    *size = io::blob_size(content, blob_type(A->collection.type()));
  });
}

GrB_Info GrB_Matrix_serialize(void* blob, GrB_Index* size, GrB_Matrix A) {
  return guarded(__func__, A, [&] {
    require(blob, "the blob");
    require(size, "the size");
    const io::BlobContent content = content_of(A);
    const io::BlobType type = blob_type(A->collection.type());

    const size_t needed = io::blob_size(content, type);
    if (*size < needed) {
      fail(GrB_INSUFFICIENT_SPACE, "the blob has room for %" PRIu64 " bytes, but needs %zu", *size,
           needed);
    }

    io::write_blob(blob, content, type);
    *size = needed;
  });
}

GrB_Info GrB_Matrix_deserialize(GrB_Matrix* A, GrB_Type type, const void* blob, GrB_Index size) {
  return guarded(__func__, nullptr, [&] {
    expect_new(A);
    require(blob, "the blob");

    const auto expected =
        type != nullptr ? blob_type(checked(type, "the type").type) : io::BlobType{};
    *A = matrix_with(io::read_blob(blob, size, expected));
  });
}
