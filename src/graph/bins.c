#include "graph/bins.h"

#include "base/status.h"

#include <locale.h>
#include <math.h>
#include <string.h>

enum { MOST_BINS = 1000 };

typedef struct {
    double value;
    const char *text;
    uint32_t code;
    uint64_t uses;
} number;

typedef struct {
    number *numbers; /* those that are used */
    size_t count;
    uint64_t uses;
    const char **names; /* of each code's bin */
    char (*ranges)[2 * BINS_LONGEST_NUMBER + 3];
} binning;

/* 0 if the text is no such number. */
static unsigned count_quantiles(const char *bins) {
    unsigned count = 0;
    for (; *bins >= '0' && *bins <= '9' && count <= MOST_BINS; bins++) {
        count = 10 * count + (unsigned)(*bins - '0');
    }
    return !*bins && count >= 2 && count <= MOST_BINS ? count : 0;
}

bugge_status bins_check(const char *kind, const char *bins, bugge_error *error) {
    bool signs = strcmp(kind, "graph") != 0;
    if (!*bins || (signs && strcmp(bins, "sign") == 0) || count_quantiles(bins)) {
        return BUGGE_OK;
    }
    return FAIL(error, BUGGE_BAD_ARGUMENT,
                "--%s-bins takes %sa number of quantiles from 2 to %d, not '%s'", kind,
                signs ? "sign or " : "", MOST_BINS, bins);
}

bool bins_date(const char *text, size_t length, double *value) {
    static const char FORM[] = "0000-00-00T00:00:00.000000000";
    enum { DAY = 10, MINUTE = 16, SECOND = 19 };
    length -= length > MINUTE && text[length - 1] == 'Z';
    if (length >= sizeof FORM || (length != DAY && length != MINUTE && length < SECOND)) {
        return false;
    }
    double scale = 1e13; /* makes a second 1 */
    *value = 0;
    for (size_t i = 0; i < length; i++) {
        if (FORM[i] == '0' && text[i] >= '0' && text[i] <= '9') {
            *value += scale * (text[i] - '0');
            scale /= 10;
        } else if (FORM[i] == '0' || (text[i] != FORM[i] && !(i == DAY && text[i] == ' '))) {
            return false;
        }
    }
    return true;
}

/* NaN stands for a missing label. */
static bool parse_number(const char *text, locale_t locale, double *value) {
    if (!*text || strcmp(text, "NA") == 0) {
        *value = NAN;
        return true;
    }
    char *end = NULL;
    *value = strtod_l(text, &end, locale);
    return *end ? bins_date(text, strlen(text), value) : end - text <= BINS_LONGEST_NUMBER;
}

static bugge_status list_numbers(const char *kind, const label_column *column, locale_t locale,
                                 binning *all, bugge_error *error) {
    for (size_t i = 0; i < column->codes.count; i++) {
        all->numbers[column->codes.items[i]].uses++;
    }
    for (uint32_t code = 0; code < column->texts.starts.count; code++) {
        number each = {NAN, names_get(&column->texts, code), code, all->numbers[code].uses};
        all->names[code] = "";
        if (each.uses && !parse_number(each.text, locale, &each.value)) {
            return FAIL(error, BUGGE_BAD_DATA,
                        "--%s-bins needs numbers such as -1.5, but one label is '%.*s'", kind,
                        (int)utf8_valid_prefix(each.text, MIN(strlen(each.text), 60)), each.text);
        }
        if (!isnan(each.value)) {
            all->numbers[all->count++] = each;
            all->uses += each.uses;
        }
    }
    return BUGGE_OK;
}

static void name_signs(binning *all) {
    static const char *const SIGNS[] = {"negative", "zero", "positive"};
    for (const number *each = all->numbers; each < all->numbers + all->count; each++) {
        all->names[each->code] = SIGNS[1 + (each->value > 0) - (each->value < 0)];
    }
}

static int compare_numbers(const void *one, const void *other) {
    const number *a = one;
    const number *b = other;
    int order = (a->value > b->value) - (a->value < b->value);
    return order ? order : strcmp(a->text, b->text);
}

/* A run of equal numbers goes to the quantile that holds its middle. */
static void name_quantiles(binning *all, unsigned quantiles) {
    qsort(all->numbers, all->count, sizeof *all->numbers, compare_numbers);
    const number *end = all->numbers + all->count;
    const number *least = NULL;
    uint64_t below = 0;
    uint64_t last_bin = UINT64_MAX;
    for (const number *run = all->numbers, *next = run; run < end; run = next) {
        uint64_t uses = 0;
        for (; next < end && next->value <= run->value; next++) {
            uses += next->uses;
        }
        uint64_t bin = quantiles * (2 * below + uses) / (2 * all->uses);
        least = least && bin == last_bin ? least : run;
        (void)snprintf(all->ranges[bin], sizeof *all->ranges, least == run ? "%s" : "%s..%s",
                       least->text, run->text);
        for (const number *each = run; each < next; each++) {
            all->names[each->code] = all->ranges[bin];
        }
        below += uses;
        last_bin = bin;
    }
}

/* Renames the column, with its codes in the order of the numbers. The missing label comes last. */
static bool retext_in_order(label_column *column, const binning *all) {
    size_t texts = column->texts.starts.count;
    uint32_t *places = array_alloc(texts, sizeof *places);
    const char **names = (const char **)array_alloc(all->count + 1, sizeof *names);
    bool fine = places && names;
    for (size_t code = 0; fine && code < texts; code++) {
        places[code] = (uint32_t)all->count;
    }
    for (uint32_t i = 0; fine && i <= all->count; i++) {
        names[i] = i < all->count ? all->names[all->numbers[i].code] : "";
        if (i < all->count) {
            places[all->numbers[i].code] = i;
        }
    }
    for (size_t i = 0; fine && i < column->codes.count; i++) {
        column->codes.items[i] = places[column->codes.items[i]];
    }
    fine = fine && column_retext(column, names, all->count + 1);
    free(places);
    free((void *)names);
    return fine;
}

static bugge_status rename_to_bins(const char *kind, unsigned quantiles, label_column *column,
                                   binning *all, bugge_error *error) {
    locale_t locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!locale) {
        return FAIL_NO_MEMORY(error);
    }
    bugge_status status = list_numbers(kind, column, locale, all, error);
    freelocale(locale);
    if (status != BUGGE_OK) {
        return status;
    }
    if (quantiles) {
        name_quantiles(all, quantiles);
    } else {
        name_signs(all);
    }
    return retext_in_order(column, all) ? BUGGE_OK : FAIL_NO_MEMORY(error);
}

bugge_status bins_apply(const char *kind, const char *bins, label_column *column,
                        bugge_error *error) {
    bugge_status status = bins_check(kind, bins, error);
    if (status != BUGGE_OK || !*bins) {
        return status;
    }
    if (!column->attribute) {
        return FAIL(error, BUGGE_BAD_ARGUMENT,
                    "--%s-bins needs %s labels, and there are none; see --%s-label", kind, kind,
                    kind);
    }
    unsigned quantiles = count_quantiles(bins);
    size_t texts = column->texts.starts.count;
    binning all = {.numbers = array_zeroed(texts, sizeof *all.numbers),
                   .names = (const char **)array_alloc(texts, sizeof *all.names),
                   .ranges = array_alloc(quantiles, sizeof *all.ranges)};
    status = all.numbers && all.names && all.ranges
                 ? rename_to_bins(kind, quantiles, column, &all, error)
                 : FAIL_NO_MEMORY(error);
    free(all.numbers);
    free((void *)all.names);
    free((void *)all.ranges);
    return status;
}
