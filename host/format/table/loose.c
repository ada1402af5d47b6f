/* Splits a line as sketches print them: "Fp1: 1.5 mV, Fp2: 2 mV", "(1, 2)", "$1 2;" or JSON. */
#include <string.h>

#include "format/table/cell.h"

#define SOFT_MARKS  " ()[]{}<>\"'$*@"
#define HARD_MARKS  ",;|\t"
#define LABEL_MARKS ":="

/* What lies between two tokens. */
struct gap {
    bool is_hard, has_label_mark;
};

struct splitter {
    struct cells *cells;
    const char *at;
    char *to;          /* in the cells' store, which is large enough not to move */
    char *words;       /* the last thing stored, if it is not yet known to be a label or a text */
    const char *label; /* in force */
};

static size_t token_length(const char *at)
{
    size_t number = strspn(at, "-.0123456789");
    if (at[number] == '_' && (number > 0 || g_ascii_isdigit(at[1]) || at[1] == '-'))
        return number; /* as in 512_300 */
    return strcspn(at, SOFT_MARKS HARD_MARKS LABEL_MARKS "\\\033");
}

/* Dashes and arrows, and what Python puts round bytes: b'512\r\n'. */
static size_t filler_length(const char *at)
{
    if (*at == '\033' && at[1] == '[') /* a terminal's colour, up to its letter */
        return MIN(3 + strspn(at + 2, "0123456789;"), strlen(at));
    if (*at == '\\')
        return at[1] ? 2 : 1;
    size_t length = token_length(at);
    return length == 0                        ? 1
           : *at == 'b' && at[1] == '\''      ? 2
           : strspn(at, "-/~&#+_.") >= length ? length
                                              : 0;
}

static struct gap skip_gap(struct splitter *splitter)
{
    struct gap gap = {0};
    for (size_t length; *splitter->at && (length = filler_length(splitter->at));
         splitter->at += length) {
        gap.is_hard |= strchr(HARD_MARKS, *splitter->at) != NULL;
        gap.has_label_mark |= strchr(LABEL_MARKS, *splitter->at) != NULL;
    }
    return gap;
}

static struct cell take_token(struct splitter *splitter)
{
    struct cell cell = {.text = splitter->to, .kind = CELL_STAMP};
    size_t stamp_length = stamp_scan(splitter->at, &cell.stamp);
    size_t length = stamp_length ? stamp_length : token_length(splitter->at);
    memcpy(splitter->to, splitter->at, length);
    splitter->to[length] = '\0';
    splitter->to += length + 1;
    splitter->at += length;
    if (stamp_length == 0)
        cell_classify(&cell, '.');
    return cell;
}

static void add(struct splitter *splitter, struct cell cell)
{
    splitter->label = splitter->words ? splitter->words : splitter->label;
    splitter->words = NULL;
    cell.label = splitter->label;
    splitter->cells->at[splitter->cells->count++] = cell;
}

static void add_words_as_text(struct splitter *splitter)
{
    const char *words = g_steal_pointer(&splitter->words);
    if (words)
        add(splitter, (struct cell){.kind = CELL_TEXT, .text = words});
}

/* The token lies just after the words in the store. */
static void add_word(struct splitter *splitter, char *token)
{
    if (splitter->words)
        token[-1] = ' ';
    else
        splitter->words = token;
}

static bool take_unit(struct splitter *splitter, const struct cell *word)
{
    struct cells *cells = splitter->cells;
    struct cell *last = &cells->at[cells->count - (cells->count > 0)];
    if (splitter->words || cells->count == 0 || last->kind != CELL_NUMBER || last->unit)
        return false;
    last->unit = cell_unit_named(word->text);
    return last->unit != NULL;
}

void cells_split_loosely(struct cells *cells, const char *text)
{
    g_string_set_size(cells->store, 2 * strlen(text) + 1);
    struct splitter splitter = {.cells = cells, .at = text, .to = cells->store->str};
    for (struct gap before = skip_gap(&splitter), after;
         *splitter.at && cells->count < LOOSE_MAX_COLUMNS; before = after) {
        char *token = splitter.to;
        struct cell cell = take_token(&splitter);
        after = skip_gap(&splitter);
        bool is_word = cell.kind == CELL_TEXT && !g_ascii_isdigit(token[*token == '-']);
        bool follows_words = splitter.words && !before.is_hard && !before.has_label_mark;
        if (is_word && !before.is_hard && !after.has_label_mark && take_unit(&splitter, &cell))
            continue;
        if (is_word && before.is_hard && !before.has_label_mark)
            add_words_as_text(&splitter);
        /* The 1 of "Channel 1: 512" is a word, and the word of "eyes: open" is a value. */
        if (is_word ? after.has_label_mark || !before.has_label_mark || !splitter.words
                    : follows_words && after.has_label_mark)
            add_word(&splitter, token);
        else
            add(&splitter, cell);
    }
    add_words_as_text(&splitter);
    cells->has_strangers = *splitter.at != '\0';
}
