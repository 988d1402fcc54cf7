# A toolchain file for 64-bit Arm, with Debian's g++-aarch64-linux-gnu. What it builds runs from
# Armv8.0 on.
#
#   cmake -S . -B build/aarch64 --toolchain cmake/aarch64.cmake

set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(triplet aarch64-linux-gnu)
set(emulator qemu-aarch64 -cpu cortex-a72)
set(root "$ENV{TESSERA_ARM64_ROOT}")
include(${CMAKE_CURRENT_LIST_DIR}/Cross.cmake)
