#include "report/wholes.h"

#include "base/status.h"
#include "render/structures_view.h"
#include "structure/setting.h"

#include <inttypes.h>

/* In bytes. */
enum { SECTION_BUDGET = 500000 };
/* A setting with more edges than this would show nothing but a tangle. */
enum { MOST_SETTING_EDGES = 128 };

struct wholes {
    bugge_structures *list;
    picture *pictures; /* by structure */
    setting settings[LEADING_RULES];
    size_t setting_count;
    picture *setting_pictures; /* of the settings that are drawn, in their order */
};

typedef struct {
    const bugge_options *options;
    wholes *found;
} errand;

static void find_in(team *team, const terrain *land, const lineage *nodes, void *context) {
    const errand *job = context;
    wholes *found = job->found;
    found->list = structures_find(team, land, nodes, job->options);
    if (found->list) {
        settings_find(team, land, nodes,
                      (setting_request){model_best_prefix(nodes->model),
                                        (unsigned)job->options->most_vertices, found->list,
                                        found->settings, found->setting_count});
    }
}

/* In the order of the report's table. */
static bugge_status choose_rules(const bugge_model *model, wholes *found, bugge_error *error) {
    bugge_options ranking = {.sort = model_seeks_evidence(model) ? SORT_EVIDENCE : SORT_BITS,
                             .top = LEADING_RULES};
    rule_selection chosen;
    bugge_status status =
        selection_make(model, 0, model_best_prefix(model), &ranking, &chosen, error);
    for (size_t i = 0; status == BUGGE_OK && i < chosen.count; i++) {
        found->settings[found->setting_count++].rule = chosen.ids[i];
    }
    selection_free(&chosen);
    return status;
}

static bool is_drawn(const setting *around) {
    return around->holders && around->fragment.plain.edge_count <= MOST_SETTING_EDGES;
}

static bugge_status draw(wholes *found, const palette *colours, bugge_error *error) {
    picture_subject subjects[LEADING_RULES];
    picture_order order = {subjects, 0, found->list->info.undirected, colours, NULL};
    for (const setting *s = found->settings; s < found->settings + found->setting_count; s++) {
        if (is_drawn(s)) {
            subjects[order.count++] = (picture_subject){
                &s->fragment.plain, true, s->members, s->cuts, s->cut_in, s->cut_out};
        }
    }
    bugge_status status = pictures_draw(order, &found->setting_pictures, error);
    return status == BUGGE_OK ? pictures_of_structures(found->list, NULL, found->list->info.count,
                                                       colours, NULL, &found->pictures, error)
                              : status;
}

static bool pass_progress_on(const bugge_progress *progress, void *context) {
    const bugge_options *given = context;
    (void)(given->progress && given->progress(progress, given->progress_context));
    return true;
}

bugge_status wholes_find(const bugge_model *model, const bugge_options *options,
                         const palette *colours, wholes **result, bugge_error *error) {
    _Static_assert((int)NO_MEMBER == (int)NOT_IN_RULE, "a setting's members are drawn as they are");
    bugge_options own;
    (void)options_resolve(NULL, &own, NULL);
    own.threads = options->threads;
    bugge_options_on_progress(&own, pass_progress_on, (void *)options);
    wholes *found = *result = array_zeroed(1, sizeof *found);
    bugge_status status = found ? choose_rules(model, found, error) : FAIL_NO_MEMORY(error);
    if (status == BUGGE_OK) {
        status = structures_survey(model, &own, find_in, &(errand){&own, found}, error);
    }
    return status == BUGGE_OK ? draw(found, colours, error) : status;
}

void wholes_free(wholes *found) {
    if (!found) {
        return;
    }
    bugge_structures_free(found->list);
    free(found->pictures);
    free(found->setting_pictures);
    for (size_t i = 0; i < found->setting_count; i++) {
        fragment_free(&found->settings[i].fragment);
    }
    free(found);
}

void wholes_write_key(FILE *stream, const wholes *found) {
    bool any = false;
    for (size_t i = 0; i < found->setting_count; i++) {
        any |= is_drawn(&found->settings[i]);
    }
    if (any) {
        fputs(
            "<p>A rule hides the edges that edits have cut. So beside each leading rule is the "
            "piece of the input graph that most of its uses lie in. <mark>The rule's part</mark> "
            "has the rule's letters, and all the vertices of a group share one. <span "
            "class=\"red\">Two red strokes</span> cross each edge that the rule leaves out.</p>\n",
            stream);
    }
}

void wholes_write_setting(FILE *stream, const wholes *found, uint32_t rule) {
    const picture *drawing = found->setting_pictures;
    for (const setting *s = found->settings; s < found->settings + found->setting_count; s++) {
        if (s->rule == rule && is_drawn(s)) {
            fputs("<td class=\"setting\"><figure>", stream);
            picture_write(stream, drawing, "role=\"img\"");
            fprintf(stream, "<figcaption>In the graph: %u of %u sampled %suses lie in ", s->holders,
                    s->sampled, s->literal ? "literal " : "");
            if (s->structure == NO_STRUCTURE) {
                fputs("this shape", stream);
            } else {
                fprintf(stream, "<a href=\"#structure_%" PRIu32 "\">structure %" PRIu32 "</a>",
                        s->structure, s->structure);
            }
            fputs(".</figcaption></figure>", stream);
        } else if (s->rule == rule && s->sampled) {
            fprintf(stream, "<td class=\"setting\">%s",
                    s->holders ? "Its uses lie in something too dense to draw."
                               : "No larger shape was found around most of its uses.");
        }
        drawing += is_drawn(s);
    }
}

static void write_structure(FILE *stream, const wholes *found, uint32_t id) {
    const bugge_structure *shown = bugge_structures_get(found->list, id);
    rule_caption caption = caption_for_structure(found->list, id);
    fprintf(stream, "<figure id=\"structure_%" PRIu32 "\">", id);
    picture_write(stream, &found->pictures[id], "role=\"img\"");
    fprintf(stream, "<figcaption><b>%s</b><br>%s<br>Grown from ", caption.first, caption.second);
    structure_write_origin(stream, shown);
    fputs("<details><summary>A copy</summary>", stream);
    structure_write_copy(stream, found->list, shown, 0, TEXT_MARKUP);
    fputs("</details></figcaption></figure>\n", stream);
}

void wholes_write_section(FILE *stream, const wholes *found) {
    uint32_t count = found->list->info.count;
    fputs("<h2 id=\"structures\">Structures</h2>\n", stream);
    if (count == 0) {
        fprintf(stream, "<p>%s</p>\n", structures_absence(found->list));
        return;
    }
    fputs("<p>A structure is a whole piece of the input graph that recurs, grown from the rules' "
          "uses. Its copies share no vertex with each other, but may with another structure's. Its "
          "bits are those that they save against a random graph with the same degrees and labels, "
          "so they are not part of the totals above. <code>bugge structures MODEL</code> "
          "<code>--occurrences ID</code> lists every copy.</p>\n<div class=\"structures\">\n",
          stream);
    long limit = ftell(stream) + SECTION_BUDGET;
    for (uint32_t id = 0; id < count && ftell(stream) < limit; id++) {
        write_structure(stream, found, id);
    }
    fputs("</div>\n", stream);
}
