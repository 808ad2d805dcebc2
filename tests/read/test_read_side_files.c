/* What is read beside a graph's own file: vertex tables, and names of labels. */
#include "support/reading.h"

#include "base/array.h"

#include <string.h>

typedef struct {
    const char *graph, *settings; /* the last of which lacks the side file's path */
    const char *side, *expected, *note;
} pairing;

static void check_pairings(const pairing *samples, size_t count) {
    for (const pairing *each = samples; each < samples + count; each++) {
        char name[1024];
        (void)snprintf(name, sizeof name, "x %s%s", each->settings,
                       scratch_file("side", each->side, strlen(each->side)));
        check_readings(
            &(reading){name, each->graph, strlen(each->graph), each->expected, each->note}, 1);
    }
}

static void vertex_tables(void **state) {
    (void)state;
    static const pairing SAMPLES[] = {
        {"a b\nb c\n", "vertex-table=", "b\tx\na\ty\nd\tx\na\ty\n", "a(y)>b|b(x)>c|c()|d(x)",
         "lone vertices: 1, the first 'd'"},
        {"a b\n", "vertex-table=", "Id;Club\na;NA\n", "a(NA)>b|b()", "from 'Club'"},
        {"a b\n", "vertex-label=club vertex-table=", "age,who,Club\n3,a,x\n4,b,\n", "a(x)>b|b()",
         NULL},
        {"a b\n", "vertex-label=3 vertex-table=", "a 1 x\nb 2 y\n", "a(x)>b|b(y)", NULL},
        {"a b\n", "vertex-label=k vertex-table=", "# name\tk\n\"\"\tx\na\t\"p\"\"q\"\n",
         "a(p\"q)>b|b()|(x)", NULL},
        {"1 2\n", "vertex-table=", "\"\",\"user\",\"k\"\n\"1\",2,\"x\"\n\"2\",1.0,\"y\"\n",
         "1(y)>2|2(x)", NULL},
        {"a b\n", "vertex-table=", "p,q\na,x\nb,x\n", "a(x)>b|b(x)", "took 'p,q' for a header"},
        {"a b\n", "vertex-table=", "p,x\na,x\nb,y\n", "a(x)>b|b(y)|p(x)", NULL},
        {"name\tb\nb\tname\n", "vertex-table=", "name,k\nname,x\n", "name(x)>b|b()>name", NULL},
        {"a \"#b\"\n", "vertex-table=", "id,k\n#b,x\n# note,y\n", "a()>#b|#b(x)", NULL},
        {"a b\n", "vertex-table=", "Members,\nOf 2024,\nname,k\na,x\n", "a(x)>b|b()", "a title"},
        {"a b\n", "vertex-table=", "k,name\nx,a\n", "a(x)>b|b()", NULL},
        {"a b\n", "vertex-table=", "id,k\na,1\nTotal,1\n",
         "!line 3: this looks like a row of totals", NULL},
        {"a b\n", "vertex-table=", "a\nc\n", "a>b|b|c", "no column of labels"},
        {"graph [ node [ id 1 label \"a\" k 1 ] ]", "vertex-label=k vertex-table=", "id,k\na,2\n",
         "a(2)", NULL},
        {"v 1 a\nv 2 b\n", "vertex-table=", "2 z\n", "1()|2(z)", NULL},
        {"a b\n", "vertex-label=z vertex-table=", "id,k\na,x\n",
         "!side: line 1: --vertex-label z is none of the 2 columns of 'id,k'", NULL},
        {"a b\n", "vertex-table=", "a,x\na,y\n", "!side: line 2: 'a' has another label", NULL},
        {"a b\n", "vertex-table=", "id,k\nA,x\n", "!none of the graph's vertices, such as 'a'",
         NULL},
        {"a b\n", "vertex-table=", "a big dog\nb cat\n", "!too many fields", NULL},
        {"a b\n", "vertex-table=", "id,k\na,\"x\nb,y\n", "!quote is not closed", NULL},
        {"a b\n", "vertex-table=", "id,k\na,x\n,y\n", "!line 3: the row names no vertex", NULL},
    };
    check_pairings(SAMPLES, COUNT_OF(SAMPLES));
}

