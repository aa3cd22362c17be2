/* The certificate and the key of the `tls` setting. */
#pragma once

#include "base/error.h"

enum { ACCESS_PATH_SIZE = 1024 };

struct access_tls {
    char certificate_file[ACCESS_PATH_SIZE];
    char key_file[ACCESS_PATH_SIZE];
};

/* OpenSSL's SSL_CTX. */
struct ssl_ctx_st;

/* Reads both files into a context. The message names the one at fault. */
int certificate_load(struct ssl_ctx_st *context, const struct access_tls *tls, struct error *error);

/* The same with a context that is thrown away. */
int certificate_check(const struct access_tls *tls, struct error *error);
