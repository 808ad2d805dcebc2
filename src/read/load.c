/* Loads a file or a pipe whole, inflating gzip, and stops early at whatever is past a limit. */
#include "read/reader.h"

#include "base/status.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { WAIT_MILLISECONDS = 100, PACKED_BYTES = 1 << 16, SIGNATURE_BYTES = 512 };

typedef struct {
    reader *in;
    int descriptor;
    bool ended;
    size_t checked;    /* bytes that have been held against the limits */
    size_t line_start; /* of the last line among them */
} loader;

static bool fail_to_read(reader *in) {
    in->status = FAIL_SYSTEM(in->error, errno, "cannot read %s", in->label);
    return false;
}

/* Waits in short spells, so that the callback is heard whether or not a signal breaks the wait. */
static bool read_some(loader *load, void *buffer, size_t capacity, size_t *got) {
    reader *in = load->in;
    while (reader_report(in)) {
        struct pollfd wanted = {.fd = load->descriptor, .events = POLLIN};
        int ready = poll(&wanted, 1, WAIT_MILLISECONDS);
        ssize_t count = ready > 0 ? read(load->descriptor, buffer, capacity) : -1;
        if (count >= 0) {
            *got = (size_t)count;
            load->ended = count == 0;
            in->progress.done += *got;
            return true;
        }
        if (ready != 0 && errno != EINTR && errno != EAGAIN) {
            return fail_to_read(in);
        }
    }
    return false;
}

static const char *last_line_end(const char *bytes, size_t size) {
    const char *found = memrchr(bytes, '\n', size);
    return found ? found : memrchr(bytes, '\r', size);
}

static bool check_size(reader *in, uint64_t size) {
    return size <= in->limits.text_bytes ||
           reader_refuse(in, NULL, "is larger than the limit of %" PRIu64 " bytes",
                         in->limits.text_bytes);
}

static bool check_new_bytes(loader *load) {
    reader *in = load->in;
    const char *bytes = in->bytes.items;
    size_t size = in->bytes.count;
    if (load->checked < SIGNATURE_BYTES && size >= SIGNATURE_BYTES && !refuse_binary(in)) {
        return false;
    }
    const char *last = last_line_end(bytes + load->checked, size - load->checked);
    size_t line_end = size;
    if (last) {
        for (line_end = load->checked; bytes[line_end] != '\n' && bytes[line_end] != '\r';) {
            line_end++;
        }
    }
    /* XML is often one line, and its reader has limits of its own. */
    if (line_end - load->line_start > in->limits.line_bytes && bytes[0] != '<') {
        return reader_refuse(in, NULL, "has a line longer than the limit of %" PRIu64 " bytes",
                             in->limits.line_bytes);
    }
    load->line_start = last ? (size_t)(last - bytes) + 1 : load->line_start;
    load->checked = size;
    return check_size(in, size);
}

/* Makes room for more bytes and the padding. Returns how many to take next, or 0. */
static size_t make_room(reader *in) {
    if (!PAGES_RESERVE(in->bytes, in->bytes.count + 1 + TEXT_PADDING)) {
        return reader_no_memory(in);
    }
    size_t room = in->bytes.capacity - in->bytes.count - TEXT_PADDING;
    return MIN(room, MIN(in->limits.line_bytes, POLL_BYTES));
}

/* Makes room for the expected size at once. It is only a hint, so failing to is no error. */
static void expect(reader *in, uint64_t size) {
    (void)PAGES_RESERVE(in->bytes, MIN(size, in->limits.text_bytes) + 1 + TEXT_PADDING);
}

static bool read_plain(loader *load, size_t until) {
    reader *in = load->in;
    while (!load->ended && in->bytes.count < until) {
        size_t room = make_room(in);
        size_t got = 0;
        if (!room || !read_some(load, in->bytes.items + in->bytes.count,
                                MIN(room, until - in->bytes.count), &got)) {
            return false;
        }
        in->bytes.count += got;
        if (!check_new_bytes(load)) {
            return false;
        }
    }
    return true;
}

/* A wave of pieces of a regular file, each of which one task reads. */
typedef struct {
    loader *load;
    off_t origin; /* of `bytes` in the file */
    size_t until, piece_bytes, wave_pieces;
    atomic_bool cut_short;
} pieces;

static void read_piece(void *context, size_t index, unsigned thread) {
    (void)thread;
    pieces *all = context;
    const byte_array *bytes = &all->load->in->bytes;
    size_t at = bytes->count + index * all->piece_bytes;
    size_t size = MIN(all->piece_bytes, all->until - at);
    if (pread(all->load->descriptor, bytes->items + at, size, all->origin + (off_t)at) !=
        (ssize_t)size) {
        all->cut_short = true;
    }
}

static void read_waves(team *team, void *context) {
    pieces *all = context;
    reader *in = all->load->in;
    while (in->bytes.count < all->until && reader_report(in)) {
        size_t size = MIN(all->wave_pieces * all->piece_bytes, all->until - in->bytes.count);
        reader_for(in, team, read_piece, all, (size + all->piece_bytes - 1) / all->piece_bytes);
        if (all->cut_short) {
            return;
        }
        for (size_t step = 0; size > 0; size -= step) {
            step = MIN(size, MIN(in->limits.line_bytes, POLL_BYTES));
            in->bytes.count += step;
            in->progress.done += step;
            if (!check_new_bytes(all->load)) {
                return;
            }
        }
    }
}

