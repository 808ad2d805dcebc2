/* Turns the loaded bytes into UTF-8: from UTF-16 or UTF-32, from what an XML file declares, and
 * failing that from Windows-1252. */
#include "read/reader.h"

#include <errno.h>
#include <iconv.h>
#include <stdatomic.h>
#include <string.h>

/* Windows-1252 from 0x80 to 0x9F. Its five holes, and the rest, are Latin-1. */
static const uint16_t WINDOWS_1252[32] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

/* Western text never has this many bytes above ASCII in a row; other scripts soon do. */
enum { FOREIGN_RUN = 4 };

static size_t text_size(const reader *in) {
    return (size_t)(in->end - in->text);
}

static bool adopt_bytes(reader *in) {
    if (!ARRAY_RESERVE(in->bytes, in->bytes.count + TEXT_PADDING)) {
        return reader_no_memory(in);
    }
    memset(in->bytes.items + in->bytes.count, 0, TEXT_PADDING);
    in->text = in->polled = in->bytes.items;
    in->end = in->text + in->bytes.count;
    return true;
}

static bool replace_bytes(reader *in, byte_array converted, bool succeeded) {
    free(succeeded ? in->bytes.items : converted.items);
    if (succeeded) {
        in->bytes = converted;
    }
    return succeeded && adopt_bytes(in);
}

/* By its byte-order mark, or else by where the zeros of its first line fall. NULL for others. */
static const char *wide_encoding(const char *bytes, size_t size) {
    if (size < 2) {
        return NULL;
    }
    if (size >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0) {
        return "UTF-32LE";
    }
    if (size >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0) {
        return "UTF-32BE";
    }
    bool little = size >= 6;
    bool big = little;
    for (size_t i = 0; i < 6 && i < size; i++) {
        little &= (bytes[i] == 0) == (i % 2 == 1);
        big &= (bytes[i] == 0) == (i % 2 == 0);
    }
    if (little || memcmp(bytes, "\xFF\xFE", 2) == 0) {
        return "UTF-16LE";
    }
    return big || memcmp(bytes, "\xFE\xFF", 2) == 0 ? "UTF-16BE" : NULL;
}

static bool convert_all(reader *in, iconv_t converter, const char *encoding, byte_array *out) {
    char *from = in->bytes.items;
    size_t left = text_size(in);
    while (left) {
        size_t room = MIN(left, POLL_BYTES) + TEXT_PADDING;
        if (!ARRAY_RESERVE(*out, out->count + room)) {
            return reader_no_memory(in);
        }
        char *to = out->items + out->count;
        if (iconv(converter, &from, &left, &to, &room) == (size_t)-1 && errno != E2BIG) {
            return reader_refuse(in, NULL, "its %s text is %s at byte %zu", encoding,
                                 errno == EINVAL ? "cut short" : "damaged",
                                 (size_t)(from - in->bytes.items));
        }
        out->count = (size_t)(to - out->items);
        if (!reader_report(in)) {
            return false;
        }
    }
    return true;
}

static bool convert(reader *in, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return errno == ENOMEM
                   ? reader_no_memory(in)
                   : reader_refuse(in, NULL, "its encoding, %s, is unknown here; save it as UTF-8",
                                   encoding);
    }
    byte_array out = {0};
    bool converted = convert_all(in, converter, encoding, &out);
    (void)iconv_close(converter);
    reader_note(in, "decoded from %s", encoding);
    return replace_bytes(in, out, converted);
}

/* Copies the encoding that an XML declaration names, unless that is Unicode or ASCII. */
static bool declared_encoding(const char *text, char *name, size_t capacity) {
    const char *key = NULL;
    if (starts_with(text, "<?xml")) {
        key = memmem(text, strcspn(text, ">"), "encoding", strlen("encoding"));
    }
    if (!key) {
        return false;
    }
    field value = field_of(key + strlen("encoding"), 0);
    value.text += strspn(value.text, " =\"'");
    for (char c = 0;
         (c = value.text[value.length]) && (is_letter(c) || strchr("-_0123456789", c));) {
        value.length++;
    }
    (void)snprintf(name, capacity, "%.*s", SHOWN(value));
    return value.length && !starts_with(name, "utf") && !field_is(value, "us-ascii|ascii");
}

/* Skips ASCII a word at a time. `at` is in padded text. */
static const char *next_high_byte(const char *at, const char *end) {
    for (uint64_t word = 0; at < end; at += sizeof word) {
        memcpy(&word, at, sizeof word);
        if (word & UINT64_C(0x8080808080808080)) {
            break;
        }
    }
    while (at < end && !(*at & 0x80)) {
        at++;
    }
    return MIN(at, end);
}

static size_t high_run(const char *at) {
    size_t length = 0;
    while (at[length] & 0x80) {
        length++;
    }
    return length;
}

