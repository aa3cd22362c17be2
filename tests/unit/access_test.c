/* The access settings, the gate that applies them, and the sockets that they lead to. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "net/listeners.h"
#include "protocol/params.h"
#include "tests/support/check.h"

#define SECRET "0123456789abcdef"

/* Reads settings as if from a file beside one named "token", which holds `content`. */
static int load(struct access **access, const char *settings, const char *content, size_t size,
                struct error *error)
{
    char folder[] = "/tmp/access-XXXXXX";
    char path[64];
    assert_non_null(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/token", folder);
    FILE *file = fopen(path, "w");
    fchmod(fileno(file), 0600);
    fwrite(content, 1, size, file);
    fclose(file);
    cJSON *root = test_json(settings);
    struct access_keys keys;
    assert_ok(params_read(access_params, root, &keys, error), error);
    int status = access_create(access, &keys, root, path, NULL, error);
    cJSON_Delete(root);
    unlink(path);
    rmdir(folder);
    return status;
}

static struct access *loaded(const char *settings)
{
    struct access *access;
    struct error error;
    assert_ok(load(&access, settings, SECRET, strlen(SECRET), &error), &error);
    return access;
}

#define BYTES(text)            \
    {                          \
        text, sizeof(text) - 1 \
    }

TEST(a_token_file_works_however_it_was_saved)
{
    static const struct {
        const char *bytes;
        size_t size;
    } files[] = {
        BYTES(SECRET "\n"),
        BYTES("\xEF\xBB\xBF " SECRET "\t\r\n\r\n"),
        BYTES(
            "\xFF\xFE\x30\0\x31\0\x32\0\x33\0\x34\0\x35\0\x36\0\x37\0\x38\0\x39\0a\0b\0c\0d\0e\0f\0\r\0\n\0"),
    };
    for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
        struct access *access;
        struct error error;
        assert_ok(load(&access, "{'token_file':'token'}", files[i].bytes, files[i].size, &error), &error);
        assert_string_equal(access->token.text, SECRET);
        access_destroy(access);
    }
}

TEST(wrong_settings_say_what_to_do_and_show_no_secret)
{
    static const char *const cases[][3] = {
        {"{'listen':'[::]:5860'}", "", "listen: other machines can reach [::]:5860"},
        {"{'token_file':'none'}", "", "none does not exist; make a token with"},
        {"{'token_file':'token'}", "\n", "holds 0 characters"},
        {"{'token_file':'token'}", "0123456789", "a token has 16 to 512"},
        {"{'token_file':'token'}", SECRET "\n" SECRET, "must hold one word"},
        {"{'read_token_file':'token'}", SECRET, "read_token_file: without token_file"},
        {"{'token_file':'token','read_token_file':'token'}", SECRET, "the same token"},
        {"{'allowed_origins':['http://a','b.example']}", "",
         "allowed_origins[1]: \"b.example\" is not allowed"},
        {"{'allowed_origins':['https://a/leds']}", "", "with no path"},
        {"{'allowed_origins':['https://*']}", "", "is not allowed"},
        {"{'allowed_hosts':['http://a']}", "", "give a host name"},
        {"{'tls':{'key_file':'token'}}", "", "tls: \"certificate_file\" is missing"},
        {"{'tls':{'key_file':'token','certificate_file':'none'}}", "", "tls.certificate_file: /tmp/"},
        {"{'tls':{'key_file':'token','certificate_file':'token'}}", SECRET, "not a usable certificate"},
        {"{'unix_socket':'s','unix_socket_group':'no-such-group'}", "", "there is no group"},
        {"{'unix_socket_group':'0'}", "", "give unix_socket too"},
    };
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct access *access;
        struct error error;
        assert_true(load(&access, cases[i][0], cases[i][1], strlen(cases[i][1]), &error) < 0);
        assert_contains(error.message, cases[i][2]);
        assert_null(strstr(error.message, "0123456789"));
    }
}

TEST(a_summary_names_the_guard_and_a_comparison_what_needs_a_restart)
{
    struct access *open = loaded("{'listen':'0.0.0.0:80','insecure':true}");
    struct access *guarded = loaded("{'listen':'0.0.0.0:81','token_file':'token','unix_socket':'/run/s'}");
    char text[256];
    access_summarize(open, text, sizeof text);
    assert_string_equal(text, "http://0.0.0.0:80/, open to everybody, with no token");
    access_summarize(guarded, text, sizeof text);
    assert_string_equal(text, "http://0.0.0.0:81/, with a token; Unix socket /run/s");
    text[0] = '\0';
    access_compare(open, guarded, text, sizeof text);
    assert_string_equal(text, ", listen, unix_socket");
    access_destroy(open);
    access_destroy(guarded);
}

