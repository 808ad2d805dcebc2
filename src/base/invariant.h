/* Stating what the code relies on.
 *
 * A library must not abort its host, so an invariant is checked only in builds that define
 * BUGGE_CHECK_INVARIANTS, as the tests under a sanitizer do. Elsewhere its condition is compiled
 * but never evaluated. */
#ifndef BUGGE_BASE_INVARIANT_H
#define BUGGE_BASE_INVARIANT_H

#ifdef BUGGE_CHECK_INVARIANTS
#include <assert.h>
#define INVARIANT(condition) assert(condition)
#else
#define INVARIANT(condition) ((void)sizeof((condition) ? 1 : 0))
#endif

#endif
