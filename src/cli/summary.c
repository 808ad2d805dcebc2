#include "cli/summary.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const unsigned PROJECTED_THREADS[] = {8, 16, 32, 64};
enum { PROJECTIONS = sizeof PROJECTED_THREADS / sizeof *PROJECTED_THREADS };
#define PROJECTION "time on p threads = serial + sum over jobs of barrier + max(work / p, longest)"

summary_phrase summary_count(uint64_t value, const char *one, const char *many) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, value);
    summary_phrase phrase;
    size_t used = 0;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            phrase.text[used++] = ',';
        }
        phrase.text[used++] = digits[i];
    }
    snprintf(phrase.text + used, sizeof phrase.text - used, "%s", value == 1 ? one : many);
    return phrase;
}

void summary_graph_text(FILE *out, uint32_t vertices, uint64_t edges, uint64_t self_loops) {
    fprintf(out, "Graph     %s, %s, %s\n", COUNTED(vertices, "vertex", "vertices"),
            COUNTED(edges, "edge", "edges"), COUNTED(self_loops, "self-loop", "self-loops"));
}

/* The option's value, or its word between `quote`s where the value is below `lowest`. */
static summary_phrase number_or_word(int64_t value, int64_t lowest, const char *word,
                                     const char *quote) {
    summary_phrase phrase;
    if (value < lowest) {
        snprintf(phrase.text, sizeof phrase.text, "%s%s%s", quote, word, quote);
    } else {
        snprintf(phrase.text, sizeof phrase.text, "%" PRId64, value);
    }
    return phrase;
}

void summary_labels_text(FILE *out, uint32_t vertex_labels, uint32_t edge_labels) {
    if (vertex_labels || edge_labels) {
        fprintf(out, "Labels    %s on vertices, %s on edges\n",
                vertex_labels ? NUMBER(vertex_labels) : "none",
                edge_labels ? NUMBER(edge_labels) : "none");
    }
}

void summary_collection_text(FILE *out, const bugge_collection *all) {
    if (!all->graph_of) {
        return;
    }
    uint32_t unclassed = 0;
    for (uint32_t graph = 0; all->class_of && graph < all->graphs; graph++) {
        unclassed += all->class_of[graph] == BUGGE_NO_CLASS;
    }
    fprintf(out, "Made of   %s", COUNTED(all->graphs, "graph", "graphs"));
    if (all->classes) {
        fprintf(out, " in %s", COUNTED(all->classes, "class", "classes"));
    }
    if (unclassed) {
        fprintf(out, " (%s in none)", NUMBER(unclassed));
    }
    fputc('\n', out);
}

void summary_collection_json(FILE *out, const bugge_collection *all) {
    fprintf(out, ", \"graphs\": %" PRIu32 ", \"classes\": %" PRIu32, all->graphs, all->classes);
}

void summary_kind_json(FILE *out, bool undirected, uint32_t vertex_labels, uint32_t edge_labels) {
    fprintf(out, ", \"undirected\": %s, \"vertex_labels\": %" PRIu32 ", \"edge_labels\": %" PRIu32,
            undirected ? "true" : "false", vertex_labels, edge_labels);
}

static void write_bits(FILE *out, const bugge_model_info *info) {
    double percent = 100 / (double)info->original_bits;
    fprintf(out, "Input     %s\n", COUNTED(info->original_bits, "bit", "bits"));
    fprintf(out, "Shortest  %s (%.1f%% of the input), ", COUNTED(info->best_bits, "bit", "bits"),
            percent * (double)info->best_bits);
    if (info->best_steps == 0) {
        fputs("with no step\n", out);
    } else if (info->best_steps == info->steps) {
        fputs("after the last step\n", out);
    } else {
        fprintf(out, "after the first %s\n", COUNTED(info->best_steps, "step", "steps"));
    }
    if (info->best_steps < info->steps) {
        fprintf(out, "Past it   %s %s, which makes %s (%.1f%%) at the end\n",
                COUNTED(info->steps - info->best_steps, "more step adds", "more steps add"),
                COUNTED(info->final_bits - info->best_bits, "bit", "bits"),
                NUMBER(info->final_bits), percent * (double)info->final_bits);
    }
}

