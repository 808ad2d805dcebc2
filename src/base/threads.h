/* The library's one OpenMP region, made safe for a host process. Left alone, libgomp hangs in the
 * child of a fork, ends the process if a thread cannot start, and under OMP_PROC_BIND pins the
 * thread that loads or calls it for good. Any thread may call this. */
#ifndef BUGGE_BASE_THREADS_H
#define BUGGE_BASE_THREADS_H

typedef void (*threads_part)(void *context, unsigned thread, unsigned threads);

/* Runs `part` once on each of 1 to `wanted` threads: as many as OpenMP's settings and the process's
 * limits allow. Thread 0 is the caller. Returns when all have ended. */
void threads_run(unsigned wanted, threads_part part, void *context);

#endif
