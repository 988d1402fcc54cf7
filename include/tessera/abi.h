/* The major version of the binary interface: 10, or 9 for libgraphblas.so.9. An installation has
 * its own here. Part of GraphBLAS.h. */

#ifndef TESSERA_ABI
#define TESSERA_ABI 10
#endif
