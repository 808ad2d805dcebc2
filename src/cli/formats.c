/* Which format a result is written in: the one that a flag names, else the one that the extension
 * of its path names, else the command's first. bugge_output_open sees to ".gz". */
#include "cli/frame.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* Any other extension, such as .txt, says nothing. */
#define FORMATS "tsv|csv|graphml|gml|json|dot|svg|html|bugge"
#define UNWRITTEN_FORMATS \
    "png|jpg|jpeg|gif|pdf|eps|ps|xls|xlsx|parquet|pkl|npz|gexf|net|paj|mtx|adjlist|nt|jsonl"
#define UNWRITTEN_ARCHIVES "bz2|xz|zst|lz4|zip|7z|tar|tgz"
static const char *const SYNONYMS[][2] = {
    {"tab", "tsv"}, {"xml", "graphml"}, {"gv", "dot"}, {"htm", "html"}};

static bool is_among(const char *words, const char *word) {
    for (size_t length = 0; *words; words += length + (words[length] == '|')) {
        length = strcspn(words, "|");
        if (length == strlen(word) && strncmp(words, word, length) == 0) {
            return true;
        }
    }
    return false;
}

/* The path's extension before any ".gz", in lower case; or "". */
static void find_extension(const char *path, format_name extension) {
    size_t length = strlen(path);
    length -= length > 3 && strcasecmp(path + length - 3, ".gz") == 0 ? 3 : 0;
    const char *dot = memrchr(path, '.', length);
    length = dot ? (size_t)(path + length - dot - 1) : 0;
    memset(extension, 0, sizeof(format_name));
    for (size_t i = 0; i < length && length < sizeof(format_name); i++) {
        extension[i] = (char)tolower((unsigned char)dot[i + 1]);
    }
}

bugge_status formats_named(cli_call *call, const char *path, const char *writer,
                           const char *written, format_name format) {
    format_name extension;
    find_extension(path, extension);
    *format = '\0';
    if (is_among(UNWRITTEN_ARCHIVES, extension)) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "cannot write %s: only .gz is compressed", path);
    }
    const char *name = extension;
    for (size_t i = 0; i < sizeof SYNONYMS / sizeof *SYNONYMS; i++) {
        name = strcmp(SYNONYMS[i][0], extension) == 0 ? SYNONYMS[i][1] : name;
    }
    if (!written || !is_among(FORMATS "|" UNWRITTEN_FORMATS, name)) {
        return BUGGE_OK;
    }
    if (!is_among(written, name)) {
        return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "cannot write %s: %s writes %s, not %s", path,
                        writer, written, name);
    }
    snprintf(format, sizeof(format_name), "%s", name);
    return BUGGE_OK;
}

/* What a command writes that has no flag to choose by. NULL if it does not say. */
static const char *fixed_formats(const cli_command *command) {
    if (cli_writes(command, "MODEL")) {
        return "bugge";
    }
    if (command->output && strchr(command->output, '.')) {
        return strchr(command->output, '.') + 1;
    }
    return command->traits & CLI_JSON ? "text|json" : NULL;
}

static bugge_status follow_extension(cli_call *call, const bugge_option_info *choosers,
                                     size_t count, bool told) {
    char listed[128] = "";
    for (size_t i = 0, used = 0; i < count && used < sizeof listed; i++) {
        used += (size_t)snprintf(listed + used, sizeof listed - used, "%s%s", i ? "|" : "",
                                 choosers[i].value);
    }
    const char *written = count ? listed : fixed_formats(call->command);
    char *format = call->implied_format;
    bugge_status status =
        formats_named(call, call->output_path, call->command->name, told ? NULL : written, format);
    /* Scripts have no flag with which to insist on such a name. */
    if (status != BUGGE_OK && written && !strchr(written, '|')) {
        cli_note(call, "%s writes only %s, and will do so to %s", call->command->name, written,
                 call->output_path);
        return BUGGE_OK;
    }
    for (size_t i = 0; i < count; i++) {
        if (is_among(choosers[i].value, format)) {
            return arguments_imply(call, choosers[i].name, format);
        }
    }
    bool json = strcmp(format, "json") == 0 && (call->command->traits & CLI_JSON);
    return json ? arguments_imply(call, "format", "json") : status;
}

bugge_status formats_choose(cli_call *call) {
    bugge_option_info flags[MAX_FLAGS];
    size_t count = 0;
    /* The --json of a command that writes a model is about its summary. */
    const char *told = call->json && !cli_writes(call->command, "MODEL") ? "json" : NULL;
    for (size_t i = 0, all = arguments_flags(call->command, flags); i < all; i++) {
        if (!is_among("format|output-format", flags[i].name)) {
            continue;
        }
        const bugge_option_info *flag = memmove(&flags[count++], &flags[i], sizeof *flags);
        const char *given = cli_given(call, flag->name);
        if (given && !is_among(flag->value, given)) {
            return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "--%s takes one of %s, not '%s'", flag->name,
                            flag->value, given);
        }
        if (given && told && strcmp(given, told) != 0) {
            return CLI_FAIL(call, BUGGE_BAD_ARGUMENT, "--%s%s and --%s %s exclude each other",
                            call->json ? "" : "format ", told, flag->name, given);
        }
        told = given ? given : told;
    }
    bugge_status status = call->output_path ? follow_extension(call, flags, count, told) : BUGGE_OK;
    const char *format = cli_given(call, "format");
    call->json |= format && strcmp(format, "json") == 0;
    return status == BUGGE_OK && call->json ? arguments_imply(call, "format", "json") : status;
}
