/* Which shapes are listed. They are taken by their bits, and three kinds are left out:
 *
 *   - A row, such as three slices of an adder. Its copies are made of copies of a smaller shape
 * that saves at least half as much, and lead on to more of them. A shape with two equal halves does
 *     not lead on, and so stays.
 *   - A part of a larger shape that has nearly all its copies and nearly as many bits.
 *   - One that a structure which is listed already explains. It is a part of that structure, or
 * that structure with an addition that saves little, or most of its copies lie nearly within that
 *     structure's. */
#ifndef BUGGE_STRUCTURE_CHOOSE_H
#define BUGGE_STRUCTURE_CHOOSE_H

#include "structure/candidate.h"

/* Leaves in `found` up to `most` structures, the best first, and frees the other shapes. False when
 * memory runs out. */
bool choose_structures(const terrain *land, uint64_t most, candidate_list *found);

#endif
