/* Rankings as text, JSON or CSV. */
#ifndef BUGGE_INTERESTING_WRITE_H
#define BUGGE_INTERESTING_WRITE_H

#include "interesting/study.h"

/* Of a ranked study. Follows the options "format" and "top". */
bugge_status write_rankings(const study *work, const bugge_options *options, FILE *stream,
                            bugge_error *error);

#endif
