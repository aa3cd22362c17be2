#include "state/disk.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"

static void find_parent(char parent[PATH_MAX], const char *path)
{
    const char *slash = strrchr(path, '/');
    if (slash)
        snprintf(parent, PATH_MAX, "%.*s", (int)MAX(slash - path, 1), path);
    else
        snprintf(parent, PATH_MAX, ".");
}

/* A new, renamed or removed name is only durable once its folder is. */
static int sync_parent(const char *path)
{
    char parent[PATH_MAX];
    find_parent(parent, path);
    int fd = open(parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (fd < 0)
        return error_errno();
    /* EINVAL comes from file systems that cannot sync a folder. */
    int status = fsync(fd) < 0 && errno != EINVAL ? error_errno() : 0;
    close(fd);
    return status;
}

int disk_make_folder(const char *path)
{
    struct stat info;
    if (stat(path, &info) == 0)
        return S_ISDIR(info.st_mode) ? 0 : -ENOTDIR;
    char parent[PATH_MAX];
    find_parent(parent, path);
    int status = strcmp(parent, path) == 0 ? 0 : disk_make_folder(parent);
    if (status == 0 && mkdir(path, 0750) < 0 && errno != EEXIST)
        status = error_errno();
    return status < 0 ? status : sync_parent(path);
}

static int write_all(int fd, const char *bytes, size_t size)
{
    while (size > 0) {
        ssize_t written = write(fd, bytes, size);
        if (written < 0 && errno == EINTR)
            continue;
        if (written < 0)
            return error_errno();
        bytes += written;
        size -= written;
    }
    return 0;
}

static int write_file(const char *path, const char *text, const void *payload, size_t payload_size)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0640);
    if (fd < 0)
        return error_errno();
    int status = write_all(fd, text, strlen(text));
    if (status == 0)
        status = write_all(fd, "\n", 1);
    if (status == 0)
        status = write_all(fd, payload, payload_size);
    if (status == 0 && fsync(fd) < 0)
        status = error_errno();
    if (close(fd) < 0 && status == 0)
        status = error_errno();
    return status;
}

int disk_replace(const char *path, const char *text, const void *payload, size_t payload_size)
{
    char parent[PATH_MAX];
    char unfinished[PATH_MAX];
    if (snprintf(unfinished, sizeof unfinished, "%s" DISK_UNFINISHED_SUFFIX, path) >= PATH_MAX)
        return -ENAMETOOLONG;
    find_parent(parent, path);
    int status = disk_make_folder(parent);
    if (status == 0)
        status = write_file(unfinished, text, payload, payload_size);
    if (status == 0 && rename(unfinished, path) < 0)
        status = error_errno();
    if (status == 0)
        return sync_parent(path);
    unlink(unfinished);
    return status;
}

int disk_remove(const char *path)
{
    if (unlink(path) < 0)
        return errno == ENOENT ? 0 : error_errno();
    return sync_parent(path);
}

int disk_set_aside(const char *path)
{
    char aside[PATH_MAX];
    struct stat info;
    int number = 0;
    do {
        if (snprintf(aside, sizeof aside, "%s.aside-%d", path, ++number) >= PATH_MAX)
            return -ENAMETOOLONG;
    } while (lstat(aside, &info) == 0);
    if (rename(path, aside) < 0)
        return error_errno();
    sync_parent(path);
    return number;
}
