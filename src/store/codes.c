#include "store/codes.h"

#include "store/model_file.h"

void put_text(bit_writer *out, const char *text, const char *previous) {
    size_t shared = 0;
    while (shared < MODEL_MAX_PREFIX && text[shared] && text[shared] == previous[shared]) {
        shared++;
    }
    put_count(out, shared);
    put_count(out, strlen(text + shared));
    for (const char *c = text + shared; *c; c++) {
        put_bits(out, (unsigned char)*c, 8);
    }
}

void get_text(model_unpacker *in, name_list *texts) {
    char *text = in->text;
    uint32_t count = (uint32_t)texts->starts.count;
    size_t length =
        get_up_to(in, count ? MIN(names_length(texts, count - 1), MODEL_MAX_PREFIX) : 0);
    memcpy(text, count ? names_get(texts, count - 1) : "", length);
    for (size_t left = get_up_to(in, NAME_MAX_LENGTH - length); left > 0; left--) {
        text[length++] = (char)get_bits(&in->bits, 8);
    }
    if (require(in, !memchr(text, 0, length) && utf8_valid_prefix(text, length) == length,
                "a name that is not UTF-8 text")) {
        stored(in, names_add(texts, text, length));
    }
}

void put_texts(bit_writer *out, const name_list *texts) {
    put_count(out, texts->starts.count);
    for (uint32_t i = 0; i < texts->starts.count; i++) {
        put_text(out, names_get(texts, i), i ? names_get(texts, i - 1) : "");
    }
}

void get_ascending_texts(model_unpacker *in, name_list *texts) {
    for (uint32_t i = 0, count = get_up_to(in, LABELS_MAX); i < count && !in->bits.failed; i++) {
        get_text(in, texts);
        require(in,
                in->bits.failed || !i || strcmp(names_get(texts, i - 1), names_get(texts, i)) < 0,
                "labels out of order");
    }
}
