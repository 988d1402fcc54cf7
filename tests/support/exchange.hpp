// What the tests of arrays and of blobs share.

#pragma once

#include <functional>

#include "support/random.hpp"

namespace support {

// The value as a C array holds it.
std::string c_bytes(const model::Value& x);

int property(GrB_Matrix A, int field);

// Visits a matrix of each type in each layout and orientation, iso and not, beside its model.
void for_each_stored_form(Random& random,
                          const std::function<void(GrB_Matrix, const model::Matrix&)>& visit);

// Whether a call gave that code, with a text that has `cause` in it.
testing::AssertionResult refused(GrB_Info info, GrB_Info code, const std::string& cause);

std::string serialize(GrB_Matrix A);

// From a copy that is misaligned and ends where its allocation does, for the sanitizers to watch.
GrB_Info deserialize(Matrix& A, const std::string& blob, GrB_Type type = nullptr);

Matrix deserialized(const std::string& blob, GrB_Type type = nullptr);

}  // namespace support
