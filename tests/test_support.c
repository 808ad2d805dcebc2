/* The allocation harness must itself be able to fail. */
#include "base/array.h"
#include "base/status.h"
#include "support/support.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum { SOUND, LEAKS, HIDES_THE_CAUSE } conduct;

static bugge_status allocate_on_threads(void *context, bugge_error *error) {
    conduct how = *(const conduct *)context;
    enum { BLOCKS = 8 };
    void *blocks[BLOCKS];
#pragma omp parallel for num_threads(4)
    for (size_t i = 0; i < BLOCKS; i++) {
        blocks[i] = i % 2 ? array_alloc(1, 1) : aligned_alloc(64, 64);
    }
    bool failed = false;
    for (size_t i = 0; i < BLOCKS; i++) {
        failed |= !blocks[i];
        free(failed && how == LEAKS ? NULL : blocks[i]);
    }
    if (failed && how == HIDES_THE_CAUSE) {
        return FAIL(error, BUGGE_BAD_DATA, "something else");
    }
    return failed ? FAIL_NO_MEMORY(error) : BUGGE_OK;
}

/* cmocka cannot expect a failure, so the work runs in a new process, where one exits. */
static void assert_caught(const char *conduct_word) {
    pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        execl("/proc/self/exe", "test_support", conduct_word, NULL);
        _exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status) && WEXITSTATUS(status) != 0);
}

static void sound_work_passes_and_faults_are_caught(void **state) {
    (void)state;
    assert_int_equal(fail_each_allocation(allocate_on_threads, &(conduct){SOUND}), 8);
    assert_caught("leaks");
    assert_caught("hides");
}

int main(int argc, char **argv) {
    if (argc > 1) {
        conduct how = argv[1][0] == 'l' ? LEAKS : HIDES_THE_CAUSE;
        fail_each_allocation(allocate_on_threads, &how);
        _exit(0);
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(sound_work_passes_and_faults_are_caught)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
