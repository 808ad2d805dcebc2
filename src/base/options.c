/* Every option, defined once: its name, field, scope, kind, range, default and help. */
#include "base/options.h"

#include "base/array.h"
#include "base/status.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

typedef enum { WHOLE, SIZE, DECIMAL, CHOICE, CHOICES, SWITCH, TEXT, STEP } option_kind;

typedef struct {
    bugge_option_info info; /* for a choice, info.value lists the words */
    size_t offset;
    uint32_t scope;
    option_kind kind;
    uint64_t low, high;   /* for a text, `high` is its size if that is not OPTION_TEXT_SIZE */
    const char *word;     /* accepted in place of a number or a text */
    uint64_t when_absent; /* what the word stands for, and the value if there is no default */
} option_row;

enum {
    READ = BUGGE_SCOPE_READ,
    BUILD = BUGGE_SCOPE_BUILD,
    EXTRACT = BUGGE_SCOPE_EXTRACT,
    DRAW = BUGGE_SCOPE_DRAW,
    SAMPLE = BUGGE_SCOPE_SAMPLE,
    SHOW = BUGGE_SCOPE_SHOW
};

#define AT(field) offsetof(bugge_options, field)
#define UNSET OPTION_UNSET
#define BILLION 1000000000U

/* clang-format off */
static const option_row ROWS[] = {
    {{"kmin", "N", "2", "fewest vertices in a rule, from 2 to 8"}, AT(model.kmin), EXTRACT, WHOLE, 2, 8, NULL, 0},
    {{"kmax", "N", "6", "most vertices in a rule, from 2 to 8"}, AT(model.kmax), EXTRACT, WHOLE, 2, 8, NULL, 0},
    {{"shortcut", "S|none", "1", "edits by which a set may trail the best and still grow; none is exhaustive"}, AT(model.shortcut), EXTRACT, WHOLE, 0, 1000, "none", UNSET},
    {{"batch", "auto|N", "auto", "steps between rescans; 1 is the paper's schedule"}, AT(model.batch), EXTRACT, WHOLE, 1, BILLION, "auto", UNSET},
    {{"objective", "pcr|bits|evidence", "pcr", "choose by the paper's predicted ratio, by its bits saved, or by evidence"}, AT(model.objective), EXTRACT, CHOICE, 0, 0, NULL, 0},
    {{"encoding", "figures|appendix", "figures", "count bits as the paper's figures do, or as its appendix does"}, AT(model.encoding), EXTRACT, CHOICE, 0, 0, NULL, 0},
    {{"stop", "end|best", "end", "keep every step, or only the prefix with the fewest bits"}, AT(model.stop), EXTRACT, CHOICE, 0, 0, NULL, 0},
    {{"grammar", "directed|undirected", "directed", "undirected takes each edge as one unordered pair"}, AT(model.grammar), READ | BUILD | EXTRACT, CHOICE, 0, 0, NULL, 0},
    {{"threads", "N", NULL, "threads to use (default: OMP_NUM_THREADS, else the CPUs allowed)"}, AT(threads), READ | BUILD | EXTRACT | DRAW | SAMPLE | SHOW, WHOLE, 1, 1024, NULL, 0},
    {{"time-limit", "SECONDS", "none", "stop after this long and keep the work so far"}, AT(time_limit), EXTRACT | DRAW | SAMPLE, DECIMAL, 1, BILLION, "none", 0},
    {{"memory-limit", "SIZE", "none", "stop before using this much memory, such as 512M or 8G"}, AT(memory_limit), EXTRACT | DRAW | SAMPLE, SIZE, 1, UINT64_C(1) << 60, "none", 0},
    {{"vector", "auto|portable|avx2|avx512", "auto", "vector instructions to use; the result is the same"}, AT(vector), EXTRACT | SAMPLE, CHOICE, 0, 0, NULL, 0},
    {{"stats", NULL, "false", "report each phase's work and longest task"}, AT(stats), EXTRACT, SWITCH, 0, 0, NULL, 0},
    {{"input-format", "auto|edges|adjlist|mtx|gml|graphml|pajek|triples|gspan|subdue|tu|ogb", "auto", "how to read the graph"}, AT(input_format), READ, CHOICE, 0, 0, NULL, 0},
    {{"header", "auto|yes|no", "auto", "whether a table's first row names its columns"}, AT(header), READ, CHOICE, 0, 0, NULL, 0},
    {{"delimiter", "auto|space|tab|comma|semicolon|pipe|TEXT", "auto", "what separates a table's columns"}, AT(delimiter), READ, TEXT, 0, 0, "auto", 0},
    {{"source", "COL", NULL, "the column of the edges' sources, by name or by number from 1"}, AT(source), READ, TEXT, 0, 0, NULL, 0},
    {{"target", "COL", NULL, "the column of their targets"}, AT(target), READ, TEXT, 0, 0, NULL, 0},
    {{"bipartite", NULL, "false", "keep the ids of sources and of targets apart"}, AT(bipartite), READ, SWITCH, 0, 0, NULL, 0},
    {{"missing", "auto|blank|TEXT", "auto", "what stands for a missing end, besides a blank"}, AT(missing), READ, TEXT, 0, 0, "auto", 0},
    {{"split", "none|space|comma|semicolon|pipe|TEXT", NULL, "what separates several vertices in one cell"}, AT(split), READ, TEXT, 0, 0, NULL, 0},
    {{"nonzero", "none|COL", NULL, "read a row as an edge only if this column is not zero"}, AT(nonzero), READ, TEXT, 0, 0, NULL, 0},
    {{"undirected", NULL, "false", "read each edge as two opposite edges"}, AT(undirected), READ, SWITCH, 0, 0, NULL, 0},
    {{"directed", NULL, "false", "read each edge as written, whatever the file declares"}, AT(directed), READ, SWITCH, 0, 0, NULL, 0},
    {{"reverse", NULL, "false", "swap each edge's source and target"}, AT(reverse), READ, SWITCH, 0, 0, NULL, 0},
    {{"edge-label", "COL|count", NULL, "the column or attribute that labels edges, or the count of their repeats"}, AT(edge_label), READ, TEXT, 0, 0, NULL, 0},
    {{"vertex-label", "NAME", NULL, "the attribute, or the column of the vertex table, that labels vertices"}, AT(vertex_label), READ, TEXT, 0, 0, NULL, 0},
    {{"vertex-table", "FILE", NULL, "a table of vertices and their labels"}, AT(vertex_table), READ, TEXT, 0, OPTION_LONG_SIZE, NULL, 0},
    {{"vertex-key", "COL", NULL, "the column of that table that names the vertices"}, AT(vertex_key), READ, TEXT, 0, 0, NULL, 0},
    {{"vertex-label-names", "FILE", NULL, "a table that gives names to the vertices' labels"}, AT(vertex_label_names), READ, TEXT, 0, OPTION_LONG_SIZE, NULL, 0},
    {{"edge-label-names", "FILE", NULL, "a table that gives names to the edges' labels"}, AT(edge_label_names), READ, TEXT, 0, OPTION_LONG_SIZE, NULL, 0},
    {{"vertex-bins", "sign|N", NULL, "label vertices by the sign of their number, or by which of N quantiles holds it"}, AT(vertex_bins), READ | BUILD, TEXT, 0, 0, NULL, 0},
    {{"edge-bins", "sign|N", NULL, "the same for edges"}, AT(edge_bins), READ | BUILD, TEXT, 0, 0, NULL, 0},
    {{"no-labels", NULL, "false", "set aside the labels of a format that always has them"}, AT(no_labels), READ, SWITCH, 0, 0, NULL, 0},
    {{"graph", "COL", NULL, "the table is a collection, and this column says which graph a row is in"}, AT(graph), READ, TEXT, 0, 0, NULL, 0},
    {{"graph-bins", "N", NULL, "that column is a number or a time, and each of N quantiles is a graph"}, AT(graph_bins), READ, TEXT, 0, 0, NULL, 0},
    {{"classes", "FILE", NULL, "a table of graphs and their classes"}, AT(classes), READ, TEXT, 0, OPTION_LONG_SIZE, NULL, 0},
    {{"class-key", "COL", NULL, "the column of that table that names the graphs"}, AT(class_key), READ, TEXT, 0, 0, NULL, 0},
    {{"class-label", "COL", NULL, "the column of that table that has the classes"}, AT(class_label), READ, TEXT, 0, 0, NULL, 0},
    {{"seed", "N", "1", "seed of the random choices"}, AT(seed), DRAW | SAMPLE, WHOLE, 0, UINT64_MAX, NULL, 0},
    {{"vertices", "N", NULL, "vertices in the new graph"}, AT(vertices), DRAW, WHOLE, 0, BILLION, NULL, UNSET},
    {{"children", "N", NULL, "children of each tree vertex or ring (default: 2 for tree, 3 for rings)"}, AT(children), DRAW, WHOLE, 1, BILLION, NULL, UNSET},
    {{"ring", "N", "15", "vertices in each ring"}, AT(ring), DRAW, WHOLE, 2, BILLION, NULL, 0},
    {{"degree", "N", "4", "neighbours of each lattice vertex (an even number), or their mean for skewed"}, AT(degree), DRAW, WHOLE, 2, BILLION, NULL, 0},
    {{"rewire", "P", "0", "probability that an edge is moved at random"}, AT(rewire), DRAW, DECIMAL, 0, 1, NULL, 0},
    {{"strays", "N", "0", "edges to add between random vertices"}, AT(strays), DRAW, WHOLE, 0, BILLION, NULL, 0},
    {{"rule", "TEXT", NULL, "the rule to plant, as 'bugge rules' writes it (default: a random one)"}, AT(rule), DRAW, TEXT, 0, 0, NULL, 0},
    {{"rule-size", "N", NULL, "vertices in the random rule, from 2 to 8 (default: 6)"}, AT(rule_size), DRAW, WHOLE, 2, 8, NULL, UNSET},
    {{"rule-edges", "N", NULL, "edges in the random rule (default: as many as its vertices)"}, AT(rule_edges), DRAW, WHOLE, 1, 56, NULL, UNSET},
    {{"null", "er,cl,swap", "er,cl", "null models to compare with"}, AT(nulls), SAMPLE, CHOICES, 0, 0, NULL, 0},
    {{"samples", "N", "1", "graphs to draw from each null model"}, AT(samples), SAMPLE, WHOLE, 1, BILLION, NULL, 0},
    {{"each-graph", NULL, "false", "draw each graph of a collection by itself, so that no edge joins two"}, AT(each_graph), DRAW | SAMPLE, SWITCH, 0, 0, NULL, 0},
    {{"reorderings", "auto|N", "auto", "with --against, times to extract the graph again in another order, to show the noise"}, AT(reorderings), SAMPLE, WHOLE, 0, BILLION, "auto", UNSET},
    {{"most-vertices", "N", "32", "most vertices in a structure, from 3 to 64"}, AT(most_vertices), SHOW, WHOLE, 3, 64, NULL, 0},
    {{"significance", NULL, "false", "also compare the rules with null models"}, AT(significance), SHOW, SWITCH, 0, 0, NULL, 0},
    {{"most", "N|none", "1000", "copies at which a count stops, and is marked as a lower bound"}, AT(most), SHOW, WHOLE, 1, INT64_MAX, "none", UNSET},
    {{"effort", "N", NULL, "steps of search for each vertex and edge, past which counts are lower bounds (default: 2000, or 40000 with --most none)"}, AT(effort), SHOW, WHOLE, 1, UINT64_C(1000) * BILLION, NULL, UNSET},
    {{"per", "graph|vertex", "graph", "count the copies in each graph, or those that hold each vertex"}, AT(per), SHOW, CHOICE, 0, 0, NULL, 0},
    {{"structures", NULL, "false", "also take the model's structures, as 'bugge structures' lists them"}, AT(structures), SHOW, SWITCH, 0, 0, NULL, 0},
    {{"output-format", "tsv|csv|graphml|gml", "tsv", "how to write a graph"}, AT(output_format), SHOW, CHOICE, 0, 0, NULL, 0},
    {{"at", "best|end|STEP", NULL, "after the best prefix of the steps, all of them, or that many"}, AT(at), SHOW, STEP, 0, BILLION, NULL, UNSET},
    {{"sort", "uses|bits|size|evidence", NULL, "what to order rules by (default: evidence if that was the objective, else uses)"}, AT(sort), SHOW, CHOICE, 0, 0, NULL, UNSET},
    {{"no-evidence", NULL, "false", "save the time of counting the evidence"}, AT(no_evidence), SHOW, SWITCH, 0, 0, NULL, 0},
    {{"only", "ID,...", NULL, "show only the rules with these ids"}, AT(only), SHOW, TEXT, 0, OPTION_LONG_SIZE, NULL, 0},
    {{"format", "text|json|dot|svg|csv|mtx", "text", "how to write the result"}, AT(format), SHOW, CHOICE, 0, 0, NULL, 0},
    {{"top", "N", NULL, "show only the first N rules"}, AT(top), SHOW, WHOLE, 1, UINT32_MAX, NULL, UNSET},
    {{"occurrences", "RULE", NULL, "list every use of the rule with this id"}, AT(occurrences), SHOW, WHOLE, 0, UINT32_MAX, NULL, UNSET},
};
/* clang-format on */

