#include "analysis/noise_check.h"

#include "analysis/adc_range.h"
#include "analysis/channel_kind.h"
#include "base/prefilter.h"

#define USUAL_CREST   6.6  /* peak to peak over rms, for 10 s of Gaussian noise */
#define SPIKY_CREST   10   /* well above what Gaussian noise reaches */
#define LEAST_BAND_HZ 30   /* a narrower band holds too little noise to judge */
#define DEAD_UV       0.25 /* rms; the converter alone gives 0.2, and channel 2 with it 0.38 */
#define OPEN_UV       10   /* rms; five times the noisiest op-amp's */
#define SCATTER       0.1  /* of the median peak to peak, times the root of the stretches */
#define TONE_SHARE    0.1  /* of the power, from which a tone is worth chasing */

static const struct {
    const char *reason, *advice;
} findings[NOISE_FINDING_COUNT] = {
    [FOUND_TOO_SHORT] = {"too short", "The check needs 10 s of signal, and a minute is better."},
    [FOUND_LOST] = {"lost", "Over a fifth of the samples were lost. Check the battery, and bring "
                            "the receiver nearer."},
    [FOUND_RAILED] = {"railed",
                      "The signal is at the end of its range. Check that all the inputs are "
                      "joined, and allow 20 s after switching on. If it stays there, follow the "
                      "DC voltages from stage to stage."},
    [FOUND_FLAT] = {"flat", "The signal hardly changes, which no working amplifier's does. Check "
                            "the converter's supply and wiring. Its steps may also be too coarse "
                            "to show the noise."},
    [FOUND_NO_UNIT] = {"not in volts",
                       "The figures are not in microvolts, so the limit cannot be applied. Scale "
                       "them by the amplitude that trim reads from a sine of known size."},
    [FOUND_TOO_NARROW] = {"too narrow a band",
                          "The filters or the sample rate leave a band under 30 Hz wide, which "
                          "hides noise. Measure the unfiltered signal."},
    [FOUND_TOO_QUIET] = {"too quiet",
                         "There is less noise than any working amplifier makes, so the signal "
                         "is not reaching the converter. Check that trim shows a test sine."},
    [FOUND_OPEN_INPUT] = {NULL, "This is far more than an amplifier's own noise. Check that all "
                                "the inputs are joined, and that nobody wears them."},
    [FOUND_DRIFT] = {NULL, "Much of the noise is slow drift. Let the unit settle for a few "
                           "minutes, out of draughts, and measure again."},
    [FOUND_SPIKES] = {NULL, "The noise has spikes. Look for a loose joint or a phone nearby. A "
                            "weak link without check values makes them too, by flipping bits."},
    [FOUND_BOARD_BROADBAND] = {NULL,
                               "The broad noise is high. Check that the first op-amps, U101 and "
                               "U201, are MCP6022: an OPA2227 there gives 13 to 19 uV on channel "
                               "1. Then clean off any flux, and try fresh cells."},
    [FOUND_BROADBAND] = {NULL,
                         "The broad noise is high. Look at the first amplifier and its supply. "
                         "A device that passes more than 0.5 to 50 Hz reads higher than the "
                         "standard's test would."},
    [FOUND_MAINS] = {NULL, "For mains hum, join the inputs with short wires, move away from "
                           "cables and chargers, and trim the notch if there is one."},
    [FOUND_RADIO] = {NULL, "For the radio's bursts, lower its power, move its antenna away from "
                           "the inputs, and check the capacitors at its supply pin. If a tone "
                           "changes as you move the antenna, it is the radio's."},
    [FOUND_OTHER_TONE] = {NULL, "For a tone of unknown cause, switch off generators, lamps and "
                                "screens one by one. A radio that sends in other rhythms can make "
                                "one too, so try moving its antenna."},
    [FOUND_UNSTEADY] = {NULL, "Some stretches were far noisier than the median. Unless the unit "
                              "was touched or still settling, look for a loose joint."},
    [FOUND_NEAR_LIMIT] = {NULL, "A figure is so near the limit that another run may fall on its "
                                "other side. Measure for longer, as with --duration 5min."},
};

