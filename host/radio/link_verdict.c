#include "radio/link_verdict.h"

#include "base/number.h"

/* These limits have not been tried on real links. */
#define GOOD_LOSS    0.005 /* the share that a good link stays under */
#define FAIR_LOSS    0.05  /* and a fair one */
#define REPAIRABLE   0.03  /* past this, the protected link gains little */
#define REPAIR_REACH 8     /* ...as it does if the bursts are longer than this many samples */
#define WRONG_RATE   0.01  /* far beyond any crystal's tolerance */
#define LEAST_S      10    /* a shorter test gets no grade but poor */
#define LAGGING_S    0.25  /* at the 99th percentile, from where the speller lags */
#define LEAST_FLIPS  3     /* lost single packets, before flipped bits are suspected */

const char link_no_data_advice[] =
    "\n  Both radios need the same channel and 19200 baud; \"radioeeg radio --preset\" sets them."
    "\n  Open the receiver's set-up jumpers, and then switch it off and on."
    "\n  An HC-12 and its clone may not hear each other; use two from one seller.";

static bool is_plain(const struct link_figures *figures)
{
    return figures->is_radio_eeg && !figures->is_protected;
}

static bool has_wrong_rate(const struct link_figures *figures)
{
    return fabs(figures->measured_hz / figures->rate_hz - 1) >= WRONG_RATE;
}

static struct link_verdict grade(const struct link_figures *figures)
{
    double lost = link_lost_share(figures);
    if (lost >= FAIR_LOSS)
        return (struct link_verdict){"poor", .reason = "5 % or more is lost"};
    if (figures->restarts > 0)
        return (struct link_verdict){"poor", .reason = "the device restarted"};
    if (has_wrong_rate(figures))
        return (struct link_verdict){"poor", .reason = "samples do not come at the expected rate"};
    if (figures->duration_s < LEAST_S)
        return (struct link_verdict){"unknown", .reason = "under 10 s is too short to judge"};
    if (lost >= GOOD_LOSS)
        return (struct link_verdict){"fair", .reason = "it will do, but 0.5 % or more is lost"};
    if (!figures->has_counter)
        return (struct link_verdict){
            "unknown",
            .reason = "this device does not count its packets, so short losses go unseen"};
    return (struct link_verdict){"good", .reason = "under 0.5 % is lost"};
}

G_GNUC_PRINTF(2, 3) static void advise(GPtrArray *advice, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(advice, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static void advise_on_chance_losses(const struct link_figures *figures, GPtrArray *advice)
{
    double samples = (double)figures->samples;
    double in_short =
        (double)(figures->bursts[BURST_PACKET].samples + figures->bursts[BURST_BLOCK].samples) /
        samples;
    double repaired = (double)figures->with_status[SAMPLE_REPAIRED] / samples;
    if (in_short + repaired < GOOD_LOSS)
        return;
    advise(advice,
           "Short losses come from a weak signal, another sender, or a radio that cannot keep "
           "up. Test again from one metre away. If they go, put the receiver nearer the "
           "bed on a USB extension, with both aerials upright. If they stay, try another "
           "channel, and check the air rate with \"radioeeg radio\".");
    double bursts =
        (double)(figures->bursts[BURST_PACKET].count + figures->bursts[BURST_BLOCK].count);
    if (is_plain(figures) && in_short < REPAIRABLE && in_short * samples <= REPAIR_REACH * bursts)
        advise(advice, "The protected firmware repairs most losses of this kind. It needs a radio "
                       "with room to spare, such as the HC-12.");
}

static void advise_on_losses(const struct link_figures *figures, GPtrArray *advice)
{
    if (figures->bursts[BURST_FADE].count + figures->bursts[BURST_OUTAGE].count > 0)
        advise(advice,
               "The link was gone for up to %s s. Keep the body from lying on the aerial, "
               "bring the receiver nearer, and check the battery and the USB plug.",
               number_short(figures->longest_burst_s, 1).text);
    if (figures->is_damage_steady) {
        advise(advice,
               "The same share is damaged in every second, so most likely the radio cannot keep "
               "up. Check its air rate with \"radioeeg radio\"%s. If that is in order, look for "
               "another sender, and try another channel.",
               figures->is_protected ? ", or use the plain firmware, which sends less" : "");
        return;
    }
    advise_on_chance_losses(figures, advice);
    if (is_plain(figures) && figures->bursts[BURST_PACKET].count >= LEAST_FLIPS)
        advise(advice,
               "Single packets are damaged, as by flipped bits. On the plain link others then "
               "arrive with wrong values, which look like spikes. The protected firmware finds and "
               "repairs them.");
}

struct link_verdict link_judge_figures(const struct link_figures *figures)
{
    struct link_verdict verdict = grade(figures);
    GPtrArray *advice = verdict.advice = g_ptr_array_new_with_free_func(g_free);
    if (figures->restarts > 0)
        advise(advice, "Unless you switched the device off, check its battery and the contacts. A "
                       "radio at full power can pull the supply down.");
    advise_on_losses(figures, advice);
    if (has_wrong_rate(figures))
        advise(advice,
               "%s samples came in a second, not %s. %s that the firmware was built for "
               "the crystal, or give the true rate with --rate.",
               number_short(figures->measured_hz, 1).text, number_short(figures->rate_hz, 2).text,
               figures->measured_hz < figures->rate_hz
                   ? "A radio that falls behind looks like this. Otherwise check"
                   : "Check");
    if (figures->delay.p99_s > LAGGING_S)
        advise(advice,
               "Some samples came %s s late, from a busy computer or a queue in the radio. "
               "A recording keeps its times, but the speller and live outputs will lag.",
               number_short(figures->delay.longest_s, 1).text);
    return verdict;
}

void link_verdict_clear(struct link_verdict *verdict)
{
    g_clear_pointer(&verdict->advice, g_ptr_array_unref);
}
