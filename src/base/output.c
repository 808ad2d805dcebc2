/* Output files that appear whole or not at all.
 *
 * A regular file is written as a nameless draft in its folder, so a kill leaves nothing behind. The
 * commit gives the draft a hidden name and renames that over the target. Devices, FIFOs and open
 * descriptors (/dev/stdout) cannot be replaced, and are written in place. */
#include "base/gzip.h"
#include "base/status.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_DRAFT_NAMES = 1000, NEW_FILE_MODE = 0666 };

struct bugge_output {
    FILE *stream;
    gzip_writer *gzip; /* in front of the stream, for a path that ends in .gz */
    int folder;        /* of the target, or -1 when writing in place */
    char name[NAME_MAX + 1];
    char hidden[64]; /* the draft's name while it has one */
    char label[];    /* for messages */
};

/* The static functions that return a bool or a descriptor leave the cause of a failure in errno. */

static bool refuse(int cause) {
    errno = cause;
    return false;
}

static void close_quietly(int descriptor) {
    int cause = errno;
    if (descriptor >= 0) {
        close(descriptor);
    }
    errno = cause;
}

/* Moves `folder` and `name` to those of `path`, which is relative to `folder`. Cuts `path`. */
static bool enter(bugge_output *output, char *path) {
    char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    size_t length = strlen(name);
    if (length == 0 || length > NAME_MAX) {
        return refuse(length ? ENAMETOOLONG : slash ? EISDIR : ENOENT);
    }
    memcpy(output->name, name, length + 1);
    if (slash) {
        slash[1] = '\0';
    }
    int from = output->folder;
    output->folder =
        openat(from < 0 ? AT_FDCWD : from, slash ? path : ".", O_PATH | O_DIRECTORY | O_CLOEXEC);
    close_quietly(from);
    return output->folder >= 0;
}

