/* Reading a graph: load, decode, detect, parse and finish. */
#include "read/reader.h"

#include "base/machine.h"
#include "base/status.h"
#include "graph/bins.h"
#include "read/finish.h"
#include "read/read_folders.h"
#include "store/model_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    const char *key, *title;
    bool (*read)(reader *in); /* NULL for tables and folders */
    bool (*read_folder)(folder *set);
} FORMATS[] = {
    [INPUT_EDGES] = {"edges", "an edge list", NULL, NULL},
    [INPUT_ADJLIST] = {"adjlist", "an adjacency list", NULL, NULL},
    [INPUT_TRIPLES] = {"triples", "triples", NULL, NULL},
    [INPUT_MTX] = {"mtx", "Matrix Market", read_mtx, NULL},
    [INPUT_GML] = {"gml", "GML", read_gml, NULL},
    [INPUT_GRAPHML] = {"graphml", "GraphML", read_graphml, NULL},
    [INPUT_PAJEK] = {"pajek", "Pajek", read_pajek, NULL},
    [INPUT_GSPAN] = {"gspan", "gSpan", read_gspan, NULL},
    [INPUT_SUBDUE] = {"subdue", "SUBDUE", read_subdue, NULL},
    [INPUT_TU] = {"tu", "a TU Dortmund folder", NULL, read_tu},
    [INPUT_OGB] = {"ogb", "an OGB folder", NULL, read_ogb},
};

/* An option that the format cannot honour must not pass for honoured. */
static bool check_options(reader *in, uint64_t format, bool has_columns) {
    const bugge_options *options = &in->options;
    const char *flag = NULL;
    if (!has_columns) {
        flag = *options->source ? "source" : *options->target ? "target" : flag;
        flag = *options->split ? "split" : *options->nonzero ? "nonzero" : flag;
        flag = *options->missing ? "missing" : *options->graph ? "graph" : flag;
    }
    if (options->bipartite && (FORMATS[format].read || FORMATS[format].read_folder) &&
        format != INPUT_MTX) {
        flag = "bipartite";
    }
    return !flag || reader_refuse(in, NULL, "is %s, to which --%s does not apply",
                                  FORMATS[format].title, flag);
}

static bool parse(reader *in, uint64_t *format) {
    enum { LONG_TEXT = 16 << 20 };
    if (!decode_text(in) || !detect_format(in, format) || !reader_begin_graph(in)) {
        return false;
    }
    in->bipartite = in->options.bipartite;
    in->parsing = in->end - in->text >= LONG_TEXT;
    if (in->parsing) {
        in->progress = (bugge_progress){.task = "parse", .total = (uint64_t)(in->end - in->text)};
    }
    bool (*read)(reader *) = FORMATS[*format].read;
    if (*format == INPUT_TRIPLES && looks_like_ntriples(in->text) && !reader_has_columns(in)) {
        read = read_ntriples;
    }
    if (read ? !check_options(in, *format, false) || !read(in)
             : !read_table(in, format) || !check_options(in, *format, *format != INPUT_ADJLIST)) {
        return false;
    }
    if (in->options.input_format == INPUT_AUTO && !read && !refuse_lone_part(in)) {
        return false;
    }
    if (in->bipartite) {
        reader_note(in, "bipartite: sources are named L1, L2, ... and targets R1, R2, ...");
    }
    return true;
}

static bool reads_folder(const reader *in) {
    uint64_t format = in->options.input_format;
    return FORMATS[format].read_folder || (format == INPUT_AUTO && in->is_folder);
}

static bool parse_folder(reader *in, uint64_t *format) {
    folder set;
    bool fine = folder_open(in, format, &set) && check_options(in, *format, false) &&
                FORMATS[*format].read_folder(&set);
    folder_free(&set);
    return fine;
}

static bool attach_notes(reader *in, uint64_t format, bugge_graph *graph) {
    char first[80 + OPTION_TEXT_SIZE];
    size_t size = strlen(in->notes) + 1;
    size += (size_t)snprintf(first, sizeof first,
                             !in->delimiter              ? "read as %s\n"
                             : is_letter(*in->delimiter) ? "read as %s, %s-separated\n"
                                                         : "read as %s, separated by '%s'\n",
                             FORMATS[format].title, in->delimiter);
    graph->notes = array_alloc(size, 1);
    if (!graph->notes) {
        return reader_no_memory(in);
    }
    (void)snprintf(graph->notes, size, "%s%s", first, in->notes);
    graph->info.notes = graph->notes;
    graph->info.format = FORMATS[format].key;
    return true;
}

static void read_graph(reader *in, bugge_graph **graph) {
    uint64_t format = in->options.input_format;
    bool parsed = reads_folder(in) ? parse_folder(in, &format) : parse(in, &format);
    reader_drop_text(in);
    if (parsed && in->status == BUGGE_OK && finish_graph(in, graph) &&
        !attach_notes(in, format, *graph)) {
        bugge_graph_free(*graph);
        *graph = NULL;
    }
}

