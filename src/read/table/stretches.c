#include "read/table/stretches.h"

#include "read/attributes.h"
#include "read/numeric_labels.h"

/* A wave is at most this share of what has been read, and has at most so many for each thread. */
enum { WAVE_SHARE = 4, STRETCHES_PER_THREAD = 8 };

uint32_t stretch_vertex(stretch *part, const char *at, char side, field name) {
    if (!part->ahead) {
        return reader_side_vertex(part->in, at, side, name);
    }
    if (!spell_name(&part->scratch, side, &name) || name.length > NAME_MAX_LENGTH) {
        return NO_NAME;
    }
    uint32_t vertex = reader_find(part->in, name);
    if (vertex != NO_NAME) {
        return vertex;
    }
    return NEW_NAME | name_index_intern(&part->new_index, &part->new_names, name.text, name.length);
}

bool stretch_link(stretch *part, uint32_t source, uint32_t target, bool two_way) {
    if (!part->ahead) {
        return reader_link(part->in, source, target, two_way);
    }
    bugge_edge edge = {source, target};
    return source != NO_NAME && target != NO_NAME && part->edges->count < GRAPH_MAX_EDGES &&
           ARRAY_PUSH(*part->edges, edge) &&
           (!two_way || !reader_adds_opposite(part->in, edge) ||
            ARRAY_PUSH(*part->edges, (bugge_edge){target, source}));
}

bool stretch_label(stretch *part, const char *at, field text, size_t first) {
    if (!part->ahead) {
        return reader_label_edges(part->in, at, text, first);
    }
    return spell_name(&part->scratch, '\0', &text) && text.length <= NAME_MAX_LENGTH &&
           fits_bins(part->in, OF_EDGES, text) &&
           column_set(&part->labels, column_intern(&part->labels, text.text, text.length), first,
                      part->edges->count);
}

/* A stretch with its place in a wave. It keeps its memory for the next. */
typedef struct {
    stretch part;
    const char *start, *stop;
    const char *end; /* as the stretch_reader gave it */
    edge_array edges;
    ARRAY(uint32_t) vertices; /* of the new names */
    size_t first_edge;        /* among the reader's */
    char spacing[TEAM_SPACING];
} slot;

typedef struct {
    stretch in_turn;
    stretch_reader read_rows;
    const char *next; /* the first row that has not been read, or NULL after a failure */
    slot *slots;
    size_t slot_count;
} waves;

static void read_in_turn(waves *all, const char *stop) {
    reader *in = all->in_turn.in;
    while (all->next && all->next < stop) {
        const char *pause = all->next + MIN(stop - all->next, POLL_BYTES);
        all->next = all->read_rows(&all->in_turn, all->next, pause);
        all->next = all->next && reader_poll(in, all->next) ? all->next : NULL;
    }
}

static void read_ahead(void *context, size_t index, unsigned thread) {
    (void)thread;
    const waves *all = context;
    slot *own = &all->slots[index];
    stretch *part = &own->part;
    part->in = all->in_turn.in;
    part->layout = all->in_turn.layout;
    part->ahead = true;
    part->tally = EMPTY_TALLY;
    part->tally.spaced_names = all->in_turn.tally.spaced_names;
    part->edges = &own->edges;
    own->edges.count = part->new_names.text.count = part->new_names.starts.count = 0;
    name_index_clear(&part->new_index);
    column_free(&part->labels);
    own->end = all->read_rows(part, own->start, own->stop);
    if (!ARRAY_RESERVE(own->vertices, part->new_names.starts.count)) {
        own->end = NULL;
    }
}

static void add_tally(table_tally *sum, const table_tally *later) {
    sum->rows += later->rows;
    sum->lone_rows += later->lone_rows;
    sum->endless_rows += later->endless_rows;
    sum->zero_rows += later->zero_rows;
    sum->repeated_headers += later->repeated_headers;
    sum->two_way_rows += later->two_way_rows;
    sum->multiline_rows += later->multiline_rows;
    sum->comments += later->comments;
    sum->missing_cells += later->missing_cells;
    sum->respelled_cells += later->respelled_cells;
    sum->narrowest = MIN(sum->narrowest, later->narrowest);
    sum->widest_row = later->widest > sum->widest ? later->widest_row : sum->widest_row;
    sum->widest = MAX(sum->widest, later->widest);
    sum->first_lone = sum->first_lone ? sum->first_lone : later->first_lone;
    sum->row_in_comment = sum->row_in_comment ? sum->row_in_comment : later->row_in_comment;
    sum->first_missing = sum->first_missing.text ? sum->first_missing : later->first_missing;
    sum->first_respelled =
        sum->first_respelled.text ? sum->first_respelled : later->first_respelled;
    sum->dictionaries |= later->dictionaries;
    sum->spaced_names |= later->spaced_names;
    sum->hash_names |= later->hash_names;
}

