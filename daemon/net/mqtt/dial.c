#include "net/mqtt/dial.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/priority.h"
#include "base/text.h"

enum { ANSWER_WAIT_S = 10, STEP_MS = 50, EXIT_WAIT_MS = 300, STACK_BYTES = 512 * 1024, NO_ANSWER = -1 };

struct dial {
    struct mqtt_settings settings;
    pthread_t thread;
    atomic_int owners;
    pthread_mutex_t mutex;
    /* NULL once it is cancelled. Guarded by the mutex. */
    uv_async_t *done;

    /* The thread's own, until it sends `done`. */
    struct mosquitto *client;
    int answer;
    char complaint[256];
    int status;
    struct error error;
};

const char *dial_explain(int code)
{
    if (code == MOSQ_ERR_EAI)
        return "the host name does not resolve";
    if (code == MOSQ_ERR_KEEPALIVE)
        return "the broker has stopped answering";
    return code == MOSQ_ERR_CONN_LOST ? "the broker closed the connection" : mosquitto_strerror(code);
}

static void release(struct dial *dial)
{
    if (atomic_fetch_sub(&dial->owners, 1) > 1)
        return;
    mosquitto_destroy(dial->client);
    pthread_mutex_destroy(&dial->mutex);
    explicit_bzero(dial->settings.password, sizeof dial->settings.password);
    free(dial);
}

static bool is_cancelled(struct dial *dial)
{
    pthread_mutex_lock(&dial->mutex);
    bool cancelled = !dial->done;
    pthread_mutex_unlock(&dial->mutex);
    return cancelled;
}

static void on_answer(struct mosquitto *client, void *context, int code)
{
    (void)client;
    ((struct dial *)context)->answer = code;
}

/* Only the log tells what was wrong with TLS. */
static void on_log(struct mosquitto *client, void *context, int level, const char *text)
{
    (void)client;
    struct dial *dial = context;
    if (level == MOSQ_LOG_ERR && !dial->complaint[0])
        snprintf(dial->complaint, sizeof dial->complaint, "%s", text);
}

/* Without this, OpenSSL would ask the terminal for an encrypted key's passphrase. */
static int no_passphrase(char *out, int size, int is_writing, void *context)
{
    (void)out;
    (void)size;
    (void)is_writing;
    (void)context;
    return 0;
}

static int configure(struct mosquitto *client, const struct mqtt_settings *settings)
{
    mosquitto_connect_callback_set(client, on_answer);
    mosquitto_log_callback_set(client, on_log);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    int code = mosquitto_will_set(client, settings->status_topic, strlen("offline"), "offline", 1, true);
    if (!code && settings->user[0])
        code = mosquitto_username_pw_set(client, settings->user,
                                         settings->password[0] ? settings->password : NULL);
    if (code || !settings->tls)
        return code;
    bool has_key = settings->key_file[0];
    return mosquitto_tls_set(client, settings->ca_file[0] ? settings->ca_file : NULL,
                             settings->ca_file[0] ? NULL : "/etc/ssl/certs",
                             has_key ? settings->cert_file : NULL, has_key ? settings->key_file : NULL,
                             no_passphrase);
}

static int connect_client(struct dial *dial)
{
    const struct mqtt_settings *settings = &dial->settings;
    char client_id[16 + MQTT_ID_SIZE];
    snprintf(client_id, sizeof client_id, "lp586xd-%s", settings->id);
    dial->client = mosquitto_new(client_id, true, dial);
    int code = dial->client ? configure(dial->client, settings) : MOSQ_ERR_NOMEM;
    if (!code)
        code = mosquitto_connect(dial->client, settings->host, settings->port, settings->keepalive_s);
    int64_t deadline_ns = clock_steady_ns() + ANSWER_WAIT_S * NS_PER_S;
    while (!code && dial->answer == NO_ANSWER) {
        if (clock_steady_ns() > deadline_ns || is_cancelled(dial))
            return error_set(&dial->error, -ETIMEDOUT, "the broker did not answer within %d s",
                             ANSWER_WAIT_S);
        /* libmosquitto 2.0.11 spins on a TLS handshake that the broker has reset. */
        clock_sleep_until(clock_steady_ns() + 2 * NS_PER_MS);
        code = mosquitto_loop(dial->client, STEP_MS, 1);
    }
    if (dial->answer > 0)
        return error_set(&dial->error, -EACCES, "%s", mosquitto_connack_string(dial->answer));
    if (code && settings->tls && dial->complaint[0])
        return error_set(&dial->error, -EPROTO, "TLS failed: %s", dial->complaint);
    return code ? error_set(&dial->error, -EIO, "%s", dial_explain(code)) : 0;
}

static void *run(void *context)
{
    struct dial *dial = context;
    dial->status = connect_client(dial);
    priority_match_loop();
    pthread_mutex_lock(&dial->mutex);
    if (dial->done)
        uv_async_send(dial->done);
    pthread_mutex_unlock(&dial->mutex);
    priority_restore();
    release(dial);
    return NULL;
}

/* The thread takes no signal, and none of the loop's real-time priority. */
static int start_thread(struct dial *dial)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    if (sched_getscheduler(0) == SCHED_FIFO || sched_getscheduler(0) == SCHED_RR) {
        pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED);
        pthread_attr_setschedpolicy(&attributes, SCHED_OTHER);
        pthread_attr_setschedparam(&attributes, &(struct sched_param){0});
    }
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int status = -pthread_create(&dial->thread, &attributes, run, dial);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return status;
}

int dial_start(struct dial **dial, const struct mqtt_settings *settings, uv_async_t *done,
               struct error *error)
{
    struct dial *self = *dial = calloc(1, sizeof *self);
    if (!self)
        return error_no_memory(error);
    self->settings = *settings;
    self->done = done;
    self->answer = NO_ANSWER;
    atomic_init(&self->owners, 2);
    pthread_mutex_init(&self->mutex, NULL);
    int status = start_thread(self);
    if (status == 0)
        return 0;
    atomic_store(&self->owners, 1);
    release(self);
    *dial = NULL;
    return error_set(error, status, "cannot start a thread: %s", strerror(-status));
}

struct mosquitto *dial_finish(struct dial *dial, struct error *error)
{
    pthread_join(dial->thread, NULL);
    struct mosquitto *client = NULL;
    if (dial->status == 0) {
        client = dial->client;
        dial->client = NULL;
        mosquitto_connect_callback_set(client, NULL);
        mosquitto_log_callback_set(client, NULL);
    }
    *error = dial->error;
    release(dial);
    return client;
}

void dial_cancel(struct dial *dial)
{
    pthread_mutex_lock(&dial->mutex);
    dial->done = NULL;
    pthread_mutex_unlock(&dial->mutex);
}

void dial_destroy(struct dial *dial)
{
    if (!dial)
        return;
    int64_t deadline_ns = clock_steady_ns() + EXIT_WAIT_MS * NS_PER_MS;
    while (atomic_load(&dial->owners) > 1 && clock_steady_ns() < deadline_ns)
        clock_sleep_until(clock_steady_ns() + NS_PER_MS);
    if (atomic_load(&dial->owners) > 1)
        pthread_detach(dial->thread);
    else
        pthread_join(dial->thread, NULL);
    release(dial);
}
