/* Interesting rules: gathers the grammars to compare with, from null graphs or from files. */
#include "base/machine.h"
#include "base/status.h"
#include "interesting/sample.h"
#include "interesting/write.h"

#include <inttypes.h>
#include <string.h>

static bugge_status resolve(const bugge_options *given, bugge_options *options,
                            bugge_error *error) {
    bugge_status status = options_resolve(given, options, error);
    if (status == BUGGE_OK && options->format != FORMAT_TEXT && options->format != FORMAT_JSON) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "interesting rules are written as text or json");
    }
    return status;
}

/* Writes what was gathered, even after a stop, and frees the ensembles. */
static bugge_status conclude(bugge_status gathered, ensemble *groups, size_t group_count,
                             uint64_t wanted, const bugge_options *options, FILE *stream,
                             bugge_error *error) {
    bugge_status written = BUGGE_OK;
    if (gathered == BUGGE_OK || gathered == BUGGE_STOPPED) {
        written = write_rankings(groups, group_count, wanted, options, stream, error);
    }
    for (size_t i = 0; i < group_count; i++) {
        ensemble_free(&groups[i]);
    }
    return written == BUGGE_OK ? gathered : written;
}

bugge_status bugge_graph_interesting(const bugge_graph *graph, const bugge_options *options,
                                     FILE *stream, bugge_error *error) {
    double started = machine_seconds();
    bugge_options resolved;
    bugge_status status = resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    bugge_model *subject = NULL;
    status = bugge_extract(graph, &resolved, &subject, error);
    ensemble groups[MAX_ENSEMBLES];
    size_t count = 0;
    if (resolved.nulls & NULL_ER) {
        groups[count++] =
            (ensemble){.name = "er", .noun = "uniform (er) null graph", .subject = subject};
    }
    if (resolved.nulls & NULL_CL) {
        groups[count++] = (ensemble){
            .name = "cl", .noun = "configuration-model (cl) null graph", .subject = subject};
    }
    if (status == BUGGE_OK) {
        status = sample_nulls(graph, &resolved, started, groups, count, error);
    }
    status = conclude(status, groups, count, resolved.samples, &resolved, stream, error);
    bugge_model_free(subject);
    return status;
}

enum { SETTING_COUNT = 7, SETTING_LENGTH = 48 };

/* Each option that shapes a model, as the command line gives it. */
static void spell_settings(const bugge_model_info *info, char flags[][SETTING_LENGTH]) {
    (void)snprintf(flags[0], SETTING_LENGTH, "--kmin %" PRIu32, info->kmin);
    (void)snprintf(flags[1], SETTING_LENGTH, "--kmax %" PRIu32, info->kmax);
    (void)snprintf(flags[2], SETTING_LENGTH,
                   info->shortcut < 0 ? "--shortcut none" : "--shortcut %" PRId32, info->shortcut);
    (void)snprintf(flags[3], SETTING_LENGTH, info->batch ? "--batch %" PRIu32 : "--batch auto",
                   info->batch);
    (void)snprintf(flags[4], SETTING_LENGTH, "--objective %s", info->objective);
    (void)snprintf(flags[5], SETTING_LENGTH, "--encoding %s", info->encoding);
    (void)snprintf(flags[6], SETTING_LENGTH, "--stop %s", info->stop);
}

/* Frequencies from other options, or from part of an extraction, would differ for that reason. */
static bugge_status check_comparable(const bugge_model *subject, const bugge_model *other,
                                     const char *name, bugge_error *error) {
    if (!other->info.complete) {
        return FAIL(error, BUGGE_BAD_DATA,
                    "%s comes from an extraction that was stopped early; extract it again", name);
    }
    char ours[SETTING_COUNT][SETTING_LENGTH];
    char theirs[SETTING_COUNT][SETTING_LENGTH];
    spell_settings(&subject->info, ours);
    spell_settings(&other->info, theirs);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (strcmp(ours[i], theirs[i]) != 0) {
            return FAIL(error, BUGGE_BAD_DATA,
                        "%s was made with %s, but the model to rank with %s; extract both with "
                        "the same options",
                        name, theirs[i], ours[i]);
        }
    }
    return BUGGE_OK;
}

static bugge_status add_file(ensemble *group, const char *path, bugge_error *error) {
    bugge_model *other = NULL;
    bugge_status status = bugge_model_read(path, &other, error);
    if (status == BUGGE_OK) {
        status = check_comparable(group->subject, other, path, error);
    }
    if (status == BUGGE_OK && !ensemble_add(group, other)) {
        status = FAIL_NO_MEMORY(error);
    }
    bugge_model_free(other);
    return status;
}

bugge_status bugge_model_interesting(const bugge_model *model, const char *const *paths,
                                     size_t path_count, const bugge_options *options, FILE *stream,
                                     bugge_error *error) {
    double started = machine_seconds();
    bugge_options resolved;
    bugge_status status = resolve(options, &resolved, error);
    if (status != BUGGE_OK) {
        return status;
    }
    if (path_count == 0) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "there is no model to compare with");
    }
    ensemble group = {.name = "against", .noun = "other model", .subject = model};
    status = check_comparable(model, model, "the model to rank", error);
    for (size_t i = 0; i < path_count && status == BUGGE_OK; i++) {
        const char *reason = sample_report(&resolved, started, i, path_count);
        status =
            reason ? FAIL(error, BUGGE_STOPPED, "%s", reason) : add_file(&group, paths[i], error);
    }
    return conclude(status, &group, 1, path_count, &resolved, stream, error);
}
