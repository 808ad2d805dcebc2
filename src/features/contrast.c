/* Which rules tell the classes of a collection apart.
 *
 * A grammar is learned without the classes, so testing its rules is no double use of the data. Each
 * class is set against all the others by Fisher's exact test. With more than two classes the least
 * p-value is multiplied by their number, which holds however small a class is. The q-values are
 * Benjamini and Hochberg's, over the distinct fragments. */
#include "base/status.h"
#include "features/fisher.h"
#include "features/matches.h"
#include "render/text.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct {
    bugge_contrast view;
    const bugge_matches *matches; /* kept for `same_as` and `structures` */
    uint32_t *class_sizes, *holders, *unknown, *apart, *ranking;
    double *p_values, *q_values;
    char *class_names;
    char notes[NOTES_SIZE];
} owned_contrast;

typedef struct {
    double log_p;
    uint32_t same_as, column;
} ranked_column;

static bool allocate(owned_contrast *result, const collection *members) {
    const name_list *names = &members->class_names;
    const size_t classes = names->starts.count, columns = result->matches->columns;
    bugge_contrast *view = &result->view;
    *view = (bugge_contrast){.classes = (uint32_t)classes,
                             .columns = (uint32_t)columns,
                             .same_as = result->matches->same_as,
                             .structures = result->matches->structures,
                             .complete = result->matches->complete,
                             .notes = result->notes};
    result->class_names = array_copy(names->text.items, names->text.count, 1);
    view->class_names = (bugge_texts){names->text.count, result->class_names};
    view->class_sizes = result->class_sizes = array_zeroed(classes, sizeof(uint32_t));
    view->holders = result->holders = array_zeroed(columns * classes, sizeof(uint32_t));
    view->unknown = result->unknown = array_zeroed(columns * classes, sizeof(uint32_t));
    view->apart = result->apart = array_zeroed(columns, sizeof(uint32_t));
    view->ranking = result->ranking = array_alloc(columns, sizeof(uint32_t));
    view->p_values = result->p_values = array_alloc(columns, sizeof(double));
    view->q_values = result->q_values = array_alloc(columns, sizeof(double));
    return result->class_names && view->class_sizes && view->holders && view->unknown &&
           view->apart && view->ranking && view->p_values && view->q_values;
}

static void count_holders(owned_contrast *result, const collection *members) {
    const bugge_matches *matches = result->matches;
    const size_t classes = result->view.classes;
    uint32_t unclassed = 0;
    /* The graphs that a stop left out are unknown in every column. */
    for (uint32_t graph = matches->rows; graph < collection_size(members); graph++) {
        const uint32_t class = members->class_of[graph];
        *(class == BUGGE_NO_CLASS ? &unclassed : &result->class_sizes[class]) += 1;
    }
    for (size_t column = 0; column < matches->columns; column++) {
        memcpy(&result->unknown[column * classes], result->class_sizes, classes * sizeof(uint32_t));
    }
    for (uint32_t graph = 0; graph < matches->rows; graph++) {
        const uint32_t class = members->class_of[graph];
        if (class == BUGGE_NO_CLASS) {
            unclassed++;
            continue;
        }
        result->class_sizes[class]++;
        for (uint64_t i = matches->starts[graph]; i < matches->starts[graph + 1]; i++) {
            uint32_t *tallies = matches->copies[i] ? result->holders : result->unknown;
            tallies[matches->column[i] * classes + class]++;
        }
    }
    if (unclassed) {
        notes_add(result->notes, "left out for lack of a class: %s",
                  text_counted(unclassed, "graph").text);
    }
}

/* Returns the logarithm of the column's p-value, and sets `doubted` if any graph is unknown. */
static double test_column(owned_contrast *result, uint32_t column, bool *doubted) {
    const uint32_t classes = result->view.classes;
    const uint32_t *holders = &result->holders[(size_t)column * classes];
    const uint32_t *unknown = &result->unknown[(size_t)column * classes];
    presence all = {0};
    for (uint32_t class = 0; class < classes; class ++) {
        all.graphs += result->class_sizes[class];
        all.holders += holders[class];
        all.unknown += unknown[class];
    }
    *doubted = all.unknown;
    double least = 0;
    for (uint32_t class = 0; class < classes; class ++) {
        const presence group = {result->class_sizes[class], holders[class], unknown[class]};
        const presence rest = {all.graphs - group.graphs, all.holders - group.holders,
                               all.unknown - group.unknown};
        const bool richer =
            (uint64_t)group.holders * rest.graphs > (uint64_t)rest.holders * group.graphs;
        /* Two classes give the same test twice. */
        const double log_p = classes > 2 || richer ? fisher_log_p(group, rest) : 1;
        if (log_p < least || (classes == 2 && richer)) {
            least = log_p;
            result->apart[column] = class;
        }
    }
    return classes > 2 ? fmin(0, least + log(classes)) : least;
}

