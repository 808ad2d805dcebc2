/* Labels from the graph's own file: columns, attributes, counts, and the formats that have them. */
#include "support/reading.h"

#include "graph/names.h"
#include "read/written.h"

#include <string.h>

#define MATRIX "%%MatrixMarket matrix coordinate real "
#define GRAPHML(keys, graph) \
    BYTES("<graphml>" keys "<graph edgedefault='directed'>" graph "</graph></graphml>")

static void columns(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x edge-label=how", BYTES("from,how,to\na,x,b\na,y,b\na,x,b\nb,,c\nc,NA,c\nd,,\n"),
         "a>b[x][y]|b>c[]|c>c[NA]|d", "1 repeated edge"},
        {"x edge-label=1", BYTES("x a b\ny b c\n"), "a>b[x]|b>c[y]|c", "from 'kind': 2 distinct"},
        {"x edge-label=3", BYTES("1 2 3\n2 3 1\n3 1\n"), "1>2[3]|2>3[1]|3>1[]", "the missing one"},
        {"x edge-label=colour", BYTES("cat\tdog\tcolour\na\tb\tred\n"), "a>b[red]|b", "'colour'"},
        {"x edge-label=colour", BYTES("# cat\tdog\tcolour\na\tb\tred\n"), "a>b[red]|b", NULL},
        {"x edge-label=3", BYTES("1,2,\"say \"\"x\"\", y\"\n"), "1>2[say \"x\", y]|2", NULL},
        {"x edge-label=k split=;", BYTES("from,to,k\na,b;c,x\nb,c,y\n"), "a>b[x],c[x]|b>c[y]|c",
         NULL},
        {"x edge-label=k nonzero=k", BYTES("from,to,k\na,b,0\nb,c,2\n"), "a|b>c[2]|c", NULL},
        {"x edge-label=k", BYTES("Source,Target,Type,k\na,b,Undirected,x\nb,c,Directed,y\n"),
         "a>b[x]|b>a[x],c[y]|c", NULL},
        {"x edge-label=type", BYTES("source,target,type\na,b,mutual\n"), "a>b[mutual]|b", NULL},
        {"x edge-label=3 reverse=true", BYTES("a b x\n"), "a|b>a[x]", NULL},
        {"x edge-label=3 grammar=undirected", BYTES("a b x\nb a y\na a z\n"),
         "a>a[z],b[x][y]|b>a[x][y]", NULL},
        {"x edge-label=4", BYTES("% asym dynamic\n2 3 +1 5\n1 2 +1 6\n2 3 -1 7\n3 1 +1 8\n"),
         "2|3>1[8]|1>2[6]", NULL},
        {"x edge-label=w", BYTES("a b {'k': [1, 'x}'], 'w': 'it, too'}\nb c {}\nc a {\"w\": 2}\n"),
         "a>b[it, too]|b>c[]|c>a[2]", "other attributes: 'k'"},
        {"x edge-label=w", BYTES("a b {'w': 1\n"), "!line 1: '{'w': 1' is not a whole", NULL},
        {"x edge-label=w", BYTES("a b {'k': 1, 'l': 2}\n"), "!which have 'k', 'l'", NULL},
        {"x edge-label=w", BYTES("from\tto\tk\na\tb\tx\n"),
         "!w is none of the 3 columns of 'from to k'", NULL},
        {"x edge-label=x", BYTES("a b x\nb c x\n"), "!which go by their numbers", NULL},
        {"x edge-label=k", BYTES(""), "!is empty", NULL},
        {"x", BYTES("from,to\na,b\n\"x y\",\n"), "a>b|b|x y", NULL},
        {"x", BYTES("from,to\na,b\n\"x,y\",\n"), "!is not two names", NULL},
        {"x edge-label=k", BYTES(WRITTEN_CSV_MARK ",k,type\n\"\",2.0,x,Undirected\n2,,,\n"),
         ">2.0[x]|2.0>[x]|2", NULL},
        {"x edge-label=k", BYTES(WRITTEN_MARK "\n# source\ttarget\tk\na\tb\t\" k\"\na\tb\t\n"),
         "a>b[][ k]|b", NULL},
        {"x edge-label=4", BYTES("a b x\n"), "!none of the 3 columns", NULL},
        {"x edge-label=2", BYTES("a b\n"), "!both the label and an end", NULL},
        {"x edge-label=2 source=1 target=2", BYTES("a b c\n"), "!both the label and an end", NULL},
        {"x edge-label=k", BYTES("from to k\na b works for\n"), "!quote labels", NULL},
        {"x.adjlist edge-label=w", BYTES("a b c\n"), "!none of the 3 columns", NULL},
        {"x vertex-label=k", BYTES("a b\n"), "!which have none; --vertex-table", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void triples(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x edge-label=2", BYTES("a\tin\tb\nb\tof\tc\n"), "a>b[in]|b>c[of]|c", "from 'relation'"},
        {"x input-format=triples edge-label=3", BYTES("a\tb\tx\na\tb\ty\n"), "a>b[x][y]|b", NULL},
        {"x input-format=triples edge-label=relation", BYTES("a\tin\tb\nb\tin\tc\n"),
         "a>b[in]|b>c[in]|c", NULL},
        {"x input-format=triples", BYTES("a\tin\tb\nb\tin\tc\n"), "a>b|b>c|c",
         "--edge-label 2 keeps"},
        {"x edge-label=predicate", BYTES("<a> <\\u0070> <b> .\n<a> <q> <b> <g> .\n"),
         "<a>><b>[<p>][<q>]|<b>", "'graph'"},
        {"x edge-label=2", BYTES("<a> <p> <b> .\n"), "<a>><b>[<p>]|<b>", NULL},
        {"x edge-label=graph", BYTES("<a> <p> <b> .\n<b> <q> <a> <g> .\n"),
         "<a>><b>[]|<b>><a>[<g>]", NULL},
        {"x edge-label=verb", BYTES("<a> <p> <b> .\n"), "!which have 'predicate'", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void counts_and_bins(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x edge-label=count", BYTES("a b\nb a\na b\nc c\nc c\nd\n"), "a>b[2]|b>a[1]|c>c[2]|d",
         "how often"},
        {"x edge-label=count grammar=undirected", BYTES("a b\nb a\na b\nc c\n"),
         "a>b[3]|b>a[3]|c>c[1]", NULL},
        {"x edge-label=count", BYTES("from,to,count\na,b,7\n"), "a>b[7]|b", NULL},
        {"x edge-label=count", BYTES("v 1 a\nv 2 b\nd 1 2 x\nd 1 2 y\n"), "1(a)>2[2]|2(b)", NULL},
        {"x edge-label=3 edge-bins=sign", BYTES("a b -2\nb c 0.5\nc a\n"),
         "a>b[negative]|b>c[positive]|c>a[]", NULL},
        {"x edge-label=3 edge-bins=2", BYTES("a b 1\nb c 9\nc d 2\nd a 30\n"),
         "a>b[1..2]|b>c[9..30]|c>d[1..2]|d>a[9..30]", NULL},
        {"x edge-label=3 edge-bins=2", BYTES("a b x\n"), "!needs numbers", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void attributes(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x vertex-label=k edge-label=k",
         BYTES("graph [ directed 1 edge [ source 2 target 1 k \"a&amp;b\" directed 0 ] edge [ "
               "source 1 target 3 ] node [ id 1 k 5 ] node [ id 2 k \"y\" w 1 ] ]"),
         "1(5)>2[a&b],3[]|2(y)>1[a&b]|3()", "other attributes: 'w'"},
        {"x vertex-label=label",
         BYTES("graph [ node [ id 1 label \"C\" ] node [ id 2 label \"C\" name \"n\" ] ]"),
         "1(C)|n(C)", NULL},
        {"x", BYTES("graph [ node [ id 1 label \"a\" k 1 ] ]"), "a",
         "attributes: 'k'; --vertex-label keeps"},
        {"x vertex-label=z", BYTES("graph [ node [ id 1 label \"a\" k 1 g [ z 1 ] ] ]"),
         "!which have 'label', 'k';", NULL},
        {"x vertex-label=k", BYTES("graph [ node [ id 1 k 1 k 2 ] ]"), "!'k' has a second value",
         NULL},
        {"x vertex-label=k edge-label=k",
         GRAPHML("<key id='d0' attr.name='k'><default>d</default></key><key id='d1' for='edge' "
                 "attr.name='k'/>",
                 "<edge source='b' target='a' directed='false'><data key='d1'> "
                 "x&lt;</data></edge><edge source='a' target='b'/>"
                 "<node id='a'><graph><node id='c'><data key='d0'/></node></graph><data "
                 "key='d0'>y</data></node><node id='b'/>"),
         "a(y)>b[ x<][d]|c()|b(d)>a[ x<]", NULL},
        {"x vertex-label=d0",
         GRAPHML("<key id='d0' for='node' attr.name='label'/>",
                 "<node id='a'><data key='d0'>C</data></node>"),
         "a(C)", "from 'label'"},
        {"x vertex-label=k", GRAPHML("", "<node id=''><data key='k'>C</data></node>"), "(C)", NULL},
        {"x edge-label=k",
         GRAPHML("<key id='k' for='node'/><key id='1' for='edge' attr.name='w'/><key id='2' "
                 "for='edge' yfiles.type='g'/>",
                 ""),
         "!its edges, which have 'w';", NULL},
        {"x vertex-label=k",
         GRAPHML("", "<node id='a'><data key='k'>1</data><data key='k'>2</data></node>"),
         "!'k' has a second value", NULL},
        {"x edge-label=weight", BYTES(MATRIX "symmetric\n2 2 2\n2 1 -1.5 \n2 2 3\n"),
         "1>2[-1.5]|2>2[3],1[-1.5]", NULL},
        {"x edge-label=weight", BYTES(MATRIX "skew-symmetric\n2 2 1\n2 1 1\n"), "!pass --directed",
         NULL},
        {"x edge-label=weight directed=true", BYTES(MATRIX "skew-symmetric\n2 2 1\n2 1 1\n"),
         "1|2>1[1]", NULL},
        {"x edge-label=weight",
         BYTES("*Vertices 3\n*Edges\n1 2 4\n*Arcs\n2 3\n*Matrix\n0 0 0\n0 0 0\n1 0 0\n"),
         "1>2[4]|2>1[4],3[]|3>1[1]", NULL},
        {"x edge-label=relation",
         BYTES("*Vertices 3\n*Arcs :1 \"likes\"\n1 2\n*Arcslist :2\n1 2 3\n*Arcs\n7: 3 1\n"),
         "1>2[2][likes],3[2]|2|3>1[7]", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void gspan_and_subdue(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x",
         BYTES("t # 0\nv 0 C\nv 1 O\ne 0 1 2\nt # 5 * 2\nv 0 N\nt # 5\nv 0 H\ne 0 0 1\nt # -1\n"),
         "0:0(C)>0:1[2]|0:1(O)>0:0[2]|5:0(N)|6:0(H)>6:0[1]", "joined 3 graphs"},
        {"x directed=true", BYTES("v 0 5%\nv 1 b\ne 1 0 x\n"), "0(5%)|1(b)>0[x]", "read as gSpan"},
        {"x", BYTES("t 2 1\nv 0 7 1\nv 1 8 1\ne 0 1\n"), "0:0(7)>0:1|0:1(8)>0:0", "on 2 lines"},
        {"x no-labels=true", BYTES("t # 0\nv 0 C\nv 1 O\ne 0 1 2\n"), "0:0>0:1|0:1>0:0",
         "--vertex-label keeps"},
        {"x no-labels=true vertex-label=kind", BYTES("v 1 C\nv 2 O\nd 1 2 x\n"), "1(C)>2|2(O)",
         NULL},
        {"x", BYTES("% art\nv 1 \"a % b\"\nv 2 b% c\ne 1 2 on\nu 1 2 by % d\n"),
         "1(a % b)>2[by][on]|2(b)>1[by]", "read as SUBDUE"},
        {"x", BYTES("XP % one\nv 1 a\nXN\nv 1 b\nv 2 c\nd 2 1 x\n"), "1:1(a)|2:1(b)|2:2(c)>2:1[x]",
         "1 of 'XN'"},
        {"x input-format=subdue", BYTES("v 1 a\n"), "1(a)", NULL},
        {"x source=1 target=2", BYTES("v 1 a\nv 2 b\n"), "v>1,2|1|2", NULL},
        {"x", BYTES("v 1 a\nv 2 b\nv 1 c\n"), "!line 3: 'v 1 c' repeats an id", NULL},
        {"x", BYTES("t # 0\nv 0 a\nv 1 a\nt # 1\nv 0 a\ne 0 1 x\n"),
         "!line 6: 'e 0 1 x' names a vertex", NULL},
        {"x", BYTES("v 1 a\nv 2 big dog\n"), "!in quotes", NULL},
        {"x", BYTES("v 1 a\nv 2 \"b\n"), "!line 2: a quote is not closed", NULL},
        {"x", BYTES("v 1 a\nv 2 b\nd 1"), "!line 3: 'd 1' lacks a whole number", NULL},
        {"x", BYTES("v 1 a\nv 2 b\nw 1 2\n"), "!no line of a SUBDUE file", NULL},
        {"x edge-label=w", BYTES("v 1 a\nd 1 1 x\n"), "!which have 'kind'", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void expect_note(const char *settings, const char *text, const char *note, bool wanted) {
    bugge_options *options = options_from(settings);
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_read(scratch_file("x", text, strlen(text)), options, &graph, &error),
              &error);
    const bugge_graph_info *info = bugge_graph_describe(graph);
    if (!strstr(info->notes, note) == wanted) {
        fail_msg("with %s, '%s' should%s be in:\n%s", settings, note, wanted ? "" : " not",
                 info->notes);
    }
    assert_int_equal(info->undirected, strstr(settings, "grammar=undirected") != NULL);
    bugge_graph_free(graph);
    bugge_options_free(options);
}

/* A ring of mutual edges, each labelled by its place, and then `last`. */
static char *ring_text(const char *last) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (int v = 0; v < 100; v++) {
        (void)fprintf(stream, "%d %d %d.5\n%d %d %d.5\n", v, (v + 1) % 100, v, (v + 1) % 100, v, v);
    }
    (void)fputs(last, stream);
    assert_int_equal(fclose(stream), 0);
    return text;
}

static void notes_name_the_flags(void **state) {
    (void)state;
    static const struct {
        const char *settings, *last;
        bool mutual, distinct;
    } CASES[] = {{"", "", true, false},
                 {"", "90 95 0.5\n", false, false},
                 {"directed=true", "", false, false},
                 {"undirected=true", "90 95 0.5\n", true, false},
                 {"edge-label=3", "", true, true},
                 {"edge-label=3 edge-bins=4", "", true, false},
                 {"edge-label=3 edge-bins=sign", "90 91 -0.5\n", false, false},
                 {"edge-label=3 grammar=undirected", "", false, true}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char *text = ring_text(CASES[i].last);
        expect_note(CASES[i].settings, text, "mutual; --grammar undirected", CASES[i].mutual);
        expect_note(CASES[i].settings, text, "can recur; if they are numbers, pass --edge-bins",
                    CASES[i].distinct);
        free(text);
    }
}

static void long_labels_are_refused(void **state) {
    (void)state;
    enum { HEAD = 4 };
    char *text = malloc(HEAD + NAME_MAX_LENGTH + 1);
    assert_non_null(text);
    memcpy(text, (char[]){'a', '\t', 'b', '\t'}, HEAD);
    memset(text + HEAD, 'x', NAME_MAX_LENGTH + 1);
    check_reading(&(reading){"x edge-label=3", text, HEAD + NAME_MAX_LENGTH + 1,
                             "!a label is longer than the limit", NULL});
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns),
        cmocka_unit_test(triples),
        cmocka_unit_test(counts_and_bins),
        cmocka_unit_test(attributes),
        cmocka_unit_test(gspan_and_subdue),
        cmocka_unit_test(notes_name_the_flags),
        cmocka_unit_test(long_labels_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