static const option_row *find_row(const char *name) {
    for (size_t i = 0; name && i < COUNT_OF(ROWS); i++) {
        if (strcmp(ROWS[i].info.name, name) == 0) {
            return &ROWS[i];
        }
    }
    return NULL;
}

/* Returns the text after the digits, or NULL if there are none or too many. */
static const char *parse_digits(const char *text, uint64_t *value) {
    const char *c = text;
    for (*value = 0; isdigit((unsigned char)*c); c++) {
        if (__builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, *c - '0', value)) {
            return NULL;
        }
    }
    return c == text ? NULL : c;
}

/* Likewise for 12, 0.5 or 1e-3. Unlike strtod, it does not follow the caller's locale. */
static const char *parse_decimal(const char *text, double *value) {
    double digits = 0;
    double scale = 1;
    bool fraction = false;
    const char *c = text;
    for (; isdigit((unsigned char)*c) || (*c == '.' && !fraction); c++) {
        scale *= fraction ? 10 : 1;
        fraction |= *c == '.';
        digits = *c == '.' ? digits : 10 * digits + (*c - '0');
    }
    if (c - text == fraction) {
        return NULL;
    }
    if (*c == 'e' || *c == 'E') {
        bool negative = c[1] == '-';
        uint64_t exponent = 0;
        c = parse_digits(c + 1 + (negative || c[1] == '+'), &exponent);
        for (exponent = MIN(exponent, 400); exponent > 0; exponent--) {
            *(negative ? &scale : &digits) *= 10;
        }
    }
    *value = digits / scale;
    return c;
}

