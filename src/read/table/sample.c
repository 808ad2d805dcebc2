#include "read/table/sample.h"

#include "read/table/values.h"

#include <string.h>

/* Enough of a cell to tell it from others, and enough cells to know a very wide table by. */
enum { KEPT_BYTES = 200, MOST_CELLS = 1 << 16 };

/* Sets where the sampled rows start, and the sample's shape. */
static void pick_rows(const reader *in, const char *first, const char *delimiter, bool spread,
                      const char **starts, table_sample *sample) {
    row cells = {.next = first};
    size_t fields = 0; /* of the first row that has two */
    int most = HEAD_ROWS;
    for (; sample->rows < most && next_row(delimiter, &cells);
         starts[sample->rows++] = cells.start) {
        fields = fields || cells.cut.taken < 2 ? fields : cells.cut.taken;
        /* A jump may land within a quoted field. */
        if (!sample->partial || !cells.cut.bad_quote) {
            sample->ragged |= cells.cut.taken >= 2 && cells.cut.taken != fields;
            sample->width = MIN(MAX(sample->width, cells.width), ROW_FIELDS);
        }
        sample->first_width = sample->rows ? sample->first_width : cells.width;
        sample->dictionaries |= cells.cut.dictionary;
        if (spread && sample->rows + 1 == HEAD_ROWS && sample->width > 2) {
            most = (int)MIN(SPREAD_ROWS, MOST_CELLS / sample->width);
        }
        if (sample->rows + 1 >= HEAD_ROWS && sample->rows + 1 < most) {
            const char *due = cells.start + (in->end - cells.start) / (most - sample->rows);
            sample->partial |= due > cells.next;
            cells.next = due > cells.next ? next_line(due) : cells.next;
        }
    }
    sample->partial |= *next_content(cells.next) != '\0';
}

static bool parse_whole(field value, int64_t *number) {
    size_t sign = value.length && (*value.text == '-' || *value.text == '+');
    field digits = field_of(value.text + sign, value.length - sign);
    uint64_t size = 0;
    /* An id too long for a number still has an order of magnitude. */
    field rest =
        field_of(digits.text + MIN(digits.length, 18), digits.length - MIN(digits.length, 18));
    digits.length -= rest.length;
    uint64_t ignored = 0;
    bool whole = field_whole(digits, &size) && (!rest.length || field_whole(rest, &ignored));
    *number = sign && *value.text == '-' ? -(int64_t)size : (int64_t)size;
    return whole;
}

static void count_kind(column_profile *column, field value) {
    int64_t number = 0;
    column->filled++;
    if (parse_whole(value, &number)) {
        column->wholes++;
        column->zeros += number == 0;
        column->ones += number == 1;
    } else if (field_is_number(value)) {
        column->fractions++;
        column->zeros += is_zero(value);
    } else if (is_date(value)) {
        column->dates++;
    } else {
        column->words++;
        column->zeros += field_is(value, "false|no");
        column->ones += field_is(value, "true|yes");
        bool lower = false;
        for (size_t i = 0; i < value.length; i++) {
            lower |= value.text[i] >= 'a' && value.text[i] <= 'z';
            column->spaces += value.text[i] == ' ';
        }
        column->lower_case += lower;
    }
}

static bool take_cells(const char *const *starts, const char *delimiter, table_sample *sample) {
    name_index index = {0};
    bool fine = true;
    for (int place = 0; fine && place < sample->rows; place++) {
        row cells;
        split_row(starts[place], delimiter, &cells);
        for (size_t at = 0; fine && at < sample->width; at++) {
            char digits[WHOLE_DIGITS];
            field cell = row_field(&cells, at);
            column_profile *column = &sample->columns[at];
            uint32_t value = NO_NAME;
            if (marker_in(cell)) {
                column->first_marker = column->markers++ ? column->first_marker : cell;
            } else if (cell.length) {
                column->quoted += cell.quoted;
                cell.length = MIN(cell.length, KEPT_BYTES);
                cell = respell_whole(cell, digits);
                count_kind(column, cell);
                value = name_index_intern(&index, &sample->values, cell.text, cell.length);
                fine = value != NO_NAME;
            }
            sample->cells[at * (size_t)sample->rows + place] = value;
        }
    }
    name_index_free(&index);
    return fine;
}

static bool number_of(const table_sample *sample, uint32_t value, int64_t *number) {
    return value != NO_NAME && parse_whole(field_of(names_get(&sample->values, value),
                                                    names_length(&sample->values, value)),
                                           number);
}

