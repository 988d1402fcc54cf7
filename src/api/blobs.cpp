// Serializing a matrix, and making one from a blob.

#include "api/blobs.hpp"

#include "api/collections.hpp"
#include "api/guard.hpp"
#include "api/names.hpp"
#include "storage/relocate.hpp"

using namespace tessera;

namespace {

constexpr auto version = TESSERA_ABI >= 10 ? io::BlobVersion::ten : io::BlobVersion::nine;

io::BlobType blob_type(const Type* type) {
  return {type, name_of(type), c_name_of(type)};
}

io::BlobContent content_of(GrB_Matrix handle) {
  Collection& A = collection_of(handle, "the matrix");
  return {{A.shown(A.value()), A.by_column()}, A.layouts(), name_of(handle->header)};
}

GrB_Info serialize(const char* function, void** blob, Index* size, GrB_Matrix A,
                   GrB_Descriptor desc) {
  return guarded_read(function, A, [&] {
    expect_new(blob);
    require(size, "the place for the size");
    const int compression = descriptor_of(desc).compression;
    const io::BlobContent content = content_of(A);
    const io::BlobType type = blob_type(A->collection.type());

    Bytes result = io::compressed_blob(content, type, version, compression);
    const Arena arena = default_arenas().data;
    if (result.is_outside(arena)) result = copy_in(arena, result);

    result.set_borrowed(true);
    *blob = result.data();
    *size = result.size();
  });
}

template <class Handle>
GrB_Info deserialize(const char* function, Handle* handle, GrB_Type type, const void* blob,
                     Index size, GrB_Descriptor desc) {
  return guarded(function, nullptr, [&] {
    expect_new(handle);
    require(blob, "the blob");
    descriptor_of(desc);

    const auto expected =
        type != nullptr ? blob_type(checked(type, "the type").type) : io::BlobType{};
    auto A = matrix_with(io::read_blob(blob, size, expected));

    if constexpr (std::is_same_v<Handle, GrB_Vector>) {
      const Index columns = A->collection.shape().ncols;
      if (columns != 1)
        fail(GrB_DIMENSION_MISMATCH, "the blob has %" PRIu64 " columns, so it is no vector",
             columns);
      A->collection.hold_by_column(true);
    }
    *handle = reinterpret_cast<Handle>(A.release());
  });
}

}  // namespace

// The value goes in together with its own control, so that it is not converted there and back.
Owned<GB_Matrix_opaque> tessera::matrix_with(const io::BlobContent& content) {
  const View& view = content.view;
  auto A = new_handle(view.matrix.type(), view.shape(), view.transposed);
  const Matrix stored = iso_if_alike(view.matrix);
  A->collection.replace(A->collection.node_as_it_is(stored));
  A->collection.hide_iso(stored.is_iso() && !view.matrix.is_iso());
  A->collection.allow_layouts(content.layouts);
  set_name(A->header, content.name);
  return A;
}

GrB_Info GrB_Matrix_serializeSize(GrB_Index* size, GrB_Matrix A) {
  return guarded_read(__func__, A, [&] {
    require(size, "the place for the size");
    const io::BlobContent content = content_of(A);
    *size = io::blob_size(content, blob_type(A->collection.type()), version);
  });
}

GrB_Info GrB_Matrix_serialize(void* blob, GrB_Index* size, GrB_Matrix A) {
  return guarded_read(__func__, A, [&] {
    require(blob, "the blob");
    require(size, "the size");
    const io::BlobContent content = content_of(A);
    const io::BlobType type = blob_type(A->collection.type());

    const size_t needed = io::blob_size(content, type, version);
    if (*size < needed) {
      fail(GrB_INSUFFICIENT_SPACE, "the blob has room for %" PRIu64 " bytes, but needs %zu", *size,
           needed);
    }

    io::write_blob(blob, content, type, version);
    *size = needed;
  });
}

GrB_Info GrB_Matrix_deserialize(GrB_Matrix* A, GrB_Type type, const void* blob, GrB_Index size) {
  return deserialize(__func__, A, type, blob, size, nullptr);
}

#define DEFINE(Kind)                                                                         \
  GrB_Info GxB_##Kind##_serialize(void** blob, GrB_Index* size, GrB_##Kind A,                \
                                  GrB_Descriptor desc) {                                     \
    return serialize(__func__, blob, size, as_matrix(A), desc);                              \
  }                                                                                          \
  GrB_Info GxB_##Kind##_deserialize(std::add_pointer_t<GrB_##Kind> A, GrB_Type type,         \
                                    const void* blob, GrB_Index size, GrB_Descriptor desc) { \
    return deserialize(__func__, A, type, blob, size, desc);                                 \
  }
DEFINE(Vector)
DEFINE(Matrix)
