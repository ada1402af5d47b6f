#include "speller/layouts.h"

#include <string.h>

#include "base/lines.h"
#include "base/text.h"
#include "format/common/infile.h"

/* By frequency, the commoner letters lie on the diagonals that are reached sooner. */
static const char *const BUILT_IN[][2] = {
    {"latin", "SPACE DELETE A B C D E\nF G H I J K L\nM N O P Q R S\nT U V W X Y Z\n1 2 3 4 5 . "
              ",\n6 7 8 9 0 ? !\n"},
    {"latin-frequency", "SPACE E A N D W V\nT O S L F K Q\nDELETE H C G J , ?\nI U Y X . ! 0\nR M "
                        "P Z 1 2 3\nB 4 5 6 7 8 9\n"},
    {"russian", "SPACE DELETE А Б В Г Д\nЕ Ё Ж З И Й К\nЛ М Н О П Р С\nТ У Ф Х Ц Ч Ш\nЩ Ъ Ы Ь Э Ю "
                "Я\n1 2 3 4 5 . ,\n6 7 8 9 0 ? !\n"},
    {"russian-frequency", "SPACE О А Т Л П З\nЕ И С К У Б Ж\nDELETE Р М Я Ч Ш Э\nН Д Ы Й Ю Ф ,\nВ "
                          "Ь Х Ц Ъ . ?\nГ Щ Ё ! 0 1 2\n3 4 5 6 7 8 9\n"},
};

static struct cell cell_for(const char *word)
{
    static const struct {
        const char *word;
        struct cell cell;
    } special[] = {{"SPACE", {CELL_TEXT, " ", "space"}},
                   {"NEWLINE", {CELL_TEXT, "\n", "↵"}},
                   {"DELETE", {CELL_DELETE, "", "delete"}},
                   {"BACK", {CELL_BACK, "", "back"}}};
    for (size_t i = 0; i < G_N_ELEMENTS(special); i++) {
        if (g_ascii_strcasecmp(word, special[i].word) == 0)
            return special[i].cell;
    }
    struct cell cell = {.kind = CELL_TEXT};
    g_strlcpy(cell.text, word, sizeof cell.text);
    g_strlcpy(cell.label, word, sizeof cell.label);
    return cell;
}

/* Returns what is wrong with the line, or NULL. */
static const char *add_row(struct speller_layout *layout, const char *line)
{
    g_autofree char *plain = text_to_one_line(line);
    g_autofree char *normal = g_utf8_normalize(plain, -1, G_NORMALIZE_NFC);
    g_auto(GStrv) words = g_regex_split_simple("\\s+", normal, 0, 0);
    struct cell row[LAYOUT_MAX_CELLS];
    size_t length = 0;
    bool has_way_out = false;
    for (size_t i = 0; words[i]; i++) {
        if (!*words[i])
            continue;
        if (length == 0 && g_str_equal(words[i], "//"))
            return NULL;
        if (strlen(words[i]) >= sizeof row->text || length + 1 == LAYOUT_MAX_CELLS)
            return "a row takes up to 12 cells of up to 47 bytes, with spaces between them";
        row[length] = cell_for(words[i]);
        has_way_out |= row[length++].kind == CELL_BACK;
    }
    if (length == 0)
        return NULL;
    if (layout->rows == LAYOUT_MAX_ROWS)
        return "a layout takes up to 12 rows";
    if (!has_way_out)
        row[length++] = cell_for("BACK");
    memcpy(layout->cells[layout->rows], row, length * sizeof *row);
    layout->lengths[layout->rows++] = length;
    return NULL;
}

static char *layout_text(const char *name, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(BUILT_IN); i++) {
        if (g_str_equal(name, BUILT_IN[i][0]))
            return g_strdup(BUILT_IN[i][1]);
    }
    if (g_file_test(name, G_FILE_TEST_EXISTS))
        return infile_read_text(name, error);
    fail(error,
         "%s: no such layout; choose latin, latin-frequency, russian, russian-frequency or a file",
         name);
    return NULL;
}

bool speller_layout_load(struct speller_layout *layout, const char *name, GError **error)
{
    g_autofree char *text = layout_text(name ? name : BUILT_IN[0][0], error);
    if (!text)
        return false;
    layout->rows = 0;
    g_auto(GStrv) lines = lines_split(text);
    for (size_t i = 0; lines[i]; i++) {
        const char *problem = add_row(layout, lines[i]);
        if (problem)
            return fail(error, "%s, line %zu: %s", name, i + 1, problem);
    }
    return layout->rows > 0 ||
           fail(error, "%s: has no cells; write a row a line, as in \"A B C SPACE DELETE\"", name);
}
