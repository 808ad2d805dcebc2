#include "generate/reorder.h"

#include "base/random.h"
#include "base/status.h"
#include "generate/numbered.h"

bugge_status graph_reordered(const bugge_graph *like, const bugge_options *options,
                             bugge_graph **graph, bugge_error *error) {
    uint32_t count = like->info.vertices;
    uint32_t *numbers = array_alloc(count, sizeof *numbers);
    uint32_t *labels = array_alloc(count, sizeof *labels);
    bugge_edge *edges = array_alloc(like->info.edges, sizeof *edges);
    bugge_status status = BUGGE_OK;
    if (numbers && labels && edges) {
        for (uint32_t v = 0; v < count; v++) {
            numbers[v] = v;
        }
        random_source source = random_seeded(options->seed);
        random_shuffle(&source, numbers, count);
        for (uint32_t v = 0; v < count; v++) {
            labels[numbers[v]] = like->vertex_labels ? like->vertex_labels[v] : 0;
            for (uint64_t edge = like->offsets[v]; edge < like->offsets[v + 1]; edge++) {
                edges[edge] = (bugge_edge){numbers[v], numbers[like->targets[edge]]};
            }
        }
        numbered_graph parts = {count,         like->info.edges, like->info.undirected, edges,
                                &like->labels, labels,           like->edge_labels};
        status = numbered_build(&parts, options, graph, error);
    } else {
        status = FAIL_NO_MEMORY(error);
    }
    free(numbers);
    free(labels);
    free(edges);
    return status;
}
