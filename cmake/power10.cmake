# A toolchain file for little-endian POWER, with Debian's g++-powerpc64le-linux-gnu. What it builds runs
# from POWER8 on, and uses the VSX and MMA kernels where it finds POWER10.
#
#   cmake -S . -B build/power10 --toolchain cmake/power10.cmake
#
# The libraries for ppc64el are looked for under $TESSERA_PPC64EL_ROOT, where scripts/power10 unpacks
# them, or without that variable where Debian's multiarch packages are installed.

set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR ppc64le)

set(triplet powerpc64le-linux-gnu)
set(CMAKE_C_COMPILER ${triplet}-gcc)
set(CMAKE_CXX_COMPILER ${triplet}-g++)

# GCC would remark on how versions before 10 passed pairs.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)

set(root "$ENV{TESSERA_PPC64EL_ROOT}")
set(libraries ${root}/usr/lib/${triplet}:${root}/lib/${triplet})
set(CMAKE_CROSSCOMPILING_EMULATOR
  qemu-ppc64le -cpu power10 -L /usr/${triplet} -E LD_LIBRARY_PATH=${libraries})

set(ENV{PKG_CONFIG_LIBDIR} ${root}/usr/lib/${triplet}/pkgconfig)
if(root)
  set(ENV{PKG_CONFIG_SYSROOT_DIR} ${root})
  set(CMAKE_FIND_ROOT_PATH ${root})
  set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
  string(APPEND CMAKE_CXX_FLAGS_INIT " -idirafter ${root}/usr/include/${triplet}")
  set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,-rpath-link,${libraries})
endif()
