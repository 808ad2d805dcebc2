/* The library in a host process that forks, has limits, or sets OpenMP's variables. OpenMP reads
 * those once, so each case runs in a new process of this program. */
#include "base/array.h"
#include "base/team.h"
#include "support/support.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { HANG_SECONDS = 120, SKIPPED = 77, UNUSED_ID = 61234, MEBIBYTE = 1 << 20 };

#define REQUIRE(fact) require((fact), #fact)

static void require(bool holds, const char *fact) {
    if (!holds) {
        (void)fprintf(stderr, "expected %s\n", fact);
        _exit(EXIT_FAILURE);
    }
}

/* A sanitizer reserves memory and starts threads of its own, and cannot follow a fork. */
static void skip_under_a_sanitizer(void) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    _exit(SKIPPED);
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
    _exit(SKIPPED);
#endif
#endif
}

static int own_cpus(void) {
    cpu_set_t cpus;
    REQUIRE(sched_getaffinity(0, sizeof cpus, &cpus) == 0);
    return CPU_COUNT(&cpus);
}

typedef struct {
    unsigned threads;
    int cpus; /* of the caller, meanwhile */
} sighting;

static void look(team *team, void *context) {
    *(sighting *)context = (sighting){team_threads(team), own_cpus()};
}

static sighting team_of(unsigned threads) {
    sighting seen = {0};
    REQUIRE(team_run(&(bugge_options){0}, threads, "test", look, &seen, NULL) == BUGGE_OK);
    return seen;
}

static bugge_model *model_on(const char *threads) {
    bugge_options *options = options_from("vertices=600 rewire=0.1 kmax=4");
    bugge_graph *graph = NULL;
    bugge_model *model = NULL;
    REQUIRE(bugge_options_set(options, "threads", threads, NULL) == BUGGE_OK);
    REQUIRE(bugge_graph_synth("tree", options, &graph, NULL) == BUGGE_OK);
    REQUIRE(bugge_extract(graph, options, &model, NULL) == BUGGE_OK);
    bugge_graph_free(graph);
    bugge_options_free(options);
    return model;
}

static uint64_t bits_on(const char *threads) {
    bugge_model *model = model_on(threads);
    uint64_t bits = bugge_model_describe(model)->final_bits;
    bugge_model_free(model);
    return bits;
}

/* Null graphs are sampled in a parallel region of their own. */
static bool ranks_on_many_threads(void) {
    bugge_options *options = options_from("null=er samples=200 threads=200");
    bugge_model *model = model_on("1");
    FILE *sink = fopen("/dev/null", "w");
    bugge_status status = bugge_model_significance(model, options, sink, NULL);
    (void)fclose(sink);
    bugge_model_free(model);
    bugge_options_free(options);
    return status == BUGGE_OK;
}

static int status_of(pid_t child) {
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status)
               ? WEXITSTATUS(status)
               : -1;
}

static void both_sides_of_a_fork_have_threads(void) {
    skip_under_a_sanitizer();
    uint64_t bits = bits_on("3");
    for (int generation = 0; generation < 2; generation++) {
        pid_t child = fork();
        alarm(HANG_SECONDS);
        REQUIRE(bits_on("3") == bits && team_of(3).threads == 3);
        if (child != 0) {
            REQUIRE(status_of(child) == 0);
            return;
        }
    }
}

static void limit(int resource, rlim_t most) {
    REQUIRE(setrlimit(resource, &(struct rlimit){most, most}) == 0);
}

static void a_limit_on_memory_means_fewer_threads(void) {
    skip_under_a_sanitizer();
    uint64_t bits = bits_on("1");
    limit(RLIMIT_AS, (rlim_t)1000 * MEBIBYTE);
    for (int round = 0; round < 3; round++) {
        unsigned threads = team_of(1024).threads;
        REQUIRE(threads > 1 && threads < 1024);
    }
    REQUIRE(bits_on("1024") == bits);
}

/* The limit does not bind root. Another user's other processes count too, and may leave no room. */
static void a_limit_on_processes_means_fewer_threads(void) {
    skip_under_a_sanitizer();
    uint64_t bits = bits_on("1");
    bool alone = getuid() == 0;
    if (alone && setuid(UNUSED_ID) != 0) {
        _exit(SKIPPED);
    }
    limit(RLIMIT_NPROC, 5);
    for (int round = 0; round < 50; round++) {
        unsigned threads = team_of(round % 3 ? 16 : 2 + round % 4).threads;
        REQUIRE(threads <= 5 && (!alone || round > 0 || threads > 1));
    }
    REQUIRE(bits_on("16") == bits && ranks_on_many_threads());
}

