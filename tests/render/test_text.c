/* Names, labels and numbers for people to read. */
#include "support/support.h"

#include "base/array.h"
#include "render/text.h"

static void names_stay_text(void **state) {
    (void)state;
    static const struct {
        text_medium medium;
        const char *name, *shown;
    } CASES[] = {
        {TEXT_TERMINAL, "Zo\u00eb_1", "Zo\u00eb_1"},
        {TEXT_TERMINAL, "", "\"\""},
        {TEXT_TERMINAL, "a, b = \"c\"", "\"a, b = \\\"c\\\"\""},
        {TEXT_TERMINAL, "\x1b[2J\n\xc2\x9b\xe2\x80\x8f", "\\u001b[2J\\u000a\\u009b\\u200f"},
        {TEXT_TERMINAL, "\xff\xc0\x80\xed\xa0\x80\xe2", "\\xff\\xc0\\x80\\xed\\xa0\\x80\\xe2"},
        {TEXT_MARKUP, "<b>&\xef\xbf\xbf", "&quot;&lt;b&gt;&amp;\\uffff&quot;"},
        {TEXT_DOT, "\\N&", "\\\"\\\\\\\\N&amp;\\\""},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char shown[128] = "";
        FILE *stream = fmemopen(shown, sizeof shown, "w");
        text_write_name(stream, CASES[i].name, CASES[i].medium);
        assert_int_equal(fclose(stream), 0);
        assert_string_equal(shown, CASES[i].shown);
    }
}

static void check_label(const bugge_label_set *set, text_medium medium, const char *expected) {
    char shown[256] = "";
    FILE *stream = fmemopen(shown, sizeof shown, "w");
    size_t width = text_write_label_set(stream, set, text_write_label, medium);
    assert_int_equal(fclose(stream), 0);
    assert_string_equal(shown, expected);
    assert_int_equal(text_write_label_set(NULL, set, text_write_label, medium), width);
}

static void labels_stay_text(void **state) {
    (void)state;
    const char *const labels[] = {"-1", "a\x1b", "b,c", "d",
                                  "http://example.org/a/rather/long/path/to/the/terms#subClassOf"};
    check_label(&(bugge_label_set){1, labels}, TEXT_CSV, "\"\"-1\"\"");
    check_label(&(bugge_label_set){2, labels}, TEXT_JSON, "{\\\"-1\\\",a\\\\u001b}");
    check_label(&(bugge_label_set){4, labels}, TEXT_TERMINAL, "{\"-1\",a\\u001b,\"b,c\",d}");
    check_label(&(bugge_label_set){4, labels}, TEXT_MARKUP,
                "{&quot;-1&quot;,a\\u001b,&quot;b,c&quot;,\u2026}");
    check_label(&(bugge_label_set){1, labels + 4}, TEXT_TERMINAL, labels[4]);
    check_label(&(bugge_label_set){1, labels + 4}, TEXT_MARKUP,
                "http://examp\u2026er/long/path/to/the/terms#subClassOf");
}

static void numbers_are_grouped_and_rounded(void **state) {
    (void)state;
    assert_string_equal(text_count(0).text, "0");
    assert_string_equal(text_count(-123).text, "-123");
    assert_string_equal(text_count(-1234567).text, "-1,234,567");
    assert_string_equal(text_counted(1, "use").text, "1 use");
    assert_string_equal(text_counted(1000, "use").text, "1,000 uses");
    assert_string_equal(text_share(2, 3).text, "66.7%");
    assert_string_equal(text_share(1, 5000).text, "<0.1%");
    assert_string_equal(text_share(0, 0).text, "0.0%");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(labels_stay_text),
        cmocka_unit_test(numbers_are_grouped_and_rounded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
