/* Rules as words and pictures, and the report's limits. */
#include "support/derivations.h"
#include "support/strict_twin.h"
#include "support/support.h"

#include "base/random.h"
#include "render/picture.h"
#include "render/text.h"
#include "rule/words.h"

#include <signal.h>
#include <string.h>

static rule_key random_rule(random_source *random) {
    rule_key rule = {0};
    while (!rule_is_valid(rule)) {
        unsigned size = 2 + (unsigned)random_below(random, RULE_MAX_SIZE - 1);
        double density = 1.2 * random_unit(random) * random_unit(random);
        rule = (rule_key){.size = (uint8_t)size,
                          .in = (uint8_t)random_below(random, 1U << size),
                          .out = (uint8_t)random_below(random, 1U << size)};
        for (unsigned at = 0; at < size * size; at++) {
            if (at / size != at % size && random_unit(random) < density) {
                rule.edges |= rule_edge_bit(at / size, at % size);
            }
        }
    }
    return rule_normal_form(rule, NULL);
}

static bool skip_words(const char **text, const char *words) {
    bool found = strncmp(*text, words, strlen(words)) == 0;
    *text += found ? strlen(words) : 0;
    return found;
}

static uint8_t read_set(const char **text) {
    bool several = skip_words(text, "{");
    unsigned set = 0;
    do {
        set |= 1U << (*(*text)++ - 'a');
    } while (several && skip_words(text, ","));
    assert_true(!several || skip_words(text, "}"));
    return (uint8_t)set;
}

static uint64_t edges_between(unsigned sources, unsigned targets) {
    uint64_t edges = 0;
    for (unsigned from = 0; from < RULE_MAX_SIZE; from++) {
        edges |= sources >> from & 1 ? (uint64_t)(targets & ~(1U << from)) << 8 * from : 0;
    }
    return edges;
}

static uint64_t read_fragment(const char **text) {
    uint64_t edges = 0;
    for (unsigned from = read_set(text), to = 0; !skip_words(text, "; "); from = to) {
        if (skip_words(text, " all linked both ways")) {
            edges = edges_between(from, from);
        } else if (skip_words(text, ", ")) {
            to = read_set(text);
        } else {
            bool mutual = skip_words(text, "<");
            assert_true(skip_words(text, "->"));
            to = read_set(text);
            edges |= edges_between(from, to) | (mutual ? edges_between(to, from) : 0);
        }
    }
    return edges;
}

static void words_say_exactly_the_rule(void **state) {
    (void)state;
    random_source random = random_seeded(1);
    for (int round = 0; round < 20000; round++) {
        rule_key rule = random_rule(&random);
        rule_words words = rule_in_words(rule);
        const char *text = words.text;
        rule_key read = {.size = rule.size, .edges = read_fragment(&text)};
        if (skip_words(&text, "outside edges attach to ")) {
            read.in = read.out = read_set(&text);
        } else if (skip_words(&text, "no outside edges enter, they leave ")) {
            read.out = read_set(&text);
        } else if (skip_words(&text, "outside edges enter ")) {
            read.in = read_set(&text);
            read.out = skip_words(&text, " and leave ") ? read_set(&text) : 0;
            assert_true(read.out || skip_words(&text, ", none leave"));
        } else {
            assert_true(skip_words(&text, "no outside edges"));
        }
        assert_string_equal(text, "");
        assert_true(rule_equal(read, rule));
        assert_int_equal(rule_from_words(words.text, &read, NULL), BUGGE_OK);
        assert_true(rule_equal(read, rule));
    }
}

/* Separate components, three for each of many random rules, whose names are as long and as costly
 * to escape as can be. */
static bugge_model *crowded_model(uint32_t rules, size_t name_length) {
    bugge_model *model = blank_model(0);
    random_source random = random_seeded(2);
    char name[256];
    memset(name, '"', sizeof name);
    for (uint32_t i = 0; i < rules; i++) {
        rule_key rule = random_rule(&random);
        for (int use = 0; use < 3; use++) {
            uint32_t members[RULE_MAX_SIZE];
            for (unsigned v = 0; v < rule.size; v++) {
                members[v] = (uint32_t)model->names.starts.count;
                (void)snprintf(name + name_length, sizeof name - name_length, "%u", members[v]);
                assert_true(names_add(&model->names, name, strlen(name)));
            }
            add_step(model, rule, members, 0, 0, __builtin_popcountll(rule.edges));
            model->edge_count += (uint64_t)__builtin_popcountll(rule.edges);
        }
    }
    assert_int_equal(model_finish(model, NULL), BUGGE_OK);
    return model;
}

