/* Recognises what is not read, so that it is refused by name and never taken for an edge list. */
#include "read/counted_lists.h"
#include "read/molecules.h"
#include "read/reader.h"
#include "read/table/delimiter.h"
#include "read/written.h"

#include <string.h>

#define CONVERT "convert it to GraphML or an edge list"
#define AS_IT_STANDS " and read that with --input-format edges --header no"
/* A comprehension, since list() of a SmilesMolSupplier can come out empty. */
#define OF_MOLECULES(supplier)                                                      \
    "; in Python, RDKit reads it for bugge: from rdkit import Chem; import bugge; " \
    "molecules = [m for m in Chem." supplier "]; bugge.extract(molecules).save('m.bugge')"
#define OF_SMILES OF_MOLECULES("SmilesMolSupplier(path, titleLine=False, nameColumn=-1)")
#define OF_ATOMS                        \
    OF_MOLECULES("SDMolSupplier(path)") \
    " (for Mol2 or PDB, Chem.MolFromMol2File or Chem.MolFromPDBFile reads each)"
#define SAVE_ARRAY                                                                  \
    "save an array of edges with numpy.savetxt, one edge a line, or a matrix with " \
    "scipy.io.mmwrite"
#define IS_LAD "a LAD file; " CONVERT
#define UNPACK "unpack it and give the graph's own file"

typedef struct {
    size_t offset;
    const char *bytes;
    size_t length;
    const char *what;
} signature;

enum { ZIP_NAME = 30 }; /* where a zip archive has the name of its first file */

#define AT(offset, bytes) (offset), (bytes), sizeof(bytes) - 1

static const signature SIGNATURES[] = {
    {AT(ZIP_NAME, "[Content_Types].xml"), "an Excel spreadsheet (xlsx); save the sheet as CSV"},
    {AT(ZIP_NAME, "mimetypeapplication/vnd.oasis"),
     "an OpenDocument spreadsheet; save the sheet as CSV"},
    {AT(0, "\xD0\xCF\x11\xE0"), "an Excel spreadsheet (xls); save the sheet as CSV"},
    {AT(0, "PK\3\4"), "a zip archive; " UNPACK ", or if it is an Excel spreadsheet (xlsx), save it "
                      "as CSV"},
    {AT(0, "PK\5\6"), "an empty zip archive"},
    {AT(257, "ustar\0"), "a tar archive; " UNPACK},
    {AT(257, "ustar  \0"), "a tar archive; " UNPACK},
    {AT(0, "7z\xBC\xAF\x27\x1C"), "a 7z archive; " UNPACK},
    {AT(0, "Rar!\x1A\x07"), "a RAR archive; " UNPACK},
    {AT(4, "1AY&SY"), "a bzip2 archive; unpack it (tar xf for .tar.bz2), or pipe it through bzcat"},
    {AT(0, "\xFD"
           "7zXZ\0"),
     "an xz archive; unpack it, or pipe it through xzcat"},
    {AT(0, "\x28\xB5\x2F\xFD"), "a zstd archive; unpack it, or pipe it through zstdcat"},
    {AT(0, "\x04\x22\x4D\x18"), "an lz4 archive; unpack it, or pipe it through lz4cat"},
    {AT(0, "\x1F\x8B"), "gzipped twice; pipe it through zcat"},
    {AT(0, "PAR1\x15"), "a Parquet table; save it as CSV"},
    {AT(0, "SQLite format 3\0"), "an SQLite database; export its edges as CSV"},
    {AT(0, "\x93NUMPY"), "a NumPy array; " SAVE_ARRAY},
    {AT(0, "\x89HDF"), "an HDF5 file; " CONVERT},
    {AT(0, "MATLAB 5.0 MAT"), "a MATLAB file; save the matrix in Matrix Market format"},
    {AT(0, "MATLAB 7.3 MAT"), "a MATLAB file; save the matrix in Matrix Market format"},
    {AT(0, "RDX3\n"), "R data; " CONVERT},
    {AT(0, "RDX2\n"), "R data; " CONVERT},
    {AT(0, "\x80\x04\x95"), "a Python pickle; " CONVERT},
    {AT(0, "\x80\x05\x95"), "a Python pickle; " CONVERT},
    {AT(0, "\xE2\x9B\xBE gt"), "a graph-tool file; " CONVERT},
    {AT(0, "\0\0\0\0\0\0\0\0"), "binary or damaged: it starts with NUL bytes"},
    {AT(0, "%PDF-"), "a PDF document, not a graph"},
    {AT(0, "\x89PNG"), "a PNG image, not a graph"},
};