static bool names_a_descriptor(const bugge_output *output) {
    struct statfs system;
    return fstatfs(output->folder, &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

/* Follows symbolic links, dangling ones too, so that the commit replaces their target. */
static bool locate(bugge_output *output, const char *given) {
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s", given) >= (int)sizeof path) {
        return refuse(ENAMETOOLONG);
    }
    for (int links = 0; links < MAX_LINKS; links++) {
        if (!enter(output, path)) {
            return false;
        }
        ssize_t length = readlinkat(output->folder, output->name, path, sizeof path - 1);
        if (length < 0 || names_a_descriptor(output)) {
            return true;
        }
        path[length] = '\0';
    }
    return refuse(ELOOP);
}

/* Shares the offset of a descriptor of this process, as a shell's redirection expects. */
static int open_in_place(const bugge_output *output, const struct stat *target) {
    int number = (int)strtol(output->name, NULL, 10);
    struct stat own;
    if (names_a_descriptor(output) && fstat(number, &own) == 0 && own.st_dev == target->st_dev &&
        own.st_ino == target->st_ino) {
        return fcntl(number, F_DUPFD_CLOEXEC, 0);
    }
    return openat(output->folder, output->name, O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
}

/* Whatever would fail the rename must fail now, before the caller has done its work. */
static bool may_replace(const bugge_output *output, const struct stat *target) {
    struct stat folder;
    if (faccessat(output->folder, output->name, W_OK, AT_EACCESS) != 0 ||
        fstat(output->folder, &folder) != 0) {
        return false;
    }
    uid_t user = geteuid();
    if ((folder.st_mode & S_ISVTX) && user != 0 && user != target->st_uid &&
        user != folder.st_uid) {
        return refuse(EPERM);
    }
#ifdef STATX_ATTR_MOUNT_ROOT
    struct statx mount;
    if (statx(output->folder, output->name, 0, 0, &mount) == 0 &&
        (mount.stx_attributes & STATX_ATTR_MOUNT_ROOT)) {
        return refuse(EBUSY);
    }
#endif
    return true;
}

/* Links the file at `source` under a free hidden name and returns 0, or without `source` creates
 * a file there and returns its descriptor. */
static int claim_hidden_name(bugge_output *output, const char *source, mode_t mode) {
    int result = -1;
    errno = EEXIST;
    for (int attempt = 0; result < 0 && errno == EEXIST && attempt < MAX_DRAFT_NAMES; attempt++) {
        snprintf(output->hidden, sizeof output->hidden, ".bugge-%d-%d.tmp", getpid(), attempt);
        result = source
                     ? linkat(AT_FDCWD, source, output->folder, output->hidden, AT_SYMLINK_FOLLOW)
                     : openat(output->folder, output->hidden, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC,
                              mode);
    }
    if (result < 0) {
        output->hidden[0] = '\0';
    }
    return result;
}

static void drop_hidden_name(bugge_output *output) {
    if (output->hidden[0]) {
        unlinkat(output->folder, output->hidden, 0);
        output->hidden[0] = '\0';
    }
}

/* NFS, for one, has no O_TMPFILE, and it only renames an open file that is unlinked. That draft can
 * be linked again, so it needs the mode of a new file unless it is to inherit another. */
static int open_draft(bugge_output *output, bool replaces) {
    int draft = openat(output->folder, ".", O_TMPFILE | O_RDWR | O_CLOEXEC, NEW_FILE_MODE);
    if (draft < 0) {
        draft = claim_hidden_name(output, NULL, replaces ? S_IRUSR | S_IWUSR : NEW_FILE_MODE);
        drop_hidden_name(output);
    }
    return draft;
}

static bool open_stream(bugge_output *output, const char *path) {
    struct stat target;
    bool exists = stat(path, &target) == 0;
    if ((!exists && errno != ENOENT) || !locate(output, path)) {
        return false;
    }
    int descriptor = -1;
    if (exists && (!S_ISREG(target.st_mode) || names_a_descriptor(output))) {
        descriptor = open_in_place(output, &target);
        close_quietly(output->folder);
        output->folder = -1;
    } else if (!exists || may_replace(output, &target)) {
        descriptor = open_draft(output, exists);
    }
    output->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    if (!output->stream) {
        close_quietly(descriptor);
    }
    return output->stream;
}

static bool compress_if_named(bugge_output *output, const char *path) {
    const char *extension = strrchr(path, '.');
    if (!extension || strcasecmp(extension, ".gz") != 0) {
        return true;
    }
    output->gzip = gzip_open(output->stream);
    return output->gzip || refuse(ENOMEM);
}

/* Takes the owner and permissions of the file being replaced, as far as this user may. */
static void inherit(const bugge_output *output, int draft) {
    struct stat old;
    if (fstatat(output->folder, output->name, &old, 0) != 0) {
        return;
    }
    if (fchown(draft, old.st_uid, old.st_gid) != 0 && fchown(draft, (uid_t)-1, old.st_gid) != 0) {
        old.st_mode &= ~(mode_t)S_IRWXG; /* they were meant for another group */
    }
    fchmod(draft, old.st_mode & ACCESSPERMS);
}

static bool copy_bytes(int from, int to) {
    char block[1 << 15];
    for (off_t done = 0;;) {
        ssize_t size = pread(from, block, sizeof block, done);
        if (size == 0) {
            return true;
        }
        size = size < 0 ? size : write(to, block, (size_t)size);
        if (size < 0 && errno != EINTR) {
            return false;
        }
        done += size < 0 ? 0 : size;
    }
}

/* Some file systems cannot sync, and say so with EINVAL. */
static bool sync_file(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL;
}

static bool name_draft(bugge_output *output) {
    int draft = fileno(output->stream);
    char source[32];
    snprintf(source, sizeof source, "/proc/self/fd/%d", draft);
    inherit(output, draft);
    if (!sync_file(draft)) {
        return false;
    }
    if (claim_hidden_name(output, source, 0) == 0) {
        return true;
    }
    /* Elsewhere, a file that once had a name cannot be linked again. */
    int copy = claim_hidden_name(output, NULL, NEW_FILE_MODE);
    if (copy < 0) {
        return false;
    }
    inherit(output, copy);
    bool copied = copy_bytes(draft, copy) && sync_file(copy);
    close_quietly(copy);
    return copied;
}

static bool finish(bugge_output *output) {
    if ((output->gzip && !gzip_finish(output->gzip)) || fflush(output->stream) != 0 ||
        ferror(output->stream)) {
        return refuse(errno ? errno : EIO);
    }
    if (output->folder < 0) {
        return true;
    }
    if (!name_draft(output) ||
        renameat(output->folder, output->hidden, output->folder, output->name) != 0) {
        return false;
    }
    output->hidden[0] = '\0';
    return true;
}

static bugge_status explain(const bugge_output *output, bugge_error *error) {
    bugge_status status = errno == ENOMEM ? BUGGE_NO_MEMORY : BUGGE_IO_ERROR;
    error_set_system(error, errno, "cannot write %s", output->label);
    return status;
}

bugge_status bugge_output_open(const char *path, bugge_output **output, bugge_error *error) {
    *output = NULL;
    if (!path || !*path) {
        return FAIL(error, BUGGE_BAD_ARGUMENT, "the output path is empty");
    }
    bool standard = strcmp(path, "-") == 0;
    const char *label = standard ? "standard output" : path;
    size_t size = strlen(label) + 1;
    bugge_output *opened = calloc(1, sizeof *opened + size);
    if (!opened) {
        return FAIL_NO_MEMORY(error);
    }
    memcpy(opened->label, label, size);
    opened->folder = -1;
    opened->stream = standard ? stdout : NULL;
    if (!standard && !(open_stream(opened, path) && compress_if_named(opened, path))) {
        bugge_status status = explain(opened, error);
        bugge_output_discard(opened);
        return status;
    }
    *output = opened;
    return BUGGE_OK;
}

FILE *bugge_output_stream(bugge_output *output) {
    return output->gzip ? gzip_stream(output->gzip) : output->stream;
}

bugge_status bugge_output_commit(bugge_output *output, bugge_error *error) {
    bugge_status status = finish(output) ? BUGGE_OK : explain(output, error);
    bugge_output_discard(output);
    return status;
}

void bugge_output_discard(bugge_output *output) {
    if (!output) {
        return;
    }
    gzip_free(output->gzip);
    if (output->stream && output->stream != stdout) {
        fclose(output->stream);
    }
    drop_hidden_name(output);
    close_quietly(output->folder);
    free(output);
}