static unsigned bit_if(bool is_found, enum noise_finding finding)
{
    return is_found ? 1U << finding : 0;
}

static double band_width_hz(const struct channel *channel)
{
    struct passband band = channel_latest_passband(channel);
    double top_hz = band.low_pass_hz > 0 ? band.low_pass_hz : INFINITY;
    return fmin(top_hz, channel->rate_hz / 2) - band.high_pass_hz;
}

/* NOISE_FINDING_COUNT if nothing stands in the way of a verdict. */
static enum noise_finding find_obstacle(const struct noise *noise)
{
    const size_t *of = noise->stretches_of;
    if (noise->stretches == 0)
        return FOUND_TOO_SHORT;
    if (2 * of[STRETCH_USABLE] <= noise->stretches)
        return of[STRETCH_LOST] >= MAX(of[STRETCH_RAILED], of[STRETCH_FLAT]) ? FOUND_LOST
               : of[STRETCH_RAILED] >= of[STRETCH_FLAT]                      ? FOUND_RAILED
                                                                             : FOUND_FLAT;
    if (channel_microvolts_per_unit(noise->channel) == 0)
        return FOUND_NO_UNIT;
    if (noise->peak_to_peak <= NOISE_LIMIT_UV && band_width_hz(noise->channel) < LEAST_BAND_HZ)
        return FOUND_TOO_NARROW;
    if (channel_is_from_radio_board(noise->channel) && noise->rms < DEAD_UV)
        return FOUND_TOO_QUIET;
    return NOISE_FINDING_COUNT;
}

static unsigned tone_findings(const struct noise *noise, double least_share)
{
    unsigned found = 0;
    for (size_t i = 0; i < noise->tones.count; i++) {
        const struct noise_tone *tone = &noise->tones.list[i];
        if (pow(tone->rms / noise->rms, 2) >= least_share)
            found |= bit_if(tone->causes & CAUSE_MAINS, FOUND_MAINS) |
                     bit_if(tone->causes & CAUSE_RADIO, FOUND_RADIO) |
                     bit_if(tone->causes == CAUSE_UNKNOWN, FOUND_OTHER_TONE);
    }
    return found;
}

/* Of a channel that fails. It always finds something. */
static unsigned failure_findings(const struct noise *noise)
{
    bool is_open = noise->rms_without_tones > OPEN_UV;
    if (noise->peak_to_peak > (is_open ? 2 : 1) * SPIKY_CREST * noise->rms) /* blinks reach 15 */
        return 1U << FOUND_SPIKES;
    if (noise->tones.count > 0 && USUAL_CREST * noise->rms_without_tones <= NOISE_LIMIT_UV)
        return tone_findings(noise, 0);
    return 1U << (noise->drift_share > 0.5                      ? FOUND_DRIFT
                  : is_open                                     ? FOUND_OPEN_INPUT
                  : channel_is_from_radio_board(noise->channel) ? FOUND_BOARD_BROADBAND
                                                                : FOUND_BROADBAND);
}

