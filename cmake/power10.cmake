# A toolchain file for little-endian POWER, with Debian's g++-powerpc64le-linux-gnu. What it builds runs
# from POWER8 on, and uses the VSX and MMA kernels where it finds POWER10.
#
#   cmake -S . -B build/power10 --toolchain cmake/power10.cmake

set(CMAKE_SYSTEM_PROCESSOR ppc64le)
set(triplet powerpc64le-linux-gnu)
set(emulator qemu-ppc64le -cpu power10)
set(root "$ENV{TESSERA_PPC64EL_ROOT}")
include(${CMAKE_CURRENT_LIST_DIR}/Cross.cmake)