static bool parse_size(const char *text, uint64_t high, uint64_t *bytes) {
    static const char UNITS[] = "KMGT";
    double value = 0;
    const char *rest = parse_decimal(text, &value);
    if (!rest) {
        return false;
    }
    const char *unit = *rest ? strchr(UNITS, toupper((unsigned char)*rest)) : NULL;
    if (unit) {
        value *= (double)(UINT64_C(1024) << 10 * (unit - UNITS));
        rest += 1 + (rest[1] == 'i');
    }
    rest += *rest == 'B' || *rest == 'b';
    *bytes = value <= (double)high ? (uint64_t)value : 0;
    return !*rest && *bytes;
}

/* The place among `words` of the first `length` characters of `text`, or -1. */
static int find_word(const char *words, const char *text, size_t length) {
    for (int place = 0; *words; place++) {
        size_t size = strcspn(words, "|,");
        if (size == length && memcmp(words, text, size) == 0) {
            return place;
        }
        words += size + (words[size] != '\0');
    }
    return -1;
}

static bool parse_choices(const char *words, const char *text, uint64_t *set) {
    for (*set = 0;; text++) {
        size_t length = strcspn(text, ",");
        int place = find_word(words, text, length);
        if (place < 0) {
            return false;
        }
        *set |= UINT64_C(1) << place;
        text += length;
        if (!*text) {
            return true;
        }
    }
}

