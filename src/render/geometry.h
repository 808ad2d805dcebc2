/* Points of the plane as vectors. All pure. */
#ifndef BUGGE_RENDER_GEOMETRY_H
#define BUGGE_RENDER_GEOMETRY_H

#include <math.h>
#include <stdbool.h>

/* In points, with y growing downward. */
typedef struct {
    double x, y;
} point;

/* from + scale * direction */
static inline point moved(point from, point direction, double scale) {
    return (point){from.x + scale * direction.x, from.y + scale * direction.y};
}

static inline point between(point from, point to, double share) {
    return moved(from, moved(to, from, -1), share);
}

static inline double distance(point a, point b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* Of length 1. */
static inline point heading(point from, point to) {
    double length = distance(from, to);
    return length > 0 ? moved((point){0, 0}, moved(to, from, -1), 1 / length) : (point){1, 0};
}

static inline point across(point direction) {
    return (point){-direction.y, direction.x};
}

/* On the quadratic curve with the control point `through`. */
static inline point on_curve(point from, point through, point to, double share) {
    return between(between(from, through, share), between(through, to, share), share);
}

static inline double distance_to_segment(point p, point from, point to) {
    point along = heading(from, to);
    double reach = (p.x - from.x) * along.x + (p.y - from.y) * along.y;
    return distance(p, moved(from, along, fmax(0, fmin(reach, distance(from, to)))));
}

/* Positive on one side of the line, and negative on the other. */
static inline double side_of(point p, point from, point to) {
    return (to.x - from.x) * (p.y - from.y) - (to.y - from.y) * (p.x - from.x);
}

/* Segments that only share an end do not cross. */
static inline bool segments_cross(point a, point b, point c, point d) {
    return side_of(c, a, b) * side_of(d, a, b) < -1 && side_of(a, c, d) * side_of(b, c, d) < -1;
}

#endif
