#include "plot/epochs.h"

#include "plot/hypnogram.h"
#include "plot/trace.h"

#define MODEL_ALPHA 0.22 /* the model's stages, beside the user's */

enum stage stage_at(const struct stage_list *list, size_t epoch)
{
    return list && epoch < list->count ? list->epochs[epoch].stage : STAGE_UNSCORED;
}

/* The deep blue of N3 would vanish on a dark panel. */
uint32_t stage_colour_on(const struct canvas *canvas, enum stage stage)
{
    if (stage == STAGE_UNSCORED)
        return canvas->theme->faint;
    return stage == STAGE_N3 && canvas->theme->panel < 0x800000 ? 0x7C83F0 : stage_colour(stage);
}

struct box box_of_epochs(struct box box, struct viewport view, size_t first, size_t count)
{
    double left = plot_x_of(box, view, (double)first * EPOCH_S);
    double right = plot_x_of(box, view, (double)(first + count) * EPOCH_S);
    return (struct box){left, box.y, fmax(1, right - left), box.height};
}

static char *describe_epoch(struct stages_shown stages, size_t epoch, double width)
{
    enum stage user = stage_at(stages.user, epoch), model = stage_at(stages.model, epoch);
    GString *text = g_string_new(stage_name(user != STAGE_UNSCORED ? user : model));
    if (width < 300)
        return g_string_free(text, FALSE);
    if (user != STAGE_UNSCORED)
        g_string_append_printf(text,
                               model == STAGE_UNSCORED ? ", by you" : ", by you; the model says %s",
                               stage_name(model));
    else if (model != STAGE_UNSCORED)
        g_string_append_printf(text, ", by the model, %ld %% sure",
                               lround(100 * stages.model->epochs[epoch].confidence));
    else
        g_string_assign(text, "Not scored");
    if (stages.reference)
        g_string_append_printf(text, "; the other hypnogram says %s",
                               stage_name(stage_at(stages.reference, epoch)));
    g_autofree char *number = g_strdup_printf("Epoch %zu:  ", epoch + 1);
    return g_string_free(g_string_prepend(text, number), FALSE);
}

void plot_epoch_tabs(const struct canvas *canvas, struct box row, struct stages_shown stages,
                     struct viewport view, size_t current)
{
    canvas_clip(canvas, row);
    for (size_t epoch = (size_t)(view.start_s / EPOCH_S);
         (double)epoch * EPOCH_S < view.start_s + view.span_s; epoch++) {
        struct box tab = box_of_epochs(row, view, epoch, 1);
        tab = box_inset(tab, fmax(1, row.x - tab.x), 0,
                        fmax(1, tab.x + tab.width - row.x - row.width), 0);
        bool is_users = stage_at(stages.user, epoch) != STAGE_UNSCORED;
        enum stage stage = stage_at(is_users ? stages.user : stages.model, epoch);
        canvas_fill(canvas, tab, stage_colour_on(canvas, stage), is_users ? 1 : MODEL_ALPHA);
        if (epoch == current && view.span_s > EPOCH_S)
            canvas_fill(canvas, box_inset(tab, 0, tab.height - 2, 0, 0), canvas->theme->text, 1);
        g_autofree char *text = describe_epoch(stages, epoch, tab.width);
        uint32_t on_colour = stage == STAGE_W || stage == STAGE_N1 ? 0x000000 : 0xFFFFFF;
        if (tab.width > 22)
            canvas_text(canvas, tab.x + tab.width / 2, tab.y + tab.height / 2,
                        (struct text_style){is_users ? TEXT_TITLE : TEXT_SMALL,
                                            is_users ? on_colour : canvas->theme->text, 0.5,
                                            tab.width},
                        "%s", text);
    }
    cairo_restore(canvas->cairo);
}

void plot_sleep_events(const struct canvas *canvas, struct box box, struct stages_shown stages,
                       struct viewport view)
{
    static const char *const names[SLEEP_EVENT_KINDS] = {"spindle", "slow wave"};
    canvas_clip(canvas, box);
    for (int kind = 0; stages.events && kind < SLEEP_EVENT_KINDS; kind++) {
        struct sleep_event_list list = stages.events->of[kind];
        uint32_t colour = canvas->theme->series[kind == SLEEP_SPINDLE ? 2 : 3];
        double y = box.y + box.height - (kind == SLEEP_SPINDLE ? 8 : 3), label_from = box.x;
        for (size_t i = 0; i < list.count && list.events[i].onset_s < view.start_s + view.span_s;
             i++) {
            const struct sleep_event *event = &list.events[i];
            size_t epoch = sleep_event_epoch(event);
            enum stage user = stage_at(stages.user, epoch);
            if (event->onset_s + event->duration_s < view.start_s ||
                (user != STAGE_UNSCORED ? user : stage_at(stages.model, epoch)) == STAGE_W)
                continue;
            double x = plot_x_of(box, view, event->onset_s);
            double width = plot_x_of(box, view, event->onset_s + event->duration_s) - x;
            canvas_fill(canvas, (struct box){x, y, fmax(2, width - 1), 3}, colour, 0.9);
            if (x >= label_from)
                label_from =
                    x + box.width / 3 +
                    canvas_text(canvas, x, y - (kind == SLEEP_SPINDLE ? 20 : 13),
                                (struct text_style){TEXT_SMALL, colour, 0, 0}, "%s", names[kind]);
        }
    }
    cairo_restore(canvas->cairo);
}