#define CYCLE "0 1\n1 2\n2 0\n"
#define TWO_KEYS "old,k,new\n1,x,0\n2,y,1\n0,z,2\n"
#define BY_LABEL \
    "graph [ node [ id 0 label \"1\" ] node [ id 1 label \"2\" ] node [ id 2 label \"3\" ] ]"

static void the_key_of_a_vertex_table_wins_plainly_or_is_asked_for(void **state) {
    (void)state;
    static const pairing SAMPLES[] = {
        {CYCLE, "vertex-label=k vertex-table=", TWO_KEYS,
         "!--vertex-key 1 for 'old', or --vertex-key 3 for 'new'", NULL},
        {CYCLE, "vertex-label=k vertex-key=new vertex-table=", TWO_KEYS, "0(x)>1|1(y)>2|2(z)>0",
         "named in 'new' and labelled in 'k', the first '0' with 'x'"},
        {CYCLE, "vertex-key=1 vertex-table=", TWO_KEYS, "0(z)>1|1(x)>2|2(y)>0", NULL},
        {CYCLE, "vertex-key=z vertex-table=", TWO_KEYS, "!--vertex-key z is none of the 3", NULL},
        {CYCLE, "vertex-label=k vertex-table=", "old,k,id\n1,x,0\n2,y,1\n0,z,2\n",
         "0(x)>1|1(y)>2|2(z)>0", NULL},
        {CYCLE, "vertex-label=k vertex-table=", ",age,k\n0,40,x\n1,2,y\n2,9,z\n",
         "0(x)>1|1(y)>2|2(z)>0", NULL},
        {CYCLE, "vertex-label=k vertex-table=", ",rank,k\n0,2,x\n1,0,y\n2,1,z\n", "!cannot tell",
         NULL},
        {CYCLE, "vertex-table=", ",who,k\n0,0,x\n1,1,y\n2,2,z\n", "0(x)>1|1(y)>2|2(z)>0", NULL},
        {CYCLE, "vertex-label=k vertex-table=", "boss,who,k\n0,1,x\n0,2,y\n", "0()>1|1(x)>2|2(y)>0",
         NULL},
        {CYCLE, "vertex-table=", "0 2\n1 0\n2 1\n", "0(2)>1|1(0)>2|2(1)>0", NULL},
        {CYCLE, "vertex-table=", "x 0\ny 1\nz 2\n", "0(x)>1|1(y)>2|2(z)>0", "named in column 2"},
        {CYCLE, "vertex-table=", "id,k\n1,x\n2,y\n3,z\n", "!each one more than", NULL},
        {CYCLE, "vertex-key=id vertex-table=", "id,k\n1,x\n2,y\n3,z\n", "0()>1|1(x)>2|2(y)>0|3(z)",
         NULL},
        {BY_LABEL, "vertex-table=", "Id,Label,k\n0,1,x\n1,2,y\n2,3,z\n", "1(x)|2(y)|3(z)", NULL},
        {BY_LABEL, "vertex-table=", "Id,k\n0,x\n1,y\n2,z\n", "!each one less than", NULL},
        {"a b\n", "vertex-label=k vertex-table=", "\"age\" \"k\"\n\"b\" 3 \"x\"\n\"a\" 4 \"y\"\n",
         "a(y)>b|b(x)", NULL},
        {"a b\n", "vertex-bins=2 vertex-table=", "id;k\na;1,5\nb;2\n", "a(1.5)>b|b(2)", NULL},
        {"a b\n", "vertex-bins=2 vertex-table=", "id;k\na;1\nb;two\n",
         "!side: line 3: --vertex-bins", NULL},
    };
    check_pairings(SAMPLES, COUNT_OF(SAMPLES));
}

