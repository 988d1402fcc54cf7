#pragma once

#include <optional>

#include "storage/matrix.hpp"

namespace tessera {

// A compressed matrix with its values as GrB_UINT8, if every one is exactly such a number, as
// counts and edge weights often are. It is kept as a derived form.
std::optional<Matrix> narrowed(const Matrix& A);

// The same, but only if it is at hand.
std::optional<Matrix> known_narrowed(const Matrix& A);

// Whether values of one type are, bit for bit, what the kernels take for values of another.
bool is_kernel_ready(const Type* stored, const Type* as);

// Some values as a real type, and then as the kernels take that (algebra/semirings.hpp).
void to_kernel_type(void* to, const Type* as, const Values& values, Range entries);
Matrix in_kernel_type(const Matrix& A, const Type* as);

// The fewest bytes that hold each of those exactly: one as uint8_t, four as float or int32_t, or
// else their own.
size_t narrowest_size(const Values& values, Range entries, const Type* as);

// Writes some values, read as `as`, as bytes. False unless all are exactly those.
bool to_bytes(uint8_t* to, const Values& values, Range entries, const Type* as);

// A compressed matrix with all its values so.
Matrix in_narrowest_type(const Matrix& A, const Type* as);

}  // namespace tessera
