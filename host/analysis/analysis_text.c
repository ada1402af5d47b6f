/* An analysis as JSON and as text. */
#include "analysis/analysis.h"

#include "base/number.h"

static double mean_of(const struct nonlinear_means *means, size_t measure)
{
    return means->counts[measure] ? means->sums[measure] / (double)means->counts[measure] : NAN;
}

static const char *unit_of(const struct channel *channel)
{
    return channel_microvolts_per_unit(channel) > 0 ? "uV"
           : *channel->unit                         ? channel->unit
                                                    : "unknown";
}

static void put_bands(struct json *json, const char *key, const struct band *bands,
                      const double *values)
{
    json_open(json, key, '{');
    for (size_t i = 0; i < BAND_COUNT; i++)
        json_number(json, bands[i].name, values[i]);
    json_close(json, '}');
}

static void put_channel(const struct analysis *analysis, const struct analysed_channel *channel,
                        struct json *json)
{
    const struct band *bands = analysis->options.bands;
    const struct band_powers *powers = &channel->powers;
    json_open(json, NULL, '{');
    json_string(json, "label", channel->about->label);
    json_string(json, "unit", unit_of(channel->about));
    put_bands(json, "bands_uV2", bands, powers->absolute);
    put_bands(json, "bands_relative", bands, powers->relative);
    json_number(json, "total_uV2", powers->total);
    json_number(json, "peak_hz", powers->peak_hz);
    json_string(json, "dominant_band", powers->dominant < 0 ? NULL : bands[powers->dominant].name);
    json_number(json, "muscle_uV", powers->muscle);
    json_integer(json, "windows", (int64_t)channel->spectrum.segments);
    json_boolean(json, "windows_have_gaps", channel->spectrum_has_gaps);
    json_string(json, "quality",
                quality_name(quality_tally_verdict(&channel->quality.all, LEAST_GOOD_SHARE)));
    json_open(json, "quality_seconds", '{');
    for (enum quality kind = 0; kind < QUALITY_COUNT; kind++) {
        if (channel->quality.all.seconds[kind] > 0)
            json_integer(json, quality_name(kind), channel->quality.all.seconds[kind]);
    }
    json_close(json, '}');
    json_number(json, "left_out_s", channel->left_out_s);
    for (enum nonlinear_measure i = 0; analysis->options.has_nonlinear && i < NONLINEAR_COUNT; i++)
        json_number(json, nonlinear_name(i), mean_of(&channel->nonlinear, i));
    json_close(json, '}');
}

void analysis_put_json(const struct analysis *analysis, struct json *json)
{
    g_autofree char *method = analysis_describe_method(analysis);
    summary_put_json(&analysis->summary, analysis->info, json);
    json_string(json, "method", method);
    json_open(json, "channels", '[');
    for (size_t i = 0; i < analysis->channel_count; i++)
        put_channel(analysis, &analysis->channels[i], json);
    json_close(json, ']');
}

char *analysis_describe_method(const struct analysis *analysis)
{
    GString *text = g_string_new("Welch, 4 s Hann windows overlapping by half");
    for (size_t i = 0; i < BAND_COUNT; i++) {
        const struct band *band = &analysis->options.bands[i];
        g_string_append_printf(text, "%s %s %s-%s", i ? "," : ";", band->name,
                               number_general(band->low_hz).text,
                               number_general(band->high_hz).text);
    }
    g_string_append(text, " Hz");
    for (size_t k = 0; analysis->options.has_nonlinear && k < analysis->channel_count; k++) {
        double rate_hz = analysis->channels[k].about->rate_hz;
        if (k > 0 && rate_hz == analysis->channels[k - 1].about->rate_hz)
            continue;
        g_string_append_printf(
            text, "\n  Epochs of %s s at %s Hz:", number_general(analysis->options.epoch_s).text,
            number_general(rate_hz).text);
        for (enum nonlinear_measure i = 0; i < NONLINEAR_COUNT; i++) {
            char line[400];
            nonlinear_describe(i, (size_t)llround(analysis->options.epoch_s * rate_hz), line,
                               sizeof line);
            g_string_append_printf(text, "\n  %s: %s", nonlinear_name(i), line);
        }
    }
    return g_string_free(text, FALSE);
}

char *analysis_describe_quality(const struct analysed_channel *channel)
{
    GString *text = g_string_new("");
    for (int i = 1; i <= QUALITY_COUNT; i++) { /* good comes first */
        enum quality kind = (enum quality)(i % QUALITY_COUNT);
        double percent = 100 * quality_tally_share(&channel->quality.all, kind);
        if (percent > 0)
            g_string_append_printf(text, "%s%s %% %s", text->len ? ", " : "",
                                   number_short(fmax(percent, 0.1), 1).text, quality_name(kind));
    }
    return g_string_free(text, FALSE);
}

struct number_text analysis_number(double value)
{
    struct number_text number = {"-"};
    double power = value != 0 ? floor(log10(fabs(value))) : 0;
    if (!isfinite(value))
        return number;
    if (power >= -3 && power < 9)
        return number_short(value, (int)fmax(3 - power, 0));
    g_ascii_formatd(number.text, sizeof number.text, "%.3e", value);
    return number;
}

static void describe_channel(const struct analysis *analysis,
                             const struct analysed_channel *channel, GString *text)
{
    const struct band *bands = analysis->options.bands;
    const struct band_powers *powers = &channel->powers;
    const char *unit =
        g_str_equal(unit_of(channel->about), "unknown") ? "unit" : unit_of(channel->about);
    g_autofree char *quality = analysis_describe_quality(channel);
    g_string_append_printf(text, "\n%s%s: %s\n", channel->about->label,
                           *channel->about->unit ? "" : " (unit unknown)", quality);
    for (int i = 0; i < BAND_COUNT; i++) {
        g_string_append_printf(text, "  %-6s %11s %s^2", bands[i].name,
                               analysis_number(powers->absolute[i]).text, unit);
        if (isfinite(powers->relative[i]))
            g_string_append_printf(text, " %5s %%%s",
                                   number_short(100 * powers->relative[i], 0).text,
                                   i == powers->dominant ? "  dominant" : "");
        g_string_append_c(text, '\n');
    }
    g_string_append_printf(text, "  peak   %11s Hz\n", analysis_number(powers->peak_hz).text);
    if (isfinite(powers->muscle))
        g_string_append_printf(text, "  muscle %11s %s rms, 60-100 Hz\n",
                               analysis_number(powers->muscle).text, unit);
    for (enum nonlinear_measure i = 0; analysis->options.has_nonlinear && i < NONLINEAR_COUNT; i++)
        g_string_append_printf(text, "  mean %s %s\n", nonlinear_name(i),
                               analysis_number(mean_of(&channel->nonlinear, i)).text);
    if (channel->left_out_s > 0)
        g_string_append_printf(text, "  Left out " LEFT_OUT_TEXT ".\n",
                               number_short(channel->left_out_s, 1).text);
    if (channel->spectrum_has_gaps)
        g_string_append(
            text, "  Nearly every window had gaps, which smear strong bands into weak ones.\n");
}

char *analysis_describe(const struct analysis *analysis)
{
    g_autofree char *summary = summary_describe(&analysis->summary);
    GString *text = g_string_new(summary);
    g_string_append_c(text, '\n');
    for (size_t i = 0; i < analysis->channel_count; i++)
        describe_channel(analysis, &analysis->channels[i], text);
    return g_string_free(text, FALSE);
}
