/* What every format says in the same way, whatever the locale. */
#ifndef BUGGE_INTERESTING_WORDING_H
#define BUGGE_INTERESTING_WORDING_H

#include "interesting/study.h"
#include "render/text.h"

/* Rules to show for each ensemble, where a person is to read them and "top" is not given. */
enum { USUAL_TOP = 10 };

/* `format` converts one double and has no flags. NAN gives `undefined`. */
short_text wording_number(const char *format, double value, const char *undefined);

typedef struct {
    char text[256];
} heading_text;

/* "Against 99 rewired (swap) null graphs: mean KL divergence 0.120". It needs no escaping. */
heading_text wording_heading(const study *work, size_t group);

/* A figure of the subject beside the samples'. What is not known is NAN. */
typedef struct {
    double graph, mean, spread;
} comparison;

comparison wording_best_bits(const study *work, size_t group);
comparison wording_evidence(const study *work, size_t group);

/* Both, for an ensemble with a sample: "Evidence: 1,405 bits, against a mean of 3 (sd 5)". They
 * need no escaping. */
void wording_write_figures(FILE *stream, const study *work, size_t group, const char *between);

#endif