/* Refuses an option that is given without the one that it `serves`. */
static void require_option(reader *in, const char *given, const char *other, const char *serves) {
    if (in->status == BUGGE_OK && *given && !*other) {
        in->status = FAIL(in->error, BUGGE_BAD_ARGUMENT, "%s, and there is none", serves);
    }
}

static bool take_options(reader *in, const bugge_options *given, int descriptor) {
    bugge_options *options = &in->options;
    in->status = options_resolve(given, options, in->error);
    if (in->status == BUGGE_OK) {
        in->status = bins_check("vertex", options->vertex_bins, in->error);
    }
    if (in->status == BUGGE_OK) {
        in->status = bins_check("edge", options->edge_bins, in->error);
    }
    if (in->status == BUGGE_OK) {
        in->status = bins_check("graph", options->graph_bins, in->error);
    }
    require_option(in, options->vertex_key, options->vertex_table,
                   "--vertex-key names a column of --vertex-table");
    require_option(in, options->graph_bins, options->graph,
                   "--graph-bins cuts the column that --graph names");
    require_option(in, options->class_key, options->classes,
                   "--class-key names a column of --classes");
    require_option(in, options->class_label, options->classes,
                   "--class-label names a column of --classes");
    options->undirected |= options->model.grammar == GRAMMAR_UNDIRECTED;
    struct stat file;
    in->is_folder = fstat(descriptor, &file) == 0 && S_ISDIR(file.st_mode);
    return in->status == BUGGE_OK;
}

bugge_status read_descriptor(int descriptor, const char *label, const bugge_options *options,
                             read_limits limits, bugge_graph **graph, bugge_model **model,
                             bugge_error *error) {
    reader in = {.label = label, .limits = limits, .error = error, .started = machine_seconds()};
    in.progress.task = "read";
    if (take_options(&in, options, descriptor) && reads_folder(&in)) {
        read_graph(&in, graph);
    } else if (in.status == BUGGE_OK && load_bytes(&in, descriptor)) {
        const unsigned char *bytes = (const unsigned char *)in.bytes.items;
        if (!model_has_magic(bytes, in.bytes.count)) {
            read_graph(&in, graph);
        } else if (model) {
            in.status = model_parse_with(&in.options, bytes, in.bytes.count, label, model, error);
        } else {
            reader_refuse(&in, NULL, "is a model, not a graph; bugge decode gives its graph");
        }
    }
    reader_free(&in);
    return in.status;
}

static bugge_status read_path(const char *path, const bugge_options *options, bugge_graph **graph,
                              bugge_model **model, bugge_error *error) {
    *graph = NULL;
    if (!path) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "no path was given");
    }
    if (strcmp(path, "-") == 0) {
        return read_descriptor(STDIN_FILENO, "standard input", options, READ_LIMITS, graph, model,
                               error);
    }
    int descriptor = -1;
    bugge_status status = open_input(path, &descriptor, error);
    if (status == BUGGE_OK) {
        status = read_descriptor(descriptor, path, options, READ_LIMITS, graph, model, error);
        (void)close(descriptor);
    }
    return status;
}

bugge_status bugge_graph_read(const char *path, const bugge_options *options, bugge_graph **graph,
                              bugge_error *error) {
    return read_path(path, options, graph, NULL, error);
}

bugge_status bugge_read(const char *path, const bugge_options *options, bugge_graph **graph,
                        bugge_model **model, bugge_error *error) {
    *model = NULL;
    return read_path(path, options, graph, model, error);
}

bugge_status bugge_model_read(const char *path, bugge_model **model, bugge_error *error) {
    return bugge_model_read_with(path, NULL, model, error);
}

bugge_status bugge_model_read_with(const char *path, const bugge_options *options,
                                   bugge_model **model, bugge_error *error) {
    *model = NULL;
    if (!path) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "no model was named");
    }
    bool standard = strcmp(path, "-") == 0;
    int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return FAIL_SYSTEM(error, errno, "cannot read %s", path);
    }
    reader in = {.label = standard ? "standard input" : path,
                 .limits = READ_LIMITS,
                 .error = error,
                 .started = machine_seconds(),
                 .progress.task = "read"};
    in.status = options_resolve(options, &in.options, error);
    if (in.status == BUGGE_OK && load_bytes(&in, descriptor)) {
        const unsigned char *bytes = (const unsigned char *)in.bytes.items;
        in.status = model_parse_with(&in.options, bytes, in.bytes.count, in.label, model, error);
    }
    if (!standard) {
        close(descriptor);
    }
    reader_free(&in);
    return in.status;
}
