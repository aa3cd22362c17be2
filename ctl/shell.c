#include "ctl/shell.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* Takes one word, and returns what follows it. */
static const char *take_word(struct shell_line *line, const char *text, char **end)
{
    char *start = *end, *out = start;
    size_t after_break = 0, before_quote = 0;
    for (; *text && (line->quote || !strchr(" \t\n", *text)); text++) {
        if (*text == '\\' && text[1] && (!line->quote || (line->quote == '"' && strchr("\"\\$`", text[1])))) {
            *out++ = *++text;
        } else if (*text == line->quote) {
            line->quote = 0;
        } else if (!line->quote && strchr("'\"", *text)) {
            line->quote = *text;
            before_quote = out - start;
        } else {
            *out++ = *text;
            if (!line->quote && strchr("=:", *text))
                after_break = out - start;
        }
    }
    *out++ = '\0';
    *end = out;
    line->kept = line->quote ? before_quote : after_break;
    return text;
}

bool shell_split(struct shell_line *line, const char *text)
{
    const char *home = getenv("HOME");
    char *end = line->text;
    line->count = 0;
    line->quote = 0;
    do {
        text += strspn(text, " \t\n");
        /* The word being typed stays as it is, for bash to complete. */
        bool at_home = home && strncmp(text, "~/", 2) == 0 && strchr(text, ' ');
        size_t room = line->text + sizeof line->text - end;
        if (line->count == SHELL_WORDS_MAX || strlen(text) + (at_home ? strlen(home) : 0) >= room)
            return false;
        line->words[line->count++] = end;
        if (at_home)
            end = stpcpy(end, home);
        text = take_word(line, text + at_home, &end);
    } while (*text);
    return true;
}

void shell_offer(const struct shell_line *line, const char *word, FILE *out)
{
    const char *typed = line->words[line->count - 1];
    char escaped[1024];
    text_escape(escaped, sizeof escaped, word);
    if (strncmp(word, typed, strlen(typed)) != 0 || strcmp(escaped, word) != 0 || !word[line->kept])
        return;
    word += line->kept;
    if (line->quote && strpbrk(word, line->quote == '"' ? "\"\\$`!" : "'"))
        return;
    for (; *word; word++) {
        if (!line->quote && strchr(" !\"#$&'()*;<>?[\\]^`{|}~", *word))
            fputc('\\', out);
        fputc(*word, out);
    }
    fputc('\n', out);
}
