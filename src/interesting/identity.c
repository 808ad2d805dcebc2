#include "interesting/identity.h"

#include "base/random.h"

#include <string.h>

/* A rule's texts come in lists: that of its vertices, and then one for each edge. */
static bugge_label_set list_of(const bugge_rule *rule, uint32_t index) {
    if (index == 0) {
        return (bugge_label_set){rule->labels ? rule->size : 0, rule->labels};
    }
    return *rule->edge_labels[index - 1];
}

static uint32_t list_count(const bugge_rule *rule) {
    return 1 + (rule->edge_labels ? rule->edge_count : 0);
}

uint64_t identity_hash(rule_identity rule) {
    uint64_t hash = rule_hash(rule.key);
    for (uint32_t i = 0; i < list_count(rule.rule); i++) {
        bugge_label_set list = list_of(rule.rule, i);
        for (uint32_t j = 0; j < list.count; j++) {
            for (const char *c = list.labels[j]; *c; c++) {
                hash = 257 * hash + (unsigned char)*c;
            }
            hash = mix64(hash + 1);
        }
    }
    return hash;
}

static int compare_lists(bugge_label_set a, bugge_label_set b) {
    int order = (a.count > b.count) - (a.count < b.count);
    for (uint32_t i = 0; order == 0 && i < a.count; i++) {
        order = strcmp(a.labels[i], b.labels[i]);
    }
    return order;
}

int identity_compare(rule_identity a, rule_identity b) {
    int order = rule_compare(a.key, b.key);
    for (uint32_t i = 0; order == 0 && i < list_count(a.rule); i++) {
        order = compare_lists(list_of(a.rule, i), list_of(b.rule, i));
    }
    return order;
}

/* The block holds its parts in order of alignment: the rule, the lists, pointers to those of the
 * edges, pointers to the texts, the edges, and the texts. */
bugge_rule *identity_copy_rule(const bugge_rule *rule) {
    uint32_t list_total = list_count(rule);
    size_t text_total = 0;
    size_t bytes = 0;
    for (uint32_t i = 0; i < list_total; i++) {
        bugge_label_set list = list_of(rule, i);
        for (uint32_t j = 0; j < list.count; j++, text_total++) {
            bytes += strlen(list.labels[j]) + 1;
        }
    }
    bugge_rule *copy = malloc(sizeof *copy + list_total * sizeof(bugge_label_set) +
                              (list_total + text_total) * sizeof(void *) +
                              rule->edge_count * sizeof(bugge_edge) + bytes);
    if (!copy) {
        return NULL;
    }
    bugge_label_set *lists = (bugge_label_set *)(copy + 1);
    const bugge_label_set **sets = (const bugge_label_set **)(lists + list_total);
    const char **texts = (const char **)(sets + list_total);
    bugge_edge *edges = (bugge_edge *)(texts + text_total);
    char *free_text = (char *)(edges + rule->edge_count);
    memcpy(edges, rule->edges, rule->edge_count * sizeof *edges);
    *copy = (bugge_rule){.size = rule->size,
                         .edge_count = rule->edge_count,
                         .edges = edges,
                         .in_mask = rule->in_mask,
                         .out_mask = rule->out_mask,
                         .labels = rule->labels ? texts : NULL,
                         .edge_labels = rule->edge_labels ? sets + 1 : NULL,
                         .head = rule->head};
    for (uint32_t i = 0; i < list_total; i++) {
        bugge_label_set list = list_of(rule, i);
        lists[i] = (bugge_label_set){list.count, texts};
        sets[i] = &lists[i];
        for (uint32_t j = 0; j < list.count; j++) {
            *texts++ = free_text;
            free_text = stpcpy(free_text, list.labels[j]) + 1;
        }
    }
    return copy;
}