/* A vertex's name can spell some of the signatures, but no such format starts with a line of text
 * that has a tab. */
static bool starts_as_list(const byte_array *bytes) {
    size_t length = 0;
    while (length < bytes->count &&
           ((unsigned char)bytes->items[length] >= ' ' || bytes->items[length] == '\t')) {
        length++;
    }
    field line = field_of(bytes->items, length);
    return field_equals(line, field_of_text(WRITTEN_MARK)) ||
           (field_holds(line, "\t") && (length == bytes->count || line.text[length] == '\n') &&
            utf8_valid_prefix(line.text, length) == length);
}

/* numpy.savez makes a zip archive of files that end in .npy. */
static bool is_numpy_archive(const byte_array *bytes) {
    enum { NAME_LENGTH = 26 };
    const unsigned char *start = (const unsigned char *)bytes->items;
    if (bytes->count < ZIP_NAME || memcmp(start, "PK\3\4", 4) != 0) {
        return false;
    }
    size_t end = ZIP_NAME + start[NAME_LENGTH] + 256 * (size_t)start[NAME_LENGTH + 1];
    return end <= bytes->count && memcmp(start + end - 4, ".npy", 4) == 0;
}

bool refuse_binary(reader *in) {
    if (is_numpy_archive(&in->bytes)) {
        return reader_refuse(in, NULL, "is a NumPy archive; " SAVE_ARRAY);
    }
    if (in->bytes.count && starts_as_list(&in->bytes)) {
        return true;
    }
    for (const signature *known = SIGNATURES; known < SIGNATURES + COUNT_OF(SIGNATURES); known++) {
        if (in->bytes.count >= known->offset + known->length &&
            (known->offset != ZIP_NAME || memcmp(in->bytes.items, "PK", 2) == 0) &&
            memcmp(in->bytes.items + known->offset, known->bytes, known->length) == 0) {
            return reader_refuse(in, NULL, "is %s", known->what);
        }
    }
    return true;
}

/* Formats that the first line gives away, or the file's name. */
static const struct {
    const char *starts, *extensions, *what;
} TEXTS[] = {
    {"version https://git-lfs", "", "a Git LFS pointer, not the data; run git lfs pull"},
    {"digraph |digraph{|strict digraph|strict graph|graph {|graph{", "dot|gv",
     "a Graphviz DOT file; convert it with gv2gml"},
    {"dl n=|dl n =|dl n |dl nr|dl, n", "dl", "a UCINET DL file; " CONVERT},
    {"nodedef>", "gdf", "a GUESS GDF file; " CONVERT},
    {"*node data|*tie data", "vna", "a NetDraw VNA file; " CONVERT},
    {"LEDA.GRAPH", "gw|lgr", "a LEDA file; " CONVERT},
    {"(tlp ", "tlp", "a Tulip file; " CONVERT},
    {">>graph6<<|>>sparse6<<|>>digraph6<<", "g6|s6|d6", "a graph6 or sparse6 file; " CONVERT},
    {"AdjacencyGraph|WeightedAdjacencyGraph", "", "a Ligra adjacency file; " CONVERT},
    {"{\"|{ \"|{'|[{|[[|[ {|[ [|[(", "json|jsonl|cyjs", "JSON; " CONVERT},
    {"@prefix |@base |PREFIX rdf", "", "Turtle; convert it to N-Triples"},
    {"```", "", "Markdown; remove the code fence around the graph"},
    {"<NUMBER OF ", "tntp", "a TNTP transport network; " CONVERT},
    {"", "lad", IS_LAD},
    {"@<TRIPOS>|ATOM      1 |HETATM    1 ", "mol|mol2|sdf|pdb|cif", "a molecule file" OF_ATOMS},
    {"", "lgl", "an LGL file; " CONVERT},
    {"", "tgf", "a Trivial Graph Format file; " CONVERT},
    {"", "rb|hb", "a Rutherford-Boeing matrix; use its Matrix Market form"},
};

