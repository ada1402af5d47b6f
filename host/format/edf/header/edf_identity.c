#include "format/edf/header/edf_identity.h"

#include <string.h>

#include "base/text.h"

#define UNKNOWN "X"

#define KEEP(to, text) text_copy(to, sizeof(to), g_str_equal(text, UNKNOWN) ? "" : (text))

/* Ends the first word of `*rest`, and moves on to the next. */
static char *take_word(char **rest)
{
    char *word = *rest, *end = word + strcspn(word, " ");
    *rest = end + strspn(end, " ");
    *end = '\0';
    return word;
}

bool edf_parse_long_date(const char *text, int date[3])
{
    g_auto(GStrv) parts = g_strsplit(text, "-", 4);
    guint64 day, year;
    if (g_strv_length(parts) != 3 || !g_ascii_string_to_unsigned(parts[0], 10, 1, 31, &day, NULL) ||
        !g_ascii_string_to_unsigned(parts[2], 10, 1000, 9999, &year, NULL))
        return false;
    date[0] = (int)day;
    date[2] = (int)year;
    for (size_t month = 0; month < 12; month++) {
        if (g_ascii_strncasecmp(parts[1], &EDF_MONTHS[3 * month], 3) == 0)
            date[1] = (int)month + 1;
    }
    return true;
}

static bool parse_sex(const char *word, struct identity *identity)
{
    g_autofree char *upper = g_ascii_strup(word, -1);
    if (g_strv_contains((const char *const[]){"F", "FEMALE", "M", "MALE", NULL}, upper))
        identity->sex[0] = upper[0];
    return identity->sex[0] || g_str_equal(upper, UNKNOWN);
}

static bool parse_birth_date(const char *word, struct identity *identity)
{
    int date[3] = {0};
    if (edf_parse_long_date(word, date) && date[1] > 0)
        g_snprintf(identity->birth_date, sizeof identity->birth_date, "%02d-%.3s-%d", date[0],
                   &EDF_MONTHS[3 * (date[1] - 1)], date[2]);
    return identity->birth_date[0] || g_str_equal(word, UNKNOWN);
}

void edf_parse_patient(const char *field, bool is_plus, char subject[EDF_IDENTITY_SIZE],
                       struct identity *identity)
{
    g_autofree char *copy = g_strdup(field);
    char *rest = copy, *code = take_word(&rest), *sex = take_word(&rest);
    char *birth_date = take_word(&rest), *name = take_word(&rest);
    struct identity found = *identity;
    bool is_sex = parse_sex(sex, &found), is_birth_date = parse_birth_date(birth_date, &found);
    /* Many plain EDF files follow EDF+ here. */
    if (!*name || !(is_plus || (is_sex && is_birth_date))) {
        text_copy(subject, EDF_IDENTITY_SIZE, g_str_equal(field, UNKNOWN) ? "" : field);
        return;
    }
    /* Strict readers refuse a file whose sex or date is written another way. */
    g_autofree char *remarks =
        g_strconcat(is_sex ? "" : sex, is_sex ? "" : " ", is_birth_date ? "" : birth_date,
                    is_birth_date ? "" : " ", rest, NULL);
    *identity = found;
    KEEP(identity->code, code);
    KEEP(identity->patient_remarks, g_strstrip(remarks));
    identity->has_no_name = g_str_equal(name, UNKNOWN);
    text_copy(subject, EDF_IDENTITY_SIZE, identity->has_no_name ? identity->code : name);
    g_strdelimit(subject, "_", ' ');
}

void edf_parse_recording(const char *field, struct identity *identity)
{
    g_autofree char *copy = g_strdup(field);
    char *rest = copy;
    if (!g_str_equal(take_word(&rest), "Startdate")) {
        KEEP(identity->recording_remarks, field);
        return;
    }
    take_word(&rest); /* the date is the stream's start */
    char *study = take_word(&rest), *technician = take_word(&rest), *equipment = take_word(&rest);
    KEEP(identity->study, study);
    KEEP(identity->technician, technician);
    KEEP(identity->recording_remarks, rest);
    if (!g_str_has_prefix(equipment, EDF_OUR_NAME))
        KEEP(identity->equipment, equipment);
    else if (identity_describes_recording(identity) && !g_str_has_prefix(equipment, EDF_NOTES_NAME))
        KEEP(identity->equipment, EDF_OUR_NAME); /* without the notes, which are of one file */
}

static char *to_subfield(const char *text)
{
    g_autofree char *ascii = g_strstrip(text_to_ascii(text));
    return g_strdelimit(g_strdup(*ascii ? ascii : UNKNOWN), " ", '_');
}

/* The longest parts give way, so that every subfield stays in its place. */
static bool join(char *field, const char *const *subfields, size_t count, const char *remarks)
{
    g_auto(GStrv) parts = g_new0(char *, count + 2);
    for (size_t i = 0; i < count; i++)
        parts[i] = to_subfield(subfields[i]);
    parts[count] = text_to_ascii(remarks);
    for (bool is_whole = true;; is_whole = false) {
        g_autofree char *joined = g_strchomp(g_strjoinv(" ", parts));
        if (g_strlcpy(field, joined, EDF_IDENTITY_SIZE) < EDF_IDENTITY_SIZE)
            return is_whole;
        char *longest = parts[count];
        for (size_t i = 0; i < count; i++)
            longest = strlen(parts[i]) > strlen(longest) ? parts[i] : longest;
        longest[strlen(longest) - 1] = '\0';
    }
}

bool edf_format_patient(char field[EDF_IDENTITY_SIZE], const char *subject,
                        const struct identity *identity)
{
    g_autofree char *name = to_subfield(subject), *code = to_subfield(identity->code);
    bool is_only_code = identity->has_no_name && g_str_equal(name, code);
    const char *subfields[] = {code, identity->sex, identity->birth_date, is_only_code ? "" : name};
    return join(field, subfields, G_N_ELEMENTS(subfields), identity->patient_remarks);
}

bool edf_format_recording(char field[EDF_IDENTITY_SIZE], const char *long_date,
                          const struct identity *identity)
{
    const char *subfields[] = {"Startdate", long_date, identity->study, identity->technician,
                               identity->equipment};
    return join(field, subfields, G_N_ELEMENTS(subfields), identity->recording_remarks);
}
