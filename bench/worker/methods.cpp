#include "methods.hpp"

#include <tessera.h>

#include <cstdarg>
#include <cstdio>
#include <map>
#include <sstream>

#include "library.hpp"

namespace bench {
namespace {

std::map<std::string, double> modelled;
std::map<std::string, int> chosen;

int take_line(const char* format, ...) {
  char line[512];
  va_list arguments;
  va_start(arguments, format);
  const int length = std::vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);

  std::istringstream words(line);
  std::string prefix;
  std::string kind;
  std::string method;
  double milliseconds = 0;
  words >> prefix >> kind >> method;

  if (kind == "candidate" && words >> milliseconds) modelled[method] += milliseconds;
  if (kind == "method") ++chosen[method];
  return length;
}

}  // namespace

std::string methods_offered(Case& measured) {
  modelled.clear();
  chosen.clear();

  BENCH_CALL(GxB_Global_Option_set, GxB_PRINTF, take_line);
  BENCH_CALL(tessera_set, "explain", "1");
  best_time(measured, 1, 0);
  BENCH_CALL(tessera_set, "explain", "auto");

  std::ostringstream answer;
  for (const auto& [method, milliseconds] : modelled)
    answer << method << '=' << milliseconds << ' ';
  for (const auto& [method, times] : chosen) answer << "chose:" << method << ' ';
  return answer.str();
}

}  // namespace bench
