/* Which graph of a collection each vertex is in, and each graph's class. */
#include "graph/graph.h"
#include "support/reading.h"

#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *settings, *edges;
    /* As collection_text gives it; or '!' and part of the error. */
    const char *expected;
    const char *note;               /* part of the notes, or NULL */
    const char *vertices, *classes; /* tables, or NULL */
} sample;

/* Each graph with its class and its vertices' numbers, and then graph_text: "g=x[0 1] a>b|b". */
static char *collection_text(const bugge_graph *graph) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    const collection *all = &graph->collection;
    for (uint32_t i = 0; collection_given(all) && i < collection_size(all); i++) {
        const char *class = collection_class(all, i);
        fprintf(stream, "%s%s%s[", collection_name(all, i), class ? "=" : "", class ? class : "");
        for (uint32_t v = 0, count = 0; v < graph->info.vertices; v++) {
            if (all->graph_of[v] == i) {
                fprintf(stream, count++ ? " %u" : "%u", v);
            }
        }
        fputs("] ", stream);
    }
    char *edges = graph_text(graph);
    fputs(edges, stream);
    free(edges);
    fclose(stream);
    return text;
}

typedef struct {
    const char *name;
    bugge_options *options;
} request;

static bugge_status read_request(void *context, bugge_error *error) {
    const request *file = context;
    bugge_graph *graph = NULL;
    bugge_status status = bugge_graph_read(scratch_path(file->name), file->options, &graph, error);
    bugge_graph_free(graph);
    return status;
}

static const char *put(const char *name, const char *text) {
    return scratch_file(name, text, strlen(text));
}

static void check_path(const char *name, sample each) {
    request file = {name, options_from(each.settings)};
    if (each.vertices) {
        bugge_options_set(file.options, "vertex-table", put("vertices", each.vertices), NULL);
    }
    if (each.classes) {
        bugge_options_set(file.options, "classes", put("classes", each.classes), NULL);
    }
    bugge_graph *graph = NULL;
    bugge_error error = {""};
    bugge_graph_read(scratch_path(name), file.options, &graph, &error);
    if (*each.expected == '!') {
        assert_contains(graph ? graph->info.notes : error.message, each.expected + 1);
        assert_null(graph);
    } else {
        char *text = graph ? collection_text(graph) : strdup(error.message);
        assert_string_equal(text, each.expected);
        assert_contains(bugge_graph_describe(graph)->notes, each.note ? each.note : "");
        assert_true(fail_each_allocation(read_request, &file) > 0);
        free(text);
    }
    bugge_graph_free(graph);
    bugge_options_free(file.options);
}

static void check_samples(const sample *samples, size_t count) {
    for (const sample *each = samples; each < samples + count; each++) {
        put("edges", each->edges);
        check_path("edges", *each);
    }
}

