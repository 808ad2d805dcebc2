/* TU Dortmund folders. NAME_A.txt has the edges of all the graphs, whose vertices are numbered from
 * 1, and each other file has a line for each vertex, edge or graph. */
#include "read/attributes.h"
#include "read/side_file.h"

#include "base/status.h"

#include <dirent.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    reader *in;
    char stem[PATH_MAX]; /* the path up to the _ before each part's name */
    char path[PATH_MAX + 32];
} folder;

/* The length before "_A.txt" or "_A.txt.gz", or 0. */
static size_t stem_length(const char *name) {
    static const char *const ENDINGS[] = {"_A.txt", "_A.txt.gz"};
    size_t length = strlen(name);
    for (size_t i = 0; i < COUNT_OF(ENDINGS); i++) {
        size_t ending = strlen(ENDINGS[i]);
        if (length > ending && strcmp(name + length - ending, ENDINGS[i]) == 0) {
            return length - ending;
        }
    }
    return 0;
}

static bool search_folder(folder *set, DIR *listing) {
    const char *label = set->in->label;
    const char *slash = label[strlen(label) - 1] == '/' ? "" : "/";
    for (const struct dirent *entry; (entry = readdir(listing));) {
        size_t length = *entry->d_name == '.' ? 0 : stem_length(entry->d_name);
        if (!length) {
            continue;
        }
        char stem[PATH_MAX];
        (void)snprintf(stem, sizeof stem, "%s%s%.*s", label, slash, (int)length, entry->d_name);
        if (*set->stem && strcmp(stem, set->stem) != 0) {
            return reader_refuse(set->in, NULL,
                                 "holds several TU Dortmund data sets; give one's NAME_A.txt, and "
                                 "pass --input-format tu");
        }
        memcpy(set->stem, stem, sizeof stem);
    }
    if (!*set->stem) {
        set->in->status = FAIL(set->in->error, BUGGE_IO_ERROR,
                               "cannot read %s: it is a directory, and has no NAME_A.txt as a TU "
                               "Dortmund folder does",
                               label);
    }
    return *set->stem;
}

static bool find_stem(folder *set) {
    reader *in = set->in;
    DIR *listing = opendir(in->label);
    if (listing) {
        bool found = search_folder(set, listing);
        (void)closedir(listing);
        return found;
    }
    (void)snprintf(set->stem, sizeof set->stem, "%.*s", (int)stem_length(in->label), in->label);
    return *set->stem ||
           reader_refuse(in, NULL, "is neither a TU Dortmund folder nor the NAME_A.txt in one");
}

/* Sets `path`, to the plain file's if there is none. */
static bool has_part(folder *set, const char *part) {
    int length = snprintf(set->path, sizeof set->path, "%s_%s.txt.gz", set->stem, part);
    bool packed = access(set->path, F_OK) == 0;
    set->path[length - 3] = '\0';
    if (access(set->path, F_OK) == 0) {
        return true;
    }
    set->path[length - 3] = packed ? '.' : '\0';
    return packed;
}

/* The start of the blank lines at the end. */
static const char *end_of_lines(const reader *side) {
    const char *end = side->end;
    while (end > side->text && (is_blank(end[-1]) || ends_line(end[-1]))) {
        end--;
    }
    return end;
}

static bool read_indicator(reader *in, reader *side) {
    uint64_t graphs = 0;
    uint64_t last = UINT64_MAX;
    const char *end = end_of_lines(side);
    for (const char *line = side->text; line < end; line = next_line(line)) {
        uint64_t graph = 0;
        if (!take_wholes(line, &graph, 1)) {
            return reader_refuse(side, line, "'%.*s' is not the number of a graph",
                                 SHOWN(rest_of_line(line)));
        }
        graphs += graph != last;
        last = graph;
        if (!reader_check_vertices(side, line, in->names.starts.count + 1) ||
            !reader_poll(side, line)) {
            return false;
        }
        if (!names_add_number(&in->names, in->names.starts.count + 1)) {
            return reader_no_memory(in);
        }
    }
    reader_note_joined(in, graphs, "a vertex is named by its number");
    return true;
}

/* NO_NAME if there is no such vertex. */
static uint32_t take_vertex(const reader *in, const char **at) {
    const char *start = skip_blanks(*at);
    field digits = field_of(start, strspn(start, "0123456789"));
    *at = skip_blanks(start + digits.length);
    uint64_t number = 0;
    bool known = field_whole(digits, &number) && number <= in->names.starts.count;
    return known ? (uint32_t)number - 1 : NO_NAME;
}

static bool read_pairs(reader *in, reader *side) {
    for (const char *line = next_content(side->text); *line; line = next_content(next_line(line))) {
        const char *at = line;
        uint32_t source = take_vertex(in, &at);
        at += *at == ',';
        uint32_t target = take_vertex(in, &at);
        if (source == NO_NAME || target == NO_NAME || !ends_line(*at)) {
            return reader_refuse(side, line,
                                 "'%.*s' is not two of the vertices 1 to %zu, which the graph "
                                 "indicator lists",
                                 SHOWN(rest_of_line(line)), in->names.starts.count);
        }
        if (!reader_link(in, source, target, false) || !reader_poll(side, line)) {
            return false;
        }
    }
    return in->edges.count || reader_refuse(side, NULL, "is empty; " FETCH_AGAIN);
}

/* A blank line is a missing label. */
static bool read_labels(reader *in, reader *side, int kind) {
    size_t items = kind == OF_EDGES ? in->edges.count : in->names.starts.count;
    const char *end = end_of_lines(side);
    size_t count = 0;
    for (const char *line = side->text; line < end || (*line && count < items);
         line = next_line(line), count++) {
        if (!reader_label(in, kind, NULL, field_trimmed(rest_of_line(line)), count, count + 1) ||
            !reader_poll(side, line)) {
            return false;
        }
    }
    return count == items || reader_refuse(side, NULL, "has %zu lines, but there are %zu %s", count,
                                           items, kind == OF_EDGES ? "edges" : "vertices");
}

static bool read_part(folder *set, const char *part, bool (*read)(reader *, reader *)) {
    reader side;
    has_part(set, part);
    if (side_open(set->in, set->path, &side)) {
        read(set->in, &side);
    }
    return side_close(set->in, &side);
}

static bool read_vertex_labels(reader *in, reader *side) {
    return read_labels(in, side, OF_VERTICES);
}

static bool read_edge_labels(reader *in, reader *side) {
    return read_labels(in, side, OF_EDGES);
}

static bool read_kind(folder *set, int kind) {
    const char *labels = kind == OF_EDGES ? "edge_labels" : "node_labels";
    const char *attributes = kind == OF_EDGES ? "edge_attributes" : "node_attributes";
    const char *part = NULL;
    if (has_part(set, labels) && attribute_offer_own(set->in, kind)) {
        part = labels;
    }
    if (has_part(set, attributes) && attribute_offer(set->in, kind, field_of_text("attributes"))) {
        part = attributes;
    }
    return !part || read_part(set, part, kind == OF_EDGES ? read_edge_labels : read_vertex_labels);
}

bool read_tu(reader *in) {
    folder set = {.in = in};
    if (!find_stem(&set) || !read_part(&set, "graph_indicator", read_indicator) ||
        !read_part(&set, "A", read_pairs) || !read_kind(&set, OF_VERTICES) ||
        !read_kind(&set, OF_EDGES)) {
        return false;
    }
    if (has_part(&set, "graph_labels") || has_part(&set, "graph_attributes")) {
        reader_note(in, "set aside the labels of whole graphs");
    }
    return true;
}
