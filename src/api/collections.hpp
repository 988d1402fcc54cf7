#pragma once

#include "api/handles.hpp"

namespace tessera {

// Fails with GrB_INVALID_VALUE if a dimension is above 2^60.
void check_shape(Shape shape);

// A new object without entries; and one with the type and the options of another.
Owned<GB_Matrix_opaque> new_handle(const Type* type, Shape shape, bool by_column,
                                   Arenas arenas = default_arenas());
Owned<GB_Matrix_opaque> new_handle_like(GrB_Matrix model, Shape shape,
                                        Arenas arenas = default_arenas());

// A new object with a value, of which it stores the transpose if it is held by column.
GrB_Matrix new_matrix(const Matrix& stored, bool by_column);

}  // namespace tessera