static void columns_may_be_far_to_the_right(void **state) {
    (void)state;
    char zeros[601] = "";
    for (int i = 0; i < 300; i++) {
        memcpy(zeros + 2 * i, ",0", 3);
    }
    char table[2048];
    (void)snprintf(table, sizeof table, "id%s,k,other\na%s,x,b\nb%s,y,a\n", zeros, zeros, zeros);
    const pairing samples[] = {
        {"a b\n", "vertex-label=302 vertex-table=", table, "a(x)>b|b(y)", "from 'k'"},
        {"a b\n", "vertex-label=k vertex-key=303 vertex-table=", table, "a(y)>b|b(x)", NULL},
        {"a b\n", "vertex-label=304 vertex-table=", table, "!none of the 303 columns", NULL}};
    check_pairings(samples, COUNT_OF(samples));
    check_reading(&(reading){"x source=id target=other edge-label=302", table, strlen(table),
                             "a>b[x]|b>a[y]", NULL});
}

#define ATOMS "v 1 0\nv 2 1\nv 3 2\nd 1 2 0\nd 1 2 1\n"
#define README                                                                    \
    "README for dataset x\n\nNode labels:\n\n  0  C\n  1  N\n\nEdge labels were " \
    "mapped:\n\nComponent 0:\n\t0\tone\n\t1\ttwo\n\n2 more\n"

static void names_of_labels(void **state) {
    (void)state;
    static const pairing SAMPLES[] = {
        {ATOMS, "vertex-label-names=", "code,atom\n0,C\n1,\"N, \"\"n\"\"\"\n9,X\n",
         "1(C)>2[0][1]|2(N, \"n\")|3(2)", "stay as they are: 1, such as '2'"},
        {ATOMS, "edge-label-names=", "0 a bond\n1 a bond\n", "1(0)>2[a bond]|2(1)|3(2)", NULL},
        {ATOMS, "edge-label-names=", "2\nin\t1\nof\t0\n", "1(0)>2[in][of]|2(1)|3(2)", NULL},
        {ATOMS, "vertex-label-names=", "0.0 1\n1.0 0\n", "1(1)>2[0][1]|2(0)|3(2)", NULL},
        {ATOMS, "vertex-label-names=", README, "1(C)>2[0][1]|2(N)|3(2)", NULL},
        {ATOMS, "edge-label-names=", README, "1(0)>2[one][two]|2(1)|3(2)", NULL},
        {ATOMS, "vertex-label-names=",
         "Node labels:\t[symbol]\n\nNode labels use this map:\n\nComponent 0:\nS 0\nCl 2\n\nClass "
         "labels:\n\n1 yes\n",
         "1(S)>2[0][1]|2(1)|3(Cl)", NULL},
        {ATOMS, "edge-label-names=", "Edge labels:\r\n\t0\t#\r\n\t1\t2\r\n",
         "1(0)>2[#][2]|2(1)|3(2)", NULL},
        {ATOMS, "edge-label-names=", "Node labels:\n0 C\n", "!names none of the edge labels", NULL},
        {"v 1 \"0, 1\"\nv 2 \"1, 5\"\n", "vertex-label-names=",
         "Node labels:\nComponent 0:\n0 tip\n1 end\n\nComponent 1:\n0 a\n1 b c\n",
         "1(tip, b c)|2(1, 5)", NULL},
        {ATOMS, "edge-bins=sign edge-label-names=", "zero off\npositive on\n",
         "1(0)>2[off][on]|2(1)|3(2)", NULL},
        {ATOMS, "edge-label-names=", "0 a\n0 b\n", "!line 2: the label '0' has a name already",
         NULL},
        {ATOMS, "edge-label-names=", "5 a\n", "!names none of the edge labels, such as '0'", NULL},
        {ATOMS, "edge-label-names=", "README for x\n", "!names none of the edge labels", NULL},
        {"a b\n", "edge-label-names=", "0 a\n", "!needs edge labels", NULL},
    };
    check_pairings(SAMPLES, COUNT_OF(SAMPLES));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vertex_tables),
        cmocka_unit_test(the_key_of_a_vertex_table_wins_plainly_or_is_asked_for),
        cmocka_unit_test(columns_may_be_far_to_the_right), cmocka_unit_test(names_of_labels)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
