/* Which columns of a table are the ends, and what their cells mean. */
#include "support/reading.h"

#include "base/array.h"
#include "base/random.h"
#include "graph/graph.h"

#include <string.h>

static void the_user_has_the_last_word(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x source=to target=FROM", BYTES("from,to\na,b\n"), "b>a|a", "'to' to 'from'"},
        {"x source=3 target=1", BYTES("a b c\nb c a\n"), "c>a|a>b|b", "column 3 to column 1"},
        {"x source=cat target=dog", BYTES("Pets,2024\ncat,dog\ncat,b\n"), "cat>b|b", "title"},
        {"x source=#p target=r", BYTES("#p\tq\tr\n1\t2\t3\n"), "1>3|3", NULL},
        {"x source=boss", BYTES("staff,pay,boss\na,1.5,b\nb,2.5,c\n"), "b>a|a|c>b", NULL},
        {"x target=1", BYTES("1 2\n"), "2>1|1", NULL},
        {"x source=2 target=1", BYTES("# bugge edge list\na\tb\n"), "b>a|a", NULL},
        {"x split=;", BYTES("# bugge edge list\na\tb;c\n"), "a>b,c|b|c", NULL},
        {"x source=1 target=2", BYTES("3 3\n2 3\n1 3\n1 2\n"), "3>3|2>3|1>3,2", NULL},
        {"x source=id target=name", BYTES("id,name\n1,a\n"), "1>a|a", NULL},
        {"x source=1 target=2", BYTES("user,film\n1,2\n2,1\n"), "1>2|2>1", "pass --bipartite"},
        {"x source=1 target=4", BYTES("a,b,c\nb,c,a\n"), "!--target 4 is none of the 3", NULL},
        {"x source=0", BYTES("1,2\n"), "!--source 0 is none", NULL},
        {"x source=who", BYTES("from,to\na,b\n"), "!none of the 2 columns of 'from,to'", NULL},
        {"x source=1 target=from", BYTES("from,to\na,b\n"), "!both column 1", NULL},
        {"x bipartite=true", BYTES("1 1\n2 1\n"), "L1>R1|R1|L2>R1", "bipartite"},
        {"x.adj bipartite=true", BYTES("1 1 2\n"), "L1>R1,R2|R1|R2", NULL},
        {"x bipartite=true", BYTES("%%MatrixMarket matrix\n1 1 1\n1 1\n"), "L1>R1|R1", NULL},
        {"x delimiter=<>", BYTES("a<b <> \"c<>d\"<>1\n"), "a<b>c<>d|c<>d", "separated by '<>'"},
        {"x delimiter=\\t", BYTES("a,b\tc\n"), "a,b>c|c", "tab-separated"},
        {"x delimiter=-", BYTES("1-2-3\n1-3-4\n"), "1>2,3|2|3", "1 extra column"},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void headers_name_the_ends(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x",
         BYTES("#Row ID\tGene A\tGene B\tSymbol A\tSymbol B\n70\t1\t2\tp\tq\n90\t2\t3\tq\tr\n"),
         "1>2|2>3|3", "'Gene A' to 'Gene B', the first from '1' to '2'"},
        {"x", BYTES("way,length,v,u\n7,0.5,2,1\n7,1.5,3,2\n"), "1>2|2>3|3", NULL},
        {"x", BYTES("subject\tverb\tobject\tsource\na\tis\tb\tlab\n"), "a>b|b", NULL},
        {"x", BYTES("kind,x_id,x_type,y_id,y_type\nk,1,p,2,q\n"), "1>2|2", NULL},
        {"x", BYTES("host,guest,p value\na,x,0.1\nb,y,0.2\n"), "a>x|x|b>y|y", NULL},
        {"x", BYTES("person,firm,from,to\na,x,2001-02-03,2004-05-06\n"), "a>x|x", NULL},
        {"x", BYTES("person,firm,from,to\na,x,1999,2004\nb,x,2001,2001\n"), "a>x|x|b>x", NULL},
        {"x", BYTES("id,name,boss\n1,p,\n2,q,1\n3,r,1\n4,s,2\n5,t,3\n6,u,4\n7,v,4\n8,w,6\n"),
         "1|2>1|3>1|4>2|5>3|6>4|7>4|8>6", NULL},
        {"x", BYTES("home_team_id,away_team_id\n1,2\n2,1\n"), "1>2|2>1", NULL},
        {"x", BYTES("customer,till\n1,2\n2,2\n"), "!--bipartite", NULL},
        {"x", BYTES("key,name,title\n1,a,a\n2,b,b\n3,c,c\n4,d,d\n"), "!cannot tell which", NULL},
        {"x", BYTES("_id,name,_start,_end\n5,p,,\n6,q,,\n7,r,,\n,,7,5\n"), "5|6|7>5", NULL},
        {"x", BYTES("# node,friends\n1,2\n2,3,4,1\n3,1\n"), "1>2|2>1,3,4|3>1|4", "adjacency"},
        {"x", BYTES("u,v,2020\n1,2,0.5\n"), "1>2|2", NULL},
        {"x", BYTES("from\tto\tn\n1\ta\tb\t4\n2\tb\tc\t9\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("from to n\nx7 a b 4\nx2 b c 9\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("from,to,n\na,b,4,odd\nb,c,9,odd\n"), "a>b|b>c|c", NULL},
        {"x", BYTES(",0,1,2\n0,7,8,0.5\n1,8,9,1.5\n2,7,9,1.0\n3,9,7,2.0\n"), "7>8,9|8>9|9>7", NULL},
        {"x", BYTES("0,1\n7,8\n8,9\n9,7\n"), "!--header yes or --header no", NULL},
        {"x", BYTES("from, to\n1 2\n2 3\n"), "1>2|2>3|3", NULL},
        {"x", BYTES("target,source\n2\t1\n3\t2\n"), "1>2|2>3|3", NULL},
        {"x", BYTES("from to\na,b\nb,c\nc,a\n"), "a>b|b>c|c>a", NULL},
        {"x", BYTES("user_id,friend_id\n1,2\n2,2\n"), "1>2|2>2", NULL},
        {"x", BYTES("user_id,film_id\n1,7\n2,7\n"), "1>7|7|2>7", NULL},
        {"x", BYTES("shop_id,joke_id\n1,2\n2,2\n"), "!'shop_id' 2 and 'joke_id' 2 may be", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void triples(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("e1\tis\ta\tb\t{}\ne2\tis\tb\tc\t{}\ne3\tis\ta\tc\t{}\n"), "a>b,c|b>c|c", NULL},
        {"x", BYTES("a likes b\nb likes c\na knows c\n"), "a>b,c|b>c|c", "read as triples"},
        {"x", BYTES("3\n1 2 0\n2 3 1\n1 3 0\n"), "1>2,3|2>3|3", "graph's size"},
        {"x", BYTES("3\na\tin\tb\nb\tin\tc\na\tin\tc\n"), "a>b,c|b>c|c", "graph's size"},
        {"x.sif", BYTES("a pp b\nc\n"), "a>b|b|c", NULL},
        {"x.sif", BYTES("a pp b c\n"), "!SIF", NULL},
        {"x input-format=triples", BYTES("a r x\nb r y\n"), "a>x|x|b>y|y", NULL},
        {"x input-format=triples", BYTES("a x r\nb y r\n"), "a>x|x|b>y|y", NULL},
        {"x", BYTES("1::7::4\n2::7::5\n"), "1>7|7|2>7", "separated by '::'"},
        {"x", BYTES("a::b c::d\n"), "a::b>c::d|c::d", NULL},
        {"x", BYTES("# c\n<a><p>_:b.1.\n_:b.1 <p> \"x \\\" . y\"@en-GB <g> . # d\n"),
         "<a>>_:b.1|_:b.1>\"x \\\" . y\"@en-GB|\"x \\\" . y\"@en-GB", "'graph'"},
        {"x", BYTES("<\\u00E9> <p> \"1\"^^<t> .\n<é> <p> \"\\\\u0041\\u0000\" .\n"),
         "<é>>\"1\"^^<t>,\"\\\\u0041\\u0000\"|\"1\"^^<t>|\"\\\\u0041\\u0000\"", "literals"},
        {"x", BYTES("<a> <p> <b> .\n<a> <p> <c"), "!line 2: '<a> <p> <c' is not N-Triples", NULL},
        {"x", BYTES("@prefix a: <b> .\n"), "!Turtle", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void values(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("\"from\",\"to\"\n\"a\",NA\n\"b\",\"NA\"\n"), "a|b>NA|NA", "'NA' are missing"},
        {"x", BYTES("a\t\\N\t1\nNULL\tb\t2\na\tc\t3\n"), "a>c|b|c", NULL},
        {"x", BYTES("1 2\n3 NaN\n- 4\n"), "1>2|2|3|4", NULL},
        {"x", BYTES("from,to,n\n1,2.0,5\n2,,5\n3,,5\n"), "1>2|2|3", NULL},
        {"x", BYTES("from,to\nUS,NA\nFR,NA\nFR,US\n"), "US>NA|NA|FR>US,NA", "was read as a name"},
        {"x", BYTES("from,to\nann,NA\nbob,NA\nNA,ann\n"), "ann>NA|NA>ann|bob>NA", NULL},
        {"x missing=-1", BYTES("1 -1\n2 1\n"), "1|2>1", NULL},
        {"x missing=blank", BYTES("a NULL\n"), "a>NULL|NULL", NULL},
        {"x", BYTES("100000 1.2e+06\n1200000 1e+05\n"), "100000>1200000|1200000>100000", NULL},
        {"x", BYTES("0.000000e+00 1.200000e+01\n-3.0 007\n"), "0>12|12|-3>007|007", NULL},
        {"x", BYTES("1.0 1.1\n1.1 2.0\n"), "1.0>1.1|1.1>2.0|2.0", NULL},
        {"x", BYTES("1 1.000\n1 1e3\n"), "1>1.000,1e3|1.000|1e3", NULL},
        {"x", BYTES("a 2.0\n2 a\n2 b\n"), "a>2.0|2.0|2>a,b|b", "'2.0' and '2' are different"},
        {"x", BYTES("Ann b\nb ANN\n"), "Ann>b|b>ANN|ANN", "'Ann' and 'ANN' are different"},
        {"x", BYTES("\303\211 b\nb e\314\201\n"), "\303\211>b|b>e\314\201|e\314\201",
         "Unicode form"},
        {"x", BYTES("from,to\na,b;c\nb,a\nc,a\n"), "!'b;c' may list several", NULL},
        {"x", BYTES("from,to\np,a|b\nq,a|b|c\nr,c|a\n"), "!--split pipe", NULL},
        {"x", BYTES("from,to\na,b c\nb,a c\nc,a\n"), "!--split space", NULL},
        {"x", BYTES("from\tto\nLee, Ann\tp\nLee, Bo\tp\n"), "Lee, Ann>p|p|Lee, Bo>p", NULL},
        {"x split=,", BYTES("from\tto\na\t['b', 'c']\nb,c\td\n[]\te\n"), "a>b,c|b>d|c>d|d|e", NULL},
        {"x", BYTES("u,v,met\na,b,TRUE\na,c,FALSE\na,d,FALSE\nb,c,TRUE\nb,d,FALSE\nc,d,TRUE\n"),
         "!--nonzero 3", NULL},
        {"x", BYTES("u,v,met\na,b,0\nb,c,1\nc,d,0\nd,e,1\n"), "a>b|b>c|c>d|d>e|e", NULL},
        {"x", BYTES("u,v,met\na,b,1\na,c,0\nb,c,0\nx,y,1\nx,z,1\ny,z,0\n"), "!--nonzero 3", NULL},
        {"x nonzero=met", BYTES("u,v,met\na,b,0.0\nb,c,0.5\n"), "a|b>c|c", "1 row with a zero"},
        {"x", BYTES("% asym dynamic\n1 2 -1 9\n1 2 +1 5\n2 3 1 5\n2 3 -1 6\n2 3 +1 6\n"), "1|2>3|3",
         "removed by then: 1"},
        {"x", BYTES("% sym dynamic\n1 2 1\n2 1 -1\n2 3 1\n"), "1|2>3|3>2", NULL},
        {"x", BYTES("% sym dynamic\n1 2 7\n"), "!line 2: '1 2 7' is no event", NULL},
        {"x", BYTES("# Nodes:2, Edges:2\n1 2\n"), "!declares 2 edges", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void odd_names_are_written_so_that_they_read_back(void **state) {
    (void)state;
    static const char *const NAMES[][3] = {
        {"1", "2", "2.0"},  {"from", "to", "x[Content_Types].xml"},
        {"1", "2", "NA"},   {"a", "b", "\\N"},
        {"a", "b", "a;b"},  {"1", "2", "1 2"},
        {"1", "2", "1e+05"}};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        bugge_graph *graphs[2] = {0};
        bugge_error error;
        assert_ok(bugge_graph_from_edges(3, (bugge_edge[]){{0, 1}, {1, 2}}, 2, NAMES[i], &graphs[0],
                                         &error),
                  &error);
        const char *path = scratch_path("written");
        FILE *stream = fopen(path, "w");
        assert_ok(bugge_graph_write(graphs[0], stream, &error), &error);
        assert_int_equal(fclose(stream), 0);
        assert_ok(bugge_graph_read(path, NULL, &graphs[1], &error), &error);
        assert_same_graph(graphs[0], graphs[1]);
        bugge_graph_free(graphs[0]);
        bugge_graph_free(graphs[1]);
    }
}

/* Writes a random graph with a column for each letter. Its ends are 'u' and 'v'. */
static const char *write_table(const char *columns, uint64_t seed, unsigned rows) {
    random_source source = random_seeded(seed);
    const char *prefix = seed % 2 ? "n" : "";
    const char *path = scratch_path(columns);
    FILE *stream = fopen(path, "w");
    assert_non_null(stream);
    for (unsigned row = 0, vertices = rows / 4; row < rows; row++) {
        unsigned u = random_below(&source, vertices);
        unsigned v = (u + 1 + random_below(&source, vertices - 1)) % vertices;
        unsigned pick = random_below(&source, 999);
        for (const char *column = columns; *column; column++) {
            unsigned vertex = (*column | 0x20) == 'u' ? u : v;
            if (*column == 'u' || *column == 'v') {
                (void)fprintf(stream, "%s%u", prefix, vertex);
            } else if (*column == 'U' || *column == 'V') {
                (void)fprintf(stream, "class%u", vertex % 3);
            } else if (*column == 'd') {
                (void)fprintf(stream, "2020-03-%u", 1 + pick % 28);
            } else if (*column == 'i' || *column == 't') {
                (void)fprintf(stream, "%u", *column == 'i' ? row : 20 * (row / 3));
            } else {
                (void)fprintf(stream,
                              *column == 'r'   ? "is%u"
                              : *column == 'f' ? "0.%u"
                                               : "%u",
                              1 + (*column == 'f' ? pick : pick % 3));
            }
            (void)fputc(column[1] ? "\t ,"[seed % 3] : '\n', stream);
        }
    }
    assert_int_equal(fclose(stream), 0);
    return path;
}

/* Beside the ends: an index, a time, a date, a fraction, a relation as a word and as a number, and
 * each end's class. */
static void profiles_find_the_ends_without_a_header(void **state) {
    (void)state;
    static const char *const TABLES[] = {"uvf",  "uvn",   "uvr", "uvi",  "uvnt",
                                         "uvUV", "urv",   "unv", "ruv",  "iuv",
                                         "iuvf", "tuvUV", "duv", "uUvV", "ufv"};
    for (uint64_t seed = 0; seed < 12; seed++) {
        unsigned rows = seed < 6 ? 60 : 2500;
        bugge_graph *plain = NULL;
        bugge_error error;
        assert_ok(bugge_graph_read(write_table("uv", seed, rows), NULL, &plain, &error), &error);
        for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
            bugge_graph *graph = NULL;
            assert_ok(bugge_graph_read(write_table(TABLES[i], seed, rows), NULL, &graph, &error),
                      &error);
            assert_same_graph(plain, graph);
            bugge_graph_free(graph);
        }
        bugge_graph_free(plain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_user_has_the_last_word),
        cmocka_unit_test(headers_name_the_ends),
        cmocka_unit_test(triples),
        cmocka_unit_test(values),
        cmocka_unit_test(odd_names_are_written_so_that_they_read_back),
        cmocka_unit_test(profiles_find_the_ends_without_a_header),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
