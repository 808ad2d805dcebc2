/* Where the bytes come from: gzip, pipes, models, stopping, and the limits. */
#include "support/reading.h"

#include "read/reader.h"
#include "support/derivations.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <unistd.h>
#include <zlib.h>

/* `head`, `count` copies of `middle`, and `tail`, for the caller to free. */
static char *repeated(const char *head, const char *middle, size_t count, const char *tail) {
    char *text = malloc(strlen(head) + count * strlen(middle) + strlen(tail) + 1);
    assert_non_null(text);
    char *end = stpcpy(text, head);
    for (size_t i = 0; i < count; i++) {
        end = stpcpy(end, middle);
    }
    (void)stpcpy(end, tail);
    return text;
}

/* Appends a gzip member to the file. */
static void add_member(const char *path, const char *text) {
    gzFile file = gzopen(path, "ab");
    assert_int_equal(gzwrite(file, text, (unsigned)strlen(text)), strlen(text));
    assert_int_equal(gzclose(file), Z_OK);
}

static void gzip_is_read_whole_or_refused(void **state) {
    (void)state;
    const char *path = scratch_file("members", "", 0);
    size_t first = 0;
    size_t size = 0;
    add_member(path, "a b\nb");
    free(file_contents(path, &first));
    add_member(path, " c\n");
    char *bytes = file_contents(path, &size);
    /* The second has the NUL after the bytes as padding. */
    reading whole[] = {{"x", bytes, size, "a>b|b>c|c", NULL},
                       {"x", bytes, size + 1, "a>b|b>c|c", NULL}};
    check_readings(whole, COUNT_OF(whole));
    for (size_t cut = 2; cut < size; cut++) {
        check_reading(&(reading){"x", bytes, cut, cut == first ? "a>b|b" : "!cut short", NULL});
    }
    bytes[size - 6] ^= 1;
    check_reading(&(reading){"x", bytes, size, "!gzip data is damaged", NULL});
    free(bytes);
}

static void pipes_are_read_like_files(void **state) {
    (void)state;
    int ends[2];
    int saved = dup(STDIN_FILENO);
    assert_int_equal(pipe(ends), 0);
    gzFile writer = gzdopen(ends[1], "wb");
    assert_true(gzputs(writer, "1 2 3 4\n2 3\n") > 0 && gzclose(writer) == Z_OK);
    assert_int_equal(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_read("-", NULL, &graph, &error), &error);
    assert_string_equal(graph->info.format, "adjlist");
    assert_int_equal(graph->info.edges, 4);
    bugge_graph_free(graph);
    assert_true(dup2(saved, STDIN_FILENO) == STDIN_FILENO && !close(saved) && !close(ends[0]));
}

static void unreadable_paths_are_named(void **state) {
    (void)state;
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_int_equal(bugge_graph_read(scratch_path("absent"), NULL, &graph, &error),
                     BUGGE_IO_ERROR);
    assert_contains(error.message, "absent");
    assert_int_equal(bugge_graph_read(scratch_path("."), NULL, &graph, &error), BUGGE_IO_ERROR);
    assert_int_equal(bugge_graph_read(NULL, NULL, &graph, NULL), BUGGE_BAD_ARGUMENT);
}

static void either_kind_of_file_is_read(void **state) {
    (void)state;
    bugge_graph *graph = NULL;
    bugge_model *model = random_derivation(1, 12, &graph);
    bugge_error error;
    const char *path = scratch_path("model");
    FILE *stream = fopen(path, "w");
    assert_ok(bugge_model_write(model, stream, &error), &error);
    assert_int_equal(fclose(stream), 0);
    bugge_model_free(model);
    bugge_graph_free(graph);
    assert_ok(bugge_read(path, NULL, &graph, &model, &error), &error);
    assert_true(!graph && bugge_model_describe(model)->vertices == 12);
    bugge_model_free(model);
    assert_ok(bugge_read(scratch_file("x", BYTES("a b\n")), NULL, &graph, &model, &error), &error);
    assert_true(!model && graph->info.vertices == 2);
    bugge_graph_free(graph);
}

static bool count_down(const bugge_progress *progress, void *calls_left) {
    assert_true(progress->done <= progress->total);
    if (strcmp(progress->task, "build") == 0) {
        return false; /* too late to stop the read */
    }
    assert_string_equal(progress->task, "read");
    return (*(int *)calls_left)-- > 0;
}

/* How many calls of the callback can stop a read of the text. */
static int stop_at_each_call(char *text) {
    const char *path = scratch_file("long", text, strlen(text));
    bugge_options *options = options_from("");
    bugge_graph *graph = NULL;
    int calls = 0;
    for (; !graph; calls++) {
        int left = calls;
        bugge_options_on_progress(options, count_down, &left);
        bugge_status status = bugge_graph_read(path, options, &graph, NULL);
        assert_int_equal(status, left < 0 ? BUGGE_STOPPED : BUGGE_OK);
    }
    bugge_graph_free(graph);
    bugge_options_free(options);
    free(text);
    return calls - 1;
}

