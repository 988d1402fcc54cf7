#pragma once

// The edge of the library: handles, and the guard that every entry point runs in.

#include "mpi/output.hpp"
#include "tessera_mpi.h"

namespace tessera::mpi {

template <class Handle>
constexpr Kind kind_of = std::is_same_v<Handle, tessera_mpi_Vector> ? Kind::vector : Kind::matrix;

// Fails unless it is the handle of a live object of that kind. The ranks must agree on which.
Distributed& object_at(const void* handle, Kind kind, const char* name);

template <class Handle>
Distributed& object_of(Handle handle, const char* name) {
  return object_at(handle, kind_of<Handle>, name);
}

template <class Handle>
Output output_of(Handle C, Handle M, GrB_BinaryOp accum, GrB_Descriptor desc) {
  Distributed& output = object_of(C, "the output");
  return {output, M != nullptr ? &object_of(M, "the mask") : nullptr, accum, desc};
}

// Concludes the call, and gives the new object's handle.
void* publish(Distributed object);

// A handle that is not live is left alone.
void free_object(const void* handle) noexcept;
void free_objects() noexcept;
bool has_objects();

const char* error_of(const void* handle);

// A function that is called once, by reference.
class Body {
 public:
  template <class Function>
  Body(const Function& function)  // NOLINT(google-explicit-constructor)
      : function_(&function), call_([](const void* f) { (*static_cast<const Function*>(f))(); }) {}

  void operator()() const { call_(function_); }

 private:
  const void* function_;
  void (*call_)(const void*);
};

// Runs the body of an entry point, and turns a failure on any rank into the same code and text on
// all. If `output` is a live handle, the text is kept there too.
GrB_Info collectively(const char* function, const void* output, Body body) noexcept;

// The same for a call that involves no other rank.
GrB_Info locally(const char* function, Body body) noexcept;

// For a call that fails before there are any ranks.
GrB_Info refuse(const char* function, GrB_Info code, const char* cause) noexcept;

}  // namespace tessera::mpi
