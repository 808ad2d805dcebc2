/* Reading on several threads gives what one thread gives: graph, numbering, notes and errors. */
#include "support/reading.h"

#include "base/random.h"
#include "read/reader.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

typedef struct {
    const char *path;
    bugge_options *options;
    size_t task_bytes;
    bugge_graph *graph;
} request;

/* Tasks are guessed to be long, so that threads join them even on one CPU. */
static bugge_status read_in_tasks(request *file, bugge_error *error) {
    read_limits limits = READ_LIMITS;
    limits.task_bytes = file->task_bytes;
    limits.task_seconds = 1;
    int descriptor = open(file->path, O_RDONLY);
    file->graph = NULL;
    bugge_status status =
        read_descriptor(descriptor, "x", file->options, limits, &file->graph, NULL, error);
    assert_int_equal(close(descriptor), 0);
    return status;
}

static void put_name(FILE *stream, random_source *source, uint64_t style) {
    static const char *const NUMBERS[] = {"%u",  "%u",        "%u", "%u.0",
                                          "0%u", "9876543%u", "NA", "\"%u\""};
    static const char *const WORDS[] = {"v%u", "V%u", "v%u", "é%u", "\"a \"\"%u\"", "v %u", "\\N"};
    unsigned id = random_below(source, 1 + random_below(source, 900));
    const char *format = style % 2 ? WORDS[random_below(source, COUNT_OF(WORDS))]
                                   : NUMBERS[random_below(source, COUNT_OF(NUMBERS))];
    (void)fprintf(stream, format, id);
}

/* Some tables have rows that only the rows before them can explain, and some a few faults. */
static const char *write_table(uint64_t seed, int rows) {
    static const char *const EXTRAS[] = {"", "", "", ",1", ",0", ",Undirected", ",\"1,2\n3,4\n5\""};
    static const char *const ENDS[] = {
        "\n", "\n", "\n", "\r\n", "\r", "\n\n", "\n# note\n", "\nv 1,,\n", "\nfrom,to,type\n"};
    static const char *const FAULTS[] = {"\"a\"b,c\n", ",b,1\n", "a;b\n"};
    random_source source = random_seeded(seed);
    const char *path = scratch_path("table");
    FILE *stream = fopen(path, "w");
    assert_non_null(stream);
    (void)fputs("from,to,type\n", stream);
    for (int row = 0; row < rows; row++) {
        put_name(stream, &source, seed);
        (void)fputc(',', stream);
        put_name(stream, &source, seed);
        (void)fputs(EXTRAS[random_below(&source, COUNT_OF(EXTRAS) - (seed % 3 > 0))], stream);
        (void)fputs(ENDS[random_below(&source, row < 300 ? 7 : COUNT_OF(ENDS))], stream);
        (void)fputs(row == 299 ? "v 1,2\n" : "", stream);
        if (seed % 5 == 4 && row > rows / 2 && !random_below(&source, 100)) {
            (void)fputs(FAULTS[random_below(&source, COUNT_OF(FAULTS))], stream);
        }
    }
    assert_int_equal(fclose(stream), 0);
    return path;
}

static const char *gzipped(const char *path) {
    size_t size = 0;
    char *text = file_contents(path, &size);
    const char *packed = scratch_path("packed");
    gzFile file = gzopen(packed, "wb");
    assert_true(gzwrite(file, text, (unsigned)size) == (int)size && gzclose(file) == Z_OK);
    free(text);
    return packed;
}

static void assert_same_text(const bugge_graph *one, const bugge_graph *other) {
    char *texts[] = {graph_text(one), graph_text(other)};
    assert_string_equal(texts[0], texts[1]);
    free(texts[0]);
    free(texts[1]);
}

static void threads_change_nothing(void **state) {
    (void)state;
    static const char *const SETTINGS[] = {"",
                                           "",
                                           "",
                                           "bipartite=true",
                                           "nonzero=3",
                                           "split=9",
                                           "source=2",
                                           "edge-label=type",
                                           "edge-label=3 split=9"};
    for (uint64_t seed = 0; seed < 45; seed++) {
        const char *path = write_table(seed, 2000);
        request alone = {path, options_from(SETTINGS[seed % COUNT_OF(SETTINGS)]), 1 << 20,
                         .graph = NULL};
        request shared = {seed % 4 ? path : gzipped(path), alone.options, 20 + 13 * seed,
                          .graph = NULL};
        bugge_error errors[2] = {{""}, {""}};
        bugge_status status = read_in_tasks(&alone, &errors[0]);
        if (seed % 5 < 4) {
            assert_ok(status, &errors[0]);
        }
        assert_int_equal(status, seed % 5 == 4 ? BUGGE_BAD_DATA : BUGGE_OK);
        shared.options->threads = 2 + seed % 4;
        (void)read_in_tasks(&shared, &errors[1]);
        assert_string_equal(errors[0].message, errors[1].message);
        if (alone.graph) {
            assert_same_text(alone.graph, shared.graph);
            assert_string_equal(alone.graph->info.notes, shared.graph->info.notes);
            assert_true(alone.graph->info.edges > 100);
        }
        bugge_graph_free(alone.graph);
        bugge_graph_free(shared.graph);
        bugge_options_free(alone.options);
    }
}

