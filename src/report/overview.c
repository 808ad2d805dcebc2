#include "report/parts.h"

#include <inttypes.h>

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
static void write_figure(FILE *stream, const char *name, uint64_t value, uint64_t original) {
    fprintf(stream, "<div><dt>%s<dd>%s", name, text_count((int64_t)value).text);
    if (original) {
        fputs("<small>", stream);
        text_write(stream, text_share(value, original).text, TEXT_MARKUP);
        fputs(" of input</small>", stream);
    }
    fputs("</div>\n", stream);
}

static void write_finding(FILE *stream, const bugge_model *model) {
    const bugge_model_info *info = &model->info;
    if (info->best_steps) {
        fputs("<p id=\"finding\">The shortest description takes <b>", stream);
        text_write(stream, text_share(info->best_bits, info->original_bits).text, TEXT_MARKUP);
        fprintf(stream, "</b> of the input graph's bits, after %s %s.</p>\n",
                info->best_steps < info->steps ? "the first" : "its",
                text_counted(info->best_steps, "step").text);
    }
    if (*bugge_model_verdict(model)) {
        fprintf(stream, "<p id=\"verdict\" class=\"warning\">%s</p>\n", bugge_model_verdict(model));
    }
}

void overview_write(FILE *stream, const bugge_model *model) {
    const bugge_model_info *info = &model->info;
    write_options(stream, info);
    write_finding(stream, model);
    fputs("<dl>\n", stream);
    write_figure(stream, "Vertices", info->vertices, 0);
    write_figure(stream, "Edges", info->edges, 0);
    write_figure(stream, "Rules", info->rules, 0);
    write_figure(stream, "Steps", info->steps, 0);
    write_figure(stream, "Edits", info->edits, 0);
    write_figure(stream, "Input bits", info->original_bits, 0);
    write_figure(stream, "Shortest, in bits", info->best_bits, info->original_bits);
    write_figure(stream, "After the last step", info->final_bits, info->original_bits);
    fputs("</dl>\n", stream);
}
