/* Draws the window's picture off screen. Prints "name value" lines for window.py.
 * A second argument leaves out the live part. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "plot/dashboard.h"
#include "sleep/night.h"
#include "view/scope.h"
#include "view/stored.h"

static struct dashboard dashboard = {.note = ""};
static cairo_t *cairo;

/* In processor time, which other programs disturb less. */
static double draw_ms(void)
{
    clock_t start = clock();
    dashboard_draw(&dashboard, cairo, &LIGHT_THEME, dashboard.hides_spectra ? 980 : 1280,
                   dashboard.has_overview ? 600 : 720);
    return 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC;
}

static double resident_mb(void)
{
    g_autofree char *status = NULL;
    g_file_get_contents("/proc/self/status", &status, NULL, NULL);
    return strtod(strstr(status, "VmRSS:") + strlen("VmRSS:"), NULL) / 1024;
}

/* As the window does, with a frame for each block of 7 s. Every tenth is timed after a short step.
 */
static void follow(const char *path)
{
    struct source *source = source_open(path, &(struct source_options){0}, NULL);
    struct scope scope;
    scope_init(&scope, source_info(source), &(struct filter_choice){.notch_hz = 50}, NULL);
    dashboard_set_traces(&dashboard, scope.shown.traces);
    dashboard.follows_live = true;
    int hours = 0, blocks = 0;
    for (struct block block; source_read(source, &block, NULL) == SOURCE_BLOCK; blocks++) {
        scope_append(&scope, &block, NULL);
        dashboard.view = (struct viewport){trace_cache_end_s(scope.raw) - 10.04, 10};
        draw_ms();
        dashboard.view.start_s += 0.04;
        if (blocks % 10 == 0)
            printf("live %f\n", draw_ms());
        if (trace_cache_end_s(scope.raw) >= 3600 * (hours + 1))
            printf("memory-%d %f\n", ++hours, resident_mb());
    }
    scope_clear(&scope);
    source_close(source);
}

static void zoom_in(const char *zoom_name, const char *scroll_name)
{
    dashboard.view = (struct viewport){0, trace_cache_end_s(dashboard.traces)};
    draw_ms();
    while (dashboard.view.span_s > VIEWPORT_MIN_S) {
        printf("%s %f\n", zoom_name, draw_ms());
        dashboard.view.start_s += dashboard.view.span_s / 50;
        printf("%s %f\n", scroll_name, draw_ms());
        viewport_zoom(&dashboard.view, dashboard.view.span_s / 1.1, 0.4);
    }
}

/* With the overview, and the summary in place of the spectra. */
static void review(const char *path)
{
    struct source *source = source_open(path, &(struct source_options){0}, NULL);
    struct night *night = night_new(source_info(source), path, NULL);
    for (struct block block; source_read(source, &block, NULL) == SOURCE_BLOCK;)
        night_add(night, &block);
    if (!night_finish(night, NULL))
        exit(1);
    dashboard.overview.stages =
        (struct stages_shown){&night->model->stages, .events = &night->events};
    dashboard.has_overview = dashboard.hides_spectra = dashboard.has_guide = true;
    zoom_in("review-zoom", "review-scroll");
    for (int epoch = 0; epoch < 300; epoch++) {
        dashboard.view = (struct viewport){epoch * EPOCH_S, EPOCH_S};
        printf("review-page %f\n", draw_ms());
    }
}

static void browse(const char *path)
{
    struct stored_recording stored = {0};
    int64_t start_us = g_get_monotonic_time();
    struct job *job = job_start(path, &(struct source_options){0}, stored_load, &stored);
    while (!job_is_done(job))
        g_usleep(1000);
    if (!job_finish(job, NULL, NULL))
        exit(1);
    printf("open %f\n", (g_get_monotonic_time() - start_us) / 1e6);

    dashboard_set_traces(&dashboard, stored.shown.traces);
    dashboard.follows_live = false;
    zoom_in("zoom", "scroll");
    review(path);
}

int main(int argc, char **argv)
{
    cairo = cairo_create(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 1280, 720));
    if (argc < 3)
        follow(argv[1]);
    browse(argv[1]);
    return 0;
}
