#include "config/token.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/log.h"

enum { FILE_BYTES_MAX = 4096 };

static int take_word(struct token *token, const char *text, size_t size, const char *path,
                     struct error *error)
{
    static const char spaces[] = " \t\r\n";
    size_t start = strspn(text, spaces);
    size_t end = start;
    while (text[end] > ' ' && text[end] <= '~')
        end++;
    size_t length = end - start;
    if (end + strspn(text + end, spaces) != size)
        return error_set(error, -EINVAL, "%s must hold one word of printable ASCII; make a token with %s",
                         path, TOKEN_RECIPE);
    if (length < TOKEN_LENGTH_MIN || length > TOKEN_LENGTH_MAX)
        return error_set(error, -EINVAL,
                         "%s holds %zu characters, and a token has %d to %d; make one with %s", path, length,
                         TOKEN_LENGTH_MIN, TOKEN_LENGTH_MAX, TOKEN_RECIPE);
    *token = (struct token){.length = length};
    memcpy(token->text, text + start, length);
    return 0;
}

int token_load(struct token *token, const char *path, struct error *error)
{
    char *text;
    size_t size;
    int status = file_read_text(path, FILE_BYTES_MAX, &text, &size, error);
    if (status == -ENOENT)
        return error_set(error, status, "%s does not exist; make a token with %s", path, TOKEN_RECIPE);
    if (status < 0)
        return status;
    status = take_word(token, text, size, path, error);
    explicit_bzero(text, size);
    free(text);
    struct stat file;
    if (status == 0 && stat(path, &file) == 0 && (file.st_mode & S_IROTH))
        log_warning("every user of this machine can read the token in %s; run chmod o= on it", path);
    return status;
}

bool token_matches(const struct token *token, const struct token *offered)
{
    /* Volatile, so that no compiler ends the loop at the first difference. */
    volatile size_t difference = (token->length ^ offered->length) | (token->length == 0);
    for (size_t i = 0; i < TOKEN_LENGTH_MAX; i++)
        difference |= (unsigned char)(token->text[i] ^ offered->text[i]);
    return difference == 0;
}
