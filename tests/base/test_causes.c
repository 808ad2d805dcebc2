/* What a caller can learn without reading messages. */
#include "base/team.h"
#include "support/support.h"

#include <errno.h>
#include <string.h>

static bool refuse(const bugge_progress *progress, void *context) {
    (void)progress;
    (void)context;
    return false;
}

static void poll_until_halted(team *team, void *context) {
    (void)context;
    while (team_poll(team, 0)) {
    }
}

static void a_stop_has_its_reason(void **state) {
    (void)state;
    const char *const settings[] = {[BUGGE_STOP_REQUEST] = "",
                                    [BUGGE_STOP_TIME_LIMIT] = "time-limit=1e-9",
                                    [BUGGE_STOP_MEMORY_LIMIT] = "memory-limit=1"};
    for (int reason = BUGGE_STOP_REQUEST; reason <= BUGGE_STOP_MEMORY_LIMIT; reason++) {
        bugge_options *options = options_from(settings[reason]);
        bugge_options_on_progress(options, reason == BUGGE_STOP_REQUEST ? refuse : NULL, NULL);
        bugge_error error;
        assert_int_equal(team_run(options, 1, "test", poll_until_halted, NULL, &error),
                         BUGGE_STOPPED);
        assert_int_equal(bugge_error_stop(&error), reason);
        assert_int_equal(bugge_error_errno(&error), 0);
        bugge_options_free(options);
    }
}

static void errno_outlasts_a_long_message_but_not_the_next_failure(void **state) {
    (void)state;
    char path[2000] = "";
    memset(path, 'x', sizeof path - 1);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_int_equal(bugge_graph_read(path, NULL, &graph, &error), BUGGE_IO_ERROR);
    assert_int_equal(bugge_error_errno(&error), ENAMETOOLONG);
    assert_int_equal(bugge_error_stop(&error), BUGGE_STOP_NONE);
    assert_int_equal(bugge_graph_read(NULL, NULL, &graph, &error), BUGGE_BAD_ARGUMENT);
    assert_int_equal(bugge_error_errno(&error), 0);
}

static void every_option_has_a_scope(void **state) {
    (void)state;
    size_t count = 0;
    for (const bugge_option_info *option; (option = bugge_option_at(count)); count++) {
        assert_ptr_equal(bugge_option_describe(option->name), option);
        assert_true(bugge_option_scope(option->name) != 0);
    }
    assert_true(count > 50);
    assert_int_equal(bugge_option_scope("vertex-key"), BUGGE_SCOPE_READ);
    assert_int_equal(bugge_option_scope("absent"), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stop_has_its_reason),
        cmocka_unit_test(errno_outlasts_a_long_message_but_not_the_next_failure),
        cmocka_unit_test(every_option_has_a_scope),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
