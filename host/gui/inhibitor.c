/* Asks the desktop too not to suspend, or to log out, during a recording. */
#include "gui/part.h"

struct inhibitor {
    struct part part;
    bool has_asked;
    guint cookie;
};

static void update(struct part *part)
{
    struct inhibitor *inhibitor = (struct inhibitor *)part;
    GtkApplication *application = gtk_window_get_application(part->frame);
    bool is_recording = part->model->live.recorder != NULL;
    if (is_recording && !inhibitor->has_asked)
        inhibitor->cookie = gtk_application_inhibit(
            application, part->frame,
            GTK_APPLICATION_INHIBIT_SUSPEND | GTK_APPLICATION_INHIBIT_LOGOUT, "Recording EEG");
    else if (!is_recording && inhibitor->has_asked && inhibitor->cookie)
        gtk_application_uninhibit(application, inhibitor->cookie);
    inhibitor->has_asked = is_recording;
}

struct part *inhibitor_new(struct model *model, GtkWindow *frame)
{
    return part_new(sizeof(struct inhibitor), model, frame, update);
}
