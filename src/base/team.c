#include "base/team.h"

#include "base/array.h"
#include "base/machine.h"
#include "base/status.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

/* All in seconds. */
static const double SMALL_JOB = 3e-6;    /* less than handing work over costs */
static const double WORTH_WAKING = 1e-4; /* per sleeping thread */
static const double SPIN_TIME = 2e-3;
static const double MEMORY_INTERVAL = 2e-3;
static const double REPORT_INTERVAL = 0.05;

/* A thread claims this share of its part of what is left, so that the last claims are small. */
enum { CLAIM_SHARE = 4, LARGEST_CLAIM = 32 };

typedef enum { RUNNING, TIME_LIMIT, MEMORY_LIMIT, CANCELLED, OUT_OF_MEMORY } halt_reason;

/* The padding keeps what one thread writes away from what the others read. */
struct team { /* NOLINT(clang-analyzer-optin.performance.Padding) */
    const bugge_options *options;
    unsigned threads, cpus;
    double start;
    _Atomic halt_reason halt;
    _Atomic double memory_due;

    /* The job may be read only by a thread that holds one of its tasks. */
    _Alignas(TEAM_SPACING) _Atomic int64_t unclaimed;
    _Atomic size_t unfinished;
    team_job job;
    _Atomic bool disbanded;
    _Atomic uint64_t work_ns, longest_ns;

    _Alignas(TEAM_SPACING) _Atomic unsigned sleepers;
    _Atomic int leader_cpu; /* thread 0's, when it last woke the others */
    pthread_mutex_t lock;
    pthread_cond_t wake;
    _Alignas(TEAM_SPACING) bugge_progress progress;
    double report_due;
};

static void relax(void) {
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#endif
}

static void halt(team *team, halt_reason reason) {
    halt_reason expected = RUNNING;
    (void)atomic_compare_exchange_strong(&team->halt, &expected, reason);
}

bool team_out_of_memory(team *team) {
    team->halt = OUT_OF_MEMORY;
    return false;
}

bool team_halted(const team *team) {
    return atomic_load_explicit(&team->halt, memory_order_relaxed) != RUNNING;
}

bool team_failed(const team *team) {
    return team->halt == OUT_OF_MEMORY;
}

bool team_poll(team *team, unsigned thread) {
    const bugge_options *options = team->options;
    double seconds = machine_seconds() - team->start;
    if (options->time_limit > 0 && seconds >= options->time_limit) {
        halt(team, TIME_LIMIT);
    }
    if (options->memory_limit && seconds >= team->memory_due) {
        team->memory_due = seconds + MEMORY_INTERVAL;
        /* An eighth is kept for growth until the next look, and for saving the result. */
        if (machine_resident_bytes() >= options->memory_limit - options->memory_limit / 8) {
            halt(team, MEMORY_LIMIT);
        }
    }
    if (thread == 0 && options->progress && seconds >= team->report_due && !team_halted(team)) {
        team->report_due = seconds + REPORT_INTERVAL;
        team->progress.seconds = seconds;
        if (!options->progress(&team->progress, options->progress_context)) {
            halt(team, CANCELLED);
        }
    }
    return !team_halted(team);
}

void team_progress(team *team, uint64_t done, uint64_t total, uint64_t steps) {
    team->progress.done = done;
    team->progress.total = total;
    team->progress.steps = steps;
}

static void run_timed(team *team, size_t index, unsigned thread) {
    double start = machine_seconds();
    team->job.run(team->job.context, index, thread);
    uint64_t took = (uint64_t)(1e9 * (machine_seconds() - start));
    team->work_ns += took;
    uint64_t longest = team->longest_ns;
    while (took > longest && !atomic_compare_exchange_weak(&team->longest_ns, &longest, took)) {
    }
}

static void take_tasks(team *team, unsigned thread) {
    size_t finished = 0;
    for (int64_t left = team->unclaimed; left > 0;) {
        int64_t claim = MIN(LARGEST_CLAIM, 1 + left / (CLAIM_SHARE * (int64_t)team->threads));
        left = atomic_fetch_sub(&team->unclaimed, claim);
        for (; claim > 0 && left > 0; claim--, left--, finished++) {
            size_t index = team->job.count - (size_t)left;
            if (team->options->stats) {
                run_timed(team, index, thread);
            } else {
                team->job.run(team->job.context, index, thread);
            }
        }
    }
    if (finished) {
        team->unfinished -= finished;
    }
}

static bool is_called(team *team) {
    return team->unclaimed > 0 || team->disbanded;
}

/* A thread that is new, or newly woken, often lands on its waker's CPU and shares it for
 * milliseconds while another CPU idles. Barring that CPU for an instant moves it, and leaves its
 * affinity as it was. */
