#include "format/edf/write/edf_queue.h"

#include <inttypes.h>
#include <string.h>

#include "base/number.h"
#include "format/edf/header/edf_header_format.h"

static void encode(uint8_t *to, int32_t count, size_t size)
{
    to[0] = (uint8_t)count;
    to[1] = (uint8_t)((uint32_t)count >> 8);
    if (size == 3)
        to[2] = (uint8_t)((uint32_t)count >> 16);
}

/* No scale covers every float, and one wild value must not end a recording. */
static void encode_logarithms(struct edf_queue *queue, const struct samples *samples, uint8_t *to)
{
    for (size_t i = 0; i < samples->count; i++, to += queue->sample_size) {
        double count = edf_log_count(queue->signal->log, samples->values[i]);
        if (samples->status[i] == SAMPLE_LOST || isnan(count))
            count = EDF_LOG_LOST;
        else if (count == EDF_LOG_LOST)
            count--;
        queue->clipped += fabs(count) > EDF_LOG_LARGEST;
        encode(to, (int32_t)CLAMP(count, -EDF_LOG_LARGEST, EDF_LOG_LARGEST), queue->sample_size);
    }
}

static bool encode_counts(struct edf_queue *queue, const struct samples *samples, uint8_t *to)
{
    const struct edf_signal *signal = queue->signal;
    const size_t size = queue->sample_size;
    const double largest = edf_largest_count(size),
                 per_unit = signal->unit_factor / signal->channel.gain,
                 offset = signal->channel.offset / signal->unit_factor;
    const int32_t fill = signal->fill;
    const int32_t least = signal->channel.count_min, most = signal->channel.count_max;
    bool fill_is_taken = false, passes_limits = false;
    for (size_t i = 0; i < samples->count; i++, to += size) {
        bool is_lost = samples->status[i] == SAMPLE_LOST;
        double exact = is_lost ? fill : (samples->values[i] - offset) * per_unit;
        if (!(exact > -largest - 1.5 && exact < largest + 0.5))
            return false;
        int32_t count = (int32_t)lrint(exact);
        fill_is_taken |= !is_lost && count == fill;
        passes_limits |= count < least || count > most;
        encode(to, count, size);
    }
    queue->fill_is_taken |= fill_is_taken;
    queue->passes_limits |= passes_limits;
    return true;
}

struct samples edf_queue_skip_late(struct edf_queue *queue, struct samples samples)
{
    for (; queue->to_skip > 0 && samples.count > 0;
         queue->to_skip--, samples.count--, samples.values++)
        queue->too_late += sample_is_good(*samples.status++);
    return samples;
}

void edf_queue_pad(struct edf_queue *queue, size_t length)
{
    for (uint8_t fill[3]; edf_queue_length(queue) < length; queue->to_skip++) {
        encode(fill, queue->signal->fill, queue->sample_size);
        g_byte_array_append(queue->bytes, fill, (guint)queue->sample_size);
    }
}

bool edf_queue_add(struct edf_queue *queue, const struct samples *samples, const char *path,
                   GError **error)
{
    guint at = queue->bytes->len;
    g_byte_array_set_size(queue->bytes, at + (guint)(samples->count * queue->sample_size));
    if (queue->signal->log.step > 0)
        encode_logarithms(queue, samples, queue->bytes->data + at);
    else if (!encode_counts(queue, samples, queue->bytes->data + at))
        return fail(error,
                    "%s: a value of \"%s\" lies outside what the file can hold; write %s instead",
                    path, queue->signal->channel.label, queue->sample_size == 3 ? ".csv" : ".bdf");
    return true;
}

void edf_queue_copy(const struct edf_queue *queue, int64_t ahead, uint8_t *record)
{
    uint8_t *to = record + queue->signal->offset;
    size_t size = queue->signal->samples * queue->sample_size;
    size_t from = (size_t)MIN(ahead * (int64_t)size, queue->bytes->len);
    size_t have = MIN(size, queue->bytes->len - from);
    if (have > 0)
        memcpy(to, queue->bytes->data + from, have);
    for (size_t at = have; at < size; at += queue->sample_size)
        encode(to + at, queue->signal->fill, queue->sample_size);
}

void edf_queue_finish(struct edf_queue *queue, const struct edf_header *header, const char *path,
                      GArray *notices)
{
    struct edf_signal *signal = queue->signal;
    const struct channel *channel = &signal->channel;
    if (queue->clipped > 0)
        event_list_notice(
            notices, 0,
            "%s: clipped %" PRId64
            " values of \"%s\" that lay beyond its logarithmic scale; .csv holds any value",
            path, queue->clipped, channel->label);
    if (queue->unmarked == 0 || signal->fill_is_spare)
        return;
    signal->fill_is_spare = !queue->fill_is_taken;
    if (header->is_live && !edf_header_holds_fills(header))
        signal->fill_is_spare = false;
    if (!signal->fill_is_spare)
        event_list_notice(notices, 0,
                          "%s: %" PRId64 " missing values of \"%s\" are written as %s, like some "
                          "real ones; .csv keeps them apart",
                          path, queue->unmarked, channel->label,
                          number_short(signal->fill * channel->gain + channel->offset, 6).text);
}
