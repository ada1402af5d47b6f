#include "base/label.h"

#include <string.h>

#define TRANSDUCER "Surface electrodes" /* we are not told what they are made of */

static const char *const KINDS[] = {
    [SIGNAL_UNKNOWN] = "",   [SIGNAL_EEG] = "EEG", [SIGNAL_EOG] = "EOG",
    [SIGNAL_EMG] = "EMG",    [SIGNAL_ECG] = "ECG", [SIGNAL_PULSE] = "",
    [SIGNAL_BREATHING] = "", [SIGNAL_MOTION] = "", [SIGNAL_OTHER] = ""};

#define SEPARATORS " .-_:/()[]"
#define DIGITS     "0123456789"

/* Alone, these may as well be numbered inputs: Arduino's and BioSemi's A1, or EGI's E1. */
static const char *const AMBIGUOUS_SITES[] = {"A1", "A2", "M1", "M2", "E1", "E2", NULL};

/* Patterns for a word in lower case, cut at its digits. The first row that matches counts. */
static const struct {
    enum signal_kind kind;
    const char *patterns;
} KIND_WORDS[] = {
    {SIGNAL_EOG, "*eog* loc roc эог"},
    {SIGNAL_EMG, "*emg* muscle* эмг chin* lchin rchin cchin *mental* subm* ment menton"},
    {SIGNAL_EMG, "leg legs lleg rleg tib* arm larm rarm plm*"},
    {SIGNAL_ECG, "*ecg* *ekg* heart* экг"},
    {SIGNAL_PULSE, "pulse* pleth* ppg* bvp"},
    {SIGNAL_BREATHING, "resp* *flow thor* chest abd* snor* breath* nasal"},
    {SIGNAL_MOTION, "acc accel* accx accy accz gyro* pos position"},
    {SIGNAL_OTHER, "spo sao temp temperature eda gsr light sound battery counter index time"},
    {SIGNAL_OTHER, "timestamp millis event* marker* status trig*"},
    {SIGNAL_EEG, "*eeg*"},
};

/* Likewise. Limbs come in pairs, so a side with no mention of the chin means a limb. */
static const struct {
    enum signal_kind kind;
    enum label_detail detail;
    const char *patterns;
} DETAIL_WORDS[] = {
    {SIGNAL_EMG, DETAIL_CHIN, "*chin* subm* ment*"},
    {SIGNAL_EMG, DETAIL_LIMB, "*leg* *tib* lat* rat* arm* larm rarm plm* left* right*"},
    {SIGNAL_EOG, DETAIL_VERTICAL, "veog"},
};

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

struct site {
    char name[LABEL_WIDTH + 1]; /* in its standard spelling; "" for no site */
    enum signal_kind kind;
};

/* The longest site that the text begins with, in any case. */
static struct site leading_site(const char *text)
{
    struct site site = {"", SIGNAL_UNKNOWN};
    for (size_t i = 0; i < G_N_ELEMENTS(SITES); i++) {
        for (const char *name = SITES[i].names; *name; name += strspn(name, " ")) {
            size_t length = strcspn(name, " ");
            if (length > strlen(site.name) && g_ascii_strncasecmp(text, name, length) == 0) {
                g_strlcpy(site.name, name, length + 1);
                site.kind = SITES[i].kind;
            }
            name += length;
        }
    }
    return site;
}

/* Gives a known site its standard spelling. */
static bool find_site(char *text, enum signal_kind *kind)
{
    struct site site = leading_site(text);
    if (!*text || strlen(site.name) != strlen(text))
        return false;
    g_strlcpy(text, site.name, strlen(text) + 1);
    *kind = site.kind;
    return true;
}

static bool has_word_like(const char *lower, const char *patterns)
{
    g_auto(GStrv) words = g_strsplit_set(lower, SEPARATORS DIGITS, -1);
    g_auto(GStrv) each = g_strsplit(patterns, " ", -1);
    for (char **word = words; *word; word++) {
        for (char **pattern = each; **word && *pattern; pattern++) {
            if (g_pattern_match_simple(*pattern, *word))
                return true;
        }
    }
    return false;
}

static enum signal_kind kind_of_word(const char *word)
{
    for (size_t i = 0; i < G_N_ELEMENTS(KIND_WORDS); i++) {
        if (has_word_like(word, KIND_WORDS[i].patterns))
            return KIND_WORDS[i].kind;
    }
    return SIGNAL_UNKNOWN;
}

static enum label_detail detail_of(const char *lower, enum signal_kind kind)
{
    for (size_t i = 0; i < G_N_ELEMENTS(DETAIL_WORDS); i++) {
        if (DETAIL_WORDS[i].kind == kind && has_word_like(lower, DETAIL_WORDS[i].patterns))
            return DETAIL_WORDS[i].detail;
    }
    return DETAIL_NONE;
}