static void step_aside(team *team) {
    cpu_set_t allowed;
    int cpu = sched_getcpu();
    if (cpu < 0 || cpu != team->leader_cpu || sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
        return;
    }
    cpu_set_t others = allowed;
    CPU_CLR(cpu, &others);
    if (sched_setaffinity(0, sizeof others, &others) == 0) {
        (void)sched_setaffinity(0, sizeof allowed, &allowed);
    }
}

static void await_call(team *team) {
    bool has_cpu = team->threads <= team->cpus || team->threads - team->sleepers <= team->cpus;
    double until = machine_seconds() + (has_cpu ? SPIN_TIME : 0);
    for (unsigned spins = 0; spins % 64 || machine_seconds() < until; spins++) {
        if (is_called(team)) {
            return;
        }
        relax();
    }
    pthread_mutex_lock(&team->lock);
    team->sleepers++;
    while (!is_called(team)) {
        pthread_cond_wait(&team->wake, &team->lock);
    }
    team->sleepers--;
    pthread_mutex_unlock(&team->lock);
    step_aside(team);
}

/* Threads beyond the CPUs would only take turns, so they join nothing but long jobs. */
static void wake_sleepers(team *team, double seconds) {
    unsigned sleepers = team->sleepers;
    unsigned awake = team->threads - MIN(sleepers, team->threads);
    double useful = 1 + seconds / WORTH_WAKING;
    double wanted = MAX(MIN(useful, team->cpus), useful / 1000);
    if (!sleepers || awake >= wanted) {
        return;
    }
    team->leader_cpu = sched_getcpu();
    pthread_mutex_lock(&team->lock);
    for (; awake < team->threads && awake < wanted; awake++) {
        pthread_cond_signal(&team->wake);
    }
    pthread_mutex_unlock(&team->lock);
}

static void share_job(team *team, team_job job) {
    team->job = job;
    team->unfinished = job.count;
    team->unclaimed = (int64_t)job.count;
    wake_sleepers(team, job.seconds);
    take_tasks(team, 0);
    for (unsigned spins = 1; team->unfinished > 0; spins++) {
        relax();
        if (spins % 1024 == 0) {
            (void)team_poll(team, 0);
            (void)sched_yield();
        }
    }
}

void team_for(team *team, team_job job) {
    if (job.count == 0) {
        return;
    }
    double start = machine_seconds();
    bool small = job.count == 1 || job.seconds < SMALL_JOB;
    if (small) {
        for (size_t index = 0; index < job.count; index++) {
            job.run(job.context, index, 0);
        }
    } else {
        share_job(team, job);
    }
    if (!job.phase) {
        return;
    }
    double seconds = machine_seconds() - start;
    job.phase->seconds += seconds;
    job.phase->serial_seconds += small ? seconds : 0;
    if (team->options->stats) {
        double longest = 1e-9 * (double)atomic_exchange(&team->longest_ns, 0);
        job.phase->work_seconds += 1e-9 * (double)atomic_exchange(&team->work_ns, 0);
        job.phase->span_seconds += longest;
        job.phase->longest_seconds = MAX(job.phase->longest_seconds, longest);
    }
}

static void take_part(team *team, team_body body, void *context) {
    unsigned thread = (unsigned)omp_get_thread_num();
    if (thread == 0) {
        body(team, context);
        pthread_mutex_lock(&team->lock);
        team->disbanded = true;
        pthread_cond_broadcast(&team->wake);
        pthread_mutex_unlock(&team->lock);
        return;
    }
    step_aside(team);
    while (!team->disbanded) {
        take_tasks(team, thread);
        await_call(team);
    }
}

bugge_status team_run(const bugge_options *options, unsigned threads, const char *task,
                      team_body body, void *context, bugge_error *error) {
    team team = {.options = options,
                 .threads = threads,
                 .cpus = threads > 1 ? machine_cpus() : 1,
                 .start = machine_seconds(),
                 .leader_cpu = sched_getcpu(),
                 .lock = PTHREAD_MUTEX_INITIALIZER,
                 .wake = PTHREAD_COND_INITIALIZER,
                 .progress = {.task = task}};
#pragma omp parallel num_threads(threads)
    take_part(&team, body, context);
    pthread_cond_destroy(&team.wake);
    pthread_mutex_destroy(&team.lock);
    switch (atomic_load(&team.halt)) {
    case RUNNING:
        return BUGGE_OK;
    case TIME_LIMIT:
        return FAIL(error, BUGGE_STOPPED, "stopped at the time limit");
    case MEMORY_LIMIT:
        return FAIL(error, BUGGE_STOPPED, "stopped at the memory limit");
    case CANCELLED:
        return FAIL(error, BUGGE_STOPPED, "stopped on request");
    default:
        return FAIL_NO_MEMORY(error);
    }
}
