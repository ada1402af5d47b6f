#include "speller/typing_desk.h"

#include "speller/showing.h"

#define STREAM_NAME "the device"
#define GOOD_NEWS_S 8

static void ring(struct typing_desk *desk)
{
    desk->bells++;
    if (desk->wearer)
        wearer_hear_bell(desk->wearer);
}

/* NULL puts it away. */
static void post(struct typing_desk *desk, struct bulletin *bulletin)
{
    g_clear_pointer(&desk->bulletin, bulletin_free);
    desk->bulletin = bulletin;
    typing_hold(desk->typing, bulletin != NULL);
}

/* An error names its stream as it would a file. Here there is only one, and it becomes a subject.
 */
static char *message_of(const GError *problem)
{
    static const char prefix[] = STREAM_NAME ": ";
    if (!g_str_has_prefix(problem->message, prefix))
        return g_strdup(problem->message);
    const char *rest = problem->message + strlen(prefix);
    bool has_no_subject = g_str_has_prefix(rest, "has ") || g_str_has_prefix(rest, "gives ");
    return g_strconcat(has_no_subject ? STREAM_NAME " " : "", rest, NULL);
}

/* Takes over the problem, which may be NULL. */
static void tell(struct typing_desk *desk, const char *title, GError *problem)
{
    if (!problem)
        return;
    g_autofree char *earlier = desk->problem;
    desk->problem = message_of(problem);
    g_error_free(problem);
    if (g_strcmp0(earlier, desk->problem) != 0)
        post(desk, bulletin_of_problem(title, desk->problem));
}

static void end_all(struct typing_desk *desk)
{
    g_clear_pointer(&desk->typing, typing_free);
    g_clear_pointer(&desk->guide, calibration_guide_free);
    g_clear_pointer(&desk->bulletin, bulletin_free);
    rejoin_clear(&desk->rejoin);
}

void typing_desk_restart(struct typing_desk *desk, const struct stream_info *info,
                         struct wearer *wearer)
{
    struct typing_options options = desk->options;
    GError *problem = NULL;
    bool has_profile = usual_profile_load(&options.profile, wearer != NULL, &problem);
    options.force = desk->typing && desk->typing->may_replace;
    g_autoptr(GError) lesser = NULL;
    struct typing *typing =
        typing_new_making_do(info, STREAM_NAME, &options, has_profile ? &problem : &lesser);
    if (desk->typing)
        g_string_assign(typing->speller.text, desk->typing->speller.text->str);

    bool was_calibrating = desk->guide != NULL;
    end_all(desk);
    desk->typing = typing;
    desk->wearer = wearer;
    desk->started_us = g_get_monotonic_time();
    if (info)
        rejoin_init(&desk->rejoin, info);
    if (!problem)
        g_clear_pointer(&desk->problem, g_free);
    tell(desk, "The speller cannot work as chosen", problem);

    if (was_calibrating)
        ring(desk); /* the eyes may be closed */
    if (was_calibrating && !info)
        post(desk, bulletin_of_problem("Calibration stopped",
                                       "the recording has ended; start it again, then calibrate"));
}

void typing_desk_clear(struct typing_desk *desk)
{
    end_all(desk);
    g_clear_pointer(&desk->problem, g_free);
    if (desk->wearer)
        wearer_leave(g_steal_pointer(&desk->wearer));
}

static void start_afresh(struct typing_desk *desk)
{
    typing_desk_restart(desk, desk->rejoin.info, desk->wearer);
}

void typing_desk_calibrate(struct typing_desk *desk)
{
    GError *problem = NULL;
    start_afresh(desk);
    post(desk, NULL);
    g_clear_pointer(&desk->problem, g_free);
    desk->guide = calibration_guide_new(desk->rejoin.info, STREAM_NAME, &problem);
    tell(desk, "Calibration cannot start", problem);
}

static void take(void *data, const struct block *block)
{
    struct typing_desk *desk = data;
    GError *problem = NULL;
    if (desk->guide)
        calibration_guide_add(desk->guide, block);
    else if (desk->typing->info)
        typing_add(desk->typing, block, &problem);
    tell(desk, "The text is not being saved", problem);
}

/* A profile that cannot be read was told of already, and is replaced. */
static void finish_calibration(struct typing_desk *desk)
{
    bool is_simulated = desk->wearer != NULL;
    struct profile profile;
    usual_profile_load(&profile, is_simulated, NULL);
    struct guide_outcome outcome = calibration_guide_finish(desk->guide, &profile);
    GError *problem = NULL;
    if (outcome.has_learnt)
        usual_profile_save(&profile, is_simulated, true, &problem);
    start_afresh(desk);
    post(desk, bulletin_of_calibration(&outcome, is_simulated));
    tell(desk, "The calibration was not saved", problem);
    guide_outcome_clear(&outcome);
}

void typing_desk_add(struct typing_desk *desk, const struct block *block)
{
    rejoin_add(&desk->rejoin, block, take, desk);
    if (desk->guide && calibration_guide_is_over(desk->guide))
        finish_calibration(desk);
}

void typing_desk_press(struct typing_desk *desk)
{
    GError *problem = NULL;
    if (desk->bulletin)
        post(desk, NULL);
    else if (!desk->guide)
        typing_press(desk->typing, &problem);
    tell(desk, "The text is not being saved", problem);
}

double typing_desk_bulletin_left_s(const struct typing_desk *desk)
{
    bool goes = desk->bulletin && desk->bulletin->tone == BULLETIN_GOOD && desk->typing->info;
    return goes ? GOOD_NEWS_S - desk->typing->now_s : NAN;
}

static void attend_calibration(struct typing_desk *desk, double now_s)
{
    if (calibration_guide_is_cut_off(desk->guide, now_s)) {
        start_afresh(desk);
        post(desk, bulletin_of_lost_signal());
        return;
    }
    if (calibration_guide_take_bell(desk->guide))
        ring(desk);
    show_wearer_prompt(desk->wearer, calibration_guide_prompt(desk->guide));
}

void typing_desk_tick(struct typing_desk *desk, double now_s)
{
    bool has_stream_time = (desk->guide || desk->typing->info) && !isnan(desk->rejoin.origin_s);
    double own_s = has_stream_time ? now_s - desk->rejoin.origin_s
                                   : (double)(g_get_monotonic_time() - desk->started_us) * 1e-6;
    if (desk->guide) {
        attend_calibration(desk, own_s);
        return;
    }
    if (typing_desk_bulletin_left_s(desk) <= 0)
        post(desk, NULL);
    typing_advance(desk->typing, own_s);
    show_wearer_typing(desk->wearer, desk->typing);
}
