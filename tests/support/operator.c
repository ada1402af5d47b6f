#include "operator.h"

#include "eyes/calibration.h"
#include "sim/simulation.h"
#include "source/receiver.h"

#define STRONG_GAIN 2.5 /* an assumption: nobody's deliberate blinks were recorded */
#define READING_S   0.6 /* to read what was typed, before looking at the rows again */
#define WARM_UP_S   30  /* before the speller opens, with strong blinks in its second half */

struct playing {
    const GArray *shape;
    double start_s, gain;
};

struct typist {
    struct signal signal;
    const struct trial *trial;
    struct trial_result result;
    GRand *random;
    double now_s, next_unmeant_s, busy_until_s, seen_since_s, changed_s;
    GArray *playing;

    struct reader *reader;
    struct receiver *receiver;
    struct blink_detector *calibrator;
    GArray *calibration_blinks;
    struct typing *typing;
    double origin_s;
    GString *seen_text;
    unsigned seen_edits;
    bool stop;
};

static double log_normal(GRand *random, double median, double sigma)
{
    return median * exp(sigma * sqrt(-2 * log(1 - g_rand_double(random))) *
                        cos(2 * G_PI * g_rand_double(random)));
}

static double value_at(const GArray *series, double time_s)
{
    double place = time_s * PERSON_RATE_HZ, share = place - floor(place);
    guint at = (guint)place % series->len;
    return (1 - share) * g_array_index(series, double, at) +
           share * g_array_index(series, double, (at + 1) % series->len);
}

static void blink_at(struct typist *self, double peak_s, double gain)
{
    const GPtrArray *shapes = self->trial->person->blinks;
    const GArray *shape = shapes->pdata[g_rand_int_range(self->random, 0, shapes->len)];
    guint peak = 0;
    for (guint i = 0; i < shape->len; i++)
        peak = g_array_index(shape, double, i) > g_array_index(shape, double, peak) ? i : peak;
    g_array_append_vals(self->playing,
                        &(struct playing){shape, peak_s - (double)peak / PERSON_RATE_HZ, gain}, 1);
    self->busy_until_s = peak_s + 0.35; /* the lids are in use */
}

static bool is_wanted(const struct typist *self, const struct cell *cell)
{
    const GString *typed = self->seen_text;
    if (!g_str_has_prefix(self->trial->phrase, typed->str))
        return cell->kind == CELL_DELETE;
    return cell->kind == CELL_TEXT &&
           g_str_has_prefix(self->trial->phrase + typed->len, cell->text);
}

static bool should_choose(const struct typist *self, const struct speller *speller)
{
    struct highlight lit = speller->scan.lit[0];
    bool is_right_row = false;
    for (size_t i = 0; i < speller->layout.lengths[lit.row]; i++)
        is_right_row |= is_wanted(self, &speller->layout.cells[lit.row][i]);
    if (lit.cell == SPELLER_NO_CELL)
        return is_right_row;
    const struct cell *cell = &speller->layout.cells[lit.row][lit.cell];
    return is_right_row ? is_wanted(self, cell) : cell->kind == CELL_BACK;
}

static void judge_edit(struct typist *self, const GString *text)
{
    bool was_on_course = g_str_has_prefix(self->trial->phrase, self->seen_text->str);
    bool has_grown = text->len > self->seen_text->len;
    self->result.edits++;
    self->result.right_edits +=
        was_on_course ? has_grown && g_str_has_prefix(self->trial->phrase, text->str) : !has_grown;
    g_string_assign(self->seen_text, text->str);
    self->stop = self->result.is_finished = g_str_equal(text->str, self->trial->phrase);
}

static void watch_screen(struct typist *self)
{
    const struct speller *speller = &self->typing->speller;
    if (speller->edits != self->seen_edits)
        self->changed_s = self->now_s;
    self->seen_edits = speller->edits;
    if (self->now_s < self->changed_s + READING_S)
        return;
    if (!g_string_equal(speller->text, self->seen_text))
        judge_edit(self, speller->text);
    if (speller->scan.lit[0].since_s == self->seen_since_s || !speller_is_scanning(speller))
        return;
    self->seen_since_s = speller->scan.lit[0].since_s;
    if (!should_choose(self, speller))
        return;
    double reaction_s = log_normal(self->random, 0.4, 0.3), closing_s = 0.1;
    double peak_s = fmax(self->now_s + reaction_s + closing_s, self->busy_until_s);
    blink_at(self, peak_s, self->typing->selection == SELECT_BY_STRONG_BLINK ? STRONG_GAIN : 1);
    if (self->typing->selection == SELECT_BY_DOUBLE_BLINK)
        blink_at(self, peak_s + g_rand_double_range(self->random, 0.3, 0.5), 1);
}

