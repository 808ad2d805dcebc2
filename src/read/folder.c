#include "read/folder.h"

#include "base/status.h"
#include "read/attributes.h"
#include "read/members.h"
#include "read/numeric_labels.h"
#include "read/side_file.h"

#include <dirent.h>
#include <inttypes.h>
#include <unistd.h>

/* If the path is that of a data set's file of edges, sets the stem and returns the format.
 * Otherwise INPUT_AUTO. */
static uint64_t take_edge_path(folder *set, const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    size_t length = strlen(name);
    length -= length > 3 && strcmp(name + length - 3, ".gz") == 0 ? 3 : 0;
    bool ogb = field_equals(field_of(name, length), field_of_text("edge.csv"));
    bool tu = *name != '.' && length > 6 && strncmp(name + length - 6, "_A.txt", 6) == 0;
    if (!ogb && !tu) {
        return INPUT_AUTO;
    }
    size_t stem = (size_t)(name - path) + (tu ? length - strlen("A.txt") : 0);
    (void)snprintf(set->stem, sizeof set->stem, "%.*s", (int)stem, path);
    set->extension = tu ? ".txt" : ".csv";
    return tu ? INPUT_TU : INPUT_OGB;
}

/* Leaves `found` as it is if the folder, or the one `within` it, has no data set that is wanted. */
static bool search_folder(folder *set, const char *within, uint64_t wanted, uint64_t *found) {
    const char *label = set->in->label;
    char path[PATH_MAX + NAME_MAX + 1];
    (void)snprintf(path, PATH_MAX, "%s%s%s", label, label[strlen(label) - 1] == '/' ? "" : "/",
                   within);
    size_t length = strlen(path);
    DIR *listing = opendir(path);
    bool several = false;
    for (const struct dirent *entry; listing && (entry = readdir(listing));) {
        folder other = {.in = set->in};
        (void)snprintf(path + length, sizeof path - length, "%s", entry->d_name);
        uint64_t format = take_edge_path(&other, path);
        if (format == INPUT_AUTO || (wanted != INPUT_AUTO && format != wanted) ||
            (format == INPUT_OGB && !folder_has(&other, OGB_GRAPHS))) {
            continue;
        }
        several |= *found != INPUT_AUTO && strcmp(other.stem, set->stem) != 0;
        *set = other;
        *found = format;
    }
    if (listing) {
        (void)closedir(listing);
    }
    return !several || reader_refuse(set->in, NULL,
                                     "holds several TU Dortmund data sets; give one's NAME_A.txt, "
                                     "and pass --input-format tu");
}

bool folder_open(reader *in, uint64_t *format, folder *set) {
    *set = (folder){.in = in};
    uint64_t wanted = *format;
    if (!in->is_folder) {
        return take_edge_path(set, in->label) == wanted ||
               reader_refuse(in, NULL, "is neither %s in one",
                             wanted == INPUT_TU ? "a TU Dortmund folder nor the NAME_A.txt"
                                                : "an OGB folder nor the edge.csv.gz");
    }
    *format = INPUT_AUTO;
    if (!search_folder(set, "", wanted, format) ||
        (*format == INPUT_AUTO && !search_folder(set, "raw/", wanted, format))) {
        return false;
    }
    if (*format == INPUT_AUTO) {
        in->status = FAIL(in->error, BUGGE_IO_ERROR,
                          "cannot read %s: it is a directory, and has no NAME_A.txt as a TU "
                          "Dortmund folder does, nor edge.csv.gz and " OGB_GRAPHS ".csv.gz as an "
                          "OGB folder does",
                          in->label);
    }
    return *format != INPUT_AUTO;
}

void folder_free(folder *set) {
    free(set->graph_of.items);
}

bool folder_has(folder *set, const char *part) {
    int length =
        snprintf(set->path, sizeof set->path, "%s%s%s.gz", set->stem, part, set->extension);
    bool packed = access(set->path, F_OK) == 0;
    set->path[length - 3] = '\0';
    if (access(set->path, F_OK) == 0) {
        return true;
    }
    set->path[length - 3] = packed ? '.' : '\0';
    return packed;
}

bool folder_read(folder *set, const char *part, bool (*read)(folder *set, reader *side, void *),
                 void *context) {
    reader side;
    folder_has(set, part);
    if (side_open(set->in, set->path, &side)) {
        read(set, &side, context);
    }
    return side_close(set->in, &side);
}

const char *end_of_lines(const reader *side) {
    const char *end = side->end;
    while (end > side->text && (is_blank(end[-1]) || ends_line(end[-1]))) {
        end--;
    }
    return end;
}

bool take_pair(const char *line, uint64_t pair[2]) {
    for (int i = 0; i < 2; i++) {
        line = skip_blanks(line);
        field digits = field_of(line, strspn(line, "0123456789"));
        if (!field_whole(digits, &pair[i])) {
            return false;
        }
        line = skip_blanks(line + digits.length);
        line += i == 0 && *line == ',';
    }
    return ends_line(*line);
}

