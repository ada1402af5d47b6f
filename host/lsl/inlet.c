#include "lsl/inlet.h"

#include "os/clock.h"

#define BUFFER_S  60  /* the sender keeps as much for us while we are held up */
#define CONNECT_S 3.0 /* the wait for the description, and again for the stream */

/* A stamp on a known clock may be as old as the buffers, and hardly in the future. */
#define OLDEST_S   (2.0 * BUFFER_S)
#define EARLIEST_S 2.0

static bool describe(struct lsl_inlet *inlet)
{
    int32_t status = 0;
    struct liblsl_info *info = liblsl.get_fullinfo(inlet->handle, CONNECT_S, &status);
    if (!info)
        return false;
    char *xml = liblsl.get_xml(info);
    inlet->channels = lsl_read_description(xml ? xml : "", &inlet->stream, &inlet->doubt);
    if (xml)
        liblsl.destroy_string(xml);
    liblsl.destroy_streaminfo(info);
    return true;
}

/* liblsl's own recovery stays off: it needs a source id, and takes any host that has the same. */
struct lsl_inlet *lsl_inlet_open(const struct lsl_stream *stream, GError **error)
{
    struct lsl_inlet *inlet = g_new(struct lsl_inlet, 1);
    *inlet = (struct lsl_inlet){*stream,
                                .handle = liblsl.create_inlet(stream->info, BUFFER_S, 0, false)};
    inlet->stream.info = NULL;
    int32_t status = !inlet->handle || !describe(inlet);
    if (status == 0)
        liblsl.open_stream(inlet->handle, CONNECT_S, &status);
    if (status == 0)
        return inlet;
    fail(error,
         LSL_PREFIX "%s: is listed, but takes no connection; check that it still runs, and the "
                    "firewall of %s",
         stream->name, stream->host);
    lsl_inlet_close(inlet);
    return NULL;
}

void lsl_inlet_close(struct lsl_inlet *inlet)
{
    if (inlet->handle)
        liblsl.destroy_inlet(inlet->handle);
    g_free(inlet->channels);
    g_free(inlet->doubt);
    g_free(inlet);
}

static double pull_text(struct lsl_inlet *inlet, double timeout_s, GString *text, int32_t *status)
{
    char *texts[LSL_MAX_MARKER_CHANNELS] = {NULL};
    double stamp_s = liblsl.pull_sample_str(inlet->handle, texts, inlet->stream.channel_count,
                                            timeout_s, status);
    g_string_truncate(text, 0);
    for (size_t i = 0; *status == 0 && i < LSL_MAX_MARKER_CHANNELS && texts[i]; i++) {
        g_string_append_printf(text, "%s%s", text->len && *texts[i] ? ", " : "", texts[i]);
        liblsl.destroy_string(texts[i]);
    }
    return stamp_s;
}

enum lsl_pull lsl_inlet_pull(struct lsl_inlet *inlet, double timeout_s, double *stamp_s,
                             double *values, GString *text)
{
    int32_t status = 0;
    *stamp_s = inlet->stream.format == LIBLSL_STRING
                   ? pull_text(inlet, timeout_s, text, &status)
                   : liblsl.pull_sample_d(inlet->handle, values, inlet->stream.channel_count,
                                          timeout_s, &status);
    return status != 0 ? LSL_LOST : *stamp_s == 0 ? LSL_NOTHING : LSL_PULLED;
}

bool lsl_is_recent(double time_s, double arrival_s)
{
    return time_s > arrival_s - OLDEST_S && time_s < arrival_s + EARLIEST_S;
}

double lsl_inlet_offset_s(struct lsl_inlet *inlet, double stamp_s, double timeout_s)
{
    double now_s = (double)clock_now_us() * 1e-6;
    /* The Unix time of another computer may be seconds away from ours. */
    if (g_ascii_strcasecmp(inlet->stream.host, g_get_host_name()) == 0) {
        double unix_s = (double)(clock_now_us() - g_get_real_time()) * 1e-6;
        if (lsl_is_recent(stamp_s + unix_s, now_s))
            return unix_s;
    }
    int32_t status = 0;
    double offset_s = liblsl.time_correction(inlet->handle, timeout_s, &status);
    offset_s += liblsl_clock_offset_s();
    return status == 0 && lsl_is_recent(stamp_s + offset_s, now_s) ? offset_s : NAN;
}
