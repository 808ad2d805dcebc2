/* What match and contrast share. */
#ifndef BUGGE_CLI_MATCH_H
#define BUGGE_CLI_MATCH_H

#include "cli/cli.h"

typedef bugge_status (*match_work)(cli_call *call, const bugge_model *model,
                                   const bugge_graph *graph);

/* Reads the operands MODEL [GRAPH], and gives them to `work`. */
bugge_status match_operands(cli_call *call, match_work work);

#endif
