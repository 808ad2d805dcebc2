#include "base/gzip.h"

#include "base/array.h"

#include <errno.h>
#include <limits.h>
#include <stdio_ext.h>

#define ZLIB_CONST
#include <zlib.h>

/* On edge lists, zlib's default level takes several times as long for a little less size. */
enum { LEVEL = 3, GZIP_WRAPPER = 16, MEMORY_LEVEL = 8, BLOCK_BYTES = 1 << 16 };

struct gzip_writer {
    FILE *stream, *target;
    z_stream deflater;
    int failure; /* the errno of the first failed write */
    unsigned char block[BLOCK_BYTES];
};

static bool drain(gzip_writer *writer, int flush) {
    z_stream *deflater = &writer->deflater;
    for (bool more = true; more && !writer->failure; more = deflater->avail_out == 0) {
        deflater->next_out = writer->block;
        deflater->avail_out = BLOCK_BYTES;
        (void)deflate(deflater, flush); /* fails only when it has nothing to do */
        size_t size = BLOCK_BYTES - deflater->avail_out;
        if (fwrite(writer->block, 1, size, writer->target) < size) {
            writer->failure = errno ? errno : EIO;
        }
    }
    if (writer->failure) {
        errno = writer->failure;
    }
    return !writer->failure;
}

static ssize_t take(void *context, const char *bytes, size_t size) {
    gzip_writer *writer = context;
    for (size_t done = 0; done < size; done += MIN(size - done, INT_MAX)) {
        writer->deflater.next_in = (const unsigned char *)bytes + done;
        writer->deflater.avail_in = (unsigned)MIN(size - done, INT_MAX);
        if (!drain(writer, Z_NO_FLUSH)) {
            return 0;
        }
    }
    return (ssize_t)size;
}

gzip_writer *gzip_open(FILE *target) {
    gzip_writer *writer = array_zeroed(1, sizeof *writer);
    if (writer && deflateInit2(&writer->deflater, LEVEL, Z_DEFLATED, MAX_WBITS + GZIP_WRAPPER,
                               MEMORY_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK) {
        writer->target = target;
        writer->stream = fopencookie(writer, "w", (cookie_io_functions_t){.write = take});
    }
    if (!writer || !writer->stream) {
        gzip_free(writer);
        return NULL;
    }
    return writer;
}

FILE *gzip_stream(gzip_writer *writer) {
    return writer->stream;
}

bool gzip_finish(gzip_writer *writer) {
    (void)fflush(writer->stream); /* drain reports its failure */
    return drain(writer, Z_FINISH);
}

void gzip_free(gzip_writer *writer) {
    if (!writer) {
        return;
    }
    if (writer->stream) {
        __fpurge(writer->stream);
        (void)fclose(writer->stream);
    }
    (void)deflateEnd(&writer->deflater);
    free(writer);
}
