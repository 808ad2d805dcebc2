#include "report/parts.h"

#include <inttypes.h>
#include <math.h>

static void write_options(FILE *stream, const bugge_model_info *info) {
    fprintf(stream,
            "<p>A vertex-replacement grammar, extracted by bugge with<br><code>--kmin %" PRIu32
            "</code> <code>--kmax %" PRIu32 "</code> <code>--shortcut ",
            info->kmin, info->kmax);
    fprintf(stream, info->shortcut < 0 ? "none" : "%" PRId32, info->shortcut);
    fputs("</code> <code>--batch ", stream);
    fprintf(stream, info->batch ? "%" PRIu32 : "auto", info->batch);
    fprintf(stream,
            "</code> <code>--objective %s</code> <code>--encoding %s</code> <code>--stop "
            "%s</code>%s</p>\n",
            info->objective, info->encoding, info->stop,
            info->undirected ? " <code>--grammar undirected</code>" : "");
    if (!info->complete) {
        fputs("<p class=\"warning\">A limit or a signal ended this extraction early. The page "
              "shows the steps that were made by then.</p>\n",
              stream);
    }
}

/* With its share of `original`, unless that is 0. */
static void write_figure(FILE *stream, const char *name, int64_t value, uint64_t original) {
    fprintf(stream, "<div><dt>%s<dd>%s", name, text_count(value).text);
    if (original) {
        fputs("<small>", stream);
        text_write(stream, text_share((uint64_t)value, original).text, TEXT_MARKUP);
        fputs(" of input</small>", stream);
    }
    fputs("</div>\n", stream);
}

static void write_paper_finding(FILE *stream, const bugge_model *model) {
    const bugge_model_info *info = &model->info;
    if (info->best_steps) {
        fputs("<p id=\"finding\">By the paper's count, the shortest description takes <b>", stream);
        text_write(stream, text_share(info->best_bits, info->original_bits).text, TEXT_MARKUP);
        fprintf(stream, "</b> of the input graph's bits, after %s %s.</p>\n",
                info->best_steps < info->steps ? "the first" : "its",
                text_counted(info->best_steps, "step").text);
    }
    if (*bugge_model_verdict(model)) {
        fprintf(stream, "<p id=\"verdict\" class=\"warning\">%s</p>\n", bugge_model_verdict(model));
    }
}

static void write_evidence(FILE *stream, const bugge_evidence *evidence) {
    long long degrees = llround(evidence->degrees);
    if (*evidence->verdict) {
        fprintf(stream,
                "<p id=\"evidence\" class=\"warning\"><b>No evidence</b> (%s bits). %s</p>\n",
                text_count(llround(evidence->bits)).text, evidence->verdict);
    } else {
        fprintf(stream,
                "<p id=\"evidence\">There are <b>%s</b>: the grammar describes the graph better "
                "than its degrees do.</p>\n",
                text_evidence(evidence->bits).text);
    }
    fprintf(stream,
            "<p>Evidence is the bits saved under a strict count, which charges only for what the "
            "degrees leave open: %s with the grammar, against %s with the degrees alone. The "
            "paper's count charges each edge a whole vertex number, so under it a random graph "
            "shrinks too.</p>\n",
            text_count(degrees - llround(evidence->bits)).text, text_count(degrees).text);
}

void overview_write(FILE *stream, const bugge_model *model, const bugge_evidence *evidence) {
    const bugge_model_info *info = &model->info;
    bool by_evidence = model_seeks_evidence(model);
    write_options(stream, info);
    if (!by_evidence) {
        write_paper_finding(stream, model);
    }
    write_evidence(stream, evidence);
    fputs("<dl>\n", stream);
    if (collection_given(&model->collection)) {
        write_figure(stream, "Graphs", collection_size(&model->collection), 0);
    }
    write_figure(stream, "Vertices", info->vertices, 0);
    write_figure(stream, "Edges", (int64_t)info->edges, 0);
    write_figure(stream, "Rules", info->rules, 0);
    write_figure(stream, "Steps", (int64_t)info->steps, 0);
    write_figure(stream, "Edits", (int64_t)info->edits, 0);
    if (by_evidence) {
        write_figure(stream, "Evidence, in bits", llround(evidence->bits), 0);
        write_figure(stream, "The paper's count", (int64_t)info->final_bits, info->original_bits);
    } else {
        write_figure(stream, "Input bits", (int64_t)info->original_bits, 0);
        write_figure(stream, "Shortest, in bits", (int64_t)info->best_bits, info->original_bits);
        write_figure(stream, "After the last step", (int64_t)info->final_bits, info->original_bits);
    }
    fputs("</dl>\n", stream);
}
