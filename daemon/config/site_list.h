/* Web origins and host names: the settings that list them, and the headers that are held against them. */
#pragma once

#include "protocol/address.h"
#include "protocol/json.h"

struct site {
    /* Empty in a host name. */
    char scheme[32];
    /* With no brackets and no last dot. In a list, "*" stands for every name and "*.a.b" for those below a.b.
     */
    char host[HOST_SIZE];
    /* 0 if none is given, or the scheme's usual one. */
    int port;
};

enum site_kind {
    SITE_ORIGIN, /* "https://example.org:8443" */
    SITE_HOST,   /* "example.org", or "example.org:8443" as in a Host header */
};

bool site_parse(struct site *site, enum site_kind kind, const char *text);

struct site_list {
    size_t count;
    struct site *sites;
};

/* Reads a list of texts, one text, or NULL. After a failure too, the list must be finished. */
int site_list_init(struct site_list *list, enum site_kind kind, const cJSON *json, struct error *error);
void site_list_finish(struct site_list *list);

/* Origins must agree in scheme and port as well; host names need not. */
bool site_list_has(const struct site_list *list, const struct site *site);
