#include "base/random.h"
#include "store/model_bits.h"
#include "store/model_file.h"
#include "support/derivations.h"
#include "support/oracle.h"
#include "support/support.h"

#include <zlib.h>

typedef struct {
    unsigned char *bytes;
    size_t size;
} image;

typedef bugge_status (*model_writer)(const bugge_model *model, FILE *stream, bugge_error *error);

static image written_by(model_writer write, const bugge_model *model) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    bugge_error error;
    assert_ok(write(model, stream, &error), &error);
    fclose(stream);
    return (image){(unsigned char *)bytes, size};
}

static bugge_model *parsed(image file) {
    bugge_model *model = NULL;
    bugge_error error;
    assert_ok(model_parse(file.bytes, file.size, "m", &model, &error), &error);
    return model;
}

static void assert_same_output(model_writer write, const bugge_model *a, const bugge_model *b) {
    image first = written_by(write, a);
    image second = written_by(write, b);
    assert_int_equal(first.size, second.size);
    assert_memory_equal(first.bytes, second.bytes, first.size);
    free(first.bytes);
    free(second.bytes);
}

/* Frees the model. */
static void assert_round_trip(bugge_model *model) {
    image file = written_by(bugge_model_write, model);
    bugge_model *again = parsed(file);
    assert_same_output(bugge_model_export, model, again);
    assert_same_output(bugge_model_write, model, again);
    assert_memory_equal(&model->settings, &again->settings, sizeof model->settings);
    assert_int_equal(model->info.complete, again->info.complete);
    assert_int_equal(model->info.final_bits, again->info.final_bits);
    assert_int_equal(model->info.best_bits, again->info.best_bits);
    assert_null(bugge_model_run(again));
    bugge_model_free(again);
    bugge_model_free(model);
    free(file.bytes);
}

static void assert_refused(image file, const char *words) {
    bugge_model *model = NULL;
    bugge_error error;
    assert_int_equal(model_parse(file.bytes, file.size, "m", &model, &error), BUGGE_BAD_DATA);
    assert_null(model);
    assert_contains(error.message, words);
}

/* Frees the model. */
static void assert_unreadable(bugge_model *model, const char *words) {
    image file = written_by(bugge_model_write, model);
    assert_refused(file, words);
    free(file.bytes);
    bugge_model_free(model);
}

static void seal(image file) {
    uint64_t size = htole64(file.size);
    memcpy(file.bytes + MODEL_HEADER_BYTES - sizeof size, &size, sizeof size);
    uint32_t checksum = htole32((uint32_t)crc32_z(0, file.bytes, file.size - sizeof checksum));
    memcpy(file.bytes + file.size - sizeof checksum, &checksum, sizeof checksum);
}

static bugge_model *drawn(uint64_t seed, uint32_t vertices) {
    bugge_graph *graph = NULL;
    bugge_model *model = random_derivation(seed, vertices, &graph);
    bugge_graph_free(graph);
    return model;
}

/* A small model with something in every section. */
static bugge_model *full_model(void) {
    for (uint64_t seed = 0;; seed++) {
        bugge_model *model = drawn(seed, 16);
        if (model->keys.count > 1 && model->edits.count && model->remainder.count > 1 &&
            model->self_loops.count) {
            names_free(&model->names);
            assert_true(names_add(&model->names, "ab", 2) && names_add(&model->names, "ac", 2) &&
                        names_add_number(&model->names, 99) && names_numbered(&model->names, 13));
            return model;
        }
        bugge_model_free(model);
    }
}

static bugge_model *styled_model(uint64_t seed, uint32_t vertices, const char *settings) {
    static matrix drawing;
    matrix_draw(&drawing, seed, vertices);
    drawing.edge[0][0] = true;
    bugge_graph *graph = matrix_to_graph(&drawing);
    bugge_model *model = extracted(graph, settings);
    bugge_graph_free(graph);
    return model;
}

/* Likewise with both kinds of label. */
static bugge_model *full_labelled_model(unsigned style) {
    for (uint64_t seed = 0;; seed++) {
        bugge_model *model = styled_model(
            styled(seed, style | STYLE_VERTEX_LABELS | STYLE_EDGE_LABELS), 14, "kmin=5 kmax=5");
        if (model->keys.count > 1 && model->edits.count && model->remainder.count > 1) {
            return model;
        }
        bugge_model_free(model);
    }
}