/* Every field but a text is eight bytes, so `bits` carries a double as well. */
static bool parse(const option_row *row, const char *text, uint64_t *bits) {
    if (row->word && strcmp(text, row->word) == 0) {
        *bits = row->when_absent;
        return true;
    }
    const char *rest = NULL;
    double real = 0;
    int place = 0;
    switch (row->kind) {
    case STEP:
        place = find_word("best|end", text, strlen(text));
        if (place >= 0) {
            *bits = place ? AT_END : AT_BEST;
            return true;
        }
        __attribute__((fallthrough));
    case WHOLE:
        rest = parse_digits(text, bits);
        return rest && !*rest && *bits >= row->low && *bits <= row->high;
    case SIZE:
        return parse_size(text, row->high, bits);
    case DECIMAL:
        rest = parse_decimal(text, &real);
        memcpy(bits, &real, sizeof real);
        return rest && !*rest && (real > 0 || !row->low) && real <= (double)row->high;
    case CHOICES:
        return parse_choices(row->info.value, text, bits);
    default:
        place = find_word(row->kind == SWITCH ? "false|true" : row->info.value, text, strlen(text));
        *bits = (uint64_t)place;
        return place >= 0;
    }
}

static size_t text_size(const option_row *row) {
    return row->high ? row->high : OPTION_TEXT_SIZE;
}