/* A line for each sentence. */
static void write_verdict(FILE *out, const char *text) {
    for (const char *heading = "Note"; *text; heading = "") {
        int length = (int)strcspn(text, ".") + 1;
        fprintf(out, "%-10s%.*s\n", heading, length, text);
        text += length + (text[length] == ' ');
    }
}

bugge_status summary_count_evidence(cli_call *call, const bugge_model *model,
                                    const bugge_graph *graph, const bugge_evidence **evidence) {
    const char *skip = cli_given(call, "no-evidence");
    *evidence = NULL;
    return skip && strcmp(skip, "true") == 0
               ? BUGGE_OK
               : bugge_model_evidence(model, graph, call->options, evidence, &call->error);
}

bool summary_seeks_evidence(const bugge_model *model) {
    return strcmp(bugge_model_describe(model)->objective, "evidence") == 0;
}

static void write_evidence(FILE *out, const bugge_evidence *evidence) {
    if (!evidence) {
        fputs("Evidence  not counted; 'bugge info MODEL' counts it\n", out);
        return;
    }
    long long bits = llround(evidence->bits);
    long long degrees = llround(evidence->degrees);
    fprintf(out, "Evidence  %s", *evidence->verdict ? "none: " : "");
    if (bits == 0) {
        fprintf(out, "as many bits as the degrees alone (strict count %s)\n",
                NUMBER((uint64_t)degrees));
        return;
    }
    fprintf(out, "%s%s %s than the degrees alone (strict count %s against %s)\n",
            bits > 0 && *evidence->verdict ? "only " : "",
            COUNTED((uint64_t)llabs(bits), "bit", "bits"), bits > 0 ? "shorter" : "longer",
            NUMBER((uint64_t)(degrees - bits)), NUMBER((uint64_t)degrees));
}

void summary_model_text(FILE *out, const bugge_model *model, const bugge_evidence *evidence) {
    const bugge_model_info *info = bugge_model_describe(model);
    summary_graph_text(out, info->vertices, info->edges, info->self_loops);
    summary_collection_text(out, bugge_model_collection(model));
    summary_labels_text(out, info->vertex_labels, info->edge_labels);
    fprintf(out,
            "Options   kmin %" PRIu32 ", kmax %" PRIu32
            ", shortcut %s, batch %s, objective %s, encoding %s, stop %s%s\n",
            info->kmin, info->kmax, number_or_word(info->shortcut, 0, "none", "").text,
            number_or_word(info->batch, 1, "auto", "").text, info->objective, info->encoding,
            info->stop, info->undirected ? ", grammar undirected" : "");
    fprintf(out, "Grammar   %s, %s, %s%s\n", COUNTED(info->rules, "rule", "rules"),
            COUNTED(info->steps, "step", "steps"), COUNTED(info->edits, "edit", "edits"),
            info->complete ? "" : " (incomplete: the extraction was stopped)");
    if (summary_seeks_evidence(model)) {
        write_evidence(out, evidence);
        fprintf(out, "Paper     its count gives %s (%.1f%% of the input's %s)\n",
                COUNTED(info->final_bits, "bit", "bits"),
                100 * (double)info->final_bits / (double)info->original_bits,
                NUMBER(info->original_bits));
    } else {
        write_bits(out, info);
        write_evidence(out, evidence);
    }
    write_verdict(out, bugge_model_verdict(model));
    write_verdict(out, evidence ? evidence->verdict : "");
}

