#pragma once

// Matrices as bytes that outlive the library.

#include <string_view>

#include "storage/layouts.hpp"

namespace tessera::io {

// What a blob keeps of a matrix.
struct BlobContent {
  View view;  // transposed if it is held by column
  Layouts layouts;
  const char* name;
};

// A type, with the names that a blob knows it by.
struct BlobType {
  const Type* type = nullptr;
  std::string_view name;
  std::string_view c_name;
};

// Who is to read a blob. Before version 10 the interface knows only 64-bit indices.
enum class BlobVersion { nine = 9, ten = 10 };

size_t blob_size(const BlobContent& content, const BlobType& type, BlobVersion version);

// Writes blob_size() bytes, uncompressed, at any alignment.
void write_blob(void* blob, const BlobContent& content, const BlobType& type, BlobVersion version);

// The same blob with its arrays compressed. `method` is a value of GxB_COMPRESSION.
Bytes compressed_blob(const BlobContent& content, const BlobType& type, BlobVersion version,
                      int method);

// Fails with GrB_INVALID_OBJECT unless all of the blob is well formed, and with
// GrB_DOMAIN_MISMATCH unless it is of the type expected. A null type stands for any built-in one.
// The result may not yet be in one of its allowed layouts, and its name points into the blob.
BlobContent read_blob(const void* blob, size_t size, const BlobType& expected);

// Zeroes a bitmap's values where it has no entry. Old values do not get into a blob that way, nor
// invalid ones out of it.
void clear_absent_values(void* values, const Type* type, const Buffer<uint8_t>& flags);

}  // namespace tessera::io