/* Frees the model. */
static image file_of(bugge_model *model) {
    image file = written_by(bugge_model_write, model);
    bugge_model_free(model);
    return file;
}

static void fields_of_every_width_read_back(void **state) {
    (void)state;
    bit_writer out = {0};
    for (unsigned width = 0; width < 64; width++) {
        put_bits(&out, 0xF123456789ABCDEFU, width + 1);
        put_count(&out, low_bits(UINT64_MAX, width % 40) + width % 3);
    }
    put_bits(&out, 0, 7);
    bit_reader in = {.bytes = out.bytes.items, .end = 8 * out.bytes.count};
    for (unsigned width = 0; width < 64; width++) {
        assert_int_equal(get_bits(&in, width + 1),
                         0xF123456789ABCDEFU & UINT64_MAX >> (63 - width));
        assert_int_equal(get_count(&in), low_bits(UINT64_MAX, width % 40) + width % 3);
    }
    assert_false(in.failed);
    get_bits(&in, 8);
    assert_true(in.failed);
    free(out.bytes.items);
}

static void random_models_read_back(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 300; seed++) {
        bugge_model *model = drawn(seed, seed % (DERIVATION_MAX_VERTICES + 1));
        model->settings.shortcut = seed % 2 ? OPTION_UNSET : seed;
        model->settings.batch = seed % 3 ? seed : OPTION_UNSET;
        model->settings.objective = seed / 2 % 2;
        model->settings.stop = seed / 4 % 2;
        model->complete = model->info.complete = seed % 5;
        assert_round_trip(model);
    }
}

static void labelled_and_undirected_models_read_back(void **state) {
    (void)state;
    static const char *const SETTINGS[] = {"kmax=8", "kmin=4 kmax=6", "objective=bits stop=best"};
    for (uint64_t seed = 0; seed < 84; seed++) {
        assert_round_trip(styled_model(variously_styled(seed), 1 + seed, SETTINGS[seed % 3]));
    }
}

static bugge_model *model_named(const char *const *names, size_t count) {
    bugge_model *model = blank_model(0);
    for (size_t i = 0; i < count; i++) {
        assert_true(names_add(&model->names, names[i], strlen(names[i])));
    }
    assert_ok(model_finish(model, NULL), NULL);
    return model;
}

static void names_that_look_like_numbers_stay_as_they_are(void **state) {
    (void)state;
    static char longest[NAME_MAX_LENGTH + 1];
    memset(longest, 'x', NAME_MAX_LENGTH);
    const char *names[] = {"1",         "2",         "02",   "3",
                           "0",         "00",        "-1",   "9999999999999999999",
                           "",          "1e3",       "1e4",  "10000000000000000000",
                           "\"\\\t\n<", "7 ",        "é",    "18446744073709551616",
                           "è",         longest + 1, longest};
    assert_round_trip(model_named(names, COUNT_OF(names)));
    assert_unreadable(model_named((const char *[]){"5", "a", "5"}, 3), "two vertices of one name");
    assert_unreadable(model_named((const char *[]){"\xFF"}, 1), "not UTF-8");
}

static void every_truncation_and_flipped_bit_is_refused(void **state) {
    (void)state;
    image file = file_of(full_model());
    for (size_t size = 1; size < file.size; size++) {
        image cut = {array_copy(file.bytes, size, 1), size};
        assert_refused(cut, "truncated");
        free(cut.bytes);
    }
    for (size_t bit = 0; bit < 8 * file.size; bit++) {
        file.bytes[bit / 8] ^= 1U << bit % 8;
        assert_refused(file, "model");
        file.bytes[bit / 8] ^= 1U << bit % 8;
    }
    file.bytes[MODEL_MAGIC_BYTES] = MODEL_VERSION + 1;
    seal(file);
    assert_refused(file, "newer");
    file.bytes[MODEL_MAGIC_BYTES - 2] = '\n';
    assert_refused(file, "copied as text");
    free(file.bytes);
}