/* The words of a label, read from left to right. */
struct parser {
    struct site electrode, reference;
    enum signal_kind stated;
};

static void add_site(struct parser *parser, struct site site)
{
    bool is_reference = *parser->electrode.name || site.kind == SIGNAL_UNKNOWN; /* as "Ref" is */
    struct site *place = is_reference ? &parser->reference : &parser->electrode;
    if (!*place->name)
        *place = site;
}

static bool is_ambiguous(const struct site *site)
{
    return g_strv_contains(AMBIGUOUS_SITES, site->name);
}

/* After a site on the scalp, a word such as "ECG" can only describe the reference. */
static void add_kind(struct parser *parser, enum signal_kind kind)
{
    const struct site *electrode = &parser->electrode;
    bool is_on_scalp = electrode->kind == SIGNAL_EEG && !is_ambiguous(electrode);
    if (parser->stated == SIGNAL_UNKNOWN || parser->stated == SIGNAL_EEG)
        parser->stated = is_on_scalp && kind != SIGNAL_EEG ? parser->stated : kind;
}

static void add_word(struct parser *parser, const char *word)
{
    struct site first = leading_site(word);
    const char *rest = word + strlen(first.name);
    struct site second = leading_site(rest);
    if (strlen(second.name) == strlen(rest)) { /* "C3" or "C3A2" */
        add_site(parser, first);
        add_site(parser, second);
        return;
    }
    /* "C3avg" has a site; "C31" and "Ozone" have none. */
    if (*first.name && !g_ascii_isdigit(*rest) &&
        !(g_ascii_isalpha(rest[-1]) && g_ascii_isalpha(*rest)))
        add_site(parser, first);
    enum signal_kind kind = kind_of_word(word);
    if (kind != SIGNAL_UNKNOWN)
        add_kind(parser, kind);
}

static enum signal_kind kind_of_sites(const struct parser *parser)
{
    const struct site *electrode = &parser->electrode, *reference = &parser->reference;
    if (!is_ambiguous(electrode))
        return electrode->kind;
    /* Numbered inputs have a common reference, which on EGI's nets is Cz. */
    if (reference->kind == SIGNAL_UNKNOWN || g_str_equal(reference->name, "Cz"))
        return SIGNAL_UNKNOWN;
    /* An earlobe or a mastoid that comes first is still the reference, as in "M1-Chin". */
    return electrode->kind == SIGNAL_EEG ? reference->kind : electrode->kind;
}

struct label label_parse(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1), *lower = g_utf8_strdown(valid, -1);
    g_auto(GStrv) words = g_strsplit_set(lower, SEPARATORS, -1);
    struct parser parser = {.stated = SIGNAL_UNKNOWN};
    for (char **word = words; *word; word++)
        add_word(&parser, *word);

    struct label label = {.kind = kind_of_sites(&parser)};
    label.is_kind_stated =
        parser.stated == SIGNAL_EEG ? label_may_be_eeg(&label) : parser.stated != SIGNAL_UNKNOWN;
    if (label.is_kind_stated)
        label.kind = parser.stated;
    label.detail = detail_of(lower, label.kind);
    g_strlcpy(label.electrode, parser.electrode.name, sizeof label.electrode);
    g_strlcpy(label.reference, parser.reference.name, sizeof label.reference);
    return label;
}

bool label_has_site(const struct label *label, const char *site)
{
    return g_str_equal(label->electrode, site) || g_str_equal(label->reference, site);
}

bool label_may_be_eeg(const struct label *label)
{
    return label->kind == SIGNAL_UNKNOWN || label->kind == SIGNAL_EEG;
}

bool label_is_status(const char *text)
{
    return g_ascii_strcasecmp(text, "Status") == 0;
}

size_t label_type_length(const char *text)
{
    /* Nihon Kohden's recorders write POL, for polygraphy. */
    static const char *const types[] = {"EEG ", "EOG ", "EMG ", "ECG ",
                                        "POL ", "EEG_", "EEG-", "EEG:"};
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        if (g_ascii_strncasecmp(text, types[i], strlen(types[i])) == 0)
            return strlen(types[i]);
    }
    return 0;
}

bool signal_type_is_voltage(const char *type)
{
    g_autofree char *lower = g_ascii_strdown(type, -1);
    return g_strv_contains((const char *const[]){"eeg", "eog", "emg", "ecg", "ekg", "exg", NULL},
                           lower);
}

const char *signal_kind_name(enum signal_kind kind)
{
    return KINDS[kind];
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
    g_autofree char *lower = g_ascii_strdown(whole, -1);
    *label = (struct label){
        .kind = kind, .detail = detail_of(lower, kind), .is_kind_stated = stated != SIGNAL_UNKNOWN};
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
