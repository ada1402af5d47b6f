#include "sleep/night.h"

struct night *night_new(const struct stream_info *info, const char *name, GError **error)
{
    size_t channel;
    struct sleep_stager *stager = NULL;
    if (!sleep_choose_channel(info, name, &channel, error) ||
        !(stager = sleep_stager_new(info, name, error)))
        return NULL;
    struct night *night = g_atomic_rc_box_new(struct night);
    *night = (struct night){.markers = event_list_new(),
                            .stager = stager,
                            .finder = event_finder_new(&info->channels[channel]),
                            .check = eeg_check_new(&info->channels[channel], EEG_ONLY),
                            .channel = channel};
    return night;
}

static void clear_night(void *data)
{
    struct night *night = data;
    g_array_unref(night->markers);
    g_free(night->user.epochs);
    g_free(night->stages.epochs);
    if (night->original) {
        night_free(night->original);
        return;
    }
    g_free(night->bands);
    sleep_stager_free(night->stager);
    event_finder_free(night->finder);
    eeg_check_free(night->check);
}

void night_free(struct night *night)
{
    if (night)
        g_atomic_rc_box_release_full(night, clear_night);
}

/* A moment that somebody marked "awake" is a marker, though a stage may be spelt so. */
static bool is_marker(const struct event *event)
{
    enum stage stage;
    return event->kind == EVENT_ANNOTATION && !g_str_equal(event->text, GAP_TEXT) &&
           !(event->duration_s > 0 && stage_parse(event->text, &stage));
}

void night_add_marker(struct night *night, const struct event *event)
{
    if (is_marker(event) && night->markers->len < NIGHT_MAX_MARKERS)
        event_list_insert_by_onset(night->markers, 0, event);
}

void night_add(struct night *night, const struct block *block)
{
    sleep_stager_add(night->stager, block);
    eeg_check_add(night->check, &block->channels[night->channel]);
    event_finder_add(night->finder, &block->channels[night->channel]);
    for (size_t i = 0; i < block->event_count; i++)
        night_add_marker(night, &block->events[i]);
}

static void init_stages(struct night *night)
{
    size_t count = night->model->stages.count;
    night->user = (struct stage_list){g_new(struct scored_epoch, count), count};
    night->stages = (struct stage_list){g_new(struct scored_epoch, count), count};
    night_set_user_stages(night, NULL);
}

bool night_finish(struct night *night, GError **error)
{
    const struct sleep_result *model = night->model = sleep_stager_finish(night->stager, error);
    if (!model)
        return false;
    night->events = event_finder_finish(night->finder, &model->stages);
    night->bands = sleep_epoch_bands(model);
    night->knows_unit = channel_microvolts_per_unit(model->info.channels) > 0;
    night->unit = night->knows_unit ? "uV" : model->info.channels->unit;
    init_stages(night);
    return true;
}

struct night *night_copy(struct night *night)
{
    struct night *copy = g_atomic_rc_box_dup(sizeof *night, night);
    copy->original = g_atomic_rc_box_acquire(night);
    copy->markers = event_list_new();
    for (guint i = 0; i < night->markers->len; i++)
        night_add_marker(copy, &g_array_index(night->markers, struct event, i));
    init_stages(copy);
    return copy;
}

void night_set_user_stages(struct night *night, const struct stage_list *user)
{
    night->user_epochs = night->changed_epochs = 0;
    for (size_t i = 0; i < night->stages.count; i++) {
        struct scored_epoch models = night->model->stages.epochs[i];
        enum stage stage = user && i < user->count ? user->epochs[i].stage : STAGE_UNSCORED;
        bool is_scored = stage != STAGE_UNSCORED;
        night->user.epochs[i] = (struct scored_epoch){stage, is_scored ? 1 : 0};
        night->stages.epochs[i] = is_scored ? night->user.epochs[i] : models;
        night->user_epochs += is_scored;
        night->changed_epochs += is_scored && stage != models.stage;
    }
    struct sleep_evidence evidence = {&night->events, night->bands, night->model->muscle_rms};
    for (enum stage stage = STAGE_W; stage < STAGE_COUNT; stage++)
        night->by_stage[stage] = stage_profile_of(&evidence, &night->stages, stage, stage);
    night->in_n2_and_n3 = stage_profile_of(&evidence, &night->stages, STAGE_N2, STAGE_N3);
    night->statistics = sleep_statistics_of(&night->stages);
    night->doubts = sleep_doubts_of(night);
}