static void flip_each_bit_and_mend_the_checksum(image file) {
    size_t refusals = 0;
    for (size_t bit = 0; bit < 8 * file.size; bit++) {
        image changed = {array_copy(file.bytes, file.size, 1), file.size};
        changed.bytes[bit / 8] ^= 1U << bit % 8;
        seal(changed);
        bugge_model *model = NULL;
        bugge_graph *graph = NULL;
        bugge_error error;
        if (model_parse(changed.bytes, changed.size, "m", &model, &error) == BUGGE_BAD_DATA) {
            refusals++;
        } else {
            assert_ok(bugge_model_decode(model, &graph, &error), &error);
            assert_int_equal(graph->info.edges, model->info.edges << model->info.undirected);
            assert_int_equal(graph->info.repeated, 0);
        }
        bugge_graph_free(graph);
        bugge_model_free(model);
        free(changed.bytes);
    }
    assert_true(refusals > 4 * file.size);
    free(file.bytes);
}

static void whatever_is_accepted_under_a_mended_checksum_decodes(void **state) {
    (void)state;
    flip_each_bit_and_mend_the_checksum(file_of(full_model()));
    flip_each_bit_and_mend_the_checksum(file_of(full_labelled_model(0)));
    flip_each_bit_and_mend_the_checksum(file_of(full_labelled_model(STYLE_UNDIRECTED)));
}

static void broken_invariants_are_named(void **state) {
    (void)state;
    bugge_model *model = full_model();
    model->keys.items[1] = model->keys.items[0];
    assert_unreadable(model, "one rule twice");
    model = full_model();
    model->keys.items[0].edges = 0;
    assert_unreadable(model, "an invalid rule");
    model = full_model();
    model->keys.items[0] = (rule_key){.edges = rule_edge_bit(0, 1), .size = 2, .in = 2};
    assert_unreadable(model, "normal form");
    model = full_model();
    model->steps.items[0].rule = 1;
    assert_unreadable(model, "order of first use");
    model = full_model();
    model->steps.count = 1;
    assert_unreadable(model, "no use of some rule");
    model = full_model();
    model->remainder.items[1] = model->remainder.items[0];
    assert_unreadable(model, "edges out of order");
    model = full_model();
    model->remainder.items[0].target = model->remainder.items[0].source;
    assert_unreadable(model, "a self-loop");
    model = full_model();
    model->self_loops.items[model->self_loops.count - 1] = model->info.vertices;
    assert_unreadable(model, "out of range");
    model = full_model();
    model->edge_count--;
    assert_unreadable(model, "the declared");
}

/* A path of three vertices is contracted in two steps, so the second holds the first's group. */
static void a_group_must_have_its_heads_label(void **state) {
    (void)state;
    static matrix path = {.count = 3, .style = STYLE_VERTEX_LABELS, .vertex_label = {0, 1, 2}};
    path.edge[0][1] = path.edge[1][2] = true;
    bugge_graph *graph = matrix_to_graph(&path);
    for (uint32_t shift = 1; shift < MATRIX_LABELS; shift++) {
        bugge_model *model = extracted(graph, "kmax=2");
        assert_int_equal(model->keys.count, 2);
        const model_step *steps = model->steps.items;
        uint32_t group = model->members.items[steps[0].into];
        unsigned position = model->members.items[steps[1].first_member + 1] == group;
        uint32_t *label = &model->rule_labels.items[1].vertex[position];
        assert_int_equal(*label, model_head_label(model, 0));
        *label = (*label + shift) % MATRIX_LABELS;
        assert_unreadable(model, "a group whose label is not its head's");
    }
    bugge_graph_free(graph);
}

static void only_optional_sections_are_skipped(void **state) {
    (void)state;
    static const unsigned char SECTION[] = {'n', 'o', 't', 'e', 2, 0, 0, 0, 0, 0, 0, 0, 'h', 'i'};
    image file = file_of(full_model());
    size_t ends[] = {MODEL_HEADER_BYTES, file.size - MODEL_CHECKSUM_BYTES};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        image longer = {malloc(file.size + sizeof SECTION), file.size + sizeof SECTION};
        unsigned char *section = mempcpy(longer.bytes, file.bytes, ends[i]);
        memcpy(mempcpy(section, SECTION, sizeof SECTION), file.bytes + ends[i],
               file.size - ends[i]);
        seal(longer);
        bugge_model_free(parsed(longer));
        *section = 'N';
        seal(longer);
        assert_refused(longer, "section 'Note'");
        free(longer.bytes);
    }
    file.size = MODEL_HEADER_BYTES + MODEL_CHECKSUM_BYTES;
    seal(file);
    assert_refused(file, "no HEAD section");
    free(file.bytes);
}

