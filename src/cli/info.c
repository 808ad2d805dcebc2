#include "cli/summary.h"

#include <inttypes.h>

static void print_graph(const cli_call *call, const bugge_graph *graph) {
    const bugge_graph_info *info = bugge_graph_describe(graph);
    if (call->json) {
        fprintf(call->out,
                "{\"format\": \"%s\", \"vertices\": %" PRIu32 ", \"edges\": %" PRIu64
                ", \"self_loops\": %" PRIu64 ", \"repeated\": %" PRIu64,
                info->format, info->vertices, info->edges, info->self_loops, info->repeated);
        summary_kind_json(call->out, info->undirected, info->vertex_labels, info->edge_labels);
        summary_collection_json(call->out, bugge_graph_collection(graph));
        fputs("}\n", call->out);
        return;
    }
    fprintf(call->out, "Format    %s\n", info->format);
    summary_graph_text(call->out, info->vertices, info->edges, info->self_loops);
    summary_collection_text(call->out, bugge_graph_collection(graph));
    summary_labels_text(call->out, info->vertex_labels, info->edge_labels);
    fprintf(call->out, "Repeated  %s\n", COUNTED(info->repeated, "edge", "edges"));
}

static bugge_status print_model(cli_call *call, const bugge_model *model) {
    const bugge_evidence *evidence = NULL;
    bugge_status status = summary_count_evidence(call, model, NULL, &evidence);
    if (status != BUGGE_OK) {
        return status;
    }
    if (call->json) {
        fputs("{\"format\": \"model\", ", call->out);
        summary_model_json(call->out, model, evidence);
        fputs("}\n", call->out);
    } else {
        fputs("Format    model\n", call->out);
        summary_model_text(call->out, model, evidence);
    }
    return BUGGE_OK;
}

static bugge_status run(cli_call *call) {
    bugge_graph *graph = NULL;
    bugge_model *model = NULL;
    bugge_status status = cli_read(call, call->operands[0], &graph, &model);
    if (graph) {
        print_graph(call, graph);
    } else if (model) {
        status = print_model(call, model);
    }
    bugge_graph_free(graph);
    bugge_model_free(model);
    return status;
}

const cli_command cli_info = {
    .name = "info",
    .operands = "GRAPH|MODEL",
    .summary = "show what a file holds, and how it was read",
    .details = "A graph's edges are distinct directed edges other than self-loops, so an\n"
               "undirected edge counts twice. A model of an undirected grammar counts it once.\n"
               "A model is checked in full, and its evidence is counted.",
    .options = CLI_READING "no-evidence threads",
    .traits = CLI_JSON,
    .run = run,
};
