#include "source/assembler.h"

void assembler_init(struct assembler *assembler, const struct frame_layout *layout)
{
    *assembler =
        (struct assembler){.layout = layout, .channels = g_new0(struct samples, layout->count)};
    for (size_t i = 0; i < layout->count; i++)
        samples_reserve(&assembler->channels[i], BLOCK_SAMPLES + 2);
}

void assembler_clear(struct assembler *assembler)
{
    if (assembler->layout)
        samples_free(assembler->channels, assembler->layout->count);
}

static int64_t end_of(const struct samples *samples)
{
    return samples->first + (int64_t)samples->count;
}

static void append(struct assembler *assembler, size_t channel, const struct frame *frame,
                   uint8_t status)
{
    const struct channel *about = &assembler->layout->channels[channel];
    struct samples *samples = &assembler->channels[channel];
    size_t slot = assembler->layout->slots[channel];
    double count = assembler->layout->has_whole_counts ? (double)frame->whole_counts[slot]
                                                       : frame->counts[slot];
    bool is_float = about->spans_decades && !assembler->layout->has_whole_counts;
    /* A float has no counts of its own, so it comes as its value. */
    double value = is_float ? count : count * about->gain + about->offset;
    bool has_value = status != SAMPLE_LOST && frame->present & 1U << slot &&
                     (is_float || (count >= about->count_min && count <= about->count_max));
    samples->values[samples->count] = has_value ? value : NAN;
    samples->status[samples->count++] = has_value ? status : SAMPLE_LOST;
}

/* Brings the slow channels up to the second of the last sample. */
static void catch_up(struct assembler *assembler)
{
    const struct frame_layout *layout = assembler->layout;
    int64_t second =
        (int64_t)((double)(end_of(assembler->channels) - 1) / layout->channels[0].rate_hz);
    for (size_t i = 1; i < layout->count; i++) {
        struct samples *samples = &assembler->channels[i];
        uint16_t bit = (uint16_t)(layout->slow & 1U << layout->slots[i]);
        while (bit && end_of(samples) < second + ((assembler->waiting.present & bit) != 0)) {
            append(assembler, i, &assembler->waiting, SAMPLE_OK);
            assembler->waiting.present &= (uint16_t)~bit;
        }
    }
}

void assembler_add_lost(struct assembler *assembler, size_t count)
{
    const struct frame_layout *layout = assembler->layout;
    for (size_t i = 0; i < layout->count; i++) {
        if (!(layout->slow & 1U << layout->slots[i]))
            samples_append_lost(&assembler->channels[i], count);
    }
    if (layout->slow)
        catch_up(assembler);
}

void assembler_add_frame(struct assembler *assembler, const struct frame *frame, uint8_t status)
{
    const struct frame_layout *layout = assembler->layout;
    if (frame->present & layout->slow) { /* the report came before this sample */
        frame_merge(&assembler->waiting, frame);
        catch_up(assembler);
    }
    for (size_t i = 0; i < layout->count; i++) {
        if (!(layout->slow & 1U << layout->slots[i]))
            append(assembler, i, frame, status);
    }
    if (layout->slow)
        catch_up(assembler);
}

bool assembler_finish(struct assembler *assembler, struct frame *report)
{
    bool has_report = (report->present & assembler->layout->slow) != 0;
    frame_merge(&assembler->waiting, report);
    report->present = 0;
    catch_up(assembler);
    return has_report;
}
