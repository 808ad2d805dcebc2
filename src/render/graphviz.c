/* dot's three streams are files in memory, not pipes, so neither process can block the other and
 * no SIGPIPE reaches the caller. */
#include "render/graphviz.h"

#include "base/status.h"
#include "render/phrase.h"
#include "render/rule_dot.h"
#include "rule/words.h"

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <math.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAMS = 3, POINTS_PER_INCH = 72, MOST_INCHES = 100 };

/* Its descriptor is above the standard three, even if the caller has closed those. */
static FILE *open_scratch(void) {
    int first = memfd_create("bugge-dot", MFD_CLOEXEC);
    if (first < 0) {
        return NULL;
    }
    int descriptor = fcntl(first, F_DUPFD_CLOEXEC, STREAMS);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "w+");
    if (!file && descriptor >= 0) {
        close(descriptor);
    }
    close(first);
    return file;
}

/* Returns 0 or an errno value. */
static int spawn_dot(FILE *const *streams, pid_t *child) {
    posix_spawn_file_actions_t actions;
    int failure = posix_spawn_file_actions_init(&actions);
    if (failure) {
        return failure;
    }
    for (int i = 0; i < STREAMS && !failure; i++) {
        failure = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    }
    if (!failure) {
        char *arguments[] = {"dot", "-Tplain", NULL};
        failure = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    }
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

static bugge_status run_dot(FILE *const *streams, bugge_error *error) {
    pid_t child = 0;
    int failure = spawn_dot(streams, &child);
    if (failure == ENOENT) {
        return FAIL(error, BUGGE_IO_ERROR,
                    "drawing rules needs the program dot, which is not on PATH; "
                    "install the package graphviz");
    }
    if (failure) {
        return FAIL(error, BUGGE_IO_ERROR, "cannot run dot, of the package graphviz: %s",
                    strerror(failure));
    }
    /* If the caller ignores SIGCHLD there is no status to have, and the output alone decides. */
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (WIFSIGNALED(status)) {
        return FAIL(error, BUGGE_IO_ERROR, "Graphviz's dot was ended by signal %d",
                    WTERMSIG(status));
    }
    if (status) {
        char line[256] = "";
        rewind(streams[STDERR_FILENO]);
        const char *said = fgets(line, sizeof line, streams[STDERR_FILENO]) ? line : "no message";
        return FAIL(error, BUGGE_IO_ERROR, "Graphviz's dot failed with status %d: %.*s%s",
                    WEXITSTATUS(status), (int)strcspn(said, "\n"), said,
                    strstr(said, "ayout") ? "; neato and circo may be in a package of their own, "
                                            "such as libgvplugin-neato-layout8"
                                          : "");
    }
    return BUGGE_OK;
}

/* Reads lines "node NAME X Y ..." up to "stop". False unless they place every position. */
static bool read_fragment(FILE *plain, locale_t numbers, placed_fragment *fragment) {
    uint64_t placed = 0;
    char line[256];
    while (fgets(line, sizeof line, plain)) {
        if (strcmp(line, "stop\n") == 0) {
            return (unsigned)__builtin_popcountll(placed) == fragment->rule->size;
        }
        if (strncmp(line, "node ", 5) != 0) {
            continue;
        }
        char *rest = line + 6;
        size_t position = fragment->rule->size <= RULE_MAX_SIZE
                              ? (size_t)(line[5] - position_letter(0))
                              : strtoul(line + 5, &rest, 10);
        if (position >= fragment->rule->size) {
            return false;
        }
        double x = strtod_l(rest, &rest, numbers);
        double y = strtod_l(rest, &rest, numbers);
        fragment->at[position] = (point){POINTS_PER_INCH * x, -POINTS_PER_INCH * y};
        placed |= (uint64_t)(*rest == ' ' && fabs(x) + fabs(y) < MOST_INCHES) << position;
    }
    return false;
}

static bugge_status read_layout(FILE *plain, placed_fragment *fragments, size_t count,
                                bugge_error *error) {
    locale_t numbers = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!numbers) {
        return FAIL_NO_MEMORY(error);
    }
    rewind(plain);
    size_t done = 0;
    while (done < count && read_fragment(plain, numbers, &fragments[done])) {
        done++;
    }
    freelocale(numbers);
    return done == count ? BUGGE_OK
                         : FAIL(error, BUGGE_IO_ERROR, "Graphviz's dot gave an incomplete layout");
}

/* A rule's vertices go by letters, and those of anything larger by numbers. */
static void write_fragment(FILE *stream, const placed_fragment *fragment) {
    const bugge_rule *rule = fragment->rule;
    if (rule->size <= RULE_MAX_SIZE) {
        rule_write_dot_fragment(stream, rule_key_of(rule, fragment->undirected), fragment->seed);
        return;
    }
    fprintf(stream, "strict graph fragment {\n  layout=neato;\n  epsilon=0.00001;\n  start=%u;\n",
            fragment->seed + 1);
    for (const bugge_edge *edge = rule->edges; edge < rule->edges + rule->edge_count; edge++) {
        fprintf(stream, "  %u -- %u;\n", (unsigned)edge->source, (unsigned)edge->target);
    }
    fputs("}\n", stream);
}

static bugge_status place(FILE *const *streams, placed_fragment *fragments, size_t count,
                          bugge_error *error) {
    for (size_t i = 0; i < count; i++) {
        write_fragment(streams[STDIN_FILENO], &fragments[i]);
    }
    bugge_status status = stream_status(streams[STDIN_FILENO], error);
    if (status == BUGGE_OK) {
        rewind(streams[STDIN_FILENO]);
        status = run_dot(streams, error);
    }
    if (status == BUGGE_OK) {
        status = read_layout(streams[STDOUT_FILENO], fragments, count, error);
    }
    return status;
}

bugge_status graphviz_place(placed_fragment *fragments, size_t count, bugge_error *error) {
    if (count == 0) {
        return BUGGE_OK;
    }
    FILE *streams[STREAMS];
    int opened = 0;
    while (opened < STREAMS && (streams[opened] = open_scratch())) {
        opened++;
    }
    bugge_status status =
        opened == STREAMS
            ? place(streams, fragments, count, error)
            : FAIL(error, BUGGE_IO_ERROR, "cannot open a scratch file: %s", strerror(errno));
    while (opened > 0) {
        (void)fclose(streams[--opened]);
    }
    return status;
}
