#include "support/support.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { NOBODY = 65534 };

/* Stands in for the C library's, to mimic a file system such as NFS. */
static bool no_nameless_files;

int openat(int folder, const char *path, int flags, ...) {
    bool nameless = (flags & O_TMPFILE) == O_TMPFILE;
    va_list rest;
    va_start(rest, flags);
    mode_t mode = nameless || (flags & O_CREAT) ? va_arg(rest, mode_t) : 0;
    va_end(rest);
    if (nameless && no_nameless_files) {
        errno = EOPNOTSUPP;
        return -1;
    }
    return (int)syscall(SYS_openat, folder, path, flags, mode);
}

/* NFS also keeps an unlinked file under another name for as long as it is open. */
static bool renames_open_files;

static bool is_open(const struct stat *file) {
    bool found = false;
    struct stat held;
    for (int descriptor = 0; descriptor < 256; descriptor++) {
        found |= fstat(descriptor, &held) == 0 && held.st_ino == file->st_ino &&
                 held.st_dev == file->st_dev;
    }
    return found;
}

int unlinkat(int folder, const char *path, int flags) {
    struct stat file;
    if (renames_open_files && fstatat(folder, path, &file, 0) == 0 && is_open(&file)) {
        return renameat(folder, path, folder, ".nfs0001");
    }
    return (int)syscall(SYS_unlinkat, folder, path, flags);
}

static int enter_new_folder(void **state) {
    (void)state;
    char *folder = strdup(scratch_path("XXXXXX"));
    int failure = !folder || !mkdtemp(folder) || chdir(folder);
    free(folder);
    return failure;
}

static size_t entries(const char *path) {
    DIR *folder = opendir(path);
    size_t count = 0;
    while (readdir(folder)) {
        count++;
    }
    closedir(folder);
    return count - 2;
}

static bugge_output *drafted(const char *path, const char *text) {
    bugge_output *output = NULL;
    bugge_error error;
    assert_ok(bugge_output_open(path, &output, &error), &error);
    fputs(text, bugge_output_stream(output));
    fflush(bugge_output_stream(output));
    return output;
}

static void save(const char *path, const char *text) {
    bugge_error error;
    assert_ok(bugge_output_commit(drafted(path, text), &error), &error);
}

static void assert_holds(const char *path, const char *text) {
    char *contents = file_contents(path, NULL);
    assert_string_equal(contents, text);
    free(contents);
}

static void assert_unwritable(const char *path, int cause) {
    bugge_output *output = NULL;
    bugge_error error;
    assert_int_equal(bugge_output_open(path, &output, &error), BUGGE_IO_ERROR);
    assert_null(output);
    assert_contains(error.message, strerror(cause));
}

static struct stat status_of(const char *path) {
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status;
}

static void nothing_shows_until_the_commit(void **state) {
    (void)state;
    static char large[100000];
    memset(large, 'x', sizeof large - 1);
    size_t descriptors = entries("/proc/self/fd");
    bugge_output *output = drafted("file", large);
    assert_int_equal(entries("."), 0);
    assert_ok(bugge_output_commit(output, NULL), NULL);
    output = drafted("file", "new");
    assert_holds("file", large);
    bugge_output_discard(output);
    assert_holds("file", large);
    assert_int_equal(entries("."), 1);
    assert_int_equal(entries("/proc/self/fd"), descriptors);
}

static void permissions_follow_the_umask_and_then_the_old_file(void **state) {
    (void)state;
    mode_t mask = umask(027);
    save("file", "old");
    umask(mask);
    assert_int_equal(status_of("file").st_mode & 0777, 0640);
    uid_t owner = geteuid() == 0 ? NOBODY : geteuid();
    assert_int_equal(chmod("file", 0606) | chown("file", owner, (gid_t)-1), 0);
    save("file", "new");
    assert_int_equal(status_of("file").st_mode & 0777, 0606);
    assert_int_equal(status_of("file").st_uid, owner);
}

static void permissions_are_the_same_where_open_files_are_renamed(void **state) {
    renames_open_files = true;
    permissions_follow_the_umask_and_then_the_old_file(state);
    bugge_output *output = drafted("file", "not for others yet");
    renames_open_files = false;
    if (no_nameless_files) {
        assert_int_equal(status_of(".nfs0001").st_mode & 0777, 0600);
    }
    bugge_output_discard(output);
}

static void links_stay_and_their_targets_change(void **state) {
    (void)state;
    assert_int_equal(mkdir("sub", 0700), 0);
    assert_int_equal(symlink("sub/second", "first") | symlink("../target", "sub/second"), 0);
    save("first", "made");
    save("first", "replaced");
    assert_holds("target", "replaced");
    assert_true(S_ISLNK(status_of("first").st_mode) && S_ISLNK(status_of("sub/second").st_mode));
}