static void every_parser_can_be_stopped(void **state) {
    (void)state;
    static const char *const FILES[][3] = {
        {"", "1000001 1000002\n", ""},
        {"", "abcdefg hijklmn\n", ""},
        {"a: b\nb:", " abcdefghijklmno", "\n"},
        {"%%MatrixMarket matrix\n2 2 1\n", "1 2 0.123456789\n", ""},
        {"*Vertices 2\n*Arcs\n", "1 2 0.123456789\n", ""},
        {"graph [", "  node [ id 1 ]\n", "]"},
        {"<graphml><graph>", " <node id='a'/>\n", "</graph></graphml>"}};
    size_t count = (POLL_BYTES + 4096) / 16;
    /* Loading the same size makes these calls, and a parser that runs so far must add to them. */
    int loading = stop_at_each_call(repeated("*Vertices 0\n*Arcs\n", "%", 16 * count, ""));
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        int calls = stop_at_each_call(repeated(FILES[i][0], FILES[i][1], count, FILES[i][2]));
        assert_true(calls > loading && loading > 2);
    }
}

static volatile sig_atomic_t signalled;

static void on_signal(int number) {
    signalled = number;
}

static bool until_signalled(const bugge_progress *progress, void *context) {
    (void)progress, (void)context;
    return !signalled;
}

static void a_blocked_read_can_be_stopped(void **state) {
    (void)state;
    const char *path = scratch_path("fifo");
    assert_int_equal(mkfifo(path, 0600), 0);
    bugge_options *options = options_from("");
    bugge_options_on_progress(options, until_signalled, NULL);
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    assert_int_equal(sigaction(SIGALRM, &action, NULL), 0);
    assert_int_equal(setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 20000}}, NULL), 0);
    bugge_graph *graph = NULL;
    assert_int_equal(bugge_graph_read(path, options, &graph, NULL), BUGGE_STOPPED);
    assert_null(graph);
    bugge_options_free(options);
}

static void check_limit(const char *path, read_limits limits, const char *cause) {
    int file = open(path, O_RDONLY);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_int_equal(read_descriptor(file, "x", NULL, limits, &graph, NULL, &error),
                     BUGGE_BAD_DATA);
    assert_contains(error.message, cause);
    assert_int_equal(close(file), 0);
}

static void sizes_past_the_limits_are_refused(void **state) {
    (void)state;
    char *text = repeated("", "1 2\n", 100000, "");
    const char *packed = scratch_file("packed", "", 0);
    add_member(packed, text);
    read_limits limits = READ_LIMITS;
    limits.inflated_bytes = 1000;
    check_limit(packed, limits, "inflates past the limit");
    limits = READ_LIMITS;
    limits.text_bytes = 399999;
    check_limit(packed, limits, "larger than the limit");
    check_limit(scratch_file("plain", text, strlen(text)), limits, "larger than the limit");
    check_limit("/dev/zero", limits, "NUL bytes");
    limits.line_bytes = 1000;
    memset(text + 500, 'a', 1001);
    check_limit(scratch_file("plain", text, 3000), limits, "line longer than the limit");
    free(text);
}

static void check_text(char *text, const char *expected) {
    check_reading(&(reading){"x", text, strlen(text), expected, NULL});
    free(text);
}

static void names_and_nesting_are_limited(void **state) {
    (void)state;
    char *longest = repeated("a>a|", "b", NAME_MAX_LENGTH, "");
    check_text(repeated("a a\n", "b", NAME_MAX_LENGTH, ""), longest);
    free(longest);
    check_text(repeated("a a\n", "b", NAME_MAX_LENGTH + 1, ""), "!line 2: a name is longer");
    check_text(repeated("1 ", "2", NAME_MAX_LENGTH + 1, ""), "!line 1: a name is longer");
    check_text(repeated("*Vertices 1\n1 ", "b", NAME_MAX_LENGTH + 1, "\n*Arcs"),
               "!line 2: a label is longer");
    check_text(repeated("graph [", " a [", MAX_NESTING + 1, ""), "!nest deeper than the limit");
    check_text(repeated("<graphml>", "<a>", MAX_NESTING, ""), "!nest deeper than the limit");
    check_text(repeated("<graphml a=\"", "0123456789abcdef", 18 << 16, ""), "!a tag is longer");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gzip_is_read_whole_or_refused),
        cmocka_unit_test(pipes_are_read_like_files),
        cmocka_unit_test(unreadable_paths_are_named),
        cmocka_unit_test(either_kind_of_file_is_read),
        cmocka_unit_test(every_parser_can_be_stopped),
        cmocka_unit_test(a_blocked_read_can_be_stopped),
        cmocka_unit_test(sizes_past_the_limits_are_refused),
        cmocka_unit_test(names_and_nesting_are_limited),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
