#include "read/numeric_labels.h"

#include "read/spelling.h"

static const char *bins_of(const reader *in, int kind) {
    return kind == OF_EDGES ? in->options.edge_bins : in->options.vertex_bins;
}

/* Among numbers, even a marker in quotes is no number. */
static bool is_absent(field label) {
    return !label.length || marker_in(field_of(label.text, label.length));
}

bool fits_bins(const reader *in, int kind, field label) {
    if (!*bins_of(in, kind) || is_absent(label)) {
        return true;
    }
    label = field_trimmed(label);
    /* Outside a table, a comma parts the numbers of a vector. */
    bool table = in->delimiter || (kind == OF_VERTICES && *in->options.vertex_table);
    if (field_is_number(label)) {
        return table || !field_holds(label, ",");
    }
    return is_absent(label) || field_is(field_stripped(label, "+-"), "inf|infinity|nan");
}

bool check_bins(const reader *in, reader *file, int kind, const char *at, field label) {
    return fits_bins(in, kind, label) ||
           reader_refuse(file, at,
                         "--%s-bins needs numbers such as -1.5, but one label is '%.*s'; correct "
                         "it or leave it blank, or drop --%s-bins to keep the labels as text",
                         kind_word(kind), SHOWN(label), kind_word(kind));
}

/* As 1,250 has, and 0,250, 1,25 and 1250,000 have not. */
static bool may_group_thousands(field number) {
    number = field_stripped(number, "+-");
    size_t before = field_span(number, "0123456789");
    return before >= 1 && before <= 3 && *number.text != '0' && number.length == before + 4;
}

/* Commas are decimal if one of them can be nothing else, and no number has a decimal point. */
static bool check_commas(reader *in, int kind, const name_list *texts) {
    field example = {0};
    bool decimal = false;
    bool points = false;
    for (uint32_t code = 0; code < texts->starts.count; code++) {
        field label = field_trimmed(name_field(texts, code));
        points |= field_is_number(label) && field_holds(label, ".");
        if (field_holds(label, ",")) {
            example = example.length ? example : label;
            decimal |= !may_group_thousands(label);
        }
    }
    return !example.length || (decimal && !points) ||
           reader_refuse(in, NULL,
                         "cannot tell whether the comma in the %s label '%.*s' is decimal or "
                         "groups thousands; for --%s-bins, write the numbers with no commas",
                         kind_word(kind), SHOWN(example), kind_word(kind));
}

bool respell_for_bins(reader *in, int kind, label_column *column) {
    if (!*bins_of(in, kind) || !column->attribute) {
        return true;
    }
    if (!check_commas(in, kind, &column->texts)) {
        return false;
    }
    name_list spelled = {0};
    bool fine = true;
    for (uint32_t code = 0; fine && code < column->texts.starts.count; code++) {
        field label = field_trimmed(name_field(&column->texts, code));
        fine = names_add(&spelled, label.text, is_absent(label) ? 0 : label.length);
    }
    for (size_t i = 0; fine && i < spelled.text.count; i++) {
        spelled.text.items[i] = (char)(spelled.text.items[i] == ',' ? '.' : spelled.text.items[i]);
    }
    fine = fine && column_rename(column, &spelled);
    names_free(&spelled);
    return fine || reader_no_memory(in);
}