static int most_telling_first(const void *first, const void *second) {
    const ranked_column *a = first, *b = second;
    if (a->log_p != b->log_p) {
        return a->log_p < b->log_p ? -1 : 1;
    }
    if (a->same_as != b->same_as) {
        return a->same_as < b->same_as ? -1 : 1;
    }
    return (a->column > b->column) - (a->column < b->column);
}

static bool rank_columns(owned_contrast *result) {
    const bugge_contrast *view = &result->view;
    ranked_column *ranks = array_alloc(view->columns, sizeof *ranks);
    if (!ranks) {
        return false;
    }
    uint32_t tests = 0, doubted_tests = 0;
    for (uint32_t column = 0; column < view->columns; column++) {
        bool doubted = false;
        ranks[column] =
            (ranked_column){test_column(result, column, &doubted), view->same_as[column], column};
        tests += view->same_as[column] == column;
        doubted_tests += view->same_as[column] == column && doubted;
    }
    qsort(ranks, view->columns, sizeof *ranks, most_telling_first);
    double q_value = 1;
    for (uint32_t place = view->columns, rank = tests; place--;) {
        const uint32_t column = result->ranking[place] = ranks[place].column;
        result->p_values[column] = fmax(exp(ranks[place].log_p), DBL_MIN);
        result->q_values[column] = q_value = fmin(q_value, result->p_values[column] * tests / rank);
        rank -= view->same_as[column] == column;
    }
    free(ranks);
    if (doubted_tests) {
        notes_add(result->notes,
                  "the search for %s was cut short in some graphs, which count against them%s",
                  text_counted(doubted_tests, "fragment").text,
                  view->complete ? "; see --effort" : "");
    }
    return true;
}

static bugge_status check_classes(const collection *members, bugge_error *error) {
    if (!members->class_of) {
        return FAIL(
            error, BUGGE_BAD_DATA,
            "the input has no classes to tell apart; read a collection that brings them, or give "
            "--graph COL and --classes FILE");
    }
    if (members->class_names.starts.count < 2) {
        return FAIL(error, BUGGE_BAD_DATA,
                    "the input has only one class, '%s'; a contrast needs two",
                    names_get(&members->class_names, 0));
    }
    return BUGGE_OK;
}

bugge_status bugge_model_contrast(const bugge_model *model, const bugge_graph *graph,
                                  const bugge_options *options, const bugge_contrast **contrast,
                                  bugge_error *error) {
    *contrast = NULL;
    const collection *members = matched_collection(model, graph);
    bugge_options resolved;
    bugge_status status = options_resolve(options, &resolved, error);
    if (status != BUGGE_OK || (status = check_classes(members, error)) != BUGGE_OK) {
        return status;
    }
    owned_contrast *result = array_zeroed(1, sizeof *result);
    if (!result) {
        return FAIL_NO_MEMORY(error);
    }
    resolved.most = 1;
    resolved.top = OPTION_UNSET; /* which limits the rows written, not the structures sought */
    resolved.per = PER_GRAPH;
    status = matches_find(model, graph, &resolved, &result->matches, error);
    if (result->matches && allocate(result, members)) {
        memcpy(result->notes, result->matches->notes, NOTES_SIZE);
        count_holders(result, members);
        if (rank_columns(result)) {
            *contrast = &result->view;
            return status;
        }
    }
    status = result->matches ? FAIL_NO_MEMORY(error) : status;
    bugge_contrast_free(&result->view);
    return status;
}

void bugge_contrast_free(const bugge_contrast *contrast) {
    owned_contrast *result = (owned_contrast *)contrast;
    if (result) {
        bugge_matches_free(result->matches);
        free(result->class_names);
        free(result->class_sizes);
        free(result->holders);
        free(result->unknown);
        free(result->apart);
        free(result->ranking);
        free(result->p_values);
        free(result->q_values);
        free(result);
    }
}
