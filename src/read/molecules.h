/* Knows the files of chemists by their content. They would pass for lists of edges. */
#ifndef BUGGE_READ_MOLECULES_H
#define BUGGE_READ_MOLECULES_H

#include <stdbool.h>

/* Whether atoms and their coordinates are listed near the top, as in an SD file. */
bool has_atom_block(const char *text);
/* Whether nearly every row from `line` to `end` has a molecule of its own, as SMILES or InChI.
 * Where molecules are the vertices of a network, they come again in other rows. */
bool lists_molecules(const char *line, const char *end);

#endif
