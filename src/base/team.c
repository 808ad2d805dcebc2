#include "base/team.h"

#include "base/array.h"
#include "base/machine.h"
#include "base/status.h"
#include "base/threads.h"
#include "base/trace.h"

#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <string.h>

/* All in seconds. */
static const double SMALL_JOB = 3e-6;    /* less than handing work over costs */
static const double WORTH_WAKING = 1e-4; /* per sleeping thread */
static const double SPIN_TIME = 2e-3;
static const double MEMORY_INTERVAL = 2e-3;
static const double REPORT_INTERVAL = 0.05;

/* A thread claims this share of its part of what is left, so that the last claims are small. */
enum { CLAIM_SHARE = 4, LARGEST_CLAIM = 32 };

/* Threads wake each other down a tree, in which each has this many children. */
enum { FAN_OUT = 4 };

/* A call announces a job in one word: the job's number in the top half, over its count of tasks. A
 * lane's word has the same top half, over the count taken from the lane. With another top half it
 * is untouched, so no lane is ever reset. */
#define CALL_TASKS UINT64_C(0xFFFFFFFF)
#define CALL_NUMBER (UINT64_C(1) << 32)
#define CALL_DISBAND CALL_NUMBER /* no job is announced without tasks */

typedef enum { RUNNING, TIME_LIMIT, MEMORY_LIMIT, CANCELLED, OUT_OF_MEMORY } halt_reason;

/* What the team keeps for each thread. Different threads look at each group of fields. */
typedef struct {
    _Alignas(TEAM_SPACING) _Atomic uint64_t lane;

    _Alignas(TEAM_SPACING) _Atomic uint64_t finished; /* tasks, over all jobs */
    uint64_t timed_call; /* the last that it had a part in; published by `finished` */
    double work, longest;

    _Alignas(TEAM_SPACING) atomic_bool asleep;
    _Atomic int waker_cpu;
    sem_t bell;

    _Alignas(TEAM_SPACING) trace_parts parts;
} seat;

/* The padding keeps what one thread writes away from what the others read. */
struct team {
    const bugge_options *options;
    bugge_trace *trace;
    team_body body;
    void *context;
    bool timed;
    unsigned threads; /* set by thread 0 before its first call */
    unsigned cpus;
    seat *seats;
    double start;
    _Atomic halt_reason halt;

    _Alignas(TEAM_SPACING) _Atomic double memory_due;

    _Alignas(TEAM_SPACING) _Atomic uint64_t call;
    _Atomic unsigned wanted; /* threads below this number are woken for the call */
    team_job job;            /* may be read only by a thread that holds one of its tasks */

    _Alignas(TEAM_SPACING) uint64_t issued; /* tasks, over all jobs */
    bugge_progress progress;
    double report_due;
};

