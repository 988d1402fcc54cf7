#pragma once

// How results are printed: as plain lines, or as JSON in which `key` names them.

#include "cli/commands.hpp"
#include "cli/numbers.hpp"
#include "cli/output.hpp"

namespace tessera::cli {

void print_number(const GraphOptions& options, const char* key, const std::string& number);

enum class Digits { all, ten };

// A value for each of some vertices.
class VertexTable {
 public:
  VertexTable(const GraphOptions& options, const char* key);

  template <class T>
  void add_number(std::string_view vertex, T value, Digits digits) {
    const std::string number = digits == Digits::ten ? rounded(value, 10) : spelled(value);
    add(vertex, is_json_ ? json_number(number) : number);
  }

  void add_name(std::string_view vertex, const std::string& name) {
    add(vertex, is_json_ ? json_string(name) : name);
  }

  void close();

 private:
  void add(std::string_view vertex, const std::string& value);

  Output out_;
  bool is_json_;
  bool is_empty_ = true;
};

}  // namespace tessera::cli
