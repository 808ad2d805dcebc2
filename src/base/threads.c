#include "base/threads.h"

#include "base/array.h"
#include "base/machine.h"

#include <ctype.h>
#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* How long to wait for the kernel to forget a thread, which a debugger can put off. */
enum { MOST_YIELDS = 100000 };

/* OpenMP keeps the threads of each caller's last outermost region for its next one. */
static _Thread_local unsigned idle_threads;

/* OpenMP starts new ones when it next needs them. */
static void end_idle_threads(void) {
    idle_threads = 0;
    (void)omp_pause_resource_all(omp_pause_soft);
}

/* The CPUs of OpenMP's places from `first` up to `end`. */
static cpu_set_t cpus_of_places(int first, int end) {
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    for (int place = first; place < end; place++) {
        int ids[CPU_SETSIZE];
        int count = omp_get_place_num_procs(place);
        if (count <= CPU_SETSIZE) {
            omp_get_place_proc_ids(place, ids);
            for (int i = 0; i < count; i++) {
                CPU_SET(ids[i], &cpus);
            }
        }
    }
    return cpus;
}

/* Whether OpenMP binds threads to places. If so, gives the calling thread's CPUs. LLVM's libomp
 * pins a thread when it first asks about places, so that comes first. */
static bool is_binding(cpu_set_t *own) {
    return omp_get_proc_bind() != omp_proc_bind_false && omp_get_num_places() > 0 &&
           sched_getaffinity(0, sizeof *own, own) == 0;
}

/* Runs after libgomp's own constructor, which may have pinned this thread to the first place. */
__attribute__((constructor)) static void on_load(void) {
    (void)pthread_atfork(end_idle_threads, NULL, NULL);
    cpu_set_t own;
    if (is_binding(&own)) {
        cpu_set_t first = cpus_of_places(0, 1);
        cpu_set_t all = cpus_of_places(0, omp_get_num_places());
        if (CPU_EQUAL(&own, &first)) {
            (void)sched_setaffinity(0, sizeof all, &all);
        }
    }
}

/* The stack that OpenMP gives a thread. Its variables count kibibytes unless a unit follows. */
static size_t stack_size(void) {
    static const char UNITS[] = "BKMG";
    size_t usual = 0;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) == 0) {
        (void)pthread_attr_getstacksize(&attributes, &usual);
        (void)pthread_attr_destroy(&attributes);
    }
    const char *setting = getenv("OMP_STACKSIZE");
    setting = setting ? setting : getenv("GOMP_STACKSIZE");
    if (!setting) {
        return usual;
    }
    char *rest = NULL;
    size_t count = strtoul(setting, &rest, 10);
    rest += strspn(rest, " \t");
    const char *unit = strchr(UNITS, *rest ? toupper((unsigned char)*rest) : 'K');
    unsigned shift = unit ? 10 * (unsigned)(unit - UNITS) : 0;
    size_t size = MIN(count, SIZE_MAX / 4 >> shift) << shift;
    return unit && size >= (size_t)PTHREAD_STACK_MIN ? size : usual;
}

/* A thread that only shows that it can exist. */
typedef struct {
    sem_t *dismissal;
    void *stack;
    pthread_t handle;
    long id;
} scout;

static void *stand_by(void *context) {
    scout *self = context;
    self->id = syscall(SYS_gettid);
    while (sem_wait(self->dismissal) != 0) {
    }
    return NULL;
}

static void *map_stack(size_t room) {
    return mmap(NULL, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
}

static bool send_scout(scout *one, size_t room) {
    one->stack = map_stack(room);
    if (one->stack == MAP_FAILED) {
        return false;
    }
    pthread_attr_t attributes;
    bool started = false;
    if (pthread_attr_init(&attributes) == 0) {
        started = pthread_attr_setstack(&attributes, one->stack, room) == 0 &&
                  pthread_create(&one->handle, &attributes, stand_by, one) == 0;
        (void)pthread_attr_destroy(&attributes);
    }
    if (!started) {
        (void)munmap(one->stack, room);
    }
    return started;
}

/* A thread counts against the limit on processes for a moment after it has been joined. */
static void await_scout(scout *one, size_t room) {
    (void)pthread_join(one->handle, NULL);
    (void)munmap(one->stack, room);
    for (int i = 0; i < MOST_YIELDS && syscall(SYS_tgkill, getpid(), one->id, 0) == 0; i++) {
        (void)sched_yield();
    }
}

/* How many of `wanted` more threads can exist at once. Each is tried with twice its stack, so that
 * under a limit on memory the stacks leave at least half of it to the work. */
static unsigned room_for_threads(unsigned wanted) {
    scout *scouts = calloc(wanted, sizeof *scouts);
    size_t room = 2 * stack_size();
    sem_t dismissal;
    (void)sem_init(&dismissal, 0, 0);
    unsigned started = 0;
    for (; scouts && started < wanted; started++) {
        scouts[started].dismissal = &dismissal;
        if (!send_scout(&scouts[started], room)) {
            break;
        }
    }
    for (unsigned i = 0; i < started; i++) {
        (void)sem_post(&dismissal);
    }
    for (unsigned i = 0; i < started; i++) {
        await_scout(&scouts[i], room);
    }
    (void)sem_destroy(&dismissal);
    free(scouts);
    return started;
}

/* Scouts take as long to start as the team, which is much of a short run on many threads. */
static bool plainly_fit(unsigned threads) {
    size_t room = 0;
    if (__builtin_mul_overflow(2 * stack_size(), threads, &room) || !machine_is_roomy(threads)) {
        return false;
    }
    void *stacks = map_stack(room);
    return stacks != MAP_FAILED && munmap(stacks, room) == 0;
}

static unsigned threads_to_be_had(unsigned wanted) {
    if (wanted < 2 || omp_get_active_level() >= omp_get_max_active_levels()) {
        return 1;
    }
    unsigned others = MIN(wanted, (unsigned)omp_get_thread_limit()) - 1;
    unsigned lacking = others - MIN(others, omp_get_level() == 0 ? idle_threads : 0);
    if (lacking == 0 || plainly_fit(lacking) || room_for_threads(lacking) == lacking) {
        return 1 + others;
    }
    end_idle_threads();
    return 1 + room_for_threads(others);
}

void threads_run(unsigned wanted, threads_part part, void *context) {
    unsigned threads = threads_to_be_had(wanted);
    if (threads == 1) {
        part(context, 0, 1);
        return;
    }
    /* The caller keeps to its place for as long as the others keep to theirs. */
    cpu_set_t before;
    bool binding = is_binding(&before);
#pragma omp parallel num_threads(threads)
    {
        unsigned thread = (unsigned)omp_get_thread_num();
        if (binding && thread == 0) {
            cpu_set_t place = cpus_of_places(omp_get_place_num(), omp_get_place_num() + 1);
            (void)sched_setaffinity(0, sizeof place, &place);
        }
        unsigned started = (unsigned)omp_get_num_threads();
        if (thread == 0 && omp_get_level() == 1) {
            idle_threads = started - 1;
        }
        part(context, thread, started);
    }
    if (binding) {
        (void)sched_setaffinity(0, sizeof before, &before);
    }
}
