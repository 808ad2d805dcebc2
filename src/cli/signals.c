/* Signals that ask the program to stop: a terminal's, and those that job schedulers send. */
#include "cli/clock.h"
#include "cli/frame.h"

#include <signal.h>
#include <stdatomic.h>
#include <sys/time.h>
#include <unistd.h>

static const struct {
    int number;
    const char *name;
} STOPS[] = {{SIGINT, "SIGINT"}, {SIGTERM, "SIGTERM"}, {SIGHUP, "SIGHUP"}, {SIGXCPU, "SIGXCPU"}};
enum { STOP_COUNT = sizeof STOPS / sizeof *STOPS, GRACE_SECONDS = 1 };

/* Any thread may run a handler. */
static atomic_int received;
static _Atomic double received_at;
static atomic_bool reading;

static void handle(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(number, &action, NULL);
}

void signals_obey(int number) {
    handle(number, SIG_DFL);
    raise(number);
}

static void on_stop(int number) {
    if (!received) {
        received_at = clock_now();
        received = number;
        if (reading) {
            alarm(GRACE_SECONDS);
        }
    } else if (number == SIGINT && clock_now() > received_at + GRACE_SECONDS) {
        /* A quick repeat is not impatience: timeout(1) signals both the process and its group. */
        signals_obey(number);
    }
}

static void on_alarm(int number) {
    static const char MESSAGE[] = "bugge: stopped before the input was read; nothing was saved\n";
    (void)number;
    if (!reading) {
        return;
    }
    (void)!write(STDERR_FILENO, MESSAGE, sizeof MESSAGE - 1);
    if (received) {
        signals_obey(received);
    }
    _exit(1);
}

void signals_heed_closed_pipe(bool heed) {
    handle(SIGPIPE, heed ? SIG_DFL : SIG_IGN);
}

void signals_start(void) {
    signals_heed_closed_pipe(true);
    handle(SIGXFSZ, SIG_IGN);
}

void signals_defer(void) {
    struct sigaction hangup;
    bool nohup = sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler == SIG_IGN;
    for (size_t i = 0; i < STOP_COUNT; i++) {
        if (STOPS[i].number != SIGHUP || !nohup) {
            handle(STOPS[i].number, on_stop);
        }
    }
}

void signals_begin_reading(double seconds) {
    reading = true;
    handle(SIGALRM, on_alarm);
    if (seconds > 0) {
        long long micros = (long long)(1e6 * (seconds + GRACE_SECONDS));
        struct itimerval timer = {.it_value = {micros / 1000000, micros % 1000000}};
        setitimer(ITIMER_REAL, &timer, NULL);
    }
    signals_defer();
}

void signals_end_reading(void) {
    reading = false;
    alarm(0);
}

int signals_received(void) {
    return received;
}

const char *signals_name(int number) {
    for (size_t i = 0; i < STOP_COUNT; i++) {
        if (STOPS[i].number == number) {
            return STOPS[i].name;
        }
    }
    return "a signal";
}
