/* The clock, and the progress line on a terminal. */
#include "cli/clock.h"
#include "cli/frame.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"
#define REDRAW_SECONDS 0.2

static double started;
static double drawn_at;
static bool visible, on_screen, into_file;

void progress_start(void) {
    started = clock_now();
}

double cli_seconds(void) {
    return clock_now() - started;
}

static const char *activity(const char *task) {
    static const char *const WORDS[][2] = {{"parse", "parsing"},
                                           {"count", "counting"},
                                           {"match", "finding copies"},
                                           {"evidence", "counting the evidence"},
                                           {"draw", "drawing edges"},
                                           {"build", "building the graph"},
                                           {"unpack", "unpacking the model"},
                                           {"check", "checking the model"},
                                           {"decode", "decoding"},
                                           {"structures", "growing structures"},
                                           {"pictures", "drawing pictures"},
                                           {"write", "writing"}};
    for (size_t i = 0; i < sizeof WORDS / sizeof *WORDS; i++) {
        if (strcmp(WORDS[i][0], task) == 0) {
            return WORDS[i][1];
        }
    }
    return task;
}

static void describe(const bugge_progress *progress, char *line, size_t size) {
    char share[16] = "";
    if (progress->total) {
        snprintf(share, sizeof share, " %.0f%%,",
                 100 * (double)progress->done / (double)progress->total);
    }
    double seconds = cli_seconds();
    if (strcmp(progress->task, "read") == 0) {
        snprintf(line, size, "reading:%s %.1f MB, %.1f s", share, 1e-6 * (double)progress->done,
                 seconds);
    } else if (strcmp(progress->task, "extract") == 0) {
        snprintf(line, size, "extracting:%s %" PRIu64 " steps, %.1f s", share, progress->steps,
                 seconds);
    } else if (strcmp(progress->task, "sample") == 0) {
        snprintf(line, size, "null graphs: %" PRIu64 " of %" PRIu64 ", %.1f s", progress->done,
                 progress->total, seconds);
    } else {
        snprintf(line, size, "%s:%s %.1f s", activity(progress->task), share, seconds);
    }
}

static void draw(const bugge_progress *progress) {
    char line[128];
    describe(progress, line, sizeof line);
    struct winsize window;
    bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    fprintf(stderr, ERASE_LINE "%.*s", sized ? window.ws_col - 1 : (int)sizeof line, line);
    if (!on_screen && isatty(STDOUT_FILENO)) {
        /* This waits in the buffer, and erases the line when the first result follows it. */
        fputs(ERASE_LINE, stdout);
    }
    on_screen = true;
    drawn_at = cli_seconds();
}

static bool on_progress(const bugge_progress *progress, void *context) {
    (void)context;
    if (!into_file && strcmp(progress->task, "write") == 0) {
        progress_clear(); /* what is written may reach this terminal, even through a pipe */
    } else if (visible && cli_seconds() >= drawn_at + REDRAW_SECONDS) {
        draw(progress);
    }
    /* Half a graph is worth nothing, so signals.c decides when reading ends. */
    return !signals_received() || strcmp(progress->task, "read") == 0;
}

void progress_attach(cli_call *call, bool to_file) {
    const char *terminal = getenv("TERM");
    visible = !call->quiet && isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    into_file = to_file;
    bugge_options_on_progress(call->options, on_progress, NULL);
}

void progress_saving(void) {
    if (on_screen && into_file) {
        draw(&(bugge_progress){.task = "saving to disk"});
    } else {
        progress_clear();
    }
}

void progress_clear(void) {
    if (on_screen) {
        fputs(ERASE_LINE, stderr);
    }
    on_screen = false;
}
