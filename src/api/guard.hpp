#pragma once

#include "GraphBLAS.h"
#include "runtime/function_ref.hpp"

namespace tessera {

// Runs the body of a C entry point: refuses it before GrB_init, and turns an exception into a code
// and a text for tessera_last_error(). If `output` is a live handle, the text is kept there too.
GrB_Info guarded(const char* function, void* output, FunctionRef<void()> body) noexcept;

// The same for the few calls that work before GrB_init.
GrB_Info guarded_at_any_time(const char* function, FunctionRef<void()> body) noexcept;

// Fails with GrB_NULL_POINTER, naming the argument.
void require(const void* pointer, const char* name);

void set_initialised(bool initialised);
bool is_initialised();

// Frees the text that a failure left on a handle.
void forget_error(void* handle) noexcept;

}  // namespace tessera
