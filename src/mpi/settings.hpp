#pragma once

#include <optional>
#include <string_view>

#include "mpi/failure.hpp"

namespace tessera::mpi {

// What stays in place in a product of two matrices: the result, the left factor or the mask.
enum class Method { summa, stationary, sampled };

// MPI counts in an int.
inline constexpr size_t longest_message = size_t{1} << 30;

// tessera_mpi.h describes them. One that is empty is left to the library.
struct Settings {
  std::optional<uint64_t> grid_columns;
  std::optional<uint64_t> relabel;
  std::optional<Method> mxm;
  std::optional<uint64_t> layers;
  std::optional<uint64_t> stage;
  std::optional<uint64_t> message_bytes;

  void set(const char* name, const char* value);

  static Settings from_environment();
};

}  // namespace tessera::mpi
