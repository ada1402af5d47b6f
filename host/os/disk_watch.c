#include "os/disk_watch.h"

#include "base/number.h"
#include "base/stream.h"

#define RETRY_EVERY_US 500000 /* soon enough for a user who has just made room, and no load */
#define STALLED_S      65.0   /* a disk that wakes or a network that reconnects takes less */
#define CAUGHT_UP_S    5.0    /* far below STALLED_S, so that the alarm does not flap */

struct disk_watch {
    const char *contents;
    GMutex lock;
    struct disk_state state, told;
    const char *last_failure;
    GArray *warnings;
    bool is_ending, has_given_up;
    const atomic_bool *is_released; /* NULL unless it is held */
    int64_t give_up_us;             /* 0 until it fails after the end */
};

struct disk_watch *disk_watch_new(const char *contents)
{
    struct disk_watch *watch = g_new(struct disk_watch, 1);
    *watch = (struct disk_watch){contents, .warnings = event_list_new()};
    g_mutex_init(&watch->lock);
    return watch;
}

void disk_watch_free(struct disk_watch *watch)
{
    g_array_unref(watch->warnings);
    g_mutex_clear(&watch->lock);
    g_free(watch);
}

static bool note_failure(struct disk_watch *watch, const GError *problem)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    int64_t now_us = g_get_monotonic_time();
    watch->state.failures += !watch->state.failure;
    watch->state.failure = watch->last_failure = g_intern_string(problem->message);
    if (watch->is_ending && !watch->give_up_us && (!watch->is_released || *watch->is_released))
        watch->give_up_us = now_us + (int64_t)DISK_PATIENCE_S * G_USEC_PER_SEC;
    watch->has_given_up = watch->give_up_us && now_us >= watch->give_up_us;
    return !watch->has_given_up;
}

bool disk_watch_await_retry(struct disk_watch *watch, const GError *problem)
{
    if (!note_failure(watch, problem))
        return false;
    g_usleep(RETRY_EVERY_US);
    return true;
}

void disk_watch_note_recovery(struct disk_watch *watch)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    if (!watch->has_given_up)
        watch->state.failure = NULL;
}

void disk_watch_note_saved(struct disk_watch *watch, double saved_s)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    watch->state.saved_s = watch->state.exists ? saved_s : 0;
}

bool disk_watch_adopt(struct disk_watch *watch, const char *path)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    if (watch->state.path)
        return false;
    watch->state.path = g_intern_string(path);
    return true;
}

void disk_watch_note_place(struct disk_watch *watch, const char *path)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    watch->state.exists = path != NULL;
    if (path)
        watch->state.path = g_intern_string(path);
    else
        watch->state.saved_s = 0;
}

void disk_watch_warn(struct disk_watch *watch, char *text)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    event_list_tell(watch->warnings, EVENT_WARNING, "%s", text);
    g_free(text);
}

void disk_watch_note_backlog(struct disk_watch *watch, double backlog_s, bool had_room)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    struct disk_state *state = &watch->state;
    state->has_dropped |= !had_room;
    if (!had_room)
        state->backlog = BACKLOG_DROPPING;
    else if (backlog_s > STALLED_S)
        state->backlog = MAX(state->backlog, BACKLOG_STALLED);
    else if (backlog_s < CAUGHT_UP_S)
        state->backlog = BACKLOG_NONE;
}

static const char *describe_alarm(const struct disk_watch *watch, const char *failure)
{
    const struct disk_state *state = &watch->state;
    g_autofree char *text = NULL;
    if (failure && state->backlog == BACKLOG_DROPPING)
        text = g_strdup_printf("%s. Its %s no longer fit in memory, and are being lost", failure,
                               watch->contents);
    else if (failure)
        text = g_strdup_printf(
            "%s. Its %s wait in memory while writing is tried again, and a stop would lose them",
            failure, watch->contents);
    else if (state->backlog == BACKLOG_DROPPING)
        text = g_strdup_printf(
            "%s: the disk is too far behind; %s are being lost, and the gap will be marked",
            state->path, watch->contents);
    else if (state->backlog == BACKLOG_STALLED)
        text = g_strdup_printf("%s: the disk is over a minute behind; %s wait in memory, where a "
                               "crash would lose them",
                               state->path, watch->contents);
    return g_intern_string(text);
}

void disk_watch_tell(struct disk_watch *watch, GArray *told)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    struct disk_state *now = &watch->state, *was = &watch->told;
    for (guint i = 0; i < watch->warnings->len; i++)
        event_list_append(told, &g_array_index(watch->warnings, struct event, i));
    g_array_set_size(watch->warnings, 0);

    bool has_failed_anew = now->failures != was->failures;
    if (watch->has_given_up ||
        (!has_failed_anew && now->failure == was->failure && now->backlog == was->backlog))
        return;
    now->alarm = describe_alarm(watch, now->failure);
    if (has_failed_anew) /* though it may be over already */
        event_list_tell(told, EVENT_ALARM, "%s", describe_alarm(watch, watch->last_failure));
    else if (now->backlog > was->backlog && (!now->failure || now->backlog == BACKLOG_DROPPING))
        event_list_tell(told, EVENT_ALARM, "%s", now->alarm);
    if (!now->failure && (has_failed_anew || was->failure))
        event_list_tell(told, EVENT_NOTICE, "%s: writing works again, %s", now->path,
                        now->has_dropped ? "but the file has a gap" : "and nothing was lost");
    else if (!now->alarm)
        event_list_tell(told, EVENT_NOTICE, "%s: the disk has caught up", now->path);
    *was = *now;
}

void disk_watch_end(struct disk_watch *watch)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    watch->is_ending = true;
}

void disk_watch_hold(struct disk_watch *watch, const atomic_bool *is_released)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    watch->is_released = is_released;
}

struct disk_state disk_watch_state(struct disk_watch *watch)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&watch->lock);
    return watch->state;
}

bool disk_watch_check_whole(struct disk_watch *watch, const GError *problem, GError **error)
{
    struct disk_state state = disk_watch_state(watch);
    if (problem && !state.exists)
        return fail(error, "%s. Nothing was saved in %s", problem->message, state.path);
    if (problem)
        return fail(error, "%s. Only about the first %s is saved in %s%s", problem->message,
                    number_as_clock(state.saved_s).text, state.path,
                    state.has_dropped ? ", perhaps with gaps" : "");
    return !state.has_dropped ||
           fail(error, "%s: the disk %s for too long; the %s that it missed leave a marked gap",
                state.path, state.failures ? "failed" : "stalled", watch->contents);
}