static int compare_numbers(const void *a, const void *b) {
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

static int64_t common_divisor(int64_t a, int64_t b) {
    while (b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static void profile_numbers(const table_sample *sample, size_t at, column_profile *column) {
    int64_t numbers[SPREAD_ROWS];
    int count = 0;
    column->counts = column->rises = column->wholes == sample->rows;
    for (int place = 0; place < sample->rows; place++) {
        if (!number_of(sample, sample_cell(sample, at, place), &numbers[count]) || !count++) {
            continue;
        }
        int64_t gain = numbers[count - 1] - numbers[count - 2];
        column->counts &= place < HEAD_ROWS ? gain == 1 : gain > 0;
        column->rises &= gain >= 0;
        column->step = common_divisor(llabs(gain), column->step);
    }
    if (count) {
        qsort(numbers, (size_t)count, sizeof *numbers, compare_numbers);
        column->least = numbers[0];
        column->low = numbers[count / 10];
        column->high = numbers[count - 1 - count / 10];
        column->most = numbers[count - 1];
    }
}

/* Counts the column's values in the first of their tallies. */
static void tally_column(const table_sample *sample, size_t column, column_profile *profile) {
    for (int place = 0; place < sample->rows; place++) {
        uint32_t value = sample_cell(sample, column, place);
        int count = value == NO_NAME ? 0 : ++sample->tallies[2 * value];
        profile->distinct += count == 1;
        profile->singles += (count == 1) - (count == 2);
        profile->commonest = MAX(profile->commonest, count);
    }
}

static void clear_tallies(const table_sample *sample, size_t column) {
    for (int place = 0; place < sample->rows; place++) {
        uint32_t value = sample_cell(sample, column, place);
        if (value != NO_NAME) {
            sample->tallies[2 * value] = sample->tallies[2 * value + 1] = 0;
        }
    }
}

bool sample_take(reader *in, const char *first, const char *delimiter, size_t columns, bool spread,
                 table_sample *sample) {
    const char *starts[SPREAD_ROWS] = {0};
    *sample = (table_sample){0};
    pick_rows(in, first, delimiter, spread, starts, sample);
    sample->width = MIN(sample->width, columns);
    sample->columns = array_zeroed(sample->width, sizeof *sample->columns);
    sample->cells = array_alloc(sample->width * (size_t)sample->rows, sizeof *sample->cells);
    if (sample->columns && sample->cells && take_cells(starts, delimiter, sample)) {
        sample->tallies = array_zeroed(2 * sample->values.starts.count, sizeof *sample->tallies);
    }
    if (!sample->columns || !sample->tallies) {
        return reader_no_memory(in);
    }
    for (size_t at = 0; at < sample->width; at++) {
        tally_column(sample, at, &sample->columns[at]);
        clear_tallies(sample, at);
        profile_numbers(sample, at, &sample->columns[at]);
    }
    return true;
}

void sample_free(table_sample *sample) {
    free(sample->columns);
    free(sample->cells);
    free(sample->tallies);
    names_free(&sample->values);
    *sample = (table_sample){0};
}

const column_profile *sample_column(const table_sample *sample, size_t column) {
    static const column_profile EMPTY = {0};
    return column < sample->width ? &sample->columns[column] : &EMPTY;
}

column_overlap sample_overlap(const table_sample *sample, size_t one, size_t other) {
    column_overlap found = {0};
    tally_column(sample, one, &(column_profile){0});
    for (int place = 0; place < sample->rows; place++) {
        uint32_t values[] = {sample_cell(sample, one, place), sample_cell(sample, other, place)};
        if (values[1] != NO_NAME) {
            uint16_t *tally = &sample->tallies[2 * values[1]];
            found.shared += !tally[1]++ && tally[0];
            found.chance_equal += tally[0] / (double)sample->rows;
            found.both += values[0] != NO_NAME;
            found.equal += values[0] == values[1];
        }
    }
    clear_tallies(sample, one);
    clear_tallies(sample, other);
    return found;
}

bool sample_ascends(const table_sample *sample, size_t one, size_t other, int64_t gap) {
    for (int place = 0; place < sample->rows; place++) {
        int64_t numbers[2];
        if (number_of(sample, sample_cell(sample, one, place), &numbers[0]) &&
            number_of(sample, sample_cell(sample, other, place), &numbers[1]) &&
            numbers[0] + gap > numbers[1]) {
            return false;
        }
    }
    return holds_wholes(sample_column(sample, one)) && holds_wholes(sample_column(sample, other));
}

bool sample_determines(const table_sample *sample, size_t one, size_t other) {
    const column_profile *column = sample_column(sample, one);
    bool same = column->filled - column->distinct >= MAX(4, column->filled / 20);
    for (int place = 0; same && place < sample->rows; place++) {
        uint32_t value = sample_cell(sample, one, place);
        if (value != NO_NAME) {
            uint16_t *seen = &sample->tallies[2 * value]; /* one more than its last place */
            same = !*seen ||
                   sample_cell(sample, other, *seen - 1) == sample_cell(sample, other, place);
            *seen = (uint16_t)(place + 1);
        }
    }
    clear_tallies(sample, one);
    return same;
}

bool sample_linked(const table_sample *sample, size_t one, size_t other) {
    const column_profile *a = sample_column(sample, one);
    const column_profile *b = sample_column(sample, other);
    column_overlap common = sample_overlap(sample, one, other);
    if (2 * common.equal > common.both) {
        return false; /* one copies the other */
    }
    if (!holds_wholes(a) || !holds_wholes(b)) {
        return common.shared > 0 && holds_numbers(a) == holds_numbers(b);
    }
    /* Numbers meet by chance, and in a sample of a large graph they may not meet at all. */
    int64_t inner = MIN(a->high, b->high) - MAX(a->low, b->low) + 1;
    int64_t outer = MAX(a->high, b->high) - MIN(a->low, b->low) + 1;
    int larger = MAX(a->distinct, b->distinct);
    return 2 * common.shared >= larger ||
           (inner > outer / 3 && 4 * MIN(a->distinct, b->distinct) >= larger);
}