static void explain(const option_row *row, const char *text, bugge_error *error) {
    char wanted[128];
    switch (row->kind) {
    case WHOLE:
        (void)snprintf(wanted, sizeof wanted, "a whole number from %" PRIu64 " to %" PRIu64,
                       row->low, row->high);
        break;
    case SIZE:
        (void)snprintf(wanted, sizeof wanted, "a size such as 512M or 8G");
        break;
    case TEXT:
        (void)snprintf(wanted, sizeof wanted, "text of 1 to %zu bytes", text_size(row) - 1);
        break;
    case STEP:
        (void)snprintf(wanted, sizeof wanted, "best, end or a number of steps");
        break;
    case DECIMAL:
        (void)snprintf(wanted, sizeof wanted, "a number %s 0 up to %" PRIu64,
                       row->low ? "above" : "from", row->high);
        break;
    default:
        (void)snprintf(wanted, sizeof wanted, "%s of %s", row->kind == CHOICES ? "some" : "one",
                       row->kind == SWITCH ? "true|false" : row->info.value);
    }
    error_set(error, "--%s takes %s%s%s, not '%s'", row->info.name, wanted, row->word ? " or " : "",
              row->word ? row->word : "", text);
}

static void set_defaults(bugge_options *options) {
    *options = (bugge_options){0};
    for (const option_row *row = ROWS; row < ROWS + COUNT_OF(ROWS); row++) {
        uint64_t bits = row->when_absent;
        if (row->info.fallback) {
            (void)parse(row, row->info.fallback, &bits);
        }
        memcpy((char *)options + row->offset, &bits, sizeof bits);
    }
}

bugge_status bugge_options_new(bugge_options **options, bugge_error *error) {
    *options = malloc(sizeof **options);
    if (!*options) {
        return FAIL_NO_MEMORY(error);
    }
    set_defaults(*options);
    return BUGGE_OK;
}

bugge_status bugge_options_set(bugge_options *options, const char *name, const char *value,
                               bugge_error *error) {
    const option_row *row = find_row(name);
    if (!row) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "there is no option --%s", name ? name : "");
    }
    if (row->kind == TEXT && value && *value && strlen(value) < text_size(row)) {
        value = row->word && strcmp(value, row->word) == 0 ? "" : value;
        memcpy((char *)options + row->offset, value, strlen(value) + 1);
        return BUGGE_OK;
    }
    uint64_t bits = 0;
    if (!value || row->kind == TEXT || !parse(row, value, &bits)) {
        explain(row, value ? value : "", error);
        return BUGGE_BAD_ARGUMENT;
    }
    memcpy((char *)options + row->offset, &bits, sizeof bits);
    return BUGGE_OK;
}

bugge_status bugge_options_check(const bugge_options *options, bugge_error *error) {
    if (options && options->model.kmin > options->model.kmax) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "--kmin %" PRIu64 " is above --kmax %" PRIu64,
                    options->model.kmin, options->model.kmax);
    }
    if (options && options->directed && options->undirected) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "--directed and --undirected exclude each other");
    }
    if (options && options->directed && options->model.grammar == GRAMMAR_UNDIRECTED) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "--directed and --grammar undirected exclude each other");
    }
    if (options && options->no_evidence && options->sort == SORT_EVIDENCE) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "--no-evidence and --sort evidence exclude each other");
    }
    if (options && strpbrk(options->delimiter, "\"\r\n")) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "--delimiter cannot hold a quote or a line end");
    }
    return BUGGE_OK;
}

void bugge_options_on_progress(bugge_options *options, bugge_progress_fn callback, void *context) {
    options->progress = callback;
    options->progress_context = context;
}

void bugge_options_free(bugge_options *options) {
    free(options);
}

const bugge_option_info *bugge_option_describe(const char *name) {
    const option_row *row = find_row(name);
    return row ? &row->info : NULL;
}

const bugge_option_info *bugge_option_at(size_t index) {
    return index < COUNT_OF(ROWS) ? &ROWS[index].info : NULL;
}

uint32_t bugge_option_scope(const char *name) {
    const option_row *row = find_row(name);
    return row ? row->scope : 0;
}

bugge_status options_resolve(const bugge_options *given, bugge_options *options,
                             bugge_error *error) {
    if (given) {
        *options = *given;
    } else {
        set_defaults(options);
    }
    return bugge_options_check(options, error);
}