static bugge_status read_and_free(void *context, bugge_error *error) {
    request *file = context;
    bugge_status status = read_in_tasks(file, error);
    bugge_graph_free(file->graph);
    return status;
}

static void memory_may_run_out_on_any_thread(void **state) {
    (void)state;
    request file = {write_table(1, 60), options_from("threads=3 edge-label=type"), 8,
                    .graph = NULL};
    assert_true(fail_each_allocation(read_and_free, &file) > 20);
    bugge_options_free(file.options);
}

static bool count_down(const bugge_progress *progress, void *calls_left) {
    assert_true(progress->done <= progress->total);
    return (*(int *)calls_left)-- > 0;
}

/* How many calls of the callback can stop the reading. */
static int stop_at_each_call(request *file) {
    for (int calls = 0;; calls++) {
        int left = calls;
        bugge_options_on_progress(file->options, count_down, &left);
        bugge_status status = read_and_free(file, NULL);
        assert_int_equal(status, left < 0 ? BUGGE_STOPPED : BUGGE_OK);
        if (status == BUGGE_OK) {
            return calls;
        }
    }
}

/* With '#' as the letter, they are comments, which no job parses. */
static const char *write_long_rows(size_t size, char letter) {
    enum { ROW = 1024 };
    char *text = malloc(size);
    assert_non_null(text);
    memset(text, letter, size);
    for (size_t at = 0; at < size; at += ROW) {
        text[at + 9] = ' ';
        text[at + ROW - 1] = '\n';
    }
    const char *path = scratch_file("rows", text, size);
    free(text);
    return path;
}

static void threads_can_be_stopped(void **state) {
    (void)state;
    request file = {write_long_rows(3 * POLL_BYTES, '#'),
                    options_from("threads=3 input-format=edges"), 1 << 14, .graph = NULL};
    int loading = stop_at_each_call(&file);
    file.path = write_long_rows(3 * POLL_BYTES, 'a');
    assert_true(stop_at_each_call(&file) >= loading + 2);
    bugge_options_free(file.options);
}

static bool follow_parsing(const bugge_progress *progress, void *context) {
    uint64_t *seen = context; /* the last place, and how often it moved */
    if (strcmp(progress->task, "parse") == 0) {
        assert_true(seen[0] <= progress->done && progress->done <= progress->total);
        seen[1] += progress->done > seen[0];
        seen[0] = progress->done;
    }
    return true;
}

static void progress_moves_through_a_long_text(void **state) {
    (void)state;
    request file = {write_long_rows(17 << 20, 'a'), options_from("threads=2"),
                    READ_LIMITS.task_bytes, .graph = NULL};
    uint64_t seen[2] = {0};
    bugge_options_on_progress(file.options, follow_parsing, seen);
    assert_int_equal(read_and_free(&file, NULL), BUGGE_OK);
    assert_true(seen[0] > 15 << 20 && seen[1] > 5);
    bugge_options_free(file.options);
}

/* The count of tasks in each job of the trace, in order, for the caller to free. */
static char *traced_jobs(request *file) {
    bugge_trace *trace = NULL;
    assert_int_equal(bugge_trace_new(&trace, NULL), BUGGE_OK);
    bugge_options_trace(file->options, trace);
    assert_int_equal(read_and_free(file, NULL), BUGGE_OK);
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    assert_true(bugge_trace_write(trace, stream, NULL) == BUGGE_OK && fclose(stream) == 0);
    char *end = text;
    for (const char *job = text; (job = strstr(job, "\"job\""));) {
        assert_true(starts_with(strstr(job, "\"name\""), "\"name\": \"read\""));
        job = strstr(job, "\"tasks\"");
        size_t length = strcspn(job, ",");
        end = (char *)memmove(end, job, length) + length;
        job += length;
    }
    *end = '\0';
    bugge_trace_free(trace);
    return text;
}

static void jobs_do_not_depend_on_timing(void **state) {
    (void)state;
    request file = {write_table(3, 2000), options_from("threads=4"), 200, .graph = NULL};
    char *jobs[] = {traced_jobs(&file), traced_jobs(&file)};
    assert_true(strlen(jobs[0]) > 100);
    assert_string_equal(jobs[0], jobs[1]);
    free(jobs[0]);
    free(jobs[1]);
    bugge_options_free(file.options);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(memory_may_run_out_on_any_thread),
        cmocka_unit_test(threads_can_be_stopped),
        cmocka_unit_test(progress_moves_through_a_long_text),
        cmocka_unit_test(jobs_do_not_depend_on_timing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
