#pragma once

#include <string_view>
#include <unordered_map>

#include "opencl/discovery.hpp"

namespace tessera::opencl {

// The sets of kernels, each of which is a program.
enum class Source { basic, combine, fold };

// The kernels of one device. Each is built once in a process, and if possible once on a machine.
class Programs {
 public:
  Programs(cl_context context, const DeviceFacts& facts, std::string options)
      : context_(context), facts_(facts), options_(std::move(options)) {}

  // `special` is the text that makes the source a whole program. Throws if that does not build.
  cl_kernel kernel(Source source, const std::string& special, const char* name);

 private:
  struct Program {
    cl_program handle = nullptr;
    std::string failure = {};
    std::unordered_map<std::string_view, cl_kernel> kernels = {};
  };

  Program build(const std::string& text) const;
  cl_program from_binary(const std::string& binary) const;

  cl_context context_;
  const DeviceFacts& facts_;
  std::string options_;
  std::unordered_map<std::string, Program> programs_[3];
};

}  // namespace tessera::opencl
