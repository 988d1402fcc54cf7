#pragma once

// Lets a case be written once, for the core library and for the distributed one.

#include <memory>

#include "ranks.hpp"
#include "tessera_mpi.h"

namespace bench {

enum class Library { plain, distributed };

void check(Library library, GrB_Info info);

// It stands for whichever handle a function takes.
class Object {
 public:
  Object() = default;
  Object(Library library, GrB_Type type, GrB_Index size);
  Object(Library library, GrB_Type type, GrB_Index nrows, GrB_Index ncols);

  operator GrB_Matrix() const { return static_cast<GrB_Matrix>(handle_.get()); }
  operator GrB_Vector() const { return static_cast<GrB_Vector>(handle_.get()); }
  operator tessera_mpi_Matrix() const { return static_cast<tessera_mpi_Matrix>(handle_.get()); }
  operator tessera_mpi_Vector() const { return static_cast<tessera_mpi_Vector>(handle_.get()); }

  void finish() const;
  Outcome outcome() const;

 private:
  Library library_ = Library::plain;
  bool is_vector_ = false;
  std::shared_ptr<void> handle_;
};

}  // namespace bench

#define CALL(library, name, ...)                                                     \
  bench::check(library, (library) == bench::Library::plain ? GrB_##name(__VA_ARGS__) \
                                                           : tessera_mpi_##name(__VA_ARGS__))
