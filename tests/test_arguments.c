#include "base/options.h"
#include "cli/frame.h"
#include "support/support.h"

static const cli_command COMMAND = {
    .name = "try",
    .operands = "A B",
    .options = "kmax reverse top",
    .flags = (const bugge_option_info[]){{"with", "X...", NULL, ""}, {"top", "N", "7", ""}, {0}},
};

static bugge_status parse_and_check(void *context, bugge_error *error) {
    (void)context;
    char *words[] = {"--kmax=3",  "-",      "--with", "x",  "y",  "-oout",
                     "--reverse", "--kmax", "4",      "-q", "--", "--b"};
    cli_call call = {.command = &COMMAND};
    bugge_status status = arguments_parse(&call, sizeof words / sizeof *words, words);
    if (status == BUGGE_OK) {
        assert_string_equal(call.operands[0], "-");
        assert_string_equal(call.operands[1], "--b");
        assert_int_equal(call.list_count, 2);
        assert_string_equal(call.list[1], "y");
        assert_string_equal(call.output_path, "out");
        assert_string_equal(cli_given(&call, "kmax"), "4");
        assert_int_equal(call.options->model.kmax, 4);
        assert_int_equal(call.options->top, 7);
        assert_true(call.quiet && call.options->reverse && !call.json);
    }
    *error = call.error;
    arguments_free(&call);
    return status;
}

static void every_form_of_flag_parses_and_any_allocation_may_fail(void **state) {
    (void)state;
    assert_true(fail_each_allocation(parse_and_check, NULL) > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_of_flag_parses_and_any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
