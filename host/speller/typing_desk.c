#include "speller/typing_desk.h"

#define STREAM_NAME "the device"

static void tell(struct typing_desk *desk, GError *problem)
{
    if (!problem)
        return;
    g_free(desk->news);
    desk->news = g_strdup(problem->message);
    g_error_free(problem);
}

static struct profile saved_profile(struct typing_desk *desk)
{
    struct profile profile = {0};
    g_autofree char *path = profile_default_path();
    GError *problem = NULL;
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !profile_load(&profile, path, &problem))
        profile = (struct profile){0};
    tell(desk, problem);
    return profile;
}

void typing_desk_restart(struct typing_desk *desk, const struct stream_info *info)
{
    struct typing_options options = desk->options;
    options.profile = saved_profile(desk);
    options.force = desk->typing && desk->typing->may_replace;
    GError *problem = NULL;
    struct typing *typing = typing_new_making_do(info, STREAM_NAME, &options, &problem);
    tell(desk, problem);
    if (desk->typing)
        g_string_assign(typing->speller.text, desk->typing->speller.text->str);
    typing_desk_clear(desk);
    desk->typing = typing;
    desk->started_us = g_get_monotonic_time();
    if (info)
        rejoin_init(&desk->rejoin, info);
}

void typing_desk_clear(struct typing_desk *desk)
{
    g_clear_pointer(&desk->typing, typing_free);
    g_clear_pointer(&desk->guide, calibration_guide_free);
    rejoin_clear(&desk->rejoin);
}

void typing_desk_calibrate(struct typing_desk *desk)
{
    const struct stream_info *info = desk->rejoin.info;
    GError *problem = NULL;
    typing_desk_restart(desk, info);
    desk->guide = calibration_guide_new(info, STREAM_NAME, &problem);
    tell(desk, problem);
}

static void take(void *data, const struct block *block)
{
    struct typing_desk *desk = data;
    GError *problem = NULL;
    if (desk->guide)
        calibration_guide_add(desk->guide, block);
    else if (desk->typing->info)
        typing_add(desk->typing, block, &problem);
    tell(desk, problem);
}

static void finish_calibration(struct typing_desk *desk)
{
    struct profile profile = saved_profile(desk);
    bool has_changed;
    char *result = calibration_guide_finish(desk->guide, &profile, &has_changed);
    GError *problem = NULL;
    if (has_changed)
        profile_save_default(&profile, true, &problem);
    typing_desk_restart(desk, desk->rejoin.info);
    g_free(desk->news);
    desk->news = result;
    tell(desk, problem);
}

void typing_desk_add(struct typing_desk *desk, const struct block *block)
{
    rejoin_add(&desk->rejoin, block, take, desk);
    if (desk->guide && calibration_guide_prompt(desk->guide).step < 0)
        finish_calibration(desk);
}

void typing_desk_press(struct typing_desk *desk)
{
    GError *problem = NULL;
    if (!desk->guide)
        typing_press(desk->typing, &problem);
    tell(desk, problem);
}

void typing_desk_tick(struct typing_desk *desk, double now_s)
{
    if (!desk->typing->info)
        typing_advance(desk->typing, (double)(g_get_monotonic_time() - desk->started_us) * 1e-6);
    else if (!desk->guide)
        typing_advance(desk->typing,
                       isnan(desk->rejoin.origin_s) ? INFINITY : now_s - desk->rejoin.origin_s);
}
