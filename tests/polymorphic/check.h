/* The polymorphic macros, which only a C compiler sees. Picking the wrong function for a pointer or
 * a handle draws a warning; picking the wrong one for a value changes the value. */

#ifndef POLYMORPHIC_CHECK_H
#define POLYMORPHIC_CHECK_H

#include "tessera.h"

void check(bool holds, const char* claim, const char* file, int line);

#define CHECK(claim) check(claim, #claim, __FILE__, __LINE__)
#define OK(call) check((call) == GrB_SUCCESS, #call, __FILE__, __LINE__)

void check_values(void);
void check_operations(void);
void check_objects(void);
void check_extensions(void);
void check_vanilla(void);

#endif
