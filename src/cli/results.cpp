#include "cli/results.hpp"

namespace tessera::cli {

void print_number(const GraphOptions& options, const char* key, const std::string& number) {
  Output out(options.output);
  if (options.json) {
    out << "{" << json_string(key) << ": " << json_number(number) << "}\n";
  } else {
    out << number << "\n";
  }
  out.close();
}

VertexTable::VertexTable(const GraphOptions& options, const char* key)
    : out_(options.output), is_json_(options.json) {
  if (is_json_) out_ << "{" << json_string(key) << ": {";
}

void VertexTable::add(std::string_view vertex, const std::string& value) {
  if (is_json_) {
    out_ << (is_empty_ ? "\n  " : ",\n  ") << json_string(vertex) << ": " << value;
  } else {
    out_ << vertex << "\t" << value << "\n";
  }
  is_empty_ = false;
}

void VertexTable::close() {
  if (is_json_) out_ << "\n}}\n";
  out_.close();
}

}  // namespace tessera::cli
