#include "base/status.h"
#include "graph/graph.h"

bugge_status bugge_graph_write(const bugge_graph *graph, FILE *stream, bugge_error *error) {
    bool *reached = array_zeroed(graph->info.vertices, sizeof *reached);
    if (!reached) {
        return FAIL_NO_MEMORY(error);
    }
    for (uint64_t i = 0; i < graph->info.edges; i++) {
        reached[graph->targets[i]] = true;
    }
    uint64_t loop = 0;
    for (uint32_t v = 0; v < graph->info.vertices; v++) {
        const char *name = names_get(&graph->names, v);
        if (loop < graph->info.self_loops && graph->self_loops[loop] == v) {
            loop++;
            (void)fprintf(stream, "%s\t%s\n", name, name);
        } else if (!reached[v] && graph->offsets[v] == graph->offsets[v + 1]) {
            (void)fprintf(stream, "%s\n", name);
        }
        for (uint64_t i = graph->offsets[v]; i < graph->offsets[v + 1]; i++) {
            (void)fprintf(stream, "%s\t%s\n", name, names_get(&graph->names, graph->targets[i]));
        }
    }
    free(reached);
    return stream_status(stream, error);
}
