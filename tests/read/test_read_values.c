/* Values that are equal by their format's own rules, however they are spelled. */
#include "support/reading.h"

#include "base/array.h"

#define KEY(type) "<key id='k' for='node' attr.name='k' attr.type='" type "'>"
#define NODE(id, value) "<node id='" id "'><data key='k'>" value "</data></node>"
#define GRAPHML(keys, items) \
    "<graphml>" keys "<graph edgedefault='directed'>" items "</graph></graphml>"
#define DRAWN(id, texts) \
    "<node id='" id "'><data key='g'><y:ShapeNode>" texts "</y:ShapeNode></data></node>"
#define DRAWING                                                                      \
    GRAPHML(                                                                         \
        "<key id='g' for='node' yfiles.type='nodegraphics'/>",                       \
        DRAWN("a", "<y:NodeLabel/><y:NodeLabel>on<y:LabelModel>x</y:LabelModel>\n</" \
                   "y:NodeLabel><y:NodeLabel>2</y:NodeLabel>")                       \
            DRAWN("b", "<y:NodeLabel>off</y:NodeLabel>") DRAWN(                      \
                "c",                                                                 \
                "") "<edge source='a' target='b'><data "                             \
                    "key='e'><y:ArcEdge><y:EdgeLabel>go</y:EdgeLabel></y:ArcEdge></data></edge>")

static void graphml(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x vertex-label=k",
         BYTES(GRAPHML(KEY("boolean") "<default>\n False </default></key>",
                       "<node id='a'/>" NODE("b", "0") NODE("c", "1") NODE("d", " true"))),
         "a(False)|b(False)|c(1)|d(1)", NULL},
        {"x vertex-label=k",
         BYTES(GRAPHML(KEY("double") "</key>",
                       NODE("a", "1.50") NODE("b", " +15E-1") NODE("c", "150") NODE("d", "-0.0")
                           NODE("e", "0") NODE("f", "-1.5") NODE("g", " NaN"))),
         "a(1.50)|b(1.50)|c(150)|d(-0.0)|e(-0.0)|f(-1.5)|g(NaN)", NULL},
        {"x vertex-label=k",
         BYTES(GRAPHML(KEY("long") "</key>",
                       NODE("a", "9007199254740993") NODE("b", "9007199254740992")
                           NODE("c", "09007199254740993"))),
         "a(9007199254740993)|b(9007199254740992)|c(9007199254740993)", NULL},
        {"x vertex-label=k",
         BYTES(GRAPHML(KEY("string") "</key>", NODE("a", "1") NODE("b", "1.0") NODE("c", " 1"))),
         "a(1)|b(1.0)|c( 1)", NULL},
        {"x vertex-label=label edge-label=label", BYTES(DRAWING), "a(on)>b[go]|b(off)|c()", NULL},
        {"x", BYTES(DRAWING), "on>off|off|c", "the edges' attributes: 'label'"},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

#define ABOUT(object) "<s> <p> " object " .\n"

static void ntriples(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("\t# one\nVERSION \"1.2\"\n" ABOUT("<o>") " \t#two\n"), "<s>><o>|<o>", NULL},
        {"x",
         BYTES(ABOUT("\"a\\n'\"") ABOUT("\"\\u0061\\U0000000A\\'\"")
                   ABOUT("\"a\\n'\" ^^ <http://www.w3.org/2001/XMLSchema#string>")),
         "<s>>\"a\\n'\"|\"a\\n'\"", NULL},
        {"x", BYTES(ABOUT("\"a\"@de-CH") ABOUT("\"a\"@DE-ch") ABOUT("\"A\"@de-CH")),
         "<s>>\"a\"@de-CH,\"A\"@de-CH|\"a\"@de-CH|\"A\"@de-CH", NULL},
        {"x", BYTES(ABOUT("\"\\\\t\"") ABOUT("\"\\t\"") ABOUT("\"\\t\"^^<T>")),
         "<s>>\"\\\\t\",\"\\t\",\"\\t\"^^<T>|\"\\\\t\"|\"\\t\"|\"\\t\"^^<T>", NULL},
        {"x", BYTES(ABOUT("<<( <a> <b> <c> )>>")), "!line 1: RDF 1.2", NULL},
        {"x", BYTES(ABOUT("<o>") "<< _:a <b> <c> >> <p> <o> .\n"), "!line 2: RDF 1.2", NULL},
        {"x", BYTES("<<uses>> b\n"), "<<uses>>>b|b", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void subdue_and_gbad(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("\t% one\nv 1 2\n\t% two\nv 2 2.0\nv 3 \"2.0\"\nd 1 2 1e1\nd 1 2 10\n"),
         "1(2)>2[1e1]|2(2)|3(2.0)", NULL},
        {"x", BYTES("t # 0\nv 0 2\nv 1 2.0\n"), "0:0(2)|0:1(2.0)", NULL},
        {"x",
         BYTES("//log\nXP # 1 //day 0\nv 1 \"a\" // first\nv 2 http://b\ne 1 2 \"c\"\nXP #2\nv 1 "
               "\"a\"\n"),
         "1:1(a)>1:2[c]|1:2(http://b)|2:1(a)", "joined 2 graphs"},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

#define BINNED "x edge-label=w edge-bins=2"

static void numbers_for_bins(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {BINNED, BYTES("from;to;w\na;b;2,5\nb;c;n/a\nc;a;1,250\n"), "a>b[2.5]|b>c[]|c>a[1.250]",
         NULL},
        {BINNED, BYTES("from;to;w\na;b;2\nb;c;1,250\n"), "!'1,250' is decimal or groups", NULL},
        {BINNED, BYTES("from;to;w\na;b;2.5\nb;c;1,2\n"), "!'1,2' is decimal or groups", NULL},
        {BINNED, BYTES("from,to,w\na,b,2\nb,c,much\n"), "!line 3: --edge-bins needs", NULL},
        {BINNED, BYTES("graph [\nedge [ source 1 target 2 w \"1,2\" ] ]"), "!line 2: --edge-bins",
         NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void triples_with_dates_have_a_relation(void **state) {
    (void)state;
    check_reading(&(reading){"x edge-label=relation",
                             BYTES("a\tsees\tb\t2020-01-01\nb\tsees\tc\t2020-01-"
                                   "02\nc\tpays\ta\t2020-01-03\na\tpays\tc\t2020-01-04\n"),
                             "a>b[sees],c[pays]|b>c[sees]|c>a[pays]", NULL});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(graphml),
        cmocka_unit_test(ntriples),
        cmocka_unit_test(subdue_and_gbad),
        cmocka_unit_test(numbers_for_bins),
        cmocka_unit_test(triples_with_dates_have_a_relation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
