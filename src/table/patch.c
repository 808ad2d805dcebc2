#include "table/patch.h"

#include "rule/memo.h"

#include <string.h>

enum { LISTING_SLOTS = 4 * PATCH_LISTINGS, VERTEX_SLOTS = 4 * PATCH_VERTICES };

typedef struct {
    rule_key key;
    uint64_t invariant;
    uint64_t cover, last_cover;
    int32_t price;
    uint16_t count, slot;
} listing_draft;

/* The slot arrays hold an index plus 1, by linear probing. */
struct patch_draft {
    unsigned vertex_count, listing_count, occurrence_count;
    uint32_t vertices[PATCH_VERTICES];
    uint8_t vertex_slots[VERTEX_SLOTS];
    listing_draft listings[PATCH_LISTINGS];
    uint16_t listing_slots[LISTING_SLOTS];
    occurrence occurrences[PATCH_OCCURRENCES];
    uint8_t listing_of[PATCH_OCCURRENCES];
    rule_memo memo;
};

bool patch_writer_init(patch_writer *writer, patch_chain *chains, unsigned shards) {
    *writer = (patch_writer){.chains = chains};
    writer->draft = array_zeroed(1, sizeof *writer->draft);
    writer->mail = aligned_alloc(_Alignof(mailbox), shards * sizeof *writer->mail);
    if (writer->mail) {
        writer->shards = shards;
        memset(writer->mail, 0, shards * sizeof *writer->mail);
    }
    return writer->draft && writer->mail;
}

void patch_writer_free(patch_writer *writer) {
    for (unsigned shard = 0; shard < writer->shards; shard++) {
        free(writer->mail[shard].arrivals.items);
        free(writer->mail[shard].departures.items);
    }
    patch_sweep(writer);
    free(writer->mail);
    free(writer->draft);
    free(writer->hit.items);
    free(writer->garbage.items);
}

static uint8_t place_of(patch_writer *writer, uint32_t vertex) {
    patch_draft *draft = writer->draft;
    unsigned slot = vertex * 0x9E3779B1U / (UINT32_MAX / VERTEX_SLOTS + 1);
    for (; draft->vertex_slots[slot]; slot = (slot + 1) % VERTEX_SLOTS) {
        if (draft->vertices[draft->vertex_slots[slot] - 1] == vertex) {
            return draft->vertex_slots[slot] - 1;
        }
    }
    __builtin_prefetch(&writer->chains[vertex], 1);
    draft->vertices[draft->vertex_count++] = vertex;
    draft->vertex_slots[slot] = (uint8_t)draft->vertex_count;
    return (uint8_t)(draft->vertex_count - 1);
}

static listing_draft *listing_for(patch_draft *draft, const refinement *rule, int32_t price) {
    unsigned slot = (rule->invariant + (uint32_t)price) % LISTING_SLOTS;
    for (; draft->listing_slots[slot]; slot = (slot + 1) % LISTING_SLOTS) {
        listing_draft *found = &draft->listings[draft->listing_slots[slot] - 1];
        if (found->price == price && rule_equal(found->key, rule->refined)) {
            return found;
        }
    }
    listing_draft *added = &draft->listings[draft->listing_count++];
    *added =
        (listing_draft){rule->refined, rule->invariant, .price = price, .slot = (uint16_t)slot};
    draft->listing_slots[slot] = (uint16_t)draft->listing_count;
    return added;
}

