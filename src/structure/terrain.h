/* The graph that structures are grown in: the matcher's host, and a census of its degrees and
 * labels.
 *
 * Growth works on the host's sites, so twins cost it nothing. Once it is built, any number of
 * threads may read a terrain. */
#ifndef BUGGE_STRUCTURE_TERRAIN_H
#define BUGGE_STRUCTURE_TERRAIN_H

#include "evidence/tally.h"
#include "match/host.h"

/* The ways in which a vertex can be joined to a neighbour. Every undirected edge is mutual. */
enum { JOINED_OUT, JOINED_IN, JOINED_MUTUAL, JOININGS };

typedef struct {
    host host;
    bool undirected;
    /* The sites in the order that copies are sought from them: those of common colours first, and
     * hubs last. Copies that are alike then take their vertices before chance ones do. */
    uint32_t *roots;
    uint32_t *site_of; /* by vertex */
    /* A vertex's profile is its label and its count of neighbours of each joining. This has the
     * place of each site's profile among the entries of `profiles`, which count vertices. */
    uint32_t *profile_of;
    tally profiles;
    tally labels; /* vertices, by `label` */
    tally bonds;  /* ordered pairs of neighbours, by their bond as the `value` */
    uint64_t pairs[JOININGS];
} terrain;

/* For the body of a team. False if the team has halted, as it does when memory runs out. Free the
 * terrain either way. */
bool terrain_build(team *team, const bugge_graph *graph, terrain *land);
void terrain_free(terrain *land);

/* The host with its sites in the order of `roots`. It borrows the terrain's arrays. */
static inline host terrain_host(const terrain *land) {
    host ordered = land->host;
    ordered.sites = land->roots;
    return ordered;
}

/* A hash of a site's profile and those of its neighbours. Vertices that play one part in several
 * copies of something mostly have one colour. */
uint64_t terrain_colour(const terrain *land, uint32_t site);

static inline unsigned joining_of(bond joined) {
    return !(joined >> 32) ? JOINED_OUT : (uint32_t)joined ? JOINED_MUTUAL : JOINED_IN;
}

static inline uint32_t profile_degree(const terrain *land, uint32_t profile, unsigned joining) {
    const tally_key *key = &land->profiles.entries.items[profile].key;
    return (uint32_t)(joining == JOINED_MUTUAL ? key->value : key->context >> 32 * joining);
}

static inline uint32_t profile_neighbours(const terrain *land, uint32_t profile) {
    return profile_degree(land, profile, JOINED_OUT) + profile_degree(land, profile, JOINED_IN) +
           profile_degree(land, profile, JOINED_MUTUAL);
}

#endif
