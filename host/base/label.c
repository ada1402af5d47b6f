#include "base/label.h"

#include <string.h>

#define TRANSDUCER "Surface electrodes" /* we are not told what they are made of */

static const char *const KINDS[] = {[SIGNAL_UNKNOWN] = "",
                                    [SIGNAL_EEG] = "EEG",
                                    [SIGNAL_EOG] = "EOG",
                                    [SIGNAL_EMG] = "EMG",
                                    [SIGNAL_ECG] = "ECG"};

static const struct {
    enum signal_kind kind;
    const char *names;
} SITES[] = {
    /* The 10-10 system, from front to back. */
    {SIGNAL_EEG, "Nz Fp1 Fpz Fp2"},
    {SIGNAL_EEG, "AF9 AF7 AF5 AF3 AF1 AFz AF2 AF4 AF6 AF8 AF10"},
    {SIGNAL_EEG, "F9 F7 F5 F3 F1 Fz F2 F4 F6 F8 F10"},
    {SIGNAL_EEG, "FT9 FT7 FC5 FC3 FC1 FCz FC2 FC4 FC6 FT8 FT10"},
    {SIGNAL_EEG, "T9 T7 C5 C3 C1 Cz C2 C4 C6 T8 T10"},
    {SIGNAL_EEG, "TP9 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 TP10"},
    {SIGNAL_EEG, "P9 P7 P5 P3 P1 Pz P2 P4 P6 P8 P10"},
    {SIGNAL_EEG, "PO9 PO7 PO5 PO3 PO1 POz PO2 PO4 PO6 PO8 PO10"},
    {SIGNAL_EEG, "O9 O1 Oz O2 O10 Iz"},
    {SIGNAL_EEG, "T3 T4 T5 T6"}, /* the 10-20 system's names for T7, T8, P7 and P8 */
    {SIGNAL_EEG, "A1 A2 M1 M2"}, /* the earlobes and the mastoids */
    {SIGNAL_EOG, "E1 E2 LOC ROC"},
    {SIGNAL_EMG, "Chin Chin1 Chin2 Chin3 ChinZ"},
    {SIGNAL_EMG, "LAT RAT"}, /* the left and right shin */
    {SIGNAL_UNKNOWN, "Ref"}, /* a reference whose place is not stated */
};

/* Gives a known site its standard spelling. */
static bool find_site(char *site, enum signal_kind *kind)
{
    for (size_t i = 0; i < G_N_ELEMENTS(SITES); i++) {
        g_auto(GStrv) names = g_strsplit(SITES[i].names, " ", -1);
        for (char **name = names; *name; name++) {
            if (g_ascii_strcasecmp(*name, site) == 0) {
                g_strlcpy(site, *name, strlen(site) + 1);
                *kind = SITES[i].kind;
                return true;
            }
        }
    }
    return false;
}

/* Moves past a first word that names a kind. */
static enum signal_kind take_kind(const char **text)
{
    size_t length = strcspn(*text, " ");
    for (enum signal_kind kind = SIGNAL_EEG; kind <= SIGNAL_ECG; kind++) {
        if (length == strlen(KINDS[kind]) && g_ascii_strncasecmp(*text, KINDS[kind], length) == 0) {
            *text += length + strspn(*text + length, " ");
            return kind;
        }
    }
    return SIGNAL_UNKNOWN;
}

static char *join(enum signal_kind kind, const char *electrode, const char *reference)
{
    return g_strconcat(KINDS[kind], *electrode ? " " : "", electrode, *reference ? "-" : "",
                       reference, NULL);
}

static bool is_printable_ascii(const char *text)
{
    while (g_ascii_isprint(*text))
        text++;
    return !*text;
}

static bool fail_unknown_site(const char *site, GError **error)
{
    return fail_usage(error,
                      "\"%s\" is no known electrode site; use names such as Fpz, C4, M1, E1 and "
                      "Chin, or put the kind before another site, as in \"EMG Masseter\"",
                      site);
}

bool label_parse_electrodes(const char *text, struct label *label, GError **error)
{
    if (!is_printable_ascii(text))
        return fail_usage(error,
                          "the electrodes \"%s\" have a character that an EDF label cannot hold; "
                          "use only ASCII letters, digits and signs",
                          text);
    const char *rest = text + strspn(text, " ");
    enum signal_kind stated = take_kind(&rest), kind = stated;
    g_auto(GStrv) sites = g_strsplit(rest, "-", -1);
    guint count = g_strv_length(sites);
    bool is_well_formed = count <= 2 && (count > 0 || stated);
    for (guint i = 0; i < count; i++)
        is_well_formed &= *g_strstrip(sites[i]) != '\0';
    if (!is_well_formed || (count == 2 && g_ascii_strcasecmp(sites[0], sites[1]) == 0))
        return fail_usage(
            error, "the electrodes \"%s\" should be one site, or two different ones as in Fpz-M1",
            text);

    for (guint i = 0; i < count; i++) {
        enum signal_kind usual = SIGNAL_UNKNOWN;
        bool is_known = find_site(sites[i], &usual);
        kind = kind ? kind : usual;
        if (!stated && (!is_known || !kind))
            return fail_unknown_site(sites[i], error);
    }
    const char *electrode = count > 0 ? sites[0] : "", *reference = count > 1 ? sites[1] : "";
    g_autofree char *whole = join(kind, electrode, reference);
    if (strlen(whole) > LABEL_WIDTH)
        return fail_usage(error,
                          "the label \"%s\" has %zu characters, and EDF has room for %d; shorten "
                          "the names of its electrodes",
                          whole, strlen(whole), LABEL_WIDTH);
    label->kind = kind;
    g_strlcpy(label->electrode, electrode, sizeof label->electrode);
    g_strlcpy(label->reference, reference, sizeof label->reference);
    return true;
}

char *label_text(const struct label *label)
{
    return join(label->kind, label->electrode, label->reference);
}

char *label_transducer(const struct label *label)
{
    return g_strconcat(TRANSDUCER, *label->electrode ? " at " : "", label->electrode,
                       *label->reference ? " and " : "", label->reference, NULL);
}

bool transducer_is_from_label(const char *transducer)
{
    return g_str_equal(transducer, TRANSDUCER) || g_str_has_prefix(transducer, TRANSDUCER " at ");
}