bool patch_add(patch_writer *writer, const uint32_t *members, rule_key key, int32_t price) {
    patch_draft *draft = writer->draft;
    bool full = draft->vertex_count + key.size > PATCH_VERTICES ||
                draft->listing_count == PATCH_LISTINGS ||
                draft->occurrence_count == PATCH_OCCURRENCES;
    if (full && !patch_close(writer)) {
        return false;
    }
    const refinement *rule = rule_memo_refine(&draft->memo, key);
    occurrence found;
    memset(found.places, place_of(writer, members[rule->order[0]]), sizeof found.places);
    for (unsigned i = 1; i < key.size; i++) {
        found.places[i] = place_of(writer, members[rule->order[i]]);
    }
    listing_draft *owner = listing_for(draft, rule, price);
    uint64_t cover = occurrence_cover(found);
    /* Masks that a symmetry of the fragment exchanges give the same occurrence twice in a row. */
    if (cover != owner->last_cover) {
        owner->last_cover = cover;
        owner->cover |= cover;
        owner->count++;
        draft->listing_of[draft->occurrence_count] = (uint8_t)(owner - draft->listings);
        draft->occurrences[draft->occurrence_count++] = found;
    }
    return true;
}

static bool post_listings(patch_writer *writer, patch *made) {
    const patch_draft *draft = writer->draft;
    occurrence *next = (occurrence *)(made->listings + draft->listing_count);
    for (unsigned i = 0; i < draft->listing_count; i++) {
        const listing_draft *from = &draft->listings[i];
        uint16_t shard = (uint16_t)((from->invariant >> 32) * writer->shards >> 32);
        made->listings[i] = (listing){made, next, from->cover, .shard = shard};
        next += from->count;
        arrival message = {from->key, from->invariant, &made->listings[i], from->price,
                           writer->task};
        if (!ARRAY_PUSH(writer->mail[shard].arrivals, message)) {
            return false;
        }
    }
    for (unsigned i = 0; i < draft->occurrence_count; i++) {
        listing *owner = &made->listings[draft->listing_of[i]];
        owner->occurrences[owner->count++] = draft->occurrences[i];
    }
    return true;
}

static bool publish(patch_writer *writer) {
    const patch_draft *draft = writer->draft;
    patch *made = malloc(sizeof *made + draft->vertex_count * sizeof *made->links);
    listing *listings = malloc(draft->listing_count * sizeof *listings +
                               draft->occurrence_count * sizeof(occurrence));
    if (!made || !listings) {
        free(made);
        free(listings);
        return false;
    }
    atomic_init(&made->changed, 0);
    made->linked = UINT64_MAX >> (PATCH_VERTICES - draft->vertex_count);
    made->listings = listings;
    made->listing_count = draft->listing_count;
    uint32_t place = 0;
    do {
        uint32_t vertex = draft->vertices[place];
        patch_link *link = &made->links[place];
        *link = (patch_link){
            atomic_exchange_explicit(&writer->chains[vertex], link, memory_order_relaxed), vertex,
            place};
    } while (++place < draft->vertex_count);
    writer->messages += draft->listing_count;
    writer->occurrences += draft->occurrence_count;
    return post_listings(writer, made);
}

bool patch_close(patch_writer *writer) {
    patch_draft *draft = writer->draft;
    if (!draft->occurrence_count) {
        return true;
    }
    bool published = publish(writer);
    for (unsigned i = 0; i < draft->listing_count; i++) {
        draft->listing_slots[draft->listings[i].slot] = 0;
    }
    memset(draft->vertex_slots, 0, sizeof draft->vertex_slots);
    draft->vertex_count = draft->listing_count = draft->occurrence_count = 0;
    return published;
}

static patch *patch_of(patch_link *link) {
    return (patch *)((char *)(link - link->place) - offsetof(patch, links));
}

