#pragma once

// What lasts from tessera_mpi_init to tessera_mpi_finalize.

#include "mpi/axis.hpp"
#include "mpi/layers.hpp"
#include "mpi/settings.hpp"

namespace tessera::mpi {

// These two conclude the call. The grid and the labels stay as they are if there are objects.
void start_session();
void change_settings(const Settings& wanted, bool has_objects);

void end_session() noexcept;

const Settings& settings();
const Grid& grid();

inline bool is_alone() {
  return grid().ranks() == 1;
}

// A dimension of a matrix, or that of a vector.
Axis axis_of(Index length);

// Those that the settings ask for. Every rank must call it.
const Layers& layers();

}  // namespace tessera::mpi
