#include "opencl/programs.hpp"

#include "runtime/os/kernel_cache.hpp"

namespace tessera::opencl {
namespace {

constexpr const char* common_text =
#include "common.inc"
    ;

// In the order of Source.
constexpr const char* kernel_texts[] = {
#include "basic.inc"
    ,
#include "combine.inc"
    ,
#include "fold.inc"
};

std::string binary_of(cl_program program) {
  size_t size = 0;
  clGetProgramInfo(program, CL_PROGRAM_BINARY_SIZES, sizeof size, &size, nullptr);

  std::string binary(size, '\0');
  char* place = binary.data();
  const cl_int status = clGetProgramInfo(program, CL_PROGRAM_BINARIES, sizeof place,
                                         static_cast<void*>(&place), nullptr);
  return status == CL_SUCCESS ? binary : std::string();
}

std::string first_error(cl_program program, cl_device_id device) {
  size_t size = 0;
  clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, 0, nullptr, &size);
  std::string log(size, '\0');
  clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, size, log.data(), nullptr);

  const size_t found = log.find("error");
  const size_t start = found == std::string::npos ? 0 : found;
  return log.substr(start, log.find_first_of(std::string("\n\0", 2), start) - start);
}

}  // namespace

cl_program Programs::from_binary(const std::string& binary) const {
  if (binary.empty()) return nullptr;

  const auto* bytes = reinterpret_cast<const unsigned char*>(binary.data());
  const size_t size = binary.size();
  cl_program program =
      clCreateProgramWithBinary(context_, 1, &facts_.id, &size, &bytes, nullptr, nullptr);
  if (program == nullptr) return nullptr;

  if (clBuildProgram(program, 1, &facts_.id, options_.c_str(), nullptr, nullptr) == CL_SUCCESS)
    return program;
  clReleaseProgram(program);
  return nullptr;
}

Programs::Program Programs::build(const std::string& text) const {
  const std::string key = facts_.name + '\n' + facts_.version + '\n' + options_ + '\n' + text;
  const KernelCache cache;
  if (cl_program loaded = from_binary(cache.load(key))) {
    host.count(Counter::device_programs_loaded, 1);
    return {loaded};
  }

  const char* lines = text.c_str();
  cl_int status = CL_SUCCESS;
  cl_program program = clCreateProgramWithSource(context_, 1, &lines, nullptr, &status);
  check(status, "clCreateProgramWithSource");

  host.count(Counter::device_programs_built, 1);
  if (clBuildProgram(program, 1, &facts_.id, options_.c_str(), nullptr, nullptr) != CL_SUCCESS) {
    const std::string failure = "its kernel does not build: " + first_error(program, facts_.id);
    clReleaseProgram(program);
    return {.failure = failure};
  }

  host.explain("device: built a program");
  if (cache.is_on()) cache.save(key, binary_of(program));
  return {program};
}

cl_kernel Programs::kernel(Source source, const std::string& special, const char* name) {
  const auto which = static_cast<size_t>(source);
  auto found = programs_[which].find(special);
  if (found == programs_[which].end())
    found =
        programs_[which].emplace(special, build(common_text + special + kernel_texts[which])).first;

  Program& program = found->second;
  if (program.handle == nullptr) refuse(program.failure);

  cl_kernel& kernel = program.kernels[name];
  if (kernel == nullptr) {
    cl_int status = CL_SUCCESS;
    kernel = clCreateKernel(program.handle, name, &status);
    check(status, "clCreateKernel");
  }
  return kernel;
}

}  // namespace tessera::opencl