typedef struct {
    int kind;
    uint64_t column;
} label_request;

static bool read_labels(folder *set, reader *side, void *context) {
    const label_request *wanted = context;
    reader *in = set->in;
    size_t items = wanted->kind == OF_EDGES ? in->edges.count : in->names.starts.count;
    const char *end = end_of_lines(side);
    size_t count = 0;
    for (const char *line = side->text; line < end || (*line && count < items);
         line = next_line(line), count++) {
        field label = field_trimmed(rest_of_line(line));
        if (wanted->column && label.length) {
            row cells;
            split_row(line, ",", &cells);
            if (cells.cut.taken < wanted->column) {
                return reader_refuse(side, line, "has only %zu columns", cells.cut.taken);
            }
            label = row_field(&cells, wanted->column - 1);
        }
        if (!check_bins(in, side, wanted->kind, line, label) ||
            !reader_label(in, wanted->kind, NULL, label, count, count + 1) ||
            !reader_poll(side, line)) {
            return false;
        }
    }
    return count == items || reader_refuse(side, NULL, "has %zu lines, but there are %zu %s", count,
                                           items, wanted->kind == OF_EDGES ? "edges" : "vertices");
}

bool folder_read_labels(folder *set, const char *part, int kind, uint64_t column) {
    return folder_read(set, part, read_labels, &(label_request){kind, column});
}

static bool read_classes(folder *set, reader *side, void *context) {
    (void)context;
    reader *in = set->in;
    const char *end = end_of_lines(side);
    uint32_t count = 0;
    for (const char *line = side->text; line < end || (*line && count < reader_graph_count(in));
         line = next_line(line)) {
        field text = field_trimmed(rest_of_line(line));
        if (field_holds(text, ",")) {
            reader_note(side, "set aside, since a graph has several values there; --classes reads "
                              "a table with one");
            column_free(&in->classes);
            return true;
        }
        text.length = field_is(text, "nan") ? 0 : text.length;
        if (!reader_check_vertices(side, line, count) ||
            !reader_classify(in, side, line, count++, text) || !reader_poll(side, line)) {
            return false;
        }
    }
    return true;
}

bool folder_read_classes(folder *set, const char *part) {
    return set->in->options.classes[0] || !folder_has(set, part) ||
           folder_read(set, part, read_classes, NULL);
}

void folder_settle_classes(folder *set, const char *part) {
    reader *in = set->in;
    size_t lines = in->classes.codes.count;
    if (lines && lines != reader_graph_count(in)) {
        folder_has(set, part);
        reader_note(in,
                    "%s: set aside, since it has %zu lines for %" PRIu32 " graphs; --classes reads "
                    "a table that names each graph",
                    set->path, lines, reader_graph_count(in));
        column_free(&in->classes);
    }
}

/* The most vertices in one graph. 0 if the text lists fewer than two graphs. In OGB each line is
 * the size of a graph, and otherwise it is the graph of a vertex. */
static uint64_t largest_of_several(const char *text, bool sizes) {
    uint64_t graphs = 0;
    uint64_t largest = 0;
    uint64_t size = 0;
    uint64_t last = UINT64_MAX;
    for (uint64_t number = 0; take_wholes(text, &number, 1); text = next_line(text)) {
        bool another = sizes || number != last;
        graphs += another;
        size = sizes ? number : another ? 1 : size + 1;
        largest = MAX(largest, size);
        last = number;
    }
    return graphs > 1 ? largest : 0;
}

static int compare_edges(const void *a, const void *b) {
    return memcmp(a, b, sizeof(bugge_edge));
}

bool repeats_an_edge(reader *in) {
    size_t count = in->edges.count;
    bugge_edge *edges = array_copy(in->edges.items, count, sizeof *edges);
    if (!edges) {
        return reader_no_memory(in);
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    size_t place = 1;
    while (place < count && compare_edges(&edges[place - 1], &edges[place]) != 0) {
        place++;
    }
    free(edges);
    return place < count;
}

/* If the ids went on from graph to graph, there would be more of them than one graph has. */
bool refuse_lone_part(reader *in) {
    folder set = {.in = in};
    uint64_t format = take_edge_path(&set, in->label);
    if (format == INPUT_AUTO || !folder_has(&set, format == INPUT_TU ? TU_GRAPHS : OGB_GRAPHS)) {
        return true;
    }
    reader side;
    uint64_t largest =
        side_open(in, set.path, &side) ? largest_of_several(side.text, format == INPUT_OGB) : 0;
    if (!side_close_optional(in, &side) || in->names.starts.count > largest ||
        (format == INPUT_TU && !repeats_an_edge(in))) {
        return in->status == BUGGE_OK;
    }
    return reader_refuse(
        in, NULL, "holds several graphs whose ids each start again, as %s says; %s", set.path,
        format == INPUT_OGB ? "give the folder instead"
                            : "number the vertices through all the graphs");
}
