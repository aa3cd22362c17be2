#include "ctl/trust.h"

#include <openssl/x509v3.h>
#include <string.h>
#include <unistd.h>

static int keep_verdict(int verdict, X509_STORE_CTX *store)
{
    (void)store;
    return verdict;
}

static int verify(X509_STORE_CTX *store, void *context)
{
    struct trust *trust = context;
    X509_VERIFY_PARAM *rules = X509_STORE_CTX_get0_param(store);
    X509_STORE_CTX_set_verify_cb(store, keep_verdict);
    /* So that the daemon's own certificate is enough in --ca-file, whoever signed it. */
    X509_VERIFY_PARAM_set_flags(rules, X509_V_FLAG_PARTIAL_CHAIN);
    bool named = X509_VERIFY_PARAM_set1_ip_asc(rules, trust->host) ||
                 X509_VERIFY_PARAM_set1_host(rules, trust->host, 0);
    if (named && X509_verify_cert(store) == 1)
        return 1;
    trust->objection = X509_verify_cert_error_string(X509_STORE_CTX_get_error(store));
    return 0;
}

int trust_init(struct trust *trust, const struct target *target, struct error *error)
{
    *trust = (struct trust){.context = SSL_CTX_new(TLS_client_method()), .host = target->host};
    if (!trust->context)
        return error_no_memory(error);
    SSL_CTX_set_min_proto_version(trust->context, TLS1_2_VERSION);
    SSL_CTX_set_mode(trust->context, SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER);
    SSL_CTX_set_verify(trust->context, SSL_VERIFY_PEER, NULL);
    SSL_CTX_set_cert_verify_callback(trust->context, verify, trust);
    if (!target->ca_file)
        SSL_CTX_set_default_verify_paths(trust->context);
    else if (access(target->ca_file, R_OK) < 0)
        return error_set(error, -EINVAL, "cannot read %s: %s", target->ca_file, strerror(errno));
    else if (SSL_CTX_load_verify_locations(trust->context, target->ca_file, NULL) != 1)
        return error_set(error, -EINVAL, "%s holds no certificate in PEM form", target->ca_file);
    return 0;
}

void trust_finish(struct trust *trust)
{
    SSL_CTX_free(trust->context);
    trust->context = NULL;
}
