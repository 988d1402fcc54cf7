#include "mpi/session.hpp"

#include <utility>

#include "mpi/agreement.hpp"
#include "mpi/buffer.hpp"
#include "mpi/cores.hpp"

namespace tessera::mpi {
namespace {

struct Distribution {
  explicit Distribution(const Settings& wanted)
      : grid(world().ranks, wanted.grid_columns.value_or(Grid::usual_columns(world().ranks)),
             world().rank) {
    if (wanted.relabel) shuffle.emplace(grid.segments(), *wanted.relabel);
  }

  Grid grid;
  std::optional<Shuffle> shuffle;
  std::optional<Layers> layers;
};

Settings present_settings;

// Not an owner, as no communicator may be freed once the program has ended.
Distribution* distribution = nullptr;

void conclude_with(const Settings& wanted) {
  auto made = std::make_unique<Distribution>(wanted);
  conclude();

  end_session();
  distribution = made.release();
  present_settings = wanted;
}

}  // namespace

// mpirun does not always pass the environment on to other machines.
void start_session() {
  adopt_allocator();
  Settings wanted = world().rank == 0 ? Settings::from_environment() : Settings{};

  agree();
  MPI_Bcast(&wanted, sizeof wanted, MPI_BYTE, 0, world().communicator);

  const int threads = fair_share_of_threads();
  conclude_with(wanted);
  if (threads > 0) GrB_Global_set_INT32(GrB_GLOBAL, threads, GxB_NTHREADS);
}

void change_settings(const Settings& wanted, bool has_objects) {
  if (wanted.grid_columns == present_settings.grid_columns &&
      wanted.relabel == present_settings.relabel) {
    conclude();
    present_settings = wanted;
    return;
  }

  if (has_objects)
    fail(GrB_INVALID_VALUE, "the grid and the labels cannot change while there are objects");
  conclude_with(wanted);
}

void end_session() noexcept {
  delete std::exchange(distribution, nullptr);
}

const Settings& settings() {
  return present_settings;
}

const Grid& grid() {
  return distribution->grid;
}

Axis axis_of(Index length) {
  return {length, grid().segments(), distribution->shuffle ? &*distribution->shuffle : nullptr};
}

const Layers& layers() {
  const int count = static_cast<int>(settings().layers.value_or(1));
  std::optional<Layers>& made = distribution->layers;
  if (!made || made->count() != count) {
    agree();
    made.emplace(grid(), count);
  }
  return *made;
}

}  // namespace tessera::mpi