static void fifos_and_descriptors_are_written_in_place(void **state) {
    (void)state;
    assert_int_equal(mkfifo("fifo", 0600), 0);
    int reader = open("fifo", O_RDONLY | O_NONBLOCK);
    save("fifo", "through");
    char text[32] = "";
    assert_int_equal(read(reader, text, sizeof text), strlen("through"));
    assert_true(S_ISFIFO(status_of("fifo").st_mode));
    close(reader);

    int log = open("log", O_WRONLY | O_CREAT, 0600);
    snprintf(text, sizeof text, "/dev/fd/%d", log);
    assert_int_equal(write(log, "a", 1), 1);
    save(text, "b");
    assert_int_equal(write(log, "c", 1), 1);
    close(log);
    assert_holds("log", "abc");
}

static void bad_paths_fail_on_opening(void **state) {
    (void)state;
    char long_name[300] = "";
    memset(long_name, 'n', sizeof long_name - 1);
    save("file", "");
    assert_int_equal(symlink("loop", "loop"), 0);
    assert_unwritable("absent/file", ENOENT);
    assert_unwritable("file/file", ENOTDIR);
    assert_unwritable(".", EISDIR);
    assert_unwritable("new/", EISDIR);
    assert_unwritable("loop", ELOOP);
    assert_unwritable(long_name, ENAMETOOLONG);
    save(long_name + strlen(long_name) - 255, "the longest name works");
}

static void protected_files_fail_on_opening(void **state) {
    (void)state;
    uid_t user = geteuid();
    save("read-only", "kept");
    save("another's", "kept");
    assert_int_equal(chmod("read-only", 0444) | chmod("another's", 0666) | chmod(".", 01777), 0);
    assert_int_equal(mkdir("closed", 0555) | seteuid(user ? user : NOBODY), 0);
    assert_unwritable("read-only", EACCES);
    assert_unwritable("closed/file", EACCES);
    if (user == 0) {
        assert_unwritable("another's", EPERM);
    }
    assert_int_equal(seteuid(user), 0);
}

static void a_failed_write_keeps_the_old_file(void **state) {
    (void)state;
    save("file", "old");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    bugge_error error;
    bugge_status status = bugge_output_commit(drafted("file", "too long to fit"), &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(status, BUGGE_IO_ERROR);
    assert_contains(error.message, strerror(EFBIG));
    assert_holds("file", "old");
    assert_int_equal(entries("."), 1);
}

static void a_failed_rename_leaves_no_draft(void **state) {
    (void)state;
    bugge_output *output = drafted("file", "new");
    assert_int_equal(mkdir("file", 0700), 0);
    assert_int_equal(bugge_output_commit(output, NULL), BUGGE_IO_ERROR);
    assert_int_equal(entries("."), 1);
}

static bugge_status open_and_commit(void *path, bugge_error *error) {
    bugge_output *output = NULL;
    bugge_status status = bugge_output_open(path, &output, error);
    return status == BUGGE_OK ? bugge_output_commit(output, error) : status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    assert_int_equal(fail_each_allocation(open_and_commit, "file"), 1);
    assert_int_equal(fail_each_allocation(open_and_commit, "file.gz"), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(nothing_shows_until_the_commit, enter_new_folder),
        cmocka_unit_test_setup(permissions_follow_the_umask_and_then_the_old_file,
                               enter_new_folder),
        cmocka_unit_test_setup(permissions_are_the_same_where_open_files_are_renamed,
                               enter_new_folder),
        cmocka_unit_test_setup(links_stay_and_their_targets_change, enter_new_folder),
        cmocka_unit_test_setup(fifos_and_descriptors_are_written_in_place, enter_new_folder),
        cmocka_unit_test_setup(bad_paths_fail_on_opening, enter_new_folder),
        cmocka_unit_test_setup(protected_files_fail_on_opening, enter_new_folder),
        cmocka_unit_test_setup(a_failed_write_keeps_the_old_file, enter_new_folder),
        cmocka_unit_test_setup(a_failed_rename_leaves_no_draft, enter_new_folder),
        cmocka_unit_test_setup(any_allocation_may_fail, enter_new_folder),
    };
    int failed = cmocka_run_group_tests_name("with O_TMPFILE", tests, NULL, NULL);
    no_nameless_files = true;
    return failed + cmocka_run_group_tests_name("without O_TMPFILE", tests, NULL, NULL);
}
