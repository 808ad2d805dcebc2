/* Reads a whitespace-separated edge list, gzipped or not. */
#include "base/options.h"
#include "base/status.h"
#include "graph/graph.h"
#include "graph/name_index.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

bugge_status bugge_graph_read(const char *path, const bugge_options *options, bugge_graph **graph,
                              bugge_error *error) {
    *graph = NULL;
    gzFile file = strcmp(path, "-") ? gzopen(path, "rb") : gzdopen(dup(0), "rb");
    if (!file) {
        return FAIL(error, BUGGE_IO_ERROR, "cannot read %s: %s", path, strerror(errno));
    }
    name_list names = {0};
    name_index index = {0};
    edge_array edges = {0};
    bool room = true;
    char line[4096];
    while (room && gzgets(file, line, sizeof line)) {
        uint32_t ends[2] = {NO_NAME, NO_NAME};
        char *rest = NULL;
        for (int i = 0; room && i < 2 && *line != '#' && *line != '%'; i++) {
            char *name = strtok_r(i ? NULL : line, " \t\r\n", &rest);
            ends[i] = name ? name_index_intern(&index, &names, name, strlen(name)) : NO_NAME;
            room = !name || ends[i] != NO_NAME;
        }
        if (room && ends[1] != NO_NAME) {
            int first = options && options->reverse;
            room = ARRAY_PUSH(edges, (bugge_edge){ends[first], ends[!first]}) &&
                   (!options || !options->undirected ||
                    ARRAY_PUSH(edges, (bugge_edge){ends[!first], ends[first]}));
        }
    }
    gzclose(file);
    name_index_free(&index);
    bugge_status status =
        room ? graph_build(&names, edges.items, edges.count, graph, error) : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK) {
        (*graph)->info.format = "edges";
    }
    names_free(&names);
    free(edges.items);
    return status;
}

bugge_status bugge_read(const char *path, const bugge_options *options, bugge_graph **graph,
                        bugge_model **model, bugge_error *error) {
    *model = NULL;
    return bugge_graph_read(path, options, graph, error);
}
