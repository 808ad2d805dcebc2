/* Edge lists in their dialects, and adjacency lists. */
#include "support/reading.h"

#include "base/array.h"
#include "base/random.h"

#include <inttypes.h>

static void plain_lists(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("a b\nb c\n"), "a>b|b>c|c", "read as an edge list"},
        {"x", BYTES("  a \t b \r\n\r\nb\tc"), "a>b|b>c|c", NULL},
        {"x", BYTES("a b\rb c\r"), "a>b|b>c|c", NULL},
        {"x", BYTES("1\t2\n2 3\n"), "1>2|2>3|3", NULL},
        {"x", BYTES("1 2\t0.5\n2 3\t1\n"), "1>2|2>3|3", "1 extra column"},
        {"x", BYTES("1 2 0,5\n2 3 1,5\n"), "1>2|2>3|3", NULL},
        {"x", BYTES("7 007\n007 18446744073709551633\n"),
         "7>007|007>18446744073709551633|18446744073709551633", NULL},
        {"x", BYTES("a a\na b\na b\nc\n"), "a>a,b|b|c",
         "1 self-loop (kept for decoding)\nset aside 1 repeated edge"},
        {"x", BYTES("# one\n% two\n// three\nC# F#\n# four\nF# x#y # five\n"), "C#>F#|F#>x#y|x#y",
         "1 comment among"},
        {"x", BYTES("%C3%89cole\tb\n"), "%C3%89cole>b|b", NULL},
        {"x", BYTES("\"Heroes\"_(album) b\n\"c d\" b\n"), "\"Heroes\"_(album)>b|b|c d>b", NULL},
        {"x", BYTES("a,x b\nb c\nc a,x\nc d\n"), "a,x>b|b>c|c>a,x,d|d", NULL},
        {"x", BYTES("Old Mill\tNew Pier\nLone Isle\n"), "Old Mill>New Pier|New Pier|Lone Isle",
         "lone vertices: 1"},
        {"x", BYTES("a|b\nb|c\n"), "a>b|b>c|c", "pipe-separated"},
        {"x", BYTES("<http://x/a> <http://x/b>\n"), "<http://x/a>><http://x/b>|<http://x/b>", NULL},
        {"x", BYTES("1\n2\n"), "1|2", NULL},
        {"x", BYTES("1,2\n2.0,3\n"), "1>2|2>3|3", "'2.0' were read as whole numbers"},
        {"x", BYTES("a b,c\nc,a\302\240b\n"), "a b>c|c>a\302\240b|a\302\240b",
         "are different vertices"},
        {"x", BYTES("a b {'w': 1, 'k': 2}\nb c {}\n"), "a>b|b>c|c", "{attributes}"},
        {"x", BYTES("a,b,{'w': 1, 'k': 2}\nb,c,{}\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("a #b {}\n#b c {}\n"), "a>#b|#b>c|c", NULL},
        {"x", BYTES("3 3 2\n1 2\n2 3\n"), "1>2|2>3|3", "graph's size"},
        {"x", BYTES("4 10\n1 2\n2 3\n1 2\n2 3\n1 2\n2 3\n1 2\n2 3\n1 2\n2 3\n"), "1>2|2>3|3",
         "graph's size"},
        {"x", BYTES("3 2\n1 2\n2 3\n"), "3>2|2>3|1>2", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void doubtful_lists_are_refused(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES(""), "!is empty", NULL},
        {"x", BYTES("# nothing\n"), "!is empty but", NULL},
        {"x", BYTES("a-b\nb-c\n"), "!line 1: no row has two names", NULL},
        {"x", BYTES("a\tb\nb c\n"), "!line 2: 'b c' is not two names with a tab", NULL},
        {"x", BYTES("a,b\nb,c\nb,d\nc;d\n"), "!line 4", NULL},
        {"x", BYTES("New York Boston {'w': 1}\n"), "!line 1: more than two words", NULL},
        {"x", BYTES("New York Boston\nNew York Paris\nParis Rome\n"), "!names hold spaces", NULL},
        {"x", BYTES("Ann Lee Bob Ray\nBob Ray Cy Poe\nAnn Lee Cy Poe\n"), "!names hold spaces",
         NULL},
        {"x",
         BYTES("1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 2\n1 "
               "2\n1 2\n1 2\n1 2\n3"),
         "!line 21: the file ends after one name", NULL},
        {"x", BYTES("a -> b\n"), "!arrows", NULL},
        {"x", BYTES("(1, 2)\n(2, 3)\n"), "!brackets", NULL},
        {"x", BYTES("1\t2,3,4\n2\t3\n"), "!several numbers", NULL},
        {"x", BYTES("\"a,b\nb,c\n"), "!line 1", NULL},
        {"x", BYTES("a,b\n\"b\"x,c\nb,d\nb,e\n"), "!line 2: a quote is not closed", NULL},
        {"x", BYTES("a\tb\n\"b\tc\nc\td\"\te\n"), "!line 2: a quoted name runs over", NULL},
        {"x", BYTES("a,b,1\n,c,2\n"), "!line 2: ',c,2' has no source", NULL},
        {"x", BYTES("#a b\nb #a\n"), "!line 1: some names start with #", NULL},
        {"x", BYTES("0 1 1 0\n1 0 0 1\n1 0 0 1\n0 1 1 0\n"), "!adjacency matrix", NULL},
        {"x", BYTES("4\n0 1\n1 2\n2 3\n3 0\n0 2\n"), "!line 1: this looks like the graph's size",
         NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void options_settle_doubts(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x input-format=edges", BYTES(""), "", NULL},
        {"x input-format=edges", BYTES("a-b\n"), "a-b", NULL},
        {"x input-format=edges", BYTES("a likes b\nb likes c\na knows c\n"),
         "a>likes,knows|likes|b>likes|knows", NULL},
        {"x input-format=adjlist", BYTES("1 2 3\n2 3 1\n3 1 2\n"), "1>2,3|2>1,3|3>1,2", NULL},
        {"x delimiter=tab", BYTES("a\tb\nb c\n"), "a>b|b|b c", NULL},
        {"x delimiter=space", BYTES("a,b c,d\n"), "a,b>c,d|c,d", NULL},
        {"x header=no", BYTES("from,to\n"), "from>to|to", NULL},
        {"x header=yes", BYTES("cat,dog\na,b\nb,c\n"), "a>b|b>c|c", NULL},
        {"x header=no", BYTES("# Nodes: 3 Edges: 5\n1 2\n2 3\n"), "1>2|2>3|3", "declares 5 edges"},
        {"x undirected=true", BYTES("a b\nb b\n"), "a>b|b>b,a", "--undirected"},
        {"x reverse=true", BYTES("a b\nb c\n"), "a|b>a|c>b", NULL},
        {"x directed=true", BYTES("% sym unweighted\n1 2\n2 3\n"), "1>2|2>3|3", NULL},
        {"x directed=true reverse=true", BYTES("Source,Target,Type\na,b,Undirected\n"), "a|b>a",
         NULL},
        {"x undirected=true", BYTES("Source,Target,Type\na,b,Undirected\nb,c,Directed\n"),
         "a>b|b>a,c|c>b", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void snap_and_konect(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("# Directed graph\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n"),
         "1>2|2>3|3", NULL},
        {"x", BYTES("# Undirected graph: x\n1\t2\n"), "1>2|2>1", "undirected"},
        {"x", BYTES("# Unweighted, undirected\n1 2\n"), "1>2|2>1", NULL},
        {"x", BYTES("# made from an undirected graph\n1 2\n"), "1>2|2", NULL},
        {"x", BYTES("#\n# Nodes: 3 Edges: 3\n1\t2\n2\t3\n"),
         "!line 2: declares 3 edges, but only 2 follow", NULL},
        {"x", BYTES("# target source\n2 1\n3 2\n"), "1>2|2>3|3", NULL},
        {"out.x", BYTES("% sym unweighted\n% 1 2 2\n1 2 \n"), "1>2|2>1", NULL},
        {"out.x", BYTES("% asym multisigned\n% 3 4 4\n1 2 +2 99\n1 2 0\n2 3 -1 98\n"), "1>2|2>3|3",
         "declares 4 vertices"},
        {"out.x", BYTES("% bip unweighted\n1 1\n2 1\n"), "L1>R1|R1>L1,L2|L2>R1", "bipartite"},
        {"out.x", BYTES("% asym unweighted\n% 3 3 3\n1 2\n"), "!cut short", NULL},
        {"x", BYTES("% directed weighted\n% 3 3 3\n1,2,1\n"), "!cut short", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void tables(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x.csv", BYTES("Source,Target\na,b\nb,c\n"), "a>b|b>c|c", "'Source' to 'Target'"},
        {"x", BYTES("weight;TO;From \n0,5;b;a\n1;c;b\n"), "a>b|b>c|c", NULL},
        {"x",
         BYTES("\"\",\"lat_source\",\"lat_target\",\"source\",\"target\"\n\"1\",5,6,\"a\","
               "\"b\"\n\"2\",6,7,\"b\",\"c\"\n"),
         "a>b|b>c|c", NULL},
        {"x", BYTES("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n"), "a>b|b>c|c", NULL},
        {"x", BYTES(",0,1\n0,a,b\n1,b,c\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("0,1\na,b\nb,c\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("start_date,end_date,node_1,node_2\n5,6,a,b\n6,7,b,c\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("SOURCE_PAGE\tTARGET_PAGE\tPOST\tSIZE\na\tb\tx\t1\nb\tc\ty\t2\n"), "a>b|b>c|c",
         NULL},
        {"x", BYTES("id,user,item,rating\n9,a,b,1\n7,b,c,2\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("hero,comic\na,b\nb,c\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("u v\n1 2\n2 3\n1 2\n"), "1>2|2>3|3", NULL},
        {"x", BYTES("Source Target When\na b \"[1, 2]\"\nb c \"[3, 4]\"\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("node1 node2\nnode3 node4\n"), "node1>node2|node2|node3>node4|node4", NULL},
        {"x", BYTES("a b\nfrom to\nb from\n"), "a>b|b>from|from>to|to", NULL},
        {"x", BYTES("My survey, 2024;;\n;;\nFrom;To;N\na;b;1\n;;\nb;c;2\n;;\n"), "a>b|b>c|c",
         "title: 'My survey, 2024;;'"},
        {"x", BYTES("Made on,Monday\n\nfrom,to\na,b\nb,c\n"), "a>b|b>c|c", "title"},
        {"x", BYTES("My small graph\n1 2\n2 3\n1 2\n"), "1>2|2>3|3", "title"},
        {"x", BYTES("sep=;\na,x;b\n"), "a,x>b|b", NULL},
        {"x", BYTES(",a,b\n,b,c\n,a,b\n"), "a>b|b>c|c", NULL},
        {"x", BYTES("from, to\n\"a, \"\"x\"\"\" , b\n"), "a, \"x\">b|b", NULL},
        {"x", BYTES("from,to,text\na,b,\"two\nlines, here\"\nb,c,\n"), "a>b|b>c|c", "line break"},
        {"x", BYTES("from,to\n#a,b\n# c,d\nb,\n"), "#a>b|b", NULL},
        {"x", BYTES("#NAME?,b\nb,c\n"), "#NAME?>b|b>c|c", NULL},
        {"x", BYTES("from,to\na,b\nfrom,to\nb,c\n"), "a>b|b>c|c", "1 repeated header"},
        {"x", BYTES("from,to,n\n,,kg\na,b,1\n"), "a>b|b", "1 row with no source"},
        {"x", BYTES("Source,Target,Type\na,b,undirected\nb,c,Directed\n"), "a>b|b>a,c|c",
         "1 of its 2 edges"},
        {"x", BYTES("cat\tdog\na\tb\nb\tc\na\tc\n"), "cat>dog|dog|a>b,c|b>c|c", "--header yes"},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void doubtful_tables_are_refused(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("cat,dog\na,b\nb,c\na,c\n"), "!line 1: cannot tell whether 'cat,dog'", NULL},
        {"x", BYTES("source target\nsource a\na target\n"), "!--header yes or --header no", NULL},
        {"x", BYTES("Source,Target\n"), "!is empty", NULL},
        {"x", BYTES("Id,Label\n1,a\n"), "!table of vertices", NULL},
        {"x", BYTES("Source,Weight\na,1\n"), "!cannot tell which columns", NULL},
        {"x", BYTES("id,class,sex\n9,x,f\n7,y,m\n"), "!cannot tell which columns", NULL},
        {"x", BYTES(",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n"), "!adjacency matrix", NULL},
        {"x", BYTES(",u1,u2,u3,u4\na,0,1,0,0\nb,0,0,1,1\nc,1,0,0,0\n"), "!adjacency matrix", NULL},
        {"x", BYTES("from,to\nid,id\n1,2\n2,3\n"), "!line 2: 'id,id' looks like units", NULL},
        {"x", BYTES("from,to,n\na,b,1\nTotal,,1\n"), "!line 3: 'Total,,1' has no target", NULL},
        {"x", BYTES("from,to\na,b\nb"), "!line 3: 'b' has no target", NULL},
        {"x", BYTES("from,to\nLee, Ann,b\n"), "!line 2: the row has more fields", NULL},
        {"x", BYTES("from,to\n1,2\n1,2,3\n"), "!line 3: the row has more fields", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void adjacency_or_weights(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x.edge_list", BYTES("1 2\n2 1 3 4\n3 1\n"), "1>2|2>1,3,4|3>1|4",
         "read as an adjacency list"},
        {"x", BYTES("1 2 3\n2 3\n3\n"), "1>2,3|2>3|3", NULL},
        {"x", BYTES("a b c d\nb c\nc d\nd\n"), "a>b,c,d|b>c|c>d|d", NULL},
        {"x", BYTES("1,2,3,4\n2,3\n"), "1>2,3,4|2>3|3|4", NULL},
        {"x", BYTES("#tool\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2 3\n2\n3\n"), "1>2,3|2|3", NULL},
        {"x", BYTES("# GMT Mon\nNew York Rome\nRome\n"),
         "!line 2: NetworkX writes a row for each vertex", NULL},
        {"x", BYTES("1: 2 3\n2:\n"), "1>2,3|2|3", NULL},
        {"x.adjlist.gz", BYTES("1 2 3\n"), "1>2,3|2|3", NULL},
        {"x.adj", BYTES("1\t2\t3\n"), "1>2,3|2|3", NULL},
        {"x", BYTES("1 2 7\n2 3 8\n"), "1>2|2>3|3", "extra column"},
        {"x", BYTES("1 2 1\n2 3 1\n"), "1>2|2>3|3", NULL},
        {"x", BYTES("1 2 0.5\n2 3\n"), "1>2|2>3|3", NULL},
        {"x", BYTES("1 2 3\n1 3\n"), "1>2,3|2|3", "extra column"},
        {"x.edges", BYTES("1 2 3\n2 3 1\n3 1 2\n"), "1>2|2>3|3>1", NULL},
        {"x", BYTES("1 2 3\n2 3 1\n3 1 2\n"), "!--input-format adjlist or --input-format edges",
         NULL},
        {"x", BYTES("1 2\n2 3 1\n"), "!line 2: cannot tell", NULL},
        {"x", BYTES("1 2 3 4 5\n"), "!cannot tell", NULL},
        {"x", BYTES("1 2 0.5 3 0.5\n2 3 0.5\n"), "!cannot tell", NULL},
        {"x", BYTES("This text is prose and\nnot a graph\n"), "!cannot tell", NULL},
        {"x", BYTES("# GMT Mon\n0 1\n1 {}\n"), "!line 3: an adjacency list has no {attributes}",
         NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void put_id(FILE *stream, random_source *source, const char *quote) {
    static const uint64_t BOUNDS[] = {10, 300, 100000, 100000000, 1000000000, UINT64_MAX};
    uint64_t bound = BOUNDS[random_below(source, COUNT_OF(BOUNDS))];
    uint64_t id = bound - 1 - random_below(source, MIN(bound, 40));
    (void)fprintf(stream, "%s%s%" PRIu64 "%s", quote, random_below(source, 9) ? "" : "0", id,
                  quote);
}

/* Quotes change no name, and keep a row off the fast path. */
static bugge_graph *read_random_rows(uint64_t seed, const char *quote) {
    static const char *const EXTRAS[] = {"1", "-2.5e3", "word", ""};
    static const char *const ENDS[] = {"\n", "\r\n", "\r", " \n", "\n\n", "\n# note\n"};
    random_source source = random_seeded(seed);
    char delimiter = " \t,;"[seed % 4];
    const char *path = scratch_path("rows");
    FILE *stream = fopen(path, "w");
    assert_non_null(stream);
    for (uint64_t rows = seed % 5 ? 300 : 70000, previous = 0; rows > 0; rows--) {
        previous = random_below(&source, 2) ? previous : random_next(&source);
        random_source first = random_seeded(previous);
        put_id(stream, &first, quote);
        (void)fputc(delimiter, stream);
        put_id(stream, &source, quote);
        while (!random_below(&source, 3)) {
            (void)fprintf(stream, "%c%s", delimiter, EXTRAS[random_below(&source, 4)]);
        }
        (void)fputs(rows > 1 || seed % 3 ? ENDS[random_below(&source, 6)] : "", stream);
    }
    assert_int_equal(fclose(stream), 0);
    bugge_options *options = options_from("input-format=edges");
    bugge_graph *graph = NULL;
    bugge_error error;
    assert_ok(bugge_graph_read(path, options, &graph, &error), &error);
    bugge_options_free(options);
    return graph;
}

static void the_fast_path_matches_the_general_one(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 20; seed++) {
        bugge_graph *fast = read_random_rows(seed, "");
        bugge_graph *general = read_random_rows(seed, "\"");
        assert_same_graph(fast, general);
        assert_true(bugge_graph_describe(fast)->edges > 200);
        assert_string_equal(bugge_graph_describe(fast)->notes,
                            bugge_graph_describe(general)->notes);
        bugge_graph_free(fast);
        bugge_graph_free(general);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_lists),
        cmocka_unit_test(doubtful_lists_are_refused),
        cmocka_unit_test(options_settle_doubts),
        cmocka_unit_test(snap_and_konect),
        cmocka_unit_test(tables),
        cmocka_unit_test(doubtful_tables_are_refused),
        cmocka_unit_test(adjacency_or_weights),
        cmocka_unit_test(the_fast_path_matches_the_general_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
