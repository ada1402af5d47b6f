#include "wearer/wearer.h"

#include <glib.h>
#include <string.h>

/* These times are assumptions. */
#define REACTION_S      0.4  /* the median of a log-normal delay, until the lids start to move */
#define REACTION_SPREAD 0.25 /* of its logarithm */
#define READING_S       0.6  /* to read a prompt, or what was typed */
#define RETRY_S         3.0  /* before answering the same highlight again */
#define WORD_PAUSE_S    3.0  /* after a finished word */
#define RESTING_S       12.0 /* in standby, between two words */
#define COUNTING_S      35.0 /* with closed eyes, if no bell comes */
#define PAIR_GAP_S      0.08 /* between the blinks of a double one, at most */
#define HARD_BLINK      2.5  /* times an ordinary one: an assumption */

enum {
    STREAM_OF_HEAD,
    STREAM_OF_REACTIONS
};

/* The radio's notch takes out the hum, so none is made. */
static const struct head_traits TRAITS = {.alpha_closed_uv = 8, .lid_uv = 140};

static const char *const WORDS[] = {"HELLO", "WORLD", "ПРИВЕТ", "МИР", "hello", "world"};

/* What the wearer wants to see typed. Zeros are a valid start. */
struct target_text {
    char *word, *text; /* the text ends with the word */
    size_t turn;       /* where the search for the next word begins */
};

struct wearer {
    GMutex lock;
    struct head head;
    struct random random;
    double now_s;
    bool is_watching;

    /* What the lids are about to do. */
    double close_s, open_s;
    int blinks_due;
    double blink_s, blink_strength;

    /* What was seen last. */
    bool was_cue, is_typing;
    unsigned typed_hash, lit_hash;

    struct target_text target;
    double reading_until_s, retry_from_s;
    bool has_rested; /* after the word that was typed last */
};

static void target_clear(struct target_text *target)
{
    g_clear_pointer(&target->word, g_free);
    g_clear_pointer(&target->text, g_free);
}

static const struct display_key *key_that_starts(const struct display_state *display,
                                                 const char *text)
{
    for (const struct display_key *key = display->keys; key < display->keys + display->key_count;
         key++) {
        if (*key->text && g_str_has_prefix(text, key->text))
            return key;
    }
    return NULL;
}

static bool can_spell(const struct display_state *display, const char *text)
{
    for (const struct display_key *key; (key = key_that_starts(display, text));)
        text += strlen(key->text);
    return !*text;
}

/* On a layout of the user's own that spells none of the words, one key makes a word. */
static const char *next_word(struct target_text *target, const struct display_state *display)
{
    for (size_t tried = 0; tried < G_N_ELEMENTS(WORDS); tried++) {
        const char *word = WORDS[target->turn++ % G_N_ELEMENTS(WORDS)];
        if (can_spell(display, word))
            return word;
    }
    for (size_t i = 0; i < display->key_count; i++) {
        if (*display->keys[i].text && !g_ascii_isspace(*display->keys[i].text))
            return display->keys[i].text;
    }
    return "";
}

/* Adds a word that the keys can spell to the typed text. */
static void target_add_word(struct target_text *target, const struct display_state *display)
{
    bool needs_space =
        *display->typed && !g_str_has_suffix(display->typed, " ") && can_spell(display, " ");
    target_clear(target);
    target->word = g_strdup(next_word(target, display));
    target->text = g_strconcat(display->typed, needs_space ? " " : "", target->word, NULL);
}

static bool target_is_typed(const struct target_text *target, const struct display_state *display)
{
    return g_strcmp0(target->text, display->typed) == 0;
}

/* After a mistake, the key that deletes. NULL if no key helps. */
static const struct display_key *target_next_key(const struct target_text *target,
                                                 const struct display_state *display)
{
    if (!target->text)
        return NULL;
    if (g_str_has_prefix(target->text, display->typed))
        return key_that_starts(display, target->text + strlen(display->typed));
    for (size_t i = 0; i < display->key_count; i++) {
        if (display->keys[i].deletes)
            return &display->keys[i];
    }
    return NULL;
}

struct wearer *wearer_new(uint32_t seed)
{
    struct wearer *wearer = g_new0(struct wearer, 1);
    g_mutex_init(&wearer->lock);
    head_init(&wearer->head, random_seeded(seed, STREAM_OF_HEAD), TRAITS);
    head_step(&wearer->head, (double[HEAD_CHANNELS]){0}); /* the first one opens the eyes */
    wearer->random = random_seeded(seed, STREAM_OF_REACTIONS);
    return wearer;
}

void wearer_free(struct wearer *wearer)
{
    target_clear(&wearer->target);
    g_mutex_clear(&wearer->lock);
    g_free(wearer);
}

static void move_lids(struct wearer *wearer)
{
    struct head *head = &wearer->head;
    head_hold_eyes(head, wearer->close_s <= wearer->now_s && wearer->now_s < wearer->open_s);
    if (wearer->blinks_due == 0 || wearer->now_s < wearer->blink_s || head->blinking.on)
        return;
    head_blink(head, wearer->blink_strength);
    wearer->blinks_due--;
    wearer->blink_s = wearer->now_s + HEAD_BLINK_S + random_between(&wearer->random, 0, PAIR_GAP_S);
}

