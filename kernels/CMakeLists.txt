add_compile_options(${TESSERA_SANITIZE_OPTIONS} ${TESSERA_FRAME_OPTIONS})

# The kernels are compiled once for each set, into a namespace of the same name. "wide" is the
# generic code on 64-bit indices. src/runtime/isa.cpp tests for the features that are enabled here.
set(sets generic wide)
set(flags_generic "")
set(flags_wide -DTESSERA_WIDE_INDICES)

# A search for races, or for faults in the readers, would learn nothing from the other sets.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT TESSERA_BUILD_FUZZERS
   AND NOT TESSERA_SANITIZE STREQUAL thread)
  list(APPEND sets avx2 avx512)
  set(flags_avx2 -mavx2 -mfma -mbmi -mbmi2 -mpopcnt)
  set(flags_avx512 ${flags_avx2} -mavx512f -mavx512bw -mavx512dq -mavx512vl)
elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL ppc64le)
  list(APPEND sets power10)
  set(flags_power10 -mcpu=power10)

  # Clang warns that a comparison of vectors will one day give a single truth value. Its mode "gcc"
  # refuses casts between vectors.
  if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
    add_compile_options(-faltivec-src-compat=mixed -Wno-deprecated-altivec-src-compat)
  endif()
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  # Every such processor has NEON, so the compiler's own macro would not tell the sets apart.
  list(APPEND sets neon)
  set(flags_neon -DTESSERA_NEON)
endif()

# Nor does an instrumented build learn from a set that this CPU cannot run.
if(TESSERA_SANITIZE OR CMAKE_BUILD_TYPE STREQUAL Coverage)
  file(STRINGS /proc/cpuinfo has_avx512 REGEX avx512vl)
  if(NOT has_avx512)
    list(REMOVE_ITEM sets avx512)
  endif()
endif()

set(sources kernel_set.cpp ewise/ranks.cpp ewise/selection.cpp
  spgemm/masked.cpp spgemm/listing.cpp spgemm/symbolic.cpp spgemm/short_rows.cpp
  spgemm/semirings.cpp)
set(narrow_sources spgemm/strips.cpp spmv/csr.cpp spmv/packed.cpp
  spmm/rows.cpp spmm/blocks.cpp spmm/dots.cpp spmm/rings.cpp)

# Left to itself, the compiler would read the terms' operands with gather instructions.
set_source_files_properties(spgemm/listing.cpp spgemm/symbolic.cpp spgemm/short_rows.cpp
  spgemm/semirings.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)

# These are vectorised and unrolled by hand, and -O3 would double the time that they take to compile.
set_property(SOURCE ${narrow_sources} PROPERTY COMPILE_OPTIONS -fno-tree-vectorize)
if(NOT TESSERA_SANITIZE)
  set_property(SOURCE ${narrow_sources} APPEND PROPERTY COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
endif()

# On Skylake, 512-bit vectors would slow the clock for loops that wait for memory.
if(avx512 IN_LIST sets)
  set_source_files_properties(ewise/usual.cpp ewise/indices.cpp
    PROPERTIES COMPILE_OPTIONS -mprefer-vector-width=256)
endif()

set(include_directories ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)

foreach(set IN LISTS sets)
  add_library(kernels_${set} OBJECT ${sources})
  if(NOT set STREQUAL wide)
    target_sources(kernels_${set} PRIVATE ${narrow_sources} ewise/usual.cpp ewise/indices.cpp)
  endif()
  target_include_directories(kernels_${set} PRIVATE ${include_directories})
  target_compile_definitions(kernels_${set} PRIVATE TESSERA_ISA=${set})

  # Without contraction every instruction set rounds a product as the general path does. The loops
  # that gain from vectors use them already, and the compiler's attempts at the others are slower.
  target_compile_options(kernels_${set} PRIVATE ${flags_${set}} -ffp-contract=off -fno-tree-slp-vectorize
    ${TESSERA_KERNEL_OPTIONS})
  list(APPEND objects $<TARGET_OBJECTS:kernels_${set}>)
endforeach()

# These gain nothing from any instruction set, and are compiled once.
file(GLOB block_sources CONFIGURE_DEPENDS block/*.cpp)
add_library(kernels_portable OBJECT dispatch.cpp ${block_sources})
target_include_directories(kernels_portable PRIVATE ${include_directories})
list(TRANSFORM sets PREPEND TESSERA_HAS_ OUTPUT_VARIABLE built_sets)
target_compile_definitions(kernels_portable PRIVATE ${built_sets})

set(TESSERA_KERNEL_SETS ${sets} PARENT_SCOPE)
set(TESSERA_KERNEL_OBJECTS ${objects} $<TARGET_OBJECTS:kernels_portable> PARENT_SCOPE)