/* The next run of bytes above ASCII that is not UTF-8, or the end. */
static field next_legacy_run(const char *at, const char *end) {
    for (at = next_high_byte(at, end); at < end; at = next_high_byte(at, end)) {
        size_t length = high_run(at);
        if (utf8_valid_prefix(at, length) < length) {
            return field_of(at, length);
        }
        at += length;
    }
    return field_of(end, 0);
}

static bool in_comment(const reader *in, const char *at) {
    /* Bounded, so that a long line of such runs takes linear time. */
    const char *line = at;
    while (line > in->text && at - line < 1024 && !ends_line(line[-1])) {
        line--;
    }
    return (line == in->text || ends_line(line[-1])) && is_comment(line);
}

static field next_high_run(const char *at, const char *end) {
    at = next_high_byte(at, end);
    return field_of(at, high_run(at));
}

/* Unless the encoding is `declared`, runs that are UTF-8 already are kept, as in a file that was
 * edited under both encodings. */
static bool from_windows_1252(reader *in, bool declared, byte_array *out) {
    for (const char *at = in->text; at < in->end;) {
        field run = (declared ? next_high_run : next_legacy_run)(at, in->end);
        if (!declared && run.length >= FOREIGN_RUN && !in_comment(in, run.text)) {
            return reader_refuse(in, run.text,
                                 "the encoding is neither UTF-8 nor Windows-1252; convert the "
                                 "file with iconv -f ENCODING -t UTF-8");
        }
        size_t kept = (size_t)(run.text - at);
        if (!ARRAY_RESERVE(*out, out->count + kept + 3 * run.length) || !out->items) {
            return reader_no_memory(in);
        }
        memcpy(out->items + out->count, at, kept);
        out->count += kept;
        for (at = run.text; at < run.text + run.length; at++) {
            unsigned byte = (unsigned char)*at;
            out->count += utf8_encode(byte < 0xA0 ? WINDOWS_1252[byte - 0x80] : byte,
                                      out->items + out->count);
        }
        if (!reader_poll(in, at)) {
            return false;
        }
    }
    reader_note(in, declared ? "decoded from ISO-8859-1"
                             : "the encoding is not UTF-8, so it was taken to be Windows-1252");
    return true;
}

static bool refuse_nul(reader *in) {
    const char *nul = memchr(in->text, '\0', text_size(in));
    return !nul || reader_refuse(in, nul,
                                 "holds a NUL byte: this is binary or damaged data, not "
                                 "a graph in text");
}

static bool to_utf8(reader *in) {
    char name[40];
    bool declared = declared_encoding(in->text, name, sizeof name);
    if (!(declared ? next_high_run : next_legacy_run)(in->text, in->end).length) {
        return true;
    }
    /* Files that declare Latin-1 use Windows' extra letters, as they may in a browser. */
    if (declared && !field_is(field_of(name, strlen(name)), "iso-8859-1")) {
        return convert(in, name) && refuse_nul(in);
    }
    byte_array out = {0};
    bool converted = from_windows_1252(in, declared, &out);
    return replace_bytes(in, out, converted);
}

typedef struct {
    reader *in;
    atomic_bool mixed;
} ascii_check;

static void check_piece(void *context, size_t index, unsigned thread) {
    (void)thread;
    ascii_check *check = context;
    const reader *in = check->in;
    const char *start = in->text + index * in->limits.task_bytes;
    size_t size = MIN(in->limits.task_bytes, (size_t)(in->end - start));
    if (!check->mixed &&
        (memchr(start, '\0', size) || next_high_byte(start, start + size) < start + size)) {
        check->mixed = true;
    }
}

static void check_pieces(team *team, void *context) {
    const reader *in = ((ascii_check *)context)->in;
    reader_for(in, team, check_piece, context, (text_size(in) - 1) / in->limits.task_bytes + 1);
}

/* Whether the text is large and plain ASCII, as most large ones are. Threads can tell that. */
static bool is_large_ascii(reader *in) {
    ascii_check check = {.in = in};
    unsigned threads = reader_threads(in, text_size(in));
    return threads > 1 && reader_share(in, threads, check_pieces, &check) && !check.mixed;
}

bool decode_text(reader *in) {
    if (!adopt_bytes(in) || !refuse_binary(in)) {
        return false;
    }
    const char *wide = wide_encoding(in->text, text_size(in));
    if (wide ? !convert(in, wide) || !refuse_nul(in)
             : !is_large_ascii(in) && (in->status != BUGGE_OK || !refuse_nul(in) || !to_utf8(in))) {
        return false;
    }
    if (in->end > in->text && in->end[-1] == '\x1A') { /* DOS's end of file */
        in->bytes.items[--in->bytes.count] = '\0';
        in->end--;
    }
    while (starts_with(in->text, BYTE_ORDER_MARK)) {
        in->text += strlen(BYTE_ORDER_MARK);
    }
    return true;
}