void summary_model_json(FILE *out, const bugge_model *model, const bugge_evidence *evidence) {
    const bugge_model_info *info = bugge_model_describe(model);
    fprintf(out,
            "\"vertices\": %" PRIu32 ", \"edges\": %" PRIu64 ", \"self_loops\": %" PRIu64
            ", \"rules\": %" PRIu32 ", \"steps\": %" PRIu64 ", \"edits\": %" PRIu64
            ", \"complete\": %s",
            info->vertices, info->edges, info->self_loops, info->rules, info->steps, info->edits,
            info->complete ? "true" : "false");
    summary_kind_json(out, info->undirected, info->vertex_labels, info->edge_labels);
    summary_collection_json(out, bugge_model_collection(model));
    fprintf(out,
            ", \"bits\": {\"original\": %" PRIu64 ", \"final\": %" PRIu64 ", \"best\": %" PRIu64
            "}, \"best_steps\": %" PRIu64,
            info->original_bits, info->final_bits, info->best_bits, info->best_steps);
    if (evidence) {
        fprintf(out, ", \"evidence\": {\"degrees\": %.3f, \"grammar\": %.3f, \"bits\": %.3f}",
                evidence->degrees, evidence->grammar, evidence->bits);
    } else {
        fputs(", \"evidence\": null", out);
    }
    fprintf(out,
            ", \"options\": {\"kmin\": %" PRIu32 ", \"kmax\": %" PRIu32
            ", \"shortcut\": %s, \"batch\": %s, \"objective\": \"%s\", \"encoding\": \"%s\""
            ", \"stop\": \"%s\", \"grammar\": \"%s\"}",
            info->kmin, info->kmax, number_or_word(info->shortcut, 0, "none", "\"").text,
            number_or_word(info->batch, 1, "auto", "\"").text, info->objective, info->encoding,
            info->stop, info->undirected ? "undirected" : "directed");
}

static double projected_speedup(const bugge_trace *trace, unsigned threads) {
    double seconds = bugge_trace_project(trace, "extract", threads);
    return seconds > 0 ? bugge_trace_project(trace, "extract", 1) / seconds : 1;
}

void summary_stats_text(FILE *out, const bugge_run_info *run, const bugge_trace *trace) {
    fprintf(out, "Work      %s, %s, %s, %s\n\n", COUNTED(run->rounds, "round", "rounds"),
            COUNTED(run->sets, "set", "sets"),
            COUNTED(run->occurrences, "occurrence", "occurrences"),
            COUNTED(run->canonical_forms, "canonical form", "canonical forms"));
    fprintf(out, "%-12s %11s %11s %11s %13s %11s\n", "Seconds in", "wall", "serial", "work",
            "longest task", "span");
    for (uint32_t i = 0; i < run->phase_count; i++) {
        const bugge_phase *phase = run->phases[i];
        fprintf(out, "%-12s %11.6f %11.6f %11.6f %13.6f %11.6f\n", phase->name, phase->seconds,
                phase->serial_seconds, phase->work_seconds, phase->longest_seconds,
                phase->span_seconds);
    }
    fputs("\nProjected speed-up over one thread (a projection, not a measurement):\n", out);
    for (size_t i = 0; i < PROJECTIONS; i++) {
        fprintf(out, "%s %.1f on %u threads", i ? "," : " ",
                projected_speedup(trace, PROJECTED_THREADS[i]), PROJECTED_THREADS[i]);
    }
    fputs("\n  " PROJECTION "\n", out);
}

void summary_stats_json(FILE *out, const bugge_run_info *run, const bugge_trace *trace) {
    fprintf(out,
            "{\"rounds\": %" PRIu64 ", \"sets\": %" PRIu64 ", \"occurrences\": %" PRIu64
            ", \"canonical_forms\": %" PRIu64 ", \"phases\": [",
            run->rounds, run->sets, run->occurrences, run->canonical_forms);
    for (uint32_t i = 0; i < run->phase_count; i++) {
        const bugge_phase *phase = run->phases[i];
        fprintf(out,
                "%s{\"name\": \"%s\", \"seconds\": %.6f, \"serial_seconds\": %.6f, "
                "\"work_seconds\": %.6f, \"longest_seconds\": %.6f, \"span_seconds\": %.6f}",
                i ? ", " : "", phase->name, phase->seconds, phase->serial_seconds,
                phase->work_seconds, phase->longest_seconds, phase->span_seconds);
    }
    fputs("], \"projected_speedup\": {", out);
    for (size_t i = 0; i < PROJECTIONS; i++) {
        fprintf(out, "%s\"%u\": %.3f", i ? ", " : "", PROJECTED_THREADS[i],
                projected_speedup(trace, PROJECTED_THREADS[i]));
    }
    fputs("}, \"projection\": \"not measured: " PROJECTION "\"}", out);
}
