/* The team, CPU quotas and option values. */
#include "base/machine.h"
#include "support/oracle.h"
#include "support/support.h"

#include <sched.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>

enum { TASKS = 700, THREADS = 64 };

typedef struct {
    unsigned runs[TASKS];
} tally;

static void note_task(void *context, size_t index, unsigned thread) {
    tally *seen = context;
    seen->runs[index]++;
    (void)thread;
}

static void run_jobs(team *team, void *context) {
    trial *run = context;
    bugge_phase phases[2] = {0};
    for (size_t count = 0; count <= TASKS; count++) {
        tally seen = {0};
        team_for(team, (team_job){note_task, &seen, count, 10.0 * (double)(count % 2),
                                  &phases[count % 2 && count > 1], NULL});
        for (size_t index = 0; index < TASKS; index++) {
            EXPECT(run, seen.runs[index] == (index < count));
        }
    }
    EXPECT(run, phases[0].seconds > 0 && phases[0].serial_seconds == phases[0].seconds);
    EXPECT(run, phases[1].seconds > 0 && phases[1].serial_seconds == 0);
    EXPECT(run, phases[1].longest_seconds <= phases[1].span_seconds);
    EXPECT(run, (phases[1].work_seconds > 0) == run->options->stats);
}

static void each_task_runs_once(void **state) {
    (void)state;
    (void)run_trial(run_jobs, "threads=1", 0);
    (void)run_trial(run_jobs, "threads=2 stats=true", 0);
    (void)run_trial(run_jobs, "threads=6", 0);
    (void)run_trial(run_jobs, "threads=64 stats=true", 0);
}

typedef struct {
    unsigned threads;
    atomic_uint arrived;
    unsigned taker[THREADS];
} meeting;

/* No thread can leave its task to take another until each thread has one. */
static void meet(void *context, size_t index, unsigned thread) {
    meeting *place = context;
    place->taker[index] = thread;
    place->arrived++;
    while (place->arrived < place->threads) {
        (void)sched_yield();
    }
}

static void hold_meetings(team *team, void *context) {
    trial *run = context;
    for (int round = 0; round < 5; round++) {
        meeting place = {.threads = (unsigned)run->options->threads};
        team_for(team, (team_job){meet, &place, place.threads, 10, NULL, NULL});
        for (unsigned index = 0; index < place.threads; index++) {
            EXPECT(run, place.taker[index] == index);
        }
    }
}

static void a_long_job_wakes_every_thread_and_each_starts_on_its_own_lane(void **state) {
    (void)state;
    (void)run_trial(hold_meetings, "threads=2", 0);
    (void)run_trial(hold_meetings, "threads=23", 0);
}

static void put(const char *name, const char *text) {
    if (text) {
        (void)scratch_file(name, text, strlen(text));
    } else {
        assert_int_equal(mkdir(scratch_path(name), 0700), 0);
    }
}

static unsigned quota_for(const char *membership) {
    put("membership", membership);
    return machine_quota(scratch_path("membership"), scratch_path("cg"));
}

static unsigned spare_tasks_for(const char *membership) {
    put("membership", membership);
    return machine_spare_tasks(scratch_path("membership"), scratch_path("tasks"));
}

static void the_fullest_cgroup_limits_tasks_and_a_container_hides_some(void **state) {
    (void)state;
    put("tasks", NULL);
    put("tasks/user", NULL);
    put("tasks/user/job", NULL);
    put("tasks/user/job/pids.max", "max\n");
    put("tasks/user/job/pids.current", "3\n");
    assert_int_equal(spare_tasks_for("0::/user/job\n"), 0);
    put("tasks/user/pids.max", "500\n");
    put("tasks/user/pids.current", "440\n");
    assert_int_equal(spare_tasks_for("0::/user/job\n"), 60);
    assert_int_equal(spare_tasks_for("0::/\n"), 0);
    put("tasks/pids", NULL);
    put("tasks/pids/pids.current", "2\n");
    assert_int_equal(spare_tasks_for("4:cpu:/\n3:pids:/docker/1f\n"), 1);
    put("tasks/pids.current", "2\n");
    assert_int_equal(spare_tasks_for("0::/\n"), 1);
}

static void the_tightest_cgroup_quota_counts(void **state) {
    (void)state;
    put("cg", NULL);
    put("cg/jobs", NULL);
    put("cg/jobs/one", NULL);
    put("cg/cpu,cpuacct", NULL);
    put("cg/jobs/one/cpu.max", "max 100000\n");
    assert_int_equal(quota_for("0::/jobs/one\n"), 0);
    put("cg/jobs/cpu.max", "250000 100000\n");
    assert_int_equal(quota_for("0::/jobs/one\n"), 3);
    put("cg/jobs/one/cpu.max", "50000 100000\n");
    assert_int_equal(quota_for("0::/jobs/one\n"), 1);
    assert_int_equal(quota_for("0::/\n"), 0);
    /* In a container the group's path is the host's, and its files are at the top of the mount. */
    put("cg/cpu,cpuacct/cpu.cfs_quota_us", "400000\n");
    put("cg/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    assert_int_equal(quota_for("5:memory:/x\n3:cpu,cpuacct:/docker/abc\n"), 4);
    assert_int_equal(quota_for("3:cpuacct,cpu:/docker/abc\n"), 4);
    assert_int_equal(quota_for("4:cpuset:/\n3:cpuacct:/\n"), 0);
    put("cg/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    assert_int_equal(quota_for("3:cpu,cpuacct:/docker/abc\nnonsense\n"), 0);
}

static void option_values_are_read_exactly_or_refused(void **state) {
    (void)state;
    bugge_options *options = options_from("memory-limit=1.5GiB time-limit=25e-2 rewire=.16 null=cl "
                                          "shortcut=none seed=18446744073709551615");
    assert_int_equal(options->memory_limit, 3 << 29);
    assert_true(options->time_limit == 0.25 && options->rewire == 0.16);
    assert_int_equal(options->nulls, NULL_CL);
    assert_int_equal(options->model.shortcut, OPTION_UNSET);
    assert_int_equal(options->seed, UINT64_MAX);
    static const char *const BAD[][2] = {
        {"kmax", "9"},
        {"kmax", "4x"},
        {"kmax", ""},
        {"batch", "0"},
        {"seed", "18446744073709551616"},
        {"threads", "-1"},
        {"rewire", "1.01"},
        {"rewire", "."},
        {"rewire", "1e"},
        {"rewire", "nan"},
        {"time-limit", "0"},
        {"time-limit", "1e999"},
        {"memory-limit", "5X"},
        {"memory-limit", "0"},
        {"null", "er,"},
        {"objective", "pc"},
        {"reverse", "yes"},
        {"colour", "red"},
    };
    bugge_options before = *options;
    for (size_t i = 0; i < COUNT_OF(BAD); i++) {
        bugge_error error;
        assert_int_equal(bugge_options_set(options, BAD[i][0], BAD[i][1], &error),
                         BUGGE_BAD_ARGUMENT);
        assert_contains(error.message, BAD[i][0]);
        assert_memory_equal(options, &before, sizeof before);
    }
    bugge_options_free(options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_task_runs_once),
        cmocka_unit_test(a_long_job_wakes_every_thread_and_each_starts_on_its_own_lane),
        cmocka_unit_test(the_fullest_cgroup_limits_tasks_and_a_container_hides_some),
        cmocka_unit_test(the_tightest_cgroup_quota_counts),
        cmocka_unit_test(option_values_are_read_exactly_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
