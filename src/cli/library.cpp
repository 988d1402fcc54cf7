#include "cli/library.hpp"

#include <stdexcept>

#include "algorithms/matrix.hpp"
#include "tessera.h"

namespace tessera::cli {

using algorithms::check;

Library::Library(const LibraryOptions& options) {
  const GrB_Info started = GrB_init(GrB_NONBLOCKING);

  // The library has printed which of its environment variables is wrong.
  if (started == GrB_INVALID_VALUE) throw std::runtime_error("the library could not start");
  check(started);

  if (options.threads > 0) check(GrB_Global_set_INT32(GrB_GLOBAL, options.threads, GxB_NTHREADS));
  if (options.explain) check(tessera_set("explain", "1"));
}

Library::~Library() {
  GrB_finalize();
}

}  // namespace tessera::cli