static void check_inside(const picture *drawing, point p, double radius) {
    assert_true(p.x >= radius && p.x + radius <= drawing->width);
    assert_true(p.y >= radius && p.y + radius <= drawing->height);
}

static unsigned position_at(const picture *drawing, point p) {
    unsigned v = 0;
    while (v < drawing->size && distance(p, drawing->at[v]) > 0.01) {
        v++;
    }
    return v;
}

static void check_picture(const picture *drawing, rule_key rule) {
    rule_key drawn = {.size = (uint8_t)drawing->size};
    unsigned left_stubs = 0;
    for (const picture_arrow *a = drawing->arrows; a < drawing->arrows + drawing->arrow_count;
         a++) {
        unsigned from = position_at(drawing, a->from);
        unsigned to = position_at(drawing, a->to);
        check_inside(drawing, a->from, 0);
        check_inside(drawing, a->to, 0);
        if (a->boundary) {
            drawn.in |= to < rule.size ? 1U << to : 0;
            drawn.out |= from < rule.size ? 1U << from : 0;
            left_stubs += from == to;
        } else {
            assert_false(rule_has_edge(drawn, to, from));
            drawn.edges |= rule_edge_bit(from, to) | (a->heads == 2 ? rule_edge_bit(to, from) : 0);
        }
    }
    assert_true(rule_equal(drawn, rule));
    assert_int_equal(left_stubs, (rule.in != 0) + (rule.out != 0));
    for (unsigned a = 0; a < rule.size; a++) {
        check_inside(drawing, drawing->at[a], VERTEX_RADIUS);
        for (unsigned b = 0; b < a; b++) {
            assert_true(distance(drawing->at[a], drawing->at[b]) > 2 * VERTEX_RADIUS + 4);
        }
    }
}

/* Graphviz's input and output are both far larger than a pipe's buffer. */
static void pictures_show_exactly_the_rule(void **state) {
    (void)state;
    uint32_t ids[400];
    bugge_model *model = crowded_model(COUNT_OF(ids), 0);
    for (uint32_t id = 0; id < model->info.rules; id++) {
        ids[id] = id;
    }
    picture *pictures = NULL;
    bugge_error error;
    /* A caller may have given up its children's exit statuses. */
    assert_true(signal(SIGCHLD, SIG_IGN) != SIG_ERR);
    assert_ok(pictures_make(model, ids, model->info.rules, &pictures, &error), &error);
    assert_true(signal(SIGCHLD, SIG_DFL) != SIG_ERR);
    for (uint32_t id = 0; id < model->info.rules; id++) {
        check_picture(&pictures[id], model->keys.items[id]);
    }
    free(pictures);
    bugge_model_free(model);
}

/* Separate cliques of the largest size, in which every vertex has a label of its own and every edge
 * several. Labels are as costly to escape as can be. */
static bugge_model *labelled_cliques(uint32_t cliques, size_t label_length, const char *settings) {
    enum { SIZE = RULE_MAX_SIZE, SET = TEXT_SET_LIMIT + 1, ROWS = SIZE * (SIZE - 1) * SET };
    char texts[ROWS][128];
    const char *labels[ROWS];
    for (unsigned i = 0; i < ROWS; i++) {
        memset(texts[i], '"', label_length);
        (void)snprintf(texts[i] + label_length, sizeof *texts - label_length, "%u", i);
        labels[i] = texts[i];
    }
    size_t count = (size_t)cliques * ROWS;
    bugge_edge *edges = array_alloc(count, sizeof *edges);
    uint32_t *codes = array_alloc(count, sizeof *codes);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t first = i / ROWS * SIZE;
        uint32_t pair = i % ROWS / SET;
        edges[i] = (bugge_edge){first + pair % SIZE, first + (pair + 1 + pair / SIZE) % SIZE};
        codes[i] = i % ROWS;
    }
    bugge_label_column column = {NULL, ROWS, labels, codes};
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_model *model = NULL;
    bugge_error error;
    assert_ok(bugge_graph_from_labelled_edges(cliques * SIZE, edges, count, NULL, &column, &column,
                                              options, &graph, &error),
              &error);
    assert_ok(bugge_extract(graph, options, &model, &error), &error);
    bugge_graph_free(graph);
    bugge_options_free(options);
    free(edges);
    free(codes);
    return model;
}

