#include "eyes/forehead_channel.h"

#include "base/label.h"
#include "base/prefilter.h"

#define VERTICAL_EOG "VEOG"
#define STATED_EOG   "EOG"

/* In the order of how large a blink is there. */
static const char *const SITES[] = {"Fp1",      "Fp2", "Fpz", VERTICAL_EOG, "AF7", "AF8", "AF3",
                                    "AF4",      "AFz", "F7",  "F8",         "F3",  "F4",  "Fz",
                                    STATED_EOG, "LOC", "ROC", "E1",         "E2"};

static const char *const BACK_SITES[] = {"O1",  "O2", "Oz", "PO3", "PO4", "PO7", "PO8",
                                         "POz", "P3", "P4", "P7",  "P8",  "Pz"};

/* The ranks after those of SITES. */
#define ANY_SITE      G_N_ELEMENTS(SITES)
#define OTHER_KIND    (ANY_SITE + 1)
#define NO_SLOW_WAVES (ANY_SITE + 2)

static bool is_at(const struct label *label, const char *site)
{
    if (g_str_equal(site, VERTICAL_EOG))
        return label->detail == DETAIL_VERTICAL;
    if (g_str_equal(site, STATED_EOG))
        return label->kind == SIGNAL_EOG && label->is_kind_stated;
    return label->kind != SIGNAL_UNKNOWN && label_has_site(label, site);
}

static size_t label_rank(const struct label *label)
{
    size_t site = 0;
    while (site < ANY_SITE && !is_at(label, SITES[site]))
        site++;
    return site < ANY_SITE || label_may_be_eeg(label) ? site : OTHER_KIND;
}

static size_t rank(const struct channel *channel)
{
    struct label label = label_parse(channel->label);
    return channel_carries_blinks(channel) ? label_rank(&label) : NO_SLOW_WAVES;
}

bool label_is_at_back(const char *text)
{
    struct label label = label_parse(text);
    bool is_at_back = false;
    for (size_t i = 0; i < G_N_ELEMENTS(BACK_SITES); i++)
        is_at_back |= label_has_site(&label, BACK_SITES[i]);
    return is_at_back && label_rank(&label) == ANY_SITE;
}

bool channel_carries_blinks(const struct channel *channel)
{
    return channel_is_waveform(channel) && channel_passes_delta(channel);
}

bool forehead_channel(const struct stream_info *info, size_t *index)
{
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < info->channel_count; i++) {
        const struct channel *channel = &info->channels[i];
        if (channel_is_waveform(channel) && rank(channel) < best) {
            best = rank(channel);
            *index = i;
        }
    }
    return best != SIZE_MAX;
}