/* Numbers the stretch's new names and gives its edges a place, if it is fit to be kept. */
static bool keep(waves *all, slot *own, size_t *edge_count) {
    reader *in = all->in_turn.in;
    const name_list *names = &own->part.new_names;
    if (own->start != all->next || !own->end ||
        in->names.starts.count + names->starts.count > GRAPH_MAX_VERTICES ||
        *edge_count + own->edges.count > GRAPH_MAX_EDGES) {
        return false;
    }
    if (!reader_vertices(in, names, own->vertices.items) ||
        !(column_append(&in->labels[OF_EDGES], *edge_count, &own->part.labels) ||
          reader_no_memory(in))) {
        all->next = NULL;
        return false;
    }
    own->first_edge = *edge_count;
    *edge_count += own->edges.count;
    add_tally(&all->in_turn.tally, &own->part.tally);
    all->next = own->end;
    return true;
}

static void place_edges(void *context, size_t index, unsigned thread) {
    (void)thread;
    const waves *all = context;
    const slot *own = &all->slots[index];
    const uint32_t *vertices = own->vertices.items;
    bugge_edge *placed = all->in_turn.in->edges.items;
    for (size_t i = 0; i < own->edges.count; i++) {
        bugge_edge edge = own->edges.items[i];
        edge.source = edge.source & NEW_NAME ? vertices[edge.source ^ NEW_NAME] : edge.source;
        edge.target = edge.target & NEW_NAME ? vertices[edge.target ^ NEW_NAME] : edge.target;
        placed[own->first_edge + i] = edge;
    }
}

/* Returns how many stretches the next wave has. */
static size_t cut_wave(waves *all) {
    const reader *in = all->in_turn.in;
    size_t size = in->limits.task_bytes;
    size_t most = (size_t)(all->next - all->in_turn.layout->first) / size / WAVE_SHARE;
    most = MIN(MAX(most, 2), all->slot_count);
    size_t count = 0;
    for (const char *start = all->next; start < in->end && count < most; count++) {
        all->slots[count].start = start;
        start = all->slots[count].stop = next_line(start + MIN((size_t)(in->end - start), size));
    }
    return count;
}

static void read_waves(team *team, void *context) {
    waves *all = context;
    reader *in = all->in_turn.in;
    while (all->next && all->next < in->end) {
        size_t count = cut_wave(all);
        reader_for(in, team, read_ahead, all, count);
        size_t kept = 0;
        size_t edge_count = in->edges.count;
        while (kept < count && keep(all, &all->slots[kept], &edge_count)) {
            kept++;
        }
        if (!all->next || !(PAGES_RESERVE(in->edges, edge_count) || reader_no_memory(in))) {
            return;
        }
        reader_for(in, team, place_edges, all, kept);
        in->edges.count = edge_count;
        all->next = reader_poll(in, all->next) ? all->next : NULL;
        read_in_turn(all, all->slots[count - 1].stop);
    }
}

static void read_shared(waves *all, unsigned threads) {
    reader *in = all->in_turn.in;
    all->slot_count = (size_t)threads * STRETCHES_PER_THREAD;
    all->slots = array_zeroed(all->slot_count, sizeof *all->slots);
    if (!all->slots) {
        reader_no_memory(in);
        return;
    }
    reader_share(in, threads, read_waves, all);
    for (slot *each = all->slots; each < all->slots + all->slot_count; each++) {
        names_free(&each->part.new_names);
        name_index_free(&each->part.new_index);
        column_free(&each->part.labels);
        free(each->part.scratch.items);
        free(each->edges.items);
        free(each->vertices.items);
    }
    free(all->slots);
}

bool read_stretches(reader *in, const table_layout *layout, stretch_reader read_rows,
                    table_tally *tally) {
    waves all = {.in_turn = {.in = in, .layout = layout, .tally = *tally, .edges = &in->edges},
                 .read_rows = read_rows,
                 .next = layout->first};
    /* Keys are offered, and graphs numbered, as they are met. */
    unsigned threads =
        layout->keyed || layout->graphs ? 1 : reader_threads(in, (size_t)(in->end - layout->first));
    if (threads > 1) {
        read_shared(&all, threads);
    } else {
        read_in_turn(&all, in->end);
    }
    *tally = all.in_turn.tally;
    return in->status == BUGGE_OK;
}
