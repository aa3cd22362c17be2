#include "tests/fuzz/support/scratch.h"

#include <ftw.h>
#include <grp.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/fuzz/support/fuzz.h"

/* The linker's --wrap sends calls of file_resolve() and getgrnam() here. */
int resolve_in_scratch(char *out, size_t size, const char *origin, const char *path,
                       struct error *error) __asm__("__wrap_file_resolve");
struct group *find_no_group(const char *name) __asm__("__wrap_getgrnam");

int resolve_in_scratch(char *out, size_t size, const char *origin, const char *path, struct error *error)
{
    (void)origin;
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    if (strcmp(name, "..") == 0 || (size_t)snprintf(out, size, "%s/%s", scratch_folder(), name) >= size)
        return error_set(error, -ENAMETOOLONG, "the path %s does not fit the scratch folder", path);
    return 0;
}

struct group *find_no_group(const char *name)
{
    (void)name;
    return NULL;
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *place)
{
    (void)info;
    (void)type;
    return place->level ? remove(path) : 0;
}

void scratch_clear(void)
{
    require(nftw(scratch_folder(), remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0);
}

static void remove_folder(void)
{
    scratch_clear();
    rmdir(scratch_folder());
}

const char *scratch_folder(void)
{
    static char folder[PATH_MAX];
    if (!folder[0]) {
        const char *parent = getenv("TMPDIR");
        snprintf(folder, sizeof folder, "%s/lp586xd-fuzz-XXXXXX", parent ? parent : "/tmp");
        require(mkdtemp(folder));
        atexit(remove_folder);
    }
    return folder;
}

const char *scratch_write(const char *file, const void *bytes, size_t size)
{
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%.*s", scratch_folder(), (int)strcspn(file, "/"), file);
    if (strchr(file, '/'))
        mkdir(path, 0700);
    snprintf(path, sizeof path, "%s/%s", scratch_folder(), file);
    FILE *out = fopen(path, "wbe");
    require(out && (!size || fwrite(bytes, size, 1, out) == 1) && fclose(out) == 0);
    return path;
}
