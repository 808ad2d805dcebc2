/* Files that would pass for lists of edges and are none, beside their nearest kin that are. */
#include "support/reading.h"

#include "base/array.h"

static void molecules(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("OC(=O)C m1\nNCC m2\nc1ccccc1Cl m3\n"), "!list of molecules", NULL},
        {"x", BYTES("OC(=O)C\t1\nNCC\t1\nC1CC1\t0\n"), "!list of molecules", NULL},
        {"x", BYTES("C[N+](C)C\nC=C\n"), "!list of molecules", NULL},
        {"x", BYTES("name,SMILES,logP\n\"a, b\",CCO,1\nc,CCN,2\n"), "!list of molecules", NULL},
        {"x", BYTES("InChI=1S/CH4/h1H4 a\nInChI=1S/H2O/h1H2 b\n"), "!list of molecules", NULL},
        {"x.smi", BYTES("CCO\tethanol\n"), "!list of molecules", NULL},
        {"x", BYTES("t\n\n\n  0  0  0     0  0            999 V3000\nM  V30 BEGIN CTAB\n"),
         "!molecule file", NULL},
        {"x", BYTES("t\n2 1\n0.0 0.0 0.0 C\n1.5 0.0 0.0 Br\n1 2 1 1\n"), "!molecule file", NULL},
        {"x", BYTES("2\nsalt\nNa 0.0 0.0 0.0\nCl 2.4 0.0 0.0\n"), "!molecule file", NULL},
        {"x", BYTES("# by hand\n@<TRIPOS>MOLECULE\n"), "!molecule file", NULL},
        {"x", BYTES("C=C C#C\nC#C C=O\nC=O C=C\nC=C C=O\n"), "C=C>C#C,C=O|C#C>C=O|C=O>C=C", NULL},
        {"x", BYTES("from,to,smiles\na,b,C=C\nb,c,C=O\n"), "a>b|b>c|c", NULL},
        {"x source=1 target=2", BYTES("C=C a\nC=O b\n"), "C=C>a|a|C=O>b|b", NULL},
        {"x", BYTES("Bob Con\nCon Pop\nPop CS\n"), "Bob>Con|Con>Pop|Pop>CS|CS", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

#define ZIP_OF(name) "PK\3\4......................" name

static void counted_lists_and_arrays(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("3\n2 1 2\n1 0\n1 0\n"), "!a LAD file", NULL},
        {"x", BYTES("2\n7 1 1 5\n8 1 0 5\n"), "!a LAD file", NULL},
        {"x", BYTES("3\n1 2\n2 3\n3 1\n"), "1>2|2>3|3>1", NULL},
        {"x", BYTES("2\n2 0\n5 1 1\n6 1 0\n2 1\n5 1 1 0.5\n5 1 0 0.5\n"), "!several graphs", NULL},
        {"x", BYTES("0 0 1 2 3\n1 2 2 3 0\n"), "!two rows", NULL},
        {"x", BYTES(",0,1,2,3\n0,7,8,9,9\n1,8,9,7,8\n"), "!two rows", NULL},
        {"x", BYTES("0.0e+00 0.0e+00 1.0e+00 2.0e+00\n1.0e+00 2.0e+00 2.0e+00 3.0e+00\n"),
         "!two rows", NULL},
        {"x", BYTES("1 2 5 1990\n1 3 5 1991\n"), "1>2,3|2|3", NULL},
        {"x.adjlist", BYTES("0 2 3 4\n1 2 3 4\n"), "0>2,3,4|2|3|4|1>2,3,4", NULL},
        {"x", BYTES("~ roads\n<NUMBER OF ZONES> 2\n<END OF METADATA>\n1 2 9 ;\n"), "!TNTP", NULL},
        {"x", BYTES(ZIP_OF("\5\0\0\0a.npy")), "!a NumPy archive", NULL},
        {"x", BYTES(ZIP_OF("\5\0\0\0a.txt")), "!a zip archive", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

#define STRANGERS "a 1\nb 2\nc 3\nd 4\ne 5\nf 6\ng 7\nh 8\n"
#define AS_EDGES "a>1|1|b>2|2|c>3|3|d>4|4|e>5|5|f>6|6|g>7|7|h>8|8"

static void names_that_never_recur(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES(STRANGERS), "!no name comes twice", NULL},
        {"x source=1 target=2", BYTES(STRANGERS), AS_EDGES, NULL},
        {"x", BYTES("from to\n" STRANGERS), AS_EDGES, NULL},
        {"x", BYTES(STRANGERS "h a\n"), "a>1|1|b>2|2|c>3|3|d>4|4|e>5|5|f>6|6|g>7|7|h>a,8|8", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void only_names_that_settle_it_turn_the_columns(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("tail,head\na,b\n"), "a>b|b", "--reverse turns them"},
        {"x", BYTES("head,tail\na,b\n"), "a>b|b", NULL},
        {"x", BYTES("child_id,parent_id\na,b\n"), "a>b|b", "--reverse turns them"},
        {"x", BYTES("recipient,sender\na,b\n"), "b>a|a", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(molecules),
        cmocka_unit_test(counted_lists_and_arrays),
        cmocka_unit_test(names_that_never_recur),
        cmocka_unit_test(only_names_that_settle_it_turn_the_columns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