void wearer_step(struct wearer *wearer, double *const uv[HEAD_CHANNELS], size_t count)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&wearer->lock);
    if (wearer->is_watching)
        move_lids(wearer);
    for (size_t i = 0; i < count; i++) {
        double step_uv[HEAD_CHANNELS];
        head_step(&wearer->head, step_uv);
        for (int channel = 0; channel < HEAD_CHANNELS; channel++)
            uv[channel][i] = step_uv[channel];
    }
    wearer->now_s += (double)count / HEAD_RATE_HZ;
}

static double after_reacting(struct wearer *wearer)
{
    return wearer->now_s + REACTION_S * exp(REACTION_SPREAD * random_noise(&wearer->random));
}

static void blink(struct wearer *wearer, enum gesture gesture)
{
    wearer->blinks_due = gesture == GESTURE_DOUBLE_BLINK ? 2 : 1;
    wearer->blink_strength = gesture == GESTURE_HARD_BLINK ? HARD_BLINK : 1;
    wearer->blink_s = after_reacting(wearer);
}

static void close_eyes(struct wearer *wearer, double for_s)
{
    wearer->close_s = after_reacting(wearer) + READING_S;
    wearer->open_s = wearer->close_s + for_s;
}

/* 0 when none is lit. */
static unsigned hash_lit_keys(const struct display_state *display)
{
    unsigned hash = 0;
    for (unsigned i = 0; i < display->key_count; i++)
        hash = display->keys[i].is_lit ? hash * 257 + i + 1 : hash;
    return hash;
}

static void notice_changes(struct wearer *wearer, const struct display_state *display)
{
    unsigned typed_hash = g_str_hash(display->typed), lit_hash = hash_lit_keys(display);
    if (typed_hash != wearer->typed_hash)
        wearer->reading_until_s =
            wearer->now_s + (target_is_typed(&wearer->target, display) ? WORD_PAUSE_S : READING_S);
    if (lit_hash != wearer->lit_hash)
        wearer->retry_from_s = 0;
    wearer->typed_hash = typed_hash;
    wearer->lit_hash = lit_hash;
}

/* A wrong row is left to run out, and a wrong character is deleted. */
static void type(struct wearer *wearer, const struct display_state *display)
{
    notice_changes(wearer, display);
    if (wearer->now_s < wearer->reading_until_s || wearer->blinks_due > 0)
        return;
    const struct display_key *key = target_next_key(&wearer->target, display);
    if (target_is_typed(&wearer->target, display) && display->offers_standby &&
        !wearer->has_rested) {
        close_eyes(wearer, RESTING_S);
        wearer->has_rested = true;
    } else if (!key) {
        target_add_word(&wearer->target, display);
        wearer->has_rested = false;
    } else if (key->is_lit && wearer->now_s >= wearer->retry_from_s) {
        blink(wearer, display->gesture);
        wearer->retry_from_s = wearer->now_s + RETRY_S;
    }
}

static bool every_blink_counts(const struct display_state *display)
{
    return display->asks == ASKS_TO_BLINK_ON_CUE ||
           (display->asks == ASKS_TO_TYPE && display->gesture == GESTURE_BLINK &&
            hash_lit_keys(display));
}

static void turn_to_screen(struct wearer *wearer)
{
    wearer->is_watching = true;
    wearer->close_s = 0;
    wearer->open_s = wearer->head.eyes_closed.on ? after_reacting(wearer) : 0;
}

void wearer_see(struct wearer *wearer, const struct display_state *display)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&wearer->lock);
    if (!wearer->is_watching)
        turn_to_screen(wearer);
    if (wearer->now_s < wearer->open_s)
        return;

    wearer->is_typing = display->asks == ASKS_TO_TYPE;
    wearer->head.holds_blinks = wearer->blinks_due > 0 || every_blink_counts(display);
    if (display->asks == ASKS_TO_CLOSE_EYES)
        close_eyes(wearer, COUNTING_S);
    else if (wearer->is_typing)
        type(wearer, display);
    else if (display->is_cue && !wearer->was_cue)
        blink(wearer, GESTURE_HARD_BLINK);
    wearer->was_cue = display->is_cue;
}

void wearer_hear_bell(struct wearer *wearer)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&wearer->lock);
    wearer->open_s = fmin(wearer->open_s, after_reacting(wearer));
    wearer->is_typing = false;
}

void wearer_leave(struct wearer *wearer)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&wearer->lock);
    wearer->is_watching = wearer->is_typing = false;
    wearer->blinks_due = 0;
    target_clear(&wearer->target);
    wearer->target.turn = 0;
    head_release(&wearer->head);
}

struct wearer_status wearer_status(struct wearer *wearer)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&wearer->lock);
    struct wearer_status status = {head_lids(&wearer->head), "The wearer is simulated"};
    if (wearer->head.eyes_closed.on) {
        g_strlcat(status.caption, ", and has closed their eyes", sizeof status.caption);
    } else if (wearer->is_typing && wearer->target.word) {
        g_strlcat(status.caption, ", and is typing ", sizeof status.caption);
        g_strlcat(status.caption, wearer->target.word, sizeof status.caption);
    }
    return status;
}
