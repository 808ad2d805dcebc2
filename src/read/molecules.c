#include "read/molecules.h"

#include "base/array.h"
#include "read/rows.h"

static bool take_coordinates(const char **at) {
    for (int i = 0; i < 3; i++) {
        field word = take_word(at);
        if (!field_is_number(word) || !field_holds(word, ".")) {
            return false;
        }
    }
    return true;
}

static bool take_element(const char **at) {
    field word = take_word(at);
    return word.length && word.length <= 2 && *word.text >= 'A' && *word.text <= 'Z';
}

/* "1.2990 0.7500 0.0000 C" */
static bool is_atom(const char *line) {
    return take_coordinates(&line) && take_element(&line);
}

/* The number of atoms, a title, and then "C 1.2990 0.7500 0.0000". */
static bool is_xyz(const char *text) {
    uint64_t count = 0;
    const char *atom = next_line(next_line(text));
    return take_wholes(text, &count, 1) && take_element(&atom) && take_coordinates(&atom);
}

/* Up to three lines of titles come before the counts of atoms and bonds. */
bool has_atom_block(const char *text) {
    if (is_xyz(text)) {
        return true;
    }
    for (int place = 0; place < 4; place++, text = next_line(text)) {
        const char *at = text;
        uint64_t count = 0;
        field line = field_trimmed(rest_of_line(text));
        if (field_whole(take_word(&at), &count) &&
            (is_atom(next_line(text)) ||
             (place == 3 && line.length > 5 &&
              field_is(field_of(line.text + line.length - 5, 5), "V2000|V3000")))) {
            return true;
        }
    }
    return false;
}

/* Letters alone, such as CCO, may as well be a word. Rings, branches and bonds are surer. */
typedef enum { NO_MOLECULE, ATOMS_ONLY, MOLECULE } likeness;

/* The length of the SMILES atom at `at`, or 0. */
static size_t atom_length(const char *at, const char *end) {
    if (*at == '[') {
        const char *close = memchr(at, ']', (size_t)(end - at));
        return close ? (size_t)(close + 1 - at) : 0;
    }
    if (end - at > 1 && (strncmp(at, "Cl", 2) == 0 || strncmp(at, "Br", 2) == 0)) {
        return 2;
    }
    return strchr("BCNOPSFIbcnops*", *at) != NULL;
}

static likeness judge_word(field word) {
    if (starts_with(word.text, "InChI=1")) {
        return MOLECULE;
    }
    const char *end = word.text + word.length;
    unsigned open_rings = 0; /* a bit for each digit, which opens a ring and then closes it */
    int depth = 0;
    int atoms = 0;
    bool structure = false;
    for (const char *at = word.text; at < end;) {
        size_t length = atom_length(at, end);
        if (!length && !(atoms && strchr("0123456789%()=#$:/\\.-", *at))) {
            return NO_MOLECULE;
        }
        atoms += length > 0;
        open_rings ^= is_digit(*at) ? 1U << (*at - '0') : 0;
        depth += (*at == '(') - (*at == ')');
        structure |= strchr("[(=#", *at) || (is_digit(*at) && atoms > 2);
        at += length ? length : 1;
    }
    if (!atoms || open_rings || depth) {
        return NO_MOLECULE;
    }
    return structure && atoms > 1 ? MOLECULE : ATOMS_ONLY;
}

/* Words are cut at any delimiter, since SMILES holds none. */
#define BETWEEN " \t,;|\""

/* The word of the line that is likeliest to be a molecule. */
static likeness find_molecule(const char *line, field *molecule) {
    likeness best = NO_MOLECULE;
    for (line += strspn(line, BETWEEN); !ends_line(*line); line += strspn(line, BETWEEN)) {
        field word = field_of(line, strcspn(line, BETWEEN "\r\n"));
        likeness found = judge_word(word);
        if (found > best || (found && found == best && word.length > molecule->length)) {
            best = found;
            *molecule = word;
        }
        line += word.length;
    }
    return best;
}

static bool mentions_smiles(field line) {
    for (size_t i = 0; i < line.length; i++) {
        if (starts_with(line.text + i, "smiles")) {
            return true;
        }
    }
    return false;
}

/* Whether a later row has the molecule as a word. */
static bool comes_again(field molecule, const char *end) {
    for (const char *at = next_line(molecule.text);
         (at = memmem(at, (size_t)(end - at), molecule.text, molecule.length));
         at += molecule.length) {
        if (strchr(BETWEEN "\r\n", at[-1]) && strchr(BETWEEN "\r\n", at[molecule.length])) {
            return true;
        }
    }
    return false;
}

bool lists_molecules(const char *line, const char *end) {
    enum { SOUGHT = 16 }; /* each takes a pass through the text */
    field sought[SOUGHT];
    field molecule = {0};
    int rows = 0;
    int found = 0;
    int sure = 0;
    bool named = mentions_smiles(rest_of_line(line));
    if (named || !find_molecule(line, &molecule)) {
        line = next_content(next_line(line));
    }
    for (; *line && rows < HEAD_ROWS; line = next_content(next_line(line)), rows++) {
        likeness judged = find_molecule(line, &molecule);
        if (judged && found++ < SOUGHT) {
            sought[found - 1] = molecule;
        }
        sure += judged == MOLECULE;
    }
    if (!found || 5 * found < 4 * rows || !(named || (sure > 1 && 4 * sure >= rows))) {
        return false;
    }
    int again = 0;
    for (int i = 0; i < MIN(found, SOUGHT); i++) {
        again += comes_again(sought[i], end);
    }
    return 3 * again < MIN(found, SOUGHT);
}
