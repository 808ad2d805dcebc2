/* What the operating system says about this process. Any thread may ask. */
#ifndef BUGGE_BASE_MACHINE_H
#define BUGGE_BASE_MACHINE_H

#include <stdbool.h>
#include <stdint.h>

/* On a monotonic clock. */
double machine_seconds(void);

/* 0 where the system does not tell. */
uint64_t machine_resident_bytes(void);

/* The CPUs of the affinity mask, capped by the cgroup's quota. */
unsigned machine_cpus(void);

/* The tightest CPU quota, rounded up, on the cgroups that the file `membership` names under the
 * folder `mount` or on their ancestors; 0 if there is none. Reads cgroup v1 and v2. */
unsigned machine_quota(const char *membership, const char *mount);

/* Likewise the fewest tasks that they have room for, but at least 1. It is 1 as well if some of the
 * ancestors are hidden. */
unsigned machine_spare_tasks(const char *membership, const char *mount);

/* Whether every limit on the number of threads can be read, and is far off with this many more. */
bool machine_is_roomy(unsigned threads);

/* `requested` if it is above 0, else OMP_NUM_THREADS, else machine_cpus(). */
unsigned machine_threads(uint64_t requested);

#endif
