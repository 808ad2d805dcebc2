/* Matrix Market, GML, GraphML and Pajek, and the formats that are refused by name. */
#include "support/reading.h"

#include "base/array.h"

static void matrix_market(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("%%MatrixMarket matrix coordinate pattern general\n% note\n4 4 2\n2 3\n1 2\n"),
         "1>2|2>3|3|4", "Matrix Market"},
        {"x", BYTES("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 .5\n2 1 0\n"),
         "1>1,2|2>1", "'weight'"},
        {"x", BYTES("%MatrixMarket matrix coordinate pattern general \n%3 3 2\n1 2\n2,3\n"),
         "1>2|2>3|3", "commented out"},
        {"x", BYTES("%%MatrixMarket matrix coordinate integer general\n% 3 3 2\n1 2 1\n2 3 1\n"),
         "1>2|2>3|3", NULL},
        {"x",
         BYTES("%%MatrixMarket matrix coordinate pattern general\n% 2024 1 1\n3 3 2\n1 2\n2 3\n"),
         "1>2|2>3|3", NULL},
        {"x", BYTES("%%MatrixMarket matrix coordinate pattern general\n3 2\n1 2\n2 3\n"),
         "1>2|2>3|3", NULL},
        {"x.mtx", BYTES("3 3 2\n2 3\n1 2\n"), "1>2|2>3|3", "Matrix Market"},
        {"x directed=true", BYTES("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n"),
         "L1>R2|R1|R2", NULL},
        {"x", BYTES("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 2\n"),
         "!line 2: the matrix is 1 by 2", NULL},
        {"x", BYTES("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n"),
         "!line 2: declares 2 edges, but only 1", NULL},
        {"x", BYTES("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n0 2\n"),
         "!line 3: '0 2' is no entry", NULL},
        {"x", BYTES("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 4\n"),
         "!is no entry", NULL},
        {"x", BYTES("%%MatrixMarket matrix coordinate pattern general\n1 2\n2 3\n"), "!size line",
         NULL},
        {"x", BYTES("%%MatrixMarket matrix coordinate pattern general\n900000000 900000000 0\n"),
         "!past the limit", NULL},
        {"x", BYTES("%%MatrixMarket matrix array real general\n1 1\n5\n"), "!Matrix Market array",
         NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void gml(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x",
         BYTES("Creator \"me\"\ngraph\n[\nnode [ id 2 ] node [ id 1 ]\nedge [ source 1 target 2 "
               "]\n]"),
         "2>1|1>2", "GML"},
        {"x",
         BYTES("graph[edge[source 7 target 5 value 2]node[id 5 label \"b\"]node[graphics[id 9]id 7 "
               "name \"a\"]directed 1]"),
         "b|a>b", "attributes"},
        {"x",
         BYTES("graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] node [ id 3 label "
               "\"y\" ] node [ id 4 ] ]"),
         "x [1]|x [2]|y|4", "the 2 that share"},
        {"x", BYTES("graph [ node [ id 1 label \"2\" ] node [ id 2 ] ]"), "1|2", "named by id"},
        {"x", BYTES("graph [ # ]\nnode [ id 1 label \"&#233;&#x4E2D;&amp;&quot;] &x;&#0;\" ] ]"),
         "é中&\"] &x;&#0;", NULL},
        {"x", BYTES("graph [ node [ id 1 label \"a \\\"b\\\" c\" ] node [ id 2 label \"d\\\" ] ]"),
         "a \\\"b\\\" c|d\\", NULL},
        {"x", BYTES("graph [ directed 1 node [ id 2 ] edge [ source 1 target 2 ] ]"), "2|1>2",
         "does not declare"},
        {"x", BYTES("graph [ node [ id 1 label \"a\" ]\nnode [ id 1 label \"b\" ] ]"),
         "!line 2: two different vertices have the id '1'", NULL},
        {"x", BYTES("graph [ node [ id 1 ]\n"), "!cut short", NULL},
        {"x", BYTES("graph [ node [ id 1 label \"a ] ]"), "!cut short", NULL},
        {"x", BYTES("graph [ node [ label \"a\" ] node [ ] node [ id 2 ] node [ label \"b\" ] ]"),
         "a|node \"2\"|2|b", NULL},
        {"x", BYTES("graph [ node [ label \"a\" ] edge [ source \"a\" target \"a\" ] ]"),
         "!has no id", NULL},
        {"x",
         BYTES("graph [ edge [ source 1 target 2 directed 0 ] edge [ source 2 target 3 ] directed "
               "1 ]"),
         "1>2|2>1,3|3", "1 of its 2 edges"},
        {"x", BYTES("graph [ edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ] ]"),
         "1>2|2>3|3>2", "1 of its 2 edges"},
        {"x directed=true", BYTES("graph [ directed 1 edge [ source 1 target 2 directed 0 ] ]"),
         "1>2|2", NULL},
        {"x", BYTES("graph [ edge [ source 1 ] ]"), "!has no target", NULL},
        {"x", BYTES("graph [ ] graph [ ]"), "!second graph", NULL},
        {"x.gml", BYTES("node [ id 1 ]\n"), "!not GML", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void graphml(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x",
         BYTES(
             "\n<?xml version=\"1.0\"?><graphml><graph edgedefault=\"directed\"><edge source=\"a "
             "&amp; b\" target=\"c\"/><node id=\"c\"/><node id=\"a &amp; b\"/></graph></graphml>"),
         "c|a & b>c", "GraphML"},
        {"x",
         BYTES("<graphml><graph edgedefault=\"undirected\"><edge source=\"a\" target=\"b\"/><edge "
               "source=\"b\" target=\"c\" directed=\"true\"/></graph></graphml>"),
         "a>b|b>a,c|c", "1 of its 2"},
        {"x",
         BYTES("<graphml><key id=\"n\" attr.name=\"name\" for=\"node\"/><key id=\"l\" "
               "attr.name=\"Label\" for=\"node\"/><key id=\"e\" attr.name=\"label\" "
               "for=\"edge\"/><graph><node id=\"1\"><data key=\"l\">\n A </data><data "
               "key=\"n\">x</data></node><node id=\"2\"><data key=\"n\">B</data></node><node "
               "id=\"3\"><data key=\"e\">x</data></node></graph></graphml>"),
         "A|B|3", NULL},
        {"x",
         BYTES("<graphml><graph edgedefault=\"directed\"><node id=\"1\"><data "
               "key=\"d\"><y:Shape><y:NodeLabel>A<y:M>x</y:M></y:NodeLabel><node "
               "id=\"no\"/></y:Shape></data><graph><node "
               "id=\"1::2\"/></graph></node></graph></graphml>"),
         "A|1::2", NULL},
        {"x",
         BYTES("<g:graphml xmlns:g=\"x\"><g:graph><g:node id=\"a\"/><g:node "
               "id=\"a\"/></g:graph></g:graphml>"),
         "a", "1 repeated declaration"},
        {"x",
         BYTES("<!DOCTYPE graphml SYSTEM \"absent.dtd\"><graphml><graph "
               "edgedefault=\"directed\"><node id=\"a\"/></graph></graphml>"),
         "a", NULL},
        {"x",
         BYTES("<!DOCTYPE graphml [<!ENTITY x SYSTEM \"other.txt\">]><graphml><graph "
               "edgedefault=\"directed\"><node id=\"&x;\"/></graph></graphml>"),
         "!declares entities", NULL},
        {"x", BYTES("<graphml><graph edgedefault=\"directed\">\n<node id=\"a\"/>"),
         "!line 2: the XML is cut short", NULL},
        {"x", BYTES("<graphml><graph edgedefault=\"directed\"><node id=\"a\"></graph></graphml>"),
         "!malformed", NULL},
        {"x", BYTES("<graphml><graph edgedefault=\"directed\"><node/></graph></graphml>"),
         "!node has no id", NULL},
        {"x",
         BYTES("<graphml><graph edgedefault=\"directed\"><edge source=\"a\"/></graph></graphml>"),
         "!edge has no target", NULL},
        {"x", BYTES("<graphml><graph edgedefault=\"directed\"><hyperedge/></graph></graphml>"),
         "!hyperedge", NULL},
        {"x", BYTES("<graphml><graph edgedefault=\"directed\"></graph><graph></graph></graphml>"),
         "!second graph", NULL},
        {"x", BYTES("<!DOCTYPE graphml SYSTEM 'g.dtd'><graphml><graph>\n<node id='caf&eacute;'/>"),
         "!line 2: the entity '&eacute;' is not declared", NULL},
        {"x", BYTES("<graphml><graph><node id='&amp;'/>\n<node id='caf&eacute;'/>"),
         "!line 2: the entity '&eacute;' is not declared", NULL},
        {"x",
         BYTES("<!DOCTYPE graphml SYSTEM 'g.dtd'><graphml><key id='k' attr.name='name'/><graph>"
               "<node id='a'><data key='k'>&Aring;s</data></node></graph></graphml>"),
         "!'&Aring;'", NULL},
        {"x",
         BYTES("<!DOCTYPE graphml SYSTEM 'g.dtd'><graphml><graph><node id='&lt;&#65;'>"
               "<data key='k'>&nbsp;</data></node></graph></graphml>"),
         "<A", NULL},
        {"x", BYTES("<graphml><graph><desc>\n\033</desc></graph></graphml>"),
         "!line 2: XML forbids the control character U+001B", NULL},
        {"x", BYTES("<graphml/>"), "!no <graph>", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void pajek(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x",
         BYTES("*Vertices 4\r\n2 \"b c\" 0.1 0.2\r\n1 a\r\n*Arcs\r\n1 2 5 c Blue\r\n*Edges\r\n2 "
               "3\r\n"),
         "a>b c|b c>3|3>b c|4", "'weight'"},
        {"x", BYTES("*vertices 3\n*Arcslist :1 \"r\"\n1 2 -3\n*Edgeslist\n2 3\n"), "1>2,3|2>3|3>2",
         "2 sections"},
        {"x", BYTES("*Vertices 2\n1 \"?\"\n2 \"?\"\n*Matrix\n0 2.5\n0.000 0\n"),
         "? [1]>? [2]|? [2]", NULL},
        {"x", BYTES("*Vertices 2\n1 \"&#321;&#243;d&#378;\"\n2 R&amp;D\n*Arcs\n1 2\n"),
         "Łódź>R&amp;D|R&amp;D", NULL},
        {"x", BYTES("*Vertices 3 1\n*Matrix\n0 1\n"), "1>3|2|3>1", NULL},
        {"x", BYTES("*Vertices 2\n0 a\n1 b\n*Arcs 1\n2: 0 1\n"), "a>b|b", NULL},
        {"x",
         BYTES(
             "Some words\n*Partition p\n*Vertices 2\n1\n1\n*Network n\n*Vertices 2\n*Arcs\n1 2\n"),
         "1>2|2", "1 other object"},
        {"x", BYTES("*Vertices 3\n1 \"a\"\n"), "!cut short", NULL},
        {"x", BYTES("*Vertices 2\n*Arcs 2\n1 2\n"), "!line 2: declares 2 edges", NULL},
        {"x", BYTES("*Vertices 2\n*Matrix\n0 1\n"), "!2 of 4 cells", NULL},
        {"x", BYTES("*Vertices 1\n*Matrix\n0 1\n"), "!no cell", NULL},
        {"x", BYTES("*Vertices 2\n*Arcs\n1 3\n"),
         "!line 3: expected the id of one of the 2 vertices, not '3'", NULL},
        {"x", BYTES("*Vertices 2\n1 a\n1 b\n*Arcs\n"), "!listed twice", NULL},
        {"x", BYTES("*Vertices 1\n*Arcs\n*Network b\n*Vertices 1\n"), "!second network", NULL},
        {"x", BYTES("*Vertices 1\n*Events\n"), "!*Events", NULL},
        {"x", BYTES("*Vertices 900000000\n*Arcs\n"), "!past the limit", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void other_formats_are_named(void **state) {
    (void)state;
    check_reading(&(reading){"x", BYTES("source,target\nabcdefghijklmno,[Content_Types].xml\n"),
                             "abcdefghijklmno>[Content_Types].xml|[Content_Types].xml", NULL});
    static const reading SAMPLES[] = {
        {"x", BYTES("% note\n3 2\n2\n1 3\n2\n"), "!METIS", NULL},
        {"x", BYTES("4 2 1\n2 0.5\n1 0.5 3 6\n2 6\n\n"), "!METIS", NULL},
        {"x", BYTES("3 3\n2 3\n1 3\n1 2\n"), "!METIS", NULL},
        {"x", BYTES("c note\nc\np edge 2 1\ne 1 2\n"), "!DIMACS", NULL},
        {"x", BYTES("p sp 2 1\na 1 2 7\n"), "!DIMACS", NULL},
        {"x", BYTES("digraph G {\n a -> b\n}\n"), "!DOT", NULL},
        {"x", BYTES("graph g\n{\n}\n"), "!DOT", NULL},
        {"x", BYTES("{\n \"nodes\": []\n}\n"), "!JSON", NULL},
        {"x", BYTES("DL\nN=2\n"), "!UCINET", NULL},
        {"x.lgl", BYTES("# a\nb 1\n"), "!LGL", NULL},
        {"x", BYTES("<?xml version=\"1.0\"?><gexf/>"), "!GEXF", NULL},
        {"x.graphml", BYTES("\n<!DOCTYPE html>\n<html>"), "!HTML", NULL},
        {"x", BYTES("<?xml version=\"1.0\"?><Error/>"), "!error page", NULL},
        {"x", BYTES("404: Not Found"), "!download probably failed", NULL},
        {"x", BYTES("version https://git-lfs.example/spec/v1\noid sha256:0\nsize 9\n"), "!Git LFS",
         NULL},
        {"x", BYTES("PK\003\004\000\000"), "!zip archive", NULL},
        {"x", BYTES("\320\317\021\340\241"), "!Excel", NULL},
        {"x", BYTES("BZh91AY&SY"), "!bzip2", NULL},
        {"x", BYTES("\3757zXZ\000"), "!xz", NULL},
        {"x", BYTES("a b\n\000\000\000"), "!line 2: holds a NUL byte", NULL},
        {"x", BYTES("\211BUGGE\015\n"), "!is a model", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

static void encodings(void **state) {
    (void)state;
    static const reading SAMPLES[] = {
        {"x", BYTES("\357\273\277from,to\né,b\n"), "é>b|b", NULL},
        {"x", BYTES("\377\376\351\000 \000=\330\000\336"), "é>😀|😀", "UTF-16LE"},
        {"x", BYTES("\376\377\000\351\000 \000b"), "é>b|b", NULL},
        {"x", BYTES("a\000 \000\351\000"), "a>é|é", NULL},
        {"x", BYTES("\377\376\000\000a\000\000\000 \000\000\000b\000\000\000"), "a>b|b", NULL},
        {"x", BYTES("\351 \200\222\n"), "é>€’|€’", "Windows-1252"},
        {"x", BYTES("\351 b\n\303\251 c\n"), "é>b,c|b|c", NULL},
        {"x", BYTES("# \317\360\350\342\345\362\na b\n\032"), "a>b|b", NULL},
        {"x",
         BYTES("<\077xml version=\0421.0\042 encoding=\042KOI8-R\042\077><graphml><graph><node "
               "id=\042\304\042/></graph></graphml>"),
         "д", NULL},
        {"x",
         BYTES("<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph>"
               "<node id='\345\344\366\345'/><node id='\303\251'/></graph></graphml>"),
         "åäöå|Ã©", "ISO-8859-1"},
        {"x",
         BYTES("<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph>"
               "<node id='\303\251'/></graph></graphml>"),
         "ĂŠ", NULL},
        {"x", BYTES("a b\n\317\360\350\342\345\362 b\n"), "!line 2: the encoding is neither", NULL},
        {"x", BYTES("\377\376a\000 \000b"), "!UTF-16LE text is cut short", NULL},
        {"x", BYTES("\377\376a\000\000\334b\000"), "!UTF-16LE text is damaged", NULL},
    };
    check_readings(SAMPLES, COUNT_OF(SAMPLES));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matrix_market),
        cmocka_unit_test(gml),
        cmocka_unit_test(graphml),
        cmocka_unit_test(pajek),
        cmocka_unit_test(other_formats_are_named),
        cmocka_unit_test(encodings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
