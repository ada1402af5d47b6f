#include "window_model.h"

#include "collect.h"
#include "suite.h"

struct model model;

void begin(const char *settings)
{
    g_autofree char *here = g_get_current_dir();
    g_setenv("XDG_CONFIG_HOME", here, TRUE);
    g_setenv("XDG_CACHE_HOME", here, TRUE);
    g_autofree char *data = g_build_filename(here, "data", NULL);
    g_setenv("XDG_DATA_HOME", data, TRUE);
    /* GLib keeps the first folder, which shows where tests cannot have a process each. */
    g_autofree char *folder = g_build_filename(g_get_user_config_dir(), "radioeeg", NULL);
    g_autofree char *path = g_build_filename(folder, "settings.ini", NULL);
    g_mkdir_with_parents(folder, 0700);
    write_text(path, settings);
    model_init(&model, false);
}

void end(void)
{
    model_close(&model);
    tick_until(model_has_closed(&model));
    model_clear(&model);
}

const char *chosen_label(const struct choice *choice)
{
    return choice->labels[choice->chosen];
}