static bugge_status save_and_load(void *model, bugge_error *error) {
    const char *path = scratch_path("model");
    FILE *stream = fopen(path, "wb");
    bugge_status status = bugge_model_write(model, stream, error);
    fclose(stream);
    bugge_model *again = NULL;
    if (status == BUGGE_OK) {
        status = bugge_model_read(path, &again, error);
    }
    assert_int_equal(again != NULL, status == BUGGE_OK);
    bugge_model_free(again);
    return status;
}

/* Numbers that follow on and that jump, around a run of text that spans whole pieces. */
static void name_variously(name_list *names, uint32_t vertices, random_source *source) {
    names_free(names);
    for (uint32_t v = 0, number = 0; v < vertices; v++) {
        bool text = (v > vertices / 3 && v < vertices / 2) || random_below(source, 9) == 0;
        number += !text + (!text && random_below(source, 5) == 0);
        char name[32];
        int length = snprintf(name, sizeof name, "%s%u", text ? "name " : "", text ? v : number);
        assert_true(names_add(names, name, (size_t)length));
    }
}

/* Pairs of vertices are contracted, some after losing an edge, and a path joins what is left. */
static bugge_model *long_model(uint64_t seed, uint32_t pairs) {
    random_source source = random_seeded(seed);
    bugge_model *model = blank_model(2 * pairs);
    name_variously(&model->names, 2 * pairs, &source);
    for (uint32_t v = 0; v < pairs; v++) {
        bool mutual = random_below(&source, 4) == 0;
        bool edited = v + 1 < pairs && random_below(&source, 2);
        rule_key rule = {.edges = rule_edge_bit(0, 1) | (mutual ? rule_edge_bit(1, 0) : 0),
                         .size = 2,
                         .in = 1,
                         .out = 1};
        assert_true(!edited || ARRAY_PUSH(model->edits, (bugge_edge){pairs + v, v + 1}));
        add_step(model, rule, (uint32_t[]){v, pairs + v}, 0, edited, 1 + mutual + edited);
        assert_true(v == 0 || ARRAY_PUSH(model->remainder, (bugge_edge){v - 1, v}));
        assert_true(random_below(&source, 2) || ARRAY_PUSH(model->self_loops, v));
        model->edge_count += 1U + mutual + edited + (v > 0);
    }
    assert_int_equal(model_finish(model, NULL), BUGGE_OK);
    return model;
}

/* The reader takes the file bit by bit, and knows nothing of pieces. Some of these sizes leave a
 * last piece of less than a byte. */
static void models_of_many_pieces_read_back_at_every_thread_count(void **state) {
    (void)state;
    static const uint32_t PAIRS[] = {2048, 2049, 4096, 4097, 4098, 50000};
    static const char *const THREADS[] = {"threads=2", "threads=5"};
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        bugge_model *model = long_model(i, PAIRS[i]);
        image alone = written_by(bugge_model_write, model);
        for (size_t t = 0; t < COUNT_OF(THREADS); t++) {
            char *bytes = NULL;
            size_t size = 0;
            FILE *stream = open_memstream(&bytes, &size);
            bugge_options *options = options_from(THREADS[t]);
            assert_int_equal(bugge_model_write_with(model, options, stream, NULL), BUGGE_OK);
            fclose(stream);
            assert_int_equal(size, alone.size);
            assert_memory_equal(bytes, alone.bytes, size);
            bugge_options_free(options);
            free(bytes);
        }
        free(alone.bytes);
        assert_round_trip(model);
    }
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    bugge_model *model = full_model();
    assert_true(fail_each_allocation(save_and_load, model) > 30);
    bugge_model_free(model);
    model = full_labelled_model(STYLE_UNDIRECTED);
    assert_true(fail_each_allocation(save_and_load, model) > 40);
    bugge_model_free(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_of_every_width_read_back),
        cmocka_unit_test(random_models_read_back),
        cmocka_unit_test(labelled_and_undirected_models_read_back),
        cmocka_unit_test(names_that_look_like_numbers_stay_as_they_are),
        cmocka_unit_test(every_truncation_and_flipped_bit_is_refused),
        cmocka_unit_test(whatever_is_accepted_under_a_mended_checksum_decodes),
        cmocka_unit_test(broken_invariants_are_named),
        cmocka_unit_test(a_group_must_have_its_heads_label),
        cmocka_unit_test(only_optional_sections_are_skipped),
        cmocka_unit_test(models_of_many_pieces_read_back_at_every_thread_count),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
