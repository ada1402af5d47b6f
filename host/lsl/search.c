#include "lsl/search.h"

#include <string.h>

#include "base/text.h"
#include "os/udp.h"

/* liblsl's defaults. */
#define FIRST_PORT 16572
#define PORT_COUNT 32
#define QUERY      "session_id='default'"

#define ASK_EVERY_US 500000           /* twice within the shortest search */
#define MOST_ANSWERS (4 * PORT_COUNT) /* at a time */
#define QUERY_ID     "radioeeg"

#define LONGEST_SEARCH_S 5.0    /* for a named stream whose sender is still starting */
#define POLL_US          100000 /* how late a search may end */

struct answer {
    char *xml; /* or NULL */
    int64_t received_us;
};

/*
 * Finds the senders on this computer by asking at each of their usual ports. With no network up,
 * liblsl's own query reaches only the sender that started last.
 */
struct local_search {
    struct udp *loopback;
    char *query;
    int64_t asked_us, forget_after_us;
    struct answer answers[PORT_COUNT];
};

/* NULL if there is no loopback. */
static struct local_search *local_search_begin(double forget_after_s)
{
    struct udp *loopback = udp_open_loopback();
    if (!loopback)
        return NULL;
    struct local_search *search = g_new0(struct local_search, 1);
    search->loopback = loopback;
    search->forget_after_us = (int64_t)(forget_after_s * G_USEC_PER_SEC);
    search->query = g_strdup_printf("LSL:shortinfo\r\n" QUERY "\r\n%d " QUERY_ID "\r\n",
                                    udp_own_port(loopback));
    return search;
}

static void local_search_end(struct local_search *search)
{
    for (size_t i = 0; i < PORT_COUNT; i++)
        g_free(search->answers[i].xml);
    udp_close(search->loopback);
    g_free(search->query);
    g_free(search);
}

/* A reply lacks the sender's address, which the client fills in. */
static void take_answer(struct local_search *search, const char *text, int port)
{
    const char *root = g_str_has_prefix(text, QUERY_ID "\r\n") ? strstr(text, "<info>") : NULL;
    if (!root || port < FIRST_PORT || port >= FIRST_PORT + PORT_COUNT)
        return;
    struct answer *answer = &search->answers[port - FIRST_PORT];
    g_free(answer->xml);
    answer->xml =
        g_strconcat("<info><v4address>127.0.0.1</v4address>", root + strlen("<info>"), NULL);
    answer->received_us = search->asked_us;
}

/* Takes in the answers, and asks again if it is time to. It never waits. */
static void local_search_poll(struct local_search *search)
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
        udp_send(search->loopback, port, search->query, strlen(search->query));
}

/* Adds a new struct liblsl_info for each sender that has answered lately. */
static void local_search_list(const struct local_search *search, GPtrArray *infos)
{
    for (const struct answer *answer = search->answers; answer < search->answers + PORT_COUNT;
         answer++) {
        bool is_recent =
            answer->xml && search->asked_us - answer->received_us < search->forget_after_us;
        struct liblsl_info *info = is_recent ? liblsl.streaminfo_from_xml(answer->xml) : NULL;
        if (info)
            g_ptr_array_add(infos, info);
    }
}

struct lsl_search {
    struct liblsl_resolver *resolver; /* either may be NULL */
    struct local_search *local;
};

/* No name ever goes into a query, where a quotation mark would be code. All streams are listed. */
struct lsl_search *lsl_search_begin(void)
{
    struct lsl_search *search = g_new(struct lsl_search, 1);
    *search = (struct lsl_search){liblsl.create_continuous_resolver(LSL_FORGET_S),
                                  local_search_begin(LSL_FORGET_S)};
    return search;
}

void lsl_search_end(struct lsl_search *search)
{
    g_clear_pointer(&search->resolver, liblsl.destroy_continuous_resolver);
    g_clear_pointer(&search->local, local_search_end);
    g_free(search);
}

static void copy_text(char *to, size_t size, const char *sent)
{
    g_autofree char *line = text_to_one_line(sent ? sent : "");
    text_copy(to, size, line);
}

static void clear_stream(void *stream)
{
    liblsl.destroy_streaminfo(((struct lsl_stream *)stream)->info);
}

static int compare_streams(const void *first, const void *second)
{
    const struct lsl_stream *one = first, *other = second;
    int order = strcmp(one->name, other->name);
    order = order ? order : strcmp(one->type, other->type);
    return order ? order : strcmp(one->source_id, other->source_id);
}

static void add_stream(GArray *streams, struct liblsl_info *info)
{
    struct lsl_stream stream = {.channel_count = liblsl.get_channel_count(info),
                                .format = liblsl.get_channel_format(info),
                                .rate_hz = liblsl.get_nominal_srate(info),
                                .info = info};
    copy_text(stream.name, sizeof stream.name, liblsl.get_name(info));
    copy_text(stream.type, sizeof stream.type, liblsl.get_type(info));
    copy_text(stream.source_id, sizeof stream.source_id, liblsl.get_source_id(info));
    copy_text(stream.host, sizeof stream.host, liblsl.get_hostname(info));
    copy_text(stream.uid, sizeof stream.uid, liblsl.get_uid(info));
    bool is_new = *stream.uid && streams->len < LSL_MAX_STREAMS; /* a damaged answer has no uid */
    for (guint i = 0; is_new && i < streams->len; i++)
        is_new = !g_str_equal(g_array_index(streams, struct lsl_stream, i).uid, stream.uid);
    if (is_new)
        g_array_append_val(streams, stream);
    else
        clear_stream(&stream);
}

GArray *lsl_search_results(struct lsl_search *search)
{
    g_autoptr(GPtrArray) infos = g_ptr_array_new();
    if (search->local) {
        local_search_poll(search->local);
        local_search_list(search->local, infos);
    }
    struct liblsl_info *resolved[LSL_MAX_STREAMS];
    int32_t count =
        search->resolver ? liblsl.resolver_results(search->resolver, resolved, LSL_MAX_STREAMS) : 0;
    for (int32_t i = 0; i < count; i++)
        g_ptr_array_add(infos, resolved[i]);

    GArray *streams = g_array_new(FALSE, FALSE, sizeof(struct lsl_stream));
    g_array_set_clear_func(streams, clear_stream);
    for (guint i = 0; i < infos->len; i++)
        add_stream(streams, infos->pdata[i]);
    g_array_sort(streams, compare_streams);
    return streams;
}

static bool has_answered(const GArray *streams, const char *input)
{
    for (guint i = 0; i < streams->len; i++) {
        if (lsl_answers_to(&g_array_index(streams, struct lsl_stream, i), input))
            return true;
    }
    return false;
}

GArray *lsl_find_streams(const char *awaited, GError **error)
{
    if (!liblsl_load(error))
        return NULL;
    struct lsl_search *search = lsl_search_begin();
    for (int64_t start_us = g_get_monotonic_time();; g_usleep(POLL_US)) {
        GArray *streams = lsl_search_results(search);
        bool is_missing = awaited && !has_answered(streams, awaited);
        if ((double)(g_get_monotonic_time() - start_us) * 1e-6 >=
            (is_missing ? LONGEST_SEARCH_S : LSL_SEARCH_S)) {
            lsl_search_end(search);
            return streams;
        }
        g_array_unref(streams);
    }
}
