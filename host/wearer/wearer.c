#include "wearer/wearer.h"

#include <glib.h>
#include <string.h>

#define REACTION_S      0.4  /* the median of a log-normal delay, until the lids start to move */
#define REACTION_SPREAD 0.25 /* of its logarithm */
#define READING_S       0.6  /* a prompt, or what was typed */
#define PATIENCE_S      3.0  /* before answering the same highlight again */
#define ADMIRING_S      3.0  /* a finished word */
#define RESTING_S       12.0 /* in standby, between two words */
#define COUNTING_S      35.0 /* with closed eyes, if no bell comes */
#define PAIR_GAP_S      0.08 /* between the blinks of a double one, at most */
#define HARD_BLINK      2.5  /* times an ordinary one: an assumption */

enum {
    STREAM_OF_HEAD,
    STREAM_OF_MIND
};

/* The radio's notch takes out the hum, so none is made. */
static const struct head_traits TRAITS = {.alpha_closed_uv = 8, .lid_uv = 140};

static const char *const WORDS[] = {"HELLO", "WORLD", "ПРИВЕТ", "МИР", "hello", "world"};

/* What the wearer wants to see typed. Zeros are a valid start. */
struct wish {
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

    struct wish wish;
    double reading_until_s, patient_until_s;
    bool has_rested; /* after the word that stands typed */
};

static void wish_clear(struct wish *wish)
{
    g_clear_pointer(&wish->word, g_free);
    g_clear_pointer(&wish->text, g_free);
}

static const struct seen_key *key_that_starts(const struct sight *sight, const char *text)
{
    for (const struct seen_key *key = sight->keys; key < sight->keys + sight->key_count; key++) {
        if (*key->text && g_str_has_prefix(text, key->text))
            return key;
    }
    return NULL;
}

static bool can_spell(const struct sight *sight, const char *text)
{
    for (const struct seen_key *key; (key = key_that_starts(sight, text));)
        text += strlen(key->text);
    return !*text;
}

/* On a layout of the user's own that spells none of the words, one key makes a word. */
static const char *next_word(struct wish *wish, const struct sight *sight)
{
    for (size_t tried = 0; tried < G_N_ELEMENTS(WORDS); tried++) {
        const char *word = WORDS[wish->turn++ % G_N_ELEMENTS(WORDS)];
        if (can_spell(sight, word))
            return word;
    }
    for (size_t i = 0; i < sight->key_count; i++) {
        if (*sight->keys[i].text && !g_ascii_isspace(*sight->keys[i].text))
            return sight->keys[i].text;
    }
    return "";
}

/* Adds a word that the keys can spell to what stands typed. */
static void wish_for_word(struct wish *wish, const struct sight *sight)
{
    bool needs_space =
        *sight->typed && !g_str_has_suffix(sight->typed, " ") && can_spell(sight, " ");
    wish_clear(wish);
    wish->word = g_strdup(next_word(wish, sight));
    wish->text = g_strconcat(sight->typed, needs_space ? " " : "", wish->word, NULL);
}

static bool wish_is_granted(const struct wish *wish, const struct sight *sight)
{
    return g_strcmp0(wish->text, sight->typed) == 0;
}

/* After a mistake, the key that deletes. NULL if no key helps. */
static const struct seen_key *wish_next_key(const struct wish *wish, const struct sight *sight)
{
    if (!wish->text)
        return NULL;
    if (g_str_has_prefix(wish->text, sight->typed))
        return key_that_starts(sight, wish->text + strlen(sight->typed));
    for (size_t i = 0; i < sight->key_count; i++) {
        if (sight->keys[i].deletes)
            return &sight->keys[i];
    }
    return NULL;
}

struct wearer *wearer_new(uint32_t seed)
{
    struct wearer *wearer = g_new0(struct wearer, 1);
    g_mutex_init(&wearer->lock);
    head_init(&wearer->head, random_seeded(seed, STREAM_OF_HEAD), TRAITS);
    head_step(&wearer->head, (double[HEAD_CHANNELS]){0}); /* the first one opens the eyes */
    wearer->random = random_seeded(seed, STREAM_OF_MIND);
    return wearer;
}

