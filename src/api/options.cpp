#include "api/options.hpp"

#include "compiled/loops.hpp"
#include "compiled/options.hpp"

namespace tessera {
namespace {

constinit Options library_options;

}  // namespace

Options& options() {
  return library_options;
}

void reset_options() noexcept {
  const CompilerOptions& compiler = compiler_options;
  for (char* text : {compiler.name, compiler.flags, compiler.linker_flags, compiler.libraries,
                     compiler.preface, compiler.cache_path, compiler.error_log,
                     library_options.jit_cmake_libraries, library_options.jit_cuda_preface}) {
    release(text);
  }
  compiler_options = {};
  forget_compiled();

  library_options = {};
  GxB_CONTEXT_WORLD->hints = {};
  GxB_CONTEXT_WORLD->arenas = {};

  set_thread_limit(0);
  set_print_function(nullptr);
}

bool starts_by_column(Shape shape) {
  return shape.ncols == 1 || (shape.nrows != 1 && library_options.by_column != 0);
}

StorageHints hints_for_new(Shape shape) {
  return {.hyper_switch = library_options.storage.hyper_switch,
          .bitmap_switch = library_options.bitmap_switches[bitmap_switch_for(shape)]};
}

}  // namespace tessera

const double GxB_ALWAYS_HYPER = 1;
const double GxB_NEVER_HYPER = -1;
const double GxB_HYPER_DEFAULT = tessera::StorageHints{}.hyper_switch;
const GB_ENUM(GxB_Format_Value) GxB_FORMAT_DEFAULT = GxB_BY_ROW;
