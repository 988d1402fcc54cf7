// The fields of the library itself and of contexts.

#include "api/fields/fields.hpp"
#include "api/names.hpp"
#include "api/options.hpp"
#include "compiled/loops.hpp"
#include "compiled/options.hpp"

namespace tessera {
namespace {

template <class T, T Options::*member>
constexpr Field<T> option(int id) {
  return {id, owner::Global, [](Property /*p*/) { return options().*member; },
          [](Property /*p*/, T value) { options().*member = value; }};
}

template <int32_t Options::*member>
constexpr Field<int32_t> flag(int id) {
  Field<int32_t> field = option<int32_t, member>(id);
  field.set = [](Property /*p*/, int32_t value) { options().*member = value != 0; };
  return field;
}

int32_t mode(Property /*p*/) {
  return options().mode;
}

int32_t burble(Property /*p*/) {
  return explaining();
}

void set_burble(Property /*p*/, int32_t value) {
  change_setting("explain", value != 0 ? "1" : "0");
}

int32_t jit_control(Property /*p*/) {
  return compiler_options.control;
}

void set_jit_control(Property /*p*/, int32_t value) {
  compiler_options.control = std::clamp<int32_t>(value, GxB_JIT_OFF, GxB_JIT_ON);
  if (compiler_options.control == GxB_JIT_OFF) forget_compiled();
}

template <char* Options::*member>
constexpr Field<const char*> text_hint(int id) {
  return {id, owner::Global, [](Property /*p*/) { return or_empty(options().*member); },
          [](Property /*p*/, const char* text) { replace_text(options().*member, text); }};
}

template <char* CompilerOptions::*member>
constexpr Field<const char*> compiler_text(int id) {
  const auto set = [](Property /*p*/, const char* text) {
    replace_text(compiler_options.*member, text);
    forget_compiled();
  };
  return {id, owner::Global, [](Property /*p*/) { return or_empty(compiler_options.*member); },
          set};
}

int32_t threads(Property p) {
  if (context_of(p) == GxB_CONTEXT_WORLD) return library_thread_limit();
  return threads_within(context_of(p)->thread_limit);
}

void set_threads(Property p, int32_t value) {
  if (context_of(p) == GxB_CONTEXT_WORLD) return set_thread_limit(value);
  context_of(p)->thread_limit = value;
}

double chunk(Property p) {
  return context_of(p)->hints.chunk;
}

void set_chunk(Property p, double value) {
  context_of(p)->hints.chunk = value >= 1 ? value : ComputeHints::usual_chunk;
}

constexpr unsigned contexts = owner::Global | owner::Context;

template <class T, T ComputeHints::*member>
constexpr Field<T> gpu_hint(int id) {
  return {id, contexts, [](Property p) { return context_of(p)->hints.*member; },
          [](Property p, T value) { context_of(p)->hints.*member = value; }};
}

#if TESSERA_ABI >= 10
// As many as GxB_NGPUS says.
Opaque gpu_ids(Property p) {
  const ComputeHints& hints = context_of(p)->hints;
  const int32_t count = std::clamp<int32_t>(hints.gpus, 0, hints.gpu_ids.size());
  return {hints.gpu_ids.data(), count * sizeof(int32_t)};
}

void set_gpu_ids(Property p, Opaque value) {
  auto& ids = context_of(p)->hints.gpu_ids;
  ids = ComputeHints{}.gpu_ids;
  if (value.data != nullptr)
    std::memcpy(ids.data(), value.data, std::min(value.size, gpu_ids(p).size));
}
#endif

#ifdef __clang__
constexpr const char* compiler_name = "Clang " __clang_version__;
constexpr int32_t compiler_version[] = {__clang_major__, __clang_minor__, __clang_patchlevel__};
#else
constexpr const char* compiler_name = "GCC " __VERSION__;
constexpr int32_t compiler_version[] = {__GNUC__, __GNUC_MINOR__, __GNUC_PATCHLEVEL__};
#endif

// Builds are reproducible, so the time of compiling is that of the release.
const char* about(Property p) {
  switch (p.field) {
    case GxB_LIBRARY_DATE:
    case GxB_LIBRARY_COMPILE_DATE: return GxB_IMPLEMENTATION_DATE;
    case GxB_LIBRARY_COMPILE_TIME: return "00:00:00";
    case GxB_LIBRARY_ABOUT: return GxB_IMPLEMENTATION_ABOUT;
    case GxB_LIBRARY_LICENSE: return GxB_IMPLEMENTATION_LICENSE;
    case GxB_LIBRARY_URL: return "";
    case GxB_API_DATE: return GxB_SPEC_DATE;
    case GxB_API_ABOUT: return GxB_SPEC_ABOUT;
    case GxB_API_URL: return "https://graphblas.org";
    case GxB_COMPILER_NAME: return compiler_name;
    default: return imitates_suitesparse() ? "SuiteSparse:GraphBLAS" : GxB_IMPLEMENTATION_NAME;
  }
}

Opaque version(Property p) {
  static constexpr int32_t library[] = {GxB_IMPLEMENTATION_MAJOR, GxB_IMPLEMENTATION_MINOR,
                                        GxB_IMPLEMENTATION_SUB};
  static constexpr int32_t api[] = {GxB_SPEC_MAJOR, GxB_SPEC_MINOR, GxB_SPEC_SUB};

  if (p.field == GxB_COMPILER_VERSION) return Opaque::at(compiler_version);
  return Opaque::at(p.field == GxB_API_VERSION ? api : library);
}

template <auto member>
Opaque function(Property /*p*/) {
  return Opaque::at(options().*member);
}

template <auto member>
Opaque allocator_function(Property /*p*/) {
  return Opaque::at(allocator().*member);
}

void set_print(Property /*p*/, Opaque value) {
  options().print = value.function<PrintFunction>();
  set_print_function(options().print);
}

void set_flush(Property /*p*/, Opaque value) {
  options().flush = value.function<int (*)()>();
}

Opaque memory_pool(Property /*p*/) {
  static constexpr int64_t none[64] = {};
  return Opaque::at(none);
}

constexpr Field<int32_t> numbers[] = {
// Version 7 has other fields by these numbers.
#if TESSERA_ABI >= 8
    {GrB_LIBRARY_VER_MAJOR, owner::Global, constant<GxB_IMPLEMENTATION_MAJOR>},
    {GrB_LIBRARY_VER_MINOR, owner::Global, constant<GxB_IMPLEMENTATION_MINOR>},
    {GrB_LIBRARY_VER_PATCH, owner::Global, constant<GxB_IMPLEMENTATION_SUB>},
    {GrB_API_VER_MAJOR, owner::Global, constant<GxB_SPEC_MAJOR>},
    {GrB_API_VER_MINOR, owner::Global, constant<GxB_SPEC_MINOR>},
    {GrB_API_VER_PATCH, owner::Global, constant<GxB_SPEC_SUB>},
    {GrB_BLOCKING_MODE, owner::Global, mode},
#else
    gpu_hint<int32_t, &ComputeHints::gpu_control>(GxB_GPU_CONTROL),
#endif
    {GxB_LIBRARY_OPENMP, owner::Global, constant<1>},
    {GxB_MODE, owner::Global, mode},
    {GxB_BURBLE, owner::Global, burble, set_burble},
    {GxB_JIT_C_CONTROL, owner::Global, jit_control, set_jit_control},
    flag<&Options::prints_from_one>(GxB_PRINT_1BASED),
    flag<&Options::jit_uses_cmake>(GxB_JIT_USE_CMAKE),
    {GxB_NTHREADS, contexts, threads, set_threads},
#if TESSERA_ABI >= 10
    flag<&Options::counts_readonly>(GxB_INCLUDE_READONLY_STATISTICS),
    {GxB_NGPUS_MAX, owner::Global, constant<0>},
    gpu_hint<int32_t, &ComputeHints::gpus>(GxB_NGPUS),
#endif

    // The GxB_GPU_ID of 9 and of 10.0.
    gpu_hint<int32_t, &ComputeHints::gpu_id>(7088),
};

constexpr Field<double> reals[] = {
    {GxB_CHUNK, contexts, chunk, set_chunk},
    option<double, &Options::hyper_hash_threshold>(GxB_HYPER_HASH),
#if TESSERA_ABI < 8
    gpu_hint<double, &ComputeHints::gpu_chunk>(GxB_GPU_CHUNK),
    {GxB_CHUNK, owner::Descriptor,
     [](Property p) { return object_at<GB_Descriptor_opaque>(p.object).descriptor.chunk; },
     [](Property p, double value) {
       object_at<GB_Descriptor_opaque>(p.object).descriptor.chunk = value;
     }},
#endif
};

constexpr Field<const char*> texts[] = {
#if TESSERA_ABI >= 8
    {GrB_NAME, owner::Global, about},
#endif
    {GxB_LIBRARY_NAME, owner::Global, about},
    {GxB_LIBRARY_DATE, owner::Global, about},
    {GxB_LIBRARY_ABOUT, owner::Global, about},
    {GxB_LIBRARY_URL, owner::Global, about},
    {GxB_LIBRARY_LICENSE, owner::Global, about},
    {GxB_LIBRARY_COMPILE_DATE, owner::Global, about},
    {GxB_LIBRARY_COMPILE_TIME, owner::Global, about},
    {GxB_API_DATE, owner::Global, about},
    {GxB_API_ABOUT, owner::Global, about},
    {GxB_API_URL, owner::Global, about},
    {GxB_COMPILER_NAME, owner::Global, about},
    compiler_text<&CompilerOptions::name>(GxB_JIT_C_COMPILER_NAME),
    compiler_text<&CompilerOptions::flags>(GxB_JIT_C_COMPILER_FLAGS),
    compiler_text<&CompilerOptions::linker_flags>(GxB_JIT_C_LINKER_FLAGS),
    compiler_text<&CompilerOptions::libraries>(GxB_JIT_C_LIBRARIES),
    compiler_text<&CompilerOptions::preface>(GxB_JIT_C_PREFACE),
    compiler_text<&CompilerOptions::cache_path>(GxB_JIT_CACHE_PATH),
    text_hint<&Options::jit_cmake_libraries>(GxB_JIT_C_CMAKE_LIBS),
    compiler_text<&CompilerOptions::error_log>(GxB_JIT_ERROR_LOG),
    text_hint<&Options::jit_cuda_preface>(GxB_JIT_CUDA_PREFACE),
};

constexpr Field<Opaque> opaques[] = {
    {GxB_LIBRARY_VERSION, owner::Global, version},
    {GxB_API_VERSION, owner::Global, version},
    {GxB_COMPILER_VERSION, owner::Global, version},
    {GxB_PRINTF, owner::Global, function<&Options::print>, set_print},
    {GxB_FLUSH, owner::Global, function<&Options::flush>, set_flush},
    {GxB_MALLOC_FUNCTION, owner::Global, allocator_function<&AllocatorFunctions::allocate>},
    {GxB_CALLOC_FUNCTION, owner::Global, allocator_function<&AllocatorFunctions::allocate_zeroed>},
    {GxB_REALLOC_FUNCTION, owner::Global, allocator_function<&AllocatorFunctions::reallocate>},
    {GxB_FREE_FUNCTION, owner::Global, allocator_function<&AllocatorFunctions::release>},
    {GxB_MEMORY_POOL, owner::Global, memory_pool, [](Property /*p*/, Opaque /*ignored*/) {}},
#if TESSERA_ABI >= 10
    {GxB_GPU_IDS, contexts, gpu_ids, set_gpu_ids},
#endif
};

}  // namespace

constinit const Fields library_fields = {
    .numbers = numbers, .reals = reals, .texts = texts, .opaques = opaques};

}  // namespace tessera