/* Fills in all that follows the noise. */
static void noise_judge(struct judged_noise *judged)
{
    const struct noise *noise = &judged->noise;
    enum noise_finding obstacle = find_obstacle(noise);
    if (obstacle != NOISE_FINDING_COUNT) {
        judged->verdict = NOISE_CANNOT_TELL;
        judged->reason = findings[obstacle].reason;
        judged->findings = 1U << obstacle;
        return;
    }
    double excess = noise->peak_to_peak / NOISE_LIMIT_UV - 1;
    double scatter = SCATTER / sqrt((double)noise->stretches_of[STRETCH_USABLE]);
    bool is_unsteady = noise->worst_peak_to_peak > 2 * fmax(noise->peak_to_peak, NOISE_LIMIT_UV) ||
                       noise->stretches_of[STRETCH_RAILED] + noise->stretches_of[STRETCH_FLAT] > 0;
    judged->verdict = excess > 0 ? NOISE_FAIL : NOISE_PASS;
    judged->reason = NULL;
    judged->findings = (excess > 0 ? failure_findings(noise) : 0) |
                       tone_findings(noise, TONE_SHARE) | bit_if(is_unsteady, FOUND_UNSTEADY) |
                       bit_if(fabs(excess) < scatter, FOUND_NEAR_LIMIT);
}

const char *noise_verdict_name(enum noise_verdict verdict)
{
    static const char *const names[] = {"pass", "cannot tell", "fail"};
    return names[verdict];
}

const char *noise_finding_advice(enum noise_finding finding)
{
    return findings[finding].advice;
}

#define MOST_SAMPLES_A_SECOND 200000 /* of all channels together */

struct noise_check {
    const struct stream_info *info;
    struct noise_meter **meters; /* NULL for a channel that is not measured */
    struct judged_noise *results;
};

static bool is_measured(const struct channel *channel)
{
    return channel_is_waveform(channel) && !channel_has_foreign_unit(channel);
}

struct noise_check *noise_check_new(const struct stream_info *info, const char *name,
                                    GError **error)
{
    double total_hz = 0;
    for (size_t i = 0; i < info->channel_count; i++)
        total_hz += is_measured(&info->channels[i]) ? info->channels[i].rate_hz : 0;
    if (total_hz == 0) {
        fail(error, "%s: has no channel that may be a voltage, with 16 samples a second or more",
             name);
        return NULL;
    }
    if (total_hz > MOST_SAMPLES_A_SECOND) {
        fail(error, "%s: has over %d samples a second; choose fewer channels with --channel", name,
             MOST_SAMPLES_A_SECOND);
        return NULL;
    }
    struct noise_check *check = g_new(struct noise_check, 1);
    *check = (struct noise_check){info, g_new0(struct noise_meter *, info->channel_count),
                                  g_new(struct judged_noise, info->channel_count)};
    for (size_t i = 0; i < info->channel_count; i++) {
        if (!is_measured(&info->channels[i]))
            continue;
        check->meters[i] = noise_meter_new(&info->channels[i]);
        if (!check->meters[i]) {
            noise_check_free(check);
            fail(error, "%s: out of memory", name);
            return NULL;
        }
    }
    return check;
}

void noise_check_free(struct noise_check *check)
{
    if (!check)
        return;
    for (size_t i = 0; i < check->info->channel_count; i++)
        noise_meter_free(check->meters[i]);
    g_free(check->meters);
    g_free(check->results);
    g_free(check);
}

void noise_check_add(struct noise_check *check, const struct block *block)
{
    for (size_t i = 0; i < check->info->channel_count; i++) {
        if (check->meters[i])
            noise_meter_add(check->meters[i], &block->channels[i]);
    }
}

struct noise_report noise_check_report(struct noise_check *check)
{
    struct noise_report report = {.channels = check->results};
    unsigned mains_shown = 0;
    for (size_t i = 0; i < check->info->channel_count; i++) {
        if (!check->meters[i])
            continue;
        struct noise *noise = &report.channels[report.channel_count++].noise;
        *noise = noise_meter_result(check->meters[i]);
        mains_shown |= noise_tones_show_mains(&noise->tones, noise->channel);
    }
    for (size_t i = 0; i < report.channel_count; i++) {
        struct judged_noise *result = &report.channels[i];
        noise_tones_explain(&result->noise.tones, result->noise.channel, mains_shown);
        noise_judge(result);
        report.verdict = MAX(report.verdict, result->verdict);
        report.findings |= result->findings;
    }
    return report;
}