bool patch_mark(patch_writer *writer, const uint32_t *vertices, size_t count) {
    patch_link *links[PATCH_MARK_BLOCK];
    patch_chain *chains[PATCH_MARK_BLOCK];
    size_t open = 0;
    for (size_t i = 0; i < count; i++) {
        chains[open] = &writer->chains[vertices[i]];
        links[open] = atomic_load_explicit(chains[open], memory_order_relaxed);
        __builtin_prefetch(links[open]);
        __builtin_prefetch(chains[open], 1);
        open += links[open] != NULL;
    }
    while (open && ARRAY_RESERVE(writer->hit, writer->hit.count + open)) {
        for (size_t i = 0; i < open; i++) {
            __builtin_prefetch(patch_of(links[i]), 1);
            __builtin_prefetch(links[i]->next);
        }
        size_t left = 0;
        for (size_t i = 0; i < open; i++) {
            patch *holder = patch_of(links[i]);
            uint64_t place = UINT64_C(1) << links[i]->place;
            writer->hit.items[writer->hit.count] = holder;
            writer->hit.count +=
                !atomic_fetch_or_explicit(&holder->changed, place, memory_order_relaxed);
            links[left] = links[i]->next;
            chains[left] = chains[i];
            if (links[left]) {
                left++;
            } else {
                atomic_store_explicit(chains[left], NULL, memory_order_relaxed);
            }
        }
        open = left;
    }
    for (size_t i = 0; i < open; i++) {
        atomic_store_explicit(chains[i], links[i], memory_order_relaxed);
    }
    return !open;
}

static bool prune_listing(patch_writer *writer, listing *shrinking, uint64_t changed) {
    uint64_t cover = 0;
    uint16_t count = 0;
    for (unsigned i = 0; i < shrinking->count; i++) {
        uint64_t places = occurrence_cover(shrinking->occurrences[i]);
        shrinking->occurrences[count] = shrinking->occurrences[i];
        count += !(places & changed);
        cover |= places & changed ? 0 : places;
    }
    departure message = {shrinking, shrinking->cover & ~cover};
    shrinking->cover = cover;
    shrinking->count = count;
    return ARRAY_PUSH(writer->mail[shrinking->shard].departures, message);
}

/* After a failure no mail is read, so the block can go at once. */
static bool discard(patch_writer *writer, void *block) {
    if (!ARRAY_PUSH(writer->garbage, block)) {
        free(block);
        return false;
    }
    return true;
}

static bool prune(patch_writer *writer, patch *marked) {
    uint64_t changed = atomic_load_explicit(&marked->changed, memory_order_relaxed);
    bool posted = true;
    bool alive = false;
    for (uint32_t i = 0; i < marked->listing_count; i++) {
        if (marked->listings[i].cover & changed) {
            posted &= prune_listing(writer, &marked->listings[i], changed);
        }
        alive |= marked->listings[i].cover != 0;
    }
    atomic_store_explicit(&marked->changed, 0, memory_order_relaxed);
    marked->linked &= ~changed;
    if (!alive && marked->listings) {
        posted &= discard(writer, marked->listings);
        marked->listings = NULL;
        marked->listing_count = 0;
    }
    if (!marked->linked) {
        posted &= discard(writer, marked);
    }
    return posted;
}

bool patch_prune(patch_writer *writer, patch *const *patches, size_t count) {
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(patches[i], 1);
    }
    for (size_t i = 0; i < count; i++) {
        const char *listings = (const char *)patches[i]->listings;
        for (size_t line = 0; listings && line <= MIN(patches[i]->listing_count, 4); line++) {
            __builtin_prefetch(listings + 64 * line, 1);
        }
    }
    bool pruned = true;
    for (size_t i = 0; i < count; i++) {
        pruned &= prune(writer, patches[i]);
    }
    return pruned;
}

void patch_sweep(patch_writer *writer) {
    for (size_t i = 0; i < writer->garbage.count; i++) {
        free(writer->garbage.items[i]);
    }
    writer->garbage.count = 0;
}

void patch_release(patch_chain *chain) {
    for (patch_link *link = atomic_exchange(chain, NULL), *next = NULL; link; link = next) {
        patch *owner = patch_of(link);
        uint64_t bit = UINT64_C(1) << link->place;
        uint64_t linked = owner->linked;
        next = link->next;
        if ((atomic_fetch_or(&owner->changed, bit) | bit) == linked) {
            free(owner->listings);
            free(owner);
        }
    }
}