/* The fields that a sample may leave out are NULL. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

#define TWO "p[0 1] q[2 3] p:1>p:2|p:2|q:2>q:1|q:1"

static void a_column_names_the_graphs(void **state) {
    (void)state;
    static const sample SAMPLES[] = {
        {"graph=mol", "mol,a,b\np,1,2\nq,2,1\n", TWO, "joined 2 graphs"},
        {"graph=1", "p 1 2\nq 2 1\n", TWO},
        {"graph=2", "1\tp\t2\n2\tq\t1\n", TWO},
        {"graph=3", "1;2;\"p\"\n2;1;\"q\"\n;;\n", TWO},
        {"graph=net", "Two networks\n\ntarget,net,source\n2,p,1\ntarget,net,source\n1,q,2\n", TWO},
        {"graph=g", "# source target g\n1 2 p\n2 1 q\n", TWO},
        {"graph=3", "1 2 7\n1 2 8.0\n2 3 7.0\n", "7[0 1 4] 8[2 3] 7:1>7:2|7:2>7:3|8:1>8:2|8:2|7:3"},
        {"graph=g", "g,source,target\np,a,\nq,,\nr,a,b\np,b,b\n",
         "p[0 3] q[] r[1 2] p:a|r:a>r:b|r:b|p:b>p:b", "graphs without vertices: 1, the first 'q'"},
        {"graph=g edge-label=w grammar=undirected", "source,target,w,g\na,b,x,p\na,b,y,q\n",
         "p[0 1] q[2 3] p:a>p:b[x]|p:b>p:a[x]|q:a>q:b[y]|q:b>q:a[y]"},
        {"graph=3 edge-label=count", "a b p\na b p\na b q\n",
         "p[0 1] q[2 3] p:a>p:b[2]|p:b|q:a>q:b[1]|q:b"},
        {"graph=g nonzero=w", "source,target,w,g\na,b,0,p\nb,a,1,q\n",
         "p[0 1] q[2 3] p:a|p:b|q:b>q:a|q:a"},
        {"graph=g split=;", "source,target,g\na,b;c,p\nd;a,b,q\n",
         "p[0 1 2] q[3 4 5] p:a>p:b,p:c|p:b|p:c|q:d>q:b|q:b|q:a>q:b"},
        {"graph=3", "a a 1\na a NaN\n", "1[0] NaN[1] 1:a>1:a|NaN:a>NaN:a",
         "'NaN' was read as the name"},
        {"graph=3 bipartite=true", "1 1 p\n", "p[0 1] p:L1>p:R1|p:R1"},
        {"", "source,target,graph\n1,2,p\n2,1,q\n", "1>2|2>1", "--graph 3 keeps"},
        {"graph=g", "source,target,g\na,b,p\nb,c,\n", "!line 3: 'b,c,' names no graph in 'g'"},
        {"graph=g", "g,source,target\np,a,b\nTotal,,\n", "!line 3: 'Total,,' has no source and no"},
        {"graph=h", "source,target,g\na,b,p\n", "!--graph h is none of the 3 columns"},
        {"graph=1 source=1 target=2", "a b p\n", "!both the graph and an end"},
        {"graph=3", "b:c d a\nc d a:b\n", "!'a:b:c' would be the name of a vertex in two graphs"},
        {"graph=3", "t # 0\nv 0 C\n", "!--graph does not apply"},
        {"graph=3 input-format=adjlist", "a b c\n", "!--graph does not apply"},
    };
    check_samples(SAMPLES, COUNT_OF(SAMPLES));
}

static void times_are_cut_into_windows(void **state) {
    (void)state;
    static const sample SAMPLES[] = {
        {"graph=3 graph-bins=2", "a b 30\na b 9\nb c 10\nb a 40\n",
         "9..10[2 3 4] 30..40[0 1] 30..40:a>30..40:b|30..40:b>30..40:a|9..10:a>9..10:b|"
         "9..10:b>9..10:c|9..10:c"},
        {"graph=3 graph-bins=4", "a b 5\nb c 5\n", "5[0 1 2] 5:a>5:b|5:b>5:c|5:c", "fewer than"},
        {"graph=t graph-bins=2",
         "source,target,t\na,a,2024-02-01T00:00Z\nb,,2024-01-31\n,,2020-01-01\n",
         "2024-01-31[1] 2024-02-01T00:00Z[0] 2024-02-01T00:00Z:a>2024-02-01T00:00Z:a|2024-01-31:b"},
        {"graph=t graph-bins=2", "source,target,t\na,b,1\na,b,01/02/2024\n",
         "!line 3: --graph-bins"},
        {"graph=t graph-bins=2", "source,target,t\na,b,2024-01-31T09:30:00+02:00\n",
         "!one time zone"},
        {"graph=t graph-bins=2", "source,target,t\na,b,NA\n", "!this row has 'NA'"},
        {"graph=3 graph-bins=sign", "a b 1\n", "!takes a number of quantiles"},
        {"graph-bins=2", "a b 1\n", "!the column that --graph names"},
    };
    check_samples(SAMPLES, COUNT_OF(SAMPLES));
}

#define EDGES "g,source,target\np,1,2\nq,2,1\n"

static void vertex_tables_go_by_name_by_graph_or_by_id(void **state) {
    (void)state;
    static const char LABELLED[] = "p[0 1] q[2 3] p:1(C)>p:2|p:2(N)|q:2(O)>q:1|q:1(C)";
    static const sample SAMPLES[] = {
        {"graph=g", EDGES, LABELLED, NULL, "p:1 C\np:2 N\nq:1 C\nq:2 O\n"},
        {"graph=g", EDGES, LABELLED, NULL, "G,id,atom\np,1,C\np,2,N\nq,1,C\nq,2,O\n"},
        {"graph=1", EDGES, LABELLED, NULL, "node,g,atom\n1,p,C\n2.0,p,N\n1,q,C\n2,q,O\n"},
        {"graph=g", EDGES, LABELLED, NULL, "atom,graph,id\nC,p,1\nN,p,2\nC,q,1\nO,q,2\n"},
        {"graph=g", EDGES, "p[0 1] q[2 3] p:1(C)>p:2|p:2(N)|q:2(N)>q:1|q:1(C)",
         "in no graph, and set aside: 1", "1 C\n2 N\n7 S\n"},
        {"graph=g", EDGES, "p[0 1 5] q[2 3] r[4] p:1(C)>p:2|p:2()|q:2()>q:1|q:1()|r:1(S)|p:3(H)",
         "lone vertices: 2", "g,id,atom\np,1,C\nr,1,S\np,3,H\n"},
        {"", "t # 0\nv 0 C\n", "0[0 1] (others)[2] 0:0(a)|0:1(b)|x(c)", "in one more",
         "0:0 a\n0:1 b\nx c\n"},
        {"graph=g", EDGES, "!head the column of graphs 'graph'", NULL, "1 C\n1 N\n"},
        {"graph=g", EDGES, "!line 3: the row names no graph", NULL, "g,id,atom\np,1,C\n,2,N\n"},
    };
    check_samples(SAMPLES, COUNT_OF(SAMPLES));
}

#define NUMBERED "a a 1\na a 2\na a 3\n"
#define LOOPS "1:a>1:a|2:a>2:a|3:a>3:a"
#define CLASSED "1=1[0] 2=0[1] 3=1[2] " LOOPS

static void a_table_gives_the_classes(void **state) {
    (void)state;
    static const sample SAMPLES[] = {
        {"graph=3", NUMBERED, CLASSED, "2 classes: 1 of '0', 2 of '1'", NULL, "1 1\n2 0\n3 1\n"},
        {"graph=3", NUMBERED, CLASSED, NULL, NULL, "graph,label\n3,1.0\n1,1\n2,0\n1,1\n"},
        {"graph=3", NUMBERED, CLASSED, NULL, NULL, "active;compound\r\n1;1\r\n0;2\r\n1;3\r\n"},
        {"graph=3", NUMBERED, CLASSED, NULL, NULL, ",id,y\n0,1,1\n1,2,0\n2,3,1\n"},
        {"graph=3 class-label=y", NUMBERED, CLASSED, NULL, NULL, "id,x,y\n1,a,1\n2,b,0\n3,c,1\n"},
        {"graph=3", NUMBERED, "1=a[0] 2=NA[1] 3[2] " LOOPS, "without a class: 1, the first '3'",
         NULL, "1 a\n2 NA\n"},
        {"graph=3", NUMBERED, "1=5[0] 2[1] 3[2] " LOOPS, "name no graph: 1, the first '9'", NULL,
         "id,y\n1,5\n2,NA\n3,\n9,1\n"},
        {"graph=3", NUMBERED, "1[0] 2[1] 3[2] " LOOPS, "no graph has a class", NULL, "id,y\n1,\n"},
        {"graph=3 class-key=1", NUMBERED, "1=b[0] 2=c[1] 3[2] " LOOPS, NULL, NULL,
         "id,y\n0,a\n1,b\n2,c\n"},
        {"graph=3", NUMBERED, "!each one less than the graphs' names", NULL, NULL,
         "id,y\n0,a\n1,b\n2,a\n"},
        {"graph=3", NUMBERED, "!each one less than the graphs' names", NULL, NULL,
         "0 a\n1 b\n2 c\n"},
        {"graph=3", NUMBERED, "!pass --class-key 1", NULL, NULL, "x,y\n1,2\n2,3\n3,1\n"},
        {"graph=3", NUMBERED, "!needs two columns", NULL, NULL, "1\n2\n1\n"},
        {"graph=3", NUMBERED, "!line 2: '1' has another class", NULL, NULL, "1 a\n1 b\n"},
        {"graph=3", NUMBERED, "!names none of the graphs", NULL, NULL, "id,y\nx,a\n"},
        {"", "a b\n", "!--classes needs a collection", NULL, NULL, "1 a\n"},
        {"class-label=2", "a b\n", "!names a column of --classes"},
    };
    check_samples(SAMPLES, COUNT_OF(SAMPLES));
}

static void headings_start_graphs(void **state) {
    (void)state;
    static const sample SAMPLES[] = {
        {"", "t # 0 -1 aspirin\nv 0 C\nt # 4 * 12\nt # 5 1\nv 0 N\nt # -1\n",
         "0=-1[0] 4[] 5=1[1] 0:0(C)|5:0(N)"},
        {"", "t # -1\nv 0 C\nt # -1\nv 0 N\n", "0[0] 1[1] 0:0(C)|1:0(N)"},
        {"", "t # 0 a\nv 0 C\nt # 1 a\nv 0 N\n", "0[0] 1=b[1] 0:0(C)|1:0(N)", NULL, NULL, "1 b\n"},
        {"", "XP\nv 1 a\nxn\nv 1 b\nPS\nv 1 c\n", "1=XP[0] 2=XN[1] 3[2] 1:1(a)|2:1(b)|3:1(c)"},
        {"", "v 1 a\nv 2 a\nXN\nv 1 b\n", "first=XP[0 1] 1=XN[2] 1(a)|2(a)|1:1(b)"},
        {"", "v 1 a\nv 2 a\nd 1 2 x\n", "1(a)>2[x]|2(a)"},
    };
    check_samples(SAMPLES, COUNT_OF(SAMPLES));
}

static void check_tu(const char *indicator, const char *labels, const char *expected,
                     const char *note) {
    put("tu/x_graph_indicator.txt", indicator);
    put("tu/x_graph_labels.txt", labels);
    check_path("tu", (sample){"", NULL, expected, note});
}

static void folders_bring_their_classes(void **state) {
    (void)state;
    assert_int_equal(mkdir(scratch_path("tu"), 0700) | mkdir(scratch_path("ogb"), 0700), 0);
    put("tu/x_A.txt", "1, 1\n");
    check_tu("2\n1\n2\n", "a\nb\n", "1=a[1] 2=b[0 2] 1>1|2|3", NULL);
    check_tu("0\n7\n", "a\nb\n\n", "0=a[0] 7=b[1] 1>1|2", NULL);
    check_tu("1\n3\n", "a\nb\nc\n", "1=a[0] 2=b[] 3=c[1] 1>1|2", "without vertices: 1");
    check_tu("1\n2\n", "label\na\nb\n", "1[0] 2[1] 1>1|2", "it has 3 lines for 2 graphs");
    check_tu("1\n2\n", "a\n", "1[0] 2[1] 1>1|2", "it has 1 lines for 2 graphs");
    check_tu("1\n2\n", "0, 1\n1, 1\n", "1[0] 2[1] 1>1|2", "several values");
    put("ogb/edge.csv", "0,1\n");
    put("ogb/num-node-list.csv", "2\n0\n1\n1\n");
    put("ogb/num-edge-list.csv", "1\n0\n0\n0\n");
    put("ogb/graph-label.csv", "1\n0\nnan\n\n");
    check_path("ogb", (sample){"", NULL, "0=1[0 1] 1=0[] 2[2] 3[3] 0:0>0:1|0:1|2:0|3:0",
                               "without a class: 2"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_column_names_the_graphs),
        cmocka_unit_test(times_are_cut_into_windows),
        cmocka_unit_test(vertex_tables_go_by_name_by_graph_or_by_id),
        cmocka_unit_test(a_table_gives_the_classes),
        cmocka_unit_test(headings_start_graphs),
        cmocka_unit_test(folders_bring_their_classes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
