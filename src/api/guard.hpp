#pragma once

#include "GraphBLAS.h"
#include "queue/shortage.hpp"
#include "runtime/function_ref.hpp"

namespace tessera {

// Runs the body of a C entry point: refuses it before GrB_init, and turns an exception into a code
// and a text for tessera_last_error(). If `output` is a live handle, the text is kept there too.
// A body that runs out of memory is run again, unless `repeat` forbids that. So until its last
// allocation it must change no object, and no argument that it captures.
GrB_Info guarded(const char* function, void* output, FunctionRef<void()> body,
                 Repeat repeat = Repeat::allowed) noexcept;

// The same for a call that only reads its object, as other threads may be doing.
GrB_Info guarded_read(const char* function, void* input, FunctionRef<void()> body,
                      Repeat repeat = Repeat::allowed) noexcept;

// The same for the few calls that work before GrB_init.
GrB_Info guarded_at_any_time(const char* function, FunctionRef<void()> body) noexcept;

// Fails with GrB_NULL_POINTER, naming the argument.
void require(const void* pointer, const char* name);

inline constinit std::atomic<bool> library_initialised = false;

inline void set_initialised(bool initialised) {
  library_initialised = initialised;
}

inline bool is_initialised() {
  return library_initialised;
}

}  // namespace tessera
