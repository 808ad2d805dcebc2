#include "table/patch.h"

#include "rule/memo.h"

#include <string.h>

/* With these, an occurrence's distance fits its field. */
enum { MOST_LISTINGS = 512, MOST_OCCURRENCES = 4096, LISTING_SLOTS = 4 * MOST_LISTINGS };

typedef struct {
    rule_key key;
    uint64_t invariant;
    uint64_t last_set; /* the number of the set that it last took */
    listing *published;
    int32_t price;
    uint16_t count, slot;
    uint32_t first_label, label_count;
} listing_draft;

typedef struct {
    uint32_t members[RULE_MAX_SIZE];
    uint32_t removed;
    uint16_t listing;
    uint8_t into;
    bool keeps, is_sibling; /* of the one before */
} occurrence_draft;

struct patch_draft {
    unsigned listing_count, occurrence_count;
    uint64_t last_set; /* likewise */
    listing_draft listings[MOST_LISTINGS];
    uint16_t listing_slots[LISTING_SLOTS]; /* an index plus 1, by linear probing */
    occurrence_draft occurrences[MOST_OCCURRENCES];
    rule_memo memo;
    uint32_t label_count, labels[MOST_LISTINGS * RULE_MAX_LABELS]; /* packed */
};

void patch_writer_free(patch_writer *writer) {
    for (patch *older = NULL; writer->newest; writer->newest = older) {
        older = writer->newest->older;
        free(writer->newest->words);
        free(writer->newest);
    }
    free(writer->draft);
    writer->draft = NULL;
}

/* The rule's labels wait after those of the listings so far. */
static listing_draft *listing_for(patch_draft *draft, const refinement *rule, uint32_t label_count,
                                  int32_t price) {
    unsigned slot = (rule->invariant + (uint32_t)price) % LISTING_SLOTS;
    for (; draft->listing_slots[slot]; slot = (slot + 1) % LISTING_SLOTS) {
        listing_draft *found = &draft->listings[draft->listing_slots[slot] - 1];
        if (found->price == price && rule_equal(found->key, rule->refined) &&
            rule_same_labels(draft->labels + found->first_label, draft->labels + draft->label_count,
                             label_count)) {
            return found;
        }
    }
    listing_draft *added = &draft->listings[draft->listing_count++];
    *added = (listing_draft){rule->refined,
                             rule->invariant,
                             .price = price,
                             .slot = (uint16_t)slot,
                             .first_label = draft->label_count,
                             .label_count = label_count};
    draft->label_count += label_count;
    draft->listing_slots[slot] = (uint16_t)draft->listing_count;
    return added;
}

bool patch_add(patch_writer *writer, const uint32_t *members, rule_key key,
               const rule_labels *labels, step_outlook outlook) {
    writer->draft = writer->draft ? writer->draft : array_zeroed(1, sizeof *writer->draft);
    patch_draft *draft = writer->draft;
    if (!draft ||
        ((draft->listing_count == MOST_LISTINGS || draft->occurrence_count == MOST_OCCURRENCES) &&
         !patch_close(writer))) {
        return false;
    }
    refinement labelled;
    const refinement *rule = labels ? &labelled : rule_memo_refine(&draft->memo, key);
    if (labels) {
        labelled.refined = rule_labelled_refined(key, labels, labelled.order, &labelled.invariant);
        rule_pack_labels(labelled.refined, labels, labelled.order,
                         draft->labels + draft->label_count);
    }
    listing_draft *owner =
        listing_for(draft, rule, labels ? rule_label_count(key) : 0, outlook.price);
    occurrence_draft *added = &draft->occurrences[draft->occurrence_count];
    uint64_t set = writer->set;
    for (unsigned i = 0; i < key.size; i++) {
        added->members[i] = members[rule->order[i]];
        added->into = rule->order[i] == outlook.into ? (uint8_t)i : added->into;
    }
    /* Masks that a symmetry of the fragment exchanges give the same occurrence twice in a row. */
    if (set != owner->last_set) {
        owner->last_set = set;
        owner->count++;
        added->removed = outlook.removed;
        added->listing = (uint16_t)(owner - draft->listings);
        added->keeps = outlook.keeps;
        added->is_sibling = draft->occurrence_count++ && set == draft->last_set;
        draft->last_set = set;
    }
    return true;
}

static size_t label_words_of(const listing_draft *draft) {
    return draft->label_count + draft->label_count % 2;
}

static size_t words_of(const listing_draft *draft) {
    size_t bytes =
        sizeof(listing) + draft->count * (sizeof(occurrence) + draft->key.size * sizeof(uint32_t));
    return (bytes + sizeof(uint64_t) - 1) / sizeof(uint64_t) * 2;
}

static void post_listings(patch_writer *writer, patch *made) {
    size_t offset = 0;
    for (unsigned i = 0; i < writer->draft->listing_count; i++) {
        listing_draft *from = &writer->draft->listings[i];
        offset += label_words_of(from);
        for (uint32_t j = 0; j < from->label_count; j++) {
            made->words[offset - from->label_count + j] =
                writer->draft->labels[from->first_label + j];
        }
        from->published = (listing *)(made->words + offset);
        *from->published =
            (listing){from->key,           from->invariant,           made, .price = from->price,
                      .live = from->count, .offset = (uint32_t)offset};
        offset += words_of(from);
        MAIL_SEND(&writer->post->listings, writer->thread, rule_shard_for(from->invariant),
                  listing_arrival, from->published, writer->task);
    }
}

static void post_occurrences(patch_writer *writer) {
    patch_post *post = writer->post;
    occurrence *previous = NULL;
    for (unsigned i = 0; i < writer->draft->occurrence_count; i++) {
        const occurrence_draft *from = &writer->draft->occurrences[i];
        listing *owner = writer->draft->listings[from->listing].published;
        occurrence *added = listing_occurrence(owner, owner->count++);
        uint16_t distance = (uint16_t)((uint32_t *)added - (uint32_t *)owner);
        *added = (occurrence){false, from->into, from->keeps, distance, from->removed, 0};
        uint32_t offset = owner->offset + distance;
        if (previous && from->is_sibling) {
            previous->sibling = offset;
            offset = 0;
        }
        previous = added;
        for (unsigned position = 0; position < owner->key.size; position++) {
            uint32_t member = added->members[position] = from->members[position];
            MAIL_SEND(&post->members, writer->thread, network_shard(post->net, member),
                      member_arrival, owner, member, offset);
        }
    }
}

static bool publish(patch_writer *writer) {
    const patch_draft *draft = writer->draft;
    size_t words = 0;
    for (unsigned i = 0; i < draft->listing_count; i++) {
        words += label_words_of(&draft->listings[i]) + words_of(&draft->listings[i]);
    }
    patch *made = malloc(sizeof *made);
    if (!made) {
        return false;
    }
    *made = (patch){array_alloc(words, sizeof(uint32_t)), draft->listing_count, writer->newest};
    writer->newest = made;
    if (!made->words) {
        return false;
    }
    post_listings(writer, made);
    post_occurrences(writer);
    writer->occurrences += draft->occurrence_count;
    return true;
}

bool patch_close(patch_writer *writer) {
    patch_draft *draft = writer->draft;
    if (!draft || !draft->listing_count) {
        return true;
    }
    bool published = publish(writer);
    for (unsigned i = 0; i < draft->listing_count; i++) {
        draft->listing_slots[draft->listings[i].slot] = 0;
    }
    draft->listing_count = draft->occurrence_count = draft->label_count = 0;
    return published;
}
