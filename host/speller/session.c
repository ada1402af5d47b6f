#include "speller/session.h"

#include "speller/wearer_display.h"

#define SUCCESS_SHOWN_S 8 /* time to read the message */

static void ring(struct speller_session *session)
{
    session->bells++;
    if (session->wearer)
        wearer_hear_bell(session->wearer);
}

/* NULL dismisses the message. */
static void show_result(struct speller_session *session, struct result_message *result)
{
    g_clear_pointer(&session->result, result_message_free);
    session->result = result;
    typing_hold(session->typing, result != NULL);
}

/* Takes over the problem, which may be NULL. */
static void report_problem(struct speller_session *session, const char *title, GError *problem)
{
    if (!problem)
        return;
    g_autofree char *earlier = session->problem;
    session->problem = notice_text(error_notice(problem), session->words);
    g_error_free(problem);
    if (g_strcmp0(earlier, session->problem) != 0)
        show_result(session, result_message_of_problem(title, session->problem, NULL));
}

static void release_members(struct speller_session *session)
{
    g_clear_pointer(&session->typing, typing_free);
    g_clear_pointer(&session->guide, calibration_guide_free);
    g_clear_pointer(&session->result, result_message_free);
    rebase_clear(&session->rebase);
}

void speller_session_restart(struct speller_session *session, const struct stream_info *info,
                             struct wearer *wearer)
{
    struct typing_options options = session->options;
    GError *problem = NULL;
    bool has_profile = profile_choose(&options.profile, NULL, wearer != NULL, NULL, &problem);
    options.force = session->typing && session->typing->may_replace;
    g_autoptr(GError) ignored = NULL;
    struct typing *typing =
        typing_new_with_fallbacks(info, NULL, &options, has_profile ? &problem : &ignored);
    if (session->typing)
        g_string_assign(typing->speller.text, session->typing->speller.text->str);

    bool was_calibrating = session->guide != NULL;
    release_members(session);
    session->typing = typing;
    session->wearer = wearer;
    session->started_us = g_get_monotonic_time();
    if (info)
        rebase_init(&session->rebase, info);
    if (!problem)
        g_clear_pointer(&session->problem, g_free);
    report_problem(session, "The speller cannot work as chosen", problem);

    if (was_calibrating)
        ring(session); /* the eyes may be closed */
    if (was_calibrating && !info)
        show_result(session,
                    result_message_of_problem("Calibration stopped", "the recording has ended",
                                              "start it again, then calibrate"));
}

void speller_session_clear(struct speller_session *session)
{
    release_members(session);
    g_clear_pointer(&session->problem, g_free);
    if (session->wearer)
        wearer_leave(g_steal_pointer(&session->wearer));
}

static void restart_same_stream(struct speller_session *session)
{
    speller_session_restart(session, session->rebase.info, session->wearer);
}

void speller_session_calibrate(struct speller_session *session)
{
    GError *problem = NULL;
    restart_same_stream(session);
    show_result(session, NULL);
    g_clear_pointer(&session->problem, g_free);
    session->guide = calibration_guide_new(session->rebase.info, NULL, &problem);
    report_problem(session, "Calibration cannot start", problem);
}

static void take(void *data, const struct block *block)
{
    struct speller_session *session = data;
    GError *problem = NULL;
    if (session->guide)
        calibration_guide_add(session->guide, block);
    else if (session->typing->info)
        typing_add(session->typing, block, &problem);
    report_problem(session, "The text is not being saved", problem);
}

/* A profile that cannot be read has been reported already, and is replaced. */
static void finish_calibration(struct speller_session *session)
{
    bool is_simulated = session->wearer != NULL;
    struct profile profile;
    profile_choose(&profile, NULL, is_simulated, NULL, NULL);
    struct guide_outcome outcome = calibration_guide_finish(session->guide, &profile);
    GError *problem = NULL;
    if (outcome.has_learnt)
        default_profile_save(&profile, is_simulated, true, &problem);
    restart_same_stream(session);
    show_result(session, result_message_of_calibration(&outcome, is_simulated));
    report_problem(session, "The calibration was not saved", problem);
    guide_outcome_clear(&outcome);
}

void speller_session_add(struct speller_session *session, const struct block *block)
{
    rebase_add(&session->rebase, block, take, session);
    if (session->guide && calibration_guide_is_over(session->guide))
        finish_calibration(session);
}

void speller_session_press(struct speller_session *session)
{
    GError *problem = NULL;
    if (session->result)
        show_result(session, NULL);
    else if (!session->guide)
        typing_press(session->typing, &problem);
    report_problem(session, "The text is not being saved", problem);
}

double speller_session_result_left_s(const struct speller_session *session)
{
    bool goes = session->result && session->result->tone == RESULT_GOOD && session->typing->info;
    return goes ? SUCCESS_SHOWN_S - session->typing->now_s : NAN;
}

static void tick_calibration(struct speller_session *session, double now_s)
{
    if (calibration_guide_is_cut_off(session->guide, now_s)) {
        restart_same_stream(session);
        show_result(session, result_message_of_lost_signal());
        return;
    }
    if (calibration_guide_take_bell(session->guide))
        ring(session);
    show_wearer_prompt(session->wearer, calibration_guide_prompt(session->guide));
}

void speller_session_tick(struct speller_session *session, double now_s)
{
    bool has_stream_time =
        (session->guide || session->typing->info) && !isnan(session->rebase.origin_s);
    double own_s = has_stream_time ? now_s - session->rebase.origin_s
                                   : (double)(g_get_monotonic_time() - session->started_us) * 1e-6;
    if (session->guide) {
        tick_calibration(session, own_s);
        return;
    }
    if (speller_session_result_left_s(session) <= 0)
        show_result(session, NULL);
    typing_advance(session->typing, own_s);
    show_wearer_typing(session->wearer, session->typing);
}