TEST(sites_are_told_apart)
{
    static const struct {
        const char *host, *origin;
        bool is_allowed;
    } cases[] = {
        {"192.0.2.1:5860", "http://192.0.2.1:5860", true},
        {"192.0.2.1:5860", "http://192.0.2.1", false},
        {"192.0.2.1", "http://192.0.2.1:5860", false},
        {"192.0.2.1:443", "https://192.0.2.1", true},
        {"192.0.2.1:443", "http://192.0.2.1", false},
        {"192.0.2.1", "ftp://192.0.2.1", false},
        {"192.0.2.1", "http://192.0.2.1.evil.example", false},
        {"192.0.2.1.evil.example", "", false},
        {"app.localhost", "", true},
        {"localhost.evil.example", "", false},
        {"notlocalhost", "", false},
        {"GW:5860", "http://gw:5860", true},
        {"gw.local.", "", true},
        {"gw.lan", "", true},
        {"gw.evil.example", "", false},
        {"g", "", false},
        {"a.leds.example:8443", "https://a.leds.example:8443", true},
        {"aleds.example", "", false},
        {"localhost", "https://home.example", true},
        {"localhost", "http://home.example", false},
        {"localhost", "https://home.example:8443", false},
        {"localhost", "https://home.example,https://evil.example", false},
        {"evil.example", "https://home.example", false},
        {"", "https://evil.example", false},
        {"", "", true},
    };
    struct access *access =
        loaded("{'allowed_origins':'HTTPS://Home.example:443/','allowed_hosts':['*.leds.example']}");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        struct credentials credentials = {0};
        struct error error;
        snprintf(credentials.host, sizeof credentials.host, "%s", cases[i].host);
        snprintf(credentials.origin, sizeof credentials.origin, "%s", cases[i].origin);
        if ((gate_check_site(access, "gw.lan", &credentials, &error) == 0) != cases[i].is_allowed)
            fail_msg("Host %s with Origin %s", cases[i].host, cases[i].origin);
    }
    access_destroy(access);
}

TEST(only_the_whole_token_opens)
{
    static const struct {
        const char *authorization, *subprotocols, *cookies;
        enum right right;
    } cases[] = {
        {"bearer  " SECRET " ", "", "", RIGHT_CHANGE},
        {"Basic abc", "lp586xd,bearer.%30123456789abcde%66", "", RIGHT_CHANGE},
        {"", "", "a=b; lp586xd_token=" SECRET, RIGHT_CHANGE},
        {"", "", "not_lp586xd_token=" SECRET, RIGHT_NONE},
        {"", "", "lp586xd_token=" SECRET "%00", RIGHT_NONE},
        {"Bearer 0123456789abcde", "", "", RIGHT_NONE},
        {"Bearer " SECRET "0", "", "lp586xd_token=" SECRET, RIGHT_NONE},
        {"Bearer ", "bearer.", "lp586xd_token=", RIGHT_NONE},
    };
    struct access *access = loaded("{'token_file':'token'}");
    struct credentials credentials = {0};
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        gate_find_token(&credentials.token, cases[i].authorization, cases[i].subprotocols, cases[i].cookies);
        assert_int_equal(gate_right(access, &credentials), cases[i].right);
    }
    char overlong[2048];
    snprintf(overlong, sizeof overlong, "Bearer %02000d", 0);
    gate_find_token(&credentials.token, overlong, "", "");
    assert_int_equal(gate_right(access, &credentials), RIGHT_NONE);
    access_destroy(access);
}

TEST(a_reload_that_drops_the_token_opens_no_public_address)
{
    struct access *access = loaded("{}");
    assert_int_equal(gate_right(access, &(struct credentials){.entrance = ENTRANCE_NETWORK}), RIGHT_NONE);
    assert_int_equal(gate_right(access, &(struct credentials){.entrance = ENTRANCE_LOOPBACK}), RIGHT_CHANGE);
    access_destroy(access);
}

/* None of these sockets ever listens. */
TEST(an_inherited_socket_is_held_to_the_same_rules)
{
    struct access *access = loaded("{}");
    struct listeners *listeners;
    struct error error;
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(listeners_create(&listeners, access, &fd, 1, &error), -EINVAL);
    assert_contains(error.message, "other machines can reach 0.0.0.0:0");
    fd = socket(AF_INET, SOCK_DGRAM, 0);
    assert_int_equal(listeners_create(&listeners, access, &fd, 1, &error), -EINVAL);
    assert_contains(error.message, "ListenStream=");
    fd = socket(AF_UNIX, SOCK_STREAM, 0);
    assert_int_equal(listeners_create(&listeners, access, &fd, 1, &error), -EINVAL);
    assert_contains(error.message, "Unix socket with a path");
    access_destroy(access);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_token_file_works_however_it_was_saved),
        cmocka_unit_test(wrong_settings_say_what_to_do_and_show_no_secret),
        cmocka_unit_test(a_summary_names_the_guard_and_a_comparison_what_needs_a_restart),
        cmocka_unit_test(sites_are_told_apart),
        cmocka_unit_test(only_the_whole_token_opens),
        cmocka_unit_test(a_reload_that_drops_the_token_opens_no_public_address),
        cmocka_unit_test(an_inherited_socket_is_held_to_the_same_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
