#include "support/support.h"

/* The cells hold everything that could break a row of text. */
static const char *const CELLS[] = {"# note", "to", "from", "a,\"b", "x",  "y",
                                    "%\n",    "y",  "z",    "{",     NULL, "x"};

static bugge_status choose(void *options, bugge_error *error) {
    size_t ends[2];
    bool plain = false;
    bugge_status status = bugge_table_ends(CELLS, 3, 3, options, ends, &plain, error);
    if (status == BUGGE_OK) {
        assert_true(plain);
        assert_int_equal(ends[0], 2);
        assert_int_equal(ends[1], 1);
    }
    return status;
}

static void names_settle_the_ends(void **state) {
    (void)state;
    assert_true(fail_each_allocation(choose, NULL) > 0);
}

static void options_are_followed_and_other_tables_refused(void **state) {
    (void)state;
    size_t ends[2];
    bool plain = false;
    bugge_error error;
    bugge_options *options = options_from("source=to edge-label=3");
    assert_ok(bugge_table_ends(CELLS, 3, 3, options, ends, &plain, &error), &error);
    assert_int_equal(ends[0], 1);
    assert_int_equal(ends[1], 0);
    bugge_options_free(options);
    const char *const vertices[] = {"id", "label", "1", "x"};
    assert_int_equal(bugge_table_ends(vertices, 2, 1, NULL, ends, &plain, &error), BUGGE_BAD_DATA);
    assert_contains(error.message, "table of vertices");
    const char *const molecules[] = {"smiles", "y", "CC(=O)O", "1", "c1ccccc1", "0", "CC#N", "1"};
    assert_int_equal(bugge_table_ends(molecules, 2, 3, NULL, ends, &plain, &error), BUGGE_BAD_DATA);
    assert_contains(error.message, "molecules");
    assert_int_equal(bugge_table_ends(CELLS, 1, 3, NULL, ends, &plain, &error), BUGGE_BAD_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_settle_the_ends),
        cmocka_unit_test(options_are_followed_and_other_tables_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
