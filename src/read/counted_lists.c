#include "read/counted_lists.h"

#include "read/spelling.h"

/* No vertex is its own neighbour, and the lines and the words must both add up. */
bool is_metis(const reader *in, const char *line) {
    uint64_t head[4] = {0, 0, 0, 1};
    size_t size = (size_t)(in->end - line);
    if (take_wholes(line, head, COUNT_OF(head)) < 2 || head[0] < 3 || head[0] > size ||
        head[1] > size || head[2] > 111 || head[3] > 1000) {
        return false;
    }
    uint64_t lines = 0;
    uint64_t words = 0;
    for (line = next_line(line); *line; line = next_line(line)) {
        if (is_comment(line)) {
            continue;
        }
        lines++;
        for (field word = take_word(&line); word.length; word = take_word(&line), words++) {
            uint64_t number = 0;
            bool fits =
                head[2] ? field_is_number(word) : field_whole(word, &number) && number != lines;
            if (lines > head[0] || !fits) {
                return false;
            }
        }
    }
    uint64_t per_vertex = head[2] / 100 + head[2] / 10 % 10 * head[3];
    uint64_t expected = 2 * head[1] * (1 + head[2] % 10) + head[0] * per_vertex;
    bool named = reader_named(in, "graph|metis|chaco");
    return (words == expected && (named || lines + 1 >= head[0])) ||
           (named && lines >= head[0] && words != 2 * lines);
}

/* How a vertex's line is laid out around its degree. */
typedef struct {
    bool labelled;     /* a label comes before the degree */
    int per_neighbour; /* numbers: 2 if each edge has a label */
    bool has_features; /* any numbers may follow the neighbours */
} line_shape;

/* Steps over the lines of a graph's vertices, which are numbered from 0, and adds up their degrees.
 * NULL if they are not that. */
static const char *skip_vertices(const char *line, uint64_t vertices, line_shape shape,
                                 uint64_t *degrees) {
    for (uint64_t vertex = 0; vertex < vertices; vertex++, line = next_content(next_line(line))) {
        uint64_t degree = 0;
        uint64_t number = 0;
        if ((shape.labelled && !field_is_number(take_word(&line))) ||
            !field_whole(take_word(&line), &degree)) {
            return NULL;
        }
        for (uint64_t i = 0; i < degree * (uint64_t)shape.per_neighbour; i++) {
            if (!field_whole(take_word(&line), &number) ||
                (i % (uint64_t)shape.per_neighbour == 0 && number >= vertices)) {
                return NULL;
            }
        }
        if (!shape.has_features && take_word(&line).length) {
            return NULL;
        }
        *degrees += degree;
    }
    return line;
}

bool is_lad(const char *line) {
    static const line_shape SHAPES[] = {{false, 1, false}, {true, 1, false}, {true, 2, false}};
    uint64_t vertices = 0;
    for (size_t i = 0; i < COUNT_OF(SHAPES) && take_wholes(line, &vertices, 1); i++) {
        uint64_t degrees = 0;
        const char *end =
            skip_vertices(next_content(next_line(line)), vertices, SHAPES[i], &degrees);
        if (end && !*end && degrees > 1) {
            return true;
        }
    }
    return false;
}

/* Two graphs are proof enough, so a file that is cut short is known too. */
bool is_gin(const char *line) {
    uint64_t graphs = 0;
    uint64_t degrees = 0;
    if (!take_wholes(line, &graphs, 1)) {
        return false;
    }
    line = next_content(next_line(line));
    for (uint64_t graph = 0; line && graph < graphs && (graph < 2 || degrees < 4); graph++) {
        uint64_t vertices = 0;
        if (!field_whole(take_word(&line), &vertices) || vertices < 2 ||
            !field_is_number(take_word(&line)) || take_word(&line).length) {
            return false;
        }
        line = skip_vertices(next_content(next_line(line)), vertices, (line_shape){true, 1, true},
                             &degrees);
    }
    return line && degrees > 1 && (graphs > 1 || !*line);
}

typedef struct {
    uint64_t count, largest;
    bool counts_up; /* from 0, as pandas names columns */
} number_row;

/* The count is 0 unless the line has only whole numbers, however they are spelled, after any
 * name for the row. */
static number_row take_number_row(const char *line) {
    static const char BETWEEN[] = " \t,;";
    number_row found = {.counts_up = true};
    line += is_letter(*line) ? strcspn(line, " \t,;\r\n") : 0;
    for (line += strspn(line, BETWEEN); !ends_line(*line); line += strspn(line, BETWEEN)) {
        char digits[WHOLE_DIGITS];
        uint64_t number = 0;
        field word = field_of(line, strcspn(line, " \t,;\r\n"));
        if (!field_whole(respell_whole(word, digits), &number)) {
            return (number_row){0};
        }
        found.counts_up &= number == found.count++;
        found.largest = MAX(found.largest, number);
        line += word.length;
    }
    found.counts_up &= found.count > 0;
    return found;
}

/* Four numbers are as likely an edge with a weight and a time, unless all are small enough to
 * number vertices. A third row may be pandas' header, or weights. */
bool is_two_rows(const char *line) {
    enum { SURE_WIDTH = 5, SURE_WIDTH_WITH_WEIGHTS = 10 };
    const char *lines[4] = {line};
    for (int i = 1; i < 4; i++) {
        lines[i] = next_content(next_line(lines[i - 1]));
    }
    if (*lines[3]) {
        return false;
    }
    number_row first = take_number_row(line);
    bool headed = *lines[2] && first.counts_up;
    number_row sources = headed ? take_number_row(lines[1]) : first;
    number_row targets = take_number_row(lines[headed + 1]);
    bool small = !*lines[2] && MAX(sources.largest, targets.largest) <= sources.count;
    uint64_t least = *lines[2] && !headed ? SURE_WIDTH_WITH_WEIGHTS : SURE_WIDTH - small;
    return sources.count == targets.count && sources.count >= least;
}
