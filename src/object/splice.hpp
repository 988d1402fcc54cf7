#pragma once

#include "object/write_log.hpp"
#include "storage/layouts.hpp"

namespace tessera {

// Adds a few entries to a large sparse matrix, or takes a few away, by moving the runs between
// them. If `is_private` says that nothing else refers to C, its arrays may be used: new ones then
// get room for the next time. Gives none if the batch is not of that kind, or the layout would
// change. If it fails, C is as it was.
std::optional<Matrix> splice(const Matrix& C, const WriteBatch& batch, Layouts allowed,
                             bool is_private);

}  // namespace tessera
