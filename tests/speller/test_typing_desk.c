/* Guided calibration from start to saved profile, on a stream that is joined late and has holes. */
#include "collect.h"
#include "speller/typing_desk.h"
#include "suite.h"

#define RATE 200

static struct channel channel = {.label = "Fp1",
                                 .unit = "uV",
                                 .rate_hz = RATE,
                                 .gain = 0.1,
                                 .count_min = -32768,
                                 .count_max = 32767};
static const struct stream_info info = {.channels = &channel, .channel_count = 1};

/* A tenth of a second of someone who does as the prompt says. */
static void obey(struct typing_desk *desk, GRand *random, int64_t first, bool has_alpha)
{
    static double blink_s = -1, amplitude;
    struct guide_prompt prompt = calibration_guide_prompt(desk->guide);
    bool is_closed = strstr(prompt.title, "close") != NULL,
         is_open = strstr(prompt.title, "eyes open") != NULL;
    double now_s = (double)first / RATE, values[RATE / 10];
    if ((prompt.is_cue && now_s > blink_s + 1.5) || (is_open && now_s > blink_s + 4)) {
        blink_s = now_s + 0.3;
        amplitude = prompt.is_cue ? 400 : 130;
    }
    for (int i = 0; i < RATE / 10; i++) {
        double time_s = now_s + (double)i / RATE;
        values[i] = g_rand_double_range(random, -10, 10) +
                    (is_closed && has_alpha) * 30 * sin(2 * G_PI * 10 * time_s) +
                    amplitude * pow(cos(G_PI * CLAMP((time_s - blink_s) / 0.3, -0.5, 0.5)), 2);
    }
    typing_desk_add(desk, &(struct block){.channels = &(struct samples){first, RATE / 10, values,
                                                                        (uint8_t[RATE / 10]){0}}});
}

START_TEST(calibration_keeps_the_text_and_saves_what_succeeded)
{
    g_autofree char *here = g_get_current_dir();
    g_setenv("XDG_CONFIG_HOME", here, TRUE);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    struct typing_desk desk = {.options.step_s = 1};
    typing_desk_restart(&desk, &info);
    g_string_assign(desk.typing->speller.text, "SO FAR");
    typing_desk_calibrate(&desk);
    int64_t first = 1000 * RATE + 37;
    for (int block = 0; desk.guide; block++, first += RATE / 10) {
        if (block % 200 != 199)
            obey(&desk, random, first, _i);
    }

    ck_assert_double_eq_tol(first / (double)RATE, 1071, 0.3);
    ck_assert_str_eq(desk.typing->speller.text->str, "SO FAR");
    assert_contains(desk.news, "Strong blink: calibrated");
    ck_assert_int_eq(strstr(desk.news, "Standby: calibrated") != NULL, _i);
    ck_assert_int_eq(desk.typing->eyes != NULL, _i);
    ck_assert_int_eq(desk.typing->selection, SELECT_BY_STRONG_BLINK);
    ck_assert(desk.typing->strong_blink > 130 && desk.typing->strong_blink < 400);
    typing_desk_clear(&desk);
    g_free(desk.news);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, calibration_keeps_the_text_and_saves_what_succeeded, 0, 2);
}
