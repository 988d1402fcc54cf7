#include "runtime/error.hpp"

#include <cstdarg>

#include "runtime/os/c_locale.hpp"

namespace tessera {

void fail(GrB_Info code, const char* format, ...) {
  Error error;
  error.code = code;

  va_list arguments;
  va_start(arguments, format);
  format_text(error.text, sizeof error.text, format, arguments);
  va_end(arguments);

  throw Error(error);
}

}  // namespace tessera
