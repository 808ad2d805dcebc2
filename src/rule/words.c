#include "rule/words.h"

#include "base/status.h"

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

/* `from`, and if its only edge is one-way, the others whose only edge goes to the same target.
 * Removes the edges of those others. */
static unsigned take_fellows(rule_key *left, unsigned from) {
    unsigned targets = rule_successors(left->edges, from);
    unsigned returned = rule_successors(left->edges, (unsigned)__builtin_ctz(targets));
    unsigned fellows = 1U << from;
    for (unsigned v = from + 1; !has_several(targets) && !(returned & 1U << from) && v < left->size;
         v++) {
        if (rule_successors(left->edges, v) == targets && !(returned >> v & 1)) {
            left->edges &= ~((uint64_t)targets << 8 * v);
            fellows |= 1U << v;
        }
    }
    return fellows;
}

/* Writes and removes edges from `from`, and goes on from their end while there is only one. */
static void append_chain(rule_words *words, rule_key *left, unsigned from, bool undirected) {
    append_set(words, take_fellows(left, from));
    for (unsigned targets = left->edges >> 8 * from & 0xFF; targets;) {
        unsigned mutual = 0;
        for (unsigned to = 0; to < left->size; to++) {
            mutual |= (unsigned)rule_has_edge(*left, to, from) << to & targets;
        }
        targets = mutual ? mutual : targets;
        /* At a fork that leads on, one branch is followed, so that a ring reads as one chain. */
        unsigned first = (unsigned)__builtin_ctz(targets);
        if (undirected && __builtin_popcount(targets) == 2 &&
            has_several(rule_successors(left->edges, first))) {
            targets = 1U << first;
        }
        for (unsigned to = 0; to < left->size; to++) {
            if (targets >> to & 1) {
                left->edges &= ~(rule_edge_bit(from, to) | rule_edge_bit(to, from));
            }
        }
        append(words, undirected ? "-" : mutual ? "<->" : "->");
        append_set(words, targets);
        if (targets & (targets - 1)) {
            return;
        }
        from = (unsigned)__builtin_ctz(targets);
        targets = left->edges >> 8 * from & 0xFF;
    }
}

rule_words rule_edges_in_words(rule_key rule, bool undirected) {
    rule_words words = {""};
    if (rule.size > 3 && __builtin_popcountll(rule.edges) == rule.size * (rule.size - 1)) {
        append_set(&words, (1U << rule.size) - 1);
        append(&words, undirected ? " all linked" : " all linked both ways");
        return words;
    }
    while (rule.edges) {
        append_chain(&words, &rule, (unsigned)__builtin_ctzll(rule.edges) / 8, undirected);
        append(&words, rule.edges ? ", " : "");
    }
    return words;
}

rule_words rule_masks_in_words(rule_key rule) {
    rule_words words = {""};
    if (rule.in == rule.out) {
        append(&words, rule.in ? "outside edges attach to " : "no outside edges");
        append_set(&words, rule.in);
        return words;
    }
    append(&words, rule.in ? "outside edges enter " : "no outside edges enter");
    append_set(&words, rule.in);
    append(&words, !rule.out ? ", none leave" : rule.in ? " and leave " : ", they leave ");
    append_set(&words, rule.out);
    return words;
}

rule_words rule_in_words(rule_key rule) {
    rule_words words = rule_edges_in_words(rule, false);
    append(&words, "; ");
    append(&words, rule_masks_in_words(rule).text);
    return words;
}

typedef struct {
    const char *rest;
    const char *wanted; /* what should have come at `rest`; once it is set, nothing more is read */
    unsigned named;     /* the positions met so far */
} phrase;

static bool take(phrase *in, const char *words) {
    in->rest += strspn(in->rest, " ");
    const char *at = in->rest;
    for (; *words; words++) {
        if (*words == ' ') {
            at += strspn(at, " ");
        } else if (in->wanted || *at++ != *words) {
            return false;
        }
    }
    in->rest = at;
    return true;
}

static void require(phrase *in, bool met, const char *wanted) {
    in->wanted = met || in->wanted ? in->wanted : wanted;
}

static unsigned take_letter(phrase *in) {
    for (unsigned position = 0; position < RULE_MAX_SIZE; position++) {
        if (take(in, (char[]){position_letter(position), '\0'})) {
            in->named |= 1U << position;
            return 1U << position;
        }
    }
    require(in, false, "a letter from a to h");
    return 0;
}

static unsigned take_set(phrase *in) {
    if (!take(in, "{")) {
        return take_letter(in);
    }
    unsigned set = take_letter(in);
    while (take(in, ",")) {
        set |= take_letter(in);
    }
    require(in, take(in, "}"), "',' or '}'");
    return set;
}

static uint64_t all_edges(unsigned sources, unsigned targets) {
    uint64_t edges = 0;
    for (; sources; sources &= sources - 1) {
        edges |= (uint64_t)targets << 8 * __builtin_ctz(sources);
    }
    return edges;
}

static uint64_t take_chain(phrase *in) {
    const uint64_t self_loops = 0x8040201008040201U;
    unsigned from = take_set(in);
    if (take(in, "all linked both ways")) {
        return all_edges(from, from) & ~self_loops;
    }
    uint64_t edges = 0;
    for (bool mutual = take(in, "<->"); mutual || take(in, "->"); mutual = take(in, "<->")) {
        unsigned to = take_set(in);
        edges |= all_edges(from, to) | (mutual ? all_edges(to, from) : 0);
        from = to;
    }
    require(in, edges, "'->' or '<->'");
    return edges;
}

static void take_masks(phrase *in, rule_key *rule) {
    if (take(in, "outside edges attach to")) {
        rule->in = rule->out = take_set(in);
    } else if (take(in, "outside edges enter")) {
        rule->in = take_set(in);
        if (!take(in, ", none leave")) {
            require(in, take(in, "and leave"), "'and leave'");
            rule->out = take_set(in);
        }
    } else if (take(in, "no outside edges enter, they leave")) {
        rule->out = take_set(in);
    } else {
        require(in, take(in, "no outside edges"),
                "'outside edges attach to' or 'outside edges enter'");
    }
}

bugge_status rule_from_words(const char *text, rule_key *rule, bugge_error *error) {
    phrase in = {.rest = text};
    *rule = (rule_key){.edges = take_chain(&in)};
    while (take(&in, ",")) {
        rule->edges |= take_chain(&in);
    }
    require(&in, take(&in, ";"), "'; outside edges'");
    take_masks(&in, rule);
    require(&in, !in.rest[strspn(in.rest, " ")], "nothing more");
    if (in.wanted) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "the rule needs %s after '%.*s'; a whole one is 'a->b->c; outside edges enter "
                    "a and leave c'",
                    in.wanted, (int)(in.rest - text), text);
    }
    while (in.named >> rule->size) {
        rule->size++;
    }
    if (!rule_is_valid(*rule)) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "the edges of '%s' must join all its letters from a on, and none to itself",
                    text);
    }
    return BUGGE_OK;
}