static void each_label_has_an_arrow_and_a_style_of_its_own(void **state) {
    (void)state;
    bugge_model *model = labelled_cliques(3, 0, "kmin=8 kmax=8");
    assert_int_equal(model->info.rules, 3);
    picture *drawing = NULL;
    assert_int_equal(pictures_make(model, &(uint32_t){2}, 1, &drawing, NULL), BUGGE_OK);
    const picture_arrow *end = drawing->arrows + drawing->rule->edge_count;
    assert_int_equal(drawing->rule->edge_count, RULE_MAX_SIZE * (RULE_MAX_SIZE - 1));
    for (const picture_arrow *a = drawing->arrows; a < end; a++) {
        assert_false(a->boundary);
        assert_int_equal(a->heads, 1);
        assert_int_equal(
            a->style,
            drawing->styles.edge[position_at(drawing, a->from)][position_at(drawing, a->to)]);
        for (const picture_arrow *b = drawing->arrows; b < a; b++) {
            assert_true(palette_dash(a->style) != palette_dash(b->style) ||
                        strcmp(palette_line(a->style), palette_line(b->style)) != 0);
            bool opposite = distance(a->from, b->to) + distance(a->to, b->from) < 0.01;
            assert_true(!opposite || distance(a->through, b->through) > 20);
        }
    }
    for (unsigned a = 0; a < RULE_MAX_SIZE; a++) {
        for (unsigned b = 0; b < a; b++) {
            assert_string_not_equal(palette_fill(drawing->styles.vertex[a]),
                                    palette_fill(drawing->styles.vertex[b]));
        }
    }
    free(drawing);
    bugge_model_free(model);
}

typedef struct {
    bugge_model *model;
    bugge_options *options;
    bool report;
    const char *path;
} view;

static bugge_status write_view(void *context, bugge_error *error) {
    const view *work = context;
    FILE *stream = fopen(work->path, "w");
    assert_non_null(stream);
    bugge_status status = work->report
                              ? bugge_model_report(work->model, NULL, work->options, stream, error)
                              : bugge_model_show_rules(work->model, work->options, stream, error);
    assert_true(status == BUGGE_IO_ERROR || (status == BUGGE_OK) == (ftell(stream) > 0));
    (void)fclose(stream);
    forget_evidence(work->model);
    return status;
}

static void the_report_keeps_to_its_budget(void **state) {
    (void)state;
    bugge_model *models[] = {crowded_model(700, 200), labelled_cliques(28, 100, "kmin=8 kmax=8")};
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        view work = {models[i], options_from("top=100000"), true, scratch_path("page")};
        bugge_error error;
        assert_ok(write_view(&work, &error), &error);
        size_t size = 0;
        char *page = file_contents(work.path, &size);
        assert_in_range(size, 2500000, 5000000);
        assert_contains(page, "The table holds the first");
        free(page);
        bugge_options_free(work.options);
        bugge_model_free(work.model);
    }
}

static void failures_leave_no_output(void **state) {
    (void)state;
    static const char *const SETTINGS[] = {"top=2",
                                           "sort=bits only=1,0 at=3",
                                           "format=json",
                                           "format=csv",
                                           "format=dot",
                                           "format=svg",
                                           "occurrences=0",
                                           "occurrences=1 format=json",
                                           "occurrences=0 format=svg"};
    bugge_graph *graph = NULL;
    bugge_model *model = random_derivation(5, 20, &graph);
    assert_true(model->info.rules > 1 && model->info.edits > 0);
    bugge_model *labelled = labelled_cliques(1, 0, "kmax=3 grammar=undirected");
    for (size_t i = 0; i < 2 * COUNT_OF(SETTINGS); i++) {
        view work = {i % 2 ? labelled : model, options_from(SETTINGS[i / 2]), i < 2,
                     scratch_path("view")};
        assert_true(fail_each_allocation(write_view, &work) > 0);
        work.path = "/dev/full";
        assert_int_equal(write_view(&work, NULL), BUGGE_IO_ERROR);
        bugge_options_free(work.options);
    }
    bugge_model_free(model);
    bugge_model_free(labelled);
    bugge_graph_free(graph);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_say_exactly_the_rule),
        cmocka_unit_test(pictures_show_exactly_the_rule),
        cmocka_unit_test(each_label_has_an_arrow_and_a_style_of_its_own),
        cmocka_unit_test(the_report_keeps_to_its_budget),
        cmocka_unit_test(failures_leave_no_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