static void a_child_does_not_count_on_its_parent_s_threads(void) {
    skip_under_a_sanitizer();
    REQUIRE(team_of(4).threads == 4);
    pid_t child = fork();
    if (child == 0) {
        limit(RLIMIT_AS, (rlim_t)1000 * MEBIBYTE);
        _exit(team_of(4).threads < 4 ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    REQUIRE(status_of(child) == 0);
}

static void a_team_counts_the_threads_that_it_got(void) {
    REQUIRE(team_of(8).threads == 3 && team_of(2).threads == 2);
    bugge_model *model = model_on("8");
    REQUIRE(bugge_model_run(model)->threads == 3);
    bugge_model_free(model);
    unsigned nested = 0;
#pragma omp parallel num_threads(2)
#pragma omp master
    nested = team_of(3).threads;
    REQUIRE(nested == 1);
}

static void *call_from_any_thread(void *context) {
    int all = omp_get_num_procs();
    REQUIRE(own_cpus() == all);
    REQUIRE(team_of(1).cpus == all);
    REQUIRE(team_of(2).cpus == 1);
    REQUIRE(own_cpus() == all);
    return context;
}

static void binding_lasts_only_while_several_threads_work(void) {
    if (omp_get_num_procs() < 2) {
        _exit(SKIPPED);
    }
    (void)call_from_any_thread(NULL);
#ifndef KMP_VERSION_MAJOR /* LLVM's libomp pins each further thread that asks it anything */
    pthread_t other;
    REQUIRE(pthread_create(&other, NULL, call_from_any_thread, NULL) == 0);
    REQUIRE(pthread_join(other, NULL) == 0);
#endif
}

typedef struct {
    const char *name;
    void (*run)(void);
    char *environment[3];
} scene;

#define SCENE(function, ...) \
    { .name = #function, .run = (function), .environment = {__VA_ARGS__}, }

static scene SCENES[] = {
    SCENE(both_sides_of_a_fork_have_threads, NULL),
    SCENE(a_limit_on_memory_means_fewer_threads, "MALLOC_ARENA_MAX=1"),
    SCENE(a_limit_on_memory_means_fewer_threads, "MALLOC_ARENA_MAX=1", "OMP_STACKSIZE=100 m"),
    SCENE(a_limit_on_memory_means_fewer_threads, "MALLOC_ARENA_MAX=1", "GOMP_STACKSIZE=50000"),
    SCENE(a_limit_on_processes_means_fewer_threads, NULL),
    SCENE(a_child_does_not_count_on_its_parent_s_threads, "OMP_STACKSIZE=400M"),
    SCENE(a_team_counts_the_threads_that_it_got, "OMP_THREAD_LIMIT=3"),
    SCENE(binding_lasts_only_while_several_threads_work, "OMP_PROC_BIND=true",
          "OMP_PLACES=threads"),
};

static void stage(void **state) {
    scene *chosen = *state;
    char *arguments[] = {"test_threads", (char *)chosen->name, NULL};
    char sanitizer[] = "TSAN_OPTIONS=ignore_noninstrumented_modules=1 halt_on_error=1";
    char *environment[] = {sanitizer, chosen->environment[0], chosen->environment[1], NULL};
    pid_t child = fork();
    if (child == 0) {
        execve("/proc/self/exe", arguments, environment);
        _exit(EXIT_FAILURE);
    }
    int status = status_of(child);
    if (status == SKIPPED) {
        skip();
    }
    assert_int_equal(status, 0);
}

int main(int count, char **arguments) {
    struct CMUnitTest tests[COUNT_OF(SCENES)];
    for (size_t i = 0; i < COUNT_OF(SCENES); i++) {
        if (count > 1 && strcmp(arguments[1], SCENES[i].name) == 0) {
            alarm(HANG_SECONDS);
            SCENES[i].run();
            _exit(EXIT_SUCCESS);
        }
        tests[i] = (struct CMUnitTest){SCENES[i].name, stage, .initial_state = &SCENES[i]};
    }
    return cmocka_run_group_tests(tests, NULL, NULL);
}
