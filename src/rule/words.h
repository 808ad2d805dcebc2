/* A rule as one line for a person, such as "a->{b,c}, b<->d; outside edges attach to a". Position i
 * is the letter 'a' + i. Every function here is pure. */
#ifndef BUGGE_RULE_WORDS_H
#define BUGGE_RULE_WORDS_H

#include "bugge.h"
#include "rule/rule.h"

enum { RULE_TEXT_SIZE = 256 };

typedef struct {
    char text[RULE_TEXT_SIZE];
} rule_words;

/* ASCII, without a line's end. */
rule_words rule_in_words(rule_key rule);

/* Its two halves. The edges may be any part of a rule's, and undirected ones read "a-b". */
rule_words rule_edges_in_words(rule_key rule, bool undirected);
rule_words rule_masks_in_words(rule_key rule);

/* The reverse of rule_in_words, with any spacing. The rule is valid, and keeps the positions that
 * the text gave. */
bugge_status rule_from_words(const char *text, rule_key *rule, bugge_error *error);

static inline char position_letter(unsigned position) {
    return (char)('a' + position);
}

#endif
