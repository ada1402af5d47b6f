#include "lsl/local_search.h"

#include <string.h>

#include "os/udp.h"

/* liblsl's defaults. */
#define FIRST_PORT 16572
#define PORT_COUNT 32
#define QUERY      "session_id='default'"

#define ASK_EVERY_US 500000
#define MOST_ANSWERS (4 * PORT_COUNT) /* at a time */
#define QUERY_ID     "radioeeg"

struct answer {
    char *xml; /* or NULL */
    int64_t heard_us;
};

struct local_search {
    struct udp *loopback;
    char *question;
    int64_t asked_us, forget_after_us;
    struct answer answers[PORT_COUNT];
};

struct local_search *local_search_begin(double forget_after_s)
{
    struct udp *loopback = udp_open_loopback();
    if (!loopback)
        return NULL;
    struct local_search *search = g_new0(struct local_search, 1);
    search->loopback = loopback;
    search->forget_after_us = (int64_t)(forget_after_s * G_USEC_PER_SEC);
    search->question = g_strdup_printf("LSL:shortinfo\r\n" QUERY "\r\n%d " QUERY_ID "\r\n",
                                       udp_own_port(loopback));
    return search;
}

void local_search_end(struct local_search *search)
{
    for (size_t i = 0; i < PORT_COUNT; i++)
        g_free(search->answers[i].xml);
    udp_close(search->loopback);
    g_free(search->question);
    g_free(search);
}

/* A sender leaves its address to the asker to fill in. */
static void take_answer(struct local_search *search, const char *text, int port)
{
    const char *root = g_str_has_prefix(text, QUERY_ID "\r\n") ? strstr(text, "<info>") : NULL;
    if (!root || port < FIRST_PORT || port >= FIRST_PORT + PORT_COUNT)
        return;
    struct answer *answer = &search->answers[port - FIRST_PORT];
    g_free(answer->xml);
    answer->xml =
        g_strconcat("<info><v4address>127.0.0.1</v4address>", root + strlen("<info>"), NULL);
    answer->heard_us = search->asked_us;
}

void local_search_poll(struct local_search *search)
{
    for (int i = 0, port; i < MOST_ANSWERS; i++) {
        g_autofree char *text = udp_receive_text(search->loopback, &port);
        if (!text)
            break;
        take_answer(search, text, port);
    }
    if (search->asked_us && g_get_monotonic_time() - search->asked_us < ASK_EVERY_US)
        return;
    search->asked_us = g_get_monotonic_time();
    for (int port = FIRST_PORT; port < FIRST_PORT + PORT_COUNT; port++)
        udp_send(search->loopback, port, search->question, strlen(search->question));
}

void local_search_list(const struct local_search *search, GPtrArray *infos)
{
    for (const struct answer *answer = search->answers; answer < search->answers + PORT_COUNT;
         answer++) {
        bool is_recent =
            answer->xml && search->asked_us - answer->heard_us < search->forget_after_us;
        struct liblsl_info *info = is_recent ? liblsl.streaminfo_from_xml(answer->xml) : NULL;
        if (info)
            g_ptr_array_add(infos, info);
    }
}