static bool is_failed_download(const reader *in, const char *line) {
    field reply = rest_of_line(line);
    line += starts_with(line, "40|41|42|50") && is_digit(line[2]) ? 3 + (line[3] == ':') : 0;
    return starts_with(reply.text, "HTTP/1.|HTTP/2 ") ||
           (in->end - in->text < 512 &&
            starts_with(skip_blanks(line), "not found|forbidden|access denied|unauthorized|invalid "
                                           "request|too many requests|bad gateway|bad request|"
                                           "internal server error|service unavailable|page not"));
}

static bool is_dimacs(const char *line) {
    while (is_record(line, "c", 0)) {
        line = next_content(next_line(line));
    }
    uint64_t sizes[3];
    if (!field_is(take_word(&line), "p")) {
        return false;
    }
    field problem = take_word(&line);
    return is_letter(*problem.text) && take_wholes(line, sizes, COUNT_OF(sizes)) >= 2;
}

static bool is_dot(const char *line) {
    return is_record(line, "graph|digraph", 0) &&
           (field_holds(rest_of_line(line), "{") || *skip_blanks(next_line(line)) == '{');
}

static bool has_wide_row(const char *line) {
    row cells = {.next = line};
    for (int i = 0; i < HEAD_ROWS && *cells.next && cells.width <= 2; i++) {
        split_row(cells.next, "\t", &cells);
    }
    return cells.width > 2;
}

/* Edges may have molecules as their attributes. */
static bool names_its_ends(const char *line) {
    row names;
    return split_as_header(line, &names);
}

/* Formats that a list of edges or of neighbours resembles. */
static const char *look_alike(const reader *in, const char *line) {
    if (has_atom_block(in->text)) {
        return "a molecule file, with atoms and their coordinates" OF_ATOMS;
    }
    if (reader_named(in, "smi|smiles") ||
        (lists_molecules(line, in->end) && !names_its_ends(line))) {
        return "a list of molecules, not of edges" OF_SMILES;
    }
    if (reader_named(in, ADJACENCY_EXTENSIONS) ||
        memmem(in->text, (size_t)(line - in->text), NETWORKX_DATE, strlen(NETWORKX_DATE))) {
        return NULL;
    }
    if (is_gin(line)) {
        return "in the text format of GIN and DGCNN, which holds several graphs; use the data "
               "set's TU Dortmund folder";
    }
    if (is_lad(line)) {
        return IS_LAD;
    }
    if (is_two_rows(line)) {
        return "two rows of numbers, like a 2 x E array of sources and targets; transpose it, so "
               "that each edge has a line";
    }
    return NULL;
}

static const char *foreign_text(const reader *in, const char *line) {
    /* Two fields with a tab between are an edge under any file name. */
    row first;
    split_row(line, "\t", &first);
    bool edge = first.cut.taken == 2 && first.filled == 2;
    const char *start = skip_blanks(line);
    while (*start == '~' && !edge) { /* TNTP's comments */
        start = skip_blanks(next_content(next_line(start)));
    }
    bool bracket = field_is(rest_of_line(start), "{|[");
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        if (starts_with(start, TEXTS[i].starts) ||
            (!edge && reader_named(in, TEXTS[i].extensions))) {
            return TEXTS[i].what;
        }
    }
    if (bracket || is_dot(start)) {
        return bracket ? "JSON; " CONVERT : "a Graphviz DOT file; convert it with gv2gml";
    }
    if (field_is(rest_of_line(start), "dl")) {
        return "a UCINET DL file; " CONVERT;
    }
    if (is_failed_download(in, start)) {
        return "a server's error message, not a graph; " FETCH_AGAIN;
    }
    if (is_dimacs(line)) {
        return "a DIMACS file; make an edge list with awk '/^p /{for (v = 1; v <= $3; v++) print "
               "v} /^[ea] /{print $2, $3} /^e /{print $3, $2}'" AS_IT_STANDS;
    }
    if ((!edge || has_wide_row(line)) && is_metis(in, line)) {
        return "a METIS file; convert it to an edge list, or pass --input-format edges if it is "
               "one";
    }
    return look_alike(in, line);
}

bool refuse_foreign(reader *in) {
    const char *what = foreign_text(in, next_content(in->text));
    return !what || reader_refuse(in, NULL, "is %s", what);
}
