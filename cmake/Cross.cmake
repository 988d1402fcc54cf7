# What the toolchain files share. Each sets `triplet`, its `emulator`, and the `root` in which
# scripts/cross has unpacked the libraries. Without a root, Debian's multiarch packages are used.
#
# The compiler is Debian's GCC for that triplet, unless CMAKE_C_COMPILER and CMAKE_CXX_COMPILER name
# a Clang.

set(CMAKE_SYSTEM_NAME Linux)

if(NOT CMAKE_CXX_COMPILER)
  set(CMAKE_C_COMPILER ${triplet}-gcc)
  set(CMAKE_CXX_COMPILER ${triplet}-g++)
endif()
set(CMAKE_C_COMPILER_TARGET ${triplet})
set(CMAKE_CXX_COMPILER_TARGET ${triplet})

# GCC would remark on how versions before 10 passed pairs.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)

set(libraries ${root}/usr/lib/${triplet}:${root}/lib/${triplet})
set(CMAKE_CROSSCOMPILING_EMULATOR ${emulator} -L /usr/${triplet} -E LD_LIBRARY_PATH=${libraries})

set(ENV{PKG_CONFIG_LIBDIR} ${root}/usr/lib/${triplet}/pkgconfig)
if(root)
  set(ENV{PKG_CONFIG_SYSROOT_DIR} ${root})
  set(CMAKE_FIND_ROOT_PATH ${root})
  set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
  string(APPEND CMAKE_CXX_FLAGS_INIT " -idirafter ${root}/usr/include/${triplet}")
  set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,-rpath-link,${libraries})
endif()