static void blink_unawares(struct typist *self)
{
    bool is_calibrating = !self->typing && self->now_s > WARM_UP_S / 2.0 &&
                          !self->trial->options.profile.strong_blink &&
                          g_strcmp0(self->trial->options.selection, "strong") == 0;
    double rate = self->typing ? self->trial->blinks_a_minute : 15;
    if (self->now_s < self->next_unmeant_s || rate == 0)
        return;
    if (self->now_s > self->busy_until_s && (self->typing || self->now_s < WARM_UP_S - 1))
        blink_at(self, self->now_s + 0.15, is_calibrating ? STRONG_GAIN : 1);
    self->next_unmeant_s =
        self->now_s + (is_calibrating ? 2 : log_normal(self->random, 45 / rate, 0.76));
}

static bool next_microvolts(struct signal *signal, double uv[SIGNAL_CHANNELS])
{
    struct typist *self = (struct typist *)signal;
    self->now_s += 1.0 / SIGNAL_RATE_HZ;
    blink_unawares(self);
    if (self->typing && !self->stop)
        watch_screen(self);
    uv[0] = value_at(self->trial->person->background, self->now_s);
    uv[1] = 0;
    for (guint i = self->playing->len; i-- > 0;) {
        struct playing blink = g_array_index(self->playing, struct playing, i);
        if (self->now_s - blink.start_s >= (blink.shape->len - 1.0) / PERSON_RATE_HZ)
            g_array_remove_index(self->playing, i);
        else if (self->now_s >= blink.start_s)
            uv[0] += blink.gain * value_at(blink.shape, self->now_s - blink.start_s);
    }
    return true;
}

static void open_speller(struct typist *self, double origin_s)
{
    struct typing_options options = self->trial->options;
    g_autoptr(GArray) natural = g_array_new(FALSE, FALSE, sizeof(struct blink)),
                      strong = g_array_copy(natural);
    for (guint i = 0; i < self->calibration_blinks->len; i++) {
        struct blink *blink = &g_array_index(self->calibration_blinks, struct blink, i);
        g_array_append_vals(blink->time_s < WARM_UP_S / 2.0 - 0.8 ? natural : strong, blink, 1);
    }
    if (g_strcmp0(options.selection, "strong") == 0)
        strong_blink_calibrate(&options.profile, natural, strong, NULL);
    self->origin_s = origin_s;
    self->typing = typing_new(&self->reader->info, "the board", &options, NULL);
    self->stop = !self->typing;
}

static void hear(void *context, double arrival_s, const uint8_t *bytes, size_t count)
{
    struct typist *self = context;
    receiver_feed(self->receiver, bytes, count, llround(arrival_s * 1e6));
    struct samples *channels;
    receiver_take(self->receiver, &channels, NULL);
    if (!self->typing && !self->stop && self->now_s >= WARM_UP_S)
        open_speller(self, channels->first / 200.0);
    if (!self->typing) {
        blink_detector_add(self->calibrator, channels, self->calibration_blinks);
        return;
    }
    struct samples shifted[] = {channels[0], channels[1]};
    shifted[0].first = shifted[1].first -= llround(self->origin_s * 200);
    typing_add(self->typing, &(struct block){.channels = shifted}, NULL);
}

static long count_matching(const char *phrase, const char *typed)
{
    long count = 0;
    for (; *typed && g_utf8_get_char(phrase) == g_utf8_get_char(typed); count++) {
        phrase = g_utf8_next_char(phrase);
        typed = g_utf8_next_char(typed);
    }
    return count;
}

struct trial_result run_trial(const struct trial *trial)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(trial->seed);
    g_autoptr(GArray) playing = g_array_new(FALSE, FALSE, sizeof(struct playing));
    g_autoptr(GArray) blinks = g_array_new(FALSE, FALSE, sizeof(struct blink));
    g_autoptr(GString) seen = g_string_new("");
    struct typist self = {.signal.next = next_microvolts,
                          .trial = trial,
                          .random = random,
                          .playing = playing,
                          .calibration_blinks = blinks,
                          .seen_text = seen,
                          .seen_since_s = -1,
                          .next_unmeant_s = 3,
                          .reader = reader_new(sizeof(struct reader), NULL, NULL)};
    self.receiver = receiver_new(
        self.reader, &(struct receiver_setup){"the board", devices[0], .is_timed = true});
    self.calibrator = blink_detector_new(self.reader->info.channels, 0);

    GError *error = NULL;
    struct simulation_setup setup = {.board = board_find("radio", &error),
                                     .image = image_read(trial->firmware, &error),
                                     .signal = &self.signal,
                                     .seconds = WARM_UP_S + 30.0 * g_utf8_strlen(trial->phrase, -1),
                                     .seed = trial->seed,
                                     .hang_at_s = INFINITY,
                                     .faults.block_loss = trial->block_loss,
                                     .listener = hear,
                                     .listener_context = &self,
                                     .stop = &self.stop};
    struct simulation_result ignored;
    if (!setup.image || !simulate(&setup, &ignored, &error))
        g_error("%s", error->message);

    self.result.seconds = self.typing ? self.typing->now_s : 0;
    self.result.characters = count_matching(trial->phrase, seen->str);
    image_free(setup.image);
    typing_free(self.typing);
    blink_detector_free(self.calibrator);
    receiver_free(self.receiver);
    reader_free(self.reader);
    return self.result;
}