void wearer_free(struct wearer *wearer)
{
    wish_clear(&wearer->wish);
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

void wearer_live(struct wearer *wearer, double *const uv[HEAD_CHANNELS], size_t count)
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
static unsigned hash_lit_keys(const struct sight *sight)
{
    unsigned hash = 0;
    for (unsigned i = 0; i < sight->key_count; i++)
        hash = sight->keys[i].is_lit ? hash * 257 + i + 1 : hash;
    return hash;
}

static void notice_changes(struct wearer *wearer, const struct sight *sight)
{
    unsigned typed_hash = g_str_hash(sight->typed), lit_hash = hash_lit_keys(sight);
    if (typed_hash != wearer->typed_hash)
        wearer->reading_until_s =
            wearer->now_s + (wish_is_granted(&wearer->wish, sight) ? ADMIRING_S : READING_S);
    if (lit_hash != wearer->lit_hash)
        wearer->patient_until_s = 0;
    wearer->typed_hash = typed_hash;
    wearer->lit_hash = lit_hash;
}

/* A wrong row is left to run out, and a wrong character is deleted. */
static void type(struct wearer *wearer, const struct sight *sight)
{
    notice_changes(wearer, sight);
    if (wearer->now_s < wearer->reading_until_s || wearer->blinks_due > 0)
        return;
    const struct seen_key *key = wish_next_key(&wearer->wish, sight);
    if (wish_is_granted(&wearer->wish, sight) && sight->offers_standby && !wearer->has_rested) {
        close_eyes(wearer, RESTING_S);
        wearer->has_rested = true;
    } else if (!key) {
        wish_for_word(&wearer->wish, sight);
        wearer->has_rested = false;
    } else if (key->is_lit && wearer->now_s >= wearer->patient_until_s) {
        blink(wearer, sight->gesture);
        wearer->patient_until_s = wearer->now_s + PATIENCE_S;
    }
}

static bool every_blink_counts(const struct sight *sight)
{
    return sight->asks == ASKS_TO_BLINK_ON_CUE ||
           (sight->asks == ASKS_TO_TYPE && sight->gesture == GESTURE_BLINK && hash_lit_keys(sight));
}

static void turn_to_screen(struct wearer *wearer)
{
    wearer->is_watching = true;
    wearer->close_s = 0;
    wearer->open_s = wearer->head.eyes_closed.on ? after_reacting(wearer) : 0;
}

void wearer_see(struct wearer *wearer, const struct sight *sight)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&wearer->lock);
    if (!wearer->is_watching)
        turn_to_screen(wearer);
    if (wearer->now_s < wearer->open_s)
        return;

    wearer->is_typing = sight->asks == ASKS_TO_TYPE;
    wearer->head.holds_blinks = wearer->blinks_due > 0 || every_blink_counts(sight);
    if (sight->asks == ASKS_TO_CLOSE_EYES)
        close_eyes(wearer, COUNTING_S);
    else if (wearer->is_typing)
        type(wearer, sight);
    else if (sight->is_cue && !wearer->was_cue)
        blink(wearer, GESTURE_HARD_BLINK);
    wearer->was_cue = sight->is_cue;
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
    wish_clear(&wearer->wish);
    wearer->wish.turn = 0;
    head_let_go(&wearer->head);
}

struct wearer_portrait wearer_portrait(struct wearer *wearer)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&wearer->lock);
    struct wearer_portrait portrait = {head_lids(&wearer->head), "The wearer is simulated"};
    if (wearer->head.eyes_closed.on) {
        g_strlcat(portrait.caption, ", and has closed their eyes", sizeof portrait.caption);
    } else if (wearer->is_typing && wearer->wish.word) {
        g_strlcat(portrait.caption, ", and is typing ", sizeof portrait.caption);
        g_strlcat(portrait.caption, wearer->wish.word, sizeof portrait.caption);
    }
    return portrait;
}
