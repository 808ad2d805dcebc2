/* What every format says in the same way, whatever the locale. All pure. */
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

#endif
