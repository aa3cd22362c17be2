#include "config/certificate.h"

#include <openssl/err.h>
#include <openssl/ssl.h>

/* OpenSSL would otherwise ask on the terminal. */
static int give_no_passphrase(char *out, int size, int is_writing, void *context)
{
    (void)out;
    (void)size;
    (void)is_writing;
    (void)context;
    return -1;
}

static int refuse(const char *path, const char *wanted, struct error *error)
{
    const char *reason = ERR_reason_error_string(ERR_peek_error());
    ERR_clear_error();
    return error_set(error, -EINVAL, "%s is not %s%s%s", path, wanted, reason ? ": " : "",
                     reason ? reason : "");
}

int certificate_load(SSL_CTX *context, const struct access_tls *tls, struct error *error)
{
    ERR_clear_error();
    SSL_CTX_set_default_passwd_cb(context, give_no_passphrase);
    if (SSL_CTX_use_certificate_chain_file(context, tls->certificate_file) != 1)
        return refuse(tls->certificate_file, "a usable certificate in PEM", error);
    if (SSL_CTX_use_PrivateKey_file(context, tls->key_file, SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(context) != 1)
        return refuse(tls->key_file, "the certificate's key, in PEM with no passphrase", error);
    return 0;
}

int certificate_check(const struct access_tls *tls, struct error *error)
{
    SSL_CTX *context = SSL_CTX_new(TLS_server_method());
    int status = context ? certificate_load(context, tls, error) : error_no_memory(error);
    SSL_CTX_free(context);
    return status;
}
