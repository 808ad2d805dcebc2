#include "base/machine.h"

#include "base/array.h"

#include <fcntl.h>
#include <limits.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#define MEMBERSHIP "/proc/self/cgroup"
#define CGROUPS "/sys/fs/cgroup"

enum { PATH_SIZE = 4096 };

double machine_seconds(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Without stdio, which allocates. An unreadable file is empty. */
static void read_small_file(const char *path, char *text, size_t size) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = file < 0 ? 0 : read(file, text, size - 1);
    text[MAX(length, 0)] = '\0';
    if (file >= 0) {
        (void)close(file);
    }
}

/* The file's number at `index`, counting from 0; 0 if it is missing or a word. */
static long long read_number(const char *folder, const char *name, int index) {
    char path[PATH_SIZE + 32];
    char text[128];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    read_small_file(path, text, sizeof text);
    char *rest = text;
    long long value = 0;
    for (int i = 0; i <= index; i++) {
        value = strtoll(rest, &rest, 10);
    }
    return value;
}

uint64_t machine_resident_bytes(void) {
    return (uint64_t)read_number("/proc/self", "statm", 1) * (uint64_t)sysconf(_SC_PAGESIZE);
}

static unsigned tighter(unsigned a, unsigned b) {
    return a && b ? MIN(a, b) : MAX(a, b);
}

/* One of a cgroup's limits. */
typedef struct {
    const char *controller;
    /* Whoever mounts a v1 hierarchy names its folder, in any order of the controllers. */
    const char *folders[3];
    unsigned (*read)(const char *folder, bool unified, bool top); /* 0 if there is none */
} cgroup_limit;

static unsigned limit_upwards(const cgroup_limit *limit, const char *mount, const char *controllers,
                              const char *group) {
    char folder[PATH_SIZE];
    (void)snprintf(folder, sizeof folder, "%s/%s%s", mount, controllers, group);
    const char *top = folder + strlen(mount) + (*controllers ? 1 + strlen(controllers) : 0);
    unsigned tightest = 0;
    for (char *cut = strchr(folder, '\0'); cut && cut >= top; cut = strrchr(folder, '/')) {
        *cut = '\0';
        tightest = tighter(tightest, limit->read(folder, !*controllers, cut == top));
    }
    return tightest;
}

static bool lists(const char *controllers, const char *controller) {
    char fenced[PATH_SIZE + 2];
    char wanted[16];
    (void)snprintf(fenced, sizeof fenced, ",%s,", controllers);
    (void)snprintf(wanted, sizeof wanted, ",%s,", controller);
    return strstr(fenced, wanted) != NULL;
}

static unsigned tightest_limit(const cgroup_limit *limit, const char *membership,
                               const char *mount) {
    char text[PATH_SIZE];
    read_small_file(membership, text, sizeof text);
    unsigned tightest = 0;
    char *rest = NULL;
    /* Each line is hierarchy:controllers:group, with no controllers under v2. */
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group) {
            continue;
        }
        *group++ = '\0';
        if (*controllers && !lists(controllers, limit->controller)) {
            continue;
        }
        tightest = tighter(tightest, limit_upwards(limit, mount, controllers, group));
        for (size_t i = 0; *controllers && i < COUNT_OF(limit->folders) && limit->folders[i]; i++) {
            tightest = tighter(tightest, limit_upwards(limit, mount, limit->folders[i], group));
        }
    }
    return tightest;
}

static unsigned read_quota(const char *folder, bool unified, bool top) {
    (void)top;
    long long quota = read_number(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", 0);
    long long period = read_number(folder, unified ? "cpu.max" : "cpu.cfs_period_us", unified);
    return quota > 0 && period > 0 ? (unsigned)((quota + period - 1) / period) : 0;
}

unsigned machine_quota(const char *membership, const char *mount) {
    static const cgroup_limit QUOTA = {"cpu", {"cpu", "cpu,cpuacct", "cpuacct,cpu"}, read_quota};
    return tightest_limit(&QUOTA, membership, mount);
}

/* The machine's own top cgroup counts no tasks. A container's does, and hides those above it. */
static unsigned read_spare_tasks(const char *folder, bool unified, bool top) {
    (void)unified;
    long long most = read_number(folder, "pids.max", 0);
    long long running = read_number(folder, "pids.current", 0);
    return top && running ? 1 : most ? (unsigned)MAX(1, most - running) : 0;
}

unsigned machine_spare_tasks(const char *membership, const char *mount) {
    static const cgroup_limit TASKS = {"pids", {NULL}, read_spare_tasks};
    return tightest_limit(&TASKS, membership, mount);
}

bool machine_is_roomy(unsigned threads) {
    char load[128];
    read_small_file("/proc/loadavg", load, sizeof load);
    const char *tasks = strchr(load, '/');
    long long wanted = tasks ? strtoll(tasks + 1, NULL, 10) + 2LL * threads : LLONG_MAX;
    unsigned spare = machine_spare_tasks(MEMBERSHIP, CGROUPS);
    struct rlimit own = {0};
    (void)getrlimit(RLIMIT_NPROC, &own);
    return (!spare || spare / 2 > threads) && (rlim_t)wanted < own.rlim_cur &&
           wanted < read_number("/proc/sys/kernel", "threads-max", 0) &&
           wanted < read_number("/proc/sys/kernel", "pid_max", 0);
}

unsigned machine_cpus(void) {
    unsigned quota = machine_quota(MEMBERSHIP, CGROUPS);
    return tighter((unsigned)omp_get_num_procs(), quota);
}

unsigned machine_threads(uint64_t requested) {
    if (requested) {
        return (unsigned)requested;
    }
    const char *setting = getenv("OMP_NUM_THREADS");
    return setting && *setting ? (unsigned)omp_get_max_threads() : machine_cpus();
}
