#include "read/side_file.h"

#include <string.h>
#include <unistd.h>

bool side_open(reader *in, const char *path, reader *side) {
    *side =
        (reader){.label = path, .limits = in->limits, .error = in->error, .started = in->started};
    side->progress.task = "read";
    (void)options_resolve(NULL, &side->options, NULL);
    side->options.threads = 1;
    bugge_options_on_progress(&side->options, in->options.progress, in->options.progress_context);
    int descriptor = -1;
    side->status = open_input(path, &descriptor, in->error);
    if (side->status != BUGGE_OK) {
        return false;
    }
    bool loaded = load_bytes(side, descriptor);
    (void)close(descriptor);
    return loaded && decode_text(side);
}

bool side_close(reader *in, reader *side) {
    for (const char *line = side->notes; *line; line = next_line(line)) {
        reader_note(in, "%s: %.*s", side->label, (int)rest_of_line(line).length, line);
    }
    in->status = in->status == BUGGE_OK ? side->status : in->status;
    reader_free(side);
    return in->status == BUGGE_OK;
}

bool side_close_optional(reader *in, reader *side) {
    if (side->status == BUGGE_BAD_DATA || side->status == BUGGE_IO_ERROR) {
        side->status = BUGGE_OK;
    }
    *side->notes = '\0';
    return side_close(in, side);
}
