#include "render/rule_text.h"

#include <string.h>

static void append(rule_words *words, const char *text) {
    size_t used = strlen(words->text);
    (void)snprintf(words->text + used, sizeof words->text - used, "%s", text);
}

/* "a" for one position and "{a,b}" for several. */
static void append_set(rule_words *words, unsigned set) {
    bool several = set & (set - 1);
    append(words, several ? "{" : "");
    for (; set; set &= set - 1) {
        char letter = position_letter((unsigned)__builtin_ctz(set));
        append(words, (char[]){letter, set & (set - 1) ? ',' : '\0', '\0'});
    }
    append(words, several ? "}" : "");
}

/* Writes and removes edges from `from`, and goes on from their end while there is only one. */
static void append_chain(rule_words *words, rule_key *left, unsigned from) {
    append_set(words, 1U << from);
    for (unsigned targets = left->edges >> 8 * from & 0xFF; targets;) {
        unsigned mutual = 0;
        for (unsigned to = 0; to < left->size; to++) {
            mutual |= (unsigned)rule_has_edge(*left, to, from) << to & targets;
        }
        targets = mutual ? mutual : targets;
        for (unsigned to = 0; to < left->size; to++) {
            if (targets >> to & 1) {
                left->edges &= ~(rule_edge_bit(from, to) | rule_edge_bit(to, from));
            }
        }
        append(words, mutual ? "<->" : "->");
        append_set(words, targets);
        if (targets & (targets - 1)) {
            return;
        }
        from = (unsigned)__builtin_ctz(targets);
        targets = left->edges >> 8 * from & 0xFF;
    }
}

static void append_fragment(rule_words *words, rule_key rule) {
    if (rule.size > 3 && __builtin_popcountll(rule.edges) == rule.size * (rule.size - 1)) {
        append_set(words, (1U << rule.size) - 1);
        append(words, " all linked both ways");
        return;
    }
    while (rule.edges) {
        append_chain(words, &rule, (unsigned)__builtin_ctzll(rule.edges) / 8);
        append(words, rule.edges ? ", " : "");
    }
}

rule_words rule_in_words(rule_key rule) {
    rule_words words = {""};
    append_fragment(&words, rule);
    if (rule.in == rule.out) {
        append(&words, rule.in ? "; outside edges attach to " : "; no outside edges");
        append_set(&words, rule.in);
        return words;
    }
    append(&words, rule.in ? "; outside edges enter " : "; no outside edges enter");
    append_set(&words, rule.in);
    append(&words, !rule.out ? ", none leave" : rule.in ? " and leave " : ", they leave ");
    append_set(&words, rule.out);
    return words;
}
