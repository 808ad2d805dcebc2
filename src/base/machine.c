#include "base/machine.h"

#include "base/array.h"

#include <fcntl.h>
#include <omp.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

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

static unsigned quota_upwards(const char *mount, const char *controllers, const char *group) {
    char folder[PATH_SIZE];
    (void)snprintf(folder, sizeof folder, "%s/%s%s", mount, controllers, group);
    bool unified = !*controllers;
    unsigned cpus = 0;
    for (char *cut = strchr(folder, '\0'); cut && cut >= folder + strlen(mount);
         cut = strrchr(folder, '/')) {
        *cut = '\0';
        long long quota = read_number(folder, unified ? "cpu.max" : "cpu.cfs_quota_us", 0);
        long long period = read_number(folder, unified ? "cpu.max" : "cpu.cfs_period_us", unified);
        if (quota > 0 && period > 0) {
            cpus = tighter(cpus, (unsigned)((quota + period - 1) / period));
        }
    }
    return cpus;
}

static bool lists_cpu(const char *controllers) {
    char fenced[PATH_SIZE + 2];
    (void)snprintf(fenced, sizeof fenced, ",%s,", controllers);
    return strstr(fenced, ",cpu,") != NULL;
}

unsigned machine_quota(const char *membership, const char *mount) {
    char text[PATH_SIZE];
    read_small_file(membership, text, sizeof text);
    unsigned cpus = 0;
    char *rest = NULL;
    /* Each line is hierarchy:controllers:group, with no controllers under v2. */
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (!group) {
            continue;
        }
        *group++ = '\0';
        if (!*controllers) {
            cpus = tighter(cpus, quota_upwards(mount, "", group));
        } else if (lists_cpu(controllers)) {
            /* Whoever mounts a hierarchy names its folder, in any order of the controllers. */
            const char *folders[] = {controllers, "cpu", "cpu,cpuacct", "cpuacct,cpu"};
            for (size_t i = 0; i < COUNT_OF(folders); i++) {
                cpus = tighter(cpus, quota_upwards(mount, folders[i], group));
            }
        }
    }
    return cpus;
}

unsigned machine_cpus(void) {
    unsigned quota = machine_quota("/proc/self/cgroup", "/sys/fs/cgroup");
    return tighter((unsigned)omp_get_num_procs(), quota);
}

unsigned machine_threads(uint64_t requested) {
    if (requested) {
        return (unsigned)requested;
    }
    const char *setting = getenv("OMP_NUM_THREADS");
    return setting && *setting ? (unsigned)omp_get_max_threads() : machine_cpus();
}