/* Reads as much of a large file as goes smoothly, and leaves any trouble for read_plain to meet.
 * Most of the time goes to faulting pages in, so a piece is a huge page. */
static bool read_shared(loader *load) {
    enum { TASKS_IN_A_PIECE = 16, PIECES_PER_THREAD = 4 };
    reader *in = load->in;
    unsigned threads = reader_threads(in, in->progress.total / PIECES_PER_THREAD);
    off_t origin = threads > 1 ? lseek(load->descriptor, 0, SEEK_CUR) - (off_t)in->bytes.count : -1;
    if (origin < 0 || (uint64_t)origin > in->progress.total ||
        in->bytes.capacity < in->progress.total + TEXT_PADDING) {
        return true;
    }
    pieces all = {load,
                  origin,
                  in->progress.total - (size_t)origin,
                  TASKS_IN_A_PIECE * in->limits.task_bytes,
                  (size_t)PIECES_PER_THREAD * threads,
                  false};
    if (reader_share(in, threads, read_waves, &all) &&
        lseek(load->descriptor, origin + (off_t)in->bytes.count, SEEK_SET) < 0) {
        return fail_to_read(in);
    }
    return in->status == BUGGE_OK;
}

static void *zlib_alloc(void *context, unsigned count, unsigned size) {
    (void)context;
    return array_alloc(count, size);
}

static void zlib_free(void *context, void *block) {
    (void)context;
    free(block);
}

/* Inflates some of the stream's input. `between` tells whether a member has just ended. */
static bool inflate_some(loader *load, z_stream *stream, bool *between) {
    reader *in = load->in;
    size_t room = make_room(in);
    if (!room) {
        return false;
    }
    stream->next_out = (unsigned char *)in->bytes.items + in->bytes.count;
    stream->avail_out = (unsigned)room;
    int result = inflate(stream, Z_NO_FLUSH);
    in->bytes.count += room - stream->avail_out;
    *between = result == Z_STREAM_END;
    if (result == Z_MEM_ERROR) {
        return reader_no_memory(in);
    }
    if (result == Z_BUF_ERROR) {
        return reader_refuse(in, NULL, "the gzip data is cut short; fetch or copy the file again");
    }
    if (result != Z_OK && !(*between && inflateReset(stream) == Z_OK)) {
        return reader_refuse(in, NULL, "the gzip data is damaged (%s)",
                             stream->msg ? stream->msg : "unknown cause");
    }
    if (in->bytes.count > MAX(in->limits.inflated_bytes, MAX_INFLATION * in->progress.done)) {
        return reader_refuse(in, NULL, "inflates past the limit of %d times its size; gunzip it",
                             MAX_INFLATION);
    }
    return check_new_bytes(load) && reader_report(in);
}

/* A gzip file is any number of members, perhaps padded with zeros. */
static bool inflate_members(loader *load, z_stream *stream, unsigned char *packed) {
    for (bool between = false;;) {
        if (!stream->avail_in && !load->ended) {
            size_t got = 0;
            if (!read_some(load, packed, PACKED_BYTES, &got)) {
                return false;
            }
            stream->next_in = packed;
            stream->avail_in = (unsigned)got;
        }
        for (; between && stream->avail_in && !*stream->next_in; stream->avail_in--) {
            stream->next_in++;
        }
        if (between && !stream->avail_in) {
            if (load->ended) {
                return true;
            }
        } else if (!inflate_some(load, stream, &between)) {
            return false;
        }
    }
}

/* Goes on from the two bytes of the signature, which are in `bytes`. */
static bool read_gzip(loader *load) {
    reader *in = load->in;
    uint32_t size = 0; /* of the last member, at the file's end */
    off_t size_at = (off_t)in->progress.total - (off_t)sizeof size;
    if (size_at > 0 && pread(load->descriptor, &size, sizeof size, size_at) == sizeof size) {
        expect(in, MIN(le32toh(size), 32 * in->progress.total));
    }
    unsigned char signature[] = {0x1F, 0x8B};
    z_stream stream = {
        .next_in = signature, .avail_in = 2, .zalloc = zlib_alloc, .zfree = zlib_free};
    unsigned char *packed = array_alloc(PACKED_BYTES, 1);
    if (!packed || inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) {
        free(packed);
        return reader_no_memory(in);
    }
    in->bytes.count = load->checked = 0;
    bool inflated = inflate_members(load, &stream, packed);
    (void)inflateEnd(&stream);
    free(packed);
    return inflated;
}

bugge_status open_input(const char *path, int *descriptor, bugge_error *error) {
    /* Without O_NONBLOCK, a named pipe that nobody writes to would hold us here, unstoppably. */
    *descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    return *descriptor < 0 ? FAIL_SYSTEM(error, errno, "cannot read %s", path) : BUGGE_OK;
}

bool load_bytes(reader *in, int descriptor) {
    loader load = {.in = in, .descriptor = descriptor};
    struct stat file;
    if (fstat(descriptor, &file) == 0 && S_ISREG(file.st_mode)) {
        in->progress.total = (uint64_t)file.st_size;
    }
    if (!read_plain(&load, 2)) {
        return false;
    }
    if (in->bytes.count == 2 && memcmp(in->bytes.items, "\x1F\x8B", 2) == 0) {
        return read_gzip(&load);
    }
    if (!check_size(in, in->progress.total)) {
        return false;
    }
    expect(in, in->progress.total);
    return read_plain(&load, SIGNATURE_BYTES) && read_shared(&load) && read_plain(&load, SIZE_MAX);
}