static void relax(void) {
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    /* `yield` does nothing on most Arm servers, whereas this stalls about as long as x86's pause.
     */
    __asm__ volatile("isb" ::: "memory");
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

unsigned team_threads(const team *team) {
    return team->threads;
}

void *team_array(size_t count, size_t size) {
    void *items = aligned_alloc(TEAM_SPACING, count * size);
    return items ? memset(items, 0, count * size) : NULL;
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

/* Claims the lane's places from `*first` on, and returns how many. A thread may be late with a call
 * whose job has ended. Then the lane is empty, or changes before the exchange, or shows a later
 * job, whose call the thread sees as well. */
static uint64_t claim(team *team, uint64_t call, _Atomic uint64_t *lane, uint64_t length,
                      uint64_t *first) {
    uint64_t job = call & ~CALL_TASKS;
    for (uint64_t word = *lane;;) {
        bool touched = (word & ~CALL_TASKS) == job;
        *first = touched ? word & CALL_TASKS : 0;
        if (*first >= length || (!touched && team->call != call)) {
            return 0;
        }
        uint64_t share = (length - *first) / MAX(CLAIM_SHARE * team->threads, CLAIM_SHARE);
        uint64_t count = MIN(LARGEST_CLAIM, 1 + share);
        if (atomic_compare_exchange_weak(lane, &word, job | (*first + count))) {
            return count;
        }
    }
}

/* One reading of the clock ends a task and starts the next, so claiming counts as work. */
static void run_task(team *team, size_t index, unsigned thread, trace_span *part) {
    /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): thread 0 has set the job */
    team->job.run(team->job.context, index, thread);
    part->tasks++;
    if (team->timed) {
        double now = machine_seconds();
        part->longest = MAX(part->longest, now - part->end);
        part->work = now - part->start;
        part->end = now;
        part->name = team->job.name;
    }
}

static void drain_lane(team *team, uint64_t call, unsigned lane, unsigned thread,
                       trace_span *part) {
    unsigned lanes = team->threads;
    uint64_t length = ((call & CALL_TASKS) - lane + lanes - 1) / lanes;
    uint64_t before = part->tasks;
    uint64_t first = 0;
    for (uint64_t count; (count = claim(team, call, &team->seats[lane].lane, length, &first));) {
        for (uint64_t place = first; place < first + count; place++) {
            run_task(team, place * lanes + lane, thread, part);
        }
    }
    if (part->tasks > before) {
        seat *own = &team->seats[thread];
        own->timed_call = call;
        own->work = part->work;
        own->longest = part->longest;
        own->finished += part->tasks - before;
    }
}

static void take_tasks(team *team, uint64_t call, unsigned thread) {
    unsigned filled = (unsigned)MIN(team->threads, call & CALL_TASKS);
    trace_span part = {.start = team->timed ? machine_seconds() : 0};
    part.end = part.start;
    for (unsigned i = 0, lane = thread % MAX(filled, 1); i < filled; i++) {
        drain_lane(team, call, lane, thread, &part);
        lane = lane + 1 < filled ? lane + 1 : 0;
    }
    if (team->trace && part.tasks) {
        trace_add_part(&team->seats[thread].parts, part);
    }
}

/* A thread that is new, or newly woken, often lands on its waker's CPU and shares it for
 * milliseconds while another CPU idles. Barring that CPU for an instant moves it, and leaves its
 * affinity as it was. */
static void step_aside(int waker_cpu) {
    cpu_set_t allowed;
    int cpu = sched_getcpu();
    if (cpu < 0 || cpu != waker_cpu || sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
        return;
    }
    cpu_set_t others = allowed;
    CPU_CLR(cpu, &others);
    if (sched_setaffinity(0, sizeof others, &others) == 0) {
        (void)sched_setaffinity(0, sizeof allowed, &allowed);
    }
}

/* Returns the first call that is not `served`. Threads beyond the CPUs do not spin for it. */
static uint64_t await_call(team *team, uint64_t served, unsigned thread) {
    double until = machine_seconds() + (thread < team->cpus ? SPIN_TIME : 0);
    for (unsigned spins = 0; team->call == served && (spins % 64 || machine_seconds() < until);
         spins++) {
        relax();
    }
    seat *own = &team->seats[thread];
    while (team->call == served) {
        own->asleep = true;
        /* If another thread has cleared the flag, it rings too, and the ring must be taken. */
        if (team->call == served || !atomic_exchange(&own->asleep, false)) {
            while (sem_wait(&own->bell) != 0) {
            }
            step_aside(own->waker_cpu);
        }
    }
    return team->call;
}

static void wake_children(team *team, unsigned thread) {
    unsigned end = team->wanted;
    for (unsigned child = FAN_OUT * thread + 1; child < MIN(end, FAN_OUT * (thread + 1) + 1);
         child++) {
        seat *sleeper = &team->seats[child];
        if (sleeper->asleep && atomic_exchange(&sleeper->asleep, false)) {
            sleeper->waker_cpu = sched_getcpu();
            (void)sem_post(&sleeper->bell);
        }
    }
}

static void announce(team *team, uint64_t call, unsigned wanted) {
    atomic_store_explicit(&team->wanted, wanted, memory_order_relaxed);
    team->call = call;
    wake_children(team, 0);
}

/* Threads beyond the CPUs would only take turns, so they join nothing but long jobs. */
static unsigned threads_worth_waking(const team *team, double seconds) {
    double useful = 2 + seconds / WORTH_WAKING;
    return (unsigned)MIN(team->threads, MAX(MIN(useful, team->cpus), useful / 1000));
}

/* The threads' counts only grow, so a sum that is read piecemeal is never too high. */
static bool is_finished(const team *team) {
    uint64_t finished = 0;
    for (unsigned thread = 0; thread < team->threads && finished < team->issued; thread++) {
        finished += team->seats[thread].finished;
    }
    return finished == team->issued;
}

static void share_job(team *team, team_job job, trace_span *whole) {
    uint64_t call = (team->call / CALL_NUMBER + 1) * CALL_NUMBER | job.count;
    team->job = job;
    team->issued += job.count;
    announce(team, call, threads_worth_waking(team, job.seconds));
    take_tasks(team, call, 0);
    for (unsigned spins = 1; !is_finished(team); spins++) {
        relax();
        if (spins % 1024 == 0) {
            (void)team_poll(team, 0);
            (void)sched_yield();
        }
    }
    for (const seat *each = team->seats; team->timed && each < team->seats + team->threads;
         each++) {
        if (each->timed_call == call) {
            whole->work += each->work;
            whole->longest = MAX(whole->longest, each->longest);
        }
    }
}

void team_for(team *team, team_job job) {
    if (job.count == 0) {
        return;
    }
    if (!job.name) {
        job.name = job.phase && job.phase->name ? job.phase->name : team->progress.task;
    }
    trace_span whole = {.name = job.name, .start = machine_seconds(), .tasks = job.count};
    bool small = job.count == 1 || job.seconds < SMALL_JOB;
    if (small) {
        for (size_t index = 0; index < job.count; index++) {
            job.run(job.context, index, 0);
        }
    } else {
        share_job(team, job, &whole);
    }
    whole.end = machine_seconds();
    if (team->trace && !small) {
        trace_add_job(team->trace, whole);
    }
    if (job.phase) {
        job.phase->seconds += whole.end - whole.start;
        job.phase->serial_seconds += small ? whole.end - whole.start : 0;
        job.phase->work_seconds += whole.work;
        job.phase->span_seconds += whole.longest;
        job.phase->longest_seconds = MAX(job.phase->longest_seconds, whole.longest);
    }
}

static void take_part(void *context, unsigned thread, unsigned threads) {
    team *team = context;
    if (thread == 0) {
        team->threads = threads;
        team->body(team, team->context);
        announce(team, CALL_DISBAND, team->threads);
        return;
    }
    step_aside(team->seats[thread].waker_cpu);
    for (uint64_t call = 0; call != CALL_DISBAND;) {
        call = await_call(team, call, thread);
        wake_children(team, thread);
        /* A thread beyond the CPUs that is up for no reason, as all are at first, stays out. */
        if (call != CALL_DISBAND && thread < MAX(team->cpus, team->wanted)) {
            take_tasks(team, call, thread);
        }
    }
}

bugge_status team_run(const bugge_options *options, unsigned threads, const char *task,
                      team_body body, void *context, bugge_error *error) {
    team team = {.options = options,
                 .body = body,
                 .context = context,
                 .timed = options->stats || options->trace,
                 .cpus = threads > 1 ? machine_cpus() : 1,
                 .seats = aligned_alloc(_Alignof(seat), threads * sizeof(seat)),
                 .start = machine_seconds(),
                 .progress = {.task = task}};
    if (!team.seats) {
        return FAIL_NO_MEMORY(error);
    }
    team.trace = trace_enter(options->trace, task);
    for (unsigned thread = 0; thread < threads; thread++) {
        team.seats[thread] = (seat){.waker_cpu = sched_getcpu()};
        (void)sem_init(&team.seats[thread].bell, 0, 0);
    }
    threads_run(threads, take_part, &team);
    for (unsigned thread = 0; thread < threads; thread++) {
        (void)sem_destroy(&team.seats[thread].bell);
        if (team.trace) {
            trace_hand_in(team.trace, thread, team.seats[thread].parts);
        }
    }
    free(team.seats);
    if (team.trace) {
        trace_leave(team.trace);
    }
    switch (atomic_load(&team.halt)) {
    case RUNNING:
        return BUGGE_OK;
    case TIME_LIMIT:
        return FAIL_STOPPED(error, BUGGE_STOP_TIME_LIMIT);
    case MEMORY_LIMIT:
        return FAIL_STOPPED(error, BUGGE_STOP_MEMORY_LIMIT);
    case CANCELLED:
        return FAIL_STOPPED(error, BUGGE_STOP_REQUEST);
    default:
        return FAIL_NO_MEMORY(error);
    }
}
